//! The paper's `DS`: an R-tree, with each node laid out for vector compares.
//!
//! Boxes are held in single precision, relative to an origin. That rounding never swaps two numbers, so boxes that
//! overlap still do, and it costs nothing but a few more candidates.

mod node;
#[cfg(test)]
mod tests;

use super::Bounds;
use super::predicates::Segment;
use crate::Point;
use node::{Extent, FAN_OUT, NOTHING, Node, slots, union};

/// Finds the boxes that may overlap a box or a segment.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    origin: Point,
    nodes: Vec<Node>,
    /// Nodes that removals have emptied.
    spare: Vec<u32>,
    root: u32,
    /// The levels below the root.
    height: u32,
}

impl Index {
    /// Searches are sharpest near `origin`.
    pub(crate) fn new(origin: Point) -> Self {
        Self { origin, nodes: vec![Node::holding(&[])], spare: Vec::new(), root: 0, height: 0 }
    }

    pub(crate) fn insert(&mut self, bounds: &Bounds, id: u32) {
        if let Some(halves) = self.insert_below(self.root, self.height, (self.extent(bounds), id)) {
            self.root = self.store(Node::holding(&halves));
            self.height += 1;
        }
    }

    /// Takes out an id that was inserted with these bounds.
    pub(crate) fn remove(&mut self, bounds: &Bounds, id: u32) {
        self.remove_below(self.root, self.height, (self.extent(bounds), id));
        while self.height > 0 && self.nodes[self.root as usize].used() == 1 {
            self.spare.push(self.root);
            (self.root, self.height) = (self.nodes[self.root as usize].entries[0], self.height - 1);
        }
    }

    /// Appends the id of every box that overlaps `bounds`, and perhaps of some that nearly do.
    pub(crate) fn search(&self, bounds: &Bounds, found: &mut Vec<u32>) {
        let extent = self.extent(bounds);
        self.visit(self.root, self.height, &|node| node.overlapping(extent), &mut |id| {
            found.push(id);
            false
        });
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
        let select = |node: &Node| {
            slots(node.overlapping(extent)).fold(0, |mask, slot| mask | u32::from(may_meet(node.extent(slot))) << slot)
        };
        self.visit(self.root, self.height, &select, accept)
    }

    #[inline]
    fn extent(&self, bounds: &Bounds) -> Extent {
        let (min, max) = (bounds.min() - self.origin, bounds.max() - self.origin);
        [min.x as f32, min.y as f32, max.x as f32, max.y as f32]
    }

    fn visit(&self, at: u32, height: u32, select: &impl Fn(&Node) -> u32, stop: &mut impl FnMut(u32) -> bool) -> bool {
        let node = &self.nodes[at as usize];
        slots(select(node)).any(|slot| match height {
            0 => stop(node.entries[slot]),
            _ => self.visit(node.entries[slot], height - 1, select, stop),
        })
    }

    fn store(&mut self, node: Node) -> u32 {
        let at = self.spare.pop().unwrap_or(self.nodes.len() as u32);
        match self.nodes.get_mut(at as usize) {
            Some(spare) => *spare = node,
            None => self.nodes.push(node),
        }
        at
    }

    /// Shrinks the boxes above the entry, and drops the nodes that it leaves empty.
    fn remove_below(&mut self, at: u32, height: u32, (extent, id): (Extent, u32)) -> bool {
        // To overlap a box turned inside out is to hold it.
        let holding = self.nodes[at as usize].overlapping([extent[2], extent[3], extent[0], extent[1]]);
        for slot in slots(holding) {
            let entry = self.nodes[at as usize].entries[slot];
            let left = match height {
                0 if entry == id => NOTHING,
                1.. if self.remove_below(entry, height - 1, (extent, id)) => self.nodes[entry as usize].around(),
                _ => continue,
            };
            if left == NOTHING {
                self.spare.extend((height > 0).then_some(entry));
                self.nodes[at as usize].clear(slot);
            } else {
                self.nodes[at as usize].set(slot, (left, entry));
            }
            return true;
        }
        false
    }

    /// Returns the two halves of the node if it had to be split.
    fn insert_below(&mut self, at: u32, height: u32, mut entry: (Extent, u32)) -> Option<[(Extent, u32); 2]> {
        if height > 0 {
            let node = &mut self.nodes[at as usize];
            let slot = node.best_slot(entry.0);
            let child = node.entries[slot];
            node.set(slot, (union(node.extent(slot), entry.0), child));
            let [kept, added] = self.insert_below(child, height - 1, entry)?;
            self.nodes[at as usize].set(slot, kept);
            entry = added;
        }
        let node = &mut self.nodes[at as usize];
        let used = node.used();
        if used == FAN_OUT {
            return Some(self.split(at, entry));
        }
        node.set(used, entry);
        None
    }

    /// Halves the entries across the axis on which their centres are most spread.
    fn split(&mut self, at: u32, extra: (Extent, u32)) -> [(Extent, u32); 2] {
        let node = &self.nodes[at as usize];
        let mut entries = [extra; FAN_OUT + 1];
        (0..FAN_OUT).for_each(|slot| entries[slot] = (node.extent(slot), node.entries[slot]));
        let centre = |extent: Extent, axis: usize| extent[axis] + extent[axis + 2];
        let centres = entries.iter().map(|&(extent, _)| [0, 1, 0, 1].map(|axis| centre(extent, axis)));
        let spread = centres.fold(NOTHING, union);
        let axis = usize::from(spread[3] - spread[1] > spread[2] - spread[0]);
        entries.sort_unstable_by(|a, b| centre(a.0, axis).total_cmp(&centre(b.0, axis)));
        let (low, high) = entries.split_at(FAN_OUT / 2);
        self.nodes[at as usize] = Node::holding(low);
        let halves = [at, self.store(Node::holding(high))];
        halves.map(|half| (self.nodes[half as usize].around(), half))
    }
}
