//! From targets to their poses and verdicts.

use super::search::{Found, Search};
use super::types::{Approach, ApproachOptions, ApproachPose, Target};
use crate::footprint::Pose;
use crate::world::by_footprint::Stances;
use crate::world::cause::Cause;
use crate::world::reason::place;
use crate::world::state::{Space, World};
use crate::world::verdict::{Detail, Status, Verdict};

impl World {
    /// For each target, poses near it that the robot can reach. `detail` is for the proof of a target that is cut off.
    ///
    /// A place is a free cell within the distances of the `options` that sees the target. The best is the one with the
    /// least `travel + 10 * distance`, among those that keep the margin if any does. Bad input gives
    /// [`Status::InvalidInput`], for a bad target to that one alone. A world with no grid gives no poses.
    ///
    /// ```
    /// use goal_reachability::Point;
    /// use goal_reachability::grid::{Geometry, Grid, Options};
    /// use goal_reachability::world::{ApproachOptions, Detail, World};
    ///
    /// // A counter across a room, and a cup on it that is nearer to its far side.
    /// let values = (0..60 * 30).map(|at| if (30..36).contains(&(at % 60)) { 100 } else { 0 }).collect();
    /// let mut world = World::new(Options::default())?;
    /// world.set_grid(Grid::new(Geometry::new(60, 30, 0.1, Point::origin(), 0.0)?, values)?);
    ///
    /// let (start, cup) = (Point::new(0.5, 1.55), Point::new(3.5, 1.55));
    /// let answers = world.approach(start.into(), &[cup.into()], &ApproachOptions::default(), Detail::Proof);
    /// let pose = answers[0].poses[0];
    /// assert!(pose.position.x < 3.0 && pose.yaw.abs() < 0.01);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn approach(
        &mut self,
        start: Pose,
        targets: &[Target],
        options: &ApproachOptions,
        detail: Detail,
    ) -> Vec<Approach> {
        let found = match self.refusal(start, targets.len(), options, detail) {
            Some(verdict) => return vec![Approach { verdict, poses: Vec::new() }; targets.len()],
            None => self.with_search(start, |search| search.find_all(targets, options)).unwrap_or_default(),
        };
        let answer = |found| match found {
            Found::Nothing(status, reason) => {
                Approach { verdict: Verdict::new(status, Cause::Text(reason.into())), poses: Vec::new() }
            }
            Found::CutOff(goal) => Approach { verdict: self.check_exactly(start, goal, detail), poses: Vec::new() },
            Found::Poses(poses) => {
                let ApproachPose { position, yaw, distance, travel } = poses[0];
                let reason = format!(
                    "the robot can stand at {}, {distance:.2} m from the target, after a way of about {travel:.1} m",
                    place(position)
                );
                let verdict = self.check_exactly(start, Pose::new(position, yaw), detail);
                Approach { verdict: Verdict { cause: Cause::Text(reason.into()), ..verdict }, poses }
            }
        };
        found.into_iter().map(answer).collect()
    }

    /// For pictures: the centre of each place of a target, and whether the robot can reach it.
    #[cfg(feature = "cli")]
    pub(crate) fn places(
        &mut self,
        start: Pose,
        target: &Target,
        options: &ApproachOptions,
    ) -> Vec<(crate::Point, bool)> {
        let is_sound = target.fault().is_none() && self.refusal(start, 1, options, Detail::Status).is_none();
        is_sound
            .then(|| self.with_search(start, |search| search.all_places(target, options)))
            .flatten()
            .unwrap_or_default()
    }

    /// The verdict for every target, if it does not depend on them.
    fn refusal(&mut self, start: Pose, count: usize, options: &ApproachOptions, detail: Detail) -> Option<Verdict> {
        let too_many = (count > Target::MAX_COUNT)
            .then(|| format!("there are {count} targets, and the limit is {}", Target::MAX_COUNT));
        let no_grid = matches!(self.space, Space::Plane(_))
            .then(|| "places to stand are cells, and the open plane has none".into());
        options.fault().or(too_many).or(no_grid).map(Verdict::invalid).or_else(|| {
            let verdict = self.check_exactly(start, start.position.into(), detail.min(Detail::Proof));
            matches!(
                verdict.status,
                Status::StartOccupied | Status::StartOutsideMap | Status::NoMap | Status::InvalidInput
            )
            .then_some(verdict)
        })
    }

    fn with_search<T>(&mut self, start: Pose, work: impl FnOnce(&mut Search<'_>) -> T) -> Option<T> {
        let Self { space: Space::Grid(grid), robot, options, obstacles, .. } = self else { return None };
        let (stances, view) = match robot {
            Some(robot) => {
                let (solver, _, view) = grid.solvers_and_view(robot, options, obstacles)?.ok()?;
                (Some(Stances::new(solver, start, view)?), view)
            }
            None => (None, grid.solver_and_view(options, obstacles)?.1),
        };
        Some(work(&mut Search::new(start, stances, view)?))
    }
}
