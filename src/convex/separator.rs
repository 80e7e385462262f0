//! The semi-dynamic structure of the paper's main theorem.

use super::crowd::allowance;
use super::predicates::{Segment, edges};
use super::{Bounds, ConvexSet, Index, InputError, Piece, Shape, closed_polyline, consecutive, is_odd_link, odd_cycle};
use crate::Point;
use crate::parity::{Link, Node, ParityUnionFind};

/// Whether the goal can be reached from the start. It converts to the common [`Status`](crate::Status).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Some path avoids every obstacle.
    Reachable,
    /// A cycle of obstacles separates the two.
    Unreachable,
    /// The start is in an obstacle, or not strictly inside the bounds.
    StartOccupied,
    /// The goal is, and the start is not.
    GoalOccupied,
}

impl From<Status> for crate::Status {
    fn from(status: Status) -> Self {
        match status {
            Status::Reachable => Self::Reachable,
            Status::Unreachable => Self::Unreachable,
            Status::StartOccupied => Self::StartOccupied,
            Status::GoalOccupied => Self::GoalOccupied,
        }
    }
}

impl Status {
    /// The name in snake case.
    pub fn name(self) -> &'static str {
        crate::Status::from(self).name()
    }

    /// All that can be said from the two ends alone.
    pub(crate) fn of_ends([start, goal]: Segment, mut is_occupied: impl FnMut(Point) -> bool) -> Self {
        if is_occupied(start) {
            Self::StartOccupied
        } else if is_occupied(goal) {
            Self::GoalOccupied
        } else {
            Self::Reachable
        }
    }

    /// Whether the shape, grown by `margin`, holds an end.
    #[inline]
    pub(super) fn beside(ends: Segment, shape: &Shape, margin: f64) -> Self {
        let (bounds, reach) = (Bounds::around(shape.points()), (shape.radius() + margin).next_up());
        let contains = |end| shape.hollow_contains(end) || shape.pieces(margin).any(|piece| piece.contains(end));
        Self::of_ends(ends, |end| bounds.is_within(reach, &Bounds::at(end)) && contains(end))
    }
}

/// The proof that the goal cannot be reached.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cycle {
    /// A closed polyline in the obstacles that separates the start from the goal. The first vertex is not repeated.
    ///
    /// Each vertex is the [`common_point`](ConvexSet::common_point) of two sets, and each edge lies in one set.
    pub points: Vec<Point>,
    /// The insertions that it passes through, counted from 0, in ascending order. The last one closed it.
    pub blockers: Vec<usize>,
}

/// Takes obstacles one at a time, and says after each whether they separate a start from a goal.
///
/// A set that meets k others costs O(1 + k α(n)), amortised, and a search of an R-tree. The first status other than
/// [`Status::Reachable`] is final: later obstacles are not looked at. Where the boxes of most sets overlap, as with long
/// slanted walls or dense clusters, [`Scene::run`](super::Scene::run) is far quicker.
///
/// ```
/// use goal_reachability::Point;
/// use goal_reachability::convex::{Separator, Shape, Status};
///
/// let mut separator: Separator = Separator::new(Point::new(0.0, 0.0), Point::new(9.0, 0.0))?;
/// let fence = |a: [f64; 2], b: [f64; 2]| Shape::new(vec![a.into(), b.into()], 0.0);
/// let robot_radius = 0.25;
///
/// assert_eq!(separator.insert_shape(&fence([2.0, -2.0], [2.0, 2.0])?, robot_radius)?, Status::Reachable);
/// assert_eq!(separator.insert_shape(&fence([2.0, 2.0], [-3.0, 0.0])?, robot_radius)?, Status::Reachable);
/// // This one leaves a gap of 0.5 m, and touching counts.
/// assert_eq!(separator.insert_shape(&fence([-3.0, 0.0], [1.5, -2.0])?, robot_radius)?, Status::Unreachable);
///
/// let cycle = separator.cycle().unwrap();
/// assert_eq!(cycle.blockers, [0, 1, 2]);
/// assert!(cycle.points.contains(&Point::new(1.75, -2.0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Separator<S = Piece> {
    line: Segment,
    status: Status,
    insertions: usize,
    sets: Vec<S>,
    /// The insertion that each set came from. The walls of the bounds come first, and have none.
    owners: Vec<usize>,
    components: ParityUnionFind,
    /// Holds tags: twice a set's place, plus one if it meets the line. That saves a cache miss for each candidate.
    index: Index,
    last_tag: u32,
    candidates: Vec<u32>,
    /// What the searches of the index have cost.
    work: usize,
}

impl<S: ConvexSet> Separator<S> {
    /// The open plane, with no obstacle yet.
    pub fn new(start: Point, goal: Point) -> Result<Self, InputError> {
        InputError::check_ends(start, goal).map(|()| Self::across([start, goal]))
    }

    /// Adds a convex set.
    pub fn insert(&mut self, set: S) -> Status {
        if self.status == Status::Reachable {
            self.status = self.status_of_ends(&set.bounds(), |end| set.meets_segment(end, end));
            self.add(set, Some(self.insertions));
        }
        self.insertions += 1;
        self.status
    }

    /// The answer for the obstacles so far.
    pub fn status(&self) -> Status {
        self.status
    }

