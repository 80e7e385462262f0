//! Every area of a map that the robot cannot reach: why, what an edit has changed, and the gaps to widen.

mod areas;
mod basins;
mod edits;
mod gaps;
mod of_world;

pub(crate) use areas::{Area, Survey};
pub(crate) use edits::Surveyed;
pub(crate) use gaps::Gap;
