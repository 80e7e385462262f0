//! The poses that stand for the start and the goal.

use std::f64::consts::PI;

use nalgebra::Rotation2;

use crate::Point;
use crate::footprint::{Footprint, Headings, Pose, PoseSpace, Poses};
use crate::grid::{Cell, Rect, Span};
use crate::world::endpoint::Endpoint;
use crate::world::layers::View;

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
        let (into_robot, resolution) = (Rotation2::new(-heading), space.slices.resolution);
        space.obstacles.set_spans(near).flat_map(Span::cells).all(|obstacle| {
            let offset = Point::new((obstacle.x - cell.x).into(), (obstacle.y - cell.y).into());
            footprint.depth(into_robot * offset * resolution) < -1e-7 * resolution
        })
    };
    let any_is_free = || Headings::ALL.slices().map(Headings::start_of).any(is_free_at);
    !space.narrow.get(cell) || !space.blocked.get(cell) && heading.map_or_else(any_is_free, is_free_at)
}
