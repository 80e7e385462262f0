//! A verdict on a map, as a JSON object or in sentences.

use serde::Serialize;

use super::output::{Place, list_places, list_some, pair, printable};
use crate::Point;
use crate::picture::{self, Answered};
use crate::world::{ApproachPose, Status, Target, Travel, Verdict, VerdictKeys};

/// A verdict, and the keys that only some commands give.
#[derive(Clone)]
pub(crate) struct Answer {
    pub answered: Answered,
    pub area_m2: Option<f64>,
    /// `lost` or `gained`, and where the edit is.
    pub change: Option<(&'static str, Point)>,
    pub travel: Option<Travel>,
    pub approach: Option<(Target, Vec<ApproachPose>)>,
}

#[derive(Serialize)]
struct About<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    area_m2: Option<f64>,
    goal: [f64; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    goal_yaw: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    change: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    changed_at: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    travel: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    largest_radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    narrowest: Option<[f64; 2]>,
    /// A point, or a list of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<serde_json::Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    poses: Option<Vec<PoseKeys>>,
}

#[derive(Serialize)]
struct PoseKeys {
    pose: [f64; 3],
    distance: f64,
    travel: f64,
}

impl From<Answered> for Answer {
    fn from(answered: Answered) -> Self {
        Self { answered, area_m2: None, change: None, travel: None, approach: None }
    }
}

impl Serialize for Answer {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { answered: Answered { name, goal, verdict }, area_m2, change, travel, approach } = self;
        let narrowest = travel.and_then(|it| it.narrowest);
        let keys_of = |&ApproachPose { position, yaw, distance, travel }| PoseKeys {
            pose: [position.x, position.y, yaw],
            distance,
            travel,
        };
        let about = About {
            name: name.as_deref(),
            area_m2: *area_m2,
            goal: pair(&goal.position),
            goal_yaw: goal.yaw,
            change: change.map(|(change, _)| change),
            changed_at: change.map(|(_, at)| pair(&at)),
            travel: travel.map(|it| it.length),
            largest_radius: narrowest.map(|(radius, _)| radius),
            narrowest: narrowest.map(|(_, at)| pair(&at)),
            target: approach.as_ref().map(|(target, _)| match &target.points[..] {
                [point] => pair(point).to_vec().into(),
                points => points.iter().map(|point| pair(point).to_vec()).collect(),
            }),
            poses: approach.as_ref().map(|(_, poses)| poses.iter().map(keys_of).collect()),
        };
        VerdictKeys::new(verdict, about).serialize(serializer)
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
