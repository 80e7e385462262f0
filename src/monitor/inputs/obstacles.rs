//! Obstacle messages into the world, in order, each once its transform is known.

use std::collections::VecDeque;
use std::time::Duration;

use nalgebra::Isometry3;

use super::floor::Floor;
use super::frames::Frames;
use super::waiting::Waiting;
use crate::convex::Shape;
use crate::monitor::context::Context;
use crate::monitor::message::{Obstacle, ObstacleAction, ObstacleArray, finite};
use crate::monitor::tf::When;
use crate::world::{ObstacleChange, World};

/// The most messages that are kept to be placed afresh.
const MAX_KEPT: usize = 1_000;
/// Bytes in an obstacle's id.
const MAX_ID_LENGTH: usize = 256;

#[derive(Default)]
pub(crate) struct ObstacleQueue {
    waiting: VecDeque<Waiting<ObstacleArray>>,
    /// The messages from before the first grid, whose frame may turn out not to be `global_frame`, and later those
    /// of the last few seconds, which may turn out to have overtaken the grid of a new floor.
    placed: VecDeque<Waiting<ObstacleArray>>,
}

impl ObstacleQueue {
    pub fn push(&mut self, mut message: Waiting<ObstacleArray>, context: &Context) -> Result<(), String> {
        if context.clock.is_from_before_jump(message.message.header.stamp) {
            end_lifetimes(&mut message.message);
        }
        check_size(&message.message).map(|()| self.waiting.push_back(message))
    }

    pub fn first_waiting(&self) -> Option<&Waiting<ObstacleArray>> {
        self.waiting.front()
    }

    pub fn place(&mut self, frames: &Frames, world: &mut World, context: &mut Context) {
        let awaits_grid = context.settings.has_grid() && world.grid().is_none();
        while !awaits_grid && self.placed.front().is_some_and(|it| !context.clock.is_recent(it.message.header.stamp)) {
            self.placed.pop_front();
        }
        while let Some(first) = self.waiting.pop_front() {
            let ObstacleArray { header, obstacles } = &first.message;
            let pose = match obstacles.iter().any(|obstacle| matches!(obstacle.action, ObstacleAction::Add { .. })) {
                true => frames.pose_of(&header.frame, When::At(header.stamp), context),
                false => Ok(Isometry3::identity()),
            };
            if pose.is_err() && first.may_wait(context) {
                return self.waiting.push_front(first);
            }
            let changes =
                pose.and_then(|pose| changes(obstacles, &context.settings.own_obstacle_id, &pose, first.arrived));
            if let Err(cause) = changes.and_then(|changes| world.update_obstacles(changes).map_err(|it| it.to_string()))
            {
                context.refuse(&first.topic, cause);
            }
            if awaits_grid || context.clock.is_recent(header.stamp) {
                if self.placed.len() == MAX_KEPT {
                    self.placed.pop_front();
                }
                self.placed.push_back(first);
            }
        }
    }

    /// For when time jumps back, as when a bag loops: a lifetime from before says nothing of the time that now runs.
    pub fn end_lifetimes(&mut self, world: &mut World) {
        world.expire(Duration::MAX);
        self.placed.iter_mut().chain(&mut self.waiting).for_each(|it| end_lifetimes(&mut it.message));
    }

    /// Takes every shape out of the world, as one in the wrong place could prove what is not so. Without a `floor` it
    /// is the first grid that has changed the world's frame, and all are placed afresh; with one, those made on it.
    pub fn start_over(&mut self, floor: Option<&Floor>, world: &mut World, context: &Context) {
        // A removal passes no limit.
        let _ = world.update_obstacles(vec![ObstacleChange::RemoveAll]);
        if let Some(floor) = floor {
            self.placed.retain(|it| floor.is_surely_of_this(it.message.header.stamp, &context.clock));
            self.waiting.retain(|it| !floor.is_of_the_last(it.message.header.stamp, &context.clock));
        }
        self.placed.append(&mut self.waiting);
        std::mem::swap(&mut self.placed, &mut self.waiting);
    }
}

fn end_lifetimes(message: &mut ObstacleArray) {
    for Obstacle { action, .. } in &mut message.obstacles {
        if matches!(action, ObstacleAction::Add { lifetime: Some(time), .. } if !time.is_zero()) {
            *action = ObstacleAction::Remove;
        }
    }
}

fn check_size(message: &ObstacleArray) -> Result<(), String> {
    let count_points = |obstacle: &Obstacle| match &obstacle.action {
        ObstacleAction::Add { points, .. } => points.len(),
        _ => 0,
    };
    let points = message.obstacles.iter().map(count_points).sum();
    // Twice over, so that one message can remove every obstacle by name and add as many.
    let sizes = [(message.obstacles.len(), 2 * World::MAX_OBSTACLES, "entries"), (points, World::MAX_POINTS, "points")];
    match sizes.into_iter().find(|(count, limit, _)| count > limit) {
        Some((count, limit, what)) => Err(format!("it has {count} {what}, and the limit is {limit}")),
        None => Ok(()),
    }
}

/// `pose` maps the message's frame into the world's.
fn changes(
    obstacles: &[Obstacle],
    own_id: &str,
    pose: &Isometry3<f64>,
    arrived: Duration,
) -> Result<Vec<ObstacleChange>, String> {
    let convert = |(index, obstacle): (usize, &Obstacle)| {
        if obstacle.id.len() > MAX_ID_LENGTH {
            return Err(format!("obstacle {index} has an id of more than {MAX_ID_LENGTH} bytes, which is the limit"));
        }
        change(obstacle, pose, arrived).map_err(|cause| format!("obstacle {index} ({:?}): {cause}", obstacle.id))
    };
    let is_own =
        |it: &Obstacle| !own_id.is_empty() && it.id == own_id && matches!(it.action, ObstacleAction::Add { .. });
    obstacles.iter().enumerate().filter(|(_, obstacle)| !is_own(obstacle)).map(convert).collect()
}

fn change(
    Obstacle { id, action }: &Obstacle,
    pose: &Isometry3<f64>,
    arrived: Duration,
) -> Result<ObstacleChange, String> {
    match action {
        ObstacleAction::RemoveAll => Ok(ObstacleChange::RemoveAll),
        ObstacleAction::Unknown(action) => Err(format!("action {action} is not ADD, REMOVE or REMOVE_ALL")),
        _ if id.is_empty() => Err("it needs an id".into()),
        ObstacleAction::Remove => Ok(ObstacleChange::Remove(id.clone())),
        ObstacleAction::Add { points, radius, lifetime } => {
            let lifetime = lifetime.ok_or("its lifetime is negative")?;
            let placed = points.iter().map(|&given| Ok((pose * finite(given)?).xy()));
            let shape =
                Shape::new(placed.collect::<Result<_, String>>()?, *radius).map_err(|error| error.to_string())?;
            Ok(ObstacleChange::Add {
                id: id.clone(),
                shape,
                expires: (!lifetime.is_zero()).then(|| arrived + lifetime),
            })
        }
    }
}
