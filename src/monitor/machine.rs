//! The state machine: events in, effects out.

use std::collections::VecDeque;
use std::time::Duration;

use nalgebra::Point3;

use super::clock::Moment;
use super::diagnostics::{self, Reporter};
use super::effect::{Effect, Effects, Interests, ReachableMap};
use super::event::{Event, Lane, Question};
use super::gate::Gate;
use super::job::Pending;
use super::message::{Obstacle, ObstacleAction, ObstacleArray};
use super::names::Names;
use super::settings::Settings;
use super::state::State;
use super::watch::Watch;
use super::{approach, check};
use crate::grid::{BitPlane, Geometry, Grid};

/// The least time between two requests for the costmap.
const FETCH_PERIOD: Duration = Duration::from_secs(1);

/// Hand it all that has arrived with [`take`](Self::take), then call [`step`](Self::step), and again when more arrives
/// or the time that it returned has come. Each step takes one question, so every answer rests on the newest state.
pub struct Monitor {
    state: State,
    watch: Watch,
    gate: Gate,
    reachable_cells: ReachableCells,
    obstacle_list: ObstacleList,
    /// Each with the uptime of its arrival.
    questions: VecDeque<(Duration, Question)>,
    /// Calls of the services that wait for their lane.
    calls: VecDeque<Question>,
    is_advice_due: bool,
    reporter: Reporter,
    /// Uptimes.
    next_diagnostics: Duration,
    next_fetch: Duration,
    /// As last asked for.
    interests: Interests,
}

impl Monitor {
    pub fn new(settings: Settings, names: Names) -> Result<Self, String> {
        Ok(Self {
            state: State::new(settings, names)?,
            watch: Watch::default(),
            gate: Gate::default(),
            reachable_cells: ReachableCells::default(),
            obstacle_list: ObstacleList::default(),
            questions: VecDeque::new(),
            calls: VecDeque::new(),
            is_advice_due: false,
            reporter: Reporter::default(),
            next_diagnostics: Duration::ZERO,
            next_fetch: Duration::ZERO,
            interests: Interests::default(),
        })
    }

    pub fn take(&mut self, arrived: Moment, event: Event) {
        self.state.advance(arrived);
        match event {
            Event::Message(topic, content) => self.state.take(topic, content),
            Event::Publishers(topic, publishers) => self.state.set_publishers(&topic, publishers),
            Event::Nav2(event) => self.state.take_from_nav2(event),
            Event::Settings(settings) => self.state.set_own_settings(*settings),
            Event::Question(question) => self.questions.push_back((arrived.uptime, question)),
            Event::Cancel(id) => {
                self.questions.retain(|(_, question)| !matches!(question, Question::Gate(asked, _) if *asked == id));
                self.gate.cancel(id, &self.state);
            }
            Event::WantsReachableMap(is_wanted) => self.reachable_cells.is_wanted = is_wanted,
            Event::Plan(plan) => self.gate.note_plan(plan, &self.state),
            Event::JobEnded(end) => self.state.lanes.release(end),
            Event::ComputeTime(took) => self.reporter.last_compute_time = took,
        }
    }

    /// Returns the uptime by which to step again.
    pub fn step(&mut self, now: Moment, effects: &mut dyn FnMut(Effect)) -> Duration {
        self.state.advance(now);
        self.state.settle();
        self.watch.collect(&mut self.state);
        self.take_question(effects);
        self.gate.review(&mut self.state, &mut self.watch, effects);
        let is_new_second = now.uptime >= self.next_diagnostics;
        if is_new_second {
            self.next_diagnostics = now.uptime + diagnostics::PERIOD;
            // Whether the robot's frame is where Nav2's is depends on tf.
            self.state.follow_settings();
            self.watch.move_markers(&mut self.state);
        }
        self.watch.refresh(&mut self.state, effects);
        self.start_bulk_work(is_new_second, effects);
        self.ask_nav2(now.uptime, effects);
        if is_new_second {
            self.obstacle_list.refresh(&self.state, effects);
            effects(Effect::Diagnostics(self.reporter.report(&mut self.state, &self.watch, &self.gate)));
        }
        self.state.log().lines.drain(..).for_each(|(severity, text)| effects(Effect::Log(severity, text)));

        // What is overdue waits for a job, and the end of that job brings a step.
        let timers = self.gate.timers().chain(self.watch.next_refresh()).filter(|&at| at > now.uptime);
        let timers = timers.chain(self.state.next_change()).chain(self.next_question().map(|_| now.uptime));
        timers.fold(self.next_diagnostics, Duration::min)
    }

    fn ask_nav2(&mut self, now: Duration, effects: Effects<'_>) {
        if now >= self.next_fetch && self.state.misses_costmap(self.gate.overdue(now)) {
            self.next_fetch = now + FETCH_PERIOD;
            effects(Effect::FetchCostmap);
        }
        let interests = self.state.interests();
        if interests != self.interests {
            self.interests = interests.clone();
            effects(Effect::ListenTo(interests));
        }
    }

