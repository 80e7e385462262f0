//! Keeps up with a running Nav2, and makes the gate's view of it.

use std::collections::BTreeSet;
use std::time::Duration;

use nalgebra::Isometry3;

use super::answers::Answers;
use super::maps::{Map, Maps};
use super::static_map::{self, Part, is_laid_alike};
use super::view::{StaticView, View};
use crate::Point;
use crate::grid::{Grid, Options};
use crate::monitor::clock::{Clock, Instant, Stamp};
use crate::monitor::context::Context;
use crate::monitor::effect::Interests;
use crate::monitor::event::Nav2Event;
use crate::monitor::inputs::{Frames, Freshness};
use crate::monitor::message::{Footprint, FullGrid};
use crate::monitor::names::Topic;
use crate::monitor::settings::Settings;
use crate::monitor::tf::When;
use crate::nav2::{CostmapSettings, Layers, MapLayer};
use crate::world::World;

/// The robot is taken to be within so many standard deviations of its pose.
const DEVIATIONS: f64 = 3.0;

/// A map's topic, its least value of an obstacle, and whether it is inflated.
type Source = (Topic, i8, bool);

pub(crate) struct Nav2 {
    pub answers: Answers,
    maps: Maps,
    changes: Changes,
    /// When a fixed map last came.
    map_loaded: Option<Instant>,
    static_map: World,
    /// What `static_map` was made from, at which revision of the maps.
    made_from: (u64, Vec<Source>),
    /// Of the robot's position, by its localiser, in metres.
    pub deviation: f64,
}

impl Nav2 {
    pub fn new(own: Settings) -> Result<Self, String> {
        let static_map = World::new(Options::default()).map_err(|error| error.to_string())?;
        let (maps, changes, map_loaded, made_from, deviation) = Default::default();
        Ok(Self { answers: Answers::new(own), maps, changes, map_loaded, static_map, made_from, deviation })
    }

    pub fn take(&mut self, event: Nav2Event, context: &mut Context) {
        match event {
            Nav2Event::Answer(node, answer) => {
                if self.answers.take(node, answer) {
                    self.note_change(&context.clock);
                }
            }
            Nav2Event::Map(topic, full) => {
                context.note_arrival(&topic);
                match full.and_then(|full| self.maps.take(&topic, *full, context)) {
                    // A SLAM replaces its map too often to wait each time, and no goal is given up on it.
                    Ok(true) if self.maps.is_fixed(&topic, context) => {
                        self.map_loaded = Some(context.clock.instant());
                        self.note_change(&context.clock);
                    }
                    Ok(_) => {}
                    Err(cause) => context.refuse(&topic, cause),
                }
            }
            Nav2Event::FilterInfo(topic, mask) => self.maps.take_filter_info(&topic, mask),
            Nav2Event::PoseWasSet => self.note_change(&context.clock),
            Nav2Event::InUse(name, is_in_use) => self.changes.note_use(name, is_in_use, &context.clock),
        }
    }

    /// Tells whether the robot's outline has changed.
    pub fn take_footprint(&mut self, footprint: &Footprint, frames: &Frames, context: &Context) -> bool {
        let is_new = self.answers.take_footprint(footprint, frames, context);
        if is_new {
            self.note_change(&context.clock);
        }
        is_new
    }

    pub fn note_change(&mut self, clock: &Clock) {
        self.changes.note(clock);
    }

