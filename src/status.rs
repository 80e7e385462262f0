//! The one status that every answer of this crate converts to.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The answer to a question. It prints and serialises in snake case, as `goal_outside_map`.
///
/// A [`World`](crate::world::World) gives it. [`convex::Status`](crate::convex::Status) and
/// [`subdivision::Status`](crate::subdivision::Status) have some of its variants, and convert to it with `into()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// Cells that are not blocked join the start to the goal, or to a cell within its tolerance.
    Reachable,
    /// A cycle of obstacles separates them, or a footprint's cage holds one.
    Unreachable,
    /// The start is blocked, and no free cell is within its tolerance.
    StartOccupied,
    /// The goal is blocked, and no free cell is within its tolerance.
    GoalOccupied,
    /// The start is not on the grid.
    StartOutsideMap,
    /// The goal is not on the grid.
    GoalOutsideMap,
    /// There is no grid yet.
    NoMap,
    /// The question has a fault; the reason names it.
    InvalidInput,
    /// A subdivision has not yet found the answer. A world never gives this.
    Undecided,
}

impl Status {
    /// The name in snake case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reachable => "reachable",
            Self::Unreachable => "unreachable",
            Self::StartOccupied => "start_occupied",
            Self::GoalOccupied => "goal_occupied",
            Self::StartOutsideMap => "start_outside_map",
            Self::GoalOutsideMap => "goal_outside_map",
            Self::NoMap => "no_map",
            Self::InvalidInput => "invalid_input",
            Self::Undecided => "undecided",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}
