//! A grid, live obstacles, a start and goals in; verdicts and their explanations out.

// What each change costs the goal that `World::watch` follows:
// - A grid is sent again: one pass packs and compares it. Only changed words are inflated and processed further.
// - Cells become blocked: each run is inserted, and linked to its neighbours in three rows.
// - Cells become free: their runs are trimmed. Their links stay, which can cause a false alarm but never hides a cycle.
// - A cell beside the cycle becomes blocked: the cycle is kept if the cell splits no region and the cycle is certainly
//   still tight. Otherwise the cycle is traced again.
// - A box closes an odd cycle: the box is left out and the cycle is traced. If there is no cycle, it was a false alarm,
//   and the structure is rebuilt.
// - The cycle opens: the boxes that were left out are inserted again.
// - The robot or the goal moves up to 512 cells: the boxes that its ray passes over flip their parity.
// - A longer move, a new geometry or new options: a rebuild, which is one pass over the bit plane, after packing it if needed.
// The nodes of cleared boxes are removed once they outnumber the live nodes, so memory use follows the current map.

mod adviser;
mod approach;
mod by_footprint;
mod cause;
mod endpoint;
mod explain;
mod keys;
mod layers;
mod map_oracle;
mod mirror;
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
mod verify;

pub use approach::{Approach, ApproachOptions, ApproachPose, Target};
pub use obstacles::{ObstacleChange, ObstacleError};
pub use state::World;
pub use statistics::Statistics;
pub use verdict::{Detail, Status, Verdict};

pub(crate) use adviser::Adviser;
#[cfg(feature = "cli")]
pub(crate) use keys::VerdictKeys;
pub(crate) use mirror::{Mirror, Snapshot};
pub(crate) use reason::{advice, place};
#[cfg(feature = "cli")]
pub(crate) use reason::{extent, metres};
#[cfg(feature = "cli")]
pub(crate) use survey::{Area, Gap, Survey, Surveyed};
pub(crate) use to_move::Effort;
#[cfg(feature = "cli")]
pub(crate) use travel::Travel;
