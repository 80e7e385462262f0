//! Adding to the chart: the pieces that hold some poses, and those that a set's leads bring it to.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::chart::{Chart, Lead, Priority};
use super::flood::{Flood, TilePose};
use super::free::FreePoses;
use super::piece::{Piece, Step, least};
use super::slices::{Headings, SLICES};
use super::space::PoseSpace;
use super::tile::{Rows, SIDE, Tile, common, unite};
use crate::grid::{Cell, Kernels, Region, Regions};
use crate::parity::Node;

/// Which wide regions lie in which tiles.
#[derive(Debug, Default)]
pub(super) struct Atlas {
    regions: FxHashMap<Tile, SmallVec<[Region; 2]>>,
    tiles: FxHashMap<Region, Vec<Tile>>,
}

impl Atlas {
    fn of(wide: Regions<'_>, rows: i32) -> Self {
        let (mut atlas, mut band) = (Self::default(), Vec::<SmallVec<[Region; 2]>>::new());
        for y in 0..rows {
            for (span, region) in wide.spans(y) {
                let columns = span.x0 as usize / SIDE..(span.x1 as usize).div_ceil(SIDE);
                band.resize(band.len().max(columns.end), SmallVec::new());
                band[columns].iter_mut().filter(|known| !known.contains(&region)).for_each(|known| known.push(region));
            }
            if (y + 1) % SIDE as i32 == 0 || y + 1 == rows {
                for (x, regions) in (0..).zip(band.drain(..)) {
                    let tile = Tile { x, y: y / SIDE as i32 };
                    regions.iter().for_each(|&region| atlas.tiles.entry(region).or_default().push(tile));
                    atlas.regions.insert(tile, regions);
                }
            }
        }
        atlas
    }

    /// Narrow ways come first, and tiles near a region that the set lacks. Then those nearer the other end.
    fn priority(&self, tile: Tile, root: Node, chart: &mut Chart, target: Tile) -> Priority {
        let around = (-1..=1).flat_map(|dy| (-1..=1).map(move |dx| tile.moved(dx, dy)));
        let mut regions = around.filter_map(|tile| self.regions.get(&tile)).flatten().peekable();
        let leads_nowhere = regions.peek().is_some() && regions.all(|&region| chart.holds_region(root, region));
        (Reverse(0), leads_nowhere, (tile.x - target.x).pow(2) + (tile.y - target.y).pow(2))
    }
}

/// A piece that holds some poses: the first of their slices that it has, and their cells in it.
pub(super) struct Holder {
    pub node: Node,
    pub slice: usize,
    pub cells: Rows,
}

pub(super) struct Visit<'a> {
    pub space: &'a PoseSpace,
    pub wide: Regions<'a>,
    pub atlas: &'a mut Option<Atlas>,
    pub chart: &'a mut Chart,
    pub free: &'a mut FreePoses,
    pub flood: &'a mut Flood,
    pub floods: &'a mut u64,
}

