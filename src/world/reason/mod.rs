//! A verdict in words. A sentence claims only what was worked out, so it is true at every level of detail.
//!
//! | it says | when |
//! | --- | --- |
//! | free or unknown space joins | unknown cells are allowed, and no explanation was asked for |
//! | only its tolerance is reached | `goal_used` is not the goal's own cell, which is blocked or cut off |
//! | the goal, or the robot, is shut in | the cycle goes round that one, or round a blocked goal's nearest free cell |
//! | the goal lies outside the walls | the cycle goes round the robot and 12 m² or more, and only the goal reaches the map's edge |
//! | the best way is tightest 7 m from the cycle | the pinch is over twice the robot's radius and two cells from it |
//! | only unknown space blocks | `allow_unknown` would join the two |
//! | more mapping may find a way round | it would not, but both would then reach the map's edge |

mod unreachable;
mod words;

pub(crate) use words::{advice, extent, metres, place};

use super::cause::{CageProof, Cause, GoalCell, Hindrance, Occupant, StartCell, Sticking, UnknownCells, Way};
use super::verdict::{Status, Verdict};
use words::names;

impl Verdict {
    /// A sentence that an operator can act on. It says more the more [`Detail`](super::Detail) was asked for.
    pub fn reason(&self) -> String {
        let end = if matches!(self.status, Status::StartOccupied | Status::StartOutsideMap) { "start" } else { "goal" };
        let mut reason = match (&self.cause, self.status) {
            (Cause::Restored(restored), _) => return restored.reason.clone(),
            (Cause::Text(text), _) => text.to_string(),
            (Cause::Joined(way), _) => why_reachable(self, *way),
            (Cause::Apart(proof, barrier), _) => unreachable::sentence(self, proof, *barrier),
            (Cause::Caged(proof, sticking), _) => why_caged(self, proof, sticking.as_deref()),
            (Cause::Outside(point, map), _) => {
                format!("the {end} at {} is outside the map, which {}", place(*point), extent(map))
            }
            (Cause::Occupied(point, occupant), _) => {
                format!("the {end} at {} is {}", place(*point), blocked_by(occupant))
            }
            (Cause::Status, Status::Reachable) => why_reachable(self, Way::default()),
            (Cause::Status, Status::Unreachable) => "the robot has no way to the goal".to_owned(),
            (Cause::Status, Status::NoMap) => "there is no map yet".to_owned(),
            (Cause::Status, status) => status.to_string().replace('_', " "),
        };
        if let Cause::Apart(proof, _) = &self.cause {
            reason
                .extend(proof.zone.map(|zone| format!("; the cycle runs through a keep-out zone at {}", place(zone))));
        }
        if let Some(nearest) = self.nearest_reachable.filter(|_| self.status == Status::GoalOccupied) {
            reason += &format!("; the nearest reachable point is {}", place(nearest));
        }
        reason
    }
}

fn blocked_by(occupant: &Occupant) -> String {
    match occupant {
        Occupant::Unnamed => "blocked".to_owned(),
        Occupant::Obstacle => "on an obstacle".to_owned(),
        Occupant::Inflation => "too near an obstacle for the robot to fit".to_owned(),
        Occupant::CostmapInflation => "in the costmap's inflation, where the robot does not fit".to_owned(),
        Occupant::Unknown => "in unknown space, which allow_unknown forbids".to_owned(),
        Occupant::Zone => "in a keep-out zone".to_owned(),
        Occupant::TooTight { is_facing: true } => "too tight for the robot's footprint, facing that way".to_owned(),
        Occupant::TooTight { is_facing: false } => {
            "too tight for the robot's footprint, whichever way it faces".to_owned()
        }
        Occupant::Live(ids) => format!("blocked by {}", names(ids)),
    }
}

/// Says too what the answer owes to the tolerances and to unknown cells.
fn why_reachable(verdict: &Verdict, way: Way) -> String {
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

/// Why a footprint cannot reach a goal that its inscribed disc could.
fn why_caged(verdict: &Verdict, proof: &CageProof, sticking: Option<&Sticking>) -> String {
    let mut cage = match proof.holds_start {
        true => "the robot is in a cage that its footprint cannot leave".to_owned(),
        false => "the goal is in a cage that the robot's footprint cannot enter".to_owned(),
    };
    if !proof.blockers.is_empty() {
        cage += &format!(", shut by {}", names(&proof.blockers));
    }
    let (Some(sticking), at) = (sticking, place(verdict.pinch.unwrap_or_default())) else { return cage };
    let cause = match sticking.hindrance {
        Hindrance::Heading => "the robot can get there, but not facing that way".to_owned(),
        Hindrance::Door { robot_width } => {
            format!("the door at {at} is narrower than the robot, which is {} m wide", metres(robot_width))
        }
        Hindrance::Corner => format!("the robot fits every gap on the way, but cannot turn the corner at {at}"),
        Hindrance::Unnamed => format!("the robot sticks at {at}, however it turns"),
    };
    let hope = if verdict.may_open == Some(true) { "; more mapping may find a way" } else { "" };
    format!("{cause}; {cage}{hope}")
}
