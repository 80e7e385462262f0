//! Laser scans and point clouds, from their fields to hits in the plane. Knows nothing of ROS's types.

mod cloud;
mod scan;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use nalgebra::{Isometry3, Point3};

pub use cloud::{Cloud, Field};
pub use scan::Scan;

use crate::Point;
use crate::convex::MAX_COORDINATE;

/// The most ranges in a scan, or points in a cloud.
pub const MAX_POINTS: usize = 10_000_000;

/// Why a scan or a cloud was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[allow(missing_docs)] // The messages say it.
pub enum SensorError {
    #[error("it has {0} points, and the limit is {MAX_POINTS}")]
    TooManyPoints(u64),
    #[error("angle_min is {first:?} and angle_increment is {step:?}; both must be finite")]
    Angles { first: f32, step: f32 },
    #[error("range_min is {min:?} and range_max is {max:?}; the first must be less than the second")]
    Ranges { min: f32, max: f32 },
    #[error("it has no field {0}")]
    MissingField(&'static str),
    #[error("field {field} has datatype {datatype}, which is not one of PointField's")]
    Datatype { field: &'static str, datatype: u8 },
    #[error("field {field} at offset {offset} does not fit in a point_step of {point_step}")]
    FieldOutsidePoint { field: &'static str, offset: u32, point_step: u32 },
    #[error("row_step is {row_step}, which is less than width x point_step = {needed}")]
    RowStep { row_step: u32, needed: u64 },
    #[error("its data has {length} bytes, which is shorter than the {needed} that it claims")]
    ShortData { length: usize, needed: u64 },
}

/// Where a sensor was, and which of its points count.
#[derive(Clone, Debug)]
pub struct Placement {
    /// From the sensor's frame to the grid's.
    pub sensor: Isometry3<f64>,
    /// The robot's centre, in the grid's frame.
    pub robot: Point,
    /// Points this near the robot's centre are its own body.
    pub robot_radius: f64,
    /// Points outside this band of z, in the grid's frame, are floor or ceiling.
    pub heights: RangeInclusive<f64>,
}

impl Placement {
    /// The points that are obstacles, in the grid's frame.
    pub fn hits(&self, points: &[Point3<f64>]) -> Vec<Point> {
        let (rotation, shift) = (self.sensor.rotation.to_rotation_matrix(), self.sensor.translation.vector);
        let placed = points.iter().map(|point| rotation * point + shift);
        placed
            .filter(|point| self.heights.contains(&point.z))
            .map(|point| point.xy())
            .filter(|hit| hit.iter().all(|at| at.abs() <= MAX_COORDINATE))
            .filter(|&hit| (hit - self.robot).norm_squared() > self.robot_radius.powi(2))
            .collect()
    }
}

fn check_count(points: u64) -> Result<(), SensorError> {
    if points > MAX_POINTS as u64 { Err(SensorError::TooManyPoints(points)) } else { Ok(()) }
}
