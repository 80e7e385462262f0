//! The cells that a shape touches.
//!
//! Rounding can shift an edge by one cell if its ends are 1e14 m away or more.

use crate::Point;
use crate::grid::{Cell, Crop, Geometry, Rect, Span};

/// In cells. Added to every radius, so that rounding never loses a cell that a shape just touches.
const TOUCH: f64 = 1e-9;

/// The cell that holds a coordinate; far ones are brought nearer, but stay off any map.
fn cell_index(at: f64) -> i32 {
    at.floor().clamp(-1e6, 1e6) as i32
}

/// The part of the map that holds every cell within `radius` of the points' hull. It may be empty.
pub(crate) fn shape_bounds(points: &[Point], radius: f64, geometry: &Geometry) -> Rect {
    let positions = points.iter().map(|&point| geometry.position(point));
    let Some((low, high)) = positions.map(|at| (at, at)).reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1))) else {
        return Rect::default();
    };
    let reach = radius / geometry.resolution() + TOUCH;
    let (x0, y0) = (cell_index(low.x - reach), cell_index(low.y - reach));
    Rect { x0, y0, x1: cell_index(high.x + reach) + 1, y1: cell_index(high.y + reach) + 1 }.within(geometry.rect())
}

/// Sets every cell that a disc, a capsule or a simple polygon, grown by `radius`, touches.
pub(crate) fn mark_shape(points: &[Point], radius: f64, geometry: &Geometry, crop: &mut Crop) {
    let positions: Vec<Point> = points.iter().map(|&point| geometry.position(point)).collect();
    let reach = radius / geometry.resolution() + TOUCH;
    let rows = crop.rect.rows();
    let rows_between = |low: f64, high: f64| cell_index(low).max(rows.start)..(cell_index(high) + 1).min(rows.end);
    let span = |y: i32, low: f64, high: f64| Span { y, x0: cell_index(low), x1: cell_index(high) + 1 };
    let sides = if positions.len() == 2 { 1 } else { positions.len() };
    let mut crossings = (sides > 1).then(|| Crop::empty(shape_bounds(points, 0.0, geometry).within(crop.rect)));
    for (&a, &b) in positions.iter().zip(positions.iter().cycle().skip(1)).take(sides) {
        for y in rows_between(a.y.min(b.y) - reach, a.y.max(b.y) + reach) {
            if let Some((low, high)) = capsule_extent(a, b, reach, f64::from(y)) {
                crop.fill(span(y, low, high));
            }
            let middle = f64::from(y) + 0.5;
            if let Some(crossings) = crossings.as_mut().filter(|_| (a.y > middle) != (b.y > middle)) {
                crossings.flip_from(Cell::new(cell_index(x_at(a, b, middle)), y));
            }
        }
    }
    // A cell that no side touches is wholly inside or wholly outside, so its centre decides.
    if let Some(mut inside) = crossings {
        inside.add_up_flips();
        inside.spans_in(crop.rect).for_each(|span| crop.fill(span));
    }
}

fn x_at(a: Point, b: Point, y: f64) -> f64 {
    a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y))
}

/// The least and greatest x of a capsule between `bottom` and `bottom + 1`: at an end's disc, or on a straight side.
fn capsule_extent(a: Point, b: Point, radius: f64, bottom: f64) -> Option<(f64, f64)> {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    let mut reaches = |x: f64| (low, high) = (low.min(x), high.max(x));
    for end in [a, b] {
        let dy = (end.y.clamp(bottom, bottom + 1.0) - end.y).abs();
        if dy <= radius {
            let half = ((radius - dy) * (radius + dy)).sqrt();
            reaches(end.x - half);
            reaches(end.x + half);
        }
    }
    if let Some(along) = (b - a).try_normalize(0.0) {
        let normal = nalgebra::Vector2::new(-along.y, along.x) * radius;
        for (a, b) in [(a + normal, b + normal), (a - normal, b - normal)] {
            for y in [bottom, bottom + 1.0].into_iter().filter(|&y| (a.y > y) != (b.y > y)) {
                reaches(x_at(a, b, y));
            }
        }
    }
    (low <= high).then_some((low, high))
}
