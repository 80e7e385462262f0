//! What to move for many goals from one start. Goals behind one door share one search.

use super::obstacles::Body;
use super::state::World;
use super::to_move::Effort;
use super::verdict::{Detail, Status, Verdict};
use crate::Point;
use crate::convex::{ToMove, encloses};
use crate::footprint::Pose;

pub(crate) struct Adviser<'a> {
    effort: Effort,
    fixed: &'a [String],
    searches: usize,
    /// A verdict for each region that has been searched, and what opens the way to its `goal_used`.
    known: Vec<(Verdict, Option<ToMove<String>>)>,
}

impl<'a> Adviser<'a> {
    pub const MOST_SEARCHES: usize = 64;

    pub fn new(effort: Effort, fixed: &'a [String]) -> Self {
        Self { effort, fixed, searches: 0, known: Vec::new() }
    }

    pub fn is_spent(&self) -> bool {
        self.searches == Self::MOST_SEARCHES
    }

    /// The start and the world must be the same in each call. `None` if the effort or the searches are not enough.
    pub fn advise(&mut self, world: &mut World, ends: [Pose; 2], verdict: &Verdict) -> Option<ToMove<String>> {
        // Within a tolerance a goal may be served by less than its region needs, but not by less than one.
        let is_exact = world.options.goal_tolerance == 0.0 || world.grid().is_none();
        match self.for_region(world, ends[0], verdict) {
            Some(found) if is_exact => found,
            Some(Some(found)) if found.obstacles.len() == 1 => Some(found),
            _ => self.search(world, ends),
        }
    }

    /// `None` unless a round robot is cut off.
    fn for_region(&mut self, world: &mut World, start: Pose, verdict: &Verdict) -> Option<Option<ToMove<String>>> {
        let is_round = world.robot.is_none() || world.grid().is_none();
        let goal = Pose::from(verdict.goal_used.filter(|_| is_round && verdict.status == Status::Unreachable)?);
        let mut is_joined =
            |other: Point| world.check_exactly(other.into(), goal, Detail::Status).status == Status::Reachable;
        let known = self
            .known
            .iter()
            .find(|(other, _)| other.has_outline_of(verdict) && other.goal_used.is_some_and(&mut is_joined));
        if let Some((_, found)) = known {
            return Some(found.clone());
        }
        (!self.is_spent()).then(|| {
            let found = world.without_tolerance(|world| self.search(world, [start, goal]));
            self.known.push((verdict.clone(), found.clone()));
            found
        })
    }

    fn search(&mut self, world: &mut World, ends: [Pose; 2]) -> Option<ToMove<String>> {
        self.searches += (!self.is_spent()).then_some(1)?;
        world.find_to_move(self.effort, ends, self.fixed)
    }
}

impl World {
    /// A point of each of these obstacles: the middle of a shape, or the hit of a sensor that is nearest to a place.
    pub(crate) fn positions(&self, ids: &[String], places: &[Point]) -> Vec<Point> {
        let position = |body: &Body| match body {
            Body::Shape(shape) => {
                let points = shape.points();
                let mean = points.iter().fold(Point::origin(), |sum, it| sum + it.coords / points.len() as f64);
                if points.len() < 3 || encloses(points, mean) { mean } else { points[0] }
            }
            Body::Hits(hits) => {
                let some = places.iter().step_by(places.len().div_ceil(256).max(1));
                let distance = |hit: &&Point| some.clone().map(|place| (place - *hit).norm_squared().to_bits()).min();
                *hits.iter().min_by_key(distance).unwrap_or(&hits[0])
            }
        };
        ids.iter().filter_map(|id| self.obstacles.named(id)).map(|obstacle| position(&obstacle.body)).collect()
    }
}
