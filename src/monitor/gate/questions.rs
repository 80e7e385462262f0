//! What a request asks by its `planner_id`, and the answer.
//!
//! A tree's question succeeds for a proved yes. Every kind of trouble, a dead gate too, then reads as "go on".

use std::time::Duration;

use super::attempt::{Attempt, Prospect};
use super::goals::Goals;
use super::proof::Trip;
use super::ruling::{Ruling, find_on_costmap, rule};
use crate::monitor::check::count_goals;
use crate::monitor::event::GateRequest;
use crate::monitor::settings::Settings;
use crate::monitor::state::State;
use crate::monitor::tf::When;
use crate::monitor::verdict::NoVerdict;
use crate::nav2::ErrorCode;

/// How long the answer to `wait` is held back. The tree then clears the costmap again, as often as Nav2's own would.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Aborts to refuse, as a planner does. If `is_fresh`, only on a grid made after the request.
    Plan {
        is_fresh: bool,
    },
    /// Is the robot to stand still, or to give up? If `is_new`, the goal's earlier waits are forgotten.
    IsBlocked {
        is_new: bool,
    },
    IsHopeless {
        is_new: bool,
    },
    /// Is it still blocked, after a while? The answer comes early if the way opens or the goal turns hopeless.
    Wait,
    /// Always aborts, with the code and the reason for which this goal was given up.
    Why,
}

pub(super) struct Asked {
    pub request: GateRequest,
    kind: Kind,
    /// The uptime at which it stops waiting.
    pub timeout: Duration,
}

#[derive(Default)]
pub(super) struct Answer {
    pub error: Option<ErrorCode>,
    pub message: String,
    /// The index of the goal that is ruled out.
    pub refused: Option<usize>,
}

impl Asked {
    pub fn new(request: GateRequest, settings: &Settings) -> Self {
        let kind = match request.planner_id.as_str() {
            id @ ("is_blocked" | "starts_blocked") => Kind::IsBlocked { is_new: id != "is_blocked" },
            id @ ("is_hopeless" | "begin") => Kind::IsHopeless { is_new: id == "begin" },
            "wait" => Kind::Wait,
            "why" => Kind::Why,
            id => Kind::Plan { is_fresh: id == "fresh" },
        };
        let limit =
            if kind == Kind::Wait { LONGEST_WAIT } else { Duration::from_secs_f64(settings.gate.fresh_timeout) };
        Self { timeout: request.accepted.0 + limit, request, kind }
    }

    /// `None` while it is to wait.
    pub fn answer(&self, goals: &mut Goals, state: &mut State) -> Option<Answer> {
        let (trip, trouble) = self.trip(state);
        let answer = match self.kind {
            Kind::Plan { is_fresh } => self.plan(trip, trouble, is_fresh, state)?,
            _ => self.answer_tree(trip, trouble, goals, state)?,
        };
        let is_refusal = answer.error.is_some() && matches!(self.kind, Kind::Plan { .. } | Kind::Why);
        match &answer.message {
            message if message.is_empty() => {}
            message if is_refusal => {
                state.log().warn_unless_repeated("gate refusal", format!("refusing a goal: {message}"))
            }
            message => state.log().warn_unless_repeated("gate pass", message.clone()),
        }
        Some(answer)
    }

    /// As far as it can be placed, and why no farther.
    fn trip(&self, state: &mut State) -> (Option<Trip>, Option<NoVerdict>) {
        let GateRequest { start, goals, has_waypoints, .. } = &self.request;
        let start = state.start(start.as_ref());
        // A partial plan needs only the first waypoint.
        let needed = if state.allows_partial_plans() { 1 } else { goals.len() };
        let (mut placed, mut trouble) = (Vec::new(), count_goals(goals).err());
        for goal in goals.iter().take(if trouble.is_none() { needed } else { 0 }) {
            // Nav2's planner server places a goal by the transform at its stamp, each time that it is asked.
            match state.ends(&start, &state.locate(goal, When::Near(goal.header.stamp), "goal")) {
                Ok([_, goal]) => placed.push(goal.position),
                Err(cause) => {
                    trouble = Some(cause);
                    break;
                }
            }
        }
        let may_move =
            goals.iter().any(|goal| goal.header.stamp.is_zero() && !state.is_world_frame(&goal.header.frame));
        (start.ok().map(|start| Trip { start, goals: placed, has_waypoints: *has_waypoints, may_move }), trouble)
    }

