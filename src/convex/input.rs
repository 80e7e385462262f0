//! The legal range of input, and the error for all but shapes.

use crate::Point;

/// The largest legal size of a coordinate or a radius. Nothing is too small: subnormal numbers are legal.
pub const MAX_COORDINATE: f64 = 1e15;

/// The most points that one [`Shape`](super::Shape) has.
pub const MAX_VERTICES: usize = 100_000;

pub(crate) fn is_legal(point: Point) -> bool {
    point.x.abs() <= MAX_COORDINATE && point.y.abs() <= MAX_COORDINATE
}

pub(crate) fn is_legal_radius(radius: f64) -> bool {
    (0.0..=MAX_COORDINATE).contains(&radius)
}

/// Why a start, a goal, a robot's radius or some bounds were refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InputError {
    /// A coordinate is NaN, or larger than [`MAX_COORDINATE`].
    #[error("{name} is ({:?}, {:?}), but coordinates must be finite and within ±{MAX_COORDINATE:e}", point.x, point.y)]
    Coordinate {
        /// Which point it is.
        name: &'static str,
        /// The point as given.
        point: Point,
    },
    /// The robot's radius is negative, NaN, or larger than [`MAX_COORDINATE`].
    #[error("robot_radius is {0:?}, but it must be finite, not negative and at most {MAX_COORDINATE:e}")]
    RobotRadius(f64),
    /// The corners of a box are the wrong way round, or leave no room where some is needed.
    #[error(
        "bounds go from ({:?}, {:?}) to ({:?}, {:?}), but the first corner must be below and left of the second",
        min.x, min.y, max.x, max.y
    )]
    Bounds {
        /// The first corner.
        min: Point,
        /// The second corner.
        max: Point,
    },
}

impl InputError {
    pub(crate) fn check_point(name: &'static str, point: Point) -> Result<(), Self> {
        if is_legal(point) { Ok(()) } else { Err(Self::Coordinate { name, point }) }
    }

    pub(crate) fn check_ends(start: Point, goal: Point) -> Result<(), Self> {
        Self::check_point("start", start).and(Self::check_point("goal", goal))
    }

    pub(crate) fn check_robot_radius(radius: f64) -> Result<(), Self> {
        if is_legal_radius(radius) { Ok(()) } else { Err(Self::RobotRadius(radius)) }
    }
}
