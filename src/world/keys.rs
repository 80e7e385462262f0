//! A verdict as keys and values: its serde form, which is also the command's JSON.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::cause::{Cause, Restored};
use super::verdict::{Status, Verdict};
use crate::Point;
use crate::footprint::Pose;

/// `About` has the keys that say which question this answers. They come early, before a long cycle.
#[derive(Serialize, Deserialize)]
pub(crate) struct VerdictKeys<About> {
    status: Status,
    reason: String,
    #[serde(flatten)]
    about: About,
    start_used: Option<[f64; 2]>,
    goal_used: Option<[f64; 2]>,
    cycle: Option<Vec<[f64; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cage: Option<Vec<[f64; 2]>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    blockers: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nearest_reachable: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    passable_radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pinch: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stuck_at: Option<[f64; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    may_open: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    needs_unknown: Option<bool>,
}

impl<About> VerdictKeys<About> {
    pub fn new(verdict: &Verdict, about: About) -> Self {
        let pairs = |points: &[Point]| (!points.is_empty()).then(|| points.iter().map(|&it| it.into()).collect());
        Self {
            status: verdict.status,
            reason: verdict.reason(),
            about,
            start_used: verdict.start_used.map(Into::into),
            goal_used: verdict.goal_used.map(Into::into),
            cycle: pairs(verdict.cycle()),
            cage: pairs(verdict.cage()),
            blockers: verdict.blockers().to_vec(),
            nearest_reachable: verdict.nearest_reachable.map(Into::into),
            passable_radius: verdict.passable_radius,
            pinch: verdict.pinch.map(Into::into),
            stuck_at: verdict.stuck_at().and_then(|pose| Some([pose.position.x, pose.position.y, pose.yaw?])),
            may_open: verdict.may_open,
            needs_unknown: verdict.needs_unknown,
        }
    }
}

/// With the keys of `reachability check --json`.
impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        VerdictKeys::new(self, ()).serialize(serializer)
    }
}

/// Reads a line of `reachability check --json` too. Fields and methods give what they gave before it was written.
impl<'de> Deserialize<'de> for Verdict {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let keys = VerdictKeys::<()>::deserialize(deserializer)?;
        let points = |pairs: Option<Vec<[f64; 2]>>| pairs.into_iter().flatten().map(Point::from).collect();
        let restored = Restored {
            reason: keys.reason,
            cycle: points(keys.cycle),
            cage: points(keys.cage),
            blockers: keys.blockers,
            stuck_at: keys.stuck_at.map(|[x, y, yaw]| Pose::new(Point::new(x, y), yaw)),
        };
        Ok(Self {
            status: keys.status,
            start_used: keys.start_used.map(Point::from),
            goal_used: keys.goal_used.map(Point::from),
            nearest_reachable: keys.nearest_reachable.map(Point::from),
            passable_radius: keys.passable_radius,
            pinch: keys.pinch.map(Point::from),
            may_open: keys.may_open,
            needs_unknown: keys.needs_unknown,
            cause: Cause::Restored(Box::new(restored)),
        })
    }
}
