//! Separation by angles: outlines separate two points if a loop in them winds round one more often than the other.
//!
//! Which edges touch is decided in integers. Angles are rounded, but need only be right to within half a turn.

use std::f64::consts::PI;

use goal_reachability::Point;
use goal_reachability::convex::Status;

use crate::outline::{Outline, Spot, area, foot, is_near, point, sweep};

type Capsule = ([Spot; 2], i64);

pub fn status<'a>(outlines: impl IntoIterator<Item = &'a Outline> + Clone, robot: i64, ends: [Spot; 2]) -> Status {
    for (end, occupied) in ends.into_iter().zip([Status::StartOccupied, Status::GoalOccupied]) {
        if outlines.clone().into_iter().any(|outline| outline.holds(end, robot)) {
            return occupied;
        }
    }
    let capsules: Vec<Capsule> =
        outlines.into_iter().flat_map(|one| one.edges().map(|edge| (edge, one.radius + robot))).collect();
    let mut angles = vec![None; capsules.len()];
    for first in 0..capsules.len() {
        let mut open = Vec::from_iter(angles[first].is_none().then_some(first));
        angles[first].get_or_insert(0.0);
        while let Some(here) = open.pop() {
            for (there, &other) in capsules.iter().enumerate() {
                let Some(way) = way_between(capsules[here], other) else { continue };
                let angle = angles[here].unwrap() + sweep(&way, point(ends[0])) - sweep(&way, point(ends[1]));
                open.extend(angles[there].is_none().then_some(there));
                if (*angles[there].get_or_insert(angle) - angle).abs() > PI {
                    return Status::Unreachable;
                }
            }
        }
    }
    Status::Reachable
}

/// A polyline in two capsules that touch, from the first end of one to that of the other.
fn way_between((one, radius): Capsule, (other, other_radius): Capsule) -> Option<[Point; 4]> {
    let ([a, b], [c, d], reach) = (one, other, radius + other_radius);
    let (one_line, other_line) = (one.map(point), other.map(point));
    let [leave, arrive] = if area(a, b, c) * area(a, b, d) < 0 && area(c, d, a) * area(c, d, b) < 0 {
        [point(a) + (point(b) - point(a)) * area(c, d, a) as f64 / (area(c, d, a) - area(c, d, b)) as f64; 2]
    } else if let Some(end) = one.into_iter().find(|&end| is_near(end, other, reach)) {
        [point(end), foot(point(end), other_line)]
    } else {
        let end = other.into_iter().find(|&end| is_near(end, one, reach))?;
        [foot(point(end), one_line), point(end)]
    };
    Some([one_line[0], leave, arrive, other_line[0]])
}
