//! Obstacle messages into the world, in order, each once its transform is known.

use std::collections::VecDeque;
use std::time::Instant;

use nalgebra::Isometry3;
use r2r::goal_reachability::msg::ObstacleArray;

use super::{Situation, Waiting};
use crate::ros::clock::Stamp;
use crate::ros::convert;
use crate::ros::tf::When;
use crate::world::ObstacleChange;

/// The most messages that are kept for the first grid.
const MAX_EARLY: usize = 1_000;

#[derive(Default)]
pub(super) struct ObstacleQueue {
    waiting: VecDeque<Waiting<ObstacleArray>>,
    /// The messages from before the first grid, whose frame may turn out not to be `global_frame`.
    early: VecDeque<Waiting<ObstacleArray>>,
}

impl ObstacleQueue {
    pub(super) fn push(&mut self, message: Waiting<ObstacleArray>) {
        self.waiting.push_back(message);
    }

    pub(super) fn waiting_since(&self) -> Option<Instant> {
        self.waiting.front().map(|first| first.since)
    }
}

impl Situation {
    pub(super) fn place_obstacles(&mut self) {
        let awaits_grid = self.settings.has_grid() && self.world.grid().is_none();
        if !awaits_grid {
            self.obstacles.early.clear();
        }
        while let Some(first) = self.obstacles.waiting.pop_front() {
            let Waiting { message, topic, since, arrived } = &first;
            let pose = match convert::adds_shapes(message) {
                true => self.pose_of(&message.header.frame_id, When::At(Stamp::from(&message.header.stamp))),
                false => Ok(Isometry3::identity()),
            };
            if pose.is_err() && since.elapsed() < self.patience() {
                return self.obstacles.waiting.push_front(first);
            }
            let changes = pose.and_then(|pose| convert::obstacle_changes(message, &pose, *arrived));
            if let Err(cause) = changes.and_then(|changes| self.change_obstacles(changes)) {
                self.health.refuse(topic, cause);
            }
            if awaits_grid {
                if self.obstacles.early.len() == MAX_EARLY {
                    self.obstacles.early.pop_front();
                }
                self.obstacles.early.push_back(first);
            }
        }
    }

    /// For when the world's frame changes. An obstacle in the wrong place could prove what is not so.
    pub(super) fn unplace_obstacles(&mut self) {
        if self.world.grid().is_some() && self.world.statistics().obstacles > 0 {
            let frame = &self.frame;
            self.health
                .throttle
                .warn("frame", format_args!("the grid's frame is now {frame:?}; removing all obstacles"));
        }
        // A removal passes no limit.
        let _ = self.change_obstacles(vec![ObstacleChange::RemoveAll]);
        let ObstacleQueue { waiting, early } = &mut self.obstacles;
        early.append(waiting);
        std::mem::swap(early, waiting);
    }

    pub(super) fn change_obstacles(&mut self, changes: Vec<ObstacleChange>) -> Result<(), String> {
        self.world.update_obstacles(changes).map_err(|error| error.to_string())
    }
}
