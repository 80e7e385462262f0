//! The parameters of `planner_server`.

use super::planner::{Planner, PlannerKind};
use super::reader::{Reader, SettingError};
use crate::nav2::parameter::Parameters;

const DEFAULT_ID: &str = "GridBased";
const DEFAULT_PLUGIN: &str = "nav2_navfn_planner::NavfnPlanner";

/// What Nav2's planners allow themselves.
#[derive(Clone, Debug, PartialEq)]
pub struct PlannerSettings {
    /// In the order of `planner_plugins`. There is at least one.
    pub planners: Vec<Planner>,
    /// Whether a path through waypoints may end before one that cannot be reached, as Lyrical's can.
    pub allow_partial_planning: bool,
    /// What was assumed, as sentences.
    pub warnings: Vec<String>,
    /// The parameters that were absent, and so have their defaults.
    pub defaulted: Vec<String>,
}

impl PlannerSettings {
    /// Reads the parameters of `planner_server`.
    ///
    /// # Errors
    /// If one that matters has the wrong type or range, or a planner has no `plugin`.
    pub fn read(parameters: &Parameters) -> Result<Self, SettingError> {
        let mut reader = Reader::new(parameters);
        let ids = reader.names("planner_plugins", &[DEFAULT_ID])?;
        if ids.is_empty() {
            return Err(reader.error("planner_plugins", "a list with at least one planner's name"));
        }
        let default_plugin = if ids == [DEFAULT_ID] { DEFAULT_PLUGIN } else { "" };
        let mut planners = Vec::new();
        for id in ids {
            let (key, expected) = (format!("{id}.plugin"), format!("a planner's class, such as {DEFAULT_PLUGIN}"));
            match reader.text(&key, default_plugin, &expected)? {
                "" => return Err(reader.error(&key, expected)),
                plugin => planners.push(Planner::read(&mut reader, id, plugin)?),
            }
        }
        let allow_partial_planning = reader.flag("allow_partial_planning", false)?;
        Ok(Self { planners, allow_partial_planning, warnings: reader.warnings, defaulted: reader.defaulted })
    }

    /// The largest of the planners' tolerances, in metres.
    pub fn tolerance(&self) -> f64 {
        self.planners.iter().map(|planner| planner.tolerance).fold(0.0, f64::max)
    }

    /// Whether any planner goes through unknown cells.
    pub fn allow_unknown(&self) -> bool {
        self.planners.iter().any(|planner| planner.allow_unknown)
    }

    /// The first planner that is not one of Nav2's own.
    pub(crate) fn unknown(&self) -> Option<&Planner> {
        self.planners.iter().find(|planner| planner.kind == PlannerKind::Unknown)
    }

    /// Whether each looks at a footprint, if the costmap has one. The others see only its inscribed disc.
    pub(crate) fn all_see_footprint(&self) -> bool {
        self.planners.iter().all(|planner| matches!(planner.kind, PlannerKind::SmacHybrid | PlannerKind::SmacLattice))
    }

    /// The largest [`Planner::longest_step`], in cells.
    pub fn longest_step(&self, resolution: f64) -> f64 {
        self.planners.iter().map(|planner| planner.longest_step(resolution)).fold(1.0, f64::max)
    }
}
