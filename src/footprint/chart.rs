//! All that searches have found out: pieces, the links between them, and the sets that they form with wide regions.
//!
//! It does not depend on who asked, so every question goes on from the last. A change drops only the pieces of its own
//! tiles. The sets are then formed again from the links that are left, with no heading looked at.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::piece::{Piece, Step};
use super::tile::Tile;
use crate::grid::{Cell, Region, Regions};
use crate::parity::{Node, ParityUnionFind};

/// What a piece adds to its set's size beside its cells, since even the smallest takes time to find.
const SIZE_OF_A_PIECE: u64 = 256;

/// The least comes first. Its first part is the last change to the tile, through which a way mostly still leads.
pub(super) type Priority = (Reverse<u32>, bool, i32);

/// Where a set may go on: in one tile, or in any that holds a part of a region.
#[derive(Clone, Copy, Debug)]
pub(super) enum Lead {
    Tile(Tile),
    Region(Region),
}

/// The leads that a set has yet to follow. Those into changed tiles are queued at once, and the rest only when
/// their turn comes.
#[derive(Debug, Default)]
pub(super) struct Frontier {
    pub unsorted: SmallVec<[Lead; 2]>,
    pub queue: BinaryHeap<Reverse<(Priority, Tile)>>,
}

#[derive(Debug, Default)]
pub(super) struct Sheet {
    pub pieces: SmallVec<[Node; 4]>,
    /// Whether those are all the tile's pieces.
    pub is_complete: bool,
    /// The number of the last change that dropped them, or 0.
    pub dropped_by: u32,
}

#[derive(Debug, Default)]
pub(super) struct Chart {
    pub sheets: FxHashMap<Tile, Sheet>,
    /// By node. There is none for a region that no piece has reached, or for a node that is spare.
    pieces: Vec<Option<Piece>>,
    pub links: Vec<[Node; 2]>,
    /// For each piece, a cell of each connected set of its wide cells. They outlast the regions' numbers.
    anchors: Vec<(Node, Cell)>,
    changes: u32,

    sets: ParityUnionFind,
    spare: Vec<Node>,
    /// Some node of each one's set.
    regions: FxHashMap<Region, Node>,
    /// By node: the next one round its set.
    next: Vec<Node>,
    /// By root.
    sizes: Vec<u64>,
    /// By root. A set without one is closed: no step or turn leads out of it.
    pub frontiers: FxHashMap<Node, Frontier>,
}

impl Chart {
    pub fn root(&mut self, node: Node) -> Node {
        self.sets.find(node).0
    }

    pub fn size(&self, root: Node) -> u64 {
        self.sizes[root.index()]
    }

    pub fn is_closed(&self, root: Node) -> bool {
        !self.frontiers.contains_key(&root)
    }

    pub fn piece(&mut self, node: Node) -> &mut Piece {
        self.pieces[node.index()].as_mut().expect("the node is a piece")
    }

    pub fn pieces_in(&self, tile: Tile) -> impl Iterator<Item = (Node, &Piece)> {
        let nodes = self.sheets.get(&tile).into_iter().flat_map(|sheet| &sheet.pieces);
        nodes.filter_map(|&node| Some((node, self.pieces[node.index()].as_ref()?)))
    }

    pub fn pieces_of(&self, root: Node) -> impl Iterator<Item = &Piece> {
        let nodes = std::iter::successors(Some(root), move |it| Some(self.next[it.index()]).filter(|&it| it != root));
        nodes.filter_map(|node| self.pieces[node.index()].as_ref())
    }

    pub fn holds_region(&mut self, root: Node, region: Region) -> bool {
        self.regions.get(&region).is_some_and(|&node| self.sets.find(node).0 == root)
    }

    pub fn node_of(&mut self, region: Region) -> Node {
        self.regions.get(&region).copied().unwrap_or_else(|| {
            let node = self.new_node();
            self.add_region(region, node);
            node
        })
    }

    /// For a piece that it does not have.
    pub fn add(&mut self, piece: Piece, anchors: impl Iterator<Item = Cell>, wide: Regions<'_>) -> Node {
        let node = self.new_node();
        self.sheets.entry(piece.tile).or_default().pieces.push(node);
        self.pieces[node.index()] = Some(piece);
        self.enter(node);
        for cell in anchors {
            self.anchors.push((node, cell));
            self.anchor(node, cell, wide);
        }
        node
    }

