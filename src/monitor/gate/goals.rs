//! The goals that trees are asking about, each with a waiting state of its own.

use std::time::Duration;

use super::attempt::{Attempt, Prospect, Wait};
use super::proof::Refusal;
use crate::monitor::event::{GateRequest, RequestId};
use crate::monitor::state::State;
use crate::world::place;

/// A goal that has moved less, in metres, is the same: a program that follows someone sends it again and again.
pub(super) const SAME_GOAL: f64 = 0.5;
/// A tree that waits asks more often than this. After a longer silence it has been cancelled.
const WAIT_ENDS_AFTER: Duration = Duration::from_secs(3);
/// A tree that has dropped its question for a goal that was sent again has asked anew by now.
const ASKS_AGAIN_WITHIN: Duration = Duration::from_millis(300);
/// Nav2's recoveries put less time than this between two plans.
const FORGOTTEN_AFTER: Duration = Duration::from_secs(60);
const MOST_GOALS: usize = 64;

pub(super) struct Goal {
    pub serial: u64,
    /// The last request for it.
    pub request: GateRequest,
    id: RequestId,
    /// In elapsed time.
    asked_at: Duration,
    pub attempt: Attempt,
    pub prospect: Prospect,
    /// Why it is ruled out.
    pub refusal: Option<Refusal>,
    /// While its tree holds the robot still: the uptime by which that must ask again.
    stands_until: Option<Duration>,
    /// Of the robot's last stop: the elapsed time at which it began, and its patience in seconds.
    pub stop: Option<(Duration, f64)>,
    pub is_given_up: bool,
}

#[derive(Default)]
pub(super) struct Goals {
    /// The one last asked about is last.
    all: Vec<Goal>,
    serials: u64,
}

impl Goal {
    /// What the robot stands still for.
    pub fn wait(&self) -> Option<&Wait> {
        if let (Prospect::Wait(wait), Some(_)) = (&self.prospect, self.stands_until) { Some(wait) } else { None }
    }

    /// As it was sent.
    pub fn name(&self) -> String {
        format!("the goal {}", place(self.request.goals.last().map(|it| it.pose.position.xy()).unwrap_or_default()))
    }

    /// Takes the new prospect, and logs where a wait begins or ends. Only a tree that `stands_still` waits.
    pub fn expect(&mut self, prospect: Prospect, stands_still: bool, state: &mut State) {
        let (name, was_standing) = (self.name(), self.stands_until.take().is_some());
        match &prospect {
            Prospect::Wait(wait) if was_standing || stands_still => {
                self.stop =
                    Some((state.clock().elapsed().saturating_sub(Duration::from_secs_f64(wait.waited)), wait.patience));
                self.stands_until = Some(state.clock().uptime() + WAIT_ENDS_AFTER);
                if !was_standing {
                    state.log().warn(format_args!("{}, for {name}", wait.text));
                }
            }
            Prospect::GoOn(doubt) if was_standing => {
                let how = doubt
                    .as_ref()
                    .map_or("the way is open; going on".into(), |it| format!("{it}; going on to the planner"));
                self.log_end_of_wait(&how, state);
            }
            Prospect::GoOn(Some(doubt)) if !matches!(self.prospect, Prospect::GoOn(Some(_))) => {
                state.log().warn_unless_repeated("gate pass", format!("leaving {name} to the planner: {doubt}"));
            }
            _ => {}
        }
        self.is_given_up &= matches!(prospect, Prospect::GiveUp(..));
        self.prospect = prospect;
    }

    fn log_end_of_wait(&self, how: &str, state: &mut State) {
        let waited = self.stop.map_or(0.0, |(since, _)| state.clock().age(since));
        state.log().info(format_args!("the wait for {} has ended after {waited:.1} s: {how}", self.name()));
    }
}

impl Goals {
    pub fn find(&mut self, id: RequestId, request: &GateRequest, state: &State) -> &mut Goal {
        let known = self.all.iter().position(|goal| is_same_goal(&goal.request, request)).map(|at| self.all.remove(at));
        let (request, asked_at) = (request.clone(), state.clock().elapsed());
        let goal = match known {
            Some(goal) => Goal { request, id, asked_at, ..goal },
            None => {
                self.serials += 1;
                let (attempt, prospect, refusal, stands_until, stop, is_given_up) = Default::default();
                let serial = self.serials;
                Goal { serial, request, id, asked_at, attempt, prospect, refusal, stands_until, stop, is_given_up }
            }
        };
        self.all.drain(..self.all.len().saturating_sub(MOST_GOALS));
        self.all.push(goal);
        self.all.last_mut().expect("one was just pushed")
    }

    /// The goal of this request, if its tree has been told to wait.
    pub fn told_to_wait(&mut self, request: &GateRequest) -> Option<&mut Goal> {
        self.all
            .iter_mut()
            .find(|goal| matches!(goal.prospect, Prospect::Wait(_)) && is_same_goal(&goal.request, request))
    }

    /// Why the goal of this request is to be given up, if it is.
    pub fn given_up(&self, request: &GateRequest) -> Option<Refusal> {
        let goal = self.all.iter().find(|goal| is_same_goal(&goal.request, request))?;
        goal.refusal.clone().filter(|_| matches!(goal.prospect, Prospect::GiveUp(_)))
    }

    pub fn cancel(&mut self, id: RequestId, uptime: Duration) {
        let standing = self.all.iter_mut().filter(|goal| goal.id == id).filter_map(|goal| goal.stands_until.as_mut());
        standing.for_each(|until| *until = uptime + ASKS_AGAIN_WITHIN);
    }

    pub fn next_silence(&self) -> Option<Duration> {
        self.all.iter().filter_map(|goal| goal.stands_until).min()
    }

    pub fn forget_silent(&mut self, state: &mut State) {
        let (uptime, elapsed) = (state.clock().uptime(), state.clock().elapsed());
        self.all.retain_mut(|goal| {
            if goal.stands_until.take_if(|until| uptime >= *until).is_some() {
                goal.log_end_of_wait("it was cancelled or replaced", state);
            }
            let limit = if matches!(goal.prospect, Prospect::Wait(_)) { WAIT_ENDS_AFTER } else { FORGOTTEN_AFTER };
            goal.stands_until.is_some() || elapsed <= goal.asked_at + limit
        });
    }

    /// The goal that the robot waits for, or else the last one, if that was given up.
    pub fn held_up(&self) -> Option<&Goal> {
        self.all.iter().rfind(|goal| goal.wait().is_some()).or(self.all.last().filter(|goal| goal.is_given_up))
    }
}

/// A robot that has passed a waypoint has got somewhere, so the rest count as another goal.
fn is_same_goal(a: &GateRequest, b: &GateRequest) -> bool {
    let is_near = a.goals.last().zip(b.goals.last()).is_some_and(|(a, b)| {
        a.header.frame == b.header.frame && (a.pose.position - b.pose.position).norm() < SAME_GOAL
    });
    is_near && (a.goals.len(), a.start.is_some()) == (b.goals.len(), b.start.is_some())
}
