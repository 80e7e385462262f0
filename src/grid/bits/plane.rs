//! Cells at one bit each.

use std::convert::Infallible;
use std::ops::Range;

use super::bit::Bit;
use super::kernels::{Kernels, Packing};
use crate::grid::rect::bits_below;
use crate::grid::{Cell, Changes, Grid, Rect, Span, ValueRange};

/// Rows below row 0: the frame, and one more that holds the frame's corner at (-1, -1).
const ROWS_BELOW: usize = 2;

/// One bit for each cell of a map, and for the frame of cells round it.
///
/// Each row ends in two or more bits of padding, which stand for the cell to its right and the cell to the left of
/// the next row. The frame is all set in a plane of blocked cells, and all clear in a plane of obstacles.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct BitPlane {
    words: Vec<u64>,
    width: usize,
    height: usize,
    stride: usize,
    frame: u64,
}

impl BitPlane {
    /// All clear, frame included. Its memory costs nothing until it is written.
    pub fn empty(width: usize, height: usize) -> Self {
        let Ok(plane) = Self::allocated(width, height, |words| Ok::<_, Infallible>(vec![0; words]));
        plane
    }

    /// [`Self::empty`], or `None` if there is not enough memory.
    #[cfg(feature = "python")]
    pub(super) fn try_empty(width: usize, height: usize) -> Option<Self> {
        Self::allocated(width, height, bytemuck::try_zeroed_vec).ok()
    }

    fn allocated<E>(width: usize, height: usize, zeros: impl FnOnce(usize) -> Result<Vec<u64>, E>) -> Result<Self, E> {
        let stride = (width + 2).div_ceil(64);
        // With one word more at the end, every word of a row has a word after it.
        Ok(Self { words: zeros((ROWS_BELOW + height + 1) * stride + 1)?, width, height, stride, frame: 0 })
    }

    /// All set, frame included.
    pub fn full(rect: Rect) -> Self {
        let mut plane = Self::empty(rect.width(), rect.height());
        plane.words.fill(!0);
        Self { frame: !0, ..plane }
    }

    /// All clear, in a set frame.
    pub fn framed(rect: Rect) -> Self {
        let mut plane = Self::full(rect);
        plane.rect().rows().for_each(|y| plane.erase(Span { y, x0: 0, x1: rect.width() as i32 }));
        plane
    }

    /// Takes a size, keeping the memory if it can. The caller must then write every row, padding included.
    pub(super) fn prepare(&mut self, rect: Rect, framed: bool) {
        if (self.width, self.height) != (rect.width(), rect.height()) {
            *self = Self::empty(rect.width(), rect.height());
        }
        self.frame = if framed { !0 } else { 0 };
        let top = self.row_start(self.height as i32);
        self.words[..ROWS_BELOW * self.stride].fill(self.frame);
        self.words[top..].fill(self.frame);
    }

    /// Becomes the cells of `rect` whose value is in `range`.
    pub fn pack(&mut self, grid: &Grid, rect: Rect, range: ValueRange, framed: bool) {
        self.prepare(rect, framed);
        let packing = self.packing(grid.values_from(Cell::new(rect.x0, rect.y0)), grid.geometry().width(), range);
        Kernels::best().pack(packing, self.rows_mut());
    }

