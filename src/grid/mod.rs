//! Occupancy grids, the model's options, and the checker of cycles.
//!
//! Inside, cells are packed one bit each. A horizontal run of blocked cells is one of the paper's red boxes, and a
//! run of free cells a green one. [`World`](crate::world::World) puts the pieces together.

mod bits;
mod boxes;
mod cell;
mod geometry;
mod limits;
mod occupancy;
mod options;
mod rect;
mod value_range;
mod verify;
mod warning;
mod wave;

pub use cell::Cell;
pub use geometry::Geometry;
pub use limits::GridError;
pub use occupancy::{Grid, Patch};
pub use options::{Connectivity, GridKind, Options, OptionsError};
pub use verify::{CycleError, verify_cycle};

pub(crate) use bits::kernels::Kernels;
#[cfg(feature = "cli")]
pub(crate) use bits::kernels::read_once;
#[cfg(feature = "cli")]
pub(crate) use bits::squared_clearances;
pub(crate) use bits::{BitPlane, BlockedCells, Change, Changes, Crop, Disc, Octagon, Packed, mark_shape, shape_bounds};
pub(crate) use boxes::{BoundaryTracer, CellCycle, Labelling, RedBoxes, Region, Regions, Separation};
pub(crate) use options::builders;
pub(crate) use rect::{Rect, Span};
pub(crate) use value_range::ValueRange;
pub(crate) use verify::{Laid, verify_cycle_among};
pub(crate) use warning::GridWarning;
pub(crate) use wave::Wave;
