//! What the gate takes from the parameters of Nav2's planner server and global costmap, running or in a file.
//!
//! An absent parameter has the default of Nav2's code, and those are the same from Humble to Lyrical.

mod costmap;
mod footprint;
mod layers;
mod planner;
mod planner_server;
mod reader;

pub use costmap::CostmapSettings;
pub use footprint::inscribed_radius;
pub(crate) use footprint::parse_footprint;
#[cfg(feature = "cli")]
pub(crate) use footprint::parse_vertices;
pub use layers::{Layers, MapLayer};
pub use planner::{Planner, PlannerKind};
pub use planner_server::PlannerSettings;
pub use reader::SettingError;
