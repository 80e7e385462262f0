//! The threads that step the monitor and run its jobs, and publish what comes of that.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use r2r::diagnostic_msgs::msg::DiagnosticArray;
use r2r::geometry_msgs::msg::PoseStamped;
use r2r::goal_reachability::msg::{Advice, Blockage, ObstacleArray, Verdict};
use r2r::goal_reachability::srv::{AdviseGoals, CheckGoals, FindApproach};
use r2r::nav_msgs::msg::OccupancyGrid;
use r2r::std_msgs::msg::Bool;
use r2r::visualization_msgs::msg::MarkerArray;
use r2r::{Publisher, QosProfile};
use tokio::task::JoinSet;

use super::inbox::{Client, Inbox, lock};
use super::intake::{Intake, QUEUE_DEPTH};
use super::obstacles_file::ObstaclesFile;
use super::{incoming, log, outgoing};
use crate::monitor::{Effect, Event, Job, Lane, Mirror, Monitor, Severity};

pub(super) struct Worker {
    monitor: Monitor,
    outputs: Outputs,
    obstacles_file: Option<ObstaclesFile>,
}

/// Each thread has a copy.
#[derive(Clone)]
struct Outputs {
    inbox: Arc<Inbox>,
    verdicts: Publisher<Verdict>,
    reachable: Publisher<Bool>,
    markers: Publisher<MarkerArray>,
    approach_markers: Publisher<MarkerArray>,
    reachable_goals: Publisher<PoseStamped>,
    reachable_map: Publisher<OccupancyGrid>,
    diagnostics: Publisher<DiagnosticArray>,
    blockage: Publisher<Blockage>,
    obstacles: Publisher<ObstacleArray>,
    /// The response of `~/check` or `~/advise` so far, and which verdict has each one's cycle.
    response: (Vec<Advice>, Vec<u32>),
}

impl Worker {
    pub fn new(monitor: Monitor, intake: &mut Intake, inbox: Arc<Inbox>, obstacles_file: &str) -> Result<Self, String> {
        let latched = || QosProfile::default().transient_local().keep_last(1);
        let obstacles_file = restore(obstacles_file, &inbox);
        let outputs = Outputs {
            inbox,
            blockage: intake.publisher("~/blockage", latched())?,
            obstacles: intake.publisher("~/obstacles", latched())?,
            verdicts: intake.publisher("~/verdict", latched())?,
            reachable: intake.publisher("~/reachable", latched())?,
            markers: intake.publisher("~/markers", latched())?,
            approach_markers: intake.publisher("~/approach_markers", latched())?,
            reachable_goals: intake.publisher("~/reachable_goal", QosProfile::default().keep_last(QUEUE_DEPTH))?,
            reachable_map: intake.publisher("~/reachable_map", latched())?,
            diagnostics: intake.publisher("/diagnostics", QosProfile::default())?,
            response: Default::default(),
        };
        Ok(Self { monitor, outputs, obstacles_file })
    }

    /// The threads run until the inbox is closed.
    pub fn spawn(self) -> JoinSet<()> {
        let mut threads = JoinSet::new();
        let lanes = Lane::ALL.map(|_| {
            let (outputs, (sender, jobs)) = (self.outputs.clone(), channel());
            threads.spawn_blocking(move || outputs.run_jobs(&jobs));
            sender
        });
        threads.spawn_blocking(move || self.run(&lanes));
        threads
    }

    fn run(self, lanes: &[Sender<Box<Job>>]) {
        let Self { mut monitor, mut outputs, mut obstacles_file } = self;
        let mut wake = Duration::ZERO;
        while let Some(events) = outputs.inbox.take(wake) {
            events.into_iter().for_each(|(arrived, event)| monitor.take(arrived, event));
            let (now, mut stopwatch) = (outputs.inbox.now(), Stopwatch::start());
            let listeners = outputs.reachable_map.get_inter_process_subscription_count();
            monitor.take(now, Event::WantsReachableMap(listeners.is_ok_and(|count| count > 0)));
            wake = monitor.step(now, &mut |effect| match effect {
                // A lane is gone only after a panic, which ends the node.
                Effect::Job(job) => drop(lanes[job.lane as usize].send(job)),
                Effect::Obstacles(list) => {
                    let message = outgoing::obstacles(list);
                    obstacles_file.iter_mut().for_each(|file| file.save(&message));
                    log::if_unsent("the obstacles", outputs.obstacles.publish(&message));
                }
                effect => stopwatch.time(effect, &mut outputs),
            });
            stopwatch.answering.into_iter().for_each(|took| monitor.take(now, Event::ComputeTime(took)));
        }
    }
}

