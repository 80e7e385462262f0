//! A piece: free poses of one tile that steps and turns within the tile join.
//!
//! Only its borders are kept by heading, a sixteenth of its poses. That is enough to link it to other tiles' pieces.

use super::flood::{Flood, TilePose};
use super::slices::SLICES;
use super::space::PoseSpace;
use super::tile::{Rows, SIDE, Tile};
use crate::grid::{Cell, Connectivity};

/// For each slice, the cells along one edge of a tile: a bit for each column, or for each row.
pub(super) type Edge = [u64; SLICES];

/// The step from a tile to a neighbour. Opposite ones differ in the lowest bit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step(u8);

impl Step {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..8).map(Self)
    }

    pub fn bit(self) -> u8 {
        1 << self.0
    }

    pub fn back(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn from(self, tile: Tile) -> Tile {
        let (dx, dy) = self.offset();
        tile.moved(dx, dy)
    }

    /// The one that it leaves by: bottom, top, left or right.
    pub fn edge(self) -> usize {
        let (dx, dy) = self.offset();
        if dy == 0 { 2 + usize::from(dx > 0) } else { usize::from(dy > 0) }
    }

    /// From cells of that edge to those of the neighbour's opposite one.
    fn landing(self, bits: u64, connectivity: Connectivity) -> u64 {
        match (self.offset(), connectivity) {
            ((0, _) | (_, 0), Connectivity::Eight) => bits | bits << 1 | bits >> 1,
            ((0, _) | (_, 0), _) => bits,
            ((1, _), Connectivity::Eight) => bits >> 63,
            (_, Connectivity::Eight) => bits << 63,
            _ => 0,
        }
    }

    fn offset(self) -> (i32, i32) {
        [(0, -1), (0, 1), (-1, 0), (1, 0), (-1, -1), (1, 1), (1, -1), (-1, 1)][usize::from(self.0)]
    }
}

#[derive(Debug)]
pub(super) struct Piece {
    pub tile: Tile,
    /// Its least pose, which tells it from the tile's other pieces.
    pub first: TilePose,
    /// How many cells it has a pose in.
    pub size: u32,
    /// The steps that lead out of it, and those of them that have yet to be followed.
    pub exits: u8,
    pub unfollowed: u8,
    /// The four edges, and then the cells.
    words: Box<[Sparse; 5]>,
}

impl Piece {
    /// What the flood has reached, which must not be nothing.
    #[inline(always)]
    pub fn of(flood: &Flood, tile: Tile, space: &PoseSpace) -> Self {
        let (mut edges, cells) = ([[0; SLICES]; 4], flood.cells());
        for slice in flood.touched.slices() {
            let rows = flood.reached(slice);
            let column = |x: usize| (0..SIDE).fold(0, |bits, y| bits | (rows[y] >> x & 1) << y);
            let border = [rows[0], rows[SIDE - 1], column(0), column(SIDE - 1)];
            edges.iter_mut().zip(border).for_each(|(edge, bits)| edge[slice] = bits);
        }
        let at_any_heading = edges.each_ref().map(|edge| edge.iter().fold(0, |all, bits| all | bits));
        let leads_out = |step: &Step| {
            step.landing(at_any_heading[step.edge()], space.connectivity) != 0
                && step.from(tile).is_on(space.blocked.rect())
        };
        let exits = Step::all().filter(leads_out).map(Step::bit).sum();
        let [bottom, top, left, right] = &edges;
        Self {
            tile,
            first: flood.touched.slices().find_map(|slice| least(slice, flood.reached(slice))).unwrap_or_default(),
            size: cells.iter().map(|row| row.count_ones()).sum(),
            exits,
            unfollowed: exits,
            words: Box::new([&bottom[..], top, left, right, &cells].map(Sparse::of)),
        }
    }

    /// Those in which it has a pose.
    pub fn cells(&self) -> Rows {
        self.words[4].whole()
    }

    /// For a cell of its tile.
    pub fn has_cell(&self, cell: Cell) -> bool {
        self.words[4].word(cell.y as usize % SIDE) >> (cell.x & 63) & 1 == 1
    }

    /// The poses, free or not, that the step leads to.
    pub fn landings(&self, step: Step, connectivity: Connectivity) -> Edge {
        self.words[step.edge()].whole().map(|bits| step.landing(bits, connectivity))
    }

    /// Takes its own poses out of some along an edge, and tells whether there were any.
    pub fn take_from(&self, poses: &mut Edge, edge: usize) -> bool {
        let mut taken = 0;
        for (slice, own) in self.words[edge].iter() {
            taken |= poses[slice] & own;
            poses[slice] &= !own;
        }
        taken != 0
    }
}

/// The least pose among some cells of a slice.
#[inline(always)]
pub(super) fn least(slice: usize, cells: &Rows) -> Option<TilePose> {
    cells.iter().position(|&row| row != 0).map(|y| (slice, y, cells[y] & cells[y].wrapping_neg()))
}

/// Up to 128 words, of which only those that are not zero take memory.
#[derive(Debug)]
struct Sparse {
    present: u128,
    words: Box<[u64]>,
}

impl Sparse {
    fn of(all: &[u64]) -> Self {
        let present = all.iter().rev().fold(0u128, |present, &word| present << 1 | u128::from(word != 0));
        let mut words = Vec::with_capacity(present.count_ones() as usize);
        words.extend(all.iter().filter(|&&word| word != 0));
        Self { present, words: words.into() }
    }

    fn iter(&self) -> impl Iterator<Item = (usize, u64)> {
        let mut left = self.present;
        self.words.iter().map(move |&word| {
            let index = left.trailing_zeros() as usize;
            left &= left - 1;
            (index, word)
        })
    }

    fn word(&self, index: usize) -> u64 {
        let rank = (self.present & ((1 << index) - 1)).count_ones() as usize;
        if self.present >> index & 1 == 1 { self.words[rank] } else { 0 }
    }

    fn whole<const COUNT: usize>(&self) -> [u64; COUNT] {
        let mut all = [0; COUNT];
        self.iter().for_each(|(index, word)| all[index] = word);
        all
    }
}
