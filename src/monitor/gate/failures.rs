//! Pairs the goals that the gate has passed with the planner's failures, and has each failed goal explained once.

use std::collections::VecDeque;
use std::time::Duration;

use super::goals::SAME_GOAL;
use super::proof::Trip;
use crate::Point;
use crate::monitor::clock::{Clock, Stamp};
use crate::monitor::drawing::Remark;
use crate::monitor::effect::Effects;
use crate::monitor::event::{Lane, Plan};
use crate::monitor::inquiry::{Finding, Inquiry};
use crate::monitor::job::Pending;
use crate::monitor::state::State;

/// A tree asks its planner this soon after the gate's answer, in seconds. A plan from any other time is someone else's.
const PLANS_WITHIN: f64 = 0.5;
const MOST_PASSES: usize = 4;
/// The planner may have seen an obstacle that the gate had not. By now a costmap has shown it.
const SHOWN_WITHIN: Duration = Duration::from_millis(1200);
/// After this long with no word of the goal, its failure is forgotten.
const FORGOTTEN_AFTER: Duration = Duration::from_secs(60);
const MOST_WAYPOINTS: usize = 1_000;

/// The last goal at which the planner failed.
struct Failed {
    goal: Point,
    /// The uptime of its last failure.
    at: Duration,
    /// Until it is handed out: the uptime from which it may be, the trip, and how long the planner ran.
    inquiry: Option<(Duration, Trip, f64)>,
    job: Pending<Option<Finding>>,
    finding: Option<Finding>,
    /// Whether the planner has found a path since.
    is_over: bool,
}

#[derive(Default)]
pub(super) struct Failures {
    passes: VecDeque<(Stamp, Trip)>,
    failed: Option<Failed>,
}

impl Failures {
    pub fn note_pass(&mut self, trip: Trip, clock: &Clock) {
        self.failed.take_if(|failed| !failed.is_about(&trip));
        self.passes.truncate(MOST_PASSES);
        self.passes.push_front((clock.stamp(), trip));
    }

    /// The way has turned out shut, which explains the planner's failure.
    pub fn note_refusal(&mut self, trip: &Trip) {
        self.failed.take_if(|failed| failed.is_about(trip));
    }

    pub fn note_plan(&mut self, plan: Plan, clock: &Clock) {
        let is_its = |(passed, _): &(Stamp, Trip)| (0.0..PLANS_WITHIN).contains(&plan.accepted.seconds_since(*passed));
        let Some((_, trip)) = self.passes.iter().position(is_its).and_then(|at| self.passes.remove(at)) else { return };
        let now = clock.uptime();
        match (self.failed.as_mut().filter(|failed| failed.is_about(&trip)), trip.goals.last()) {
            (Some(failed), _) => (failed.is_over, failed.at) = (!plan.has_failed, now),
            (None, Some(&goal)) if plan.has_failed && trip.goals.len() <= MOST_WAYPOINTS => {
                let inquiry = Some((now + SHOWN_WITHIN, trip, clock.stamp().seconds_since(plan.accepted)));
                self.failed =
                    Some(Failed { goal, at: now, inquiry, job: Pending::default(), finding: None, is_over: false });
            }
            _ => {}
        }
    }

    pub fn review(&mut self, state: &mut State, effects: Effects<'_>) {
        let (now, world) = (state.clock().uptime(), state.world());
        // A failure that the planner got over at its next try is not explained.
        self.failed.take_if(|it| now > it.at + FORGOTTEN_AFTER || it.is_over && it.inquiry.is_some());
        let Some(failed) = &mut self.failed else { return };
        let is_due = |(from, ..): &mut (Duration, _, _)| now >= *from && state.lanes.is_free(Lane::Bulk);
        if let Some((_, Trip { start, goals, .. }, seconds)) = failed.inquiry.take_if(is_due) {
            let mut options = *world.options();
            options.goal_tolerance = options.goal_tolerance.max(state.settings().gate.planner_tolerance);
            let (planners, has_footprint) = (state.planners().to_vec(), world.footprint().is_some());
            let inquiry = Inquiry { options, start: start.position, goals, planners, has_footprint, seconds };
            failed.job =
                Pending::start(Some(Lane::Bulk), state, effects, |world, _| inquiry.run(world.grid()?.clone()));
        }
        match failed.job.collect(state) {
            Some(Some(finding)) => state.log().warn(&failed.finding.insert(finding).text),
            Some(None) => self.failed = None,
            None => {}
        }
    }

    /// For as long as the planner goes on failing.
    pub fn remark(&self) -> Option<Remark> {
        let finding = self.failed.as_ref().filter(|failed| !failed.is_over)?.finding.as_ref()?;
        let (text, places) = (finding.text.clone(), Vec::from_iter(finding.narrowest));
        Some(Remark { namespace: "planner_failure", text, label: "narrowest", places })
    }
}

impl Failed {
    fn is_about(&self, trip: &Trip) -> bool {
        trip.goals.last().is_some_and(|goal| (goal - self.goal).norm() < SAME_GOAL)
    }
}
