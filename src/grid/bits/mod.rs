//! Cells at one bit each: packing a grid, inflating it, drawing shapes on it, and noting what changed.

mod bit;
mod blocked;
mod changes;
#[cfg(feature = "cli")]
mod clearance;
mod crop;
mod inflate;
pub(super) mod kernels;
mod plane;
mod raster;

pub(super) use bit::Bit;
pub(crate) use blocked::{BlockedCells, Packed};
pub(crate) use changes::{Change, Changes};
#[cfg(feature = "cli")]
pub(crate) use clearance::squared_clearances;
pub(crate) use crop::Crop;
pub(crate) use inflate::{Disc, Octagon};
pub(crate) use plane::BitPlane;
pub(crate) use raster::{mark_shape, shape_bounds};
