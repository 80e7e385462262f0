//! The watched goal, and what is published about it.

use std::time::Duration;

use super::drawing::{Remark, draw};
use super::echoes::Echoes;
use super::effect::{Effect, Effects};
use super::inputs::FixedPose;
use super::message::PoseStamped;
use super::state::State;
use super::verdict::{Answer, Report};
use crate::Point;
use crate::footprint::{Footprint, Pose};
use crate::grid::Options;
use crate::world::{Detail, Effort, World, advice};

/// How far the robot or the goal moves before its marker follows, in metres.
const REDRAW_DISTANCE: f64 = 0.05;
/// The least time between two verdicts that differ only in their outline or advice, as a noisy scan makes them.
const QUIET: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Watch {
    goal: Option<FixedPose>,
    /// False for a clicked point.
    has_heading: bool,
    shown: Option<Shown>,
    echoes: Echoes,
    remark: Option<Remark>,
}

/// What was last published.
struct Shown {
    report: Report,
    options: Options,
    footprint: Option<Footprint>,
    start: Option<Point>,
    goal: Option<Point>,
    /// The start and the goal, if a glance did not settle what to move.
    unadvised: Option<[Pose; 2]>,
    /// Their revision, when the advice was found.
    obstacles: (u64, usize),
    /// The uptime before which only a change of cause is published.
    quiet_until: Duration,
    is_outdated: bool,
}

impl Shown {
    fn has_cause_of(&self, new: &Answer, world: &World) -> bool {
        let (Ok(old), Ok(new)) = (&self.report.answer, new) else { return self.report.answer == *new };
        let mut to_move = self.report.to_move.iter().flat_map(|it| &it.obstacles);
        old.has_cause_of(new) && to_move.all(|id| world.has_obstacle(id))
    }

    fn has_outline_of(&self, new: &Answer) -> bool {
        self.report.answer.iter().zip(new).all(|(old, new)| old.has_outline_of(new))
    }
}

impl Watch {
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
        if self.shown.as_ref().is_some_and(|shown| shown.report.is_reachable())
            && self.echoes.admit(&pose, arrived, state)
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

    /// Adds it to the picture, or takes the last one out.
    pub fn show_remark(&mut self, remark: Option<Remark>, state: &State, effects: Effects<'_>) {
        if remark != self.remark {
            self.remark = remark;
            self.draw(state, effects);
        }
    }

    /// When a change that has been held back is to be published.
    pub fn next_refresh(&self) -> Option<Duration> {
        self.shown.as_ref().filter(|shown| shown.is_outdated).map(|shown| shown.quiet_until)
    }

    /// Publishes at once if the cause or the options have changed, and in a while if only the outline or the advice has.
    pub fn refresh(&mut self, state: &mut State, effects: Effects<'_>) {
        let Some(fixed) = &mut self.goal else { return };
        self.shown.take_if(|shown| {
            (&shown.options, shown.footprint.as_ref()) != (state.world().options(), state.world().footprint())
        });
        let as_asked =
            |goal: Pose| if self.has_heading { state.with_yaw_tolerance(goal) } else { goal.position.into() };
        let goal = state.locate_fixed(fixed).map(as_asked);
        let start = state.robot();
        let ends = state.ends(&start, &goal);
        let ask =
            |state: &mut State, detail| ends.clone().map(|[start, goal]| state.ask().watch_pose(start, goal, detail));
        let (now, obstacles) = (state.clock().uptime(), state.world().obstacles_revision());
        let mut is_news = true;
        if let Some(shown) = &mut self.shown {
            let answer = ask(state, Detail::Proof);
            is_news = !shown.has_cause_of(&answer, state.world());
            shown.is_outdated =
                !shown.has_outline_of(&answer) || shown.report.may_need_moving() && shown.obstacles != obstacles;
            if !is_news && (!shown.is_outdated || now < shown.quiet_until) {
                return;
            }
        }
        let answer = ask(state, Detail::Explained);
        let mut report = state.report(fixed.pose.clone(), answer);
        let movable = ends.ok().filter(|_| report.may_need_moving());
        report.to_move = movable.and_then(|ends| state.ask().find_to_move(Effort::GLANCE, ends, &[]));
        let unadvised = movable.filter(|_| !report.to_move.as_ref().is_some_and(|it| it.is_fewest));
        // A change of cause does not hold back the next change of outline.
        let quiet_until = if is_news { now } else { now + QUIET };
        if let Some(shown) = self.shown.as_mut().filter(|_| !is_news) {
            (shown.obstacles, shown.quiet_until, shown.is_outdated) = (obstacles, quiet_until, false);
            if shown.has_outline_of(&report.answer) && shown.report.reason() == report.reason() {
                return;
            }
        }
        effects(Effect::Verdict(Box::new(report.clone())));

        let log = state.log();
        match &report.answer {
            Ok(verdict) if is_news => {
                log.info(format_args!("{}: {}", verdict.status, report.reason()));
            }
            Ok(_) => {}
            Err(cause) => log.warn_throttled("goal", format_args!("no verdict on the goal: {cause}")),
        }
        let [start, goal] = [start, goal].map(|end| end.ok().map(|end| end.position));
        let (options, footprint) = (*state.world().options(), state.world().footprint().cloned());
        self.shown = Some(Shown {
            report,
            options,
            footprint,
            start,
            goal,
            unadvised,
            obstacles,
            quiet_until,
            is_outdated: false,
        });
        self.draw(state, effects);
    }

    /// Looks longer for what to move. The verdict has gone out, so what it finds is for the markers and the log.
    pub fn advise(&mut self, state: &mut State, effects: Effects<'_>) {
        let Some(Shown { report, unadvised, .. }) = &mut self.shown else { return };
        let found = unadvised.take().and_then(|ends| state.ask().find_to_move(Effort::MOMENT, ends, &[]));
        if let Some(advice) = found.as_ref().and_then(advice).filter(|_| found != report.to_move) {
            report.to_move = found;
            state.log().info(format_args!("to open the way, {advice}"));
            self.draw(state, effects);
        }
    }

    /// Moves the markers of the robot and the goal after them.
    pub fn redraw(&mut self, state: &mut State, effects: Effects<'_>) {
        let (Some(shown), Some(fixed), Ok(Pose { position: start, .. })) =
            (&mut self.shown, &mut self.goal, state.robot())
        else {
            return;
        };
        let goal = state.locate_fixed(fixed).ok().map(|goal| goal.position);
        let has_moved =
            |drawn: Option<Point>, now: Point| drawn.is_none_or(|drawn| (drawn - now).norm() > REDRAW_DISTANCE);
        if has_moved(shown.start, start) || goal.is_some_and(|goal| has_moved(shown.goal, goal)) {
            (shown.start, shown.goal) = (Some(start), goal);
            self.draw(state, effects);
        }
    }

    /// The published verdict's reason.
    pub fn reason(&self) -> Option<String> {
        self.shown.as_ref().map(|shown| shown.report.reason())
    }

    fn follow(&mut self, goal: FixedPose, state: &mut State, effects: Effects<'_>) {
        self.goal = Some(goal);
        self.shown = None;
        self.refresh(state, effects);
    }

    fn draw(&self, state: &State, effects: Effects<'_>) {
        if let Some(Shown { report, start, goal, .. }) = &self.shown {
            effects(Effect::Drawing(draw(report, [*start, *goal], self.remark.as_ref(), state.world())));
        }
    }
}
