//! What diagnostics say of the inputs.

use std::time::Duration;

use super::State;
use crate::monitor::context::Context;

/// How long a refused message keeps the level at WARN.
const REFUSAL_SHOWN: Duration = Duration::from_secs(5);

impl State {
    pub fn problems(&mut self) -> Vec<String> {
        let no_verdict = self.map.check(&self.context).and_then(|()| self.robot()).err();
        let mut problems: Vec<_> = no_verdict.iter().map(ToString::to_string).collect();
        problems.extend(self.nav2.answers.problems());
        let Context { settings, names, clock, health, .. } = &self.context;
        if clock.awaits_simulation() {
            problems.push("use_sim_time is true, and no time has arrived on /clock".into());
        }
        if let Some(cause) = &self.map.missed_patch {
            problems.push(format!("the grid may be wrong until the next full one, as a patch was refused: {cause}"));
        }
        let mut report = |what: String, cause: &str| {
            if !problems.iter().any(|problem| problem.contains(cause)) {
                problems.push(format!("{what}: {cause}"));
            }
        };
        let patches = names.resolve(&settings.patch_topic());
        for (topic, input) in &health.inputs {
            if let Some(fault) = &input.publishers.fault {
                report(format!("cannot hear {topic}"), fault);
            }
            // A full grid makes up for every patch before it.
            if let Some((when, cause)) = &input.last_refusal
                && clock.uptime() < *when + REFUSAL_SHOWN
                && *topic != patches
            {
                report(format!("refused a message on {topic}"), cause);
            }
        }
        problems
    }

    pub fn refused_messages(&self) -> u64 {
        self.context.health.inputs.values().map(|input| input.refused).sum()
    }

    /// Each setting that Nav2 may give, with its value and its source, and then the static map.
    pub fn followed_values(&self) -> Vec<(&'static str, String)> {
        let mut values = self.nav2.answers.sources(self.settings());
        values.push(("static map", self.nav2.static_map_status(&self.context).into()));
        values
    }

    pub fn input_values(&self) -> Vec<(String, String)> {
        let mut values = Vec::new();
        for (topic, input) in &self.context.health.inputs {
            let age = input.last_arrival.map_or("never".into(), |then| format!("{:.3}", self.clock().age(then)));
            values.push((format!("{topic} age (s)"), age));
            values.push((format!("{topic} received"), input.received.to_string()));
            if let Some((_, cause)) = &input.last_refusal {
                values.push((format!("{topic} refused"), input.refused.to_string()));
                values.push((format!("{topic} last refusal"), cause.clone()));
            }
        }
        values
    }
}
