//! The node's answer about one goal: the world's verdict, or why there is none.

use super::clock::Stamp;
use super::message::{Header, PoseStamped};
use crate::Point;
use crate::convex::ToMove;
use crate::footprint::Pose;
use crate::world::{Adviser, Status, Verdict, World, advice};

/// Why a question cannot be put to the world. It prints as the reason.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NoVerdict {
    #[error("{0}")]
    InvalidInput(String),
    #[error("{0}")]
    NoMap(String),
    #[error("{0}")]
    StaleMap(String),
    #[error("{0}")]
    TfError(String),
}

impl NoVerdict {
    /// Of several, the one of least rank is reported.
    pub(super) fn rank(&self) -> u8 {
        match self {
            Self::InvalidInput(_) => 0,
            Self::NoMap(_) | Self::StaleMap(_) => 1,
            Self::TfError(_) => 2,
        }
    }
}

pub(super) type Answer = Result<Verdict, NoVerdict>;

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Limit {
    #[error("what to move takes longer to find: ask ~/advise")]
    Effort,
    #[error("what to move was not looked for, as one request gets {} searches", Adviser::MOST_SEARCHES)]
    Searches,
}

/// All that a `Verdict` message says, but for the time that it took.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    pub header: Header,
    /// As it was received.
    pub goal: PoseStamped,
    pub answer: Answer,
    /// Of the last grid or patch that it rests on.
    pub map_stamp: Stamp,
    /// The live obstacles whose removal opens the way, where that has been found.
    pub to_move: Option<ToMove<String>>,
    /// A point of each of them, where that was asked for.
    pub positions: Vec<Point>,
    /// What kept them from being found.
    pub limit: Option<Limit>,
}

/// When a question was put, and to which map.
pub(super) struct Basis {
    pub header: Header,
    pub map_stamp: Stamp,
}

impl Basis {
    pub fn report(&self, goal: PoseStamped, answer: Answer) -> Report {
        let (header, map_stamp) = (self.header.clone(), self.map_stamp);
        Report { header, goal, answer, map_stamp, to_move: None, positions: Vec::new(), limit: None }
    }
}

impl Report {
    pub fn status(&self) -> Option<Status> {
        self.answer.as_ref().ok().map(|verdict| verdict.status)
    }

    pub fn is_reachable(&self) -> bool {
        self.status() == Some(Status::Reachable)
    }

    pub fn reason(&self) -> String {
        let reason = self.answer.as_ref().map_or_else(NoVerdict::to_string, Verdict::reason);
        let advice = self.to_move.as_ref().and_then(advice).or(self.limit.map(|limit| limit.to_string()));
        advice.into_iter().fold(reason, |reason, advice| format!("{reason}; {advice}"))
    }

    /// Adds what to move, if that may help.
    pub(super) fn advise(&mut self, adviser: &mut Adviser<'_>, ends: [Pose; 2], world: &mut World) {
        if let Some(verdict) = self.answer.as_ref().ok().filter(|_| self.may_need_moving()) {
            self.to_move = adviser.advise(world, ends, verdict);
            self.limit =
                self.to_move.is_none().then(|| if adviser.is_spent() { Limit::Searches } else { Limit::Effort });
        }
    }

    /// Adds where that is.
    pub(super) fn locate(&mut self, ends: [Pose; 2], world: &World) {
        let (Ok(verdict), Some(to_move)) = (&self.answer, &self.to_move) else { return };
        let end = [ends[usize::from(verdict.status != Status::StartOccupied)].position];
        let places = if verdict.outline().is_empty() { &end } else { verdict.outline() };
        self.positions = world.positions(&to_move.obstacles, places);
    }

    /// Whether moving live obstacles may be what helps.
    pub(super) fn may_need_moving(&self) -> bool {
        self.answer.as_ref().is_ok_and(Verdict::is_due_to_live_obstacles)
    }
}
