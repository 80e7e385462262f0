//! Rectangles and row spans of cells.

use std::ops::Range;

use super::Cell;
use crate::Point;

/// The cells from `x0` up to `x1` in the rows from `y0` up to `y1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rect {
    pub x0: i32,
    pub y0: i32,
    pub x1: i32,
    pub y1: i32,
}

impl Rect {
    #[inline]
    pub fn of_size(width: usize, height: usize) -> Self {
        Self { x0: 0, y0: 0, x1: width as i32, y1: height as i32 }
    }

    pub fn of_cell(cell: Cell) -> Self {
        Self { x0: cell.x, y0: cell.y, x1: cell.x + 1, y1: cell.y + 1 }
    }

    /// The least rectangle that holds the cells.
    #[inline]
    pub fn around(cells: &[Cell]) -> Self {
        cells.iter().map(|&cell| Self::of_cell(cell)).reduce(Self::joined).unwrap_or_default()
    }

    pub fn width(self) -> usize {
        (self.x1 - self.x0).max(0) as usize
    }

    pub fn height(self) -> usize {
        (self.y1 - self.y0).max(0) as usize
    }

    pub fn area(self) -> usize {
        self.width() * self.height()
    }

    pub fn is_empty(self) -> bool {
        self.x0 >= self.x1 || self.y0 >= self.y1
    }

    pub fn rows(self) -> Range<i32> {
        self.y0..self.y1
    }

    /// Row by row.
    pub fn cells(self) -> impl Iterator<Item = Cell> + Clone {
        self.rows().flat_map(move |y| (self.x0..self.x1).map(move |x| Cell::new(x, y)))
    }

    #[inline]
    pub fn contains(self, cell: Cell) -> bool {
        (self.x0..self.x1).contains(&cell.x) && self.rows().contains(&cell.y)
    }

    pub fn grown(self, by: i32) -> Self {
        Self { x0: self.x0 - by, y0: self.y0 - by, x1: self.x1 + by, y1: self.y1 + by }
    }

    pub fn within(self, other: Self) -> Self {
        Self {
            x0: self.x0.max(other.x0),
            y0: self.y0.max(other.y0),
            x1: self.x1.min(other.x1),
            y1: self.y1.min(other.y1),
        }
    }

    #[inline]
    pub fn joined(self, other: Self) -> Self {
        Self {
            x0: self.x0.min(other.x0),
            y0: self.y0.min(other.y0),
            x1: self.x1.max(other.x1),
            y1: self.y1.max(other.y1),
        }
    }

    /// Grown by `margin`, then to whole words of a bit plane, and cut to `map`.
    pub fn window(self, margin: i32, map: Self) -> Self {
        let grown = self.grown(margin);
        Self { x0: grown.x0 & !63, x1: (grown.x1 + 63) & !63, ..grown }.within(map)
    }

    /// Windows that cover the rectangles and their margin: one each, unless a single one is less work.
    pub fn windows(rects: impl IntoIterator<Item = Self>, margin: i32, map: Self) -> Vec<Self> {
        const MOST_WINDOWS: usize = 256;
        let windows: Vec<Self> = rects.into_iter().map(|rect| rect.window(margin, map)).collect();
        let work = |window: &Self| window.window(margin, map).area();
        match windows.iter().copied().reduce(Self::joined) {
            Some(all) if windows.len() > MOST_WINDOWS || work(&all) <= windows.iter().map(work).sum() => vec![all],
            _ => windows,
        }
    }
}

/// The cells from `x0` up to `x1` in one row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub y: i32,
    pub x0: i32,
    pub x1: i32,
}

impl Span {
    pub fn of_cell(cell: Cell) -> Self {
        Self { y: cell.y, x0: cell.x, x1: cell.x + 1 }
    }

    pub fn rect(self) -> Rect {
        Rect { x0: self.x0, y0: self.y, x1: self.x1, y1: self.y + 1 }
    }

    pub fn cells(self) -> impl Iterator<Item = Cell> {
        (self.x0..self.x1).map(move |x| Cell::new(x, self.y))
    }

    /// So far along both axes.
    pub fn moved(self, by: i32) -> Self {
        Self { y: self.y + by, x0: self.x0 + by, x1: self.x1 + by }
    }

    /// The words of a row that it lies in, each with its bits there.
    #[inline]
    pub fn words(self) -> impl Iterator<Item = (usize, u64)> {
        let words = self.x0 / 64..(self.x1 + 63) / 64;
        words.map(move |word| (word as usize, bits_below(self.x1 - word * 64) & !bits_below(self.x0 - word * 64)))
    }

    /// The runs of set bits in word `word` of row `y`.
    #[inline]
    pub fn in_word(y: i32, word: usize, mut bits: u64) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            if bits == 0 {
                return None;
            }
            let first = bits.trailing_zeros();
            let x0 = (word * 64) as i32 + first as i32;
            let x1 = x0 + (bits >> first).trailing_ones() as i32;
            bits &= bits.wrapping_add(1 << first);
            Some(Self { y, x0, x1 })
        })
    }

    /// The inverse of [`Self::in_word`], for a span within one word: that word, and the span's bits in it.
    #[inline]
    pub fn word_and_bits(self) -> (usize, u64) {
        (self.x0 as usize / 64, !0 >> (64 - (self.x1 - self.x0)) << (self.x0 & 63))
    }

    /// The span's cell nearest a position.
    pub fn nearest(self, position: Point) -> Cell {
        Cell::new((position.x as i32).clamp(self.x0, self.x1 - 1), self.y)
    }
}

/// The lowest `count` bits; none if it is negative, all if it is past 64.
#[inline]
pub(super) fn bits_below(count: i32) -> u64 {
    if count >= 64 { !0 } else { (1 << count.max(0)) - 1 }
}
