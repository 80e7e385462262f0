//! Given a map, the Rust half of `scripts/benchmark --footprint`: cold verdicts for a robot of 1.2 by 0.6 m, as JSON.
//! Given none, the generated sites of `hard_sites`.

mod hard_sites;

use std::error::Error;
use std::time::Instant;

use goal_reachability::Point;
use goal_reachability::files::load_map;
use goal_reachability::footprint::{Footprint, Pose};
use goal_reachability::grid::{Cell, Grid, Options};
use goal_reachability::world::{Detail, Status, World};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const QUESTIONS: usize = 300;

fn world_of(grid: &Grid, robot_radius: f64, has_footprint: bool) -> World {
    let corners = [[0.6, 0.3], [-0.6, 0.3], [-0.6, -0.3], [0.6, -0.3]].map(Point::from);
    let mut options = Options::default();
    options.robot_radius = robot_radius;
    let mut world = World::new(options).expect("a legal radius");
    world.set_footprint(Footprint::new(corners.into()).ok().filter(|_| has_footprint)).expect("there is no grid yet");
    world.set_grid(grid.clone());
    world
}

/// The median milliseconds from the grid's bytes to a verdict.
fn cold(world: &mut World, [start, goal]: [Pose; 2]) -> f64 {
    let mut times = [(); 5].map(|()| {
        let (grid, began) = (world.take_grid().expect("there is a grid"), Instant::now());
        world.set_grid(grid);
        world.watch_pose(start, goal, Detail::Proof);
        began.elapsed().as_secs_f64() * 1e3
    });
    times.sort_by(f64::total_cmp);
    times[2]
}

/// A known cell that is free in the world, and not in the `wider` one if that is given.
fn random_pose(rng: &mut fastrand::Rng, world: &World, wider: Option<&World>) -> Option<Pose> {
    let (grid, geometry) = world.grid().map(|grid| (grid, grid.geometry()))?;
    let mut cells =
        (0..100_000).map(|_| Cell::new(rng.i32(0..geometry.width() as i32), rng.i32(0..geometry.height() as i32)));
    let cell = cells.find(|&it| {
        grid.value(it) == Some(0) && !world.is_blocked(it) && wider.is_none_or(|wider| wider.is_blocked(it))
    })?;
    Some(Pose::new(geometry.centre(cell), rng.f64() * std::f64::consts::TAU).within(0.25))
}

/// Parts the map at a place by a wall with a dog-leg that only the disc passes, so that a whole side must be searched.
fn parted(grid: &Grid, at: Point) -> (Grid, [Pose; 2]) {
    let geometry = *grid.geometry();
    let value = |(index, &value): (usize, &i8)| {
        let offset =
            geometry.centre(Cell::new((index % geometry.width()) as i32, (index / geometry.width()) as i32)) - at;
        let is_in_leg =
            offset.x.abs() < 0.42 && offset.y.abs() < 1.2 || (offset.y - 0.8 * offset.x.signum()).abs() < 0.42;
        match (offset.x.abs() < 0.9, offset.amax() < 3.0) {
            (true, _) => 100 * i8::from(!is_in_leg),
            (false, true) => 0,
            (false, false) => value,
        }
    };
    let values = grid.values().iter().enumerate().map(value).collect();
    let ends = [-2.0, 2.0].map(|dx| Pose::new(at + nalgebra::Vector2::new(dx, 0.0), 0.0));
    (Grid::new(geometry, values).expect("the same size"), ends)
}

fn main() -> Result<(), Box<dyn Error>> {
    let Some(path) = std::env::args().nth(1).filter(|word| word != "--bench") else {
        hard_sites::run();
        return Ok(());
    };
    let (grid, mut rng) = (load_map(path)?.grid, fastrand::Rng::with_seed(1));
    let (mut disc, mut wide, mut cart) =
        (world_of(&grid, 0.3, false), world_of(&grid, 0.75, false), world_of(&grid, 0.0, true));
    let pairs =
        (0..QUESTIONS).map_while(|_| Some([random_pose(&mut rng, &wide, None)?, random_pose(&mut rng, &wide, None)?]));
    let pairs: Vec<[Pose; 2]> = pairs.collect();
    let settled =
        pairs.iter().find(|[start, goal]| wide.check_pose(*start, *goal, Detail::Status).status == Status::Reachable);
    let mut ratios: Vec<f64> =
        settled.iter().flat_map(|&&ends| [ends; 5]).map(|ends| cold(&mut cart, ends) / cold(&mut disc, ends)).collect();
    ratios.sort_by(f64::total_cmp);

    // Goals near walls, ranked by the tiles that they take when nothing is kept.
    let mut hard = Vec::new();
    for [start, _] in &pairs {
        let Some(goal) = random_pose(&mut rng, &disc, Some(&wide)) else { break };
        let grid = cart.take_grid().expect("there is a grid");
        cart.set_grid(grid);
        cart.check_pose(*start, goal, Detail::Status);
        hard.extend(Some((cart.statistics().tile_visits, [*start, goal])).filter(|it| it.0 > 0));
    }
    hard.sort_by_key(|&(visits, _)| visits);
    let [median, hardest] =
        [hard.get(hard.len() / 2), hard.last()].map(|it| it.map(|&(_, ends)| cold(&mut cart, ends)));

    let middle =
        grid.geometry().centre(Cell::new(grid.geometry().width() as i32 / 2, grid.geometry().height() as i32 / 2));
    let (parted, ends) = parted(&grid, middle);
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let whole_side = cold(&mut world_of(&parted, 0.0, true), ends);
    let grids = (HEAP.peak_usage() - before) as f64 / grid.values().len() as f64;
    let figures = serde_json::json!({
        "settled": ratios.get(2), "median_ms": median, "hardest_ms": hardest, "parted_ms": whole_side, "grids": grids,
    });
    println!("{figures}");
    Ok(())
}
