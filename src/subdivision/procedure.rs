//! The procedure: split a largest yellow box, and join the new red and green ones to their like.

use nalgebra::Similarity2;

use super::tree::{FIRST_NINE, Neighbourhood, ROOT, Tree};
use super::{Colour, Oracle};
use crate::Point;
use crate::convex::{Bounds, ConvexSet, InputError, Segment, is_odd_link};
use crate::parity::{Link, Node, ParityUnionFind};

/// The slots of a [`Neighbourhood`] that share an edge with the middle.
const SIDES: [usize; 4] = [1, 3, 5, 7];

/// How far a [`Subdivision`] has got. It converts to the common [`Status`](crate::Status).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The answer lies in boxes that are still yellow.
    Undecided,
    /// Green boxes join the start to the goal.
    Reachable,
    /// Red boxes separate them.
    Unreachable,
    /// The start collides, or is not strictly inside the bounds.
    StartOccupied,
    /// The goal does.
    GoalOccupied,
    /// The start is not on the map.
    StartOutsideMap,
    /// The goal is not on the map.
    GoalOutsideMap,
}

impl From<Status> for crate::Status {
    fn from(status: Status) -> Self {
        match status {
            Status::Undecided => Self::Undecided,
            Status::Reachable => Self::Reachable,
            Status::Unreachable => Self::Unreachable,
            Status::StartOccupied => Self::StartOccupied,
            Status::GoalOccupied => Self::GoalOccupied,
            Status::StartOutsideMap => Self::StartOutsideMap,
            Status::GoalOutsideMap => Self::GoalOutsideMap,
        }
    }
}

impl Status {
    /// The name in snake case.
    pub fn name(self) -> &'static str {
        crate::Status::from(self).name()
    }
}

/// Splits yellow boxes, largest first, until green ones join the start to the goal or red ones separate them.
///
/// A step costs four calls of the oracle and O(α(n)), amortised. Red boxes join if they share a point, green ones only
/// along an edge. No box gets smaller than 2^-30 of the first on a side, or than a few units in the last place.
///
/// ```
/// use goal_reachability::Point;
/// use goal_reachability::convex::Bounds;
/// use goal_reachability::subdivision::{Colour, Status, Subdivision};
///
/// // A river runs from x = 0.4 to x = 0.6.
/// let oracle = |tile: &Bounds| match (tile.min().x, tile.max().x) {
///     (0.4.., ..=0.6) => Colour::Red,
///     (..0.4, ..0.4) => Colour::Green,
///     (left, _) if left > 0.6 => Colour::Green,
///     _ => Colour::Yellow,
/// };
/// let square = Bounds::new(Point::new(0.0, 0.0), Point::new(1.0, 1.0))?;
/// let mut subdivision = Subdivision::new(oracle, square, Point::new(0.1, 0.5), Point::new(0.9, 0.5))?;
///
/// assert_eq!(subdivision.step(), Status::Undecided);
/// assert_eq!(subdivision.run(1000), Status::Unreachable);
/// assert!(subdivision.cycle().is_some() && subdivision.path().is_none());
/// # Ok::<(), goal_reachability::convex::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subdivision<O> {
    oracle: O,
    pub(super) tree: Tree,
    /// The start and the goal in the oracle's frame.
    pub(super) line: Segment,
    /// The same, as the caller gave them.
    pub(super) ends: Segment,
    /// From the oracle's frame to the caller's.
    pub(super) placement: Similarity2<f64>,
    red: ParityUnionFind,
    /// Its first two nodes are the start and the goal.
    green: ParityUnionFind,
    /// The red box that closed an odd cycle.
    pub(super) closing: Option<u32>,
    status: Status,
    steps: u64,
    min_box: f64,
}

impl<O: Oracle> Subdivision<O> {
    /// One yellow box, with all that is on its edge or outside it red.
    pub fn new(oracle: O, bounds: Bounds, start: Point, goal: Point) -> Result<Self, InputError> {
        InputError::check_ends(start, goal).map(|()| Self::across(oracle, bounds, [start, goal]))
    }

    pub(crate) fn across(oracle: O, bounds: Bounds, line: Segment) -> Self {
        let mut this = Self {
            oracle,
            tree: Tree::new(bounds),
            line,
            ends: line,
            placement: Similarity2::identity(),
            red: ParityUnionFind::new(),
            green: ParityUnionFind::new(),
            closing: None,
            status: Status::Undecided,
            steps: 0,
            min_box: 0.0,
        };
        for (end, occupied) in line.into_iter().zip([Status::StartOccupied, Status::GoalOccupied]) {
            this.green.make_set();
            if !bounds.strictly_contains(end) || this.oracle.colour(&Bounds::at(end)) == Colour::Red {
                this.conclude(occupied);
            }
        }
        // The segment is inside the frame, so no link of the frame is odd and it is as good as one node.
        let frame = this.red.make_set().index() as u32;
        FIRST_NINE.into_iter().filter(|&id| id != ROOT).for_each(|id| this.tree.squares[id as usize].node = frame);
        this
    }

