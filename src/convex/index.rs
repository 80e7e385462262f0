//! The paper's `DS`: an R-tree that only grows, with each node laid out for vector compares.
//!
//! Boxes are held in single precision, relative to an origin. That rounding never swaps two numbers, so boxes that
//! overlap still do, and it costs nothing but a few more candidates.

use super::Bounds;
use super::predicates::Segment;
use crate::Point;

const FAN_OUT: usize = 16;

/// Least x, least y, greatest x, greatest y.
type Extent = [f32; 4];

const NOTHING: Extent = [f32::INFINITY, f32::INFINITY, f32::NEG_INFINITY, f32::NEG_INFINITY];

/// Finds the boxes that may overlap a box or a segment.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    origin: Point,
    nodes: Vec<Node>,
    root: u32,
    /// The levels below the root.
    height: u32,
}

#[derive(Clone, Debug)]
#[repr(align(64))]
struct Node {
    sides: [[f32; FAN_OUT]; 4],
    /// Ids in a leaf, and nodes elsewhere. Used slots come first.
    entries: [u32; FAN_OUT],
}

impl Index {
    /// Searches are sharpest near `origin`.
    pub(crate) fn new(origin: Point) -> Self {
        Self { origin, nodes: vec![Node::holding(&[])], root: 0, height: 0 }
    }

    pub(crate) fn insert(&mut self, bounds: &Bounds, id: u32) {
        if let Some(halves) = self.insert_below(self.root, self.height, (self.extent(bounds), id)) {
            self.root = self.nodes.len() as u32;
            self.nodes.push(Node::holding(&halves));
            self.height += 1;
        }
    }

    /// Appends the id of every box that overlaps `bounds`, and perhaps of some that nearly do.
    pub(crate) fn search(&self, bounds: &Bounds, found: &mut Vec<u32>) {
        let extent = self.extent(bounds);
        self.collect(self.root, self.height, &|node| node.overlapping(extent), found);
    }

    /// Appends the id of every box that the segment meets, and perhaps of some that it nearly does.
    pub(crate) fn search_along(&self, segment: Segment, found: &mut Vec<u32>) {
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
        self.collect(self.root, self.height, &select, found);
    }

    #[inline]
    fn extent(&self, bounds: &Bounds) -> Extent {
        let (min, max) = (bounds.min() - self.origin, bounds.max() - self.origin);
        [min.x as f32, min.y as f32, max.x as f32, max.y as f32]
    }

    fn collect(&self, node: u32, height: u32, select: &impl Fn(&Node) -> u32, found: &mut Vec<u32>) {
        let node = &self.nodes[node as usize];
        for slot in slots(select(node)) {
            match height {
                0 => found.push(node.entries[slot]),
                _ => self.collect(node.entries[slot], height - 1, select, found),
            }
        }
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
        let used = node.sides[0].iter().filter(|&&side| side != f32::INFINITY).count();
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
        self.nodes.push(Node::holding(high));
        let around = |half: &[(Extent, u32)]| half.iter().map(|entry| entry.0).fold(NOTHING, union);
        [(around(low), at), (around(high), self.nodes.len() as u32 - 1)]
    }
}

impl Node {
    fn holding(entries: &[(Extent, u32)]) -> Self {
        let mut node = Self { sides: NOTHING.map(|side| [side; FAN_OUT]), entries: [0; FAN_OUT] };
        entries.iter().enumerate().for_each(|(slot, &entry)| node.set(slot, entry));
        node
    }

    #[inline]
    fn extent(&self, slot: usize) -> Extent {
        [self.sides[0][slot], self.sides[1][slot], self.sides[2][slot], self.sides[3][slot]]
    }

    #[inline]
    fn set(&mut self, slot: usize, (extent, entry): (Extent, u32)) {
        (0..4).for_each(|side| self.sides[side][slot] = extent[side]);
        self.entries[slot] = entry;
    }

    /// A bit for each slot.
    #[inline]
    fn overlapping(&self, [left, bottom, right, top]: Extent) -> u32 {
        let mut mask = 0;
        for slot in 0..FAN_OUT {
            let own = self.extent(slot);
            mask |= u32::from((own[0] <= right) & (own[1] <= top) & (own[2] >= left) & (own[3] >= bottom)) << slot;
        }
        mask
    }

    /// The slot whose perimeter grows least, with a bias to small ones. Unlike area, that works for flat boxes.
    #[inline]
    fn best_slot(&self, extent: Extent) -> usize {
        let perimeter = |[left, bottom, right, top]: Extent| (right - left) + (top - bottom);
        let mut best = i32::MAX;
        for slot in 0..FAN_OUT {
            let own = self.extent(slot);
            // An unused slot has a perimeter of minus infinity, and so an infinite cost.
            let cost = perimeter(union(own, extent)) - 0.99 * perimeter(own);
            // Floats that are not negative order as their bits do, which leaves room for the slot in the last few.
            best = best.min((cost.to_bits() as usize / FAN_OUT * FAN_OUT + slot) as i32);
        }
        best as usize % FAN_OUT
    }
}

#[inline]
fn union(a: Extent, b: Extent) -> Extent {
    let (lower, upper) = (|a: f32, b: f32| if a < b { a } else { b }, |a: f32, b: f32| if a > b { a } else { b });
    [lower(a[0], b[0]), lower(a[1], b[1]), upper(a[2], b[2]), upper(a[3], b[3])]
}

/// The places of the set bits.
#[inline]
fn slots(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let slot = (mask != 0).then_some(mask.trailing_zeros() as usize % FAN_OUT);
        mask &= mask.wrapping_sub(1);
        slot
    })
}
