//! Where the live obstacles lie on a grid, and the cells that they mark.

use rustc_hash::FxHashMap;

use super::obstacles::{Body, Obstacles, Serial};
use crate::Point;
use crate::convex::{Bounds, Index};
use crate::grid::{Crop, Geometry, Rect, Span, mark_shape, shape_bounds};

/// A body is drawn again whenever its cells are needed, unless it has more points than this.
const FEW_POINTS: usize = 256;

/// Then its drawing is kept, if it takes no more memory than a few times the points.
const CELLS_A_POINT: usize = 512;

#[derive(Debug)]
struct Placement {
    /// Uninflated, and cut to the map.
    bounds: Rect,
    /// Its id in the index.
    slot: u32,
    drawing: Option<Box<Crop>>,
}

/// Of the live obstacles that are on the map.
#[derive(Debug)]
pub(super) struct Placements {
    placed: FxHashMap<Serial, Placement>,
    index: Index,
    serials: Vec<Serial>,
    free_slots: Vec<u32>,
}

impl Default for Placements {
    fn default() -> Self {
        let index = Index::new(Point::origin());
        Self { placed: FxHashMap::default(), index, serials: Vec::new(), free_slots: Vec::new() }
    }
}

impl Placements {
    pub fn is_empty(&self) -> bool {
        self.placed.is_empty()
    }

    /// Returns its bounds, unless it is off the map.
    pub fn insert(&mut self, serial: Serial, body: &Body, geometry: &Geometry) -> Option<Rect> {
        let bounds = Some(shape_bounds(body.points(), body.radius(), geometry)).filter(|bounds| !bounds.is_empty())?;
        let points = body.points().len();
        let drawing = (points > FEW_POINTS && bounds.area() <= CELLS_A_POINT * points).then(|| {
            let mut drawing = Box::new(Crop::empty(bounds));
            draw(body, geometry, &mut drawing);
            drawing
        });
        let slot = self.free_slots.pop().unwrap_or(self.serials.len() as u32);
        self.serials.resize(self.serials.len().max(slot as usize + 1), serial);
        self.serials[slot as usize] = serial;
        self.index.insert(&in_cells(bounds), slot);
        self.placed.insert(serial, Placement { bounds, slot, drawing });
        Some(bounds)
    }

    /// Returns its bounds, if it was on the map.
    pub fn remove(&mut self, serial: Serial) -> Option<Rect> {
        let Placement { bounds, slot, .. } = self.placed.remove(&serial)?;
        self.index.remove(&in_cells(bounds), slot);
        self.free_slots.push(slot);
        Some(bounds)
    }

    /// Those that may mark a cell of the rectangle, each with its bounds.
    pub fn near(&self, rect: Rect) -> impl Iterator<Item = (Serial, Rect)> {
        let mut slots = Vec::new();
        self.index.search(&in_cells(rect), &mut slots);
        slots.into_iter().map(|slot| self.serials[slot as usize]).map(|serial| (serial, self.placed[&serial].bounds))
    }

    /// Sets the cells that all of them mark, or `only` some.
    pub fn mark(&self, only: Option<&[Serial]>, crop: &mut Crop, obstacles: &Obstacles, geometry: &Geometry) {
        let rect = crop.rect;
        let mut mark = |serial: Serial| match self.placed.get(&serial) {
            Some(Placement { drawing: Some(drawing), .. }) => drawing.spans_in(rect).for_each(|span| crop.fill(span)),
            Some(placement) if !placement.bounds.within(rect).is_empty() => {
                draw(&obstacles.get(serial).body, geometry, crop);
            }
            _ => {}
        };
        match only {
            Some(serials) => serials.iter().copied().for_each(mark),
            None => self.near(rect).for_each(|(serial, _)| mark(serial)),
        }
    }
}

fn in_cells(rect: Rect) -> Bounds {
    Bounds::spanning([(rect.x0, rect.y0), (rect.x1, rect.y1)].map(|(x, y)| Point::new(x.into(), y.into())))
}

fn draw(body: &Body, geometry: &Geometry, crop: &mut Crop) {
    match body {
        Body::Shape(shape) => mark_shape(shape.points(), shape.radius(), geometry, crop),
        Body::Hits(hits) => {
            hits.iter().filter_map(|&hit| geometry.cell_at(hit)).for_each(|cell| crop.fill(Span::of_cell(cell)));
        }
    }
}
