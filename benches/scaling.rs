//! How time and memory grow with the cells, the obstacles and the robot.
//!
//! It uses generated floor plans. On the machine of docs/performance.md:
//!
//! | ten times | time | memory | bytes for each cell, beside the grid |
//! | --- | --- | --- | --- |
//! | the cells, 0.4 to 4 million | 11 | 6.8 | 0.33 |
//! | the cells, 2.4 to 24 million, which outgrow the cache | 13 | 8.6 | 0.28 |
//! | the live obstacles, 2,000 to 20,000, each with a verdict | 9.7 | 3.3 | 3.5 |
//! | the robot's radius, 0.22 to 2.2 m | 4.8 | 0.9 | 0.29 |
//! | the closed rooms and their goals, explained | 11 | 7.4 | 0.64 |

mod floor_plan;

use std::hint::black_box;
use std::time::Instant;

use floor_plan::{RESOLUTION, Trip, off_the_aisles, rooms};
use goal_reachability::Point;
use goal_reachability::convex::Shape;
use goal_reachability::grid::{Geometry, Grid};
use goal_reachability::world::{Detail, ObstacleChange, Status, Verdict};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// The median seconds, and the most bytes held beside the grid's own.
type Cost = (f64, f64);

fn cost(side: usize, posts: usize, radius: f64, work: impl Fn(&mut Trip) -> Verdict) -> Cost {
    let grid = rooms(side, posts);
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let mut trip = Trip::new(grid, radius);
    let mut times = [(); 5].map(|()| {
        let began = Instant::now();
        assert_eq!(work(&mut trip).status, Status::Reachable);
        began.elapsed().as_secs_f64()
    });
    times.sort_by(f64::total_cmp);
    (times[times.len() / 2], (HEAP.peak_usage() - before) as f64)
}

fn cold(side: usize, posts: usize, radius: f64) -> Cost {
    cost(side, posts, radius, Trip::cold_verdict)
}

/// A bare pass over the bytes, which shows what the processor's caches add to the growth.
fn read(side: usize) -> Cost {
    cost(side, 0, 0.0, |trip| {
        let words = bytemuck::pod_align_to::<i8, u64>(trip.world.grid().expect("there is a grid").values()).1;
        black_box(black_box(words).iter().fold(0, |all, word| all | word));
        trip.verdict()
    })
}

/// Discs that arrive one by one, each followed by a verdict.
fn live(discs: usize) -> Cost {
    cost(2000, 0, 0.22, |trip| {
        trip.world.update_obstacles(vec![ObstacleChange::RemoveAll]).expect("nothing is added");
        let (mut rng, mut verdict) = (fastrand::Rng::with_seed(1), trip.cold_verdict());
        for id in 0..discs {
            let [x, y] = [(); 2].map(|()| off_the_aisles(&mut rng, 2000) as f64 * RESOLUTION);
            let shape = Shape::new(vec![Point::new(x, y)], 0.1).expect("a disc");
            let add = ObstacleChange::Add { id: id.to_string(), shape, expires: None };
            trip.world.update_obstacles(vec![add]).expect("within the limits");
            verdict = trip.verdict();
        }
        verdict
    })
}

/// Seconds from the grid's bytes to verdicts on 3,000 goals in a far part of the map, behind a slanted wall.
fn far_goals(detail: Detail) -> f64 {
    const SIDE: usize = 6400;
    let (grid, mut rng) = (rooms(SIDE, 0), fastrand::Rng::with_seed(1));
    let (geometry, mut values) = (*grid.geometry(), grid.into_values());
    (0..SIDE).for_each(|y| values[y * SIDE + (SIDE - 2 - y.min(SIDE - 2))..][..2].fill(100));
    let grid = Grid::new(geometry, values).expect("the same size");
    let began = Instant::now();
    let mut trip = Trip::new(grid, 0.22);
    for _ in 0..3000 {
        let goal = trip.goal + nalgebra::Vector2::new(rng.f64() - 0.5, rng.f64() - 0.5) * 8.0;
        assert_eq!(trip.world.check(trip.start, goal, detail).status, Status::Unreachable);
    }
    began.elapsed().as_secs_f64()
}