    pub fn unite(&mut self, a: Node, b: Node) {
        let (a, b) = (self.root(a), self.root(b));
        if a == b {
            return;
        }
        self.sets.link(a, b, false);
        let (root, other) = if self.root(a) == a { (a, b) } else { (b, a) };
        self.next.swap(a.index(), b.index());
        self.sizes[root.index()] += self.sizes[other.index()];
        if let Some(mut few) = self.frontiers.remove(&other) {
            let many = self.frontiers.entry(root).or_default();
            if few.unsorted.len() > many.unsorted.len() {
                std::mem::swap(&mut few.unsorted, &mut many.unsorted);
            }
            many.unsorted.append(&mut few.unsorted);
            many.queue.append(&mut few.queue);
        }
    }

    /// Drops the pieces of tiles whose free poses may have changed, and tells whether any of those was charted. If so,
    /// [`Self::regroup`] must come before any other use.
    pub fn drop_tiles(&mut self, tiles: impl Iterator<Item = Tile>) -> bool {
        self.changes = self.changes.saturating_add(1);
        let mut was_charted = false;
        for tile in tiles {
            let Some(sheet) = self.sheets.get_mut(&tile) else { continue };
            let old = std::mem::replace(sheet, Sheet { dropped_by: self.changes, ..Sheet::default() });
            old.pieces.iter().for_each(|node| self.pieces[node.index()] = None);
            for step in Step::all() {
                for node in self.sheets.get(&step.back().from(tile)).into_iter().flat_map(|sheet| &sheet.pieces) {
                    self.pieces[node.index()].iter_mut().for_each(|it| it.unfollowed |= it.exits & step.bit());
                }
            }
            was_charted = true;
        }
        was_charted
    }

    /// Forms the sets afresh. Nodes of regions, and all roots, mean nothing afterwards.
    pub fn regroup(&mut self, wide: Regions<'_>) {
        let (nodes, pieces) = ((0..self.pieces.len()).map(Node::from_index), &self.pieces);
        let is_piece = |node: &Node| pieces[node.index()].is_some();
        self.links.retain(|ends| ends.iter().all(is_piece));
        self.anchors.retain(|(node, _)| is_piece(node));
        self.spare = nodes.clone().filter(|node| !is_piece(node)).collect();
        self.next = nodes.clone().collect();
        self.sizes.fill(0);
        self.regions.clear();
        self.frontiers.clear();
        self.sets.clear();
        nodes.clone().for_each(|_| _ = self.sets.make_set());
        for index in 0..self.links.len() {
            self.unite(self.links[index][0], self.links[index][1]);
        }
        nodes.for_each(|node| self.enter(node));
        for index in 0..self.anchors.len() {
            self.anchor(self.anchors[index].0, self.anchors[index].1, wide);
        }
    }

    fn new_node(&mut self) -> Node {
        self.spare.pop().unwrap_or_else(|| {
            let node = self.sets.make_set();
            self.pieces.push(None);
            self.next.push(node);
            self.sizes.push(0);
            node
        })
    }

    /// Adds a piece's size and leads to its set's.
    fn enter(&mut self, node: Node) {
        let Some(piece) = &self.pieces[node.index()] else { return };
        let root = self.sets.find(node).0;
        self.sizes[root.index()] += u64::from(piece.size) + SIZE_OF_A_PIECE;
        if piece.unfollowed != 0 {
            let frontier = self.frontiers.entry(root).or_default();
            for tile in Step::all().filter(|step| piece.unfollowed & step.bit() != 0).map(|it| it.from(piece.tile)) {
                match self.sheets.get(&tile).map_or(0, |sheet| sheet.dropped_by) {
                    0 => frontier.unsorted.push(Lead::Tile(tile)),
                    change => frontier.queue.push(Reverse(((Reverse(change), false, 0), tile))),
                }
            }
        }
    }

    fn anchor(&mut self, node: Node, cell: Cell, wide: Regions<'_>) {
        let region = wide.at(cell).expect("an anchor is wide");
        match self.regions.get(&region) {
            Some(&other) => self.unite(node, other),
            None => self.add_region(region, node),
        }
    }

    fn add_region(&mut self, region: Region, node: Node) {
        self.regions.insert(region, node);
        self.frontiers.entry(self.sets.find(node).0).or_default().unsorted.push(Lead::Region(region));
    }
}
