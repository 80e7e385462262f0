//! Nav2's layer of the settings. It lies over the defaults, and under what the user chose, unless that would refuse
//! goals that a planner reaches.

use crate::Point;
use crate::footprint::Footprint;
use crate::grid::{Connectivity, GridKind, Options};
use crate::monitor::settings::{Settings, Source, UseFootprint};
use crate::nav2::{CostmapSettings, PlannerKind, PlannerSettings};

/// So many costmaps in a row may fail to come before the last one is stale.
const PERIODS_TO_WAIT: f64 = 2.5;
const PLANNER_SERVER: &str = "planner_server";
const GLOBAL_COSTMAP: &str = "global_costmap";
const PUBLISHED_FOOTPRINT: &str = "published_footprint";

pub(super) const FOLLOWED: [&str; 10] = [
    "gate.planner_tolerance",
    "goal_tolerance",
    "allow_unknown",
    "connectivity",
    "robot_frame",
    "global_frame",
    "robot_radius",
    "footprint",
    "map_timeout",
    "gate.fresh_timeout",
];

pub(super) struct Nav2Values<'a> {
    pub planners: Option<&'a PlannerSettings>,
    pub costmap: Option<&'a CostmapSettings>,
    /// An outline that was changed by topic, and its inscribed radius.
    pub published: Option<(&'a [Point], f64)>,
    /// Whether tf puts the node's own robot frame somewhere else than Nav2's.
    pub frames_differ: bool,
}

pub(super) struct Merged {
    pub settings: Settings,
    pub warnings: Vec<String>,
}

/// Nav2's value for a setting, whose it is, and whether the node's own would refuse goals that a planner reaches.
type Offer<T> = Option<(T, &'static str, bool)>;

pub(super) fn merge(own: &Settings, nav2: &Nav2Values<'_>) -> Merged {
    let mut merged = Merged { settings: own.clone(), warnings: Vec::new() };
    if !own.follow_nav2 {
        return merged;
    }
    let (planners, costmap) = (nav2.planners, nav2.costmap);
    let tolerance = planners.map(PlannerSettings::tolerance);
    let offer = tolerance.map(|theirs| (theirs, PLANNER_SERVER, own.gate.planner_tolerance < theirs));
    merged.take("gate.planner_tolerance", |it| &mut it.gate.planner_tolerance, offer);
    merged.take(
        "goal_tolerance",
        |it| &mut it.model.goal_tolerance,
        tolerance.map(|theirs| (theirs, PLANNER_SERVER, false)),
    );
    let offer = planners.map(|it| (it.allow_unknown(), PLANNER_SERVER, it.allow_unknown()));
    merged.take("allow_unknown", |it| &mut it.model.allow_unknown, offer);
    let steps_diagonally = |it: &&PlannerSettings| it.planners.iter().any(|planner| planner.kind != PlannerKind::NavFn);
    let offer = planners.filter(steps_diagonally).map(|_| (Connectivity::Eight, PLANNER_SERVER, true));
    merged.take("connectivity", |it| &mut it.model.connectivity, offer);

    let offer = costmap.map(|it| (it.robot_frame.clone(), GLOBAL_COSTMAP, nav2.frames_differ));
    merged.take("robot_frame", |it| &mut it.robot_frame, offer);
    merged.take(
        "global_frame",
        |it| &mut it.global_frame,
        costmap.map(|it| (it.global_frame.clone(), GLOBAL_COSTMAP, false)),
    );
    // On a costmap it inflates only obstacles that Nav2 does not know of.
    let radius = nav2
        .published
        .map(|(_, radius)| (radius, PUBLISHED_FOOTPRINT))
        .or(costmap.map(|it| (it.robot_radius, GLOBAL_COSTMAP)));
    let is_too_wide = |theirs| own.model.grid_kind == GridKind::Map && own.model.robot_radius > theirs;
    let offer = radius.map(|(theirs, source)| (theirs.min(Options::MAX_DISTANCE), source, is_too_wide(theirs)));
    merged.take("robot_radius", |it| &mut it.model.robot_radius, offer);
    let offer = merged.footprint_offer(own, nav2);
    merged.take("footprint", |it| &mut it.footprint, offer);
    let wait = costmap.and_then(|it| it.publish_period).map(|period| (PERIODS_TO_WAIT * period).min(1e6));
    let at_least = |own: f64| wait.map(|wait| (if own > 0.0 { wait.max(own) } else { own }, GLOBAL_COSTMAP, false));
    merged.take("map_timeout", |it| &mut it.map_timeout, at_least(own.map_timeout));
    merged.take("gate.fresh_timeout", |it| &mut it.gate.fresh_timeout, at_least(own.gate.fresh_timeout));
    if costmap.is_some_and(|it| it.publish_period.is_none()) {
        merged.warnings.push(
            "the global costmap is never published, so the gate lets every goal through; set its publish_frequency"
                .into(),
        );
    }
    merged
}

impl Merged {
    /// None for a round robot: a footprint that the user gives it is then more than Nav2 knows.
    fn footprint_offer(&mut self, own: &Settings, nav2: &Nav2Values<'_>) -> Offer<Option<Footprint>> {
        let configured = || Some((nav2.costmap?.footprint.as_deref()?, GLOBAL_COSTMAP));
        let (vertices, source) = nav2.published.map(|(it, _)| (it, PUBLISHED_FOOTPRINT)).or_else(configured)?;
        let theirs = Footprint::new(vertices.to_vec())
            .map_err(|error| {
                self.warnings.push(format!("Nav2's footprint is not used, only its inscribed radius: {error}"))
            })
            .ok()?;
        let is_larger = own.footprint.as_ref().is_some_and(|own| !theirs.holds(own));
        let refuses_by_it =
            own.gate.use_footprint == UseFootprint::Auto && nav2.planners.is_some_and(|it| it.all_see_footprint());
        Some((Some(theirs), source, is_larger && (refuses_by_it || own.model.grid_kind == GridKind::Map)))
    }

    fn take<T: PartialEq>(&mut self, name: &'static str, field: fn(&mut Settings) -> &mut T, offer: Offer<T>) {
        let Some((theirs, source, refuses_too_much)) = offer else { return };
        let (own, is_chosen) = (self.settings.shown(name), self.settings.sources.get(name) == Some(&Source::User));
        if !is_chosen || refuses_too_much && theirs != *field(&mut self.settings) {
            *field(&mut self.settings) = theirs;
            self.settings.sources.insert(name, Source::Nav2(source));
            self.warnings.extend(is_chosen.then(|| {
                let theirs = self.settings.shown(name);
                format!(
                    "{name} is {own}, which would refuse goals that a planner reaches; using {theirs}, from {source}"
                )
            }));
        }
    }
}