    fn answer_tree(
        &self,
        trip: Option<Trip>,
        trouble: Option<NoVerdict>,
        goals: &mut Goals,
        state: &mut State,
    ) -> Option<Answer> {
        let goal = goals.find(&self.request, state.clock());
        if self.kind == Kind::Why {
            goal.attempt = Attempt::default();
            let (code, message) = match std::mem::take(&mut goal.prospect) {
                Prospect::GiveUp(code, reason) => (code, reason),
                _ => (ErrorCode::Unknown, "this goal was not given up".into()),
            };
            return Some(Answer { error: Some(code), message, refused: goal.refused });
        }
        if matches!(self.kind, Kind::IsBlocked { is_new: true } | Kind::IsHopeless { is_new: true }) {
            goal.attempt = Attempt::default();
        }
        let (mut view, clock) = state.view(goal.attempt.shut_since.unwrap_or(self.request.accepted));
        let ruling = trip.map_or(Ruling::Open(None), |trip| rule(&trip, &mut view));
        goal.refused = ruling.refusal().map(|refusal| refusal.index);
        let prospect = goal.attempt.advance(ruling, &mut view, clock);
        let is_due = clock.uptime() >= self.timeout;
        match (&std::mem::replace(&mut goal.prospect, prospect), &goal.prospect) {
            (Prospect::Wait(_), Prospect::GoOn(None)) => state.log().info("the way is no longer shut; going on"),
            (Prospect::GoOn(_), Prospect::Wait(wait)) => {
                state.log().warn_unless_repeated("gate wait", wait.text.clone())
            }
            _ => {}
        }
        let (is_yes, message) = match (&goal.prospect, self.kind) {
            (Prospect::Wait(_), Kind::Wait) if !is_due => return None,
            (Prospect::Wait(_), kind) => (!matches!(kind, Kind::IsHopeless { .. }), None),
            (Prospect::GiveUp(..), _) => (true, None),
            (Prospect::GoOn(doubt), _) => {
                (false, doubt.as_deref().map(left_to_nav2).or(trouble.as_ref().map(unchecked)))
            }
        };
        let error = (!is_yes).then_some(ErrorCode::Unknown);
        Some(Answer { error, message: message.unwrap_or_default(), refused: goal.refused })
    }

    fn plan(
        &self,
        trip: Option<Trip>,
        trouble: Option<NoVerdict>,
        is_fresh: bool,
        state: &mut State,
    ) -> Option<Answer> {
        let failure = |code, message| Answer { error: Some(code), message, refused: None };
        if self.request.goals.is_empty() {
            return Some(failure(ErrorCode::NoViapointsGiven, "the request has no waypoints".into()));
        }
        let awaited = state.awaited_grid(self.request.accepted).filter(|_| is_fresh);
        let (mut view, clock) = state.view(self.request.accepted);
        let trouble = match (trip.map_or(Ok(None), |trip| find_on_costmap(&trip, &mut view)), awaited) {
            (Err(doubt), _) => return Some(Answer { message: left_to_nav2(&doubt), ..Answer::default() }),
            (Ok(None), _) => trouble,
            (Ok(Some(refusal)), None) => {
                return Some(Answer {
                    refused: Some(refusal.index),
                    ..failure(refusal.code, refusal.reason(view.costmap))
                });
            }
            _ if clock.uptime() < self.timeout => return None,
            (_, Some(topic)) => Some(NoVerdict::StaleMap(format!(
                "no fresh grid has arrived on {topic} within gate.fresh_timeout, {:?}",
                self.timeout - self.request.accepted.0
            ))),
        };
        Some(match trouble {
            None => Answer::default(),
            Some(NoVerdict::InvalidInput(cause)) => failure(ErrorCode::Unknown, cause),
            Some(cause) if view.settings.fail_open => Answer { message: unchecked(&cause), ..Answer::default() },
            Some(NoVerdict::TfError(cause)) => failure(ErrorCode::TfError, cause),
            // As Nav2's planner server does when its costmap is not current.
            Some(cause) => failure(ErrorCode::Timeout, cause.to_string()),
        })
    }
}

fn unchecked(cause: &NoVerdict) -> String {
    format!("letting a goal through unchecked: {cause}")
}

fn left_to_nav2(cause: &str) -> String {
    format!("leaving a goal to the planner: {cause}")
}
