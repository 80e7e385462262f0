//! The error codes of Nav2's two planning actions.

use crate::world::Status;

/// Each is the code less the hundreds that tell the two actions apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ErrorCode {
    Unknown = 0,
    TfError = 2,
    StartOutsideMap = 3,
    GoalOutsideMap = 4,
    StartOccupied = 5,
    GoalOccupied = 6,
    Timeout = 7,
    NoValidPath = 8,
    NoViapointsGiven = 9,
}

impl ErrorCode {
    /// `None` for a status that rules nothing out.
    pub fn of(status: Status) -> Option<Self> {
        match status {
            Status::Unreachable => Some(Self::NoValidPath),
            Status::StartOccupied => Some(Self::StartOccupied),
            Status::GoalOccupied => Some(Self::GoalOccupied),
            Status::StartOutsideMap => Some(Self::StartOutsideMap),
            Status::GoalOutsideMap => Some(Self::GoalOutsideMap),
            Status::Reachable | Status::NoMap | Status::InvalidInput | Status::Undecided => None,
        }
    }

    /// In `ComputePathThroughPoses` if there are waypoints, and otherwise in `ComputePathToPose`.
    pub fn number(self, has_waypoints: bool) -> u16 {
        self as u16 + if has_waypoints { 300 } else { 200 }
    }

    pub fn is_off_the_map(self) -> bool {
        matches!(self, Self::StartOutsideMap | Self::GoalOutsideMap)
    }

    pub fn is_about_obstacles(self) -> bool {
        matches!(self, Self::NoValidPath | Self::GoalOccupied)
    }

    pub fn is_about_start(self) -> bool {
        matches!(self, Self::StartOutsideMap | Self::StartOccupied)
    }
}
