//! The goals that trees are asking about, each with a waiting state of its own.

use std::time::Duration;

use super::attempt::{Attempt, Prospect};
use crate::monitor::clock::Clock;
use crate::monitor::drawing::Wait;
use crate::monitor::event::GateRequest;

/// A goal that has moved less, in metres, is the same: a program that follows someone sends it again and again.
const SAME_GOAL: f64 = 0.5;
/// A tree that waits asks more often than this. After a longer silence it has been cancelled.
const WAIT_ENDS_AFTER: Duration = Duration::from_secs(5);
/// Nav2's recoveries put less time than this between two plans.
const FORGOTTEN_AFTER: Duration = Duration::from_secs(60);
const MOST_GOALS: usize = 64;

pub(super) struct Goal {
    /// The last request for it.
    request: GateRequest,
    /// In elapsed time.
    asked_at: Duration,
    pub attempt: Attempt,
    pub prospect: Prospect,
    /// The index of the waypoint that is ruled out.
    pub refused: Option<usize>,
}

/// The one last asked about is last.
#[derive(Default)]
pub(super) struct Goals(Vec<Goal>);

impl Goals {
    pub fn find(&mut self, request: &GateRequest, clock: &Clock) -> &mut Goal {
        let known = self.0.iter().position(|goal| is_same_goal(&goal.request, request)).map(|at| self.0.remove(at));
        let (attempt, prospect, refused) = known.map(|it| (it.attempt, it.prospect, it.refused)).unwrap_or_default();
        self.0.drain(..self.0.len().saturating_sub(MOST_GOALS));
        self.0.push(Goal { request: request.clone(), asked_at: clock.elapsed(), attempt, prospect, refused });
        self.0.last_mut().expect("one was just pushed")
    }

    pub fn forget_silent(&mut self, clock: &Clock) {
        self.0.retain(|goal| {
            let limit = if matches!(goal.prospect, Prospect::Wait(_)) { WAIT_ENDS_AFTER } else { FORGOTTEN_AFTER };
            clock.elapsed() <= goal.asked_at + limit
        });
    }

    /// What the robot is waiting for.
    pub fn wait(&self) -> Option<&Wait> {
        self.0.iter().rev().find_map(|goal| if let Prospect::Wait(wait) = &goal.prospect { Some(wait) } else { None })
    }
}

/// A robot that has passed a waypoint has got somewhere, so the rest count as another goal.
fn is_same_goal(a: &GateRequest, b: &GateRequest) -> bool {
    let is_near = a.goals.last().zip(b.goals.last()).is_some_and(|(a, b)| {
        a.header.frame == b.header.frame && (a.pose.position - b.pose.position).norm() < SAME_GOAL
    });
    is_near && (a.goals.len(), a.start.is_some()) == (b.goals.len(), b.start.is_some())
}
