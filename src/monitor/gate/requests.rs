//! The gate's requests, from their admission to their results.

use std::time::Duration;

use super::attempt::{Wait, patience};
use super::blockage::Blockages;
use super::goals::Goal;
use super::questions::{Answer, Asked, Memory};
use crate::monitor::clock::Instant;
use crate::monitor::drawing::Remark;
use crate::monitor::effect::{Effect, Effects, GateResult};
use crate::monitor::event::{GateRequest, Lane, Plan, RequestId};
use crate::monitor::state::State;
use crate::monitor::watch::Watch;

/// A request that waits is looked at again with each grid, patch and explanation, and otherwise this often.
const REVIEW_PERIOD: Duration = Duration::from_millis(100);
/// Without a static layer, Nav2 may never send the patch of what a clear has removed. By now that would have come.
const CLEAR_SHOWN_WITHIN: Duration = Duration::from_millis(1500);

/// A request that has no result yet.
struct Open {
    asked: Asked,
    /// An uptime.
    next_review: Duration,
    /// The map's revision and the count of ended jobs, at the last review.
    revision: (u64, u64),
}

#[derive(Default)]
pub(crate) struct Gate {
    open: Vec<Open>,
    memory: Memory,
    blockages: Blockages,
}

impl Gate {
    pub fn admit(&mut self, id: RequestId, request: GateRequest, state: &State) {
        let asked = Asked::new(id, request, state.settings());
        self.open.push(Open { asked, next_review: Duration::ZERO, revision: (0, 0) });
    }

    pub fn cancel(&mut self, id: RequestId, state: &State) {
        self.open.retain(|open| open.asked.id != id);
        self.memory.goals.cancel(id, state.clock().uptime());
    }

    pub fn note_plan(&mut self, plan: Plan, state: &State) {
        self.memory.failures.note_plan(plan, state.clock());
    }

    /// Why the planner fails, while it does.
    pub fn planner_failure(&self) -> Option<String> {
        self.memory.failures.remark().map(|remark| remark.text)
    }

    /// The uptimes at which to review.
    pub fn timers(&self) -> impl Iterator<Item = Duration> {
        self.open.iter().map(|open| open.next_review).chain(self.memory.goals.next_silence()).chain(self.blockages.due)
    }

    /// When the request was made that has waited so long for the costmap after a clear that Nav2 should be asked.
    pub fn overdue(&self, uptime: Duration) -> Option<Instant> {
        self.open.iter().map(|open| open.asked.request.accepted).filter(|it| uptime > it.0 + CLEAR_SHOWN_WITHIN).max()
    }

    /// Ends every request that can be ended.
    pub fn review(&mut self, state: &mut State, watch: &mut Watch, effects: Effects<'_>) {
        self.open.retain_mut(|open| !open.try_end(&mut self.memory, state, watch, effects));
        self.memory.goals.forget_silent(state);
        self.blockages.publish(&self.memory.goals, state, effects);
        self.memory.failures.review(state, effects);
        let waiting = self.memory.goals.held_up().and_then(Goal::wait).map(|Wait { text, doors, .. }| Remark {
            namespace: "waiting",
            text: text.clone(),
            label: "shut for now",
            places: doors.clone(),
        });
        watch.set_remark(waiting.or_else(|| self.memory.failures.remark()).filter(|_| state.settings().gate.watch));
    }

    /// For diagnostics.
    pub fn values(&self, state: &mut State) -> [(&'static str, String); 2] {
        let source = if state.settings().gate.patience < 0.0 { "the defaults" } else { "the user" };
        let goal = self.memory.goals.held_up();
        let patience = patience(&state.view(Instant::default()).0, goal.map_or("", |goal| &goal.attempt.planner));
        let wait = goal.and_then(Goal::wait).map_or("no", |wait| &wait.text);
        [("gate.patience", format!("{patience:.1}, from {source}")), ("waiting", wait.into())]
    }
}

impl Open {
    fn try_end(&mut self, memory: &mut Memory, state: &mut State, watch: &mut Watch, effects: Effects<'_>) -> bool {
        let (now, revision) = (state.clock().uptime(), (state.map_revision(), state.lanes.ended(Lane::Goal)));
        if now < self.next_review && self.revision == revision {
            return false;
        }
        let deadlines = [self.asked.timeout, self.asked.explained_by].into_iter().filter(|&at| at > now);
        (self.next_review, self.revision) = (deadlines.fold(now + REVIEW_PERIOD, Duration::min), revision);
        let Some(Answer { error, message, refused }) = self.asked.answer(memory, state, effects) else { return false };
        let GateRequest { start, goals, has_waypoints, .. } = &self.asked.request;
        let code = error.map_or(0, |error| error.number(*has_waypoints));
        effects(Effect::GateResult(self.asked.id, GateResult { code, message, header: state.header() }));

        let shown = refused.map_or(goals.last(), |index| goals.get(index));
        if let Some(goal) = shown.filter(|_| state.settings().gate.watch && start.is_none()) {
            watch.adopt(goal, state, effects);
        }
        true
    }
}