    /// If the event brings a new first static map: the one before it, and the new one.
    pub fn base_map_in<'a>(&self, event: &'a Nav2Event, context: &Context) -> Option<(Option<&Grid>, &'a FullGrid)> {
        let Nav2Event::Map(topic, Ok(full)) = event else { return None };
        let base = context.names.resolve(&self.layers()?.maps.first()?.topic);
        (base == *topic).then(|| (self.maps.get(topic).map(|map| &map.grid), &**full))
    }

    pub fn interests(&self, context: &Context) -> Interests {
        let Some(Layers { maps, keepouts, .. }) = self.layers() else { return Interests::default() };
        let masks = keepouts.iter().filter_map(|filter| self.mask_name(filter, context));
        Interests {
            maps: maps.iter().map(|layer| layer.topic.clone()).chain(masks).collect(),
            filter_infos: keepouts.iter().map(|filter| self.filters_topic(&filter.topic)).collect(),
            switches: keepouts.iter().map(|filter| format!("global_costmap/{}/toggle_filter", filter.name)).collect(),
        }
    }

    /// Makes the static map anew if its parts have changed, and gives it the robot of the `costmap`.
    pub fn refresh(&mut self, costmap: &World, context: &Context) {
        let topics: Vec<_> = self.interests(context).maps.iter().map(|name| context.names.resolve(name)).collect();
        self.maps.keep(&topics);
        let (blocked_radius, parts) = self.parts(context).unwrap_or_default();
        let made_from = (self.maps.revision, parts);
        if made_from != self.made_from {
            let parts = made_from.1.iter().filter_map(|&(ref topic, lethal, is_inflated)| {
                Some(Part { grid: &self.maps.get(topic)?.grid, lethal, is_inflated })
            });
            match static_map::combine(&parts.collect::<Vec<_>>()) {
                Some(grid) => self.static_map.set_grid(grid),
                None => self.static_map.take_grid(),
            };
            self.made_from = made_from;
        }
        static_map::set_robot(&mut self.static_map, blocked_radius, *costmap.options(), costmap.footprint());
    }

    /// `asked` is when the gate was first asked about the goal.
    pub fn view<'a>(
        &'a mut self,
        asked: Instant,
        costmap: &'a mut World,
        freshness: &Freshness,
        frames: &Frames,
        context: &'a Context,
    ) -> View<'a> {
        let (settings, is_fixed) = (self.answers.costmap.as_ref(), self.is_fixed(context));
        let is_rolling = settings.is_some_and(|it| it.rolling_window);
        let into_map = self.base_map(context).zip(costmap.grid()).and_then(|(map, grid)| match is_rolling {
            true => frames.between(&frames.world, &map.header.frame, When::Latest, context).ok(),
            // The costmap takes the map's size and origin, whatever the frames.
            false => is_laid_alike(grid.geometry(), map.grid.geometry()).then(Isometry3::identity),
        });
        let has_maps = self.layers().is_some_and(|layers| !layers.maps.is_empty());
        let is_behind = self.map_loaded.is_some_and(|loaded| !freshness.is_newer_than(loaded));
        let is_settled =
            self.settle_at(asked).is_some_and(|at| context.clock.stamp() > at.1 && freshness.is_newer_than(at));
        View {
            doubt: self.answers.doubt().or(is_behind.then(|| "the costmap is older than the static map".into())),
            planners_see_footprint: self.answers.do_planners_see_footprint(),
            inflates_all: self.layers().is_none_or(|layers| layers.inflates_all),
            is_rolling,
            may_grow: has_maps && !is_rolling && !(is_fixed && into_map.is_some()),
            stray: DEVIATIONS * self.deviation,
            shows_changes: !context.settings.follow_nav2 || self.changes.are_shown(freshness),
            is_settled,
            static_map: into_map.map(|into_map| StaticView { world: &mut self.static_map, into_map, is_fixed }),
            planners: self.answers.planners.as_ref(),
            settings: &context.settings.gate,
            costmap,
        }
    }

    /// A Nav2 that sends patches may never publish the whole costmap that shows a change.
    pub fn misses_costmap(&self, since: Option<Instant>, freshness: &Freshness, clock: &Clock) -> bool {
        let sends_patches = self.answers.costmap.as_ref().is_some_and(|costmap| !costmap.always_send_full_costmap);
        let due = since.into_iter().chain(self.settle_at(Instant::default()));
        sends_patches && due.into_iter().any(|at| clock.uptime() > at.0 && !freshness.is_newer_than(at))
    }

    pub fn is_kept_out(&self, point: Point, frame: &str, context: &Context) -> bool {
        let filters = self.layers().into_iter().flat_map(|layers| &layers.keepouts);
        let mut masks = filters.filter_map(|it| self.maps.get(&context.names.resolve(&self.mask_name(it, context)?)));
        masks.any(|Map { grid, header, .. }| {
            header.frame == frame && grid.geometry().cell_at(point).and_then(|cell| grid.value(cell)) == Some(100)
        })
    }

    /// For diagnostics.
    pub fn static_map_status(&self, context: &Context) -> &'static str {
        match self.layers().and_then(|layers| layers.maps.first()) {
            None => "none",
            Some(_) if self.base_map(context).is_none() => "has not arrived",
            Some(_) if self.is_fixed(context) => "is static",
            Some(_) => "may still be changing",
        }
    }

    fn settle_at(&self, asked: Instant) -> Option<Instant> {
        Some(self.changes.settle_at(asked, self.answers.costmap.as_ref()?.update_period))
    }

    fn layers(&self) -> Option<&Layers> {
        self.answers.costmap.as_ref().map(|costmap| &costmap.layers)
    }

    fn base_map(&self, context: &Context) -> Option<&Map> {
        self.maps.get(&context.names.resolve(&self.layers()?.maps.first()?.topic))
    }

    /// Any static layer can resize the costmap, so all must be fixed.
    fn is_fixed(&self, context: &Context) -> bool {
        let is_fixed = |layer: &MapLayer| {
            layer.erased_by.is_none() && self.maps.is_fixed(&context.names.resolve(&layer.topic), context)
        };
        self.layers().is_some_and(|layers| layers.maps.iter().all(is_fixed))
    }

    /// How far the first map is inflated, and each map or mask that can be laid on it.
    fn parts(&self, context: &Context) -> Option<(f64, Vec<Source>)> {
        let CostmapSettings { layers, lethal_cost_threshold, .. } = self.answers.costmap.as_ref()?;
        let (base, robot) = (self.base_map(context)?, self.answers.inscribed_radius()?);
        let radius = |layer: &MapLayer| layer.blocked_radius(robot, base.grid.geometry().resolution());
        let maps = layers
            .maps
            .iter()
            .map(|layer| Some((layer, context.names.resolve(&layer.topic), (*lethal_cost_threshold).max(1) as i8)));
        let masks = layers.keepouts.iter().filter(|filter| filter.erased_by.is_none()).map(|filter| {
            let topic = context.names.resolve(&self.mask_name(filter, context)?);
            self.maps.is_fixed(&topic, context).then_some((filter, topic, 100))
        });
        let parts = maps.chain(masks).flatten().filter_map(|(layer, topic, lethal)| {
            let is_in_frame = self.maps.get(&topic)?.header.frame == base.header.frame;
            is_in_frame.then(|| (topic, lethal, radius(layer) >= radius(&layers.maps[0])))
        });
        Some((radius(&layers.maps[0]), parts.collect()))
    }

    fn mask_name(&self, filter: &MapLayer, context: &Context) -> Option<String> {
        let info = context.names.resolve(&self.filters_topic(&filter.topic));
        self.maps.mask_topic(&info).map(|name| self.filters_topic(name))
    }

    fn filters_topic(&self, name: &str) -> String {
        format!("{}{name}", self.layers().filter(|_| !name.starts_with('/')).map_or("", |layers| layers.namespace))
    }
}

