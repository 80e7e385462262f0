//! `survey --gaps`: the gaps to widen.

use serde_json::{Value, json};

use super::site::Site;
use super::words::square_metres;
use crate::cli::output::{Failure, Outcome, pair, print_json, print_line, warn};
use crate::grid::GridKind;
use crate::picture::Answered;
use crate::world::{Gap, Status, Survey, World, metres, place};

pub(crate) fn gaps_of(world: &mut World, survey: &Survey, stations: &[Answered]) -> Result<Vec<Gap>, Failure> {
    if world.options().grid_kind == GridKind::Costmap {
        return Err(Failure::new("finding gaps needs a map, as a costmap does not show how wide the robot is"));
    }
    let missed = stations.iter().filter(|station| station.verdict.status != Status::Reachable);
    Ok(world.gaps(survey, &Vec::from_iter(missed.map(|station| station.goal.position))))
}

pub(crate) fn gap_keys(Gap { middle, width, needed, length, opens }: &Gap) -> Value {
    let [width, needed, length, opens] = [width, needed, length, opens].map(|it| (it * 1e6).round() / 1e6);
    json!({ "gap": pair(middle), "width": width, "needed": needed, "length": length, "opens_m2": opens })
}

pub(super) fn print(site: &mut Site, is_json: bool) -> Result<Outcome, Failure> {
    let gaps = gaps_of(&mut site.world, &site.survey, &site.stations).map_err(|failure| failure.about("--gaps"))?;
    if site.world.footprint().is_some() {
        warn(
            "--gaps finds the gaps for the footprint's inscribed disc; without it, the survey lists the turns that are too tight",
        );
    }
    for (number, gap @ Gap { middle, width, needed, length, opens }) in (1..).zip(&gaps) {
        if is_json {
            print_json(&gap_keys(gap))?;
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
