//! Proves whether a robot can reach a goal, and returns the cycle of obstacles if it cannot.
//!
//! The method is the union-find with parity bits of Cabello and Kerber, "Semi-dynamic connectivity in the plane".
//!
//! | you have | start at |
//! | --- | --- |
//! | an occupancy grid, with or without obstacles that come and go | [`world::World`] |
//! | a robot that is not round | [`footprint::Footprint`] |
//! | a Nav2 map file | [`files::load_map`] |
//! | a cycle that you do not trust | [`world::World::verify_cycle`], or [`grid::verify_cycle`] for a grid alone |
//! | shapes or convex sets, inserted one at a time | [`convex::Separator`] |
//! | only a test of whether a box is free | [`subdivision::Subdivision`] |
//!
//! Lengths are in metres. Nothing here needs ROS. With `default-features = false` the command line and its
//! dependencies are left out.

pub mod convex;
#[cfg_attr(not(feature = "cli"), allow(dead_code))] // Some of it serves only the command line.
pub mod files;
pub mod footprint;
pub mod grid;
pub mod parity;
pub mod subdivision;
pub mod world;

#[cfg(feature = "cli")]
mod picture;
#[cfg(feature = "python")]
mod python;
mod status;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod monitor;
#[doc(hidden)]
pub mod nav2;
#[cfg(feature = "ros")]
#[doc(hidden)]
pub mod ros;

/// The version of nalgebra that [`Point`] is from.
pub use nalgebra;
pub use status::Status;

/// A point of the plane, in metres.
pub type Point = nalgebra::Point2<f64>;
