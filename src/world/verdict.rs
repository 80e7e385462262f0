//! The answer to one question.

use super::cause::{Cause, Occupant, Proof};
use crate::Point;
use crate::footprint::Pose;
pub use crate::status::Status;

/// How much a question asks for. Each level includes the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Detail {
    /// The status, and the cells used.
    Status,
    /// The cycle and the blockers.
    Proof,
    /// The nearest reachable point, the pinch, whether more mapping may help, and whether unknown cells are needed.
    Explained,
}

/// A status with its proof and explanation. Points are in the grid's frame; what does not apply is `None`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The answer.
    pub status: Status,
    /// The centre of the start cell that the answer is about.
    pub start_used: Option<Point>,
    /// The centre of the goal cell nearest the goal; if the goal is reachable, the nearest that is.
    pub goal_used: Option<Point>,
    /// The centre of the cell nearest the goal that the robot can reach.
    pub nearest_reachable: Option<Point>,
    /// Any smaller robot gets from `start_used` to `goal_used`. 0 if not even a point does.
    pub passable_radius: Option<f64>,
    /// The centre of a cell in the gap that sets `passable_radius`. For a cage, of the place that stops the robot.
    pub pinch: Option<Point>,
    /// Whether the start and the goal would be joined were unknown cells and the outside of the map free.
    pub may_open: Option<bool>,
    /// For a reachable goal, whether every way leads through unknown cells: whether `allow_unknown` is what makes it
    /// reachable. A robot that can step off its own unknown cell within `start_tolerance` needs none.
    pub needs_unknown: Option<bool>,
    pub(super) cause: Cause,
}

impl Verdict {
    #[inline]
    pub(super) fn new(status: Status, cause: Cause) -> Self {
        Self {
            status,
            start_used: None,
            goal_used: None,
            nearest_reachable: None,
            passable_radius: None,
            pinch: None,
            may_open: None,
            needs_unknown: None,
            cause,
        }
    }

    pub(super) fn invalid(reason: String) -> Self {
        Self::new(Status::InvalidInput, Cause::Text(reason.into()))
    }

    /// The closed polyline of obstacles that separates `start_used` from `goal_used`, its first vertex not repeated.
    /// Empty unless the goal is unreachable and a proof was asked for.
    pub fn cycle(&self) -> &[Point] {
        match &self.cause {
            Cause::Restored(restored) => &restored.cycle,
            _ => self.proof().map_or(&[], |proof| &proof.cycle),
        }
    }

    /// Where only headings rule the goal out, and there is no cycle: the outline of the cells of a closed set of poses
    /// that holds the one end and not the other. Otherwise empty.
    pub fn cage(&self) -> &[Point] {
        match &self.cause {
            Cause::Caged(proof, _) => &proof.outline,
            Cause::Restored(restored) => &restored.cage,
            _ => &[],
        }
    }

    /// For an explained cage, the pose nearest `pinch` that the robot reaches.
    pub fn stuck_at(&self) -> Option<Pose> {
        match &self.cause {
            Cause::Caged(_, Some(sticking)) => Some(sticking.pose),
            Cause::Restored(restored) => restored.stuck_at,
            _ => None,
        }
    }

    /// The ids of the live obstacles on the cycle, at the cage's exits, or on an occupied end, sorted. Empty if the
    /// grid alone is the cause.
    pub fn blockers(&self) -> &[String] {
        match &self.cause {
            Cause::Caged(proof, _) => &proof.blockers,
            Cause::Occupied(_, Occupant::Live(ids)) => ids,
            Cause::Restored(restored) => &restored.blockers,
            _ => self.proof().map_or(&[], |proof| &proof.blockers),
        }
    }

    /// Whether live obstacles are on the proof, or on an end.
    pub(crate) fn is_due_to_live_obstacles(&self) -> bool {
        !self.blockers().is_empty() || matches!(self.cause, Cause::Occupied(_, Occupant::TooTight { .. }))
    }

    /// The cycle, or else the cage.
    pub(crate) fn outline(&self) -> &[Point] {
        if self.cycle().is_empty() { self.cage() } else { self.cycle() }
    }

    /// Whether both name the same cause, even if their outlines differ. Both must have been asked for a proof.
    pub(crate) fn has_cause_of(&self, other: &Self) -> bool {
        let is_alike = match (&self.cause, &other.cause) {
            (Cause::Occupied(_, one), Cause::Occupied(_, other)) => one == other,
            (one, other) => std::mem::discriminant(one) == std::mem::discriminant(other),
        };
        is_alike && (self.status, self.blockers()) == (other.status, other.blockers())
    }

    pub(crate) fn has_outline_of(&self, other: &Self) -> bool {
        std::ptr::eq(self.outline(), other.outline()) || self.outline() == other.outline()
    }

    /// If a cage holds the start, the area in which the robot's origin can move, in square metres.
    pub(crate) fn room_in_cage(&self) -> Option<f64> {
        if let Cause::Caged(proof, _) = &self.cause { proof.holds_start.then_some(proof.area) } else { None }
    }

    fn proof(&self) -> Option<&Proof> {
        match &self.cause {
            Cause::Apart(proof, _) => Some(proof),
            _ => None,
        }
    }
}
