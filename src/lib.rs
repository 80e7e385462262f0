//! Proves whether a disc robot can reach a goal, and returns the ring of obstacles if it cannot.

pub mod convex;
pub mod files;
pub mod grid;
pub mod parity;
pub mod subdivision;
pub mod world;

mod picture;

#[cfg(all(not(fuzzing), any(feature = "ros", test)))]
mod sensors;
#[cfg(fuzzing)]
pub mod sensors;

#[doc(hidden)]
pub mod cli;
#[cfg(feature = "ros")]
#[doc(hidden)]
pub mod ros;

/// A point of the plane, in metres.
pub type Point = nalgebra::Point2<f64>;
