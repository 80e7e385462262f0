//! The watched goal, and what is published about it.

use std::collections::VecDeque;
use std::time::Duration;

use super::drawing::{Remark, draw};
use super::effect::{Effect, Effects};
use super::event::Lane;
use super::inputs::FixedPose;
use super::job::Pending;
use super::message::PoseStamped;
use super::state::{Located, State};
use super::verdict::{Answer, Report};
use crate::Point;
use crate::convex::ToMove;
use crate::footprint::{Footprint, Pose};
use crate::grid::Options;
use crate::world::{Detail, Effort, Status, World, advice};

/// How far the robot or the goal moves before its marker follows, in metres.
const REDRAW_DISTANCE: f64 = 0.05;
/// The least time between two verdicts that differ only in their outline or advice, as a noisy scan makes them.
const QUIET: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Watch {
    goal: Option<FixedPose>,
    /// False for a clicked point.
    has_heading: bool,
    /// `None` until a job has begun on this goal's first verdict.
    proved: Option<Proved>,
    shown: Option<Shown>,
    /// It publishes a verdict or a picture, and gives back a verdict that it has published. Nothing else is published
    /// meanwhile, so they keep their order.
    job: Pending<Option<Shown>>,
    echoes: Echoes,
    remark: Option<Remark>,
    needs_drawing: bool,
}

/// The answer that was last handed on to be explained. Later answers are compared with it.
struct Proved {
    answer: Answer,
    options: Options,
    footprint: Option<Footprint>,
    /// Their revision.
    obstacles: (u64, usize),
    /// The uptime before which only a change of cause is published.
    quiet_until: Duration,
    is_outdated: bool,
}

/// What was last published.
struct Shown {
    report: Report,
    /// Whether its cause is new, and so goes to the log.
    is_news: bool,
    /// Where the start and the goal are drawn.
    places: [Option<Point>; 2],
    /// The start and the goal, if a glance did not settle what to move.
    unadvised: Option<[Pose; 2]>,
    advice: Pending<Option<ToMove<String>>>,
}

impl Proved {
    fn has_cause_of(&self, new: &Answer) -> bool {
        let (Ok(old), Ok(new)) = (&self.answer, new) else { return self.answer == *new };
        old.has_cause_of(new)
    }
}

impl Shown {
    fn names_a_removed_obstacle(&self, world: &World) -> bool {
        let blockers = self.report.answer.iter().flat_map(|verdict| verdict.blockers());
        !blockers.chain(self.report.to_move.iter().flat_map(|it| &it.obstacles)).all(|id| world.has_obstacle(id))
    }
}

fn have_one_outline(one: &Answer, other: &Answer) -> bool {
    one.iter().zip(other).all(|(one, other)| one.has_outline_of(other))
}

impl Watch {
    /// Each goal gets a verdict, so the next one waits until this is true.
    pub fn takes_goals(&self) -> bool {
        !self.job.is_running() && self.goal.is_some() == self.proved.is_some()
    }

    /// Takes a goal that arrived on a topic at this uptime.
    pub fn set_goal(
        &mut self,
        pose: PoseStamped,
        has_heading: bool,
        arrived: Duration,
        state: &mut State,
        effects: Effects<'_>,
    ) {
        self.has_heading = has_heading;
        self.follow(state.fix(pose.clone()), state, effects);
        let ends = self.locate(state).and_then(|[start, goal]| state.ends(&start, &goal).ok());
        if ends.is_some_and(|[start, goal]| {
            state.ask().watch_pose(start, goal, Detail::Status).status == Status::Reachable
        }) && self.echoes.admit(&pose, arrived, state)
        {
            effects(Effect::ReachableGoal(pose));
        }
    }

    /// Takes a goal from the gate, which is asked about the same one again and again, and transforms it each time.
    pub fn adopt(&mut self, pose: &PoseStamped, state: &mut State, effects: Effects<'_>) {
        let new = state.fix(pose.clone());
        self.has_heading = true;
        match &mut self.goal {
            Some(old) if old.pose.is_same_place(pose) => {
                if new.has_moved_from(old) {
                    *old = new;
                }
            }
            _ => self.follow(new, state, effects),
        }
    }

    /// Adds it to the next picture, or takes the last one out.
    pub fn set_remark(&mut self, remark: Option<Remark>) {
        self.needs_drawing |= remark != self.remark;
        self.remark = remark;
    }

