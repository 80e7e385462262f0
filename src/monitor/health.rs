//! How each input is doing.

use std::collections::BTreeMap;
use std::time::Duration;

use super::event::Publishers;
use super::names::{Names, Topic};
use super::settings::{Settings, StartSource};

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
