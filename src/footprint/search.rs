//! Whether free poses join two ends. The end that has reached less goes on, so the work follows the smaller side.
//!
//! Wide cells are labelled into regions as for a disc, and a side takes a whole region at once. If both ends lie in
//! one, no heading is looked at.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::cage::Cage;
use super::chart::Chart;
use super::flood::Flood;
use super::free::FreePoses;
use super::poses::Poses;
use super::slices::Headings;
use super::space::PoseSpace;
use super::tile::{Rows, SIDE, Tile, common, unite};
use super::visit::{Atlas, Visit};
use crate::Point;
use crate::grid::{Cell, Changes, Labelling, Span};
use crate::parity::Node;

/// How many ends, and how many cages, are remembered for the next questions.
const MOST_REMEMBERED: usize = 8;

type Nodes = SmallVec<[Node; 4]>;

/// The sets of the chart that hold an end's free poses, and about where the end is.
#[derive(Clone, Debug)]
struct Side {
    nodes: Nodes,
    tile: Tile,
}

#[derive(Debug)]
pub(crate) struct Search {
    /// After a change to it, call [`Self::follow`].
    pub space: PoseSpace,
    /// How often the poses of a tile have been flooded.
    pub floods: u64,
    wide: Labelling,
    is_labelled: bool,
    chart: Chart,
    is_grouped: bool,
    atlas: Option<Atlas>,
    free: FreePoses,
    flood: Option<Flood>,
    /// The last one used comes last.
    sides: Vec<(Poses, Side)>,
    cages: Vec<(Nodes, Arc<Cage>)>,
}

impl Search {
    pub fn new(space: PoseSpace) -> Self {
        let (floods, wide, is_labelled, chart, is_grouped, atlas, free, flood, sides, cages) = Default::default();
        Self { space, floods, wide, is_labelled, chart, is_grouped, atlas, free, flood, sides, cages }
    }

    /// Takes in changes to the space's obstacle cells and to its blocked ones.
    pub fn follow(&mut self, changes: &[Changes; 2]) {
        self.free.forget();
        if self.space.follow(changes) {
            (self.is_labelled, self.is_grouped, self.atlas) = (false, false, None);
        }
        let [Some(obstacles), Some(blocked)] = changes.each_ref().map(Changes::words) else {
            (self.chart, self.is_grouped) = (Chart::default(), false);
            return;
        };
        let reach = self.space.slices.reach();
        let rects = obstacles.iter().map(|it| it.rect().grown(reach)).chain(blocked.iter().map(|it| it.rect()));
        let tiles: FxHashSet<Tile> = rects.flat_map(Tile::over).collect();
        self.is_grouped &= !self.chart.drop_tiles(tiles.into_iter());
    }

    /// Whether both cells are wide, and wide cells join them.
    pub fn wide_cells_join(&mut self, [a, b]: [Cell; 2]) -> bool {
        !self.space.narrow.get(a) && !self.space.narrow.get(b) && {
            self.label();
            self.wide.on(&self.space.narrow).joins(a, b)
        }
    }

    /// The cell nearest a position, in cells, that has a free one of the poses.
    pub fn nearest_free(&mut self, poses: &Poses, position: Point) -> Option<Cell> {
        let nearest =
            |poses: &Poses| poses.spans().map(|span| span.nearest(position)).min_by_key(|it| it.rank(position));
        nearest(poses).filter(|&cell| !self.space.narrow.get(cell)).or_else(|| nearest(&self.fitting(poses)))
    }

    /// The same poses in only the cells where some of them is free.
    pub fn fitting(&mut self, poses: &Poses) -> Poses {
        let mut free = poses.clone();
        free.retain(|tile| {
            let mut cells = [0; SIDE];
            poses.headings.slices().for_each(|slice| unite(&mut cells, self.free.of(&self.space, tile, slice)));
            cells
        });
        free
    }

    /// The first of the headings that is free in a cell.
    pub fn free_slice(&mut self, cell: Cell, headings: Headings) -> Option<usize> {
        let only = |slice| Poses::of_cells(&[cell], Headings::only(slice));
        headings.slices().find(|&slice| self.nearest_free(&only(slice), Point::origin()).is_some())
    }

