//! All that the inputs have told the node: the world, the frames, the time and the robot's place.
//!
//! Only `updates` changes it. The parts that answer questions see it through the methods here.

mod status;
mod updates;

use nalgebra::Isometry3;

use super::clock::{Clock, Instant};
use super::context::Context;
use super::effect::Interests;
use super::event::{JobEnd, Lane};
use super::following::{Nav2, View};
use super::inputs::{FixedPose, Floor, Frames, MapHistory, Observations, ObstacleQueue, Placed};
use super::log::Log;
use super::message::{Header, PoseStamped};
use super::names::{Names, Topic};
use super::rewind::Rewind;
use super::settings::Settings;
use super::tf::{When, frame_name};
use super::verdict::{Basis, NoVerdict};
use crate::Point;
use crate::footprint::Pose;
use crate::grid::GridKind;
use crate::nav2::Planner;
use crate::world::{Snapshot, Statistics, World};

/// A start or a goal in the world's frame, or why it cannot be placed there.
pub(super) type Located = Result<Pose, NoVerdict>;

/// Which lanes have a job, and what their jobs have done so far.
#[derive(Default)]
pub(super) struct Lanes {
    is_busy: [bool; 2],
    ended: [u64; 2],
    labellings: u64,
    tile_visits: u64,
}

impl Lanes {
    pub fn is_free(&self, lane: Lane) -> bool {
        !self.is_busy[lane as usize]
    }

    pub fn ended(&self, lane: Lane) -> u64 {
        self.ended[lane as usize]
    }

    pub fn occupy(&mut self, lane: Lane) {
        debug_assert!(self.is_free(lane));
        self.is_busy[lane as usize] = true;
    }

    pub fn release(&mut self, JobEnd { lane, labellings, tile_visits }: JobEnd) {
        self.is_busy[lane as usize] = false;
        self.ended[lane as usize] += 1;
        self.labellings += labellings;
        self.tile_visits += tile_visits;
    }
}

pub(super) struct State {
    pub lanes: Lanes,
    context: Context,
    world: World,
    frames: Frames,
    map: MapHistory,
    nav2: Nav2,
    obstacles: ObstacleQueue,
    observations: Observations,
    floor: Floor,
    rewind: Rewind,
}

impl State {
    pub fn new(settings: Settings, names: Names) -> Result<Self, String> {
        let world = if settings.has_grid() { World::new(settings.model) } else { World::open_plane(settings.model) };
        let mut world = world.map_err(|error| error.to_string())?;
        world.set_footprint(settings.footprint.clone()).map_err(|error| error.to_string())?;
        let (nav2, context) = (Nav2::new(settings.clone())?, Context::new(settings, names));
        let (frames, (lanes, map, obstacles, observations, floor, rewind)) =
            (Frames::new(&context), Default::default());
        Ok(Self { lanes, frames, context, world, map, nav2, obstacles, observations, floor, rewind })
    }

    pub fn settings(&self) -> &Settings {
        &self.context.settings
    }

    pub fn names(&self) -> &Names {
        &self.context.names
    }

    pub fn clock(&self) -> &Clock {
        &self.context.clock
    }

    pub fn log(&mut self) -> &mut Log {
        &mut self.context.log
    }

    pub fn world(&self) -> &World {
        &self.world
    }

    /// For questions, whose results a world keeps.
    pub fn ask(&mut self) -> &mut World {
        &mut self.world
    }

    pub fn snapshot(&mut self) -> Snapshot {
        self.world.snapshot(self.map.revision)
    }

    /// Whether a status costs at most one pass over the map. A footprint or the open plane may need a search.
    pub fn answers_quickly(&self) -> bool {
        self.settings().has_grid() && self.world.footprint().is_none()
    }

