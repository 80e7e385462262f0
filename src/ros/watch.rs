//! The watched goal, and the topics that tell of it.

use std::time::Instant;

use r2r::geometry_msgs::msg::PoseStamped;
use r2r::goal_reachability::msg::Verdict;
use r2r::std_msgs::msg::Bool;
use r2r::visualization_msgs::msg::MarkerArray;
use r2r::{Publisher, QosProfile};

use super::intake::Intake;
use super::limits::QUEUE_DEPTH;
use super::log;
use super::markers::markers;
use super::situation::{Anchor, Situation};
use super::verdict::{self, Answer};
use crate::Point;
use crate::world::Detail;

/// How far the robot moves before its marker follows, in metres.
const REDRAW_DISTANCE: f64 = 0.05;

pub(super) struct Watch {
    verdicts: Publisher<Verdict>,
    reachable: Publisher<Bool>,
    markers: Publisher<MarkerArray>,
    reachable_goals: Publisher<PoseStamped>,
    goal: Option<Anchor>,
    shown: Option<Shown>,
}

/// What was last published.
struct Shown {
    answer: Answer,
    message: Verdict,
    start: Option<Point>,
    goal: Option<Point>,
}

impl Watch {
    pub(super) fn new(intake: &mut Intake) -> Result<Self, String> {
        let latched = || QosProfile::default().transient_local().keep_last(1);
        Ok(Self {
            verdicts: intake.publisher("~/verdict", latched())?,
            reachable: intake.publisher("~/reachable", latched())?,
            markers: intake.publisher("~/markers", latched())?,
            reachable_goals: intake.publisher("~/reachable_goal", QosProfile::default().keep_last(QUEUE_DEPTH))?,
            goal: None,
            shown: None,
        })
    }

    /// Takes a goal from a topic.
    pub(super) fn set_goal(&mut self, pose: PoseStamped, situation: &mut Situation) {
        self.follow(situation.anchor(pose.clone()), situation);
        if self.shown.as_ref().is_some_and(|shown| verdict::is_reachable(&shown.answer)) {
            log::if_unsent("the reachable goal", self.reachable_goals.publish(&pose));
        }
    }

    /// Takes a goal from the gate, which is asked about the same one again and again.
    pub(super) fn adopt(&mut self, goal: Anchor, situation: &mut Situation) {
        let is_same =
            |old: &PoseStamped| old.header.frame_id == goal.pose.header.frame_id && old.pose == goal.pose.pose;
        if !self.goal.as_ref().is_some_and(|old| is_same(&old.pose)) {
            self.follow(goal, situation);
        }
    }

    /// Makes the next refresh publish, even if the proof is as it was.
    pub(super) fn invalidate(&mut self) {
        self.shown = None;
    }

    /// Publishes if the status or the proof has changed. Only then is the explanation worked out.
    pub(super) fn refresh(&mut self, situation: &mut Situation) {
        let Some(anchor) = &mut self.goal else { return };
        let began = Instant::now();
        let (start, goal) = (situation.robot(), anchor.locate(situation, "goal"));
        let ends = situation.ends(&start, &goal);
        let mut ask = |detail| ends.clone().map(|[start, goal]| situation.world.watch(start, goal, detail));
        if self.shown.as_ref().is_some_and(|shown| says_the_same(&shown.answer, &ask(Detail::Proof))) {
            return;
        }
        let answer = ask(Detail::Explained);
        situation.health.last_compute_time = began.elapsed();

        let mut message = verdict::message(&answer, anchor.pose.clone(), situation, began.elapsed());
        match &answer {
            Ok(verdict) => {
                verdict::add_proof(&mut message, verdict);
                if self.shown.as_ref().is_none_or(|shown| shown.message.status != message.status) {
                    log::info(format_args!("{}: {}", verdict.status, message.reason));
                }
            }
            Err(cause) => situation.health.throttle.warn("goal", format_args!("no verdict on the goal: {cause}")),
        }
        log::if_unsent("the verdict", self.verdicts.publish(&message));
        log::if_unsent("the verdict", self.reachable.publish(&Bool { data: verdict::is_reachable(&answer) }));
        self.shown = Some(Shown { answer, message, start: start.ok(), goal: goal.ok() });
        self.draw(situation);
    }

    /// Moves the robot's marker after the robot.
    pub(super) fn redraw(&mut self, situation: &mut Situation) {
        let (Some(shown), Ok(start)) = (&mut self.shown, situation.robot()) else { return };
        if shown.start.is_none_or(|drawn| (drawn - start).norm() > REDRAW_DISTANCE) {
            shown.start = Some(start);
            self.draw(situation);
        }
    }

    /// The published verdict's reason.
    pub(super) fn reason(&self) -> Option<&str> {
        self.shown.as_ref().map(|shown| shown.message.reason.as_str())
    }

    fn follow(&mut self, goal: Anchor, situation: &mut Situation) {
        self.goal = Some(goal);
        self.invalidate();
        self.refresh(situation);
    }

    fn draw(&self, situation: &Situation) {
        if let Some(Shown { message, start, goal, .. }) = &self.shown {
            log::if_unsent("the markers", self.markers.publish(&markers(message, *start, *goal, &situation.world)));
        }
    }
}

fn says_the_same(old: &Answer, new: &Answer) -> bool {
    match (old, new) {
        (Ok(old), Ok(new)) => {
            let is_same_cycle = std::ptr::eq(old.cycle(), new.cycle()) || old.cycle() == new.cycle();
            old.status == new.status && is_same_cycle && old.blockers() == new.blockers()
        }
        _ => old == new,
    }
}