/// From the grid's bytes to explanations for a goal in every tenth room. Rooms are 2 m wide, and all doors too narrow.
fn shut_rooms(side: usize) -> Cost {
    const ROOM: usize = 40;
    let wall = |across: usize, along: usize| across % ROOM < 2 && !(17..23).contains(&(along % ROOM));
    let values = (0..side * side).map(|at| 100 * i8::from(wall(at % side, at / side) || wall(at / side, at % side)));
    let geometry = Geometry::new(side, side, RESOLUTION, Point::origin(), 0.0).expect("a legal size");
    let (grid, count) = (Grid::new(geometry, values.collect()).expect("full"), side / ROOM);
    let middle = |room: usize| Point::new((room % count) as f64 + 0.5, (room / count) as f64 + 0.5) * 2.0;
    let (before, began) = (HEAP.current_usage(), Instant::now());
    HEAP.reset_peak_usage();
    let mut world = Trip::new(grid, 0.22).world;
    for room in (0..count * count).step_by(10) {
        assert!(world.check(middle(count + 2), middle(room), Detail::Explained).pinch.is_some());
    }
    (began.elapsed().as_secs_f64(), (HEAP.peak_usage() - before) as f64)
}

/// The two sizes take turns, so that a busy spell of the machine falls on both. Prints the round of median growth.
fn compare(name: &str, side: f64, both: impl Fn() -> [Cost; 2]) {
    if !is_chosen(name) {
        return;
    }
    let mut rounds = [(); 11].map(|()| both());
    rounds.sort_by(|a, b| (a[1].0 / a[0].0).total_cmp(&(b[1].0 / b[0].0)));
    let [(time, bytes), (more_time, more_bytes)] = rounds[rounds.len() / 2];
    let (from, to, a_cell) = (time * 1e3, more_time * 1e3, more_bytes / (side * side));
    println!("| {name} | {from:.3} | {to:.3} | {:.1} | {:.1} | {a_cell:.2} |", to / from, more_bytes / bytes);
}

/// A word on the command line chooses the rows whose names hold it.
fn is_chosen(name: &str) -> bool {
    std::env::args().skip(1).filter(|word| word != "--bench").all(|word| name.contains(&word))
}

fn main() {
    println!("| ten times | from, ms | to, ms | time | memory | bytes a cell, the larger |");
    println!("| --- | --- | --- | --- | --- | --- |");
    compare("the cells, 0.4 to 4 million", 2000.0, || [cold(632, 200, 0.22), cold(2000, 2000, 0.22)]);
    compare("the cells, 2.4 to 24 million", 4900.0, || [cold(1550, 1200, 0.22), cold(4900, 12_000, 0.22)]);
    compare("the same, for a bare read", 4900.0, || [read(1550), read(4900)]);
    compare("the posts in the grid, 2,000 to 20,000", 2000.0, || [2000, 20_000].map(|posts| cold(2000, posts, 0.22)));
    compare("the live obstacles, 2,000 to 20,000", 2000.0, || [live(2000), live(20_000)]);
    compare("the robot's radius, 0.22 to 2.2 m", 2000.0, || [0.22, 2.2].map(|radius| cold(2000, 2000, radius)));
    compare("the shut rooms and their goals, explained", 4000.0, || [1265, 4000].map(shut_rooms));
    if is_chosen("goals in one far room") {
        let [plain, explained] = [Detail::Proof, Detail::Explained].map(|detail| far_goals(detail) * 1e3);
        println!("\n3,000 goals in one far room, on 41 million cells: {plain:.1} ms, and {explained:.1} ms explained");
    }
}
