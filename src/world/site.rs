//! Questions beyond a verdict: what to move, and where the robot can go.

use rustc_hash::FxHashSet;

use super::endpoint::Endpoint;
use super::state::{Space, World};
use super::to_move::{Effort, Serials, Trial, fewest, in_plane};
use super::verdict::{Detail, Status};
use crate::Point;
use crate::convex::ToMove;
use crate::footprint::Pose;
use crate::grid::BitPlane;

impl World {
    /// The ids of the fewest live obstacles whose removal makes the goal reachable, over all cycles at once. A sensor
    /// counts as one. The watched goal is left alone.
    pub fn fewest_to_move(&mut self, start: Pose, goal: Pose) -> ToMove<String> {
        self.find_to_move(Effort::FULL, [start, goal], &[]).unwrap_or_else(ToMove::nothing)
    }

    /// It spares the obstacles with the `fixed` ids. `None` if the effort is not enough to find any set.
    pub(crate) fn find_to_move(&mut self, effort: Effort, ends: [Pose; 2], fixed: &[String]) -> Option<ToMove<String>> {
        let status = self.check_pose(ends[0], ends[1], Detail::Status).status;
        let is_shut = matches!(status, Status::Unreachable | Status::StartOccupied | Status::GoalOccupied);
        let Self { options, obstacles, space, robot, .. } = self;
        let ids: FxHashSet<&String> = fixed.iter().collect();
        let fixed: Serials = obstacles.iter().filter(|(_, it)| ids.contains(&it.id)).map(|it| it.0).collect();
        let found = match space {
            _ if !is_shut || obstacles.len() == fixed.len() => ToMove::nothing(),
            Space::Plane(_) => in_plane(ends.map(|end| end.position), options.robot_radius, obstacles, &fixed, effort)?,
            Space::Grid(grid) => {
                let all: Serials = obstacles.iter().map(|it| it.0).filter(|serial| !fixed.contains(serial)).collect();
                fewest(&mut Trial::new(grid, robot.as_deref_mut(), (options, obstacles), ends, &fixed), &all, effort)?
            }
        };
        let opens_way = status == Status::Reachable || !found.obstacles.is_empty();
        Some(ToMove { opens_way, ..ToMove::new(obstacles.ids(found.obstacles), found.is_fewest) })
    }

    /// The disc's [`Verdict::may_open`](super::Verdict::may_open), without the cost of the rest of an explanation.
    pub(crate) fn may_open(&mut self, start: Point, goal: Point) -> Option<bool> {
        let Self { options, obstacles, space: Space::Grid(grid), .. } = self else { return None };
        let (disc, view) = grid.solver_and_view(options, obstacles)?;
        let ends = [Endpoint::on(view, start)?, Endpoint::on(view, goal)?];
        Some(disc.explainer.may_open(ends, *ends[0].start_cells(view).first()?, view))
    }

    /// The cells that the robot can reach, in a clear frame. `None` unless it has a start cell on a grid.
    pub(crate) fn reached_cells(&mut self, start: Pose) -> Option<BitPlane> {
        let Self { options, obstacles, space: Space::Grid(grid), robot, .. } = self else { return None };
        grid.reached_cells(start, robot.as_deref_mut(), options, obstacles)
    }
}
