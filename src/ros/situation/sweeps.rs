//! Scans and clouds into the world: for each sensor, the newest whose transform is known.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Situation, Waiting};
use crate::ros::clock::Stamp;
use crate::ros::inbox::Sweep;
use crate::ros::parameters::StartSource;
use crate::ros::tf::When;
use crate::sensors::Placement;
use crate::world::ObstacleChange;

/// The most sweeps of one sensor that wait for tf.
const MAX_WAITING: usize = 32;

/// Oldest first. Keeping only the newest would starve a sensor that is always a little ahead of tf.
#[derive(Default)]
pub(super) struct SweepQueues(BTreeMap<Arc<str>, VecDeque<Waiting<Sweep>>>);

impl SweepQueues {
    pub(super) fn push(&mut self, sweep: Waiting<Sweep>) {
        let queue = self.0.entry(Arc::clone(&sweep.message.sensor)).or_default();
        // The oldest stay, since tf will reach them first.
        queue.truncate(MAX_WAITING - 1);
        queue.push_back(sweep);
    }

    pub(super) fn waiting_since(&self) -> Option<Instant> {
        self.0.values().filter_map(|queue| Some(queue.front()?.since)).min()
    }
}

impl Situation {
    pub(super) fn place_sweeps(&mut self) {
        let mut queues = std::mem::take(&mut self.sweeps);
        for queue in queues.0.values_mut() {
            for index in (0..queue.len()).rev() {
                let sweep = &queue[index];
                let outcome = match self.placement(&sweep.message) {
                    Ok(placement) => self.replace_hits(sweep, &placement),
                    Err(_) if sweep.since.elapsed() < self.patience() => continue,
                    Err(cause) => Err(cause),
                };
                if let Err(cause) = outcome {
                    self.health.refuse(&sweep.topic, cause);
                }
                queue.drain(..=index);
                break;
            }
        }
        self.sweeps = queues;
    }

    /// Removes every sensor's hits, and its waiting sweeps.
    pub(super) fn forget_sweeps(&mut self) {
        let sensors = std::mem::take(&mut self.sweeps).0.into_keys();
        let none = sensors.map(|name| ObstacleChange::Hits { sensor: name.to_string(), points: vec![], expires: None });
        // A removal passes no limit.
        let _ = self.change_obstacles(none.collect());
    }

    fn placement(&mut self, sweep: &Sweep) -> Result<Placement, String> {
        let when = When::At(Stamp::from(&sweep.header.stamp));
        let sensor = self.pose_of(&sweep.header.frame_id, when)?;
        let robot = match self.robot_at(when) {
            Err(_) if self.settings.start_source == StartSource::Topic => self.robot().map_err(|it| it.to_string())?,
            robot => robot?,
        };
        let heights = match sweep.is_cloud {
            true => self.settings.cloud_min_height..=self.settings.cloud_max_height,
            false => f64::NEG_INFINITY..=f64::INFINITY,
        };
        Ok(Placement { sensor, robot, robot_radius: self.settings.model.robot_radius, heights })
    }

    fn replace_hits(&mut self, sweep: &Waiting<Sweep>, placement: &Placement) -> Result<(), String> {
        let lifetime = Duration::from_secs_f64(self.settings.sensor_lifetime);
        self.change_obstacles(vec![ObstacleChange::Hits {
            sensor: sweep.message.sensor.to_string(),
            points: placement.hits(&sweep.message.points),
            expires: (!lifetime.is_zero()).then(|| sweep.arrived + lifetime),
        }])
    }
}
