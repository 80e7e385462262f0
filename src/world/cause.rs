//! The facts behind a verdict that are not among its fields. Its sentence is made from them, and only on request.

use std::sync::Arc;

use crate::Point;
use crate::footprint::Pose;
use crate::grid::Geometry;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Cause {
    /// The status says it all.
    Status,
    Text(Box<str>),
    /// The point is off the map.
    Outside(Point, Box<Geometry>),
    Occupied(Point, Occupant),
    Joined(Way),
    Apart(Arc<Proof>, Barrier),
    /// Where the robot sticks is known only in an explanation.
    Caged(Arc<CageProof>, Option<Box<Sticking>>),
    Restored(Box<Restored>),
}

/// What a verdict's methods gave when it was serialised.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Restored {
    pub reason: String,
    pub cycle: Vec<Point>,
    pub cage: Vec<Point>,
    pub blockers: Vec<String>,
    pub stuck_at: Option<Pose>,
}

/// Why a cell is blocked.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Occupant {
    /// The question did not ask.
    Unnamed,
    Obstacle,
    /// By the robot's radius.
    Inflation,
    CostmapInflation,
    Unknown,
    Zone,
    /// The cell is free, but none of the poses asked about.
    TooTight {
        is_facing: bool,
    },
    /// The ids of the live obstacles that cover it.
    Live(Vec<String>),
}

/// How a reachable goal is reached.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Way {
    pub start: StartCell,
    pub goal: GoalCell,
    pub unknown: UnknownCells,
}

/// The start's own cell.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum StartCell {
    #[default]
    Free,
    Blocked,
    /// Told from a free one only in an explanation.
    Unknown,
}

/// The goal's own cell. A distance is from the goal to `goal_used`, in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum GoalCell {
    #[default]
    Reached,
    Blocked(f64),
    CutOff(f64),
}

/// What a way owes to unknown cells, once the robot has left its own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum UnknownCells {
    #[default]
    NotNeeded,
    /// They are allowed, and the question did not ask.
    MayBeNeeded,
    /// For `goal_used`, but not for some other cell within the goal's tolerance.
    NeededToArrive,
    Needed,
}

/// A cycle and what is on it. Goals in one region share it.
#[derive(Debug, PartialEq)]
pub(super) struct Proof {
    pub cycle: Vec<Point>,
    /// Sorted.
    pub blockers: Vec<String>,
    /// Whether it is the start that the cycle goes round, not the goal.
    pub encloses_start: bool,
    pub robot_radius: f64,
    pub is_on_costmap: bool,
    /// A cell of it that is in a keep-out zone.
    pub zone: Option<Point>,
    /// 0 in the open plane.
    pub cell_size: f64,
}

/// What parts one start from one goal, beyond the proof.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Barrier {
    /// The start is blocked, and the proof speaks for only one of the regions that the robot can step out to.
    pub has_other_ways_out: bool,
    /// The proof is about another cell than the goal's own, which may be on either side of it.
    pub goal_is_blocked: bool,
    /// The rest is known only in an explanation.
    pub opens_with_unknown: bool,
    /// Whether the start, and the goal, would reach the map's edge were unknown cells allowed.
    pub reach_the_edge: [bool; 2],
    pub pinch: PinchCell,
}

/// What blocks the pinch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum PinchCell {
    #[default]
    RobotRadius,
    CostmapInflation,
    /// A costmap's inflation need not follow clearance, so it may close the way somewhere wider.
    Free,
}

/// A cage and what shuts it.
#[derive(Debug, PartialEq)]
pub(super) struct CageProof {
    pub outline: Vec<Point>,
    /// If not, it holds the goal.
    pub holds_start: bool,
    /// Of its cells, in square metres.
    pub area: f64,
    /// Sorted.
    pub blockers: Vec<String>,
}

/// Why a footprint gets no farther, and the last pose that it reaches.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Sticking {
    pub hindrance: Hindrance,
    pub pose: Pose,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Hindrance {
    /// It reaches a goal cell, but at other headings.
    Heading,
    /// Every way has a gap that is narrower than the robot.
    Door { robot_width: f64 },
    /// Some way has none.
    Corner,
    /// Which of those two is not known.
    Unnamed,
}
