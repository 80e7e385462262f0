//! Answers as `Verdict` messages.

use std::time::Duration;

use r2r::builtin_interfaces::msg as time;
use r2r::geometry_msgs::msg::{self as geometry, PoseStamped};
use r2r::goal_reachability::msg::Verdict as Message;
use r2r::std_msgs::msg::Header;

use super::situation::Situation;
use crate::Point;
use crate::world::{Status, Verdict};

/// Why a question cannot be put to the world. It prints as the reason.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(super) enum Unanswered {
    #[error("{0}")]
    Invalid(String),
    #[error("{0}")]
    NoMap(String),
    #[error("{0}")]
    StaleMap(String),
    #[error("{0}")]
    Transform(String),
}

impl Unanswered {
    /// Of several, the one of least rank is reported.
    pub(super) fn rank(&self) -> u8 {
        match self {
            Self::Invalid(_) => 0,
            Self::NoMap(_) | Self::StaleMap(_) => 1,
            Self::Transform(_) => 2,
        }
    }
}

pub(super) type Answer = Result<Verdict, Unanswered>;

pub(super) fn is_reachable(answer: &Answer) -> bool {
    answer.as_ref().is_ok_and(|verdict| verdict.status == Status::Reachable)
}

pub(super) fn status(answer: &Answer) -> u8 {
    match answer.as_ref().map(|verdict| verdict.status) {
        Ok(Status::Reachable) => Message::REACHABLE as u8,
        Ok(Status::Unreachable) => Message::UNREACHABLE as u8,
        Ok(Status::StartOccupied) => Message::START_OCCUPIED as u8,
        Ok(Status::GoalOccupied) => Message::GOAL_OCCUPIED as u8,
        Ok(Status::StartOutsideMap) => Message::START_OUTSIDE_MAP as u8,
        Ok(Status::GoalOutsideMap) => Message::GOAL_OUTSIDE_MAP as u8,
        Ok(Status::NoMap) | Err(Unanswered::NoMap(_)) => Message::NO_MAP as u8,
        Ok(Status::InvalidInput) | Err(Unanswered::Invalid(_)) => Message::INVALID_INPUT as u8,
        Err(Unanswered::StaleMap(_)) => Message::STALE_MAP as u8,
        Err(Unanswered::Transform(_)) => Message::TF_ERROR as u8,
    }
}

/// All but the cycle and the blockers, which [`add_proof`] fills in.
pub(super) fn message(answer: &Answer, goal: PoseStamped, situation: &Situation, took: Duration) -> Message {
    let verdict = answer.as_ref().ok();
    let place = |field: fn(&Verdict) -> Option<Point>| verdict.and_then(field).map_or(NOWHERE, point);
    Message {
        header: header(situation),
        status: status(answer),
        reason: answer.as_ref().map_or_else(Unanswered::to_string, Verdict::reason),
        goal,
        start_used: place(|verdict| verdict.start_used),
        goal_used: place(|verdict| verdict.goal_used),
        cycle: Vec::new(),
        blockers: Vec::new(),
        may_open: verdict.is_some_and(|verdict| verdict.may_open == Some(true)),
        nearest_reachable: place(|verdict| verdict.nearest_reachable),
        pinch: place(|verdict| verdict.pinch),
        passable_radius: verdict.and_then(|verdict| verdict.passable_radius).unwrap_or(f64::NAN),
        map_stamp: situation.map.stamp.into(),
        compute_time: duration(took),
    }
}

pub(super) fn add_proof(message: &mut Message, verdict: &Verdict) {
    message.cycle = verdict.cycle().iter().copied().map(point).collect();
    message.blockers = verdict.blockers().to_vec();
}

pub(super) fn header(situation: &Situation) -> Header {
    Header { stamp: situation.clock.stamp().into(), frame_id: situation.frame.clone() }
}

pub(super) fn duration(length: Duration) -> time::Duration {
    time::Duration { sec: length.as_secs().try_into().unwrap_or(i32::MAX), nanosec: length.subsec_nanos() }
}

const NOWHERE: geometry::Point = geometry::Point { x: f64::NAN, y: f64::NAN, z: f64::NAN };

fn point(point: Point) -> geometry::Point {
    geometry::Point { x: point.x, y: point.y, z: 0.0 }
}