    /// For [`Status::Unreachable`], a cycle through few sets. Each call searches outwards from the last set.
    pub fn cycle(&self) -> Option<Cycle> {
        if self.status != Status::Unreachable {
            return None;
        }
        let mut candidates = Vec::new();
        let cycle = odd_cycle(&[self.last_tag], |tag, is_alike, links| {
            let set = self.marked(tag);
            self.index.search(&set.0.bounds(), &mut candidates);
            let telling = candidates.drain(..).filter(|&other| self.marked(other).1 != set.1 || !is_alike(other));
            let touching = telling.filter(|&other| set.0.intersects(self.marked(other).0));
            links.extend(touching.map(|other| (other, is_odd_link(self.line, set, self.marked(other)))));
        })?;
        let cycle: Vec<u32> = cycle.into_iter().map(|tag| tag >> 1).collect();
        let points = closed_polyline(consecutive(&cycle).filter_map(|(a, b)| self.sets[a].common_point(&self.sets[b])));
        let walls = self.sets.len() - self.owners.len();
        let owned = cycle.iter().filter_map(|&id| (id as usize).checked_sub(walls));
        let mut blockers: Vec<usize> = owned.map(|place| self.owners[place]).collect();
        blockers.sort_unstable();
        blockers.dedup();
        Some(Cycle { points, blockers })
    }

    /// Makes room for exactly so many more sets. Growing by doubling would leave holes in the heap.
    pub(super) fn reserve(&mut self, sets: usize) {
        self.sets.reserve_exact(sets);
        self.owners.reserve_exact(sets);
    }

    fn across(line: Segment) -> Self {
        Self {
            line,
            status: Status::Reachable,
            insertions: 0,
            sets: Vec::new(),
            owners: Vec::new(),
            components: ParityUnionFind::new(),
            index: Index::new(line[0]),
            last_tag: 0,
            candidates: Vec::new(),
            work: 0,
        }
    }

    fn status_of_ends(&self, bounds: &Bounds, contains: impl Fn(Point) -> bool) -> Status {
        Status::of_ends(self.line, |end| bounds.contains(end) && contains(end))
    }

    #[inline]
    fn marked(&self, tag: u32) -> (&S, bool) {
        (&self.sets[tag as usize >> 1], tag & 1 == 1)
    }

    /// The paper's procedure for adding a set that holds neither end.
    fn add(&mut self, set: S, owner: Option<usize>) {
        if self.status != Status::Reachable {
            return;
        }
        let (bounds, [start, goal]) = (set.bounds(), self.line);
        let meets_line = bounds.meets_segment(start, goal) && set.meets_segment(start, goal);
        let node = self.components.make_set();
        let mut linked = false;
        self.candidates.clear();
        self.work += self.index.search(&bounds, &mut self.candidates);
        for &tag in &self.candidates {
            let neighbour = Node::from_index(tag as usize >> 1);
            let other = (&self.sets[neighbour.index()], tag & 1 == 1);
            // Such a link would be even and close an even cycle, so there is no need to know if it exists.
            let idle = linked && meets_line == other.1 && self.components.find(node) == self.components.find(neighbour);
            if idle || !set.intersects(other.0) {
                continue;
            }
            linked = true;
            let odd = is_odd_link(self.line, (&set, meets_line), other);
            if self.components.link(node, neighbour, odd) == Link::OddCycle {
                self.status = Status::Unreachable;
                break;
            }
        }
        self.last_tag = (node.index() as u32) << 1 | u32::from(meets_line);
        self.index.insert(&bounds, self.last_tag);
        self.sets.push(set);
        self.owners.extend(owner);
    }
}

impl<S: ConvexSet + From<Piece>> Separator<S> {
    /// As [`Self::new`], but paths stay strictly inside `bounds`.
    pub fn within(start: Point, goal: Point, bounds: Bounds) -> Result<Self, InputError> {
        InputError::check_ends(start, goal).map(|()| Self::bounded([start, goal], Some(bounds)))
    }

    /// Adds a shape, convex or not, grown by the robot's radius. It counts as one insertion.
    pub fn insert_shape(&mut self, shape: &Shape, robot_radius: f64) -> Result<Status, InputError> {
        InputError::check_robot_radius(robot_radius).map(|()| {
            self.insert_grown(shape, robot_radius, None);
            self.status
        })
    }

    pub(super) fn bounded(line: Segment, bounds: Option<Bounds>) -> Self {
        let mut separator = Self::across(line);
        if let Some(bounds) = bounds {
            separator.status = Status::of_ends(line, |end| !bounds.strictly_contains(end));
            edges(&bounds.corners()).for_each(|wall| separator.add(Piece::new(&wall, [0.0; 2]).into(), None));
        }
        separator
    }

    /// Given the number of pieces in the whole scene, it gives up if they are a crowd, and returns false.
    pub(super) fn insert_grown(&mut self, shape: &Shape, margin: f64, total: Option<usize>) -> bool {
        if self.status == Status::Reachable {
            self.status = Status::beside(self.line, shape, margin);
            let mut add = |piece: Piece| {
                self.add(piece.into(), Some(self.insertions));
                total.is_none_or(|total| self.work <= allowance(self.sets.len(), total))
            };
            let is_in = match shape.whole(margin) {
                Some(piece) => add(piece),
                None => shape.pieces(margin).all(add),
            };
            if !is_in {
                return false;
            }
        }
        self.insertions += 1;
        true
    }
}
