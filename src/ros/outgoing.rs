//! From the monitor's effects to ROS's messages.

use std::time::Duration;

use r2r::builtin_interfaces::msg as time;
use r2r::diagnostic_msgs::msg::{DiagnosticArray, DiagnosticStatus, KeyValue};
use r2r::geometry_msgs::msg as geometry;
use r2r::goal_reachability::msg::{self as own, Advice, Approach, Verdict as VerdictMessage};
use r2r::nav_msgs::msg::{MapMetaData, OccupancyGrid};
use r2r::std_msgs::msg::{self as standard, ColorRGBA};
use r2r::visualization_msgs::msg::{Marker, MarkerArray};

use crate::Point;
use crate::monitor::drawing::{self, Drawing, Figure};
use crate::monitor::message::{Header, Obstacle, ObstacleAction, ObstacleArray, PoseStamped};
use crate::monitor::{Approached, Blockage, Diagnostics, NoVerdict, ReachableMap, Report, Stamp};
use crate::world::{Status, Verdict};

const NOWHERE: geometry::Point = geometry::Point { x: f64::NAN, y: f64::NAN, z: f64::NAN };
/// Each marker lies this many metres above the one before, so that later ones cover earlier ones.
const MARKER_LAYER: f64 = 0.01;

pub(super) fn time(Stamp(stamp): Stamp) -> time::Time {
    time::Time { sec: stamp.div_euclid(1_000_000_000) as i32, nanosec: stamp.rem_euclid(1_000_000_000) as u32 }
}

pub(super) fn duration(length: Duration) -> time::Duration {
    time::Duration { sec: length.as_secs().try_into().unwrap_or(i32::MAX), nanosec: length.subsec_nanos() }
}

pub(super) fn header(header: Header) -> standard::Header {
    standard::Header { stamp: time(header.stamp), frame_id: header.frame }
}

fn point(point: Point) -> geometry::Point {
    geometry::Point { x: point.x, y: point.y, z: 0.0 }
}

pub(super) fn pose_stamped(given: PoseStamped) -> geometry::PoseStamped {
    let ([x, y, z], [i, j, k, w]) = (given.pose.position.into(), given.pose.orientation.coords.into());
    let (position, orientation) = (geometry::Point { x, y, z }, geometry::Quaternion { x: i, y: j, z: k, w });
    geometry::PoseStamped { header: header(given.header), pose: geometry::Pose { position, orientation } }
}

/// `compute_time` is left to the caller.
pub(super) fn verdict(report: Report, carries_proof: bool) -> VerdictMessage {
    let verdict = report.answer.as_ref().ok();
    let proof = verdict.filter(|_| carries_proof);
    let place = |field: fn(&Verdict) -> Option<Point>| verdict.and_then(field).map_or(NOWHERE, point);
    VerdictMessage {
        status: status(&report),
        reason: report.reason(),
        start_used: place(|verdict| verdict.start_used),
        goal_used: place(|verdict| verdict.goal_used),
        cycle: proof.map_or(Vec::new(), |verdict| verdict.outline().iter().copied().map(point).collect()),
        blockers: proof.map_or(Vec::new(), |verdict| verdict.blockers().to_vec()),
        may_open: verdict.is_some_and(|verdict| verdict.may_open == Some(true)),
        nearest_reachable: place(|verdict| verdict.nearest_reachable),
        pinch: place(|verdict| verdict.pinch),
        passable_radius: verdict.and_then(|verdict| verdict.passable_radius).unwrap_or(f64::NAN),
        map_stamp: time(report.map_stamp),
        compute_time: duration(Duration::ZERO),
        header: header(report.header),
        goal: pose_stamped(report.goal),
    }
}

pub(super) fn advice(mut report: Report, carries_proof: bool, took: Duration) -> Advice {
    Advice {
        to_move: report.to_move.as_ref().map_or(Vec::new(), |it| it.obstacles.clone()),
        positions: report.positions.drain(..).map(point).collect(),
        to_move_is_fewest: report.answer.is_ok()
            && report.to_move.as_ref().map_or(report.limit.is_none(), |it| it.is_fewest),
        needs_unknown: report.answer.as_ref().is_ok_and(|verdict| verdict.needs_unknown == Some(true)),
        verdict: VerdictMessage { compute_time: duration(took), ..verdict(report, carries_proof) },
    }
}

pub(super) fn blockage(given: Blockage, took: Duration) -> own::Blockage {
    own::Blockage {
        state: if given.is_given_up { own::Blockage::GIVEN_UP as u8 } else { own::Blockage::WAITING as u8 },
        advice: advice(given.report, true, took),
        openings: given.openings.into_iter().map(point).collect(),
        waited: duration(given.waited),
        patience: duration(given.patience),
    }
}

pub(super) fn obstacles(list: ObstacleArray) -> own::ObstacleArray {
    let obstacles = list.obstacles.into_iter().filter_map(|Obstacle { id, action }| {
        let ObstacleAction::Add { points, radius, lifetime } = action else { return None };
        let (points, lifetime) = (points.iter().map(|it| point(it.xy())).collect(), duration(lifetime?));
        Some(own::Obstacle { id, action: own::Obstacle::ADD as u8, points, radius, lifetime })
    });
    own::ObstacleArray { header: header(list.header), obstacles: obstacles.collect() }
}

