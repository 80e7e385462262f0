//! What the node knows of the Nav2 that runs beside it.

mod answers;
mod maps;
mod merge;
mod nav2;
mod static_map;
mod view;

pub(super) use nav2::Nav2;
pub(super) use view::View;