/// AMCL shows a new pose with its next scan, and dates its transform a second ahead.
const LEAST_LAG_SECONDS: f64 = 1.0;
/// For the update that shows a change to run.
const UPDATE_SECONDS: f64 = 0.25;

/// What the robot's program has done, or may have done, that Nav2 does not show yet.
#[derive(Default)]
struct Changes {
    last: Instant,
    /// The topics and services through which Nav2 can be changed unseen, and that some program is connected to.
    in_use: BTreeSet<Topic>,
}

impl Changes {
    fn note(&mut self, clock: &Clock) {
        self.last = clock.instant();
    }

    /// A program that has just left may have made a change first.
    fn note_use(&mut self, name: Topic, is_in_use: bool, clock: &Clock) {
        if if is_in_use { self.in_use.insert(name) } else { self.in_use.remove(&name) } {
            self.note(clock);
        }
    }

    /// Whether the costmap was made after the last change that was seen.
    fn are_shown(&self, costmap: &Freshness) -> bool {
        costmap.is_newer_than(self.last)
    }

    /// The instant after which a costmap shows all that was done before a goal was `asked` about.
    fn settle_at(&self, asked: Instant, update_period: f64) -> Instant {
        let (uptime, stamp) = if self.in_use.is_empty() { self.last } else { self.last.max(asked) };
        let lag = Duration::from_secs_f64(update_period.max(LEAST_LAG_SECONDS) + UPDATE_SECONDS);
        (uptime + lag, Stamp(stamp.0.saturating_add(lag.as_nanos() as i64)))
    }
}
