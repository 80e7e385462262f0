//! Small grids, options and points from a fuzzer's bytes. Points lie on a lattice, so ties are common.

use goal_reachability::Point;
use goal_reachability::grid::{Cell, Connectivity, Geometry, Grid, GridKind, Options, verify_cycle};
use goal_reachability::world::{Detail, Status, World};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

pub use crate::judge::Model;

const RESOLUTION: f64 = 0.25;

pub fn options(bytes: &mut Unstructured) -> Result<Options> {
    let mut options = Options::default();
    options.robot_radius = RESOLUTION * bytes.choose(&[0.0, 1.0, 1.5, 2.0, 2.3, 3.7, 5.0, 70.0])?;
    options.connectivity = *bytes.choose(&[Connectivity::Eight, Connectivity::Four])?;
    options.allow_unknown = bytes.arbitrary()?;
    options.grid_kind = *bytes.choose(&[GridKind::Map, GridKind::Map, GridKind::Costmap])?;
    options.lethal_threshold = *bytes.choose(&[100, 65, 1])?;
    options.start_tolerance = *bytes.choose(&[0.0, 0.31, 0.83])?;
    options.goal_tolerance = *bytes.choose(&[0.0, 0.31, 0.83])?;
    Ok(options)
}

/// Rows end on both sides of a machine word.
pub fn geometry(bytes: &mut Unstructured) -> Result<Geometry> {
    let width = *bytes.choose(&[7, 1, 2, 3, 5, 9, 14, 62, 63, 64, 65, 128, 130])?;
    let height = bytes.int_in_range(1..=if width > 30 { 5 } else { 14 })?;
    Ok(Geometry::new(width, height, RESOLUTION, Point::new(-1.5, 2.0), *bytes.choose(&[0.0, 0.7])?).unwrap())
}

/// A byte gives a run of one value.
pub fn values(bytes: &mut Unstructured, count: usize) -> Result<Vec<i8>> {
    const VALUES: [i8; 16] = [0, 100, 0, 100, 0, 100, 0, 100, 0, 100, -1, -1, 99, 70, 127, -128];
    const LENGTHS: [usize; 16] = [1, 1, 1, 1, 1, 2, 2, 3, 4, 5, 7, 12, 30, 59, 64, 125];
    let mut values = Vec::new();
    while values.len() < count {
        let byte = usize::from(bytes.arbitrary::<u8>()?);
        values.resize(count.min(values.len() + LENGTHS[byte / 16]), VALUES[byte % 16]);
    }
    Ok(values)
}

pub fn grid(bytes: &mut Unstructured, geometry: Geometry) -> Result<Grid> {
    Ok(Grid::new(geometry, values(bytes, geometry.width() * geometry.height())?).unwrap())
}

/// On the grid or just off it.
pub fn cell(bytes: &mut Unstructured, geometry: &Geometry) -> Result<Cell> {
    let mut within = |side: usize| bytes.int_in_range(0..=side as u8 + 1).map(|index| i32::from(index) - 1);
    Ok(Cell::new(within(geometry.width())?, within(geometry.height())?))
}

pub fn point(bytes: &mut Unstructured, geometry: &Geometry) -> Result<Point> {
    let offset = *bytes.choose(&[[0.0, 0.0], [0.25, 0.0], [-0.25, 0.25]])?;
    Ok(geometry.centre(cell(bytes, geometry)?) + nalgebra::Vector2::from(offset) * RESOLUTION)
}

/// Holds both kinds of answer to the flood fills, and a cycle that the grid alone makes to the public checker.
pub fn ask(world: &mut World, model: &Model, start: Point, goal: Point) {
    for verdict in [world.watch(start, goal, Detail::Explained), world.check(start, goal, Detail::Explained)] {
        crate::judge::judge(model, start, goal, &verdict, true);
        // No blockers is not enough: the tightest ring may run through live obstacles that are not to blame.
        let is_the_grids = || model.cells_on(verdict.cycle()).into_iter().all(|cell| model.grid_blocks(cell));
        if verdict.status == Status::Unreachable && is_the_grids() {
            let (start, goal) = (verdict.start_used.unwrap(), verdict.goal_used.unwrap());
            verify_cycle(world.grid().unwrap(), world.options(), verdict.cycle(), start, goal).unwrap();
        }
    }
}
