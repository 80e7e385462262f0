//! Whether an obstacle stands between a place and its target.

use super::places::Body;
use crate::Point;
use crate::grid::{Cell, Crop, Grid};

/// The target's own body hides nothing: that is the unbroken stretch, at its end of the line, of cells that are
/// obstacles, unknown or inside its shape. `obstacles` covers the body's window.
pub(super) fn sees(place: Cell, body: &Body, obstacles: &Crop, grid: &Grid) -> bool {
    let is_solid = |cell: &Cell| {
        obstacles.get(*cell) || grid.value(*cell).is_none_or(|value| value < 0) || body.distance(*cell) <= 0.0
    };
    !cells_along(body.nearest(place), place).skip_while(is_solid).any(|cell| obstacles.get(cell))
}

/// The cells that the line passes through, from a position to a cell's centre, less that last cell.
fn cells_along(from: Point, to: Cell) -> impl Iterator<Item = Cell> {
    let (way, first) = (to.centre() - from, from.map(f64::floor));
    // The share of the line that lies before its next edge between cells, along each axis.
    let mut next = [0, 1].map(|axis| ((first[axis] + f64::from(way[axis] > 0.0) - from[axis]) / way[axis]).abs());
    let first = Cell::new(first.x as i32, first.y as i32);
    let step = move |&Cell { x, y }: &Cell| {
        let axis = usize::from(x == to.x || y != to.y && next[1] < next[0]);
        next[axis] += 1.0 / way[axis].abs();
        Some(if axis == 0 { Cell::new(x + (to.x - x).signum(), y) } else { Cell::new(x, y + (to.y - y).signum()) })
    };
    std::iter::successors(Some(first), step).take_while(move |&cell| cell != to)
}
