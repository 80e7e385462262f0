//! What the intake hands to the worker, and the queue between them.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use nalgebra::{Isometry3, Point3};
use r2r::ServiceRequest;
use r2r::geometry_msgs::msg::PoseStamped;
use r2r::goal_reachability::msg::ObstacleArray;
use r2r::goal_reachability::srv::CheckGoals;
use r2r::map_msgs::msg::OccupancyGridUpdate;
use r2r::std_msgs::msg::Header;

use super::clock::Stamp;
use super::gate::Request;
use super::parameters::Settings;
use crate::grid::Grid;

/// A topic's full name.
pub(super) type Topic = Arc<str>;

pub(super) enum Input {
    /// What a message holds, or why it was refused.
    Message(Topic, Result<Content, String>),
    /// What is wrong with a topic's publishers, if anything.
    Publishers(Topic, Option<String>),
    Settings(Box<Settings>),
    Question(Question),
}

pub(super) enum Content {
    Grid(Box<FullGrid>),
    Patch(Arc<OccupancyGridUpdate>),
    Obstacles(ObstacleArray),
    Sweep(Sweep),
    /// A broken entry does not spoil the others, as in tf2.
    Transforms(Vec<Result<Transform, String>>),
    Start(PoseStamped),
    Clock(Stamp),
    /// A newer message makes this one moot. A live full grid leaves its stamp.
    Superseded(Option<Stamp>),
}

pub(super) struct FullGrid {
    pub(super) grid: Grid,
    pub(super) header: Header,
    /// False for a latched grid, which may be of any age.
    pub(super) is_live: bool,
    /// Patches that were made after it but arrived before it.
    pub(super) overtakers: Vec<Arc<OccupancyGridUpdate>>,
}

/// One scan or cloud, in its own frame.
pub(super) struct Sweep {
    /// The topic, as the parameter names it.
    pub(super) sensor: Arc<str>,
    pub(super) header: Header,
    pub(super) points: Vec<Point3<f64>>,
    pub(super) is_cloud: bool,
}

pub(super) struct Transform {
    pub(super) header: Header,
    pub(super) child: String,
    pub(super) pose: Isometry3<f64>,
    pub(super) is_static: bool,
}

pub(super) enum Question {
    Goal(PoseStamped),
    Check(ServiceRequest<CheckGoals::Service>),
    Gate(Request),
}

/// Never makes the intake wait. While the worker is busy it keeps one grid, and one sweep for each sensor.
#[derive(Default)]
pub(super) struct Inbox {
    queue: Mutex<Queue>,
    filled: Condvar,
}

#[derive(Default)]
struct Queue {
    inputs: Vec<(Instant, Input)>,
    is_closed: bool,
}

/// A panic on either thread ends the node, so a poisoned lock needs no care.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Inbox {
    pub(super) fn push(&self, input: Input) {
        let mut queue = lock(&self.queue);
        if let Input::Message(_, Ok(new @ (Content::Grid(_) | Content::Sweep(_)))) = &input {
            for (_, earlier) in queue.inputs.iter_mut().rev() {
                if let Input::Message(_, Ok(old)) = earlier
                    && supersede(old, new)
                {
                    break;
                }
            }
        }
        queue.inputs.push((Instant::now(), input));
        drop(queue);
        self.filled.notify_one();
    }

    /// All that has arrived, with when it did. Waits for something until the deadline. `None` once closed.
    pub(super) fn take(&self, deadline: Instant) -> Option<Vec<(Instant, Input)>> {
        let patience = deadline.saturating_duration_since(Instant::now());
        let is_idle = |queue: &mut Queue| queue.inputs.is_empty() && !queue.is_closed;
        let waited = self.filled.wait_timeout_while(lock(&self.queue), patience, is_idle);
        let (mut queue, _) = waited.unwrap_or_else(PoisonError::into_inner);
        (!queue.is_closed).then(|| std::mem::take(&mut queue.inputs))
    }

    pub(super) fn close(&self) {
        lock(&self.queue).is_closed = true;
        self.filled.notify_one();
    }

    pub(super) fn is_closed(&self) -> bool {
        lock(&self.queue).is_closed
    }
}

/// Empties `old` if `new` makes it moot, and tells whether it has dealt with all that came before it.
fn supersede(old: &mut Content, new: &Content) -> bool {
    let (stamp, is_last) = match (&*old, new) {
        (Content::Grid(old), Content::Grid(_)) => (old.is_live.then(|| Stamp::from(&old.header.stamp)), true),
        (Content::Patch(_), Content::Grid(_)) => (None, false),
        (Content::Sweep(old), Content::Sweep(new)) if old.sensor == new.sensor => (None, true),
        _ => return false,
    };
    *old = Content::Superseded(stamp);
    is_last
}