    /// The gate's come first.
    fn next_question(&self) -> Option<usize> {
        let ready = || self.questions.iter().take_while(|(asked, _)| !self.state.is_behind(*asked)).map(|it| &it.1);
        let can_be_taken = |question: &Question| {
            self.watch.takes_goals() || !matches!(question, Question::Goal(_) | Question::Point(_))
        };
        ready().position(|question| matches!(question, Question::Gate(..))).or_else(|| ready().position(can_be_taken))
    }

    fn take_question(&mut self, effects: Effects<'_>) {
        let Some((arrived, question)) = self.next_question().and_then(|at| self.questions.remove(at)) else { return };
        let state = &mut self.state;
        match question {
            Question::Gate(id, request) => self.gate.admit(id, request, state),
            Question::Goal(pose) => self.watch.set_goal(pose, true, arrived, state, effects),
            Question::Point(pose) => self.watch.set_goal(pose, false, arrived, state, effects),
            Question::Check(id, request) if check::is_short(&request, state) => {
                check::answer(id, request, None, state, effects)
            }
            call => self.calls.push_back(call),
        }
    }

    /// What is done each second goes first, so that a stream of calls cannot starve it.
    fn start_bulk_work(&mut self, is_new_second: bool, effects: Effects<'_>) {
        let state = &mut self.state;
        self.is_advice_due = (self.is_advice_due || is_new_second) && !self.watch.advise(state, effects);
        self.reachable_cells.refresh(is_new_second, state, effects);
        match state.lanes.is_free(Lane::Bulk).then(|| self.calls.pop_front()).flatten() {
            Some(Question::Check(id, request)) => check::answer(id, request, Some(Lane::Bulk), state, effects),
            Some(Question::Approach(id, request)) => approach::answer(id, request, state, effects),
            _ => {}
        }
    }
}

/// The shapes that the node holds, for `~/obstacles`.
#[derive(Default)]
struct ObstacleList {
    /// The obstacles' revision and the next expiry, at the last look.
    seen: Option<((u64, usize), Option<Duration>)>,
    was_empty: bool,
}

impl ObstacleList {
    /// A lifetime is what is left of it.
    fn refresh(&mut self, state: &State, effects: Effects<'_>) {
        let (world, now) = (state.world(), state.clock().elapsed());
        let seen = Some((world.obstacles_revision(), world.next_expiry()));
        if std::mem::replace(&mut self.seen, seen) == seen {
            return;
        }
        let obstacles = Vec::from_iter(world.live_shapes().map(|(id, shape, expires)| {
            let points = shape.points().iter().map(|point| Point3::new(point.x, point.y, 0.0)).collect();
            let lifetime =
                Some(expires.map_or(Duration::ZERO, |at| at.saturating_sub(now).max(Duration::from_nanos(1))));
            Obstacle { id: id.into(), action: ObstacleAction::Add { points, radius: shape.radius(), lifetime } }
        }));
        if !(std::mem::replace(&mut self.was_empty, obstacles.is_empty()) && obstacles.is_empty()) {
            effects(Effect::Obstacles(ObstacleArray { header: state.header(), obstacles }));
        }
    }
}

const REACHED: i8 = 0;
const NOT_REACHED: i8 = 100;
const NO_VERDICT: i8 = -1;

/// What was last published, in which frame. No cells: nothing could be said.
type Shown = (String, Geometry, Option<BitPlane>);

/// The topic `~/reachable_map`, which is made only while someone listens.
#[derive(Default)]
struct ReachableCells {
    is_wanted: bool,
    is_due: bool,
    shown: Option<Shown>,
    job: Pending<Shown>,
}

impl ReachableCells {
    /// Publishes if the cells have changed. A second that begins during its own job is skipped, which gives others a turn.
    fn refresh(&mut self, is_new_second: bool, state: &mut State, effects: Effects<'_>) {
        self.is_due |= is_new_second && !self.job.is_running();
        self.shown = self.job.collect(state).or(self.shown.take());
        if !(state.lanes.is_free(Lane::Bulk) && std::mem::take(&mut self.is_due) && self.is_wanted) {
            return;
        }
        let Some(&geometry) = state.world().grid().map(Grid::geometry) else { return };
        let (start, header, shown) =
            (state.check_map().and_then(|()| state.robot()), state.header(), self.shown.take());
        self.job = Pending::start(Some(Lane::Bulk), state, effects, move |world, effects| {
            let now = (header.frame.clone(), geometry, start.ok().and_then(|start| world.reached_cells(start)));
            if shown.as_ref() != Some(&now) {
                let mut values = vec![if now.2.is_some() { NOT_REACHED } else { NO_VERDICT }; geometry.rect().area()];
                for span in now.2.iter().flat_map(|cells| cells.set_spans(geometry.rect())) {
                    values[span.y as usize * geometry.width()..][span.x0 as usize..span.x1 as usize].fill(REACHED);
                }
                effects(Effect::ReachableMap(Box::new(ReachableMap { header, geometry, values })));
            }
            now
        });
    }
}
