//! A verdict in words.

use super::verdict::{Cause, Occupant, Proof, Status, Verdict};
use crate::Point;

/// Obstacles named in a sentence; the rest are counted.
const MOST_NAMES: usize = 4;

impl Verdict {
    /// A sentence that an operator can act on. It says more the more [`Detail`](super::Detail) was asked for.
    pub fn reason(&self) -> String {
        let end = if matches!(self.status, Status::StartOccupied | Status::StartOutsideMap) { "start" } else { "goal" };
        let mut reason = match (&self.cause, self.status) {
            (Cause::Text(text), _) => text.to_string(),
            (Cause::Proof(proof), _) => self.why_unreachable(proof),
            (Cause::Outside(point), _) => format!("the {end} at {} is outside the map", place(*point)),
            (Cause::Occupied(point, occupant), _) => {
                format!("the {end} at {} is {}", place(*point), blocked_by(occupant))
            }
            (Cause::Status, Status::Reachable) => "free space joins the start to the goal".to_owned(),
            (Cause::Status, Status::Unreachable) => "obstacles separate the goal from the start".to_owned(),
            (Cause::Status, Status::NoMap) => "there is no map yet".to_owned(),
            (Cause::Status, status) => status.to_string().replace('_', " "),
        };
        if let Some(nearest) = self.nearest_reachable.filter(|_| self.status == Status::GoalOccupied) {
            reason += &format!("; the nearest reachable point is {}", place(nearest));
        }
        reason
    }

    fn why_unreachable(&self, proof: &Proof) -> String {
        let mut reason = format!("the {} is shut in", if proof.encloses_start { "robot" } else { "goal" });
        if !proof.blockers.is_empty() {
            reason += &format!(" by {}", names(&proof.blockers));
        }
        if let (Some(pinch), Some(radius)) = (self.pinch, self.passable_radius) {
            reason += &format!(": the gap at {} passes only a radius under {} m", place(pinch), metres(radius));
            match proof.robot_radius {
                Some(robot) => reason += &format!("; the robot needs {} m", metres(robot)),
                None => reason += ", and the costmap's inflation closes it",
            }
        } else if self.passable_radius == Some(0.0) && self.may_open != Some(true) {
            reason += ", with no gap that a robot of any size could pass";
        }
        if self.may_open == Some(true) {
            reason += match self.pinch {
                Some(_) => "; more mapping may find a way round",
                None => ": only unknown space or the map's edge lies between them, so more mapping may find a way",
            };
        }
        reason
    }
}

fn blocked_by(occupant: &Occupant) -> String {
    match occupant {
        Occupant::Unnamed => "blocked".to_owned(),
        Occupant::Obstacle => "on an obstacle".to_owned(),
        Occupant::Inflation => "too near an obstacle for the robot to fit".to_owned(),
        Occupant::Unknown => "in unknown space, which allow_unknown forbids".to_owned(),
        Occupant::Live(ids) => format!("blocked by {}", names(ids)),
    }
}

fn names(ids: &[String]) -> String {
    match ids {
        [] => String::new(),
        [only] => only.clone(),
        [others @ .., last] if ids.len() <= MOST_NAMES => format!("{} and {last}", others.join(", ")),
        _ => format!("{} and {} more", ids[..MOST_NAMES].join(", "), ids.len() - MOST_NAMES),
    }
}

fn place(point: Point) -> String {
    format!("({}, {})", rounded(point.x, 1e2), rounded(point.y, 1e2))
}

fn metres(length: f64) -> String {
    rounded(length, 1e3)
}

fn rounded(value: f64, scale: f64) -> String {
    // Adding zero turns -0 into 0.
    if value.abs() < 1e12 { ((value * scale).round() / scale + 0.0).to_string() } else { format!("{value:.2e}") }
}
