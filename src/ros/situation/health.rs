//! How each input is doing.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use crate::ros::inbox::Topic;
use crate::ros::log::Throttle;
use crate::ros::names::Names;
use crate::ros::parameters::{Settings, StartSource};

#[derive(Default)]
pub(in crate::ros) struct InputHealth {
    pub(in crate::ros) received: u64,
    pub(in crate::ros) refused: u64,
    /// On the node's clock.
    pub(in crate::ros) last_arrival: Option<Duration>,
    pub(in crate::ros) last_refusal: Option<(Instant, String)>,
    /// Why its publisher cannot be heard.
    pub(in crate::ros) fault: Option<String>,
}

pub(in crate::ros) struct Health {
    pub(in crate::ros) inputs: BTreeMap<Topic, InputHealth>,
    pub(in crate::ros) throttle: Throttle,
    pub(in crate::ros) last_compute_time: Duration,
}

impl Health {
    /// Lists the inputs that are expected, so that a silent one shows.
    pub(super) fn new(settings: &Settings, names: &Names) -> Self {
        let start = if settings.start_source == StartSource::Tf { "tf" } else { "initialpose" };
        let sensors = settings.scan_topics.iter().chain(&settings.cloud_topics).map(String::as_str);
        let expected = [&settings.map_topic, start].into_iter().filter(|name| !name.is_empty()).chain(sensors);
        Self {
            inputs: expected.map(|name| (names.resolve(name).into(), InputHealth::default())).collect(),
            throttle: Throttle::default(),
            last_compute_time: Duration::ZERO,
        }
    }

    pub(super) fn received(&mut self, topic: &Topic, now: Duration) {
        let input = self.input(topic);
        input.received += 1;
        input.last_arrival = Some(now);
    }

    pub(super) fn refuse(&mut self, topic: &Topic, cause: String) {
        self.throttle.warn(topic, format_args!("refused a message on {topic}: {cause}"));
        let input = self.input(topic);
        input.refused += 1;
        input.last_refusal = Some((Instant::now(), cause));
    }

    pub(in crate::ros) fn set_fault(&mut self, topic: &Topic, fault: Option<String>) {
        if let Some(fault) = &fault {
            self.throttle.warn(topic, format_args!("cannot hear {topic}: {fault}"));
        }
        self.input(topic).fault = fault;
    }

    fn input(&mut self, topic: &Topic) -> &mut InputHealth {
        self.inputs.entry(topic.clone()).or_default()
    }
}
