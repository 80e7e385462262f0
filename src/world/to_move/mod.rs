//! The fewest live obstacles to move.

mod in_plane;
mod on_grid;
mod search;

pub(super) use in_plane::in_plane;
pub(super) use on_grid::Trial;
pub(crate) use search::Effort;
pub(super) use search::{Serials, fewest};
