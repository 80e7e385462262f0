//! What Nav2 means: its parameters and settings, its planners' tolerances, its error codes and its trees.

mod code;
mod costs;
mod nook;
mod parameter;
mod patience;
mod settings;
mod suspects;
mod tolerance;
#[cfg(feature = "cli")]
pub mod tree;

pub(crate) use code::ErrorCode;
pub use costs::occupancy;
pub(crate) use nook::{NOOK_AREA, is_in_nook};
pub use parameter::{Parameters, Value};
pub(crate) use patience::default_patience;
#[cfg(feature = "cli")]
pub(crate) use patience::describe_patience;
pub(crate) use settings::parse_footprint;
#[cfg(feature = "cli")]
pub(crate) use settings::parse_vertices;
pub use settings::{
    CostmapSettings, Layers, MapLayer, Planner, PlannerKind, PlannerSettings, SettingError, inscribed_radius,
};
pub(crate) use suspects::{Failure, suspects};
pub(crate) use tolerance::{Allowance, planner_may_reach};
