//! Finding the fewest of 1,000 obstacles to move, beside one plain run of the same scene.
//!
//! On the machine of docs/performance.md, finding up to four takes 2 to 8 ms in a scene, and 17 to 53 ms on a grid of a
//! million cells.

use std::f64::consts::TAU;
use std::time::Instant;

use goal_reachability::Point;
use goal_reachability::convex::{Scene, Shape};
use goal_reachability::grid::{Geometry, Grid, Options};
use goal_reachability::world::{ObstacleChange, World};

const ENDS: [Point; 2] = [Point::new(0.0, 0.0), Point::new(24.0, 1.0)];

fn disc(distance: f64, angle: f64, radius: f64) -> Shape {
    Shape::new(vec![Point::new(angle.cos(), angle.sin()) * distance], radius).expect("a disc")
}

/// Four fences of 250 posts, so far apart.
fn fences(apart: f64) -> Vec<Shape> {
    let post = |at: u32| {
        disc(16.0 + apart * f64::from(at / 250), (f64::from(at) + 0.5 * f64::from(at / 250)) * TAU / 250.0, 0.33)
    };
    (0..1000).map(post).collect()
}

/// Discs strewn over a ring.
fn clutter(seed: u64) -> Vec<Shape> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..1000).map(|_| disc((16.0 + 384.0 * rng.f64()).sqrt(), rng.f64() * TAU, 0.85)).collect()
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let began = Instant::now();
    (work(), began.elapsed().as_secs_f64() * 1e3)
}

fn main() {
    println!(
        "| 1,000 obstacles | to move | a plain run, ms | scene, ms | on a grid: to move | ms |\n|{}",
        " --- |".repeat(6)
    );
    let strewn = (1..=8).map(|seed| (format!("clutter {seed}"), clutter(seed)));
    for (name, mut shapes) in
        [("four fences".into(), fences(1.5)), ("a fence four deep".into(), fences(0.45))].into_iter().chain(strewn)
    {
        fastrand::Rng::with_seed(1).shuffle(&mut shapes);
        let mut world = World::new(Options::default()).expect("the defaults");
        let geometry = Geometry::new(1000, 1000, 0.05, Point::new(-25.0, -25.0), 0.0).expect("a legal size");
        world.set_grid(Grid::new(geometry, vec![0; 1_000_000]).expect("full"));
        let add = |(id, shape): (usize, &Shape)| ObstacleChange::Add {
            id: id.to_string(),
            shape: shape.clone(),
            expires: None,
        };
        world.update_obstacles(shapes.iter().enumerate().map(add).collect()).expect("within the limits");
        let scene = Scene::new(ENDS[0], ENDS[1], 0.0, None, shapes).expect("legal ends");
        let ((_, run), (found, search)) = (milliseconds(|| scene.run()), milliseconds(|| scene.fewest_to_move()));
        let (live, on_grid) = milliseconds(|| world.fewest_to_move(ENDS[0].into(), ENDS[1].into()));
        let count = |moved: usize, is_fewest| format!("{moved}{}", if is_fewest { "" } else { ", not proved" });
        let counts = [count(found.obstacles.len(), found.is_fewest), count(live.obstacles.len(), live.is_fewest)];
        println!("| {name} | {} | {run:.1} | {search:.1} | {} | {on_grid:.1} |", counts[0], counts[1]);
    }
}
