//! The state machine: events in, effects out.

use std::collections::VecDeque;
use std::time::Duration;

use super::clock::Moment;
use super::diagnostics::{self, Reporter};
use super::effect::{Effect, Effects, Interests};
use super::event::{Event, Question};
use super::gate::Gate;
use super::names::Names;
use super::obstacle_list::ObstacleList;
use super::reachable_map::ReachableCells;
use super::settings::Settings;
use super::state::State;
use super::watch::Watch;
use super::{approach, check};

/// The least time between two requests for the costmap.
const FETCH_PERIOD: Duration = Duration::from_secs(1);

/// Hand it all that has arrived with [`take`](Self::take), then call [`step`](Self::step), and again when more arrives
/// or the time that it returned has come. Each step answers one question, so every answer rests on the newest state.
pub struct Monitor {
    state: State,
    watch: Watch,
    gate: Gate,
    reachable_cells: ReachableCells,
    obstacle_list: ObstacleList,
    /// Each with the uptime of its arrival.
    questions: VecDeque<(Duration, Question)>,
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
            Event::Finding(finding) => self.gate.take_finding(*finding, &mut self.state),
            Event::ComputeTime(took) => self.reporter.last_compute_time = took,
        }
    }

    /// Returns the uptime by which to step again.
    pub fn step(&mut self, now: Moment, effects: &mut dyn FnMut(Effect)) -> Duration {
        self.state.advance(now);
        self.state.settle();
        if self.can_answer() {
            self.answer(effects);
        }
        self.gate.review(&mut self.state, &mut self.watch, effects);
        self.watch.refresh(&mut self.state, effects);
        self.ask_nav2(now.uptime, effects);
        if now.uptime >= self.next_diagnostics {
            self.next_diagnostics = now.uptime + diagnostics::PERIOD;
            // Whether the robot's frame is where Nav2's is depends on tf.
            self.state.follow_settings();
            self.watch.redraw(&mut self.state, effects);
            // These are no verdicts, so they wait while a question does.
            if self.questions.is_empty() {
                self.watch.advise(&mut self.state, effects);
                self.reachable_cells.refresh(&mut self.state, effects);
            }
            self.obstacle_list.refresh(&self.state, effects);
            effects(Effect::Diagnostics(self.reporter.report(&mut self.state, &self.watch, &self.gate)));
        }
        self.state.log().lines.drain(..).for_each(|(severity, text)| effects(Effect::Log(severity, text)));

        let timers = [
            self.can_answer().then_some(now.uptime),
            self.state.next_change(),
            self.gate.next_review(),
            self.watch.next_refresh(),
        ];
        timers.into_iter().flatten().fold(self.next_diagnostics, Duration::min)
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

    fn can_answer(&self) -> bool {
        self.questions.front().is_some_and(|(asked, _)| !self.state.is_behind(*asked))
    }

    fn answer(&mut self, effects: Effects<'_>) {
        match self.questions.pop_front() {
            Some((arrived, Question::Goal(pose))) => self.watch.set_goal(pose, true, arrived, &mut self.state, effects),
            Some((arrived, Question::Point(pose))) => {
                self.watch.set_goal(pose, false, arrived, &mut self.state, effects)
            }
            Some((_, Question::Check(id, request))) => check::answer(id, request, &mut self.state, effects),
            Some((_, Question::Approach(id, request))) => approach::answer(id, request, &mut self.state, effects),
            Some((_, Question::Gate(id, request))) => self.gate.admit(id, request, &self.state),
            None => {}
        }
    }
}
