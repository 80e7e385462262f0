//! Spreading through the free poses of one tile, 64 cells at a time.

use super::free::FreePoses;
use super::slices::{Headings, SLICES};
use super::space::PoseSpace;
use super::tile::{Rows, SIDE, Tile, unite};
use crate::grid::Connectivity;

/// A slice, a row of a tile, and one bit of that row.
pub(super) type TilePose = (usize, usize, u64);

#[derive(Debug)]
pub(super) struct Flood {
    /// For each slice in `touched`, the poses reached. The rest are all clear.
    reached: Vec<Rows>,
    pub touched: Headings,
    /// For each slice in `pending`, poses from which to spread if they are free. The rest are all clear.
    seeds: Vec<Rows>,
    pending: Headings,
}

impl Default for Flood {
    fn default() -> Self {
        let (clear, none) = (vec![[0; SIDE]; SLICES], Headings::default());
        Self { reached: clear.clone(), touched: none, seeds: clear, pending: none }
    }
}

impl Flood {
    /// Starts afresh, and steps and turns from a pose until nothing more is reached.
    #[inline(always)]
    pub fn run(&mut self, (mut slice, y, bit): TilePose, space: &PoseSpace, free: &mut FreePoses, tile: Tile) {
        std::mem::take(&mut self.touched).slices().for_each(|slice| self.reached[slice] = [0; SIDE]);
        (self.seeds[slice][y], self.pending) = (bit, Headings::only(slice));
        while let Some(next) = self.pending.next_from(slice) {
            (slice, self.pending) = (next, self.pending & !Headings::only(next));
            let seeds = std::mem::replace(&mut self.seeds[slice], [0; SIDE]);
            if spread(&seeds, free.of(space, tile, slice), &mut self.reached[slice], space.connectivity) {
                self.touched = self.touched | Headings::only(slice);
                let turned = Headings::only((slice + 1) % SLICES) | Headings::only((slice + SLICES - 1) % SLICES);
                turned.slices().for_each(|next| unite(&mut self.seeds[next], &self.reached[slice]));
                self.pending = self.pending | turned;
            }
        }
    }

    #[inline(always)]
    pub fn reached(&self, slice: usize) -> &Rows {
        &self.reached[slice]
    }

    /// The cells reached at some heading.
    #[inline(always)]
    pub fn cells(&self) -> Rows {
        let mut cells = [0; SIDE];
        self.touched.slices().for_each(|slice| unite(&mut cells, &self.reached[slice]));
        cells
    }
}

/// Adds the free cells that steps lead to from the free seeds, and tells whether any is new.
#[inline(always)]
fn spread(seeds: &Rows, free: &Rows, reached: &mut Rows, connectivity: Connectivity) -> bool {
    let (mut grown, mut unfinished) = (0u64, 0u64);
    for y in 0..SIDE {
        let new = seeds[y] & free[y] & !reached[y];
        reached[y] |= new;
        (grown, unfinished) = (grown | u64::from(new != 0) << y, unfinished | u64::from(reached[y] != free[y]) << y);
    }
    let mut pending = grown & (unfinished | unfinished << 1 | unfinished >> 1);
    while pending != 0 {
        let y = pending.trailing_zeros() as usize;
        pending &= pending - 1;
        let row = along_row(reached[y], free[y]);
        reached[y] = row;
        let beside = if connectivity == Connectivity::Eight { row | row << 1 | row >> 1 } else { row };
        for next in [y.saturating_sub(1), (y + 1).min(SIDE - 1)] {
            let new = beside & free[next] & !reached[next];
            reached[next] |= new;
            pending |= u64::from(new != 0) << next;
        }
    }
    grown != 0
}

/// The runs of `free` that hold a seed. A carry runs up each, and doubling steps run down.
#[inline(always)]
fn along_row(seeds: u64, mut free: u64) -> u64 {
    let mut row = (free.wrapping_add(seeds) ^ free) & free | seeds;
    for step in [1, 2, 4, 8, 16, 32] {
        (row, free) = (row | row >> step & free, free & free >> step);
    }
    row
}
