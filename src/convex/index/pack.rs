//! Builds the tree afresh. Insertions alone let nodes overlap more and more, until a search visits dozens.

use super::node::{Entry, NOTHING, Node, perimeter, union};
use super::tree::Tree;

/// Entries in a packed node, which leaves room for more.
const FILL: usize = 12;

/// How many times the median size a box may be, and stay in the tree.
const SIZE_RATIO: f32 = 16.0;

impl Tree {
    /// For a tree that is not empty. Returns the number of boxes that stay in it.
    pub(super) fn pack(&mut self) -> usize {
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
        self.height = (entries.len().max(2) - 1).ilog(FILL);
        self.root = self.build(&mut entries, self.height).1;
        entries.len()
    }

    fn build(&mut self, entries: &mut [Entry], height: u32) -> Entry {
        let node = if height == 0 {
            Node::holding(entries)
        } else {
            let (parts, mut children) = (entries.len().div_ceil(FILL.pow(height)), Vec::new());
            divide(entries, parts, &mut |part| children.push(self.build(part, height - 1)));
            Node::holding(&children)
        };
        (node.around(), self.store(node))
    }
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
pub(super) fn cut(entries: &mut [Entry], count: usize) -> (&mut [Entry], &mut [Entry]) {
    let centre = |(extent, _): &Entry, axis: usize| extent[axis] + extent[axis + 2];
    let spread = entries.iter().map(|entry| [0, 1, 0, 1].map(|axis| centre(entry, axis))).fold(NOTHING, union);
    let axis = usize::from(spread[3] - spread[1] > spread[2] - spread[0]);
    entries.select_nth_unstable_by(count, |a, b| centre(a, axis).total_cmp(&centre(b, axis)));
    entries.split_at_mut(count)
}