    /// For an oracle with a frame of its own: gives results in the caller's, where the start and the goal are `ends`.
    pub(crate) fn placed(self, placement: Similarity2<f64>, ends: Segment) -> Self {
        Self { placement, ends, ..self }
    }

    /// For a question that is answered before it is put.
    pub(crate) fn refused(self, status: Status) -> Self {
        Self { status, ..self }
    }

    /// Splits one largest yellow box, unless the subdivision [is finished](Self::is_finished).
    pub fn step(&mut self) -> Status {
        let Some(children) = (!self.is_finished()).then(|| self.tree.split()).flatten() else { return self.status };
        self.steps += 1;
        for around in children {
            let bounds = self.tree.bounds(around[4]);
            match self.oracle.colour(&bounds) {
                Colour::Red => self.add_red(&around, &bounds),
                Colour::Yellow => self.tree.enqueue(around, &bounds),
                Colour::Green => self.add_green(&around, &bounds),
            }
        }
        let [start, goal] = [0, 1].map(|end| self.green.find(Node::from_index(end)).0);
        if start == goal {
            self.conclude(Status::Reachable);
        }
        self.status
    }

    /// Steps until the subdivision is finished, but no more than `max_steps` times. It can be called again to go on.
    pub fn run(&mut self, max_steps: u64) -> Status {
        for _ in 0..max_steps {
            if self.is_finished() {
                break;
            }
            self.step();
        }
        self.status
    }

    fn add_red(&mut self, around: &Neighbourhood, bounds: &Bounds) {
        let (id, node) = (around[4], self.red.make_set());
        let meets_line = bounds.meets_segment(self.line[0], self.line[1]);
        // Only an oracle that was unsure of the point itself gets here.
        for (end, occupied) in self.line.into_iter().zip([Status::StartOccupied, Status::GoalOccupied]) {
            if meets_line && bounds.contains(end) {
                self.conclude(occupied);
            }
        }
        for &neighbour in around {
            let other = self.tree.square(neighbour);
            if other.colour != Colour::Red {
                continue;
            }
            let odd = (meets_line || other.meets_line)
                && is_odd_link(self.line, (bounds, meets_line), (&self.tree.bounds(neighbour), other.meets_line));
            let link = self.red.link(node, Node::from_index(other.node as usize), odd);
            if link == Link::OddCycle && self.status == Status::Undecided {
                (self.status, self.closing) = (Status::Unreachable, Some(id));
            }
        }
        let square = &mut self.tree.squares[id as usize];
        (square.colour, square.node, square.meets_line) = (Colour::Red, node.index() as u32, meets_line);
    }

    fn add_green(&mut self, around: &Neighbourhood, bounds: &Bounds) {
        let node = self.green.make_set();
        let sides = SIDES.map(|slot| self.tree.square(around[slot]));
        let boxes = sides.iter().filter(|other| other.colour == Colour::Green).map(|other| other.node as usize);
        for other in boxes.chain((0..2).filter(|&end| bounds.contains(self.line[end]))) {
            self.green.link(node, Node::from_index(other), false);
        }
        let square = &mut self.tree.squares[around[4] as usize];
        (square.colour, square.node) = (Colour::Green, node.index() as u32);
    }

    fn conclude(&mut self, status: Status) {
        if self.status == Status::Undecided {
            self.status = status;
        }
    }
}

impl<O> Subdivision<O> {
    /// From now on, splits a box only if its longer side is more than `size`. At first that is 0.
    pub fn set_min_box(&mut self, size: f64) {
        self.min_box = size;
    }

    /// The answer so far.
    pub fn status(&self) -> Status {
        self.status
    }

    /// How many boxes have been split.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The longer side of the next box to be split, or 0 if there is none.
    pub fn box_size(&self) -> f64 {
        self.tree.next_size().map_or(0.0, |size| size * self.placement.scaling())
    }

    /// Whether there is an answer, or else no yellow box that is large enough to split.
    pub fn is_finished(&self) -> bool {
        self.status != Status::Undecided || self.box_size() <= self.min_box.max(0.0)
    }
}
