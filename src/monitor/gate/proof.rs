//! Whether one world rules a trip out for every planner that Nav2 has.

use std::f64::consts::SQRT_2;

use nalgebra::Vector2;

use crate::Point;
use crate::footprint::Pose;
use crate::monitor::following::View;
use crate::nav2::{Allowance, ErrorCode, NOOK_AREA, is_in_nook, planner_may_reach};
use crate::world::{Detail, Status, Verdict, World};

/// How far, in cells, rounding both the goal and a path's end to cells can put them apart.
const ROUNDING: f64 = 2.0;
/// A footprint is tried at so many places on each side of the start, as far as the robot may have strayed.
const STRAY_STEPS: i32 = 4;

/// In the frame of the world that is asked.
#[derive(Clone)]
pub(super) struct Trip {
    pub start: Pose,
    /// All that the planner must reach.
    pub goals: Vec<Point>,
    pub has_waypoints: bool,
    /// Whether a goal is given in a frame that may move with the robot.
    pub may_move: bool,
}

/// The first goal that no planner can reach.
#[derive(Clone)]
pub(super) struct Refusal {
    pub trip: Trip,
    pub index: usize,
    pub code: ErrorCode,
    /// If the inscribed disc would pass: how near the goal the footprint must come.
    pub by_footprint: Option<f64>,
    /// With its proof. It is explained only if a job has done that in time.
    pub verdict: Verdict,
}

/// No refusal if a planner may reach the goals. The error says why Nav2 may not agree with the grid.
pub(super) type Finding = Result<Option<Refusal>, String>;

/// What Nav2 allows itself on one world.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    /// `None` if the verdict alone decides.
    allowance: Option<Allowance>,
    /// `None` for a round robot. Nav2 may stop within its planner's tolerance, at any heading.
    footprint_tolerance: Option<f64>,
}

impl Refusal {
    pub fn goal(&self) -> Point {
        self.trip.goals[self.index]
    }

    /// This is long work. The world is the one that refused, or its mirror.
    pub fn explain(&self, world: &mut World) -> Verdict {
        match self.by_footprint {
            Some(tolerance) => world.check_within(self.trip.start, self.goal(), tolerance, Detail::Explained),
            None => world.check_disc(self.trip.start.position, self.goal(), Detail::Explained),
        }
    }

    pub fn reason(&self) -> String {
        let reason = self.verdict.reason();
        let names_goal = self.trip.has_waypoints && !self.code.is_about_start();
        if names_goal { format!("goals[{}]: {reason}", self.index) } else { reason }
    }
}

impl Rules {
    /// For a robot that may be `stray` metres from its start.
    pub fn on(world: &World, stray: f64, view: &View<'_>) -> Self {
        let resolution = world.grid().map(|grid| grid.geometry().resolution());
        let step = view.planners.zip(resolution).map_or(1.0, |(planners, side)| planners.longest_step(side));
        let tolerance = view.settings.planner_tolerance;
        let allowance = (tolerance >= 0.0).then_some(Allowance { tolerance, step, stray });
        // NavFn's tolerance is a square.
        let diagonal = if view.planners_see_footprint { 1.0 } else { SQRT_2 };
        let widened = |side| allowance.map_or(0.0, |_| tolerance * diagonal + ROUNDING * side);
        let footprint_tolerance =
            world.footprint().and(resolution).map(|it| widened(it).max(world.options().goal_tolerance));
        Self { allowance, footprint_tolerance }
    }

    /// Every waypoint is judged from the start, since the robot can only get to one by way of the others.
    pub fn find(self, world: &mut World, trip: &Trip) -> Finding {
        match (self.find_for_disc(world, trip)?, self.footprint_tolerance) {
            (None, Some(tolerance)) => self.find_for_footprint(world, trip, tolerance),
            (refusal, _) => Ok(refusal),
        }
    }

    fn find_for_disc(self, world: &mut World, trip: &Trip) -> Finding {
        let (start, mut in_reach) = (trip.start.position, None);
        for (index, &goal) in trip.goals.iter().enumerate() {
            let verdict = world.check_disc(start, goal, Detail::Status);
            let code = match ErrorCode::of(verdict.status) {
                Some(code) => code,
                None if verdict.status == Status::Reachable => continue,
                None => return Err(verdict.reason()),
            };
            if let Some(allowance) = self.allowance {
                if in_reach.get_or_insert_with(|| planner_may_reach(world, start, &trip.goals, allowance))[index] {
                    continue;
                }
                if code.is_about_obstacles() && is_in_nook(world, start) {
                    return Err("only inflation hems the robot in, and it may back out".into());
                }
            }
            let verdict = world.check_disc(start, goal, Detail::Proof);
            return Ok(Some(Refusal { trip: trip.clone(), index, code, by_footprint: None, verdict }));
        }
        Ok(None)
    }

    fn find_for_footprint(self, world: &mut World, trip: &Trip, tolerance: f64) -> Finding {
        for (index, &goal) in trip.goals.iter().enumerate() {
            let verdict = world.check_within(trip.start, goal, tolerance, Detail::Proof);
            let Some(code) = ErrorCode::of(verdict.status).filter(|code| code.is_about_obstacles()) else { continue };
            // What stops the disc too has been let through on purpose.
            let stops_disc = !verdict.cycle().is_empty()
                || world.check_disc(trip.start.position, goal, Detail::Status).status != Status::Reachable;
            let mut gets_there =
                |start| world.check_within(start, goal, tolerance, Detail::Status).status == Status::Reachable;
            if stops_disc || self.strayed(trip.start).any(&mut gets_there) {
                continue;
            }
            if verdict.room_in_cage().is_some_and(|area| area <= NOOK_AREA) {
                return Err("the robot's footprint has next to no room, and it may back out".into());
            }
            return Ok(Some(Refusal { trip: trip.clone(), index, code, by_footprint: Some(tolerance), verdict }));
        }
        Ok(None)
    }

    fn strayed(self, start: Pose) -> impl Iterator<Item = Pose> {
        let step = self.allowance.map_or(0.0, |allowance| allowance.stray) / f64::from(STRAY_STEPS);
        let steps = || (-STRAY_STEPS..=STRAY_STEPS).map(f64::from);
        let offsets = steps().flat_map(move |x| steps().map(move |y| Vector2::new(x, y)));
        let offsets = offsets.filter(move |offset| step > 0.0 && offset.norm() <= f64::from(STRAY_STEPS));
        offsets.map(move |offset| Pose { position: start.position + offset * step, ..start })
    }
}
