//! Inserting all the boxes of a plane, row by row, each linked to its neighbours in the row below.
//!
//! A run takes over the parent of the run that it continues, which is what a new set, a union and a compression would
//! leave. So a row is just its runs' parents, from left to right, and rows share them until an [event](super::events).
//! Only a run that begins costs a node, and only a merge costs a union.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::events::{self, Colour, Events};
use super::ranks::rank;
use crate::grid::bits::kernels::Kernels;
use crate::grid::{BitPlane, Cell};
use crate::parity::{Link, Node, Parent, ParityUnionFind};

/// Words searched before any is linked: few enough for the first-level cache and for an early stop.
const BAND_WORDS: usize = 2048;

/// Parents or rows written at a time, needed or not.
const COPIED: usize = 8;

/// Where a row's parents lie.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(8))]
pub(super) struct Row {
    pub first: u32,
    pub count: u16,
    /// Slots that the row may write. 0 as swept, when rows share theirs.
    pub capacity: u16,
}

impl Row {
    #[inline(always)]
    fn of(slots: Range<u32>) -> Self {
        Self { first: slots.start, count: (slots.end - slots.start) as u16, capacity: 0 }
    }

    #[inline]
    pub fn slots(self) -> Range<usize> {
        self.first as usize..self.first as usize + self.count as usize
    }
}

/// Whether the curve passes between a run of row `y` that starts at `start` and its neighbours above.
#[inline]
pub(super) fn under_curve(ends: &[Cell; 2], y: i32, start: u16) -> bool {
    let under = |end: Cell| end.y == y && i32::from(start) <= end.x;
    under(ends[0]) != under(ends[1])
}

/// Boxes by row, and their sets.
#[derive(Debug, Default)]
pub(super) struct Sweep {
    /// From the frame below the map to the frame above.
    pub rows: Vec<Row>,
    /// For each run, by rank. The vector keeps its length, so that reusing it writes nothing twice.
    pub parents: Vec<Parent>,
    /// Slots of `parents` in use.
    pub used: usize,
    pub sets: ParityUnionFind,
    /// Working memory: a band's events, and the slot of each run that merges with the next.
    events: Vec<Events>,
    merges: Vec<u32>,
}

impl Sweep {
    /// Starts afresh on a plane with a set frame. Links that cross the curve between the `ends`, if any, are odd.
    ///
    /// Stops after the band of rows that closes the first odd cycle, and returns false.
    pub fn run(&mut self, plane: &BitPlane, colour: Colour, ends: &[Cell]) -> bool {
        self.sets.clear();
        self.used = 0;
        self.make_room(1);
        // The frame below the map is the first node.
        (self.parents[0], self.used) = (Parent::new(self.sets.make_set(), false), 1);
        let mut newest = Row::of(0..1);
        let (past_frame, band_rows) = (plane.rect().y1 + 1, BAND_WORDS.div_ceil(plane.stride()) as i32);
        self.rows.resize(past_frame as usize + 1 + COPIED, newest);
        let mut y = 0;
        let is_even = Kernels::best().vectorised(
            #[inline(always)]
            |kernels| {
                while y < past_frame {
                    let crossings = ends.iter().map(|end| end.y + 1).filter(|&crossing| crossing > y);
                    let band = y..crossings.fold(past_frame.min(y + band_rows), i32::min);
                    y = band.end;
                    let mut room = std::mem::take(&mut self.events);
                    let events = events::find(kernels, plane, band.clone(), colour, &mut room);
                    let is_even = self.insert_band(plane, band, colour.inversion, events, &mut newest);
                    self.events = room;
                    if !is_even {
                        return false;
                    }
                    for end in ends.iter().filter(|end| end.y + 1 == y) {
                        newest = self.cross_curve(newest, rank(plane.row(end.y), end.x as usize, colour.inversion));
                    }
                }
                true
            },
        );
        self.rows.truncate(y as usize + 1);
        self.rows[0] = Row::of(0..1);
        is_even
    }

    #[inline(always)]
    pub fn make_room(&mut self, slots: usize) {
        make_room(&mut self.parents, self.used + slots);
    }

    /// A copy of the row for those above to link to, in which the runs up to this rank have their parity flipped.
    fn cross_curve(&mut self, row: Row, rank: usize) -> Row {
        self.make_room(row.count.into());
        self.parents.copy_within(row.slots(), self.used);
        let copy = Row { first: self.used as u32, ..row };
        self.parents[copy.slots()][..=rank].iter_mut().for_each(|parent| *parent = parent.flipped_if(true));
        self.used = copy.slots().end;
        copy
    }

