//! Robots that are polygons, held to real motions and to the checker's search of one pose at a time.

mod approach;
mod changes;
mod mazes;
mod motions;
mod refusals;
mod sentences;
mod verdicts;

use std::f64::consts::PI;

use goal_reachability::Point;
use goal_reachability::footprint::{CageError, Footprint, Pose, verify_cage};
use goal_reachability::grid::{Connectivity, Geometry, Grid, GridKind, Options};
use goal_reachability::world::World;

const RESOLUTION: f64 = 0.1;

/// In cells: a cart, one driven from its front axle, a triangle, a fork, an L, and two whose origin lies outside.
const SHAPES: [&[[f64; 2]]; 7] = [
    &[[7.0, 2.5], [-7.0, 2.5], [-7.0, -2.5], [7.0, -2.5]],
    &[[1.4, 3.0], [-8.0, 3.0], [-8.0, -3.0], [1.4, -3.0]],
    &[[7.0, 0.0], [-3.0, -4.0], [-3.0, 4.0]],
    &[[8.0, 3.0], [-2.0, 3.0], [-2.0, -3.0], [8.0, -3.0], [8.0, -1.5], [2.0, -1.5], [2.0, 1.5], [8.0, 1.5]],
    &[[-1.0, -1.0], [7.0, -1.0], [7.0, 1.0], [1.0, 1.0], [1.0, 6.0], [-1.0, 6.0]],
    &[[4.0, 4.0], [-5.0, 4.0], [-5.0, -4.0], [4.0, -4.0], [4.0, -2.5], [-3.0, -2.5], [-3.0, 2.5], [4.0, 2.5]],
    &[[3.0, -2.0], [8.0, -2.0], [8.0, 2.0], [3.0, 2.0]],
];

fn footprint(vertices: &[[f64; 2]], scale: f64) -> Footprint {
    Footprint::new(vertices.iter().map(|&vertex| Point::from(vertex) * scale).collect()).unwrap()
}

fn random_footprint(rng: &mut fastrand::Rng) -> Footprint {
    let scale = if rng.u8(..4) == 0 { 1.0 } else { 0.7 + 0.4 * rng.f64() };
    footprint(SHAPES[rng.usize(..SHAPES.len())], RESOLUTION * scale)
}

/// Solid, but for these boxes of cells: left, bottom, right, top.
fn carved(width: usize, height: usize, boxes: &[[usize; 4]]) -> Grid {
    let is_free = |x, y| boxes.iter().any(|&[x0, y0, x1, y1]| (x0..x1).contains(&x) && (y0..y1).contains(&y));
    let values = (0..width * height).map(|at| if is_free(at % width, at / width) { 0 } else { 100 }).collect();
    Grid::new(Geometry::new(width, height, RESOLUTION, Point::origin(), 0.0).unwrap(), values).unwrap()
}

/// Small halls joined by corridors with bends, across the borders of tiles, with some posts and unknown cells.
fn corridors(rng: &mut fastrand::Rng) -> Grid {
    let (width, height) = ([100, 128, 140][rng.usize(..3)], rng.usize(80..100));
    let stops = [(); 3].map(|()| [rng.usize(40..width - 4), rng.usize(40..height - 4)]);
    let round = |[x0, y0]: [usize; 2], [x1, y1]: [usize; 2], side: usize| {
        [x0.min(x1) - side / 2, y0.min(y1) - side / 2, x0.max(x1) + side.div_ceil(2), y0.max(y1) + side.div_ceil(2)]
    };
    let mut boxes = Vec::from(stops.map(|stop| round(stop, stop, rng.usize(10..22))));
    for pair in stops.windows(2) {
        let (bend, side) = ([pair[1][0], pair[0][1]], rng.usize(5..11));
        boxes.extend([round(pair[0], bend, side), round(bend, pair[1], side)]);
    }
    let mut values = carved(width, height, &boxes).into_values();
    (0..rng.usize(..60)).for_each(|count| values[rng.usize(..width * height)] = [100, -1][count % 2]);
    let geometry = Geometry::new(width, height, RESOLUTION, Point::new(-2.0, 1.0), [0.0, 0.0, 0.7][rng.usize(..3)]);
    Grid::new(geometry.unwrap(), values).unwrap()
}

fn random_options(rng: &mut fastrand::Rng) -> Options {
    let mut options = Options::default();
    options.connectivity = [Connectivity::Four, Connectivity::Eight][rng.usize(..2)];
    options.grid_kind = if rng.u8(..6) == 0 { GridKind::Costmap } else { GridKind::Map };
    (options.allow_unknown, options.goal_tolerance) = (rng.bool(), [0.0, 0.0, 0.33][rng.usize(..3)]);
    options
}

fn world_of(grid: &Grid, options: Options, footprint: &Footprint) -> World {
    let mut world = World::new(options).unwrap();
    world.set_footprint(Some(footprint.clone())).unwrap();
    world.set_grid(grid.clone());
    world
}

/// In a cell that the inscribed disc fits in, mostly along an axis or with no yaw.
fn random_pose(rng: &mut fastrand::Rng, world: &World) -> Pose {
    let geometry = world.grid().unwrap().geometry();
    let turn = nalgebra::Rotation2::new(geometry.yaw());
    let mut anywhere = || Point::new(rng.f64() * geometry.width() as f64, rng.f64() * geometry.height() as f64);
    let points = (0..5000).map(|_| geometry.origin() + turn * anywhere().coords * RESOLUTION);
    let position = points.into_iter().find(|&it| !world.is_blocked(geometry.cell_at(it).unwrap())).unwrap_or_default();
    match rng.u8(..4) {
        0 => position.into(),
        1 => Pose::new(position, 20.0 * rng.f64() - 10.0).within(0.3),
        _ => Pose::new(position, geometry.yaw() + PI / 2.0 * f64::from(rng.u8(..4)) + 0.01).within(0.1),
    }
}

/// By the checker, in a cage round the whole map. `None` if an end has no free pose.
fn joins(grid: &Grid, options: &Options, footprint: &Footprint, start: Pose, goal: Pose) -> Option<bool> {
    let everywhere = [[-99.0, -99.0], [99.0, -99.0], [99.0, 99.0], [-99.0, 99.0]].map(Point::from);
    match verify_cage(grid, options, footprint, &everywhere, start, goal) {
        Ok(()) => Some(false),
        Err(CageError::Joined) => Some(true),
        Err(CageError::EndNotFree) => None,
        Err(other) => panic!("{other}"),
    }
}
