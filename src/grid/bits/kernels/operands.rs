//! What the kernels of every processor work on.

use crate::grid::ValueRange;

/// Rows of values to pack into rows of words, one bit a value, lowest bit first.
#[derive(Clone, Copy)]
pub(crate) struct Packing<'a> {
    pub values: &'a [i8],
    /// Values in a row.
    pub width: usize,
    /// Values from the start of one row to the start of the next.
    pub pitch: usize,
    /// The values that give a set bit.
    pub range: ValueRange,
    /// Words in a row; more than `width / 64`.
    pub stride: usize,
    /// The bits after a row's last value: all clear or all set.
    pub padding: u64,
}

/// Work that packing does in small steps, while it would otherwise wait for memory.
pub(super) trait SideJob {
    /// Called for every 64 values of a row.
    #[inline(always)]
    fn step(&mut self) {}

    /// Called after every row, with the number of values that follow it.
    #[inline(always)]
    fn catch_up(&mut self, _values_left: usize) {}
}

impl SideJob for () {}

/// The most words of a row that `find_suspects` takes.
pub(crate) const SUSPECT_WORDS: usize = 512;

/// One bit for each of those words, lowest bit first.
pub(crate) type Suspects = [u64; SUSPECT_WORDS / 64];
