//! The paper's `DS`: an R-tree for each range of sizes, packed afresh each time it has grown fourfold.
//!
//! It is not `rstar` (0.12), which at its best of three settings took 4 to 10 times as long to search and insert a box.
//!
//! Boxes are held in single precision, relative to an origin. That rounding never swaps two numbers, so boxes that
//! overlap still do, and it costs nothing but a few more candidates.

mod node;
#[cfg(test)]
mod tests;
mod tree;

use super::Bounds;
use super::predicates::Segment;
use crate::Point;
use node::{Extent, Node, slots};
use tree::Tree;

/// Finds the boxes that may overlap a box or a segment.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    origin: Point,
    tree: Tree,
}

impl Index {
    /// Searches are sharpest near `origin`.
    pub(crate) fn new(origin: Point) -> Self {
        Self { origin, tree: Tree::default() }
    }

    pub(crate) fn insert(&mut self, bounds: &Bounds, id: u32) {
        self.tree.insert((self.extent(bounds), id));
    }

    /// Takes out an id that was inserted with these bounds.
    pub(crate) fn remove(&mut self, bounds: &Bounds, id: u32) {
        self.tree.remove((self.extent(bounds), id));
    }

    /// Appends the id of every box that overlaps `bounds`, and perhaps of some that nearly do.
    ///
    /// Returns the work that it took: the nodes looked into, and the boxes found.
    pub(crate) fn search(&self, bounds: &Bounds, found: &mut Vec<u32>) -> usize {
        let (extent, before, mut nodes) = (self.extent(bounds), found.len(), 0);
        let mut select = |node: &Node| {
            nodes += 1;
            node.overlapping(extent)
        };
        self.tree.any(&mut select, &mut |id| {
            found.push(id);
            false
        });
        nodes + found.len() - before
    }

    /// Offers `accept` every box that the segment meets, and perhaps some that it nearly does, until it takes one.
    pub(crate) fn any_along(&self, segment: Segment, accept: &mut impl FnMut(u32) -> bool) -> bool {
        let extent = self.extent(&Bounds::spanning(segment));
        let (from, step) = (segment[0] - self.origin, segment[1] - segment[0]);
        let may_meet = |sides: Extent| {
            let [left, bottom, right, top] = sides.map(f64::from);
            // Many times what rounding can have moved the box or the line.
            let slack = 1e-6 * (left.abs() + bottom.abs() + right.abs() + top.abs() + from.abs().sum()) + 1e-30;
            let offset = step.x * (bottom + top - 2.0 * from.y) - step.y * (left + right - 2.0 * from.x);
            offset.abs() <= step.x.abs() * (top - bottom + slack) + step.y.abs() * (right - left + slack) + 1e-300
        };
        let mut select = |node: &Node| {
            slots(node.overlapping(extent)).fold(0, |mask, slot| mask | u32::from(may_meet(node.extent(slot))) << slot)
        };
        self.tree.any(&mut select, accept)
    }

    #[inline]
    fn extent(&self, bounds: &Bounds) -> Extent {
        let (min, max) = (bounds.min() - self.origin, bounds.max() - self.origin);
        [min.x as f32, min.y as f32, max.x as f32, max.y as f32]
    }
}
