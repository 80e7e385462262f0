//! Tells programs what holds the robot up.

use std::time::Duration;

use super::goals::{Goal, Goals};
use super::proof::Refusal;
use crate::monitor::effect::{Blockage, Effect, Effects};
use crate::monitor::event::Lane;
use crate::monitor::job::Pending;
use crate::monitor::state::State;
use crate::world::{Adviser, Effort};

/// Between two messages during a wait.
const PERIOD: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Blockages {
    /// What the last message was about, if there has been one: the goal's serial, and whether it was given up.
    told: Option<Option<(u64, bool)>>,
    /// The uptime of the next message, during a wait.
    pub due: Option<Duration>,
    /// It publishes one message. No other is sent meanwhile, so they keep their order.
    job: Pending<()>,
}

impl Blockages {
    pub fn publish(&mut self, goals: &Goals, state: &mut State, effects: Effects<'_>) {
        let (goal, now) = (goals.held_up(), state.clock().uptime());
        if self.job.collect(state).is_some() {
            self.due = goal.filter(|goal| !goal.is_given_up).map(|_| now + PERIOD);
        }
        let subject = Some(goal.map(|goal| (goal.serial, goal.is_given_up)));
        let is_news = self.told != subject;
        if self.job.is_running() || !is_news && self.due.is_none_or(|due| now < due) {
            return;
        }
        let lane = if is_news { Lane::Goal } else { Lane::Bulk };
        match goal.and_then(|goal| Some((goal, goal.refusal.as_ref()?))) {
            Some(_) if !state.lanes.is_free(lane) => return,
            Some((goal, refusal)) => self.job = tell(goal, refusal.clone(), lane, state, effects),
            None => effects(Effect::Blockage(None)),
        }
        (self.told, self.due) = (subject, None);
    }
}

fn tell(goal: &Goal, refusal: Refusal, lane: Lane, state: &mut State, effects: Effects<'_>) -> Pending<()> {
    let (asked, is_given_up) = (goal.request.goals.get(refusal.index).cloned().unwrap_or_default(), goal.is_given_up);
    let (basis, doors) = (state.basis(), goal.wait().map(|wait| wait.doors.clone()).filter(|doors| !doors.is_empty()));
    let seconds = goal.stop.map_or([0.0; 2], |(since, patience)| [state.clock().age(since), patience]);
    let [waited, patience] = seconds.map(|it| Duration::try_from_secs_f64(it).unwrap_or_default());
    Pending::start(Some(lane), state, effects, move |world, effects| {
        let (verdict, ends) = (refusal.explain(world), [refusal.trip.start, refusal.goal().into()]);
        let openings = doors.unwrap_or(Vec::from_iter(verdict.pinch));
        let mut report = basis.report(asked, Ok(verdict));
        report.advise(&mut Adviser::new(Effort::MOMENT, &[]), ends, world);
        report.locate(ends, world);
        effects(Effect::Blockage(Some(Box::new(Blockage { is_given_up, report, openings, waited, patience }))));
    })
}
