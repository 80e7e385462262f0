//! How inputs change the state.

use std::time::Duration;

use super::State;
use crate::monitor::clock::{Jump, Moment};
use crate::monitor::event::{Content, Nav2Event, Publishers};
use crate::monitor::inputs::Waiting;
use crate::monitor::message::{FullGrid, Transform};
use crate::monitor::names::Topic;
use crate::monitor::settings::Settings;
use crate::monitor::tf::frame_name;
use crate::world::ObstacleChange;

impl State {
    pub fn set_own_settings(&mut self, settings: Settings) {
        self.nav2.answers.own = settings;
        self.follow_settings();
    }

    pub fn set_publishers(&mut self, topic: &Topic, publishers: Publishers) {
        self.context.set_publishers(topic, publishers);
    }

    pub fn take_from_nav2(&mut self, event: Nav2Event) {
        // A costmap has no load time, so only the map under it shows a change of floor.
        if let Some((old, new)) = self.nav2.base_map_in(&event, &self.context)
            && self.floor.changes(old, new, false, &self.context.clock)
        {
            self.leave_floor();
        }
        self.nav2.take(event, &mut self.context);
        self.follow_settings();
    }

    /// Puts in force what the node's own parameters and Nav2's now come to.
    pub fn follow_settings(&mut self) {
        let settings = self.nav2.answers.settings(&self.frames, &mut self.context);
        if settings != self.context.settings {
            self.configure(settings);
        }
        self.nav2.refresh(&self.world, &self.context);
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
                outcome = self.obstacles.push(Waiting::new(message, topic.clone(), context), context);
            }
            Content::Observation(message) if !floor.is_of_the_last(message.header.stamp, &context.clock) => {
                self.observations.push(Waiting::new(message, topic.clone(), context), context);
            }
            Content::Transforms(transforms) => self.take_transforms(topic, &transforms),
            Content::InitialPose(pose) => outcome = frames.take_initial_pose(pose, context),
            Content::PoseDeviation(metres) => self.nav2.deviation = metres,
            Content::Footprint(footprint) => {
                if self.nav2.take_footprint(&footprint, frames, context) {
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
        self.context
            .log
            .warn_throttled("time", "time jumped back; forgetting the robot's pose and all that has a lifetime");
        self.frames.forget_motion();
        self.map.forget_order();
        self.floor.note_jump(jump);
        self.nav2.note_change(&self.context.clock);
        self.obstacles.end_lifetimes(&mut self.world);
        self.observations.start_over(|_| false, &mut self.world);
        for (topic, content) in self.rewind.take_early(jump) {
            self.take_content(&topic, content);
        }
    }
}
