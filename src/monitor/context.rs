//! What every part of the monitor may consult, and where it reports.

use std::collections::BTreeMap;
use std::time::Duration;

use super::clock::{Clock, Jump, Moment};
use super::event::Publishers;
use super::log::Log;
use super::names::{Names, Topic};
use super::settings::{Settings, StartSource};

pub(super) struct Context {
    pub settings: Settings,
    pub names: Names,
    pub clock: Clock,
    pub health: Health,
    pub log: Log,
}

impl Context {
    pub fn new(settings: Settings, names: Names) -> Self {
        let mut health = Health::default();
        health.expect(&settings, &names);
        Self { clock: Clock::new(settings.use_sim_time), health, log: Log::default(), settings, names }
    }

    pub fn advance(&mut self, to: Moment) -> Option<Jump> {
        let jump = self.clock.advance(to);
        self.log.now = self.clock.uptime();
        jump
    }

    pub fn configure(&mut self, settings: Settings) {
        for name in self.settings.sensors().filter(|&old| !settings.sensors().any(|new| new == old)) {
            self.health.inputs.remove(&self.names.resolve(name));
        }
        self.health.expect(&settings, &self.names);
        self.settings = settings;
    }

    pub fn note_arrival(&mut self, topic: &Topic) {
        let input = self.health.input(topic);
        input.received += 1;
        input.last_arrival = Some(self.clock.elapsed());
    }

    pub fn refuse(&mut self, topic: &Topic, cause: String) {
        self.log.warn_throttled(topic, format_args!("refused a message on {topic}: {cause}"));
        let input = self.health.input(topic);
        input.refused += 1;
        input.last_refusal = Some((self.clock.uptime(), cause));
    }

    pub fn set_publishers(&mut self, topic: &Topic, publishers: Publishers) {
        if let Some(fault) = &publishers.fault {
            self.log.warn_throttled(topic, format_args!("cannot hear {topic}: {fault}"));
        }
        self.health.input(topic).publishers = publishers;
    }
}

#[derive(Default)]
pub(super) struct InputHealth {
    pub received: u64,
    pub refused: u64,
    /// In elapsed time.
    pub last_arrival: Option<Duration>,
    /// The uptime, and the cause.
    pub last_refusal: Option<(Duration, String)>,
    pub publishers: Publishers,
}

impl InputHealth {
    pub fn is_published(&self) -> bool {
        self.received > 0 || !self.publishers.nodes.is_empty()
    }
}

/// How each input is doing.
#[derive(Default)]
pub(super) struct Health {
    pub inputs: BTreeMap<Topic, InputHealth>,
}

impl Health {
    /// Lists the inputs that are expected, so that a silent one shows.
    pub fn expect(&mut self, settings: &Settings, names: &Names) {
        let start = if settings.start_source == StartSource::Tf { "tf" } else { "initialpose" };
        for name in [&settings.map_topic, start].into_iter().filter(|name| !name.is_empty()).chain(settings.sensors()) {
            self.input(&names.resolve(name));
        }
    }

    pub fn input(&mut self, topic: &Topic) -> &mut InputHealth {
        self.inputs.entry(topic.clone()).or_default()
    }
}