    /// What the kernels need to write this plane's rows.
    pub(super) fn packing<'a>(&self, values: &'a [i8], pitch: usize, range: ValueRange) -> Packing<'a> {
        Packing { values, width: self.width, pitch, range, stride: self.stride, padding: self.frame }
    }

    #[inline]
    pub fn rect(&self) -> Rect {
        Rect::of_size(self.width, self.height)
    }

    /// Words in a row.
    pub fn stride(&self) -> usize {
        self.stride
    }

    /// All words, as [`Bit::word`] counts them.
    #[inline]
    pub(in crate::grid) fn words(&self) -> &[u64] {
        &self.words
    }

    /// For a cell of the map or of its frame.
    #[inline]
    pub fn get(&self, cell: Cell) -> bool {
        self.is_set(self.bit(cell))
    }

    /// For a cell of the map or of its frame.
    #[inline]
    pub fn set(&mut self, cell: Cell, on: bool) {
        self.put(self.bit(cell), on);
    }

    #[inline]
    pub fn is_set(&self, bit: Bit) -> bool {
        self.words[bit.word()] >> bit.in_word() & 1 == 1
    }

    /// Returns what the bit was.
    #[inline]
    pub fn put(&mut self, bit: Bit, on: bool) -> bool {
        let (word, mask) = (&mut self.words[bit.word()], 1 << bit.in_word());
        std::mem::replace(word, if on { *word | mask } else { *word & !mask }) & mask != 0
    }

    /// For a cell of the map or of its frame. It is the same in every plane of this size.
    #[inline]
    pub fn bit(&self, cell: Cell) -> Bit {
        Bit(0) + self.step(cell.x, cell.y + ROWS_BELOW as i32)
    }

    /// The inverse of [`Self::bit`].
    #[inline]
    pub fn cell(&self, bit: Bit) -> Cell {
        let (number, row) = (bit.0 + 1, self.stride as u32 * 64);
        Cell::new((number % row) as i32 - 1, (number / row) as i32 - ROWS_BELOW as i32)
    }

    /// From one cell's bit to another's.
    #[inline]
    pub fn step(&self, dx: i32, dy: i32) -> i32 {
        dx + dy * self.stride as i32 * 64
    }

    /// Row `y`, from -1 to the height, with its padding. Bit `x % 64` of word `x / 64` is column `x`.
    #[inline]
    pub fn row(&self, y: i32) -> &[u64] {
        &self.words[self.row_start(y)..][..self.stride]
    }

    #[inline]
    pub(super) fn row_mut(&mut self, y: i32) -> &mut [u64] {
        let start = self.row_start(y);
        &mut self.words[start..start + self.stride]
    }

    /// Rows one after another, from -1 to the height.
    #[inline]
    pub fn words_of_rows(&self, rows: Range<i32>) -> &[u64] {
        &self.words[self.row_start(rows.start)..self.row_start(rows.end)]
    }

    /// The map's rows, one after another.
    pub(super) fn rows(&self) -> &[u64] {
        self.words_of_rows(self.rect().rows())
    }

    pub(super) fn rows_mut(&mut self) -> &mut [u64] {
        let range = self.row_start(0)..self.row_start(self.height as i32);
        &mut self.words[range]
    }

    /// The bits of a row's word that are cells of the map.
    #[inline]
    pub(super) fn cells_in_word(&self, word: usize) -> u64 {
        bits_below(self.width as i32 - word as i32 * 64)
    }

    /// Sets the cells of a span on the map.
    pub fn fill(&mut self, span: Span) {
        let row = self.row_mut(span.y);
        for (word, bits) in span.words() {
            row[word] |= bits;
        }
    }

    /// [`Self::fill`], and logs what that changes.
    #[inline]
    pub fn fill_and_log(&mut self, span: Span, changes: &mut Changes) {
        let row = self.row_mut(span.y);
        for (word, bits) in span.words() {
            changes.push(span.y, word, bits & !row[word]);
            row[word] |= bits;
        }
    }

    /// Clears the cells of a span on the map.
    pub fn erase(&mut self, span: Span) {
        let row = self.row_mut(span.y);
        for (word, bits) in span.words() {
            row[word] &= !bits;
        }
    }

    /// For a span within one word. False only if it and the cell at each end of it are all clear.
    #[inline]
    pub fn may_touch(&self, span: Span) -> bool {
        let (index, bits) = span.word_and_bits();
        let word = self.words[self.row_start(span.y) + index];
        (word | word << 1 | word >> 1 | 1 | 1 << 63) & bits != 0
    }

    /// A word of a row from -1 to the height, with each cell spread to the one on its left and on its right.
    #[inline]
    pub fn widened(&self, y: i32, word: usize) -> u64 {
        let index = self.row_start(y) + word;
        let (here, after) = (self.words[index], self.words[index + 1]);
        here | (here << 1 | self.words[index - 1] >> 63) | (here >> 1 | after << 63)
    }

    /// Whether no bit is set, in the frame either.
    pub fn is_clear(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The whole run of clear cells that holds a clear cell, in a set frame.
    pub fn clear_run(&self, cell: Cell) -> Span {
        let (row, own) = (self.row(cell.y), cell.x as usize / 64);
        let below = |word: usize| bits_below(cell.x - word as i32 * 64);
        let before =
            (0..=own).rev().find_map(|word| Some(word as u32 * 64 + (row[word] & below(word)).checked_ilog2()? + 1));
        let after = (own..self.stride).map(|word| (word, row[word] & !below(word))).find(|&(_, bits)| bits != 0);
        let x1 = after.map_or(self.width as u32, |(word, bits)| word as u32 * 64 + bits.trailing_zeros());
        Span { y: cell.y, x0: before.unwrap_or(0) as i32, x1: x1 as i32 }
    }

    /// The clear parts of a span on the map. A part may be cut in two between words.
    pub fn clear_spans(&self, span: Span) -> impl Iterator<Item = Span> {
        let row = self.row(span.y);
        span.words().flat_map(move |(word, bits)| Span::in_word(span.y, word, bits & !row[word]))
    }

    /// The set cells of a part of the map. A span may be cut in two between words.
    pub fn set_spans(&self, rect: Rect) -> impl Iterator<Item = Span> {
        rect.rows().flat_map(move |y| {
            let words = Span { y, x0: rect.x0, x1: rect.x1 }.words();
            words.flat_map(move |(word, bits)| Span::in_word(y, word, bits & self.row(y)[word]))
        })
    }

    /// The cells that are set here and clear in a plane of the same size and frame.
    pub fn spans_not_in<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Span> + 'a {
        self.rect().rows().flat_map(move |y| {
            let pairs = self.row(y).iter().zip(other.row(y)).enumerate();
            pairs.flat_map(move |(word, (here, there))| Span::in_word(y, word, here & !there))
        })
    }

    /// Sets what is set in a plane of the same size, frame included.
    pub fn unite(&mut self, other: &Self) {
        self.frame |= other.frame;
        for (word, more) in self.words.iter_mut().zip(&other.words) {
            *word |= more;
        }
    }

    /// Gives each word of a [`Rect::window`] the value of `new(y, word, old)`, and logs what that changes.
    #[inline]
    pub fn rewrite(&mut self, window: Rect, changes: &mut Changes, new: impl Fn(i32, usize, u64) -> u64) {
        let words = window.x0 as usize / 64..(window.x1 as usize).div_ceil(64);
        let width = self.width as i32;
        for y in window.rows() {
            for (word, old) in words.clone().zip(&mut self.row_mut(y)[words.clone()]) {
                let flipped = new(y, word, *old) ^ *old;
                if flipped != 0 {
                    let flipped = flipped & bits_below(width - word as i32 * 64);
                    *old ^= flipped;
                    changes.push(y, word, flipped);
                }
            }
        }
    }

    /// Takes whole rows, padding included, from row `first` on, and logs what that changes.
    pub(super) fn overwrite_rows(&mut self, first: i32, new: &[u64], changes: &mut Changes) {
        const BLOCK: usize = 32;
        let (start, stride) = (self.row_start(first), self.stride);
        let mut take = |offset: usize, old: &mut [u64], new: &[u64]| {
            for (at, (old, &new)) in (offset..).zip(old.iter_mut().zip(new)).filter(|(_, (old, new))| **old != **new) {
                changes.push(first + (at / stride) as i32, at % stride, std::mem::replace(old, new) ^ new);
            }
        };
        let (blocks, rest) = self.words[start..start + new.len()].as_chunks_mut::<BLOCK>();
        let (new_blocks, new_rest) = new.as_chunks::<BLOCK>();
        Kernels::best().vectorised(
            #[inline(always)]
            |_| {
                for (index, (old, new)) in blocks.iter_mut().zip(new_blocks).enumerate() {
                    if old.iter().zip(new).fold(0, |all, (a, b)| all | a ^ b) != 0 {
                        take(index * BLOCK, old, new);
                    }
                }
            },
        );
        take(new.len() - new_rest.len(), rest, new_rest);
    }

    #[inline]
    fn row_start(&self, y: i32) -> usize {
        (y + ROWS_BELOW as i32) as usize * self.stride
    }
}