    pub fn joins(&mut self, starts: &Poses, goals: &Poses) -> bool {
        let mut sides = [self.side(starts), self.side(goals)];
        self.meet(&mut sides)
    }

    /// The cells in which some pose is reached from these.
    pub fn reached(&mut self, starts: &Poses) -> Poses {
        let mut side = self.side(starts);
        let target = side.tile;
        while self.advance(&mut side, target) {}
        self.cells_of(&side)
    }

    /// For ends that are not joined. It is the smaller side, whatever has been searched before.
    pub fn cage(&mut self, starts: &Poses, goals: &Poses) -> Arc<Cage> {
        let mut sides = [self.side(starts), self.side(goals)];
        let smaller = loop {
            let smaller = self.smaller(&mut sides);
            let target = sides[1 - smaller].tile;
            if !self.advance(&mut sides[smaller], target) {
                break smaller;
            }
        };
        let (side, holds_start) = (&sides[smaller], smaller == 0);
        if let Some((_, cage)) = self.cages.iter().find(|it| it.0 == side.nodes && it.1.holds_start == holds_start) {
            return Arc::clone(cage);
        }
        let cage = Arc::new(Cage::of(&self.cells_of(side), [starts, goals][smaller], holds_start));
        if cage.is_one_piece {
            remember(&mut self.cages, (side.nodes.clone(), Arc::clone(&cage)));
        }
        cage
    }

    /// The cell nearest a position, in cells, in which one of the poses `among` is reached.
    pub fn nearest(&mut self, starts: &Poses, among: &Poses, position: Point) -> Option<Cell> {
        let mut from = self.side(starts);
        // A tile ranks before all its cells. When it comes up, its pieces take its place, each with its nearest cell.
        let bound = |&tile: &Tile| {
            let (is_elsewhere, distance, ..) = tile.nearest(position).rank(position);
            Reverse(((is_elsewhere, distance, -1, -1), tile, None))
        };
        let mut queue: BinaryHeap<_> = among.tiles.keys().map(bound).collect();
        while let Some(Reverse(((_, _, y, x), tile, piece))) = queue.pop() {
            if let Some(node) = piece {
                if self.meet(&mut [from.clone(), Side { nodes: smallvec![node], tile }]) {
                    return Some(Cell::new(x, y));
                }
                continue;
            }
            for (node, cells) in self.candidates(&mut from, tile, among) {
                // On the line between two cells, the left one ranks first.
                let nearest = |span: Span| [0.0, 1.0].map(|dx| span.nearest(Point::new(position.x - dx, position.y)));
                let rank = tile.spans(cells).flat_map(nearest).map(|cell| cell.rank(position)).min();
                queue.extend(rank.map(|rank| Reverse((rank, tile, Some(node)))));
            }
        }
        None
    }

    /// The first slice at which a cell is reached.
    pub fn slice_reached(&mut self, starts: &Poses, cell: Cell) -> Option<usize> {
        let (from, tile) = (self.side(starts), Tile::of(cell));
        let cells = Poses::of_cells(&[cell], Headings::ALL).cells_in(tile);
        let mut holders = self.visit().holders(tile, &cells, Headings::ALL).into_iter();
        holders.find(|it| self.meet(&mut [from.clone(), Side { nodes: smallvec![it.node], tile }])).map(|it| it.slice)
    }

    /// The pieces of a tile that hold some of the poses and may be reached, each with those poses' cells.
    fn candidates(&mut self, from: &mut Side, tile: Tile, among: &Poses) -> Vec<(Node, Rows)> {
        let cells = &*among.tiles[&tile];
        if among.headings != Headings::ALL {
            return self.visit().holders(tile, cells, among.headings).iter().map(|it| (it.node, it.cells)).collect();
        }
        if !self.is_closed(from) {
            // The side goes on by as many floods as the tile takes. Once it is closed, no tile needs any.
            let before = self.floods;
            self.visit().complete(tile);
            let enough = 2 * self.floods - before;
            while self.floods < enough && self.advance(from, tile) {}
        }
        let (is_closed, chart) = (self.is_closed(from), &mut self.chart);
        let mut nodes: Nodes = chart.pieces_in(tile).map(|(node, _)| node).collect();
        nodes.retain(|node| {
            let root = chart.root(*node);
            from.nodes.contains(&root) || !is_closed && !chart.is_closed(root)
        });
        nodes.into_iter().map(|node| (node, common(&chart.piece(node).cells(), cells))).collect()
    }

