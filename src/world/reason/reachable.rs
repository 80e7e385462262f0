//! Why a goal is reachable, and what that owes to the tolerances and to unknown cells.

use super::words::{metres, place};
use crate::world::cause::{GoalCell, StartCell, UnknownCells, Way};
use crate::world::verdict::Verdict;

pub(super) fn sentence(verdict: &Verdict, way: Way) -> String {
    let step_out = match way.start {
        StartCell::Free => "",
        StartCell::Blocked => ", once the robot has stepped out of its blocked cell",
        StartCell::Unknown => ", once the robot has stepped out of its unknown cell",
    };
    let (distance, state) = match way.goal {
        GoalCell::Reached => return [to_the_goal(way.unknown), step_out].concat(),
        GoalCell::Blocked(distance) => (distance, "blocked"),
        GoalCell::CutOff(distance) => (distance, "cut off from the start"),
    };
    let unknown = match way.unknown {
        UnknownCells::NotNeeded | UnknownCells::MayBeNeeded => "",
        UnknownCells::NeededToArrive | UnknownCells::Needed => "; every way there leads through unknown cells",
    };
    let (used, distance) = (place(verdict.goal_used.unwrap_or_default()), metres(distance));
    format!(
        "the goal itself is {state}, and only its tolerance is reached, at {used}, {distance} m away{step_out}{unknown}"
    )
}

fn to_the_goal(unknown: UnknownCells) -> &'static str {
    match unknown {
        UnknownCells::NotNeeded => "free space joins the start to the goal",
        UnknownCells::MayBeNeeded => "free or unknown space joins the start to the goal",
        UnknownCells::NeededToArrive => {
            "every way to the goal leads through unknown cells, but known ones come within its tolerance"
        }
        UnknownCells::Needed => "every way to the goal leads through unknown cells",
    }
}