impl Visit<'_> {
    /// Follows the best lead of a set that is not closed.
    pub fn advance(&mut self, root: Node, target: Tile) {
        let Some(mut frontier) = self.chart.frontiers.remove(&root) else { return };
        if frontier.queue.peek().is_none_or(|Reverse(((Reverse(change), ..), _))| *change == 0) {
            let atlas = self.atlas.get_or_insert_with(|| Atlas::of(self.wide, self.space.narrow.rect().y1));
            for lead in std::mem::take(&mut frontier.unsorted) {
                let tiles = match &lead {
                    Lead::Tile(tile) => std::slice::from_ref(tile),
                    Lead::Region(region) => &atlas.tiles[region],
                };
                let ranked = tiles.iter().map(|&tile| Reverse((atlas.priority(tile, root, self.chart, target), tile)));
                frontier.queue.extend(ranked);
            }
        }
        let Some(Reverse((_, tile))) = frontier.queue.pop() else { return };
        if !(frontier.queue.is_empty() && frontier.unsorted.is_empty()) {
            self.chart.frontiers.insert(root, frontier);
        }
        self.chart.sheets.entry(tile).or_default();
        for cell in anchors(tile, tile.clear_in(&self.space.narrow)) {
            let root = self.chart.root(root);
            if !self.chart.pieces_in(tile).any(|(_, piece)| piece.has_cell(cell))
                && self.wide.at(cell).is_some_and(|region| self.chart.holds_region(root, region))
            {
                self.piece_at(tile, (0, cell.y as usize % SIDE, 1 << (cell.x & 63)));
            }
        }
        for step in Step::all() {
            let waiting = self.chart.pieces_in(step.back().from(tile)).filter(|it| it.1.unfollowed & step.bit() != 0);
            let nodes: SmallVec<[Node; 8]> = waiting.map(|(node, _)| node).collect();
            nodes.into_iter().for_each(|node| self.follow(node, step));
        }
    }

    /// The pieces with a pose in these cells of a tile, at these headings.
    pub fn holders(&mut self, tile: Tile, cells: &Rows, headings: Headings) -> Vec<Holder> {
        self.chart.sheets.entry(tile).or_default();
        let (mut holders, mut left) = (Vec::new(), vec![*cells; SLICES]);
        for slice in headings.slices() {
            while left[slice] != [0; SIDE]
                && let Some(pose) = least(slice, &common(&left[slice], self.free.of(self.space, tile, slice)))
            {
                let (node, mut held) = (self.piece_at(tile, pose), [0; SIDE]);
                for turned in (self.flood.touched & headings).slices() {
                    let reached = self.flood.reached(turned);
                    unite(&mut held, reached);
                    left[turned].iter_mut().zip(reached).for_each(|(row, reached)| *row &= !reached);
                }
                holders.push(Holder { node, slice, cells: common(&held, cells) });
            }
        }
        holders
    }

    /// Finds all the pieces of a tile.
    pub fn complete(&mut self, tile: Tile) {
        if !std::mem::replace(&mut self.chart.sheets.entry(tile).or_default().is_complete, true) {
            self.holders(tile, &[!0; SIDE], Headings::ALL);
        }
    }

    /// Links a piece to all those that a step out of its tile lands in.
    fn follow(&mut self, node: Node, step: Step) {
        let piece = self.chart.piece(node);
        piece.unfollowed &= !step.bit();
        let (tile, edge) = (step.from(piece.tile), step.edge() ^ 1);
        let mut landings = piece.landings(step, self.space.connectivity);
        let known = self.chart.pieces_in(tile).filter(|(_, piece)| piece.take_from(&mut landings, edge));
        // One that has followed the step back has its link already.
        let mut others: SmallVec<[Node; 8]> =
            known.filter(|(_, piece)| piece.unfollowed & step.back().bit() != 0).map(|(node, _)| node).collect();
        for slice in 0..SLICES {
            while landings[slice] != 0
                && let Some(pose) = least_free(slice, landings[slice], edge, self.free.of(self.space, tile, slice))
            {
                let other = self.piece_at(tile, pose);
                self.chart.piece(other).take_from(&mut landings, edge);
                others.push(other);
            }
        }
        for other in others {
            self.chart.links.push([node, other]);
            self.chart.unite(node, other);
        }
    }

    /// The piece that holds a free pose. The flood is left with its poses.
    fn piece_at(&mut self, tile: Tile, pose: TilePose) -> Node {
        *self.floods += 1;
        let piece = Kernels::best().vectorised(
            #[inline(always)]
            |_| {
                self.flood.run(pose, self.space, self.free, tile);
                Piece::of(self.flood, tile, self.space)
            },
        );
        let known = self.chart.pieces_in(tile).find(|(_, known)| known.first == piece.first).map(|(node, _)| node);
        known.unwrap_or_else(|| {
            let wide_cells = common(&piece.cells(), &tile.clear_in(&self.space.narrow));
            self.chart.add(piece, anchors(tile, wide_cells), self.wide)
        })
    }
}

/// At least one cell of each connected set of the cells: the first of each run that has none of them right below it.
fn anchors(tile: Tile, cells: Rows) -> impl Iterator<Item = Cell> {
    let below = move |y: i32| (y as usize % SIDE).checked_sub(1).map_or(0, |y| cells[y]);
    let lowest = tile.spans(cells).filter(move |span| span.word_and_bits().1 & below(span.y) == 0);
    lowest.map(|span| Cell::new(span.x0, span.y))
}

/// The least free pose among some cells along an edge.
fn least_free(slice: usize, cells: u64, edge: usize, free: &Rows) -> Option<TilePose> {
    let last = (SIDE - 1) * (edge & 1);
    let mut along = std::iter::successors(Some(cells), |bits| Some(bits & (bits - 1)).filter(|&bits| bits != 0))
        .map(|bits| bits.trailing_zeros() as usize)
        .map(|at| if edge < 2 { (slice, last, 1 << at) } else { (slice, at, 1 << last) });
    along.find(|&(_, y, bit)| free[y] & bit != 0)
}
