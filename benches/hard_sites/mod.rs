//! Generated sites and robots that make a footprint's search work hard.
//!
//! On the machine of docs/performance.md:
//!
//! | work | ms | compared with |
//! | --- | --- | --- |
//! | the first search in four mazes of 4000 x 4000 cells | 110 to 510 | |
//! | then the robot moves | 0.06 | under 1/1,700 of the first search |
//! | then a box comes or goes | 0.9 to 3.7 | 1/250 to 1/64 of the first search |
//! | 100 goals in one cage, explained, on 16 million cells | 750 | 1.2 times the same without explanations |
//! | a footprint of 256 vertices, with a radius of 1 to 12 m | 2.2 to 28 | 0.8 to 1.0 times its convex hull of 8 |

use std::f64::consts::TAU;
use std::time::Instant;

use goal_reachability::Point;
use goal_reachability::footprint::{Footprint, Pose};
use goal_reachability::grid::{Cell, Geometry, Grid, Options, Patch};
use goal_reachability::world::{Detail, Status, World};

const RESOLUTION: f64 = 0.05;
/// In cells, from one wall of the maze to the next.
const PITCH: usize = 25;

pub fn run() {
    println!("| work | ms | against | ms | ratio |\n| --- | --- | --- | --- | --- |");
    [1265, 4000].into_iter().for_each(goals_in_one_cage);
    // The cold search takes several times as long in one maze as in another.
    for seed in 1..=4 {
        changes_in_a_maze(&format!("maze {seed}, watched"), true, seed);
        changes_in_a_maze(&format!("maze {seed}, checked"), false, seed);
    }
    [1.0, 4.0, 12.0].into_iter().for_each(many_vertices);
}

