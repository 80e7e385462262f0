//! The checker of cycles. It reads the grid's values by the model's definitions, and shares no code with the search.

use super::{BitPlane, Cell, Connectivity, Grid, GridKind, Options, OptionsError};
use crate::Point;

/// Why a cycle proves nothing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)] // The messages say it.
pub enum CycleError {
    #[error(transparent)]
    Options(#[from] OptionsError),
    #[error("the cycle has {0} vertices; it needs 3 or more")]
    TooShort(usize),
    #[error("vertex {0} is not the centre of a cell on the map or just outside it")]
    NotACentre(usize),
    #[error("the step from vertex {0} to the next is not along a row, a column or an allowed diagonal")]
    IllegalStep(usize),
    #[error("the cycle runs through the free cell ({}, {})", .0.x, .0.y)]
    FreeCell(Cell),
    #[error("the start or the goal is not in a free cell")]
    EndNotFree,
    #[error("the start and the goal are on the same side of the cycle")]
    NotSeparating,
    #[error("the edge from vertex {0} to the next lies in no shape")]
    OffTheShapes(usize),
}

/// The cells of a map that live obstacles mark, and those in keep-out zones.
#[derive(Default)]
pub(crate) struct Laid {
    pub live: Option<BitPlane>,
    pub zones: Option<BitPlane>,
}

impl Laid {
    pub fn is_live(&self, cell: Cell) -> bool {
        self.live.as_ref().is_some_and(|live| live.rect().contains(cell) && live.get(cell))
    }

    /// For a cell of the map.
    pub fn is_in_zone(&self, cell: Cell) -> bool {
        self.zones.as_ref().is_some_and(|zones| zones.get(cell))
    }
}

/// Checks that `cycle` runs through blocked cells only and separates `start` from `goal`, which proves that no path
/// of free cells joins them. Give it a verdict's `start_used` and `goal_used`.
///
/// It reads only the grid. [`World::verify_cycle`](crate::world::World::verify_cycle) reads live obstacles too. The cost
/// is the cycle's length times the robot's area, in cells.
pub fn verify_cycle(
    grid: &Grid,
    options: &Options,
    cycle: &[Point],
    start: Point,
    goal: Point,
) -> Result<(), CycleError> {
    verify_cycle_among(grid, &Laid::default(), options, cycle, [start, goal])
}

pub(crate) fn verify_cycle_among(
    grid: &Grid,
    laid: &Laid,
    options: &Options,
    cycle: &[Point],
    [start, goal]: [Point; 2],
) -> Result<(), CycleError> {
    options.validate()?;
    if cycle.len() < 3 {
        return Err(CycleError::TooShort(cycle.len()));
    }
    let free_cell = |point| grid.geometry().cell_at(point).filter(|&cell| !is_blocked(grid, laid, options, cell));
    let (Some(start), Some(goal)) = (free_cell(start), free_cell(goal)) else { return Err(CycleError::EndNotFree) };
    let vertex = |index: usize| centred_cell(grid, cycle[index]).ok_or(CycleError::NotACentre(index));
    let mut separates = false;
    for index in 0..cycle.len() {
        let (mut cell, next) = (vertex(index)?, vertex((index + 1) % cycle.len())?);
        let (dx, dy) = (next.x - cell.x, next.y - cell.y);
        let diagonal = options.connectivity == Connectivity::Four && dx.abs() == dy.abs();
        if cell == next || !(dx == 0 || dy == 0 || diagonal) {
            return Err(CycleError::IllegalStep(index));
        }
        while cell != next {
            if !is_blocked(grid, laid, options, cell) {
                return Err(CycleError::FreeCell(cell));
            }
            let after = Cell::new(cell.x + dx.signum(), cell.y + dy.signum());
            // The even-odd rule, on rays that run up from each end, just right of its column.
            let left = if dx > 0 { cell } else { after };
            let crosses = |end: Cell| dx != 0 && left.x == end.x && left.y > end.y;
            separates ^= crosses(start) ^ crosses(goal);
            cell = after;
        }
    }
    if separates { Ok(()) } else { Err(CycleError::NotSeparating) }
}

fn centred_cell(grid: &Grid, point: Point) -> Option<Cell> {
    let geometry = grid.geometry();
    let position = geometry.position(point);
    let index = |at: f64, side: usize| {
        ((at - at.floor() - 0.5).abs() < 0.01 && (-1.0..side as f64 + 1.0).contains(&at)).then(|| at.floor() as i32)
    };
    Some(Cell::new(index(position.x, geometry.width())?, index(position.y, geometry.height())?))
}

fn is_blocked(grid: &Grid, laid: &Laid, options: &Options, cell: Cell) -> bool {
    let Some(value) = grid.value(cell) else { return true };
    let is_costmap = options.grid_kind == GridKind::Costmap;
    if (value < 0 && !options.allow_unknown) || (is_costmap && value >= 99) || laid.is_in_zone(cell) {
        return true;
    }
    if is_costmap && laid.live.is_none() {
        return false;
    }
    let is_inflated =
        |cell| laid.is_live(cell) || (!is_costmap && grid.value(cell) >= Some(options.lethal_threshold as i8));
    let geometry = grid.geometry();
    let radius = options.robot_radius / geometry.resolution() * Options::RADIUS_SLACK;
    let near = |at: i32, side: usize| {
        let reach = radius.min(side as f64) as i32;
        (at - reach).max(0)..=(at + reach).min(side as i32 - 1)
    };
    near(cell.y, geometry.height()).any(|y| {
        near(cell.x, geometry.width())
            .any(|x| is_inflated(Cell::new(x, y)) && f64::from(x - cell.x).hypot(f64::from(y - cell.y)) <= radius)
    })
}
