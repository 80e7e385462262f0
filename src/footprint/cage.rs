//! The cells of a closed side: the proof that only headings can give.

use rustc_hash::FxHashMap;

use super::poses::Poses;
use super::space::PoseSpace;
use crate::Point;
use crate::grid::{BitPlane, Cell, Connectivity, Crop, Labelling, Rect, Region, Span};

#[derive(Debug)]
pub(crate) struct Cage {
    /// Those in which it has a pose.
    pub cells: Crop,
    pub cell_count: usize,
    /// If so, the outline follows from the cells alone.
    pub(super) is_one_piece: bool,
    pub holds_start: bool,
    /// Positions in the grid, in cells.
    pub outline: Vec<Point>,
}

impl Cage {
    /// From the cells that are reached from an end's `own` poses.
    pub(super) fn of(reached: &Poses, own: &Poses, holds_start: bool) -> Self {
        let bounds = reached.spans().chain(own.spans()).map(Span::rect).reduce(Rect::joined).unwrap_or_default();
        let drawn = |all: &[&Poses]| {
            let mut cells = Crop::empty(bounds);
            all.iter().flat_map(|poses| poses.spans()).for_each(|span| cells.fill(span));
            cells
        };
        let cells = drawn(&[reached]);
        let is_one_piece = is_one_piece(&cells);
        // An end's poses may lie in pieces, on both sides of a wall. Its own cells, free or not, join them.
        let corners = if is_one_piece { outline(&cells) } else { outline(&drawn(&[reached, own])) };
        let outline = corners.iter().map(|corner| Point::new(corner.x.into(), corner.y.into())).collect();
        let cell_count = reached.tiles.values().flat_map(|rows| **rows).map(|row| row.count_ones() as usize).sum();
        Self { cells, cell_count, is_one_piece, holds_start, outline }
    }

    pub fn has_cell_of(&self, poses: &Poses) -> bool {
        poses.spans().any(|span| self.cells.spans_in(span.rect()).next().is_some())
    }

    /// Whether a step leads from it to such a cell, on the map or off it.
    pub fn borders_on(&self, is_such: impl Fn(Cell) -> bool) -> bool {
        self.beside().flat_map(Span::cells).any(is_such)
    }

    /// Its cells and their neighbours, some more than once.
    fn beside(&self) -> impl Iterator<Item = Span> {
        let around = |span: Span| (-1..=1).map(move |dy| Span { y: span.y + dy, x0: span.x0 - 1, x1: span.x1 + 1 });
        self.cells.spans_in(self.cells.rect).flat_map(around)
    }
}

/// The cells by which the robot would leave a cage, were it its inscribed disc.
#[derive(Debug)]
pub(crate) struct Exits {
    /// The blocked cells and the cage's.
    barred: BitPlane,
    labelling: Labelling,
    by_region: FxHashMap<Option<Region>, Vec<Span>>,
}

impl Exits {
    pub fn of(cage: &Cage, space: &PoseSpace) -> Self {
        let (map, mut barred) = (space.blocked.rect(), space.blocked.clone());
        cage.cells.spans_in(map).for_each(|span| barred.fill(span));
        let (labelling, mut by_region) =
            (Labelling::of(&barred, space.connectivity), FxHashMap::<_, Vec<_>>::default());
        let beside = cage.beside().filter(|span| map.rows().contains(&span.y));
        for span in beside.flat_map(|it| barred.clear_spans(Span { x0: it.x0.max(0), x1: it.x1.min(map.x1), ..it })) {
            by_region.entry(labelling.on(&barred).at(Cell::new(span.x0, span.y))).or_default().push(span);
        }
        Self { barred, labelling, by_region }
    }

    /// Those that lead to a cell outside the cage.
    pub fn towards(&self, outside: Cell) -> Vec<Span> {
        self.by_region.get(&self.labelling.on(&self.barred).at(outside)).cloned().unwrap_or_default()
    }
}

/// Anticlockwise round the cells that edges or corners join to the lowest one. Each vertex is the lower left corner of
/// the cell given.
fn outline(cells: &Crop) -> Vec<Cell> {
    let Some(lowest) = cells.spans_in(cells.rect).next() else { return Vec::new() };
    let first = Cell::new(lowest.x0, lowest.y);
    let (mut corners, mut at, mut dx, mut dy) = (vec![first], first, 1, 0);
    loop {
        at = Cell::new(at.x + dx, at.y + dy);
        // The cell ahead on the left, for side 1, or on the right.
        let is_ahead =
            |side: i32| cells.get(Cell::new(at.x + (dx - side * dy - 1) / 2, at.y + (dy + side * dx - 1) / 2));
        (dx, dy) = match (is_ahead(1), is_ahead(-1)) {
            (true, false) => continue,
            (_, true) => (dy, -dx),
            (false, false) => (-dy, dx),
        };
        if at == first {
            return corners;
        }
        corners.push(at);
    }
}

fn is_one_piece(cells: &Crop) -> bool {
    let mut rest = BitPlane::full(cells.rect);
    cells.plane.set_spans(cells.plane.rect()).for_each(|span| rest.erase(span));
    let labelling = Labelling::of(&rest, Connectivity::Eight);
    let mut pieces = rest.rect().rows().flat_map(|y| labelling.on(&rest).spans(y)).map(|(_, piece)| piece);
    pieces.next().is_none_or(|first| pieces.all(|piece| piece == first))
}
