//! What a request asks by its `planner_id`, and the answer.
//!
//! A tree's question succeeds for a proved yes. Every kind of trouble, a dead gate too, then reads as "go on".

use std::time::Duration;

use super::attempt::{Attempt, Prospect};
use super::doors::with_zones;
use super::explanation::Explanations;
use super::failures::Failures;
use super::goals::Goals;
use super::proof::{Finding, Rules, Trip};
use super::ruling::{as_for_planner, rule};
use crate::monitor::check::count_goals;
use crate::monitor::effect::Effects;
use crate::monitor::event::{GateRequest, RequestId};
use crate::monitor::names::Topic;
use crate::monitor::settings::Settings;
use crate::monitor::state::State;
use crate::monitor::tf::When;
use crate::monitor::verdict::NoVerdict;
use crate::nav2::ErrorCode;
use crate::world::place;

/// How long the answer to `wait` is held back. The tree then clears the costmap again, as often as Nav2's own would.
const LONGEST_WAIT: Duration = Duration::from_secs(2);
/// How long an answer waits for its explanation: half of what a tree allows. It then gives the proof's shorter reason.
const EXPLAINED_WITHIN: Duration = Duration::from_millis(250);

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
    pub id: RequestId,
    pub request: GateRequest,
    kind: Kind,
    /// The uptime at which it stops waiting.
    pub timeout: Duration,
    /// The uptime at which it stops waiting for an explanation.
    pub explained_by: Duration,
}

/// What the gate keeps from one request to the next.
#[derive(Default)]
pub(super) struct Memory {
    pub goals: Goals,
    pub failures: Failures,
    explanations: Explanations,
}

#[derive(Default)]
pub(super) struct Answer {
    pub error: Option<ErrorCode>,
    pub message: String,
    /// The index of the goal that is ruled out.
    pub refused: Option<usize>,
}

impl Asked {
    pub fn new(id: RequestId, request: GateRequest, settings: &Settings) -> Self {
        let kind = match request.planner_id.as_str() {
            id @ ("is_blocked" | "starts_blocked") => Kind::IsBlocked { is_new: id != "is_blocked" },
            id @ ("is_hopeless" | "begin") => Kind::IsHopeless { is_new: id == "begin" },
            "wait" => Kind::Wait,
            "why" => Kind::Why,
            id => Kind::Plan { is_fresh: id == "fresh" },
        };
        let limit =
            if kind == Kind::Wait { LONGEST_WAIT } else { Duration::from_secs_f64(settings.gate.fresh_timeout) };
        let for_words = if kind == (Kind::Plan { is_fresh: true }) { limit } else { EXPLAINED_WITHIN };
        Self { timeout: request.accepted.0 + limit, explained_by: request.accepted.0 + for_words, id, request, kind }
    }

