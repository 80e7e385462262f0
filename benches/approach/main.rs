//! The Rust half of `benches/approach/run`: approach poses for a robot of 0.22 m, as JSON.
//!
//! With a map and a file's name, it writes the free cells there for the peers. With no map, it times growing sizes.

use std::error::Error;
use std::time::Instant;

use goal_reachability::Point;
use goal_reachability::files::load_map;
use goal_reachability::grid::{Cell, Geometry, Grid, Options};
use goal_reachability::world::{ApproachOptions, Detail, Target, World};
use serde_json::json;

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn world_of(grid: Grid) -> World {
    let mut options = Options::default();
    (options.robot_radius, options.allow_unknown) = (0.22, false);
    let mut world = World::new(options).expect("a legal radius");
    world.set_grid(grid);
    world
}

fn travels(world: &mut World, start: Point, targets: &[Target]) -> Vec<f64> {
    let answers = world.approach(start.into(), targets, &ApproachOptions::default(), Detail::Proof);
    answers.iter().map(|answer| answer.poses.first().map_or(-1.0, |pose| pose.travel)).collect()
}

/// The median milliseconds from the grid's bytes to the poses.
fn cold(world: &mut World, start: Point, targets: &[Target]) -> f64 {
    let mut times = [(); 9].map(|()| {
        let (grid, began) = (world.take_grid().expect("there is a grid"), Instant::now());
        world.set_grid(grid);
        travels(world, start, targets);
        began.elapsed().as_secs_f64() * 1e3
    });
    times.sort_by(f64::total_cmp);
    times[4]
}

/// The start is the one of ten that reaches the most of 100 targets, and the single target is the farthest of them.
fn on_map(map: &str, mask: &str) -> Result<serde_json::Value, Box<dyn Error>> {
    let mut world = world_of(load_map(map)?.grid);
    let (geometry, mut rng) = (*world.grid().ok_or("no grid")?.geometry(), fastrand::Rng::with_seed(1));
    let cells = (0..geometry.height() as i32).flat_map(|y| (0..geometry.width() as i32).map(move |x| Cell::new(x, y)));
    std::fs::write(mask, Vec::from_iter(cells.clone().map(|cell| u8::from(!world.is_blocked(cell)))))?;
    let free: Vec<Cell> = cells.filter(|&cell| !world.is_blocked(cell)).collect();
    let picked: Vec<Cell> =
        (0..100).map(|_| rng.choice(&free).copied()).collect::<Option<_>>().ok_or("no cell is free")?;
    let targets = Vec::from_iter(picked.iter().map(|&cell| Target::from(geometry.centre(cell))));
    let mut reached =
        |cell: &Cell| travels(&mut world, geometry.centre(*cell), &targets).iter().filter(|&&it| it >= 0.0).count();
    let from = picked[..10].iter().copied().max_by_key(&mut reached).ok_or("no start")?;
    let (start, all) = (geometry.centre(from), travels(&mut world, geometry.centre(from), &targets));
    let far = (0..100).max_by(|&a, &b| all[a].total_cmp(&all[b])).unwrap_or(0);

    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    travels(&mut world, start, &targets);
    let grids = (HEAP.peak_usage() - before) as f64 / (geometry.width() * geometry.height()) as f64;
    Ok(json!({
        "shape": [geometry.height(), geometry.width()], "resolution": geometry.resolution(),
        "start": [from.y, from.x], "target": [picked[far].y, picked[far].x], "travel": all[far], "grids": grids,
        "one_ms": cold(&mut world, start, &targets[far..=far]), "hundred_ms": cold(&mut world, start, &targets),
    }))
}

/// From corner to corner of a hall, or of one corridor of 1 m that winds through the whole map.
fn across(side: usize, is_maze: bool) -> f64 {
    let is_wall = |x: usize, y: usize| is_maze && y % 20 == 19 && if y % 40 == 19 { x < side - 20 } else { x >= 20 };
    let values = (0..side * side).map(|at| 100 * i8::from(is_wall(at % side, at / side))).collect();
    let geometry = Geometry::new(side, side, 0.05, Point::origin(), 0.0).expect("a legal size");
    let (mut world, far) = (world_of(Grid::new(geometry, values).expect("full")), side as f64 * 0.05 - 0.5);
    let (start, targets) = (Point::new(0.5, 0.5), [Point::new(far, far).into()]);
    assert!(travels(&mut world, start, &targets)[0] > far);
    cold(&mut world, start, &targets)
}

fn main() -> Result<(), Box<dyn Error>> {
    let growth = |is_maze| across(3160, is_maze) / across(1000, is_maze);
    match &std::env::args().skip(1).filter(|word| word != "--bench").collect::<Vec<_>>()[..] {
        [map, mask] => println!("{}", on_map(map, mask)?),
        _ => println!("{}", json!({ "hall": growth(false), "maze": growth(true) })),
    }
    Ok(())
}
