//! A verdict on a map, as a JSON object or in sentences.

use serde::Serialize;

use super::output::{Place, list_places, list_some, pair, pairs, printable};
use crate::picture::{self, Answered};
use crate::world::{Status, Travel, Verdict};

#[derive(Serialize)]
pub(super) struct Answer<'a> {
    status: String,
    reason: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area_m2: Option<f64>,
    goal: [f64; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    goal_yaw: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub changed_at: Option<[f64; 2]>,
    start_used: Option<[f64; 2]>,
    goal_used: Option<[f64; 2]>,
    cycle: Option<Vec<[f64; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cage: Option<Vec<[f64; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nearest_reachable: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    passable_radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pinch: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    may_open: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    needs_unknown: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    travel: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    largest_radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    narrowest: Option<[f64; 2]>,
}

impl<'a> Answer<'a> {
    pub fn new(Answered { name, goal, verdict }: &'a Answered) -> Self {
        Self {
            status: verdict.status.to_string(),
            reason: verdict.reason(),
            name: name.as_deref(),
            area_m2: None,
            goal: pair(&goal.position),
            goal_yaw: goal.yaw,
            change: None,
            changed_at: None,
            start_used: verdict.start_used.as_ref().map(pair),
            goal_used: verdict.goal_used.as_ref().map(pair),
            cycle: pairs(verdict.cycle()),
            cage: pairs(verdict.cage()),
            nearest_reachable: verdict.nearest_reachable.as_ref().map(pair),
            passable_radius: verdict.passable_radius,
            pinch: verdict.pinch.as_ref().map(pair),
            may_open: verdict.may_open,
            needs_unknown: verdict.needs_unknown,
            travel: None,
            largest_radius: None,
            narrowest: None,
        }
    }

    pub fn with_travel(self, travel: Option<Travel>) -> Self {
        let (largest_radius, at) = travel.and_then(|it| it.narrowest).unzip();
        Self { travel: travel.map(|it| it.length), largest_radius, narrowest: at.as_ref().map(pair), ..self }
    }
}

pub(super) fn sentences(Answered { name, goal, verdict }: &Answered) -> String {
    let (status, reason) = (verdict.status.to_string().replace('_', " "), picture::sentence(&verdict.reason()));
    let name = name.as_deref().map_or("Goal".to_owned(), printable);
    format!("{name} {}: {status}. {reason}{}", Place(goal.position), proof_lines(verdict))
}

/// Each begins with a line break. There are none unless the goal is unreachable.
pub(super) fn proof_lines(verdict: &Verdict) -> String {
    if verdict.status != Status::Unreachable {
        return String::new();
    }
    let (proof, outline) = (if verdict.cage().is_empty() { "Cycle" } else { "Cage" }, verdict.outline());
    let nearest = verdict.nearest_reachable.map(|nearest| format!("\n  Nearest reachable point: {}", Place(nearest)));
    format!("\n  {proof} of {} vertices: {}{}", outline.len(), list_places(outline), nearest.unwrap_or_default())
}

/// How many are reachable, and which are not.
pub(super) fn summary(answers: &[Answered]) -> String {
    let missed = answers.iter().filter(|answer| answer.verdict.status != Status::Reachable);
    let called = |answer: &Answered| answer.name.as_deref().map_or(Place(answer.goal.position).to_string(), printable);
    let missed: Vec<String> = missed.map(called).collect();
    let count = format!("{} of {} goals reachable.", answers.len() - missed.len(), answers.len());
    if missed.is_empty() { count } else { format!("{count} Not reachable: {}.", list_some(missed.iter(), ", ")) }
}
