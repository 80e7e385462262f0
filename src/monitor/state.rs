//! All that the inputs have told the node: the world, the frames, the time and the robot's place.

use std::time::Duration;

use super::clock::{Jump, Moment};
use super::context::Context;
use super::event::Content;
use super::following::{Following, StaticMap};
use super::inputs::{Floor, Frames, MapHistory, Observations, ObstacleQueue, Placed, Waiting};
use super::message::{FullGrid, Header, PoseStamped, Transform};
use super::names::{Names, Topic};
use super::rewind::Rewind;
use super::settings::Settings;
use super::tf::{When, frame_name};
use super::verdict::{Answer, NoVerdict, Report};
use crate::footprint::Pose;
use crate::world::{ObstacleChange, World};

/// A start or a goal in the world's frame, or why it cannot be placed there.
pub(super) type Located = Result<Pose, NoVerdict>;

pub(super) struct State {
    pub context: Context,
    pub world: World,
    pub frames: Frames,
    pub map: MapHistory,
    pub following: Following,
    pub static_map: Option<StaticMap>,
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
        let context = Context::new(settings, names);
        Ok(Self {
            world,
            frames: Frames::new(&context),
            map: MapHistory::default(),
            following: Following::new(context.settings.clone()),
            static_map: None,
            obstacles: ObstacleQueue::default(),
            observations: Observations::default(),
            floor: Floor::default(),
            rewind: Rewind::default(),
            context,
        })
    }

    /// Puts in force what the node's own parameters and Nav2's now come to.
    pub fn follow_settings(&mut self) {
        let settings = self.following.settings(&self.frames, &mut self.context);
        if settings != self.context.settings {
            self.configure(settings);
        }
        let Self { following, static_map, context, world, .. } = self;
        let name = following.costmap.as_ref().and_then(|costmap| Some(&costmap.static_layer.as_ref()?.map_topic));
        if name != static_map.as_ref().map(|map| &map.name) {
            *static_map = name.and_then(|name| StaticMap::new(name, context));
        }
        if let (Some(map), Some(costmap), Some(radius)) = (static_map, &following.costmap, following.inscribed_radius())
        {
            map.configure(costmap, radius, context.settings.model, world.footprint());
        }
    }

    pub fn take_static_map(&mut self, topic: &Topic, content: Result<Content, String>) {
        let Self { static_map: Some(map), context, floor, .. } = self else { return };
        context.note_arrival(topic);
        // A costmap has no load time, so only the map under it shows a change of floor.
        if let Ok(Content::Grid(full)) = &content
            && floor.changes(map.world.grid(), full, false, &context.clock)
        {
            self.leave_floor();
        }
        let Self { static_map: Some(map), context, .. } = self else { return };
        if let Err(cause) = content.and_then(|content| map.take(content, context)) {
            context.refuse(topic, cause);
        }
        self.follow_settings();
    }

    fn configure(&mut self, settings: Settings) {
        let Self { context, world, frames, .. } = self;
        if let Err(error) = world.set_options(settings.model) {
            return context.log.warn(error);
        }
        if let Err(error) = world.set_footprint(settings.footprint.clone()) {
            context.log.warn(format_args!("{error}; keeping the robot as it was"));
        }
        // A removal passes no limit.
        let _ = world.update_obstacles(vec![ObstacleChange::Remove(settings.own_obstacle_id.clone())]);
        context.configure(settings);
        self.observations.keep_listed(&context.settings, world);
        self.observations.place_again(frames, world, context);
    }

    pub fn advance(&mut self, to: Moment) {
        if let Some(jump) = self.context.advance(to) {
            self.start_time_over(jump);
        }
    }

    pub fn take(&mut self, topic: Topic, content: Result<Content, String>) {
        // The sensor was turned off while this was on its way.
        if let Ok(Content::Observation(observation)) = &content
            && !self.context.settings.sensors().any(|name| name == &*observation.sensor)
        {
            return;
        }
        self.context.note_arrival(&topic);
        match content {
            Ok(content) => {
                self.rewind.note(&topic, &content, &self.context.clock);
                self.take_content(&topic, content);
            }
            Err(cause) => self.context.refuse(&topic, cause),
        }
    }

    /// Brings the world up to the present: places what was waiting for tf, and removes what has expired.
    pub fn settle(&mut self) {
        let Self { context, world, frames, .. } = self;
        self.map.forget_old_patches(&context.clock);
        self.rewind.forget_old(&context.clock);
        world.expire(context.clock.elapsed());
        self.obstacles.place(frames, world, context);
        self.observations.place(frames, world, context);
        world.expire(context.clock.elapsed());
    }

    /// Whether obstacles that arrived by that uptime still wait for their transform.
    pub fn is_behind(&self, uptime: Duration) -> bool {
        self.obstacles.first_waiting().is_some_and(|first| first.since <= uptime)
    }

    /// The uptime at which the world will next change with no input.
    pub fn next_change(&self) -> Option<Duration> {
        let context = &self.context;
        let obstacles = self.obstacles.first_waiting().map(|first| first.deadline(context));
        let timers = [self.world.next_expiry(), self.map.goes_stale_at(context)].into_iter().flatten();
        let timers = timers.filter_map(|at| context.clock.uptime_at(at));
        obstacles.into_iter().chain(self.observations.next_deadline(context)).chain(timers).min()
    }

    pub fn robot(&mut self) -> Located {
        self.frames.robot(&self.context).map(Placed::in_plane)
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
        let map = self.map.check(&self.context);
        let faults = [start.as_ref().err(), goal.as_ref().err(), map.as_ref().err()].into_iter().flatten();
        match faults.min_by_key(|fault| fault.rank()) {
            Some(fault) => Err(fault.clone()),
            None => Ok([start.clone()?, goal.clone()?]),
        }
    }

    pub fn header(&self) -> Header {
        Header { stamp: self.context.clock.stamp(), frame: self.frames.world.clone() }
    }

    pub fn report(&self, goal: PoseStamped, answer: Answer) -> Report {
        Report { header: self.header(), goal, answer, map_stamp: self.map.stamp, to_move: None }
    }

    fn take_content(&mut self, topic: &Topic, content: Content) {
        let Self { context, world, frames, floor, .. } = self;
        let is_first_grid = matches!(content, Content::Grid(_)) && world.grid().is_none();
        if !is_first_grid && content.stamp().is_some_and(|stamp| context.clock.is_from_before_jump(stamp)) {
            return;
        }
        let mut outcome = Ok(());
        match content {
            Content::Grid(full) => self.take_grid(*full),
            Content::Patch(patch) => outcome = self.map.take_patch(patch, &frames.world, world, &context.clock),
            // Obstacles may well be sent before the first map is loaded, and are not sent again.
            Content::Obstacles(message)
                if !(floor.has_changed && floor.is_of_the_last(message.header.stamp, &context.clock)) =>
            {
                outcome = self.obstacles.push(Waiting::new(message, topic.clone(), context));
            }
            Content::Observation(message) if !floor.is_of_the_last(message.header.stamp, &context.clock) => {
                self.observations.push(Waiting::new(message, topic.clone(), context), context);
            }
            Content::Transforms(transforms) => self.take_transforms(topic, &transforms),
            Content::InitialPose(pose) => outcome = frames.take_initial_pose(pose, context),
            Content::Footprint(footprint) => {
                if self.following.take_footprint(&footprint, frames, context) {
                    self.follow_settings();
                }
            }
            Content::Clock(now) => context.clock.simulate(now).into_iter().for_each(|jump| self.start_time_over(jump)),
            Content::Obstacles(_) | Content::Observation(_) | Content::Superseded => {}
        }
        if let Err(cause) = outcome {
            self.context.refuse(topic, cause);
        }
    }

    fn take_transforms(&mut self, topic: &Topic, transforms: &[Transform]) {
        let mut past_has_changed = false;
        for transform in transforms {
            match self.frames.take_transform(transform, &self.context) {
                Ok(is_late) => past_has_changed |= is_late,
                Err(cause) => self.context.refuse(topic, cause),
            }
        }
        if past_has_changed {
            self.observations.place_again(&mut self.frames, &mut self.world, &self.context);
        }
    }

    fn take_grid(&mut self, full: FullGrid) {
        let Self { context, world, frames, floor, .. } = self;
        if self.map.is_late(full.header.stamp, &context.clock) {
            return;
        }
        if let Some(grid) = &full.grid {
            let frame = match frame_name(&full.header.frame) {
                "" => frame_name(&context.settings.global_frame),
                frame => frame,
            };
            let is_in_another_frame = frame != frames.world;
            frame.clone_into(&mut frames.world);
            if world.grid().is_none() {
                let (width, height) = (grid.geometry().width(), grid.geometry().height());
                context.log.info(format_args!("the first grid has {width} x {height} cells, in frame {frame:?}"));
            }
            if floor.changes(world.grid(), &full, is_in_another_frame, &context.clock) {
                self.leave_floor();
            } else if world.grid().is_none() {
                self.observations.start_over(|it| !floor.is_of_the_last(it.header.stamp, &context.clock), world);
                if is_in_another_frame {
                    self.obstacles.start_over(None, world, context);
                }
            }
        }
        self.map.take_grid(full, &self.frames.world, &mut self.world, &self.context.clock);
    }

    fn leave_floor(&mut self) {
        let Self { context, world, floor, .. } = self;
        self.observations.start_over(|it| floor.is_surely_of_this(it.header.stamp, &context.clock), world);
        if world.statistics().obstacles > 0 {
            let warning =
                format_args!("the map is another now, in frame {:?}; removing all obstacles", self.frames.world);
            context.log.warn_throttled("floor", warning);
        }
        self.obstacles.start_over(Some(floor), world, context);
    }

    fn start_time_over(&mut self, jump: Jump) {
        self.context.log.warn_throttled("time", "time jumped back; forgetting the robot's pose and the sensors' hits");
        self.frames.forget_motion();
        self.map.forget_order();
        self.floor.note_jump(jump);
        self.static_map.iter_mut().for_each(|map| map.history.forget_order());
        self.observations.start_over(|_| false, &mut self.world);
        for (topic, content) in self.rewind.take_early(jump) {
            self.take_content(&topic, content);
        }
    }
}
