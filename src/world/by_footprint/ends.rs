//! The poses that stand for the start and the goal.

use std::f64::consts::PI;

use nalgebra::Rotation2;
use smallvec::SmallVec;

use crate::Point;
use crate::convex::edges;
use crate::footprint::{Footprint, Headings, Pose, PoseSpace, Poses};
use crate::grid::{Cell, Rect, Span};
use crate::world::endpoint::Endpoint;
use crate::world::layers::View;

/// In cells: how near the footprint an obstacle cell's centre counts as covered.
const SLACK: f64 = 1e-7;

#[derive(Clone, Debug)]
pub(super) struct Ends {
    pub start: Endpoint,
    pub goal: Endpoint,
    /// Whether the robot's own pose is free. If not, it steps and turns out.
    pub fits: bool,
    pub starts: Poses,
    pub goals: Poses,
}

impl Ends {
    /// `None` if either is off the map.
    pub fn of(poses: [Pose; 2], footprint: &Footprint, space: &PoseSpace, view: View<'_>) -> Option<Self> {
        let [start, goal] = [Endpoint::on(view, poses[0].position)?, Endpoint::on(view, poses[1].position)?];
        let [start_heading, goal_heading] = poses.map(|pose| pose.yaw.map(|yaw| yaw - view.grid.geometry().yaw()));
        let around = |heading: Option<f64>, tolerance: f64| {
            heading.map_or(Headings::ALL, |heading| Headings::between(heading - tolerance, heading + tolerance))
        };
        let fits = fits(start.cell, start_heading, footprint, space);
        let starts = match fits {
            true => Poses::of_cells(&[start.cell], around(start_heading, 0.0)),
            false => Poses::new(start.stepping_cells(view), Headings::ALL),
        };
        let goals = Poses::new(
            goal.cells_within(view.options.goal_tolerance, view),
            around(goal_heading, poses[1].yaw_tolerance.min(PI)),
        );
        Some(Self { start, goal, fits, starts, goals })
    }
}

/// At the very heading, or with none at one that begins a slice. A slice would let an obstacle pass that is under the
/// robot now, and so deny it the ways out that it has.
pub(super) fn fits(cell: Cell, heading: Option<f64>, footprint: &Footprint, space: &PoseSpace) -> bool {
    let near = Rect::of_cell(cell).grown(space.slices.reach()).within(space.obstacles.rect());
    let is_free_at = |heading: f64| {
        let turn = Rotation2::new(heading);
        let polygon: SmallVec<[Point; 16]> =
            footprint.vertices().iter().map(|vertex| turn * vertex / space.slices.resolution).collect();
        near.rows().all(|y| {
            let obstacles = |x0, x1| space.obstacles.set_spans(Span { y, x0, x1 }.rect()).next();
            let covers = |[left, right]: [f64; 2]| {
                let (x0, x1) = (cell.x + (left - SLACK).ceil() as i32, cell.x + (right + SLACK).floor() as i32 + 1);
                x0.max(near.x0) < x1.min(near.x1) && obstacles(x0.max(near.x0), x1.min(near.x1)).is_some()
            };
            obstacles(near.x0, near.x1).is_none() || !stretches(&polygon, (y - cell.y).into()).into_iter().any(covers)
        })
    };
    let any_is_free = || Headings::ALL.slices().map(Headings::start_of).any(is_free_at);
    !space.narrow.get(cell) || !space.blocked.get(cell) && heading.map_or_else(any_is_free, is_free_at)
}

/// The stretches of the line at height `y` that lie inside a polygon, or that one of its edges all but touches.
fn stretches(polygon: &[Point], y: f64) -> SmallVec<[[f64; 2]; 8]> {
    let (mut stretches, mut crossings) = (SmallVec::new(), SmallVec::<[f64; 8]>::new());
    for [a, b] in edges(polygon).filter(|[a, b]| a.y.min(b.y) - SLACK <= y && y <= a.y.max(b.y) + SLACK) {
        let x_at = |y: f64| a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y)).clamp(0.0, 1.0);
        if (a.y > y) != (b.y > y) {
            crossings.push(x_at(y));
        }
        let [one, other] = if a.y == b.y { [a.x, b.x] } else { [x_at(y - SLACK), x_at(y + SLACK)] };
        stretches.push([one.min(other), one.max(other)]);
    }
    crossings.sort_unstable_by(f64::total_cmp);
    stretches.extend_from_slice(crossings.as_chunks().0);
    stretches
}
