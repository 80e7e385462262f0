//! `survey --before`: what an edit of the map has cut off, or opened.

use super::site::{Site, answered};
use super::words::square_metres;
use crate::Point;
use crate::cli::answer::Answer;
use crate::cli::output::{Failure, Outcome, Place, pair, print_json, print_line, printable};
use crate::world::{Status, Surveyed};

pub(super) fn print(new: &Site, old: &Site, is_json: bool) -> Result<Outcome, Failure> {
    let (lost, gained) = (print_shut("lost", new, old, is_json)?, print_shut("gained", old, new, is_json)?);
    if !is_json {
        print_line(format_args!("{lost} lost, and {gained} gained."))?;
    }
    Ok((lost == 0).into())
}

/// What the robot reaches on the `open` map, and not on the `shut` one. Each has its verdict on the latter.
fn print_shut(change: &'static str, shut: &Site, open: &Site, is_json: bool) -> Result<usize, Failure> {
    let [Some(here), Some(there)] =
        [shut, open].map(|Site { world, survey, .. }| Some(Surveyed { world, survey, grid: world.grid()? }))
    else {
        return Ok(0);
    };
    let areas = shut
        .survey
        .areas
        .iter()
        .filter_map(|area| Some((answered(area), Some(area.size), here.reached_on(area, there)?)));
    let stations = shut.stations.iter().zip(&open.stations);
    let stations = stations
        .filter(|(shut, open)| shut.verdict.status != Status::Reachable && open.verdict.status == Status::Reachable);
    let changed = Vec::from_iter(
        areas.chain(stations.filter_map(|(shut, open)| Some((shut.clone(), None, open.verdict.goal_used?)))),
    );
    let edits = if changed.is_empty() { Vec::new() } else { here.hardened_since(there) };
    for (answered, size, reached) in &changed {
        // Where the inscribed disc passes on both, the edit is where the footprint sticks.
        let cause = here.crossing(*reached, there).or(answered.verdict.pinch).unwrap_or(*reached);
        let at: Point = edits.iter().copied().min_by_key(|edit| (edit - cause).norm().to_bits()).unwrap_or(cause);
        if is_json {
            let mut answer = Answer::new(answered);
            (answer.area_m2, answer.change, answer.changed_at) = (*size, Some(change), Some(pair(&at)));
            print_json(&answer)?;
        } else {
            let name = answered.name.as_deref().map_or("The goal".into(), printable);
            let what = size.map_or(name, |size| format!("An area of {}", square_metres(size)));
            print_line(format_args!(
                "{what} at {} is {change}, by the edit at {}.",
                Place(answered.goal.position),
                Place(at)
            ))?;
        }
    }
    Ok(changed.len())
}
