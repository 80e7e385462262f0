//! A verdict as RViz markers.

mod approach;
mod layout;
mod marker;
mod pen;
#[cfg(test)]
mod tests;
mod verdict;

pub(super) use approach::draw_approaches;
pub use marker::{Drawing, Figure, Marker};
pub(super) use verdict::{Remark, draw};