    #[inline(always)]
    fn insert_band(
        &mut self,
        plane: &BitPlane,
        band: Range<i32>,
        inversion: u64,
        events: &[Events],
        newest: &mut Row,
    ) -> bool {
        let Self { rows, parents: all_parents, sets, merges, .. } = self;
        let (stride, below) = (plane.stride() as u32, plane.words_of_rows(band.start - 1..band.end - 1));
        make_room(merges, events.iter().map(|it| it.cells.count_ones() as usize).sum::<usize>() + 1);
        let (rows, merges, mut merge_count) = (&mut rows[band.start as usize + 1..], &mut merges[..], 0);
        let (mut node, mut risen) = (Parent::new(Node::from_index(sets.len()), false), 0);
        // The newest row's parents lie from `first` up to `end`, and the next row is written right after them.
        let (mut first, mut end, mut events) = (newest.first, self.used as u32, events.iter());
        let mut next = events.next();
        while let Some(&Events { word, .. }) = next {
            let rise = word / stride;
            fill(rows, risen..rise, first..end);
            // No row has more runs than half its cells.
            make_room(all_parents, (end + stride * 32) as usize + 1 + COPIED);
            let (parents, mut counted, row_end) = (&mut all_parents[..], rise * stride, (rise + 1) * stride);
            let (mut from, mut to, mut slot, mut starts, mut in_below) = (first, end, first, 0u64, !inversion);
            while let Some(&Events { word, mut cells, joined }) = next.filter(|it| it.word < row_end) {
                for word in &below[counted as usize..=word as usize] {
                    let cells = word ^ inversion;
                    slot += starts.count_ones();
                    (starts, in_below) = (cells & !(cells << 1 | in_below >> 63), cells);
                }
                counted = word + 1;
                // No predictor could guess the kind of an event, so they are told apart without a branch.
                loop {
                    let [is_in_below, is_joined] =
                        [in_below, joined].map(|bits| (bits >> cells.trailing_zeros()) as u32 & 1);
                    // The run below that holds the event, or else the last one before it.
                    let slot = slot + (starts & (cells ^ (cells - 1))).count_ones();
                    (from, to) = (slot + 1, copy(parents, from..slot + 1, to));
                    // A run that begins or splits adds a parent. One that ends or merges takes the last one back.
                    parents[to as usize] = select_unpredictable(is_in_below == 1, parents[slot as usize], node);
                    (to, node) = (to + 1 - 2 * (is_in_below ^ is_joined), node.later(1 ^ (is_in_below | is_joined)));
                    merges[merge_count] = slot;
                    merge_count += (is_joined & !is_in_below) as usize;
                    cells &= cells - 1;
                    if cells == 0 {
                        break;
                    }
                }
                next = events.next();
            }
            (first, end, risen) = (end, copy(parents, from..end, to), rise);
        }
        fill(rows, risen..band.len() as u32, first..end);
        (*newest, self.used) = (Row::of(first..end), end as usize);
        sets.grow_to(node.node().index());
        merges[..merge_count].iter().all(|&slot| {
            let (a, b) = (all_parents[slot as usize], all_parents[slot as usize + 1]);
            a == b || sets.link_parents(a, b) != Link::OddCycle
        })
    }
}

/// Gives some rows the same parents. It may overwrite a few later rows.
#[inline(always)]
fn fill(rows: &mut [Row], mut which: Range<u32>, slots: Range<u32>) {
    loop {
        rows[which.start as usize..][..COPIED].fill(Row::of(slots.clone()));
        which.start += COPIED as u32;
        if which.is_empty() {
            return;
        }
    }
}

#[inline(always)]
fn make_room<T: Clone + Default>(vector: &mut Vec<T>, length: usize) {
    if vector.len() < length {
        vector.resize(length + 1024, T::default());
    }
}

/// Copies some parents to later slots, and returns the slot after them. It may overwrite a few more.
#[inline(always)]
fn copy(parents: &mut [Parent], from: Range<u32>, to: u32) -> u32 {
    let (count, mut done) = (from.end - from.start, 0);
    loop {
        let (from, to_here) = ((from.start + done) as usize, (to + done) as usize);
        parents.copy_within(from..from + COPIED, to_here);
        done += COPIED as u32;
        if done >= count {
            return to + count;
        }
    }
}