    fn side(&mut self, poses: &Poses) -> Side {
        self.visit();
        let side = match self.sides.iter().position(|(known, _)| known == poses) {
            Some(index) => self.sides.remove(index).1,
            None => {
                let (mut visit, mut nodes) = (self.visit(), Nodes::new());
                for (&tile, cells) in &poses.tiles {
                    let wide = common(cells, &tile.clear_in(&visit.space.narrow));
                    let regions = tile.spans(wide).filter_map(|span| visit.wide.at(Cell::new(span.x0, span.y)));
                    nodes.extend(regions.map(|region| visit.chart.node_of(region)));
                    let narrow = std::array::from_fn(|y| cells[y] & !wide[y]);
                    if narrow != [0; SIDE] {
                        nodes.extend(visit.holders(tile, &narrow, poses.headings).iter().map(|holder| holder.node));
                    }
                }
                Side { nodes, tile: poses.tiles.keys().next().copied().unwrap_or(Tile { x: 0, y: 0 }) }
            }
        };
        remember(&mut self.sides, (poses.clone(), side.clone()));
        side
    }

    /// Searches until the sides share a set, or one of them is closed.
    fn meet(&mut self, sides: &mut [Side; 2]) -> bool {
        loop {
            let smaller = self.smaller(sides);
            if sides[0].nodes.iter().any(|root| sides[1].nodes.binary_search(root).is_ok()) {
                return true;
            }
            let target = sides[1 - smaller].tile;
            if self.is_closed(&mut sides[1 - smaller]) || !self.advance(&mut sides[smaller], target) {
                return false;
            }
        }
    }

    /// The index of the side that has reached less, or of the first if they are equal.
    fn smaller(&mut self, sides: &mut [Side; 2]) -> usize {
        let sizes = sides.each_mut().map(|side| {
            self.find_roots(side);
            side.nodes.iter().map(|&root| self.chart.size(root)).sum::<u64>()
        });
        usize::from(sizes[1] < sizes[0])
    }

    /// Follows a lead of the side's smallest set that has one. False if the side is closed.
    fn advance(&mut self, side: &mut Side, target: Tile) -> bool {
        self.find_roots(side);
        let open = side.nodes.iter().filter(|&&root| !self.chart.is_closed(root));
        open.min_by_key(|&&root| self.chart.size(root)).map(|&root| self.visit().advance(root, target)).is_some()
    }

    fn is_closed(&mut self, side: &mut Side) -> bool {
        self.find_roots(side);
        side.nodes.iter().all(|&root| self.chart.is_closed(root))
    }

    /// Makes the side's nodes the roots of its sets, sorted.
    fn find_roots(&mut self, side: &mut Side) {
        side.nodes.iter_mut().for_each(|node| *node = self.chart.root(*node));
        side.nodes.sort_unstable();
        side.nodes.dedup();
    }

    /// For a side whose nodes are roots.
    fn cells_of(&self, side: &Side) -> Poses {
        let mut cells = Poses::new([], Headings::ALL);
        for piece in side.nodes.iter().flat_map(|&root| self.chart.pieces_of(root)) {
            unite(cells.tiles.entry(piece.tile).or_insert_with(|| Box::new([0; SIDE])), &piece.cells());
        }
        cells
    }

    /// First brings the chart up to any change.
    fn visit(&mut self) -> Visit<'_> {
        self.label();
        let Self { space, floods, wide, chart, is_grouped, atlas, free, flood, sides, cages, .. } = self;
        let wide = wide.on(&space.narrow);
        if !std::mem::replace(is_grouped, true) {
            chart.regroup(wide);
            sides.clear();
            cages.clear();
        }
        Visit { space, wide, atlas, chart, free, flood: flood.get_or_insert_default(), floods }
    }

    fn label(&mut self) {
        if !std::mem::replace(&mut self.is_labelled, true) {
            self.wide.label(&self.space.narrow, self.space.connectivity);
        }
    }
}

fn remember<T>(known: &mut Vec<T>, new: T) {
    if known.len() == MOST_REMEMBERED {
        known.remove(0);
    }
    known.push(new);
}
