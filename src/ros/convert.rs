//! From ROS's messages to the library's types. An error is the cause for which a message is refused.

use std::time::Duration;

use nalgebra::{Isometry3, Point3, Quaternion, Translation3, UnitQuaternion, Vector3};
use r2r::geometry_msgs::msg::{self as geometry, TransformStamped};
use r2r::goal_reachability::msg::{Obstacle, ObstacleArray};
use r2r::map_msgs::msg::OccupancyGridUpdate;
use r2r::nav_msgs::msg::MapMetaData;
use r2r::sensor_msgs::msg::{LaserScan, PointCloud2};

use super::inbox::Transform;
use super::limits::MAX_ID_LENGTH;
use crate::Point;
use crate::convex::Shape;
use crate::grid::{Cell, Geometry, Grid, Patch};
use crate::sensors::{Cloud, Field, Scan, SensorError};
use crate::world::{ObstacleChange, World};

/// How far a quaternion's squared norm may be from 1, as in tf2.
const NORM_TOLERANCE: f64 = 0.01;
/// How far a grid may lean out of its frame's plane, in radians.
const TILT_TOLERANCE: f64 = 0.01;

pub(super) fn point(&geometry::Point { x, y, z }: &geometry::Point) -> Result<Point3<f64>, String> {
    let is_finite = [x, y, z].iter().all(|value| value.is_finite());
    if is_finite { Ok(Point3::new(x, y, z)) } else { Err(format!("({x:?}, {y:?}, {z:?}) is not finite")) }
}

fn rotation(&geometry::Quaternion { x, y, z, w }: &geometry::Quaternion) -> Result<UnitQuaternion<f64>, String> {
    let quaternion = Quaternion::new(w, x, y, z);
    if (quaternion.norm_squared() - 1.0).abs() < NORM_TOLERANCE {
        Ok(UnitQuaternion::new_normalize(quaternion))
    } else {
        Err(format!("({x:?}, {y:?}, {z:?}, {w:?}) is not a unit quaternion"))
    }
}

pub(super) fn transform(message: TransformStamped, is_static: bool) -> Result<Transform, String> {
    let TransformStamped { header, child_frame_id: child, transform } = message;
    let geometry::Vector3 { x, y, z } = transform.translation;
    let pose = point(&geometry::Point { x, y, z })
        .and_then(|shift| Ok(Isometry3::from_parts(Translation3::from(shift), rotation(&transform.rotation)?)))
        .map_err(|cause| format!("{:?} -> {child:?}: {cause}", header.frame_id))?;
    Ok(Transform { header, child, pose, is_static })
}

pub(super) fn grid(info: &MapMetaData, values: Vec<i8>) -> Result<Grid, String> {
    let geometry::Pose { position, orientation } = &info.origin;
    // ROS 1's default orientation is all zeros, and bridges pass it on.
    let is_unset = [orientation.x, orientation.y, orientation.z, orientation.w] == [0.0; 4];
    let turn = if is_unset { Ok(UnitQuaternion::identity()) } else { rotation(orientation) };
    let turn = turn.map_err(|cause| format!("the origin's orientation {cause}"))?;
    if (turn * Vector3::z()).z < TILT_TOLERANCE.cos() {
        return Err("the origin's orientation tilts the grid out of its frame's plane".into());
    }
    let (along, origin) = (turn * Vector3::x(), Point::new(position.x, position.y));
    Geometry::new(info.width as usize, info.height as usize, info.resolution.into(), origin, along.y.atan2(along.x))
        .and_then(|geometry| Grid::new(geometry, values))
        .map_err(|error| error.to_string())
}

pub(super) fn patch(message: &OccupancyGridUpdate) -> Result<Patch<'_>, String> {
    Patch::new(Cell::new(message.x, message.y), message.width as usize, message.height as usize, &message.data)
        .map_err(|error| error.to_string())
}

pub(super) fn scan(message: &LaserScan) -> Result<Vec<Point3<f64>>, SensorError> {
    let LaserScan { angle_min, angle_increment, range_min, range_max, ref ranges, .. } = *message;
    Scan { angle_min, angle_increment, range_min, range_max, ranges }.points()
}

pub(super) fn cloud(message: &PointCloud2) -> Result<Vec<Point3<f64>>, SensorError> {
    let PointCloud2 { width, height, is_bigendian, point_step, row_step, ref data, ref fields, .. } = *message;
    let fields: Vec<_> = fields
        .iter()
        .map(|field| Field { name: &field.name, offset: field.offset, datatype: field.datatype })
        .collect();
    Cloud { width, height, fields: &fields, is_bigendian, point_step, row_step, data }.points()
}

pub(super) fn adds_shapes(message: &ObstacleArray) -> bool {
    message.obstacles.iter().any(|obstacle| obstacle.action == Obstacle::ADD as u8)
}

/// The limits that take no time to check.
pub(super) fn check_size(message: &ObstacleArray) -> Result<(), String> {
    let points = message.obstacles.iter().map(|obstacle| obstacle.points.len()).sum();
    // Twice over, so that one message can remove every obstacle by name and add as many.
    let sizes = [(message.obstacles.len(), 2 * World::MAX_OBSTACLES, "entries"), (points, World::MAX_POINTS, "points")];
    match sizes.into_iter().find(|(count, limit, _)| count > limit) {
        Some((count, limit, what)) => Err(format!("it has {count} {what}, and the limit is {limit}")),
        None => Ok(()),
    }
}

/// `pose` maps the message's frame into the world's, and `arrived` is on the node's clock.
pub(super) fn obstacle_changes(
    message: &ObstacleArray,
    pose: &Isometry3<f64>,
    arrived: Duration,
) -> Result<Vec<ObstacleChange>, String> {
    let convert = |(index, obstacle): (usize, &Obstacle)| {
        if obstacle.id.len() > MAX_ID_LENGTH {
            return Err(format!("obstacle {index} has an id of more than {MAX_ID_LENGTH} bytes, which is the limit"));
        }
        obstacle_change(obstacle, pose, arrived)
            .map_err(|cause| format!("obstacle {index} ({:?}): {cause}", obstacle.id))
    };
    message.obstacles.iter().enumerate().map(convert).collect()
}

fn obstacle_change(obstacle: &Obstacle, pose: &Isometry3<f64>, arrived: Duration) -> Result<ObstacleChange, String> {
    const ADD: u8 = Obstacle::ADD as u8;
    const REMOVE: u8 = Obstacle::REMOVE as u8;
    const REMOVE_ALL: u8 = Obstacle::REMOVE_ALL as u8;
    match obstacle.action {
        REMOVE_ALL => Ok(ObstacleChange::RemoveAll),
        ADD | REMOVE if obstacle.id.is_empty() => Err("it needs an id".into()),
        REMOVE => Ok(ObstacleChange::Remove(obstacle.id.clone())),
        ADD => {
            let seconds = u64::try_from(obstacle.lifetime.sec).map_err(|_| "its lifetime is negative")?;
            let lifetime = Duration::new(seconds, obstacle.lifetime.nanosec);
            let placed = obstacle.points.iter().map(|given| Ok((pose * point(given)?).xy()));
            let shape = Shape::new(placed.collect::<Result<_, String>>()?, obstacle.radius);
            Ok(ObstacleChange::Add {
                id: obstacle.id.clone(),
                shape: shape.map_err(|error| error.to_string())?,
                expires: (!lifetime.is_zero()).then(|| arrived + lifetime),
            })
        }
        action => Err(format!("action {action} is not ADD, REMOVE or REMOVE_ALL")),
    }
}
