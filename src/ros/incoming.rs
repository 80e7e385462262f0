//! From ROS's messages to the monitor's. An error is the cause for which a message is refused.

use std::sync::Arc;
use std::time::Duration;

use nalgebra::{Point3, Quaternion};
use r2r::builtin_interfaces::msg::Time;
use r2r::geometry_msgs::msg as geometry;
use r2r::goal_reachability::msg as own;
use r2r::goal_reachability::srv::{CheckGoals, FindApproach};
use r2r::map_msgs::msg::OccupancyGridUpdate;
use r2r::nav_msgs::msg::OccupancyGrid;
use r2r::nav2_msgs::msg::Costmap;
use r2r::rcl_interfaces::msg::ParameterValue;
use r2r::sensor_msgs::msg::{LaserScan, PointCloud2};
use r2r::std_msgs::msg as standard;
use r2r::tf2_msgs::msg::TFMessage;

use crate::Point;
use crate::grid::Cell;
use crate::monitor::message::{
    Delivery, Footprint, FullGrid, GridPatch, Header, MapInfo, Observation, Obstacle, ObstacleAction, ObstacleArray,
    Pose, PoseStamped, Transform,
};
use crate::monitor::sensors::{Cloud, Field, Scan};
use crate::monitor::{ApproachRequest, CheckRequest, Content, Stamp};
use crate::nav2::{Value, occupancy};
use crate::world::ApproachOptions;

pub(super) type Converted = Result<Content, String>;

pub(super) fn stamp(time: &Time) -> Stamp {
    Stamp(i64::from(time.sec) * 1_000_000_000 + i64::from(time.nanosec))
}

fn header(header: standard::Header) -> Header {
    Header { stamp: stamp(&header.stamp), frame: header.frame_id }
}

fn point(&geometry::Point { x, y, z }: &geometry::Point) -> Point3<f64> {
    Point3::new(x, y, z)
}

fn quaternion(&geometry::Quaternion { x, y, z, w }: &geometry::Quaternion) -> Quaternion<f64> {
    Quaternion::new(w, x, y, z)
}

fn pose(pose: &geometry::Pose) -> Pose {
    Pose { position: point(&pose.position), orientation: quaternion(&pose.orientation) }
}

pub(super) fn pose_stamped(message: geometry::PoseStamped) -> PoseStamped {
    PoseStamped { header: header(message.header), pose: pose(&message.pose) }
}

/// `fixed` is for `~/advise`.
pub(super) fn check_request(request: CheckGoals::Request, fixed: Option<Vec<String>>) -> CheckRequest {
    let CheckGoals::Request { start, use_start, goals, explain } = request;
    let (start, goals) = (use_start.then(|| pose_stamped(start)), goals.into_iter().map(pose_stamped).collect());
    CheckRequest { start, goals, explain, fixed }
}

pub(super) fn approach_request(request: FindApproach::Request) -> ApproachRequest {
    let FindApproach::Request { min_distance, max_distance, line_of_sight, margin, facing, count, .. } = request;
    ApproachRequest {
        header: header(request.header),
        targets: request.targets.iter().map(|it| (it.points.iter().map(point).collect(), it.radius)).collect(),
        start: request.use_start.then(|| pose_stamped(request.start)),
        options: ApproachOptions { min_distance, max_distance, line_of_sight, margin, facing, count: count as usize },
    }
}

pub(super) fn initial_pose(message: geometry::PoseWithCovarianceStamped) -> Converted {
    Ok(Content::InitialPose(PoseStamped { header: header(message.header), pose: pose(&message.pose.pose) }))
}

/// The standard deviation of the position along its least certain direction. A covariance that is no number allows any.
pub(super) fn deviation(message: geometry::PoseWithCovarianceStamped) -> Converted {
    let [xx, xy, yy] = [0, 1, 7].map(|index| message.pose.covariance.get(index).copied().unwrap_or(0.0));
    let variance = (xx + yy) / 2.0 + ((xx - yy) / 2.0).hypot(xy);
    Ok(Content::PoseDeviation(if variance.is_nan() { f64::INFINITY } else { variance.max(0.0).sqrt() }))
}

pub(super) fn transforms(message: TFMessage, is_static: bool) -> Converted {
    let convert = |entry: geometry::TransformStamped| {
        let geometry::Vector3 { x, y, z } = entry.transform.translation;
        let pose = Pose { position: Point3::new(x, y, z), orientation: quaternion(&entry.transform.rotation) };
        Transform { header: header(entry.header), child: entry.child_frame_id, pose, is_static }
    };
    Ok(Content::Transforms(message.transforms.into_iter().map(convert).collect()))
}

