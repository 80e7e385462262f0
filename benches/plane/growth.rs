//! What ten times the input costs in time and memory. Each figure comes from a process of its own, through Linux's /proc.
//!
//! On the machine of docs/performance.md:
//!
//! | CPU ms at 3,000 and at 30,000 shapes or vertices | `Scene::run` | open plane | explained |
//! | --- | ---: | ---: | ---: |
//! | slanted walls | 3.6, 42 | 9.4, 127 | 8.6, 127 |
//! | a spiral | 7.4, 156 | 10, 240 | 11, 156 |
//! | walls that cross at random | 13, 148 | 23, 324 | 860, 26,000 |
//! | the same, with posts between | 34, 900 | 70, 2,100 | 390, 8,100 |
//!
//! Most of the 27 kinds take 8 to 15 times as long, and at most 8 times the memory.
//! The spiral and nested polygons become a crowd between the two sizes, which costs two or three times as much, once.
//! Crossing walls contain Hopcroft's problem: does any of n points lie on any of n lines? No known method solves it in
//! less than n^(4/3) steps.

use std::error::Error;
use std::hint::black_box;
use std::process::Command;
use std::time::Duration;

use goal_reachability::Point;
use goal_reachability::convex::{Scene, Shape};
use goal_reachability::grid::Options;
use goal_reachability::world::{Detail, ObstacleChange, World};

use crate::crowds::FAMILIES;

const COUNTS: [usize; 2] = [3_000, 30_000];
const WAYS: [&str; 3] = ["scene", "open plane", "explained"];

pub fn table() -> Result<(), Box<dyn Error>> {
    println!("\n| ms at {} and {}; growth in time, memory | {} |", COUNTS[0], COUNTS[1], WAYS.join(" | "));
    println!("| --- |{}", " ---: |".repeat(WAYS.len()));
    for (name, _) in FAMILIES {
        print!("| {name} |");
        for way in WAYS {
            let ([time, memory], [more_time, more_memory]) =
                (child(name, way, COUNTS[0])?, child(name, way, COUNTS[1])?);
            print!(" {time:.1}, {more_time:.0}; {:.0}x, {:.0}x |", more_time / time, more_memory / memory);
        }
        println!();
    }
    Ok(())
}

fn child(name: &str, way: &str, count: usize) -> Result<[f64; 2], Box<dyn Error>> {
    let output = Command::new(std::env::current_exe()?).args(["one", name, way, &count.to_string()]).output()?;
    let mut figures = str::from_utf8(&output.stdout)?.split_whitespace().map(str::parse);
    let mut next = || figures.next().ok_or_else(|| String::from_utf8_lossy(&output.stderr).into_owned());
    Ok([next()??, next()??])
}

/// Prints the least milliseconds of CPU time that a run took, the kilobytes that the first one added, and the answer.
pub fn one(name: &str, way: &str, count: usize) -> Result<(), Box<dyn Error>> {
    let (_, make) = FAMILIES.iter().find(|family| family.0 == name).ok_or("there is no such family")?;
    let before = kilobytes("VmRSS:")?;
    let (scene, inside) = make(count, &mut fastrand::Rng::with_seed(1));
    let (mut times, mut memory, mut answer) = (Vec::new(), None, String::new());
    while times.iter().sum::<f64>() < 200.0 {
        let begun = cpu_milliseconds()?;
        answer = black_box(ask(&scene, inside, way)?);
        times.push(cpu_milliseconds()? - begun);
        memory.get_or_insert(kilobytes("VmHWM:")? - before);
    }
    println!("{:.2} {} {answer}", times.into_iter().fold(f64::INFINITY, f64::min), memory.unwrap_or_default());
    Ok(())
}

/// From coordinates to the answer: making and checking the shapes counts too.
fn ask(scene: &Scene, inside: Point, way: &str) -> Result<String, Box<dyn Error>> {
    let shapes = scene.shapes().iter().map(|shape| Shape::new(shape.points().to_vec(), shape.radius()));
    let (shapes, start): (Vec<Shape>, _) = (shapes.collect::<Result<_, _>>()?, scene.start());
    if way == WAYS[0] {
        let outcome = Scene::new(start, scene.goal(), scene.robot_radius(), None, shapes)?.run();
        return Ok(format!("{} {:?} {}", outcome.status.name(), outcome.decided_at, outcome.cycle.len()));
    }
    let mut options = Options::default();
    options.robot_radius = scene.robot_radius();
    let mut world = World::open_plane(options)?;
    let add = |(id, shape): (usize, Shape)| ObstacleChange::Add { id: id.to_string(), shape, expires: None };
    world.update_obstacles(shapes.into_iter().enumerate().map(add).collect())?;
    let (goal, detail) = if way == WAYS[1] { (scene.goal(), Detail::Proof) } else { (inside, Detail::Explained) };
    let verdict = world.watch(start, goal, detail);
    let nearest = verdict.nearest_reachable.map(|nearest| (nearest - goal).norm());
    Ok(format!("{} {} {nearest:?} {:?}", verdict.status, verdict.cycle().len(), verdict.passable_radius))
}

fn cpu_milliseconds() -> Result<f64, Box<dyn Error>> {
    // The kernel brings the figure up to date when the thread leaves the processor.
    std::thread::sleep(Duration::from_micros(50));
    let statistics = std::fs::read_to_string("/proc/self/schedstat")?;
    Ok(statistics.split(' ').next().unwrap_or_default().parse::<f64>()? / 1e6)
}

fn kilobytes(key: &str) -> Result<f64, Box<dyn Error>> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix(key)).ok_or("/proc/self/status lacks a line")?;
    Ok(line.trim_end_matches("kB").trim().parse()?)
}