/// Times the work between one effect and the next.
struct Stopwatch {
    began: Instant,
    /// The sum for those that are answers.
    answering: Option<Duration>,
}

impl Stopwatch {
    fn start() -> Self {
        Self { began: Instant::now(), answering: None }
    }

    fn time(&mut self, effect: Effect, outputs: &mut Outputs) {
        let took = self.began.elapsed();
        if matches!(
            effect,
            Effect::Verdict(_) | Effect::Checked { .. } | Effect::Approached(..) | Effect::GateResult(..)
        ) {
            *self.answering.get_or_insert_default() += took;
        }
        outputs.perform(effect, took);
        self.began = Instant::now();
    }
}

impl Outputs {
    fn run_jobs(mut self, jobs: &Receiver<Box<Job>>) {
        let mut mirror = Mirror::default();
        for job in jobs {
            let mut stopwatch = Stopwatch::start();
            let end = job.run(&mut mirror, &mut |effect| stopwatch.time(effect, &mut self));
            stopwatch
                .answering
                .map(Event::ComputeTime)
                .into_iter()
                .chain([end])
                .for_each(|event| self.inbox.push(event));
        }
    }

    fn perform(&mut self, effect: Effect, took: Duration) {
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
                let carries_proof = cycle_index as usize == self.response.0.len();
                self.response.0.push(outgoing::advice(*report, carries_proof, took));
                self.response.1.push(cycle_index);
            }
            Effect::CheckDone(id) => match (std::mem::take(&mut self.response), client(id)) {
                ((advice, cycle_index), Some(Client::Check(request))) => {
                    let verdicts = advice.into_iter().map(|it| it.verdict).collect();
                    log::if_unsent(
                        "the response to ~/check",
                        request.respond(CheckGoals::Response { verdicts, cycle_index }),
                    );
                }
                ((advice, _), Some(Client::Advise(request))) => {
                    log::if_unsent("the response to ~/advise", request.respond(AdviseGoals::Response { advice }));
                }
                _ => {}
            },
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
            Effect::Blockage(blockage) => {
                let message = blockage.map(|it| outgoing::blockage(*it, took)).unwrap_or_default();
                log::if_unsent("the blockage", self.blockage.publish(&message));
            }
            Effect::Job(_) | Effect::Obstacles(_) => {
                unreachable!("only the monitor gives these, and its thread takes them")
            }
            Effect::FetchCostmap => self.inbox.wants_costmap.store(true, Ordering::Relaxed),
            Effect::ListenTo(interests) => *lock(&self.inbox.interests) = interests,
            Effect::Diagnostics(report) => {
                log::if_unsent("diagnostics", self.diagnostics.publish(&outgoing::diagnostics(report)));
            }
            Effect::Log(severity, text) => log::write(severity, text),
        }
    }
}

/// Hands in the obstacles of the file, if one is named, as if they had come on a topic.
fn restore(path: &str, inbox: &Inbox) -> Option<ObstaclesFile> {
    let opened = ObstaclesFile::open(Some(path).filter(|path| !path.is_empty())?.as_ref());
    let (file, stored) =
        opened.map_err(|cause| log::warn(format_args!("not using obstacles_file, {path}: {cause}"))).ok()?;
    if !stored.obstacles.is_empty() {
        log::write(Severity::Info, format_args!("restoring {} obstacles from {path}", stored.obstacles.len()));
        inbox.push(Event::Message(path.into(), incoming::obstacles(stored)));
    }
    Some(file)
}
