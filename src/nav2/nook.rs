//! A robot that only inflation hems in. It got there, so Nav2's recoveries may well get it out.

use rustc_hash::FxHashSet;

use crate::Point;
use crate::grid::{Cell, Rect};
use crate::world::World;

/// The most free space that counts as a nook, in square metres.
pub(crate) const NOOK_AREA: f64 = 0.5;
/// A robot that can creep this far through the inflated band, in metres, is not shut in by obstacles.
const WAY_OUT: f64 = 1.0;
/// A planner's first step gets this many cells from the start.
const FIRST_STEP: i32 = 2;

/// Whether the robot has only a few free cells round it, or none, and no obstacle cell keeps it there.
pub(crate) fn is_in_nook(world: &World, start: Point) -> bool {
    let Some((grid, own)) = world.grid().and_then(|grid| Some((grid, grid.geometry().cell_at(start)?))) else {
        return false;
    };
    let (geometry, obstacles) = (grid.geometry(), world.options().obstacle_values());
    let is_free = |cell| !world.is_blocked(cell);
    let near = Rect::of_cell(own).grown(FIRST_STEP);
    let seeds = near.cells().filter(|&cell| is_free(cell));
    let (most_cells, mut count) = (NOOK_AREA / geometry.resolution().powi(2), 0.0);
    let is_too_many = |_| {
        count += 1.0;
        count > most_cells
    };
    let Some(nook) = flood(seeds.collect(), is_free, is_too_many) else { return false };
    let is_no_obstacle = |cell| grid.value(cell).is_some_and(|value| !obstacles.contains(value));
    let is_out = |cell| is_free(cell) && !nook.contains(&cell) || (geometry.centre(cell) - start).norm() > WAY_OUT;
    flood(vec![own], is_no_obstacle, is_out).is_none()
}

/// The open cells that steps along rows and columns lead to, or `None` as soon as one ends the search.
fn flood(
    mut unvisited: Vec<Cell>,
    is_open: impl Fn(Cell) -> bool,
    mut ends: impl FnMut(Cell) -> bool,
) -> Option<FxHashSet<Cell>> {
    let mut seen: FxHashSet<Cell> = unvisited.iter().copied().collect();
    while let Some(cell) = unvisited.pop() {
        if ends(cell) {
            return None;
        }
        unvisited.extend(cell.sides().into_iter().filter(|&next| is_open(next) && seen.insert(next)));
    }
    Some(seen)
}
