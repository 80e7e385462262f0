//! `survey --gaps`: the gaps to widen.

use serde_json::json;

use super::site::Site;
use super::words::square_metres;
use crate::cli::output::{Failure, Outcome, pair, print_json, print_line, warn};
use crate::grid::GridKind;
use crate::world::{Gap, Status, metres, place};

pub(super) fn print(site: &mut Site, is_json: bool) -> Result<Outcome, Failure> {
    if site.world.options().grid_kind == GridKind::Costmap {
        return Err(Failure::new("--gaps needs a map, as a costmap does not show how wide the robot is"));
    }
    if site.world.footprint().is_some() {
        warn(
            "--gaps finds the gaps for the footprint's inscribed disc; without it, the survey lists the turns that are too tight",
        );
    }
    let missed = site.stations.iter().filter(|station| station.verdict.status != Status::Reachable);
    let gaps = site.world.gaps(&site.survey, &Vec::from_iter(missed.map(|station| station.goal.position)));
    for (number, Gap { middle, width, needed, length, opens }) in (1..).zip(&gaps) {
        if is_json {
            let [width, needed, length, opens] = [width, needed, length, opens].map(|it| (it * 1e6).round() / 1e6);
            print_json(
                &json!({ "gap": pair(middle), "width": width, "needed": needed, "length": length, "opens_m2": opens }),
            )?;
        } else {
            let (at, width, needed, opens) = (place(*middle), metres(*width), metres(*needed), square_metres(*opens));
            print_line(format_args!(
                "Gap {number}: at {at}, {width} m wide. Widen it to {needed} m, along {length:.1} m of the way. It opens {opens}."
            ))?;
        }
    }
    if !is_json {
        print_line(match gaps.len() {
            0 => "No gap needs widening.".to_owned(),
            1 => "One gap needs widening.".to_owned(),
            count => format!("{count} gaps need widening."),
        })?;
    }
    Ok(gaps.is_empty().into())
}