    /// When a change that has been held back is to be published.
    pub fn next_refresh(&self) -> Option<Duration> {
        self.proved.as_ref().filter(|proved| proved.is_outdated).map(|proved| proved.quiet_until)
    }

    /// Takes what its jobs have found.
    pub fn collect(&mut self, state: &mut State) {
        if let Some(shown) = self.job.collect(state).flatten() {
            match &shown.report.answer {
                Ok(_) if !shown.is_news => {}
                Ok(verdict) => state.log().info(format_args!("{}: {}", verdict.status, shown.report.reason())),
                Err(cause) => state.log().warn_throttled("goal", format_args!("no verdict on the goal: {cause}")),
            }
            self.shown = Some(shown);
        }
        let Some(Shown { report, advice: job, .. }) = &mut self.shown else { return };
        let found = job.collect(state).flatten();
        if let Some(advice) = found.as_ref().and_then(advice).filter(|_| found != report.to_move) {
            (report.to_move, self.needs_drawing) = (found, true);
            state.log().info(format_args!("to open the way, {advice}"));
        }
    }

    /// Publishes at once if the cause or the options have changed, and in a while if only the outline or the advice has.
    pub fn refresh(&mut self, state: &mut State, effects: Effects<'_>) {
        let Some([start, goal]) = self.locate(state).filter(|_| !self.job.is_running()) else { return };
        self.proved.take_if(|proved| {
            (&proved.options, proved.footprint.as_ref()) != (state.world().options(), state.world().footprint())
        });
        let ends = state.ends(&start, &goal);
        let answer = ends.clone().map(|[start, goal]| state.ask().watch_pose(start, goal, Detail::Proof));
        let (now, obstacles) = (state.clock().uptime(), state.world().obstacles_revision());
        let mut is_news = true;
        if let Some((proved, shown)) = self.proved.as_mut().zip(self.shown.as_ref()) {
            let have_changed = proved.obstacles != obstacles;
            is_news = !proved.has_cause_of(&answer) || have_changed && shown.names_a_removed_obstacle(state.world());
            proved.is_outdated =
                !have_one_outline(&proved.answer, &answer) || shown.report.may_need_moving() && have_changed;
            if !is_news && (!proved.is_outdated || now < proved.quiet_until) {
                return self.redraw(state, effects);
            }
        }
        let is_short = answer.as_ref().map_or(true, |it| it.status == Status::Reachable && state.answers_quickly());
        let Some(fixed) = self.goal.as_ref().filter(|_| is_short || state.lanes.is_free(Lane::Goal)) else { return };
        // A change of cause does not hold back the next change of outline.
        let quiet_until = if is_news { now } else { now + QUIET };
        let (options, footprint) = (*state.world().options(), state.world().footprint().cloned());
        self.proved = Some(Proved { answer, options, footprint, obstacles, quiet_until, is_outdated: false });
        self.needs_drawing &= !is_news;

        let (basis, asked, remark) = (state.basis(), fixed.pose.clone(), self.remark.clone());
        let old = self.shown.as_ref().filter(|_| !is_news).map(|shown| shown.report.clone());
        let places = [start, goal].map(|end| end.ok().map(|end| end.position));
        self.job = Pending::start((!is_short).then_some(Lane::Goal), state, effects, move |world, effects| {
            let answer = ends.clone().map(|[start, goal]| world.watch_pose(start, goal, Detail::Explained));
            let mut report = basis.report(asked, answer);
            let movable = ends.ok().filter(|_| report.may_need_moving());
            report.to_move = movable.and_then(|ends| world.find_to_move(Effort::GLANCE, ends, &[]));
            if old.is_some_and(|old| have_one_outline(&old.answer, &report.answer) && old.reason() == report.reason()) {
                return None;
            }
            effects(Effect::Verdict(Box::new(report.clone())));
            effects(Effect::Drawing(draw(&report, places, remark.as_ref(), world)));
            let unadvised = movable.filter(|_| !report.to_move.as_ref().is_some_and(|it| it.is_fewest));
            Some(Shown { report, is_news, places, unadvised, advice: Pending::default() })
        });
        self.collect(state);
    }

