//! A grid, live obstacles, a start and goals in; verdicts and their explanations out.

mod adviser;
mod approach;
mod by_footprint;
mod cause;
mod endpoint;
mod explain;
mod known_space;
mod layers;
mod map_oracle;
mod nearest;
mod obstacles;
mod on_grid;
mod open_plane;
mod passable;
mod placements;
mod question;
mod reason;
mod site;
mod solver;
mod state;
mod statistics;
#[cfg(feature = "cli")]
mod survey;
mod to_move;
mod travel;
mod verdict;

pub use approach::{Approach, ApproachOptions, ApproachPose, Target};
pub use obstacles::{ObstacleChange, ObstacleError};
pub use state::World;
pub use statistics::Statistics;
pub use verdict::{Detail, Status, Verdict};

pub(crate) use adviser::Adviser;
pub(crate) use reason::{advice, place};
#[cfg(feature = "cli")]
pub(crate) use reason::{extent, metres};
#[cfg(feature = "cli")]
pub(crate) use survey::{Area, Gap, Survey, Surveyed};
pub(crate) use to_move::Effort;
#[cfg(feature = "cli")]
pub(crate) use travel::Travel;
