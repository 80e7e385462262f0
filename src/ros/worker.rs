//! The thread that steps the monitor, and publishes what comes of it.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use r2r::diagnostic_msgs::msg::DiagnosticArray;
use r2r::geometry_msgs::msg::PoseStamped;
use r2r::goal_reachability::msg::Verdict;
use r2r::goal_reachability::srv::CheckGoals::Response;
use r2r::goal_reachability::srv::FindApproach;
use r2r::nav_msgs::msg::OccupancyGrid;
use r2r::std_msgs::msg::Bool;
use r2r::visualization_msgs::msg::MarkerArray;
use r2r::{Publisher, QosProfile};

use super::inbox::{Client, Inbox, lock};
use super::intake::{Intake, QUEUE_DEPTH};
use super::{log, outgoing};
use crate::monitor::{Effect, Event, Monitor};

pub(super) struct Worker {
    inbox: Arc<Inbox>,
    verdicts: Publisher<Verdict>,
    reachable: Publisher<Bool>,
    markers: Publisher<MarkerArray>,
    approach_markers: Publisher<MarkerArray>,
    reachable_goals: Publisher<PoseStamped>,
    reachable_map: Publisher<OccupancyGrid>,
    diagnostics: Publisher<DiagnosticArray>,
    /// The response of `~/check` so far.
    response: Response,
    /// When the work on the next effect began.
    began: Instant,
}

impl Worker {
    pub fn new(intake: &mut Intake, inbox: Arc<Inbox>) -> Result<Self, String> {
        let latched = || QosProfile::default().transient_local().keep_last(1);
        Ok(Self {
            inbox,
            verdicts: intake.publisher("~/verdict", latched())?,
            reachable: intake.publisher("~/reachable", latched())?,
            markers: intake.publisher("~/markers", latched())?,
            approach_markers: intake.publisher("~/approach_markers", latched())?,
            reachable_goals: intake.publisher("~/reachable_goal", QosProfile::default().keep_last(QUEUE_DEPTH))?,
            reachable_map: intake.publisher("~/reachable_map", latched())?,
            diagnostics: intake.publisher("/diagnostics", QosProfile::default())?,
            response: Response::default(),
            began: Instant::now(),
        })
    }

    /// Runs until the inbox is closed.
    pub fn run(mut self, mut monitor: Monitor) {
        let mut wake = Duration::ZERO;
        while let Some(events) = self.inbox.take(wake) {
            events.into_iter().for_each(|(arrived, event)| monitor.take(arrived, event));
            let (now, mut answering) = (self.inbox.now(), None);
            let listeners = self.reachable_map.get_inter_process_subscription_count();
            monitor.take(now, Event::WantsReachableMap(listeners.is_ok_and(|count| count > 0)));
            self.began = Instant::now();
            wake = monitor.step(now, &mut |effect| {
                if let Some(took) = self.perform(effect) {
                    *answering.get_or_insert_default() += took;
                }
                self.began = Instant::now();
            });
            if let Some(took) = answering {
                monitor.take(now, Event::ComputeTime(took));
            }
        }
    }

    /// Returns the time that the monitor took over it, if it is an answer.
    fn perform(&mut self, effect: Effect) -> Option<Duration> {
        let took = self.began.elapsed();
        let is_answer = matches!(
            effect,
            Effect::Verdict(_) | Effect::Checked { .. } | Effect::Approached(..) | Effect::GateResult(..)
        );
        let timed = |verdict| Verdict { compute_time: outgoing::duration(took), ..verdict };
        let client = |id| lock(&self.inbox.clients).remove(&id);
        match effect {
            Effect::Verdict(report) => {
                let flag = Bool { data: report.is_reachable() };
                log::if_unsent("the verdict", self.verdicts.publish(&timed(outgoing::verdict(*report, true))));
                log::if_unsent("the verdict", self.reachable.publish(&flag));
            }
            Effect::Drawing(drawing) => {
                log::if_unsent("the markers", self.markers.publish(&outgoing::markers(drawing)))
            }
            Effect::ReachableGoal(goal) => {
                log::if_unsent("the reachable goal", self.reachable_goals.publish(&outgoing::pose_stamped(goal)));
            }
            Effect::ReachableMap(map) => {
                log::if_unsent("the reachable map", self.reachable_map.publish(&outgoing::reachable_map(*map)));
            }
            Effect::Checked { report, cycle_index } => {
                let carries_proof = cycle_index as usize == self.response.verdicts.len();
                self.response.verdicts.push(timed(outgoing::verdict(*report, carries_proof)));
                self.response.cycle_index.push(cycle_index);
            }
            Effect::CheckDone(id) => {
                let response = std::mem::take(&mut self.response);
                if let Some(Client::Check(request)) = client(id) {
                    log::if_unsent("the response to ~/check", request.respond(response));
                }
            }
            Effect::Approached(id, answers) => {
                if let Some(Client::Approach(request)) = client(id) {
                    let approaches = answers.into_iter().map(|answer| outgoing::approach(answer, took)).collect();
                    log::if_unsent(
                        "the response to ~/approach",
                        request.respond(FindApproach::Response { approaches }),
                    );
                }
            }
            Effect::ApproachDrawing(drawing) => {
                log::if_unsent("the markers", self.approach_markers.publish(&outgoing::markers(drawing)))
            }
            Effect::GateResult(id, result) => {
                if let Some(Client::Gate(finish)) = client(id) {
                    finish(result, took);
                }
            }
            Effect::FetchCostmap => self.inbox.wants_costmap.store(true, Ordering::Relaxed),
            Effect::ListenTo(interests) => *lock(&self.inbox.interests) = interests,
            Effect::Diagnostics(report) => {
                log::if_unsent("diagnostics", self.diagnostics.publish(&outgoing::diagnostics(report)));
            }
            Effect::Log(severity, text) => log::write(severity, text),
        }
        is_answer.then_some(took)
    }
}
