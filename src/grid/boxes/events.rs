//! Where boxes begin, end, split or merge from one row to the next.
//!
//! Walls are smooth, so most runs just continue one run below. Between two rows, take a stretch of cells that only one
//! of them has set. If it is joined to a box at just one end, an edge has moved and nothing more. The rest are events:
//!
//! | the stretch is joined | only the row below has it | only this row has it |
//! | --- | --- | --- |
//! | at neither end | a run ends | a run begins |
//! | at both ends | a run splits | two runs merge |
//!
//! Adding the two rows as numbers carries the state of each stretch's left end to its right end.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::grid::bits::kernels::{Kernels, SUSPECT_WORDS};
use crate::grid::{BitPlane, Cell, Connectivity};

/// Which cells the boxes are made of, and how they join.
#[derive(Clone, Copy, Debug)]
pub(super) struct Colour {
    /// Turns a word of blocked cells into one of the boxes' cells.
    pub inversion: u64,
    pub joins_at_corners: bool,
}

impl Colour {
    pub fn red(connectivity: Connectivity) -> Self {
        Self { inversion: 0, joins_at_corners: connectivity == Connectivity::Four }
    }

    pub fn green(connectivity: Connectivity) -> Self {
        Self { inversion: !0, joins_at_corners: connectivity == Connectivity::Eight }
    }
}

/// The events in one word of a row, each at the last cell of its stretch.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Events {
    /// Counts the words from the start of the band.
    pub word: u32,
    pub cells: u64,
    /// Of those cells, the splits and the merges. Its other bits mean nothing.
    pub joined: u64,
}

/// The events between each of the rows and the one below, in order. `room` is working memory.
#[inline(always)]
pub(super) fn find<'a>(
    kernels: Kernels,
    plane: &BitPlane,
    rows: Range<i32>,
    colour: Colour,
    room: &'a mut Vec<Events>,
) -> &'a [Events] {
    let length = plane.stride() * rows.len();
    if room.len() < length {
        room.resize(length, Events::default());
    }
    // With a word more at each end.
    let [below, above] =
        [-1, 0].map(|dy| &plane.words()[plane.bit(Cell::new(0, rows.start + dy)).word() - 1..][..length + 2]);
    // Boxes that join at corners have their events where the other colour's boxes, which do not, have theirs.
    let is_dual = u64::from(colour.joins_at_corners).wrapping_neg();
    let (room, flip, mut count, mut carries, mut carried_to) =
        (&mut room[..length], colour.inversion ^ is_dual, 0, [0; 2], !0);
    for first in (0..length).step_by(SUSPECT_WORDS) {
        let block = first + 1..length.min(first + SUSPECT_WORDS) + 1;
        let all_suspects = kernels.find_suspects([&below[block.clone()], &above[block]]);
        for (first, mut suspects) in (first as u32..).step_by(64).zip(all_suspects) {
            while suspects != 0 {
                let word = first + suspects.trailing_zeros();
                suspects &= suspects - 1;
                let [below, above] = [below, above].map(|words| &words[word as usize..word as usize + 3]);
                // A word whose last cell is in a stretch is a suspect. After any other, both rows give the same carry.
                carries = select_unpredictable(carried_to == word, carries, [(below[0] ^ flip) >> 63; 2]);
                carried_to = word + 1;
                let here = [below[1] ^ flip, above[1] ^ flip];
                let to_the_right = [below, above].map(|words| (words[1] >> 1 | words[2] << 63) ^ flip);
                let (cells, joined) = in_word(here, to_the_right, &mut carries);
                room[count] = Events { word, cells, joined: joined ^ is_dual };
                count += usize::from(cells != 0);
            }
        }
    }
    &room[..count]
}

/// For boxes that do not join at corners. Each row has its own addition, as its stretch may touch one of the other row.
#[inline(always)]
fn in_word(here: [u64; 2], to_the_right: [u64; 2], carries: &mut [u64; 2]) -> (u64, u64) {
    let (both, both_to_the_right) = (here[0] & here[1], to_the_right[0] & to_the_right[1]);
    let mut cells = 0;
    for row in 0..2 {
        let sum = u128::from(both) + u128::from(here[row]) + u128::from(carries[row]);
        carries[row] = (sum >> 64) as u64;
        let last_cells = (both ^ here[row]) & !(both_to_the_right ^ to_the_right[row]);
        // Within a stretch the sum's bit is the opposite of the carry.
        cells |= last_cells & (sum as u64 ^ both_to_the_right);
    }
    (cells, both_to_the_right)
}
