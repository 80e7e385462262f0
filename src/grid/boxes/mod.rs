//! The paper's boxes on a bit plane: red ones that separate, green ones that join, and the cycle that proves it.
//!
//! Differences from the paper:
//!
//! - Red boxes are runs, not quadtree boxes. Runs come directly from the bit plane, and their neighbours are in three
//!   rows.
//! - Horizontal rays from the start and the goal replace the segment: see `red`. A moving robot needs no rebuild.
//! - With connectivity 8, red boxes join only along an edge, because the robot may step diagonally between them.
//! - Red and green run separately. Red boxes follow the watched goal, and one green labelling answers all other goals.
//! - The cycle is traced along a region's boundary, with the same crossing parity. So it lies tight around a room.

mod boundary;
mod cycle;
mod events;
mod green;
mod ranks;
mod red;
mod seen;
mod separation;
mod sweep;
mod walker;

pub(crate) use boundary::BoundaryTracer;
pub(crate) use cycle::CellCycle;
pub(crate) use green::{Labelling, Region, Regions};
pub(crate) use red::RedBoxes;
pub(crate) use separation::Separation;
