//! The free cells at the right distance from a target. Positions and lengths here are in cells.

use super::types::{ApproachOptions, Target};
use crate::Point;
use crate::convex::{edges, encloses, foot};
use crate::grid::{BitPlane, Cell, Crop, Disc, Geometry, Rect, Span};

/// A cell that is at a limit but for rounding is within it.
const ROUNDING: f64 = 1e-6;

/// A target in the grid's own axes.
pub(super) struct Body {
    points: Vec<Point>,
    radius: f64,
    /// All its places lie in this part of the map.
    pub window: Rect,
}

/// A free cell near the target. Whether it sees the target, and whether a footprint fits there, is still open.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub cell: Cell,
    pub distance: f32,
    /// Whether a blocked cell is within the margin.
    pub is_tight: bool,
}

impl Place {
    /// Roomy ones come first, then near ones.
    pub fn rank(&self) -> u32 {
        u32::from(self.is_tight) << 31 | self.distance.to_bits()
    }
}

impl Body {
    pub fn new(target: &Target, options: &ApproachOptions, geometry: &Geometry) -> Self {
        let points: Vec<Point> = target.points.iter().map(|&point| geometry.position(point)).collect();
        let radius = target.radius / geometry.resolution();
        let reach = radius + options.max_distance / geometry.resolution() + 1.0;
        let (low, high) = points.iter().fold((points[0], points[0]), |(low, high), it| (low.inf(it), high.sup(it)));
        let [x0, y0, x1, y1] = [low.x - reach, low.y - reach, high.x + reach, high.y + reach].map(|at| at as i32);
        let window = Some(Rect { x0, y0, x1, y1 }.within(geometry.rect())).filter(|window| !window.is_empty());
        Self { points, radius, window: window.unwrap_or_default() }
    }

    /// The nearest point of its outline, radius aside.
    #[inline]
    pub fn nearest(&self, cell: Cell) -> Point {
        let centre = cell.centre();
        let feet = edges(&self.points).map(|edge| foot(centre, edge));
        feet.min_by(|a, b| (a - centre).norm_squared().total_cmp(&(b - centre).norm_squared())).unwrap_or(centre)
    }

    /// From the cell's centre. Not positive inside.
    #[inline]
    pub fn distance(&self, cell: Cell) -> f64 {
        match self.points[..] {
            [point] => (point - cell.centre()).norm() - self.radius,
            _ if encloses(&self.points, cell.centre()) => -self.radius,
            _ => (self.nearest(cell) - cell.centre()).norm() - self.radius,
        }
    }

    /// Those that are `wanted`, which is asked about one cell of each free span.
    pub fn places(
        &self,
        options: &ApproachOptions,
        blocked: &BitPlane,
        geometry: &Geometry,
        wanted: impl Fn(Cell) -> bool,
    ) -> Vec<Place> {
        let band = options.min_distance / geometry.resolution() - ROUNDING
            ..=options.max_distance / geometry.resolution() + ROUNDING;
        let margin = Disc::of_robot(options.margin, geometry);
        // All is blocked outside the map.
        let (tight, inside) = (
            margin.inflated(&cropped(blocked, self.window.grown(margin.reach()))),
            geometry.rect().grown(-margin.reach()),
        );
        let rows = self.window.rows().map(|y| Span { y, x0: self.window.x0, x1: self.window.x1 });
        let free = rows.flat_map(|row| blocked.clear_spans(row)).filter(|span| wanted(Cell::new(span.x0, span.y)));
        let mut places = Vec::with_capacity(self.window.area().min(1 << 13));
        for span in free {
            for cell in span.cells() {
                let distance = self.distance(cell);
                if distance > ROUNDING && band.contains(&distance) {
                    let is_tight = tight.get(cell) || !inside.contains(cell);
                    places.push(Place { cell, distance: distance as f32, is_tight });
                }
            }
        }
        places
    }
}

fn cropped(plane: &BitPlane, rect: Rect) -> Crop {
    let mut crop = Crop::empty(rect.within(plane.rect()));
    plane.set_spans(crop.rect).for_each(|span| crop.fill(span));
    crop
}
