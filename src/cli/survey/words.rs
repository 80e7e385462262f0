//! A survey in sentences.

use crate::cli::output::Place;
use crate::grid::GridKind;
use crate::world::{Area, Survey, World, metres, place};

pub(super) fn square_metres(size: f64) -> String {
    format!("{size:.*} m2", if size < 10.0 { 2 } else { 1 })
}

pub(super) fn area_line(number: usize, Area { size, goal, verdict, .. }: &Area) -> String {
    let gap = match (verdict.pinch, verdict.passable_radius) {
        _ if verdict.cycle().is_empty() => {
            return format!("Area {number}: {} at {}; {}.", square_metres(*size), Place(*goal), verdict.reason());
        }
        (Some(pinch), Some(radius)) => {
            format!("the gap at {} passes only a radius under {} m", place(pinch), metres(radius))
        }
        (_, Some(_)) => "no robot of any size could get there".to_owned(),
        (_, None) => "only inflation shuts it".to_owned(),
    };
    let hope = if verdict.may_open == Some(true) { "; more mapping may find a way" } else { "" };
    format!("Area {number}: {} at {}; {gap}{hope}.", square_metres(*size), Place(*goal))
}

pub(crate) fn total(survey: &Survey, world: &World, min_area: f64) -> String {
    let robot = match world.options().robot_radius {
        _ if world.options().grid_kind == GridKind::Costmap || world.footprint().is_some() => "the robot".to_owned(),
        0.0 => "a robot of no size".to_owned(),
        radius => format!("a robot of radius {} m", metres(radius)),
    };
    let cut_off = square_metres(survey.areas.iter().map(|area| area.size).sum());
    let areas = match survey.areas.len() {
        0 => format!("No area of {min_area} m2 or more is cut off"),
        1 => format!("One area of {cut_off} is cut off"),
        count => format!("{count} areas of {cut_off} in all are cut off"),
    };
    format!("From {}, {robot} reaches {}. {areas}.", Place(survey.start.position), square_metres(survey.reached_size()))
}
