//! The node's entry on `/diagnostics`.

use std::time::Duration;

use r2r::diagnostic_msgs::msg::{DiagnosticArray, DiagnosticStatus, KeyValue};
use r2r::std_msgs::msg::Header;

use super::situation::Situation;

pub(super) const PERIOD: Duration = Duration::from_secs(1);
/// How long a refused message keeps the level at WARN.
const REFUSAL_SHOWN: Duration = Duration::from_secs(5);

/// `verdict` is the reason last published for the watched goal.
pub(super) fn report(situation: &mut Situation, verdict: Option<&str>) -> DiagnosticArray {
    let problems = problems(situation);
    let status = DiagnosticStatus {
        level: if problems.is_empty() { DiagnosticStatus::OK as u8 } else { DiagnosticStatus::WARN as u8 },
        name: format!("{}: status", situation.names.node.trim_start_matches('/')),
        message: if problems.is_empty() { "ready".into() } else { problems.join("; ") },
        hardware_id: "none".into(),
        values: values(situation, verdict),
    };
    DiagnosticArray {
        header: Header { stamp: situation.clock.stamp().into(), ..Header::default() },
        status: vec![status],
    }
}

fn problems(situation: &mut Situation) -> Vec<String> {
    let unanswered = situation.check_map().and_then(|()| situation.robot()).err();
    let mut problems: Vec<_> = unanswered.iter().map(ToString::to_string).collect();
    if situation.clock.awaits_simulation() {
        problems.push("use_sim_time is true, and no time has arrived on /clock".into());
    }
    if let Some(cause) = &situation.map.missed_patch {
        problems.push(format!("the grid may be wrong until the next full one, as a patch was refused: {cause}"));
    }
    let mut report = |what: String, cause: &str| {
        if !problems.iter().any(|problem| problem.contains(cause)) {
            problems.push(format!("{what}: {cause}"));
        }
    };
    for (topic, input) in &situation.health.inputs {
        if let Some(fault) = &input.fault {
            report(format!("cannot hear {topic}"), fault);
        }
        // A full grid makes up for every patch before it.
        let is_patches = **topic == situation.names.resolve(&situation.settings.patch_topic());
        if let Some((when, cause)) = &input.last_refusal
            && when.elapsed() < REFUSAL_SHOWN
            && !is_patches
        {
            report(format!("refused a message on {topic}"), cause);
        }
    }
    problems
}

fn values(situation: &Situation, verdict: Option<&str>) -> Vec<KeyValue> {
    let (statistics, health) = (situation.world.statistics(), &situation.health);
    let mut values = Vec::new();
    let mut add = |key: &str, value: &dyn ToString| values.push(KeyValue { key: key.into(), value: value.to_string() });
    add("verdict", &verdict.unwrap_or("no goal is watched"));
    add("obstacles", &statistics.obstacles);
    add("boxes", &statistics.boxes);
    add("insertions", &statistics.insertions);
    add("rebuilds", &statistics.rebuilds);
    add("labellings", &statistics.labellings);
    add("messages refused", &health.inputs.values().map(|input| input.refused).sum::<u64>());
    add("last compute time (ms)", &format!("{:.3}", health.last_compute_time.as_secs_f64() * 1e3));
    for (topic, input) in &health.inputs {
        let age = input.last_arrival.map_or("never".into(), |then| format!("{:.3}", situation.clock.age(then)));
        add(&format!("{topic} age (s)"), &age);
        add(&format!("{topic} received"), &input.received);
        if let Some((_, cause)) = &input.last_refusal {
            add(&format!("{topic} refused"), &input.refused);
            add(&format!("{topic} last refusal"), cause);
        }
    }
    values
}
