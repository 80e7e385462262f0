//! Tells programs what holds the robot up.

use std::time::Duration;

use super::goals::{Goal, Goals};
use crate::monitor::effect::{Blockage, Effect, Effects};
use crate::monitor::state::State;
use crate::world::{Adviser, Detail, Effort};

/// Between two messages during a wait.
const PERIOD: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Blockages {
    /// What the last message was about, if there has been one: the goal's serial, and whether it was given up.
    told: Option<Option<(u64, bool)>>,
    /// The uptime of the next message, during a wait.
    pub due: Option<Duration>,
}

impl Blockages {
    pub fn publish(&mut self, goals: &Goals, state: &mut State, effects: Effects<'_>) {
        let (goal, now) = (goals.held_up(), state.clock().uptime());
        let subject = Some(goal.map(|goal| (goal.serial, goal.is_given_up)));
        if std::mem::replace(&mut self.told, subject) != subject || self.due.is_some_and(|due| now >= due) {
            self.due = goal.filter(|goal| !goal.is_given_up).map(|_| now + PERIOD);
            effects(Effect::Blockage(goal.and_then(|goal| blockage(goal, state)).map(Box::new)));
        }
    }
}

fn blockage(goal: &Goal, state: &mut State) -> Option<Blockage> {
    let refusal = goal.refusal.as_ref()?;
    let (verdict, ends) =
        (refusal.verdict(state.ask(), Detail::Explained), [refusal.trip.start, refusal.goal().into()]);
    let openings = goal.wait().map(|wait| wait.doors.clone()).filter(|doors| !doors.is_empty());
    let openings = openings.unwrap_or(Vec::from_iter(verdict.pinch));
    let mut report = state.report(goal.request.goals.get(refusal.index)?.clone(), Ok(verdict));
    report.advise(&mut Adviser::new(Effort::MOMENT, &[]), ends, state.ask());
    report.locate(ends, state.world());
    let seconds = goal.stop.map_or([0.0; 2], |(since, patience)| [state.clock().age(since), patience]);
    let [waited, patience] = seconds.map(|it| Duration::try_from_secs_f64(it).unwrap_or_default());
    Some(Blockage { is_given_up: goal.is_given_up, report, openings, waited, patience })
}
