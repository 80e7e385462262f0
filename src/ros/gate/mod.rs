//! The gate: Nav2's two planning actions, answered with a verdict in place of a path.

mod actions;
mod ruling;
mod server;

use std::time::{Duration, Instant};

use r2r::geometry_msgs::msg::PoseStamped;

pub(super) use actions::serve;

use super::clock::Stamp;
use super::situation::{Anchor, Situation};
use super::tf::When;
use super::verdict::{self, Unanswered};
use super::watch::Watch;
use crate::world::Detail;
use actions::{Outcome, Reply};
use ruling::{Code, Ruling};

/// The `planner_id` of a request that may be refused only on a grid made after it.
const FRESH: &str = "fresh";

pub(super) struct Request {
    /// `None`: where the robot is.
    start: Option<PoseStamped>,
    goals: Vec<PoseStamped>,
    /// Whether it came by the action for waypoints.
    has_waypoints: bool,
    planner_id: String,
    asked: (Instant, Stamp),
    reply: Box<dyn Reply>,
}

/// The requests that have no result yet, each with when it stops waiting for a fresh grid.
#[derive(Default)]
pub(super) struct Gate {
    open: Vec<(Request, Instant)>,
}

impl Gate {
    pub(super) fn admit(&mut self, request: Request, situation: &Situation) {
        let timeout = request.asked.0 + Duration::from_secs_f64(situation.settings.gate.fresh_timeout);
        self.open.push((request, timeout));
    }

    pub(super) fn next_timeout(&self) -> Option<Instant> {
        self.open.iter().map(|(_, timeout)| *timeout).min()
    }

    /// Ends every request that can be ended.
    pub(super) fn review(&mut self, situation: &mut Situation, watch: &mut Watch) {
        self.open
            .retain(|(request, timeout)| request.reply.is_wanted() && !request.try_end(*timeout, situation, watch));
    }
}

impl Request {
    fn try_end(&self, timeout: Instant, situation: &mut Situation, watch: &mut Watch) -> bool {
        let began = Instant::now();
        let mut ruling = ruling::rule(self.start.as_ref(), &self.goals, situation);
        if matches!(ruling, Ruling::Refuse { .. }) && self.awaits_grid(situation) {
            if began < timeout {
                return false;
            }
            let (topic, wait) = (situation.names.resolve(&situation.settings.map_topic), timeout - self.asked.0);
            let cause = format!("no fresh grid has arrived on {topic} within gate.fresh_timeout, {wait:?}");
            ruling = Ruling::NoProof(Unanswered::StaleMap(cause));
        }
        let (code, message) = self.word(&ruling, situation);
        situation.health.last_compute_time = began.elapsed();
        let warning = (!message.is_empty()).then(|| match code {
            Some(_) => ("gate refusal", format!("refusing a goal: {message}")),
            None => ("gate pass", message.clone()),
        });
        let code = code.map_or(0, |code| code as u16 + if self.has_waypoints { 300 } else { 200 });
        self.reply.send(Outcome { code, message, header: verdict::header(situation), took: began.elapsed() });

        if let Some((subject, text)) = warning {
            situation.health.throttle.warn_unless_repeated(subject, text);
        }
        if situation.settings.gate.watch && self.start.is_none() {
            self.show(&ruling, situation, watch);
        }
        true
    }

    fn awaits_grid(&self, situation: &Situation) -> bool {
        let (moment, stamp) = self.asked;
        self.planner_id == FRESH
            && situation.settings.has_grid()
            && !situation.map.freshness.is_newer_than(moment, stamp)
    }

    /// The error, if any, and the result's message.
    fn word(&self, ruling: &Ruling, situation: &mut Situation) -> (Option<Code>, String) {
        match ruling {
            Ruling::Pass => (None, String::new()),
            Ruling::NoGoals => (Some(Code::NoViapointsGiven), "the request has no waypoints".into()),
            Ruling::Refuse { index, code, ends: [start, goal] } => {
                let reason = situation.world.check(*start, *goal, Detail::Explained).reason();
                let is_waypoints_fault =
                    self.has_waypoints && !matches!(code, Code::StartOutsideMap | Code::StartOccupied);
                (Some(*code), if is_waypoints_fault { format!("goals[{index}]: {reason}") } else { reason })
            }
            Ruling::NoProof(Unanswered::Invalid(cause)) => (Some(Code::Unknown), cause.clone()),
            Ruling::NoProof(cause) if situation.settings.gate.fail_open => {
                (None, format!("letting a goal through unchecked: {cause}"))
            }
            Ruling::NoProof(Unanswered::Transform(cause)) => (Some(Code::TfError), cause.clone()),
            // As Nav2's planner server does when its costmap is not current.
            Ruling::NoProof(cause) => (Some(Code::Timeout), cause.to_string()),
        }
    }

    /// Watches the goal that failed, or else the last.
    fn show(&self, ruling: &Ruling, situation: &mut Situation, watch: &mut Watch) {
        let pose = if let Ruling::Refuse { index, .. } = ruling { self.goals.get(*index) } else { self.goals.last() };
        let Some(pose) = pose.cloned() else { return };
        let anchor = match situation.locate(&pose, When::Latest, "goal") {
            Ok(point) => Anchor::placed(pose, situation, point),
            Err(_) => situation.anchor(pose),
        };
        watch.adopt(anchor, situation);
    }
}