    /// The world's, with the jobs' work added.
    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.world.statistics();
        statistics.labellings += self.lanes.labellings;
        statistics.tile_visits += self.lanes.tile_visits;
        statistics
    }

    /// Counts the grids and patches that were applied.
    pub fn map_revision(&self) -> u64 {
        self.map.revision
    }

    /// What the gate rules on, for a goal that it was first asked about then.
    pub fn view(&mut self, asked: Instant) -> (View<'_>, &Clock) {
        let Self { nav2, world, map, frames, context, .. } = self;
        (nav2.view(asked, world, &map.freshness, frames, context), &context.clock)
    }

    pub fn interests(&self) -> Interests {
        self.nav2.interests(&self.context)
    }

    pub fn planners(&self) -> &[Planner] {
        self.nav2.answers.planners.as_ref().map_or(&[], |it| &it.planners)
    }

    /// Whether one of Nav2's keep-out zones covers the point.
    pub fn is_kept_out(&self, point: Point) -> bool {
        self.nav2.is_kept_out(point, &self.frames.world, &self.context)
    }

    pub fn allows_partial_plans(&self) -> bool {
        self.nav2.answers.planners.as_ref().is_some_and(|planners| planners.allow_partial_planning)
    }

    /// The grid's topic, unless a grid has come that was made after this instant.
    pub fn awaited_grid(&self, after: Instant) -> Option<Topic> {
        let is_awaited = self.settings().has_grid() && !self.map.freshness.is_newer_than(after);
        is_awaited.then(|| self.names().resolve(&self.settings().map_topic))
    }

    /// Whether Nav2 should be asked for its whole costmap. A request may be `overdue` for one made after it.
    pub fn misses_costmap(&self, overdue: Option<Instant>) -> bool {
        let Self { map, nav2, context, .. } = self;
        context.settings.model.grid_kind == GridKind::Costmap
            && (map.needs_whole_costmap(context) || nav2.misses_costmap(overdue, &map.freshness, &context.clock))
    }

    /// Whether there is a map to answer from.
    pub fn check_map(&self) -> Result<(), NoVerdict> {
        self.map.check(&self.context)
    }

    pub fn is_world_frame(&self, frame: &str) -> bool {
        frame.is_empty() || frame_name(frame) == self.frames.world
    }

    /// A goal that stays where the transform at its stamp puts it.
    pub fn fix(&self, goal: PoseStamped) -> FixedPose {
        let when = When::Near(goal.header.stamp);
        self.frames.fix(goal, when, &self.context)
    }

    pub fn locate_fixed(&self, goal: &mut FixedPose) -> Located {
        goal.locate("goal", &self.frames, &self.context).map(Placed::in_plane)
    }

    pub fn robot(&mut self) -> Located {
        self.frames.robot(&self.context).map(Placed::in_plane)
    }

    /// The pose that a request gives, or else the robot's.
    pub fn start(&mut self, given: Option<&PoseStamped>) -> Located {
        match given {
            Some(pose) => self.locate(pose, When::Near(pose.header.stamp), "start"),
            None => self.robot(),
        }
    }

    /// From the header's frame, at its stamp, into the world's. `role` is what a reason calls the things in it.
    pub fn pose_of(&self, header: &Header, role: &str) -> Result<Isometry3<f64>, NoVerdict> {
        let pose = self.frames.pose_of(&header.frame, When::Near(header.stamp), &self.context);
        pose.map_err(|cause| NoVerdict::TfError(format!("cannot place the {role}: {cause}")))
    }

    pub fn locate(&self, pose: &PoseStamped, when: When, role: &str) -> Located {
        self.frames.locate(pose, when, role, &self.context)
    }

    /// At its stamp, and as the world is asked about it.
    pub fn locate_goal(&self, goal: &PoseStamped) -> Located {
        let when = When::Near(goal.header.stamp);
        match self.context.settings.yaw_tolerance < 0.0 {
            true => self.frames.locate_point(goal, when, "goal", &self.context),
            false => self.locate(goal, when, "goal").map(|goal| self.with_yaw_tolerance(goal)),
        }
    }

    /// A goal as the world is asked about it: most carry a heading that nobody chose.
    pub fn with_yaw_tolerance(&self, goal: Pose) -> Pose {
        let tolerance = self.context.settings.yaw_tolerance;
        if tolerance < 0.0 { goal.position.into() } else { goal.within(tolerance) }
    }

    /// The start and the goal if the question can be put, or else the first reason why not.
    pub fn ends(&self, start: &Located, goal: &Located) -> Result<[Pose; 2], NoVerdict> {
        let map = self.check_map();
        let faults = [start.as_ref().err(), goal.as_ref().err(), map.as_ref().err()].into_iter().flatten();
        match faults.min_by_key(|fault| fault.rank()) {
            Some(fault) => Err(fault.clone()),
            None => Ok([start.clone()?, goal.clone()?]),
        }
    }

    pub fn header(&self) -> Header {
        Header { stamp: self.context.clock.stamp(), frame: self.frames.world.clone() }
    }

    pub fn basis(&self) -> Basis {
        Basis { header: self.header(), map_stamp: self.map.stamp }
    }
}
