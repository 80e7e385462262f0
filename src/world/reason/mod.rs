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

mod caged;
mod reachable;
mod unreachable;
mod words;

pub(crate) use words::{advice, extent, metres, place};

use super::cause::{Cause, Occupant, Way};
use super::verdict::{Status, Verdict};
use words::names;

impl Verdict {
    /// A sentence that an operator can act on. It says more the more [`Detail`](super::Detail) was asked for.
    pub fn reason(&self) -> String {
        let end = if matches!(self.status, Status::StartOccupied | Status::StartOutsideMap) { "start" } else { "goal" };
        let mut reason = match (&self.cause, self.status) {
            (Cause::Restored(restored), _) => return restored.reason.clone(),
            (Cause::Text(text), _) => text.to_string(),
            (Cause::Joined(way), _) => reachable::sentence(self, *way),
            (Cause::Apart(proof, barrier), _) => unreachable::sentence(self, proof, *barrier),
            (Cause::Caged(proof, sticking), _) => caged::sentence(self, proof, sticking.as_deref()),
            (Cause::Outside(point, map), _) => {
                format!("the {end} at {} is outside the map, which {}", place(*point), extent(map))
            }
            (Cause::Occupied(point, occupant), _) => {
                format!("the {end} at {} is {}", place(*point), blocked_by(occupant))
            }
            (Cause::Status, Status::Reachable) => reachable::sentence(self, Way::default()),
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
