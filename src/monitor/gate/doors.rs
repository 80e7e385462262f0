//! Where the sensors' marks, or a keep-out zone, shut a way that the static map leaves open.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::proof::Refusal;
use crate::Point;
use crate::convex::encloses;
use crate::grid::Cell;
use crate::monitor::cycle::cells_on;
use crate::monitor::following::View;
use crate::monitor::state::State;
use crate::world::place;

/// How thick, in metres, the marks and their inflation are followed.
const DEEPEST: f64 = 3.0;
/// Crossings that lie nearer each other, in metres, are one door.
const SAME_DOOR: f64 = 0.5;

/// The middle of each door on the cycle. None without a static map to tell marks from walls.
pub(super) fn shut_doors(refusal: &Refusal, view: &mut View<'_>) -> Vec<Point> {
    let verdict = &refusal.verdict;
    if refusal.by_footprint.is_some() {
        // A cage has no pinch until it is explained.
        return Vec::from_iter(verdict.pinch.or(verdict.cage().is_empty().then(|| refusal.goal())));
    }
    let Some((start_used, goal_used)) = verdict.start_used.zip(verdict.goal_used) else { return vec![refusal.goal()] };
    let (Some(map), Some(geometry)) = (&view.static_map, view.costmap.grid().map(|grid| *grid.geometry())) else {
        return Vec::new();
    };
    let (Some(regions), Some(map_grid)) = (view.costmap.regions(), map.world.grid()) else { return Vec::new() };

    let is_marked = |cell: Cell| {
        let under = map_grid.geometry().cell_at(map.place(geometry.centre(cell)));
        geometry.contains(cell) && regions.at(cell).is_none() && under.is_none_or(|cell| !map.world.is_blocked(cell))
    };
    let ends = if encloses(verdict.cycle(), start_used) { [start_used, goal_used] } else { [goal_used, start_used] };
    let [inside, outside] = ends.map(|end| geometry.cell_at(end).and_then(|cell| regions.at(cell)));

    // From the cycle outwards through the marks. Each crossing has its middle, and whether it ends at the other end's region.
    let mut crossings = Vec::new();
    let mut front: VecDeque<_> = cells_on(verdict.cycle(), &geometry)
        .into_iter()
        .filter(|&cell| is_marked(cell))
        .map(|cell| (cell, cell))
        .collect();
    let mut seen: FxHashSet<Cell> = front.iter().map(|(cell, _)| *cell).collect();
    while let Some((cell, from)) = front.pop_front() {
        for next in cell.sides().into_iter().filter(|&next| geometry.contains(next) && seen.insert(next)) {
            let (a, b, region) = (geometry.centre(from), geometry.centre(next), regions.at(next));
            if region.is_some() && region != inside {
                crossings.push((nalgebra::center(&a, &geometry.centre(cell)), region == outside));
            } else if is_marked(next) && (a - b).norm() < DEEPEST {
                front.push_back((next, from));
            }
        }
    }
    // Gaps between marks are regions too, and count only if nothing else does.
    let any_gets_across = crossings.iter().any(|&(_, gets_across)| gets_across);
    clusters(
        crossings
            .into_iter()
            .filter(|&(_, gets_across)| gets_across == any_gets_across)
            .map(|(middle, _)| middle)
            .collect(),
    )
}

/// A costmap shows a keep-out zone as an obstacle. Gives the reason with the zone called by its name.
pub(super) fn with_zones(reason: &str, refusal: &Refusal, state: &State) -> String {
    let Some(geometry) = state.world().grid().map(|grid| *grid.geometry()) else { return reason.into() };
    let cycle = cells_on(refusal.verdict.cycle(), &geometry).into_iter().map(|cell| geometry.centre(cell));
    let end = if refusal.code.is_about_start() { refusal.trip.start.position } else { refusal.goal() };
    let in_zones = cycle.filter(|&point| state.is_kept_out(point));
    match in_zones.min_by_key(|point| (point - refusal.trip.start.position).norm().to_bits()) {
        _ if state.is_kept_out(end) && reason.contains("on an obstacle") => {
            reason.replace("on an obstacle", "in a keep-out zone")
        }
        Some(point) => format!("{reason}; the cycle runs through a keep-out zone at {}", place(point)),
        None => reason.into(),
    }
}

/// The mean of each chain of points.
fn clusters(mut points: Vec<Point>) -> Vec<Point> {
    let mut means = Vec::new();
    while let Some(first) = points.pop() {
        let (mut members, mut next) = (vec![first], 0);
        while let Some(&member) = members.get(next) {
            members.extend(points.extract_if(.., |point| (*point - member).norm() < SAME_DOOR));
            next += 1;
        }
        means.push(members.iter().fold(Point::origin(), |sum, point| sum + point.coords) / members.len() as f64);
    }
    means
}

/// As in "at (1, 2) and at (3, 4)".
pub(super) fn at_places(doors: &[Point]) -> String {
    const MOST_NAMED: usize = 4;
    let named = doors.iter().take(MOST_NAMED).map(|&door| format!("at {}", place(door)));
    let more = (doors.len() > MOST_NAMED).then(|| format!("at {} more places", doors.len() - MOST_NAMED));
    named.chain(more).collect::<Vec<_>>().join(" and ")
}
