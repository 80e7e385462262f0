//! The gate's rules: what may be said of a trip, given all that is known of Nav2. It keeps nothing, and logs nothing.

use super::proof::{Finding, Refusal, Rules, Trip};
use crate::footprint::Pose;
use crate::monitor::following::View;
use crate::monitor::settings::UseFootprint;
use crate::world::World;

/// A robot that may be farther from its pose, in metres, does better to move: that is what corrects a pose.
const MOST_STRAY_TO_WAIT: f64 = 0.9;

pub(super) enum Ruling {
    /// Or not proved shut. If the costmap does rule the trip out, this is why the planner runs all the same.
    Open(Option<String>),
    /// Waiting may open the way.
    ShutForNow(Refusal),
    /// The fixed map rules the trip out, but a change may be on its way.
    ShutUnlessChanged(Refusal),
    ShutForGood(Refusal),
}

impl Ruling {
    pub fn refusal(&self) -> Option<&Refusal> {
        match self {
            Self::Open(_) => None,
            Self::ShutForNow(refusal) | Self::ShutUnlessChanged(refusal) | Self::ShutForGood(refusal) => Some(refusal),
        }
    }
}

/// What the costmap alone says, as Nav2's planner would find it now.
pub(super) fn as_for_planner(found: Finding, view: &View<'_>) -> Finding {
    match binding(found, view)? {
        Some(refusal) if refusal.by_footprint.is_some() && !view.inflates_all => Err(uninflated()),
        refusal => Ok(refusal),
    }
}

pub(super) fn rule(found: Finding, view: &mut View<'_>) -> Ruling {
    let refusal = match binding(found, view) {
        Ok(Some(refusal)) => refusal,
        other => return Ruling::Open(other.err()),
    };
    // Nav2's recoveries back a robot out of an obstacle, and its pose may be wrong there.
    match (!refusal.code.is_about_start() && is_on_fixed_map(&refusal.trip, view.stray, view), view.is_settled) {
        (true, true) => Ruling::ShutForGood(refusal),
        (true, false) => Ruling::ShutUnlessChanged(refusal),
        (false, _) => why_not_wait(&refusal, view).map_or(Ruling::ShutForNow(refusal), |it| Ruling::Open(Some(it))),
    }
}

/// Turns a refusal that Nav2 may not agree with into a doubt.
fn binding(found: Finding, view: &View<'_>) -> Finding {
    let Some(refusal) = found? else { return Ok(None) };
    if refusal.by_footprint.is_some() && !refuses_by_footprint(view) {
        return Err(format!("its path cannot be driven: {}", refusal.reason()));
    }
    let may_come = (refusal.code.is_off_the_map() && view.may_grow).then(|| "the map has not come, or may grow".into());
    view.doubt.clone().or(may_come).map_or(Ok(Some(refusal)), Err)
}

fn refuses_by_footprint(view: &View<'_>) -> bool {
    match view.settings.use_footprint {
        UseFootprint::Auto => view.planners_see_footprint,
        choice => choice == UseFootprint::Always,
    }
}

/// Whether the fixed map rules the trip out, from anywhere within `stray` of its start.
fn is_on_fixed_map(trip: &Trip, stray: f64, view: &mut View<'_>) -> bool {
    let rules = view.static_map.as_ref().map(|map| Rules::on(map.world, stray, view));
    let refuses_by_footprint = refuses_by_footprint(view);
    let Some((map, rules)) = view.static_map.as_mut().filter(|map| map.is_fixed && !trip.may_move).zip(rules) else {
        return false;
    };
    let yaw = trip.start.yaw.map(|yaw| yaw + map.into_map.rotation.euler_angles().2);
    let start = Pose { position: map.place(trip.start.position), yaw, ..trip.start };
    let goals = trip.goals.iter().map(|&goal| map.place(goal)).collect();
    let Ok(Some(mut refusal)) = rules.find(map.world, &Trip { start, goals, ..*trip }) else { return false };
    let holds = match refusal.code {
        _ if refusal.by_footprint.is_some() && !refuses_by_footprint => false,
        // A rolling window goes on past the map's edge.
        code if view.is_rolling => {
            // No lane mirrors this world, and only a cage's explanation tells whether it may open.
            if refusal.by_footprint.is_some() {
                refusal.verdict = refusal.explain(map.world);
            }
            code.is_about_obstacles() && !may_open(&refusal, map.world)
        }
        code => !code.is_about_start(),
    };
    holds && map.is_shown_by(view.costmap)
}

/// Nav2's recoveries move the robot, and that can help where standing still cannot.
fn why_not_wait(refusal: &Refusal, view: &mut View<'_>) -> Option<String> {
    let is_mapped = view.static_map.as_ref().is_some_and(|map| map.is_fixed);
    let may_learn = view.is_rolling || view.may_grow || !is_mapped && !view.costmap.options().allow_unknown;
    let cause = match () {
        () if !refusal.code.is_about_obstacles() => return Some(refusal.reason()),
        () if refusal.by_footprint.is_some() && !view.inflates_all => return Some(uninflated()),
        () if !view.shows_changes => "the costmap does not show the last change yet",
        () if view.stray > MOST_STRAY_TO_WAIT || is_on_fixed_map(&refusal.trip, 0.0, view) => {
            "the localiser is not sure where the robot is"
        }
        () if !may_learn || !may_open(refusal, view.costmap) => return None,
        () if view.is_rolling => "a way round may lie outside the costmap's rolling window",
        () => "a way may lie in space that is not mapped yet",
    };
    Some(cause.into())
}

fn may_open(refusal: &Refusal, world: &mut World) -> bool {
    let goal = world.grid().and_then(|grid| grid.value(grid.geometry().cell_at(refusal.goal())?));
    let is_unknown = goal.is_some_and(|value| value < 0) && !world.options().allow_unknown;
    is_unknown
        || match refusal.by_footprint {
            // A cage that was not explained in time may open, for all that is known.
            Some(_) => refusal.verdict.may_open.unwrap_or(!refusal.code.is_about_start()),
            None => world.may_open(refusal.trip.start.position, refusal.goal()) == Some(true),
        }
}

fn uninflated() -> String {
    "only its footprint is stopped, and Smac does not test that against what is not inflated".into()
}
