//! The union-find with parity bits of Cabello and Kerber. It sees no coordinates.
//!
//! Each node stands for an obstacle, and each link for two obstacles that touch. A link is *odd* if it crosses a
//! fixed curve from the start to the goal an odd number of times. The obstacles separate the two points exactly when
//! some cycle of links is odd. With even links only, this is a plain union-find.
//!
//! ```
//! use goal_reachability::parity::{Link, ParityUnionFind};
//!
//! let mut sets = ParityUnionFind::new();
//! let [a, b, c] = [(); 3].map(|()| sets.make_set());
//! assert_eq!(sets.link(a, b, false), Link::Merged);
//! assert_eq!(sets.link(b, c, true), Link::Merged);
//! assert_eq!(sets.link(c, a, false), Link::OddCycle);
//! ```

#[cfg(test)]
mod tests;

/// An element of a [`ParityUnionFind`]. Nodes are numbered from 0 in order of creation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

impl Node {
    /// How many nodes were made before this one.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// The paper's parent and parity, in one word: whatever holds it is joined to that node by a path of that parity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Parent(u32);

impl Parent {
    #[inline]
    pub(crate) fn new(node: Node, odd: bool) -> Self {
        Self(node.0 << 1 | u32::from(odd))
    }

    #[inline]
    pub(crate) fn node(self) -> Node {
        Node(self.0 >> 1)
    }

    #[inline]
    pub(crate) fn is_odd(self) -> bool {
        self.0 & 1 == 1
    }

    /// The same parity, with the node that was made so many later.
    #[inline]
    pub(crate) fn later(self, nodes: u32) -> Self {
        Self(self.0 + 2 * nodes)
    }

    #[inline]
    pub(crate) fn flipped_if(self, flip: bool) -> Self {
        Self(self.0 ^ u32::from(flip))
    }
}

/// What a new link did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// It joined two sets: a merge edge of the spanning forest.
    Merged,
    /// It closed a cycle that does not separate.
    EvenCycle,
    /// It closed a cycle that separates. The structure is left as it was.
    OddCycle,
}

/// Disjoint sets in which each node knows the parity of its path to its set's root.
///
/// Union by rank and path compression make every operation O(α(n)), amortised.
#[derive(Clone, Debug, Default)]
pub struct ParityUnionFind {
    parents: Vec<Parent>,
    ranks: Vec<u8>,
}

impl ParityUnionFind {
    /// The most nodes that one structure holds.
    pub const MAX_NODES: usize = 1 << 31;

    /// An empty structure.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.parents.len()
    }

    /// Whether there is no node.
    pub fn is_empty(&self) -> bool {
        self.parents.is_empty()
    }

    /// Forgets every node and keeps the memory.
    pub fn clear(&mut self) {
        self.parents.clear();
        self.ranks.clear();
    }

    /// Adds a node in a set of its own.
    ///
    /// # Panics
    /// Past [`Self::MAX_NODES`].
    #[inline]
    pub fn make_set(&mut self) -> Node {
        assert!(self.len() < Self::MAX_NODES, "too many nodes");
        let node = Node::from_index(self.len());
        self.parents.push(Parent::new(node, false));
        self.ranks.push(0);
        node
    }

    /// The paper's `FindExt`: the root of the node's set, and whether the path to it is odd.
    ///
    /// # Panics
    /// If the node is not of this structure.
    #[inline]
    pub fn find(&mut self, node: Node) -> (Node, bool) {
        let root = self.resolve(Parent::new(node, false));
        (root.node(), root.is_odd())
    }

    /// The paper's `UnionExt` and its test of a cycle edge, in one. `odd` is the parity of the link itself.
    ///
    /// # Panics
    /// If a node is not of this structure.
    #[inline]
    pub fn link(&mut self, a: Node, b: Node, odd: bool) -> Link {
        self.link_parents(Parent::new(a, odd), Parent::new(b, false))
    }

    /// Adds nodes, each in a set of its own, until there are `len`.
    #[inline]
    pub(crate) fn grow_to(&mut self, len: usize) {
        assert!(len <= Self::MAX_NODES, "too many nodes");
        self.parents.extend((self.len()..len).map(|index| Parent::new(Node::from_index(index), false)));
        self.ranks.resize(self.parents.len(), 0);
    }

    /// The root, in place of a parent.
    #[inline]
    pub(crate) fn resolve(&mut self, parent: Parent) -> Parent {
        let above = self.parents[parent.node().index()];
        // A root is its own parent, so this one test covers depths 0 and 1.
        if self.parents[above.node().index()].node() == above.node() {
            return above.flipped_if(parent.is_odd());
        }
        self.compress(parent.node()).flipped_if(parent.is_odd())
    }

    /// Links two nodes through whatever has both as parents.
    #[inline]
    pub(crate) fn link_parents(&mut self, a: Parent, b: Parent) -> Link {
        let (a, b) = (self.resolve(a), self.resolve(b));
        let odd = a.is_odd() != b.is_odd();
        let (a, b) = (a.node(), b.node());
        if a == b {
            return if odd { Link::OddCycle } else { Link::EvenCycle };
        }
        let (rank_a, rank_b) = (self.ranks[a.index()], self.ranks[b.index()]);
        let (child, root) = if rank_a > rank_b { (b, a) } else { (a, b) };
        self.parents[child.index()] = Parent::new(root, odd);
        self.ranks[root.index()] += u8::from(rank_a == rank_b);
        Link::Merged
    }

    /// Two passes stand in for the paper's recursion: one finds the root, one hangs the path from it.
    fn compress(&mut self, node: Node) -> Parent {
        let mut root = Parent::new(node, false);
        loop {
            let parent = self.parents[root.node().index()];
            if parent.node() == root.node() {
                break;
            }
            root = parent.flipped_if(root.is_odd());
        }
        let (mut at, mut to_root) = (node, root);
        while at != root.node() {
            let parent = std::mem::replace(&mut self.parents[at.index()], to_root);
            (at, to_root) = (parent.node(), to_root.flipped_if(parent.is_odd()));
        }
        root
    }
}
