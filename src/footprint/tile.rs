//! Squares of 64 by 64 cells. A row of one is a word of a bit plane.

use crate::Point;
use crate::grid::{BitPlane, Cell, Rect, Span};

pub(super) const SIDE: usize = 64;

/// One bit for each cell of a tile.
pub(super) type Rows = [u64; SIDE];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Tile {
    pub y: i32,
    pub x: i32,
}

impl Tile {
    pub fn of(cell: Cell) -> Self {
        Self { x: cell.x >> 6, y: cell.y >> 6 }
    }

    /// Those that a span lies in, each with the span's bits there.
    pub fn along(span: Span) -> impl Iterator<Item = (Self, u64)> {
        span.words().map(move |(word, bits)| (Self { x: word as i32, y: span.y >> 6 }, bits))
    }

    /// Those that hold a cell of the rectangle, on the map or off it.
    pub fn over(rect: Rect) -> impl Iterator<Item = Self> {
        let (first, last) = (Self::of(Cell::new(rect.x0, rect.y0)), Self::of(Cell::new(rect.x1 - 1, rect.y1 - 1)));
        (first.y..=last.y).flat_map(move |y| (first.x..=last.x).map(move |x| Self { y, x }))
    }

    /// Its cell nearest a position, in cells.
    pub fn nearest(self, position: Point) -> Cell {
        let Cell { x, y } = self.corner();
        Cell::new((position.x as i32).clamp(x, x + 63), (position.y as i32).clamp(y, y + 63))
    }

    pub fn moved(self, dx: i32, dy: i32) -> Self {
        Self { x: self.x + dx, y: self.y + dy }
    }

    pub fn corner(self) -> Cell {
        Cell::new(self.x << 6, self.y << 6)
    }

    pub fn is_on(self, map: Rect) -> bool {
        map.contains(self.corner())
    }

    /// Its cells that are clear in a plane with a set frame.
    pub fn clear_in(self, plane: &BitPlane) -> Rows {
        let mut rows = [0; SIDE];
        for (row, y) in rows.iter_mut().zip(self.corner().y..plane.rect().y1) {
            *row = !plane.row(y)[self.x as usize];
        }
        rows
    }

    pub fn spans(self, rows: Rows) -> impl Iterator<Item = Span> {
        (self.corner().y..).zip(rows).flat_map(move |(y, bits)| Span::in_word(y, self.x as usize, bits))
    }
}

#[inline(always)]
pub(super) fn common(a: &Rows, b: &Rows) -> Rows {
    std::array::from_fn(|y| a[y] & b[y])
}

#[inline(always)]
pub(super) fn unite(rows: &mut Rows, more: &Rows) {
    rows.iter_mut().zip(more).for_each(|(row, more)| *row |= more);
}
