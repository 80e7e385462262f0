//! The poses that stand for a start or a goal.

use std::collections::BTreeMap;

use super::slices::Headings;
use super::tile::{Rows, SIDE, Tile};
use crate::grid::{Cell, Span};

/// Some cells of the map, each at the same headings. They need not be free.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Poses {
    pub(super) tiles: BTreeMap<Tile, Box<Rows>>,
    pub headings: Headings,
}

impl Poses {
    pub fn new(spans: impl IntoIterator<Item = Span>, headings: Headings) -> Self {
        let mut tiles = BTreeMap::new();
        for span in spans {
            for (tile, bits) in Tile::along(span) {
                tiles.entry(tile).or_insert_with(|| Box::new([0; SIDE]))[span.y as usize % SIDE] |= bits;
            }
        }
        Self { tiles, headings }
    }

    pub fn of_cells(cells: &[Cell], headings: Headings) -> Self {
        Self::new(cells.iter().map(|&cell| Span::of_cell(cell)), headings)
    }

    /// A span may be cut in two between tiles.
    pub fn spans(&self) -> impl Iterator<Item = Span> + '_ {
        self.tiles.iter().flat_map(|(tile, rows)| tile.spans(**rows))
    }

    pub fn into_spans(self) -> impl Iterator<Item = Span> {
        self.tiles.into_iter().flat_map(|(tile, rows)| tile.spans(*rows))
    }

    pub fn has_cell(&self, cell: Cell) -> bool {
        self.tiles.get(&Tile::of(cell)).is_some_and(|rows| rows[cell.y as usize % SIDE] >> (cell.x & 63) & 1 == 1)
    }

    /// Keeps in each tile the cells that `kept` gives for it.
    pub(super) fn retain(&mut self, mut kept: impl FnMut(Tile) -> Rows) {
        self.tiles.retain(|&tile, rows| {
            rows.iter_mut().zip(kept(tile)).for_each(|(row, kept)| *row &= kept);
            rows.iter().any(|&row| row != 0)
        });
    }

    pub(super) fn cells_in(&self, tile: Tile) -> Rows {
        self.tiles.get(&tile).map_or([0; SIDE], |rows| **rows)
    }
}
