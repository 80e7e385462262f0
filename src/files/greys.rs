//! Grey pixels that a person reads in one way, and Nav2 in another.

use super::map::{Map, darker};
use super::occupancy::{FREE, Shading};
use crate::Point;
use crate::grid::{BitPlane, Cell, Connectivity, Grid, Labelling, Rect, Span};

/// In metres. A shorter stroke is a speck, and a thicker one unknown space.
const SHORTEST_WALL: f64 = 0.5;
const THICKEST_WALL: f64 = 1.0;

impl Map {
    /// The cells with the map saver's grey as unknown, if the file makes it free.
    pub(crate) fn with_grey_unknown(&self) -> Option<Grid> {
        self.has_free_grey.then(|| self.read_again(|shading| Shading { free: 0.196, ..shading }))?
    }

    /// A point of each dark stroke that has free cells on both sides and no obstacle cell across it, the longest first.
    pub(crate) fn soft_walls(&self) -> Vec<Point> {
        let Some(dark) = self.has_dark_unknown.then(|| self.read_again(darker)).flatten() else { return Vec::new() };
        let (geometry, map) = (self.grid.geometry(), self.grid.geometry().rect());
        let cells = |metres: f64| (metres / geometry.resolution()).ceil() as usize;
        let mut others = BitPlane::full(map);
        let rows = map.rows().map(|y| Vec::from_iter(Span { y, x0: 0, x1: map.x1 }.cells()));
        for line in rows.chain((0..map.x1).map(|x| Vec::from_iter(map.rows().map(|y| Cell::new(x, y))))) {
            let mut runs = line.split(|&cell| self.grid.value(cell) == Some(FREE)).skip(1).peekable();
            while let (Some(run), Some(_)) = (runs.next(), runs.peek()) {
                if run.len() <= cells(THICKEST_WALL) && run.iter().all(|&cell| self.grid.value(cell) < Some(FREE)) {
                    run.iter().filter(|&&cell| dark.value(cell) > Some(FREE)).for_each(|&cell| others.set(cell, false));
                }
            }
        }
        let (labelling, mut strokes) =
            (Labelling::of(&others, Connectivity::Eight), std::collections::BTreeMap::<_, Vec<Span>>::new());
        map.rows()
            .flat_map(|y| labelling.on(&others).spans(y))
            .for_each(|(span, stroke)| strokes.entry(stroke).or_default().push(span));
        let measured = strokes.values().filter_map(|spans| {
            let (bounds, Span { y, x0, x1 }) =
                (spans.iter().map(|span| span.rect()).reduce(Rect::joined)?, spans[spans.len() / 2]);
            Some((bounds.width().max(bounds.height()), geometry.centre(Cell::new(x0.midpoint(x1), y))))
        });
        let mut walls = Vec::from_iter(measured.filter(|(length, _)| *length >= cells(SHORTEST_WALL)));
        walls.sort_by_key(|(length, _)| std::cmp::Reverse(*length));
        walls.into_iter().map(|(_, point)| point).collect()
    }
}