pub(super) fn grid(message: OccupancyGrid, delivery: Delivery) -> Result<Box<FullGrid>, String> {
    let (width, height, resolution) = (message.info.width, message.info.height, message.info.resolution);
    let info = MapInfo {
        load_time: stamp(&message.info.map_load_time),
        width,
        height,
        resolution,
        origin: pose(&message.info.origin),
    };
    FullGrid::new(header(message.header), &info, message.data, delivery).map(Box::new)
}

pub(super) fn costmap(Costmap { header: given, metadata, data }: Costmap) -> Converted {
    let (width, height, resolution) = (metadata.size_x, metadata.size_y, metadata.resolution);
    // The service gives the present as its load time, and the topic none.
    let info = MapInfo { load_time: Stamp(0), width, height, resolution, origin: pose(&metadata.origin) };
    let values = data.into_iter().map(occupancy).collect();
    Ok(Content::Grid(Box::new(FullGrid::new(header(given), &info, values, Delivery::Fetched)?)))
}

pub(super) fn patch(message: OccupancyGridUpdate) -> Converted {
    Ok(Content::Patch(Arc::new(GridPatch {
        header: header(message.header),
        corner: Cell::new(message.x, message.y),
        width: message.width as usize,
        height: message.height as usize,
        values: message.data,
    })))
}

pub(super) fn scan(message: LaserScan, sensor: Arc<str>) -> Converted {
    let LaserScan { angle_min, angle_increment, range_min, range_max, ref ranges, .. } = message;
    let points = Scan { angle_min, angle_increment, range_min, range_max, ranges }.points();
    let points = Arc::new(points.map_err(|error| error.to_string())?);
    Ok(Content::Observation(Observation { sensor, header: header(message.header), points, is_cloud: false }))
}

pub(super) fn cloud(message: PointCloud2, sensor: Arc<str>) -> Converted {
    let PointCloud2 { width, height, is_bigendian, point_step, row_step, ref data, ref fields, .. } = message;
    let fields: Vec<_> =
        fields.iter().map(|it| Field { name: &it.name, offset: it.offset, datatype: it.datatype }).collect();
    let points = Cloud { width, height, fields: &fields, is_bigendian, point_step, row_step, data }.points();
    let points = Arc::new(points.map_err(|error| error.to_string())?);
    Ok(Content::Observation(Observation { sensor, header: header(message.header), points, is_cloud: true }))
}

// The numbers are rcl_interfaces/ParameterType's.
pub(super) fn value(message: &ParameterValue) -> Value {
    match message.type_ {
        1 => Value::Bool(message.bool_value),
        2 => Value::Integer(message.integer_value),
        3 => Value::Double(message.double_value),
        4 => Value::String(message.string_value.clone()),
        array @ 5..=8 => {
            Value::Other(["byte_array", "bool_array", "integer_array", "double_array"][array as usize - 5])
        }
        9 => Value::Strings(message.string_array_value.clone()),
        _ => Value::NotSet,
    }
}

pub(super) fn footprint(message: geometry::PolygonStamped) -> Converted {
    let points = message.polygon.points.iter().map(|vertex| Point::new(vertex.x.into(), vertex.y.into())).collect();
    Ok(Content::Footprint(Footprint { header: header(message.header), points }))
}

pub(super) fn obstacles(message: own::ObstacleArray) -> Converted {
    const ADD: u8 = own::Obstacle::ADD as u8;
    const REMOVE: u8 = own::Obstacle::REMOVE as u8;
    const REMOVE_ALL: u8 = own::Obstacle::REMOVE_ALL as u8;
    let convert = |own::Obstacle { id, action, points, radius, lifetime }| {
        let lifetime = u64::try_from(lifetime.sec).ok().map(|seconds| Duration::new(seconds, lifetime.nanosec));
        let action = match action {
            ADD => ObstacleAction::Add { points: points.iter().map(point).collect(), radius, lifetime },
            REMOVE => ObstacleAction::Remove,
            REMOVE_ALL => ObstacleAction::RemoveAll,
            other => ObstacleAction::Unknown(other),
        };
        Obstacle { id, action }
    };
    let obstacles = message.obstacles.into_iter().map(convert).collect();
    Ok(Content::Obstacles(ObstacleArray { header: header(message.header), obstacles }))
}
