//! The settings that can make one of Nav2's planners fail, though free cells join the start to the goal.

use super::parameter::Value;
use super::settings::{Planner, PlannerKind};

/// What is known of one such failure.
pub(crate) struct Failure {
    /// How long the planner ran, at the most.
    pub seconds: f64,
    /// From the goal to the nearest cell that the robot reaches, in metres. 0 for the goal's own cell.
    pub short_by: f64,
    pub has_unknown: bool,
    pub needs_unknown: bool,
    pub has_footprint: bool,
}

/// Each with its value. A setting that the facts clear is left out.
pub(crate) fn suspects(planner: &Planner, failure: &Failure) -> Vec<String> {
    let (mut found, Planner { id, kind, .. }) = (Vec::new(), planner);
    let mut suspect =
        |name: &str, value: &dyn ToString, how: &str| found.push(format!("{id}.{name}: {} ({how})", value.to_string()));
    if failure.short_by > planner.tolerance {
        suspect("tolerance", &planner.tolerance, "the goal's own cell is out of reach");
    }
    if failure.needs_unknown && !planner.allow_unknown {
        suspect("allow_unknown", &false, "every way leads through unknown cells");
    }
    // NavFn finds the goal, and then follows a gradient back for a bounded number of steps.
    if *kind == PlannerKind::NavFn {
        if planner.allow_unknown && failure.has_unknown && !failure.needs_unknown {
            suspect("allow_unknown", &true, "NavFn can lose its path in unknown cells, and known ones are enough");
        }
        suspect("plugin", &planner.plugin, "NavFn can fail to trace a long or narrow path that Smac 2D finds");
    }
    if let Some(limit) = planner.max_planning_time.filter(|&limit| failure.seconds >= limit) {
        suspect("max_planning_time", &limit, "the planner ran that long");
    }
    if planner.downsampling > 1.0 {
        suspect("downsampling_factor", &planner.downsampling, "coarser cells can shut a gap");
    }
    for (name, value) in planner.limits.iter().rev() {
        match (*name, value) {
            ("max_iterations", Value::Integer(1..)) => suspect(name, value, "the search stops after so many steps"),
            ("minimum_turning_radius", _) => suspect(name, value, "a turn on the way may be tighter"),
            ("lattice_filepath", _) => suspect(name, value, "a turn on the way may be tighter than its curves"),
            _ => {}
        }
    }
    if failure.has_footprint && matches!(kind, PlannerKind::SmacHybrid | PlannerKind::SmacLattice) {
        found.push(format!("the global costmap's footprint ({id} checks its whole outline)"));
    }
    found
}
