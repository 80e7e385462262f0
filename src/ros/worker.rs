//! The thread that owns the world.

use std::collections::VecDeque;
use std::time::Instant;

use r2r::diagnostic_msgs::msg::DiagnosticArray;
use r2r::{Publisher, QosProfile};

use super::gate::Gate;
use super::inbox::{Inbox, Input, Question};
use super::intake::Intake;
use super::parameters::Settings;
use super::situation::Situation;
use super::watch::Watch;
use super::{check, diagnostics, log};

pub(super) struct Worker {
    situation: Situation,
    watch: Watch,
    gate: Gate,
    questions: VecDeque<(Instant, Question)>,
    diagnostics: Publisher<DiagnosticArray>,
    next_report: Instant,
}

impl Worker {
    pub(super) fn new(intake: &mut Intake, settings: &Settings) -> Result<Self, String> {
        Ok(Self {
            situation: Situation::new(settings.clone(), intake.names.clone())?,
            watch: Watch::new(intake)?,
            gate: Gate::default(),
            questions: VecDeque::new(),
            diagnostics: intake.publisher("/diagnostics", QosProfile::default())?,
            next_report: Instant::now(),
        })
    }

    /// Each turn takes in all that has arrived and answers one question, so every answer rests on the newest state.
    pub(super) fn run(mut self, inbox: &Inbox) {
        while let Some(inputs) = inbox.take(self.deadline()) {
            for (arrived, input) in inputs {
                self.take(arrived, input);
            }
            self.situation.settle();
            if self.can_answer() {
                self.answer();
            }
            self.gate.review(&mut self.situation, &mut self.watch);
            self.watch.refresh(&mut self.situation);
            if Instant::now() >= self.next_report {
                self.report();
            }
        }
    }

    fn deadline(&self) -> Instant {
        let timers = [self.can_answer().then(Instant::now), self.situation.next_change(), self.gate.next_timeout()];
        timers.into_iter().flatten().fold(self.next_report, Instant::min)
    }

    fn take(&mut self, arrived: Instant, input: Input) {
        match input {
            Input::Message(topic, content) => self.situation.take(arrived, topic, content),
            Input::Publishers(topic, fault) => self.situation.health.set_fault(&topic, fault),
            Input::Settings(settings) => {
                if settings.model != self.situation.settings.model {
                    self.watch.invalidate();
                }
                self.situation.configure(*settings);
            }
            Input::Question(question) => self.questions.push_back((arrived, question)),
        }
    }

    fn can_answer(&self) -> bool {
        self.questions.front().is_some_and(|(asked, _)| !self.situation.is_behind(*asked))
    }

    fn answer(&mut self) {
        match self.questions.pop_front() {
            Some((_, Question::Goal(pose))) => self.watch.set_goal(pose, &mut self.situation),
            Some((_, Question::Check(request))) => check::answer(request, &mut self.situation),
            Some((_, Question::Gate(request))) => self.gate.admit(request, &self.situation),
            None => {}
        }
    }

    fn report(&mut self) {
        self.next_report = Instant::now() + diagnostics::PERIOD;
        self.watch.redraw(&mut self.situation);
        let report = diagnostics::report(&mut self.situation, self.watch.reason());
        log::if_unsent("diagnostics", self.diagnostics.publish(&report));
    }
}
