//! Keeps a goal that the node has passed on from going round for ever, if it is wired back to `goal_pose`.

use std::collections::VecDeque;
use std::time::Duration;

use super::message::PoseStamped;
use super::state::State;

/// A goal that comes back later than this was sent anew.
const ROUND_TRIP: Duration = Duration::from_secs(1);
/// Only a loop of more goals than this goes unnoticed, and each of those takes a turn to answer.
const MOST_REMEMBERED: usize = 1_000;

/// The goals that were passed on a moment ago, each with its uptime.
#[derive(Default)]
pub(super) struct Echoes(VecDeque<(Duration, PoseStamped)>);

impl Echoes {
    /// Whether to pass on a reachable goal that arrived at this uptime.
    pub fn admit(&mut self, goal: &PoseStamped, arrived: Duration, state: &mut State) -> bool {
        let old = self.0.partition_point(|(passed, _)| *passed + ROUND_TRIP < arrived);
        self.0.drain(..old.max(self.0.len().saturating_sub(MOST_REMEMBERED)));
        // A relay may stamp it anew, and only its third coming tells a loop through one from a goal that was sent twice.
        let passes = self.0.iter().filter(|(_, passed)| passed.is_same_place(goal)).count();
        let is_wired_back = state.names().resolve("~/reachable_goal") == state.names().resolve("goal_pose");
        if passes > usize::from(!is_wired_back) {
            let warning = "a goal came back on goal_pose right after it was passed on, and is not passed on again; \
                           if ~/reachable_goal leads there, remap the node's goal_pose to a topic of its own";
            state.log().warn_throttled("loop", warning);
            return false;
        }
        self.0.push_back((state.clock().uptime(), goal.clone()));
        true
    }
}
