//! The live obstacles: their ids, shapes and lifetimes.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;
use std::time::Duration;

use crate::Point;
use crate::convex::Shape;

pub(super) const MAX_OBSTACLES: usize = 100_000;
pub(super) const MAX_POINTS: usize = 10_000_000;

/// One change to the live obstacles. Times are on the caller's clock: see [`World::expire`](super::World::expire).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ObstacleChange {
    /// Adds a shape, in place of any with the same id.
    Add {
        /// What `blockers` calls it.
        id: String,
        /// In the grid's frame.
        shape: Shape,
        /// `None`: it stays until removed.
        expires: Option<Duration>,
    },
    /// Removes the shape with this id, if there is one.
    Remove(String),
    /// Removes every shape. Sensor hits stay.
    RemoveAll,
    /// Replaces a sensor's hits; none removes the sensor. On a grid each marks the cell that it lies in.
    Hits {
        /// What `blockers` calls them. It never clashes with a shape's id.
        sensor: String,
        /// In the grid's frame.
        points: Vec<Point>,
        /// `None`: they stay until replaced.
        expires: Option<Duration>,
    },
}

/// Why changes to the live obstacles were refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)] // The messages say it.
pub enum ObstacleError {
    #[error("that would make {0} live obstacles; the limit is {MAX_OBSTACLES}")]
    TooManyObstacles(usize),
    #[error("that would make {0} vertices and hits in all; the limit is {MAX_POINTS}")]
    TooManyPoints(usize),
    #[error("hit {index} of {sensor:?} is not finite")]
    HitNotFinite { sensor: String, index: usize },
}

#[derive(Debug, PartialEq)]
pub(super) enum Body {
    Shape(Shape),
    /// Finite, and not empty.
    Hits(Vec<Point>),
}

impl Body {
    pub fn points(&self) -> &[Point] {
        match self {
            Self::Shape(shape) => shape.points(),
            Self::Hits(points) => points,
        }
    }

    pub fn radius(&self) -> f64 {
        match self {
            Self::Shape(shape) => shape.radius(),
            Self::Hits(_) => 0.0,
        }
    }
}

#[derive(Debug)]
pub(super) struct Obstacle {
    pub id: String,
    pub body: Body,
    pub expires: Option<Duration>,
}

/// Names one body for as long as it lives. Later bodies have greater serials.
pub(super) type Serial = u64;

/// A mirror shares the map while it catches up, and the obstacles for as long as they live.
pub(super) type Live = Arc<BTreeMap<Serial, Arc<Obstacle>>>;

