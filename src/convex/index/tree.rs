//! Searching the R-tree, changing it an entry at a time, and packing it afresh.
//!
//! Without packing, insertions let nodes overlap more and more, until a search visits dozens.

use super::node::{Entry, FAN_OUT, NOTHING, Node, perimeter, slots, union};

/// Entries in a packed node, which leaves room for more.
const FILL: usize = 12;

/// A smaller tree gains less from packing than it costs.
const FIRST_PACKING: usize = 16_384;

/// How many times the median size a box may be, and stay in the tree.
const SIZE_RATIO: f32 = 16.0;

#[derive(Clone, Debug)]
pub(super) struct Tree {
    pub nodes: Vec<Node>,
    /// Nodes that removals have emptied.
    spare: Vec<u32>,
    pub root: u32,
    /// The levels below the root.
    height: u32,
    /// Insertions left before the tree is packed afresh.
    until_packing: usize,
    /// Boxes with more perimeter than this go into `larger`, so that one wall does not swell the nodes of many posts.
    limit: f32,
    larger: Option<Box<Tree>>,
}

impl Default for Tree {
    fn default() -> Self {
        let (nodes, spare) = (vec![Node::holding(&[])], Vec::new());
        Self { nodes, spare, root: 0, height: 0, until_packing: FIRST_PACKING, limit: f32::INFINITY, larger: None }
    }
}

impl Tree {
    pub fn insert(&mut self, entry: Entry) {
        if perimeter(entry.0) > self.limit {
            return self.larger.get_or_insert_default().insert(entry);
        }
        if let Some(halves) = self.insert_below(self.root, self.height, entry) {
            self.root = self.store(Node::holding(&halves));
            self.height += 1;
        }
        self.until_packing -= 1;
        if self.until_packing == 0 {
            self.until_packing = FIRST_PACKING.max(3 * self.pack());
        }
    }

    pub fn remove(&mut self, entry: Entry) {
        if !self.remove_below(self.root, self.height, entry) {
            self.larger.iter_mut().for_each(|larger| larger.remove(entry));
        }
        while self.height > 0 && self.nodes[self.root as usize].used() == 1 {
            self.spare.push(self.root);
            (self.root, self.height) = (self.nodes[self.root as usize].entries[0], self.height - 1);
        }
    }

    /// Goes down the slots that `select` gives, and offers the ids there to `stop` until it takes one.
    pub fn any(&self, select: &mut impl FnMut(&Node) -> u32, stop: &mut impl FnMut(u32) -> bool) -> bool {
        let mut trees = std::iter::successors(Some(self), |tree| tree.larger.as_deref());
        trees.any(|tree| tree.visit(tree.root, tree.height, select, stop))
    }

    fn visit(
        &self,
        at: u32,
        height: u32,
        select: &mut impl FnMut(&Node) -> u32,
        stop: &mut impl FnMut(u32) -> bool,
    ) -> bool {
        let node = &self.nodes[at as usize];
        slots(select(node)).any(|slot| match height {
            0 => stop(node.entries[slot]),
            _ => self.visit(node.entries[slot], height - 1, select, stop),
        })
    }

    /// For a tree that is not empty. Returns the number of boxes that stay in it.
    pub fn pack(&mut self) -> usize {
        let mut entries = vec![(NOTHING, self.root)];
        for _ in 0..=self.height {
            entries = entries.iter().flat_map(|entry| self.nodes[entry.1 as usize].iter()).collect();
        }
        let mut sample: Vec<f32> = entries.iter().step_by(16).map(|entry| perimeter(entry.0)).collect();
        sample.sort_unstable_by(f32::total_cmp);
        self.limit = SIZE_RATIO * sample[sample.len() / 2];
        let large: Vec<Entry> = entries.extract_if(.., |entry| perimeter(entry.0) > self.limit).collect();
        large.into_iter().for_each(|entry| self.insert(entry));
        self.nodes.clear();
        self.spare.clear();
        self.height = height_for(entries.len());
        self.root = build(&mut entries, self.height, &mut self.nodes).1;
        entries.len()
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
    fn remove_below(&mut self, at: u32, height: u32, (extent, id): Entry) -> bool {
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
    fn insert_below(&mut self, at: u32, height: u32, mut entry: Entry) -> Option<[Entry; 2]> {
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

    fn split(&mut self, at: u32, extra: Entry) -> [Entry; 2] {
        let node = &self.nodes[at as usize];
        let mut entries = [extra; FAN_OUT + 1];
        (0..FAN_OUT).for_each(|slot| entries[slot] = (node.extent(slot), node.entries[slot]));
        let (low, high) = cut(&mut entries, FAN_OUT / 2);
        self.nodes[at as usize] = Node::holding(low);
        let halves = [at, self.store(Node::holding(high))];
        halves.map(|half| (self.nodes[half as usize].around(), half))
    }
}

/// The levels below the root of a packed tree.
fn height_for(entries: usize) -> u32 {
    (entries.max(2) - 1).ilog(FILL)
}

/// Appends the nodes of a tree, and returns the entry for its root.
fn build(entries: &mut [Entry], height: u32, nodes: &mut Vec<Node>) -> Entry {
    let node = if height == 0 {
        Node::holding(entries)
    } else {
        let (parts, mut children) = (entries.len().div_ceil(FILL.pow(height)), Vec::new());
        divide(entries, parts, &mut |part| children.push(build(part, height - 1, nodes)));
        Node::holding(&children)
    };
    let entry = (node.around(), nodes.len() as u32);
    nodes.push(node);
    entry
}

fn divide(entries: &mut [Entry], parts: usize, each: &mut dyn FnMut(&mut [Entry])) {
    if parts == 1 {
        return each(entries);
    }
    let (low, high) = cut(entries, entries.len() * (parts / 2) / parts);
    divide(low, parts / 2, each);
    divide(high, parts - parts / 2, each);
}

/// Parts the first `count` entries from the rest, across the axis on which their centres are most spread.
fn cut(entries: &mut [Entry], count: usize) -> (&mut [Entry], &mut [Entry]) {
    let centre = |(extent, _): &Entry, axis: usize| extent[axis] + extent[axis + 2];
    let spread = entries.iter().map(|entry| [0, 1, 0, 1].map(|axis| centre(entry, axis))).fold(NOTHING, union);
    let axis = usize::from(spread[3] - spread[1] > spread[2] - spread[0]);
    entries.select_nth_unstable_by(count, |a, b| centre(a, axis).total_cmp(&centre(b, axis)));
    entries.split_at_mut(count)
}
