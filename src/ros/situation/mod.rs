//! All that the inputs have told the node: the world, the frames, the time and the robot's place.

mod health;
mod map;
mod obstacles;
mod places;
mod sweeps;

use std::time::{Duration, Instant};

pub(super) use health::Health;
pub(super) use places::Anchor;

use super::clock::{Clock, Stamp};
use super::inbox::{Content, Topic, Transform};
use super::log;
use super::names::Names;
use super::parameters::Settings;
use super::tf::{Sample, Tree, frame_name};
use crate::world::World;
use map::MapState;
use obstacles::ObstacleQueue;
use sweeps::SweepQueues;

pub(super) struct Situation {
    pub(super) settings: Settings,
    pub(super) names: Names,
    pub(super) world: World,
    pub(super) clock: Clock,
    pub(super) health: Health,
    /// The world's frame: the grid's, or `global_frame` without one.
    pub(super) frame: String,
    pub(super) map: MapState,
    tree: Tree,
    /// The last `initialpose`, and when it arrived.
    given_start: Option<(Anchor, Duration)>,
    obstacles: ObstacleQueue,
    sweeps: SweepQueues,
}

/// A message that may have to wait for the transform at its stamp.
struct Waiting<T> {
    message: T,
    topic: Topic,
    /// The wait is in real time, so that a paused simulation holds nothing up.
    since: Instant,
    /// Lifetimes are on the node's clock.
    arrived: Duration,
}

impl Situation {
    pub(super) fn new(settings: Settings, names: Names) -> Result<Self, String> {
        let world = if settings.has_grid() { World::new(settings.model) } else { World::open_plane(settings.model) };
        Ok(Self {
            world: world.map_err(|error| error.to_string())?,
            clock: Clock::new(settings.use_sim_time),
            health: Health::new(&settings, &names),
            frame: frame_name(&settings.global_frame).to_owned(),
            map: MapState::default(),
            tree: Tree::default(),
            given_start: None,
            obstacles: ObstacleQueue::default(),
            sweeps: SweepQueues::default(),
            settings,
            names,
        })
    }

    pub(super) fn configure(&mut self, settings: Settings) {
        match self.world.set_options(settings.model) {
            Ok(()) => self.settings = settings,
            Err(error) => log::warn(error),
        }
    }

    pub(super) fn take(&mut self, since: Instant, topic: Topic, content: Result<Content, String>) {
        self.clock.advance(since);
        let arrived = self.clock.elapsed();
        self.health.received(&topic, arrived);
        match content {
            Ok(Content::Grid(grid)) => self.take_grid(*grid, since),
            Ok(Content::Patch(patch)) => self.take_patch(&patch, &topic, since),
            Ok(Content::Obstacles(message)) => self.obstacles.push(Waiting { message, topic, since, arrived }),
            Ok(Content::Sweep(message)) => self.sweeps.push(Waiting { message, topic, since, arrived }),
            Ok(Content::Transforms(transforms)) => {
                for transform in transforms {
                    if let Err(cause) = transform.and_then(|transform| self.take_transform(&transform)) {
                        self.health.refuse(&topic, cause);
                    }
                }
            }
            Ok(Content::Start(pose)) => self.given_start = Some((self.anchor(pose), arrived)),
            Ok(Content::Clock(now)) => self.take_time(now),
            Ok(Content::Superseded(Some(stamp))) => self.map.freshness.record(since, stamp, true),
            Ok(Content::Superseded(None)) => {}
            Err(cause) => self.health.refuse(&topic, cause),
        }
    }

    /// Brings the world up to the present: places what was waiting for tf, and removes what has expired.
    pub(super) fn settle(&mut self) {
        self.clock.advance(Instant::now());
        self.world.expire(self.clock.elapsed());
        self.place_obstacles();
        self.place_sweeps();
        self.world.expire(self.clock.elapsed());
    }

    /// Whether obstacles that arrived before then still wait for their transform.
    pub(super) fn is_behind(&self, then: Instant) -> bool {
        self.obstacles.waiting_since().is_some_and(|since| since <= then)
    }

    /// When the world will next change with no input.
    pub(super) fn next_change(&self) -> Option<Instant> {
        let waits = [self.obstacles.waiting_since(), self.sweeps.waiting_since()].into_iter().flatten();
        let timers = [self.world.next_expiry(), self.goes_stale_at()].into_iter().flatten();
        waits.map(|since| since + self.patience()).chain(timers.filter_map(|at| self.clock.instant(at))).min()
    }

    fn patience(&self) -> Duration {
        Duration::from_secs_f64(self.settings.transform_wait)
    }

    fn take_transform(&mut self, Transform { header, child, pose, is_static }: &Transform) -> Result<(), String> {
        let (parent, stamp) = (&header.frame_id, Stamp::from(&header.stamp));
        let sample = Sample { parent, child, stamp, pose: *pose, arrived: (!is_static).then(|| self.clock.elapsed()) };
        self.tree.insert(&sample).map_err(|cause| format!("{parent:?} -> {child:?}: {cause}"))
    }

    fn take_time(&mut self, now: Stamp) {
        if self.clock.simulate(now) {
            self.health.throttle.warn("time", "time jumped back; forgetting moving transforms and sensor hits");
            self.tree.forget_moving_links();
            self.forget_sweeps();
        }
    }
}