/// The net effect of some changes. An obstacle that is sent again as it was is in neither list.
#[derive(Debug, Default)]
pub(super) struct Delta {
    pub removed: Vec<Serial>,
    pub added: Vec<Serial>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Key {
    Shape(String),
    Sensor(String),
}

impl Obstacle {
    fn key(&self) -> Key {
        match self.body {
            Body::Shape(_) => Key::Shape(self.id.clone()),
            Body::Hits(_) => Key::Sensor(self.id.clone()),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Obstacles {
    live: Live,
    serials: HashMap<Key, Serial>,
    expiries: BTreeSet<(Duration, Serial)>,
    points: usize,
    next_serial: Serial,
}

impl Obstacles {
    pub fn len(&self) -> usize {
        self.live.len()
    }

    pub fn get(&self, serial: Serial) -> &Obstacle {
        &self.live[&serial]
    }

    /// The shape with this id, or else the sensor.
    pub fn named(&self, id: &str) -> Option<&Obstacle> {
        [Key::Shape, Key::Sensor]
            .iter()
            .find_map(|key| self.serials.get(&key(id.into())))
            .map(|&serial| self.get(serial))
    }

    /// It differs after every change to the bodies.
    pub fn revision(&self) -> (Serial, usize) {
        (self.next_serial, self.len())
    }

    /// Their ids, sorted, and each once.
    pub fn ids(&self, serials: impl IntoIterator<Item = Serial>) -> Vec<String> {
        let ids: BTreeSet<&String> = serials.into_iter().map(|serial| &self.get(serial).id).collect();
        ids.into_iter().cloned().collect()
    }

    /// Oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (Serial, &Obstacle)> {
        self.live.iter().map(|(&serial, obstacle)| (serial, &**obstacle))
    }

    pub fn live(&self) -> &Live {
        &self.live
    }

    pub fn next_expiry(&self) -> Option<Duration> {
        self.expiries.first().map(|&(at, _)| at)
    }

    pub fn update(&mut self, changes: Vec<ObstacleChange>) -> Result<Delta, ObstacleError> {
        let outcomes = self.outcomes(changes)?;
        self.check_limits(&outcomes)?;
        let mut delta = Delta::default();
        for (key, new) in outcomes {
            let old = self.serials.get(&key).copied().and_then(|serial| Some((serial, self.remove(serial)?)));
            match (old, new) {
                (Some((serial, old)), Some(new)) if old.body == new.body => self.insert(serial, key, new.into()),
                (old, new) => {
                    delta.removed.extend(old.map(|(serial, _)| serial));
                    if let Some(new) = new {
                        delta.added.push(self.next_serial);
                        self.insert(self.next_serial, key, new.into());
                    }
                }
            }
        }
        Ok(delta)
    }

    /// Becomes a later state of the obstacles that it mirrors.
    pub fn adopt(&mut self, live: Live) -> Delta {
        let added = Vec::from_iter(live.range(self.next_serial..).map(|(&serial, _)| serial));
        let gone = self.live.keys().copied().filter(|serial| !live.contains_key(serial));
        let removed = Vec::from_iter(gone.take(self.len() + added.len() - live.len()));
        removed.iter().for_each(|&serial| drop(self.remove(serial)));
        added.iter().for_each(|serial| self.insert(*serial, live[serial].key(), Arc::clone(&live[serial])));
        Delta { removed, added }
    }

    pub fn expire(&mut self, now: Duration) -> Delta {
        let removed: Vec<Serial> = self.expiries.range(..=(now, Serial::MAX)).map(|&(_, serial)| serial).collect();
        for &serial in &removed {
            self.remove(serial);
        }
        Delta { removed, added: Vec::new() }
    }

    /// What each id that the changes touch will stand for in the end.
    fn outcomes(&self, changes: Vec<ObstacleChange>) -> Result<BTreeMap<Key, Option<Obstacle>>, ObstacleError> {
        let mut outcomes = BTreeMap::new();
        let last_remove_all = changes.iter().rposition(|change| *change == ObstacleChange::RemoveAll);
        if last_remove_all.is_some() {
            outcomes
                .extend(self.serials.keys().filter(|key| matches!(key, Key::Shape(_))).map(|key| (key.clone(), None)));
        }
        for (index, change) in changes.into_iter().enumerate() {
            match change {
                ObstacleChange::Add { id, shape, expires } if Some(index) > last_remove_all => {
                    outcomes.insert(Key::Shape(id.clone()), Some(Obstacle { id, body: Body::Shape(shape), expires }));
                }
                ObstacleChange::Add { .. } | ObstacleChange::RemoveAll => {}
                ObstacleChange::Remove(id) => drop(outcomes.insert(Key::Shape(id), None)),
                ObstacleChange::Hits { sensor, points, expires } => {
                    if let Some(index) = points.iter().position(|hit| !(hit.x.is_finite() && hit.y.is_finite())) {
                        return Err(ObstacleError::HitNotFinite { sensor, index });
                    }
                    let hits = (!points.is_empty()).then(|| Obstacle {
                        id: sensor.clone(),
                        body: Body::Hits(points),
                        expires,
                    });
                    outcomes.insert(Key::Sensor(sensor), hits);
                }
            }
        }
        Ok(outcomes)
    }

    fn check_limits(&self, outcomes: &BTreeMap<Key, Option<Obstacle>>) -> Result<(), ObstacleError> {
        let (mut count, mut points) = (self.len(), self.points);
        for old in outcomes.keys().filter_map(|key| self.serials.get(key)) {
            (count, points) = (count - 1, points - self.get(*old).body.points().len());
        }
        for new in outcomes.values().flatten() {
            (count, points) = (count + 1, points + new.body.points().len());
        }
        if count > MAX_OBSTACLES {
            return Err(ObstacleError::TooManyObstacles(count));
        }
        if points > MAX_POINTS {
            return Err(ObstacleError::TooManyPoints(points));
        }
        Ok(())
    }

    fn insert(&mut self, serial: Serial, key: Key, obstacle: Arc<Obstacle>) {
        self.next_serial = self.next_serial.max(serial + 1);
        self.points += obstacle.body.points().len();
        self.expiries.extend(obstacle.expires.map(|at| (at, serial)));
        self.serials.insert(key, serial);
        Arc::make_mut(&mut self.live).insert(serial, obstacle);
    }

    fn remove(&mut self, serial: Serial) -> Option<Arc<Obstacle>> {
        let obstacle = Arc::make_mut(&mut self.live).remove(&serial)?;
        self.points -= obstacle.body.points().len();
        if let Some(at) = obstacle.expires {
            self.expiries.remove(&(at, serial));
        }
        self.serials.remove(&obstacle.key());
        Some(obstacle)
    }
}
