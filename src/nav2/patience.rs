//! How long the robot waits at a shut way, unless the user says.

use super::settings::PlannerSettings;

/// Nav2's stock costmap is published this often. A shorter wait could not see what a clear has changed.
const COSTMAP_SECONDS: f64 = 2.0;
/// NavFn and Theta* have no limit, and search every cell. A desktop takes half this for each.
const SECONDS_A_CELL: f64 = 1e-6;

/// In seconds, for a costmap of so many cells: one costmap and one failed plan. Nav2's own recoveries come after the
/// wait, and plan 14 times, so a way that stays shut takes little longer than without the gate.
pub(crate) fn default_patience(planners: Option<&PlannerSettings>, cells: usize) -> f64 {
    let whole_search = cells as f64 * SECONDS_A_CELL;
    let limits = planners.iter().flat_map(|it| &it.planners).map(|it| it.max_planning_time);
    COSTMAP_SECONDS + limits.flatten().filter(|limit| limit.is_finite()).reduce(f64::max).unwrap_or(whole_search)
}