    /// `None` while it is to wait.
    pub fn answer(&self, memory: &mut Memory, state: &mut State, effects: Effects<'_>) -> Option<Answer> {
        let Memory { goals, failures, explanations } = memory;
        let (trip, trouble) = self.trip(state);
        let is_fresh = self.kind == Kind::Plan { is_fresh: true };
        let awaited = state.awaited_grid(self.request.accepted).filter(|_| is_fresh);
        let (view, _) = state.view(self.request.accepted);
        let mut found = match &trip {
            _ if self.kind == Kind::Why => Ok(goals.given_up(&self.request)),
            Some(trip) => Rules::on(view.costmap, 0.0, &view).find(view.costmap, trip),
            None => Ok(None),
        };
        if let Ok(Some(refusal)) = &mut found {
            // Only the explanation tells where a footprint sticks.
            let needs_words = match self.kind {
                Kind::Plan { .. } => awaited.is_none() && (view.doubt.is_none() || refusal.by_footprint.is_some()),
                kind => kind == Kind::Why || refusal.by_footprint.is_some(),
            };
            let lacks_words = needs_words && !explanations.add_to(refusal, self.id, state, effects);
            if lacks_words && state.clock().uptime() < self.explained_by {
                return None;
            }
        }
        let answer = match self.kind {
            Kind::Plan { .. } => self.plan(found, trouble, awaited, goals, state)?,
            _ => self.answer_tree(found, trouble, goals, state)?,
        };
        match (trip, answer.refused) {
            (Some(trip), Some(_)) => failures.note_refusal(&trip),
            (Some(trip), None) if answer.message.is_empty() => failures.note_pass(trip, state.clock()),
            _ => {}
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
        found: Finding,
        trouble: Option<NoVerdict>,
        goals: &mut Goals,
        state: &mut State,
    ) -> Option<Answer> {
        let goal = goals.find(self.id, &self.request, state);
        if self.kind == Kind::Why {
            let (Prospect::GiveUp(preface), Ok(Some(refusal))) = (&goal.prospect, found) else {
                let message = "this goal was not given up".into();
                return Some(Answer { error: Some(ErrorCode::Unknown), message, refused: None });
            };
            (goal.attempt, goal.is_given_up) = (Attempt::default(), true);
            let message = with_zones(&format!("{preface}{}", refusal.reason()), &refusal, state);
            return Some(
                self.logged(Answer { error: Some(refusal.code), message, refused: Some(refusal.index) }, state),
            );
        }
        if matches!(self.kind, Kind::IsBlocked { is_new: true } | Kind::IsHopeless { is_new: true }) {
            (goal.attempt, goal.stop) = Default::default();
        }
        let (mut view, clock) = state.view(goal.attempt.shut_since.unwrap_or(self.request.accepted));
        let ruling = rule(found, &mut view);
        goal.refusal = ruling.refusal().cloned();
        let (prospect, is_due) = (goal.attempt.advance(ruling, &mut view, clock), clock.uptime() >= self.timeout);
        goal.expect(prospect, self.kind == Kind::Wait, state);
        let no = Answer {
            error: Some(ErrorCode::Unknown),
            refused: goal.refusal.as_ref().map(|it| it.index),
            ..Answer::default()
        };
        Some(match (&goal.prospect, self.kind) {
            (Prospect::Wait(_), Kind::Wait) if !is_due => return None,
            (Prospect::Wait(_), Kind::IsHopeless { .. }) => no,
            (Prospect::Wait(_) | Prospect::GiveUp(..), _) => Answer { error: None, ..no },
            (Prospect::GoOn(Some(doubt)), _) => Answer { message: left_to_nav2(doubt), ..no },
            (Prospect::GoOn(None), _) => {
                self.logged(Answer { message: trouble.as_ref().map(unchecked).unwrap_or_default(), ..no }, state)
            }
        })
    }

    fn logged(&self, answer: Answer, state: &mut State) -> Answer {
        let goal = place(self.request.goals.last().map(|it| it.pose.position.xy()).unwrap_or_default());
        match &answer.message {
            message if message.is_empty() => {}
            message if answer.error.is_some() && matches!(self.kind, Kind::Plan { .. } | Kind::Why) => {
                state.log().warn_unless_repeated("gate refusal", format!("refusing the goal {goal}: {message}"))
            }
            message => state.log().warn_unless_repeated("gate pass", message.clone()),
        }
        answer
    }

    fn plan(
        &self,
        found: Finding,
        trouble: Option<NoVerdict>,
        awaited: Option<Topic>,
        goals: &mut Goals,
        state: &mut State,
    ) -> Option<Answer> {
        let answer = self.as_planner(found, trouble, awaited, state)?;
        // A tree that waits asks like this in each round, and its wait has a line of its own.
        let Some(goal) = goals.told_to_wait(&self.request) else { return Some(self.logged(answer, state)) };
        goal.attempt.planner.clone_from(&self.request.planner_id);
        Some(answer)
    }

    fn as_planner(
        &self,
        found: Finding,
        trouble: Option<NoVerdict>,
        awaited: Option<Topic>,
        state: &mut State,
    ) -> Option<Answer> {
        let failure = |code, message| Answer { error: Some(code), message, refused: None };
        if self.request.goals.is_empty() {
            return Some(failure(ErrorCode::NoViapointsGiven, "the request has no waypoints".into()));
        }
        let (view, clock) = state.view(self.request.accepted);
        let trouble = match (as_for_planner(found, &view), awaited) {
            (Err(doubt), _) => return Some(Answer { message: left_to_nav2(&doubt), ..Answer::default() }),
            (Ok(None), _) => trouble,
            (Ok(Some(refusal)), None) => {
                let message = with_zones(&refusal.reason(), &refusal, state);
                return Some(Answer { refused: Some(refusal.index), ..failure(refusal.code, message) });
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
