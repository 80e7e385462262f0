//! Robots that are polygons: their poses, and the cage that proves a goal out of their reach.
//!
//! A pose is a cell and one of 72 slices of headings. A slice counts an obstacle cell only if the footprint covers its
//! centre at all the slice's headings, so every real motion maps onto free poses, whatever the drive.
//! [`World::set_footprint`](crate::world::World::set_footprint) puts one to use, and [`verify_cage`] checks a cage.

mod cage;
mod chart;
mod flood;
mod free;
mod piece;
mod polygon;
mod pose;
mod poses;
mod rings;
mod search;
mod slices;
mod space;
mod tile;
mod verify;
mod visit;

pub use polygon::{Footprint, FootprintError};
pub use pose::Pose;
pub use verify::{CageError, verify_cage};

pub(crate) use cage::{Cage, Exits};
pub(crate) use poses::Poses;
pub(crate) use search::Search;
pub(crate) use slices::{Headings, Slices};
pub(crate) use space::PoseSpace;
pub(crate) use verify::verify_cage_among;
