//! `survey --before`: what an edit of the map has cut off, or opened.

use super::site::area_answer;
use super::words::square_metres;
use crate::Point;
use crate::cli::answer::Answer;
use crate::cli::output::{Failure, Outcome, Place, print_json, print_line, printable};
use crate::picture::Answered;
use crate::world::{Status, Survey, Surveyed, World};

/// One of the two maps, its survey, and the verdicts of the listed goals on it.
pub(crate) type Version<'a> = (&'a World, &'a Survey, &'a [Answered]);

pub(super) fn print(new: Version<'_>, old: Version<'_>, is_json: bool) -> Result<Outcome, Failure> {
    let [lost, gained] = lost_and_gained(new, old);
    for answer in lost.iter().chain(&gained) {
        if is_json {
            print_json(answer)?;
        } else if let Answer { answered, area_m2, change: Some((change, at)), .. } = answer {
            let name = answered.name.as_deref().map_or("The goal".into(), printable);
            let what = area_m2.map_or(name, |size| format!("An area of {}", square_metres(size)));
            let place = Place(answered.goal.position);
            print_line(format_args!("{what} at {place} is {change}, by the edit at {}.", Place(*at)))?;
        }
    }
    if !is_json {
        print_line(format_args!("{} lost, and {} gained.", lost.len(), gained.len()))?;
    }
    Ok(lost.is_empty().into())
}

pub(crate) fn lost_and_gained(new: Version<'_>, old: Version<'_>) -> [Vec<Answer>; 2] {
    [only_shut_on("lost", new, old), only_shut_on("gained", old, new)]
}

/// What the robot reaches on the `open` map, and not on the `shut` one. Each has its verdict on the latter.
fn only_shut_on(change: &'static str, shut: Version<'_>, open: Version<'_>) -> Vec<Answer> {
    let [Some(here), Some(there)] =
        [shut, open].map(|(world, survey, _)| Some(Surveyed { world, survey, grid: world.grid()? }))
    else {
        return Vec::new();
    };
    let areas = here.survey.areas.iter().filter_map(|area| Some((area_answer(area), here.reached_on(area, there)?)));
    let stations = shut.2.iter().zip(open.2);
    let stations = stations
        .filter(|(shut, open)| shut.verdict.status != Status::Reachable && open.verdict.status == Status::Reachable);
    let changed = Vec::from_iter(
        areas.chain(stations.filter_map(|(shut, open)| Some((shut.clone().into(), open.verdict.goal_used?)))),
    );
    let edits = if changed.is_empty() { Vec::new() } else { here.hardened_since(there) };
    let with_edit = |(answer, reached): (Answer, Point)| {
        // Where the inscribed disc passes on both, the edit is where the footprint sticks.
        let cause = here.crossing(reached, there).or(answer.answered.verdict.pinch).unwrap_or(reached);
        let at = edits.iter().copied().min_by_key(|edit| (edit - cause).norm().to_bits()).unwrap_or(cause);
        Answer { change: Some((change, at)), ..answer }
    };
    changed.into_iter().map(with_edit).collect()
}
