//! How long the robot waits at a shut way, unless the user says.

use super::settings::{Planner, PlannerSettings};

/// Nav2's stock costmap is published every 2 s. A shorter wait could not see what a clear has changed.
const COSTMAP_SECONDS: f64 = 2.5;
/// NavFn and Theta* have no limit, and search every cell. A desktop takes half this for each.
const SECONDS_A_CELL: f64 = 1e-6;

/// In seconds, for a costmap of so many cells: one costmap and one failed plan. Nav2's own recoveries come after the
/// wait, and plan 14 times, so a way that stays shut takes little longer than without the gate.
///
/// The plan is that of the planner with this id, or else of the one that fails soonest.
pub(crate) fn default_patience(planners: Option<&PlannerSettings>, id: &str, cells: usize) -> f64 {
    let whole_search = cells as f64 * SECONDS_A_CELL;
    let seconds =
        |planner: &Planner| planner.max_planning_time.filter(|limit| limit.is_finite()).unwrap_or(whole_search);
    let all = planners.map_or(&[][..], |it| &it.planners);
    let asked_for = all.iter().find(|planner| planner.id == id).map(seconds);
    COSTMAP_SECONDS + asked_for.or_else(|| all.iter().map(seconds).reduce(f64::min)).unwrap_or(whole_search)
}

/// In words, with no costmap at hand.
#[cfg(feature = "cli")]
pub(crate) fn describe_patience(planners: &PlannerSettings) -> String {
    let each = planners.planners.iter().map(|Planner { id, max_planning_time, .. }| {
        let grows =
            if max_planning_time.is_some_and(f64::is_finite) { "" } else { ", and 1 s more for each million cells," };
        format!("{} s{grows} with the planner {id}", default_patience(Some(planners), id, 0))
    });
    each.collect::<Vec<_>>().join("; ")
}
