//! The shapes that the node holds, for `~/obstacles`.

use std::time::Duration;

use nalgebra::Point3;

use super::effect::{Effect, Effects};
use super::message::{Obstacle, ObstacleAction, ObstacleArray};
use super::state::State;

#[derive(Default)]
pub(super) struct ObstacleList {
    /// The obstacles' revision and the next expiry, at the last look.
    seen: Option<((u64, usize), Option<Duration>)>,
    was_empty: bool,
}

impl ObstacleList {
    /// A lifetime is what is left of it.
    pub fn refresh(&mut self, state: &State, effects: Effects<'_>) {
        let (world, now) = (state.world(), state.clock().elapsed());
        let seen = Some((world.obstacles_revision(), world.next_expiry()));
        if std::mem::replace(&mut self.seen, seen) == seen {
            return;
        }
        let obstacles = Vec::from_iter(world.live_shapes().map(|(id, shape, expires)| {
            let points = shape.points().iter().map(|point| Point3::new(point.x, point.y, 0.0)).collect();
            let lifetime =
                Some(expires.map_or(Duration::ZERO, |at| at.saturating_sub(now).max(Duration::from_nanos(1))));
            Obstacle { id: id.into(), action: ObstacleAction::Add { points, radius: shape.radius(), lifetime } }
        }));
        if !(std::mem::replace(&mut self.was_empty, obstacles.is_empty()) && obstacles.is_empty()) {
            effects(Effect::Obstacles(ObstacleArray { header: state.header(), obstacles }));
        }
    }
}
