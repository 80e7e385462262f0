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

/// More than one, as tf may not have reached the newest.
const SWEEPS_KEPT: usize = 8;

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

/// Never makes the intake wait. While the worker is busy it keeps one grid, and a few sweeps for each sensor.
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
        if let Input::Message(_, Ok(new)) = &input {
            queue.supersede(new);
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

impl Queue {
    /// Empties the messages that `new` makes moot.
    fn supersede(&mut self, new: &Content) {
        let earlier = self.inputs.iter_mut().rev().filter_map(|(_, input)| match input {
            Input::Message(_, Ok(content)) => Some(content),
            _ => None,
        });
        match new {
            Content::Grid(_) => {
                for old in earlier {
                    match old {
                        Content::Patch(_) => *old = Content::Superseded(None),
                        // It has done the same to all before it.
                        Content::Grid(last) => {
                            return *old = Content::Superseded(last.is_live.then(|| Stamp::from(&last.header.stamp)));
                        }
                        _ => {}
                    }
                }
            }
            Content::Sweep(new) => {
                let mut same = earlier.filter(|old| matches!(old, Content::Sweep(old) if old.sensor == new.sensor));
                if let Some(old) = same.nth(SWEEPS_KEPT - 1) {
                    *old = Content::Superseded(None);
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Point;
    use crate::grid::Geometry;

    fn grid() -> Content {
        let grid = Grid::new(Geometry::new(1, 1, 1.0, Point::origin(), 0.0).unwrap(), vec![0]).unwrap();
        Content::Grid(Box::new(FullGrid { grid, header: Header::default(), is_live: true, overtakers: Vec::new() }))
    }

    /// A letter is a message: a grid, a refused one, a patch, obstacles, or a sweep of that sensor. `-` is superseded.
    fn left_of(letters: &str) -> String {
        let inbox = Inbox::default();
        for letter in letters.chars() {
            let sensor = letter.to_string().into();
            let content = match letter {
                'G' => Ok(grid()),
                'R' => Err(String::new()),
                'P' => Ok(Content::Patch(Arc::default())),
                'O' => Ok(Content::Obstacles(ObstacleArray::default())),
                _ => Ok(Content::Sweep(Sweep { sensor, header: Header::default(), points: vec![], is_cloud: false })),
            };
            inbox.push(Input::Message("topic".into(), content));
        }
        let is_superseded = |input: &Input| matches!(input, Input::Message(_, Ok(Content::Superseded(_))));
        let inputs = inbox.take(Instant::now()).unwrap();
        inputs
            .iter()
            .zip(letters.chars())
            .map(|((_, input), letter)| if is_superseded(input) { '-' } else { letter })
            .collect()
    }

    #[test]
    fn only_a_valid_grid_displaces_grids_and_patches() {
        assert_eq!(left_of("PGPOGPGPRP"), "---O--GPRP");
    }

    #[test]
    fn each_sensor_keeps_its_last_few_sweeps() {
        assert_eq!(left_of("abaaaaaaaaa"), "-b-aaaaaaaa");
    }
}