pub(super) fn approach(Approached { report, carries_proof, poses }: Approached, took: Duration) -> Approach {
    Approach {
        verdict: VerdictMessage { compute_time: duration(took), ..verdict(report, carries_proof) },
        distances: poses.iter().map(|(_, pose)| pose.distance).collect(),
        travels: poses.iter().map(|(_, pose)| pose.travel).collect(),
        poses: poses.into_iter().map(|(pose, _)| pose_stamped(pose)).collect(),
    }
}

fn status(report: &Report) -> u8 {
    match report.answer.as_ref().map(|verdict| verdict.status) {
        Ok(Status::Reachable) => VerdictMessage::REACHABLE as u8,
        Ok(Status::Unreachable) => VerdictMessage::UNREACHABLE as u8,
        Ok(Status::StartOccupied) => VerdictMessage::START_OCCUPIED as u8,
        Ok(Status::GoalOccupied) => VerdictMessage::GOAL_OCCUPIED as u8,
        Ok(Status::StartOutsideMap) => VerdictMessage::START_OUTSIDE_MAP as u8,
        Ok(Status::GoalOutsideMap) => VerdictMessage::GOAL_OUTSIDE_MAP as u8,
        Ok(Status::NoMap) | Err(NoVerdict::NoMap(_)) => VerdictMessage::NO_MAP as u8,
        Ok(Status::InvalidInput | Status::Undecided) | Err(NoVerdict::InvalidInput(_)) => {
            VerdictMessage::INVALID_INPUT as u8
        }
        Err(NoVerdict::StaleMap(_)) => VerdictMessage::STALE_MAP as u8,
        Err(NoVerdict::TfError(_)) => VerdictMessage::TF_ERROR as u8,
    }
}

pub(super) fn reachable_map(ReachableMap { header: given, geometry: grid, values }: ReachableMap) -> OccupancyGrid {
    let (z, w) = (grid.yaw() / 2.0).sin_cos();
    let info = MapMetaData {
        map_load_time: time(given.stamp),
        resolution: grid.resolution() as f32,
        width: grid.width() as u32,
        height: grid.height() as u32,
        origin: geometry::Pose {
            position: point(grid.origin()),
            orientation: geometry::Quaternion { x: 0.0, y: 0.0, z, w },
        },
    };
    OccupancyGrid { header: header(given), info, data: values }
}

pub(super) fn diagnostics(Diagnostics { header: given, name, problems, values }: Diagnostics) -> DiagnosticArray {
    let status = DiagnosticStatus {
        level: if problems.is_empty() { DiagnosticStatus::OK as u8 } else { DiagnosticStatus::WARN as u8 },
        name,
        message: if problems.is_empty() { "ready".into() } else { problems.join("; ") },
        hardware_id: "none".into(),
        values: values.into_iter().map(|(key, value)| KeyValue { key, value }).collect(),
    };
    DiagnosticArray { header: header(given), status: vec![status] }
}

pub(super) fn markers(drawing: Drawing) -> MarkerArray {
    // Stamp zero means the latest transform, which a latched picture still has an hour later.
    let blank = Marker { header: header(Header { stamp: Stamp(0), frame: drawing.frame }), ..Marker::default() };
    let clear = Marker { action: Marker::DELETEALL as i32, ..blank.clone() };
    let drawn = drawing.markers.into_iter().zip(1..).map(|(drawn, id)| marker(drawn, Marker { id, ..blank.clone() }));
    MarkerArray { markers: [clear].into_iter().chain(drawn).collect() }
}

fn marker(drawing::Marker { namespace, figure, colour: [r, g, b, a] }: drawing::Marker, mut blank: Marker) -> Marker {
    let (kind, points, [x, y, z]) = match figure {
        Figure::LineStrip { points, width } => (Marker::LINE_STRIP as i32, points, [width, 0.0, 0.0]),
        Figure::LineList { points, width } => (Marker::LINE_LIST as i32, points, [width, 0.0, 0.0]),
        Figure::TriangleList { points } => (Marker::TRIANGLE_LIST as i32, points, [1.0; 3]),
        Figure::Text { text, centre, height } => {
            (blank.text, blank.pose.position) = (text, point(centre));
            // scale.x is the width of a space, in half metres. RViz 2 otherwise sizes it for text a metre high.
            (Marker::TEXT_VIEW_FACING as i32, Vec::new(), [height * 0.56, height, height])
        }
    };
    (blank.pose.position.z, blank.pose.orientation.w) = (MARKER_LAYER * f64::from(blank.id), 1.0);
    Marker {
        ns: namespace.into(),
        type_: kind,
        action: Marker::ADD as i32,
        scale: geometry::Vector3 { x, y, z },
        color: ColorRGBA { r, g, b, a },
        frame_locked: true,
        points: points.into_iter().map(point).collect(),
        ..blank
    }
}