fn report(work: &str, time: f64, against: &str, other: f64) {
    println!("| {work} | {time:.3} | {against} | {other:.1} | {:.4} |", time / other);
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let began = Instant::now();
    work();
    began.elapsed().as_secs_f64() * 1e3
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// The medians of two pieces of work that take turns, so that a busy spell of the machine falls on both.
fn in_turns<T: Copy>(both: [T; 2], work: impl Fn(T)) -> [f64; 2] {
    let rounds = [(); 3].map(|()| both.map(|which| milliseconds(|| work(which))));
    [0, 1].map(|which| median(rounds.iter().map(|round| round[which]).collect()))
}

fn cart(length: f64, width: f64) -> Vec<Point> {
    [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].map(|[x, y]| Point::new(x * length, y * width) / 2.0).into()
}

fn world_of(side: usize, values: &[i8], robot: &[Point]) -> World {
    let geometry = Geometry::new(side, side, RESOLUTION, Point::origin(), 0.0).expect("a legal size");
    let mut world = World::new(Options::default()).expect("the defaults");
    world.set_footprint(Some(Footprint::new(robot.into()).expect("a simple polygon"))).expect("there is no grid yet");
    world.set_grid(Grid::new(geometry, values.into()).expect("full"));
    world
}

/// The box is left, bottom, right, top.
fn paint(values: &mut [i8], side: usize, [x0, y0, x1, y1]: [usize; 4], value: i8) {
    (y0..y1).for_each(|y| values[y * side..][x0..x1].fill(value));
}

/// Two halves with a post in every thousandth cell, and between them a dog-leg that the cart cannot take.
fn goals_in_one_cage(side: usize) {
    let (mut rng, middle) = (fastrand::Rng::with_seed(1), side / 2);
    let mut values: Vec<i8> = (0..side * side).map(|_| 100 * i8::from(rng.u32(..1000) == 0)).collect();
    paint(&mut values, side, [middle - 40, 0, middle + 40, side], 100);
    for free in [[0, 0, 60, 60], [60, 20, 107, 34], [93, 20, 107, 94], [93, 80, 140, 94], [140, 60, 200, 120]] {
        paint(&mut values, side, free.map(|at| at + middle - 100), 0);
    }
    paint(&mut values, side, [20, 20, 80, 80], 0);
    let metres = side as f64 * RESOLUTION;
    let goals = [(); 100].map(|()| Point::new(0.55 + 0.4 * rng.f64(), 0.05 + 0.9 * rng.f64()) * metres);
    let [explained, plain] = in_turns([Detail::Explained, Detail::Proof], |detail| {
        let (mut world, start) = (world_of(side, &values, &cart(1.8, 0.5)), Pose::new(Point::new(2.5, 2.5), 0.0));
        let caged = goals.iter().filter(|&&goal| !world.check_pose(start, goal.into(), detail).cage().is_empty());
        assert!(caged.count() > 70);
    });
    report(&format!("100 goals in one cage, {side} x {side}, explained"), explained, "not explained", plain);
}

/// One way leads from each place to any other.
fn maze(side: usize, seed: u64) -> Vec<i8> {
    let (mut rng, mut values, count) = (fastrand::Rng::with_seed(seed), vec![100; side * side], (side - 1) / PITCH);
    let mut path = vec![[0usize; 2]];
    while let Some(&[x, y]) = path.last() {
        let beside = [[x + 1, y], [x.wrapping_sub(1), y], [x, y + 1], [x, y.wrapping_sub(1)]].into_iter();
        let solid = beside.filter(|&[u, v]| u.max(v) < count && values[(v * PITCH + 1) * side + u * PITCH + 1] != 0);
        let Some([u, v]) = rng.choice(solid.collect::<Vec<_>>()) else {
            path.pop();
            continue;
        };
        let (low, high) = ([x.min(u), y.min(v)].map(|at| at * PITCH + 1), [x.max(u), y.max(v)].map(|at| at * PITCH));
        paint(&mut values, side, [low[0], low[1], high[0] + PITCH, high[1] + PITCH], 0);
        path.push([u, v]);
    }
    values
}

/// The goal is in the far corner. Patches fall anywhere, so some narrow the way and some shut it.
fn changes_in_a_maze(name: &str, watches: bool, seed: u64) {
    const SIDE: usize = 4000;
    let (values, mut rng) = (maze(SIDE, seed), fastrand::Rng::with_seed(1));
    let mut world = world_of(SIDE, &values, &cart(1.1, 0.7));
    let goal = Point::new(1.0, 1.0) * (((SIDE - 1) / PITCH) as f64 - 0.5) * PITCH as f64 * RESOLUTION;
    let ask = |world: &mut World, step: u32| {
        let start = Pose::new(Point::from([step / 3, step % 3].map(|cells| 0.62 + 0.05 * f64::from(cells))), 0.0);
        let ask = if watches { World::watch_pose } else { World::check_pose };
        ask(world, start, goal.into(), Detail::Proof).status
    };
    let cold = milliseconds(|| assert_eq!(ask(&mut world, 0), Status::Reachable));
    let moves = (1..12).map(|step| milliseconds(|| assert_eq!(ask(&mut world, step), Status::Reachable)));
    report(&format!("{name}: the robot moves"), median(moves.collect()), "the cold search", cold);
    let mut times = Vec::new();
    while times.len() < 40 {
        let [x, y] = [(); 2].map(|()| rng.usize(200..SIDE - 200));
        let old: Vec<i8> = (0..16).map(|at| values[(y + at / 4) * SIDE + x + at % 4]).collect();
        for new in [&[100; 16], &old[..]] {
            let patch = Patch::new(Cell::new(x as i32, y as i32), 4, 4, new).expect("full");
            times.push(milliseconds(|| {
                world.apply_patch(patch).expect("on the map");
                ask(&mut world, 0);
            }));
        }
    }
    let mean = times.iter().sum::<f64>() / times.len() as f64;
    report(&format!("{name}: a box comes or goes"), median(times), "the cold search", cold);
    report("the same, as a mean", mean, "the cold search", cold);
}

/// A star of 128 spikes, whose tips lie on or just within an octagon. It is asked the way between two rooms.
fn many_vertices(radius: f64) {
    const SIDE: usize = 1265;
    let corner = |index: u32| nalgebra::Rotation2::new(f64::from(index) * TAU / 8.0) * Point::new(radius, 0.0);
    let hull: Vec<Point> = (0..8).map(corner).collect();
    let star = (0..256).map(|index| {
        let on_hull = corner(index / 32).lerp(&corner(index / 32 + 1), f64::from(index % 32) / 32.0);
        on_hull * if index % 32 == 0 { 1.0 } else { [0.98, 0.15][index as usize % 2] }
    });
    let (star, mut values) = (star.collect::<Vec<_>>(), vec![100; SIDE * SIDE]);
    let (reach, width) = ((radius / RESOLUTION) as usize, (1.9 * radius / RESOLUTION) as usize + 2);
    let (middle, room) = (SIDE / 2, reach + 20);
    paint(&mut values, SIDE, [300, middle - width / 2, 965, middle + width / 2], 0);
    for x in [300, 965] {
        paint(&mut values, SIDE, [x - room, middle - room, x + room, middle + room], 0);
    }
    let [start, goal] = [300.0, 965.0].map(|x| Pose::new(Point::new(x, middle as f64) * RESOLUTION, 0.0).within(0.25));
    let [many, few] = in_turns([&star, &hull], |robot| {
        assert_eq!(world_of(SIDE, &values, robot).check_pose(start, goal, Detail::Explained).status, Status::Reachable);
    });
    report(&format!("a star of 256 vertices and {radius} m"), many, "its hull of 8", few);
}