    /// Looks longer for what to move. The verdict has gone out, so what it finds is for the markers and the log.
    /// Tells whether it is through, and need not wait for its lane.
    pub fn advise(&mut self, state: &mut State, effects: Effects<'_>) -> bool {
        let is_free = state.lanes.is_free(Lane::Bulk) && self.takes_goals();
        if let Some(shown) = self.shown.as_mut().filter(|_| is_free)
            && let Some(ends) = shown.unadvised.take()
        {
            shown.advice = Pending::start(Some(Lane::Bulk), state, effects, move |world, _| {
                world.find_to_move(Effort::MOMENT, ends, &[])
            });
        }
        is_free
    }

    /// Has the markers of the robot and the goal moved after them.
    pub fn move_markers(&mut self, state: &mut State) {
        let ends = self.locate(state).filter(|_| self.takes_goals());
        let (Some([Ok(start), goal]), Some(shown)) = (ends, &mut self.shown) else { return };
        let places = [Some(start.position), goal.ok().map(|goal| goal.position)];
        let has_moved = |(drawn, now): (Option<Point>, Option<Point>)| {
            now.is_some_and(|now| drawn.is_none_or(|drawn| (drawn - now).norm() > REDRAW_DISTANCE))
        };
        if shown.places.into_iter().zip(places).any(has_moved) {
            (shown.places, self.needs_drawing) = (places, true);
        }
    }

    /// The published verdict's reason.
    pub fn reason(&self) -> Option<String> {
        self.shown.as_ref().map(|shown| shown.report.reason())
    }

    /// The robot and the goal, if there is one.
    fn locate(&mut self, state: &mut State) -> Option<[Located; 2]> {
        let as_asked =
            |goal: Pose| if self.has_heading { state.with_yaw_tolerance(goal) } else { goal.position.into() };
        let goal = state.locate_fixed(self.goal.as_mut()?).map(as_asked);
        Some([state.robot(), goal])
    }

    fn follow(&mut self, goal: FixedPose, state: &mut State, effects: Effects<'_>) {
        (self.goal, self.proved) = (Some(goal), None);
        self.refresh(state, effects);
    }

    fn redraw(&mut self, state: &mut State, effects: Effects<'_>) {
        let Some(shown) = self.shown.as_ref().filter(|_| self.needs_drawing) else { return };
        // The walls along a long cycle take long to find.
        let lane = shown.report.answer.as_ref().is_ok_and(|it| !it.outline().is_empty()).then_some(Lane::Goal);
        if lane.is_none_or(|lane| state.lanes.is_free(lane)) {
            let (report, places, remark) = (shown.report.clone(), shown.places, self.remark.clone());
            self.job = Pending::start(lane, state, effects, move |world, effects| {
                effects(Effect::Drawing(draw(&report, places, remark.as_ref(), world)));
                None
            });
            self.needs_drawing = false;
            self.collect(state);
        }
    }
}

/// A goal that comes back later than this was sent anew.
const ROUND_TRIP: Duration = Duration::from_secs(1);
/// Only a loop of more goals than this goes unnoticed, and each of those takes a turn to answer.
const MOST_REMEMBERED: usize = 1_000;

/// The goals that were passed on a moment ago, each with its uptime. They keep a goal from going round for ever if
/// `~/reachable_goal` is wired back to `goal_pose`.
#[derive(Default)]
struct Echoes(VecDeque<(Duration, PoseStamped)>);

impl Echoes {
    /// Whether to pass on a reachable goal that arrived at this uptime.
    fn admit(&mut self, goal: &PoseStamped, arrived: Duration, state: &mut State) -> bool {
        let old = self.0.partition_point(|(passed, _)| *passed + ROUND_TRIP < arrived);
        self.0.drain(..old.max(self.0.len().saturating_sub(MOST_REMEMBERED)));
        // A relay may stamp it anew, and only its third coming tells a loop through one from a goal that was sent twice.
        let passes = self.0.iter().filter(|(_, passed)| passed.is_same_place(goal)).count();
        let is_wired_back = state.names().resolve("~/reachable_goal") == state.names().resolve("goal_pose");
        if passes > usize::from(!is_wired_back) {
            let warning = "a goal came back on goal_pose right after it was passed on, and is not passed on again; \
                           if ~/reachable_goal leads there, remap the node's goal_pose to a topic of its own";
            state.log().warn_throttled("loop", warning);
            return false;
        }
        self.0.push_back((state.clock().uptime(), goal.clone()));
        true
    }
}
