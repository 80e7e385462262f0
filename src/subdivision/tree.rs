//! The quadtree, split in order of size, which makes a box's neighbours a constant-time look-up.

use std::collections::VecDeque;

use super::Colour;
use crate::Point;
use crate::convex::Bounds;

/// A box is at least 2^-30 of the root on a side.
const MAX_DEPTH: u8 = 30;

/// The first nine boxes are the root and the red frame round it.
pub(super) const ROOT: u32 = 4;

/// A box and the eight round it, row by row. Each is as large as the middle one, or larger.
pub(super) type Neighbourhood = [u32; 9];

pub(super) const FIRST_NINE: Neighbourhood = [0, 1, 2, 3, 4, 5, 6, 7, 8];

#[derive(Clone, Copy, Debug)]
pub(super) struct Square {
    /// The column and the row, among the boxes of its depth.
    place: [i32; 2],
    pub depth: u8,
    pub colour: Colour,
    /// For a red box, whether the segment from the start to the goal meets it.
    pub meets_line: bool,
    /// For a red or a green box, its node in that colour's union-find.
    pub node: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Tree {
    bounds: Bounds,
    pub squares: Vec<Square>,
    /// The first of each box's four children, or 0.
    children: Vec<u32>,
    /// The yellow leaves, largest first.
    queue: VecDeque<Neighbourhood>,
}

impl Tree {
    pub fn new(bounds: Bounds) -> Self {
        let square = |id: u32| {
            let colour = if id == ROOT { Colour::Yellow } else { Colour::Red };
            Square { place: [id as i32 % 3 - 1, id as i32 / 3 - 1], depth: 0, colour, meets_line: false, node: 0 }
        };
        let mut tree =
            Self { bounds, squares: FIRST_NINE.map(square).to_vec(), children: vec![0; 9], queue: VecDeque::new() };
        tree.enqueue(FIRST_NINE, &bounds);
        tree
    }

    #[inline]
    pub fn square(&self, id: u32) -> Square {
        self.squares[id as usize]
    }

    /// Boxes that share an edge get the very same double for it, whatever their depths.
    #[inline]
    pub fn bounds(&self, id: u32) -> Bounds {
        let Square { place, depth, .. } = self.square(id);
        let (min, max, count) = (self.bounds.min(), self.bounds.max(), 1 << depth);
        let fraction = 1.0 / f64::from(count);
        let edge = |axis: usize, line: i32| match line - count {
            beyond @ 0.. => max[axis] + (max[axis] - min[axis]) * f64::from(beyond),
            _ => (min[axis] + (max[axis] - min[axis]) * (f64::from(line) * fraction)).min(max[axis]),
        };
        Bounds::spanning([0, 1].map(|far| Point::new(edge(0, place[0] + far), edge(1, place[1] + far))))
    }

    /// The longer side of a largest yellow box that can still be split.
    #[inline]
    pub fn next_size(&self) -> Option<f64> {
        let next = self.queue.front().filter(|_| self.squares.len() < i32::MAX as usize - 4)?;
        Some(self.bounds.longer_side() / f64::from(1 << self.square(next[4]).depth))
    }

    /// Splits a largest yellow box into four yellow ones, and returns the neighbourhood of each.
    pub fn split(&mut self) -> Option<[Neighbourhood; 4]> {
        let queued = self.queue.pop_front()?;
        let parent = self.square(queued[4]);
        // A neighbour of twice the size may have been split while this box waited.
        let around: Neighbourhood = std::array::from_fn(|slot| {
            let place = [parent.place[0] + slot as i32 % 3 - 1, parent.place[1] + slot as i32 / 3 - 1];
            if self.square(queued[slot]).depth < parent.depth {
                self.part_of(queued[slot], place)
            } else {
                queued[slot]
            }
        });
        self.children[queued[4] as usize] = self.squares.len() as u32;
        for child in 0..4 {
            let place = [2 * parent.place[0] + child % 2, 2 * parent.place[1] + child / 2];
            self.squares.push(Square { place, depth: parent.depth + 1, ..parent });
            self.children.push(0);
        }
        // The four children and the twelve places round them. No box there is smaller yet.
        let block: [u32; 16] = std::array::from_fn(|slot| {
            let (x, y) = (slot % 4 + 1, slot / 4 + 1);
            self.part_of(around[y / 2 * 3 + x / 2], [x as i32, y as i32])
        });
        Some([0, 1, 4, 5].map(|corner| std::array::from_fn(|slot| block[corner + slot / 3 * 4 + slot % 3])))
    }

    /// Lets a yellow leaf wait its turn, unless its quarters would be too small to have a point inside.
    #[inline]
    pub fn enqueue(&mut self, neighbourhood: Neighbourhood, bounds: &Bounds) {
        let (min, max) = (bounds.min(), bounds.max());
        let has_room = |axis: usize| {
            let scale = self.bounds.min()[axis].abs().max(self.bounds.max()[axis].abs());
            max[axis] - min[axis] > 16.0 * f64::EPSILON * scale.max(f64::MIN_POSITIVE)
        };
        if self.square(neighbourhood[4]).depth < MAX_DEPTH && has_room(0) && has_room(1) {
            self.queue.push_back(neighbourhood);
        }
    }

    /// The leaves under `tops`, going only into the boxes that `wanted` accepts and no deeper than `max_depth`.
    pub fn leaves<'a>(
        &'a self,
        tops: &[u32],
        max_depth: u32,
        wanted: impl Fn(u32) -> bool + 'a,
    ) -> impl Iterator<Item = u32> + 'a {
        let mut stack: Vec<u32> = tops.iter().copied().filter(|&id| wanted(id)).collect();
        std::iter::from_fn(move || {
            loop {
                let id = stack.pop()?;
                let first = self.children[id as usize];
                if first == 0 || u32::from(self.square(id).depth) >= max_depth {
                    return Some(id);
                }
                stack.extend((first..first + 4).filter(|&child| wanted(child)));
            }
        })
    }

    /// The other leaves of its colour that have a point in common with a leaf.
    pub fn touching(&self, id: u32) -> impl Iterator<Item = u32> + '_ {
        let bounds = self.bounds(id);
        let leaves = self.leaves(&FIRST_NINE, u32::MAX, move |other| self.bounds(other).overlaps(&bounds));
        leaves.filter(move |&other| other != id && self.square(other).colour == self.square(id).colour)
    }

    /// The child at a place one level down, or the box itself if it is a leaf.
    #[inline]
    fn part_of(&self, id: u32, [x, y]: [i32; 2]) -> u32 {
        match self.children[id as usize] {
            0 => id,
            first => first + (y & 1) as u32 * 2 + (x & 1) as u32,
        }
    }
}
