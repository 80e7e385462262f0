//! The subdivision of a map, against `check`.

use std::collections::HashMap;

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::grid::{Cell, Connectivity, Geometry, Grid, Options};
use goal_reachability::subdivision::Status;
use goal_reachability::world::{Detail, World};

use crate::outline::{assert_proves, samples};

fn random_world(rng: &mut Rng) -> World {
    let [width, height] = [(); 2].map(|()| [1, 2, 7, 16, 17, 31, 32, 63, 64, 70, 130][rng.usize(..11)]);
    let density = [0.0, 0.0, 0.05, 0.35][rng.usize(..4)];
    let mut values: Vec<i8> = (0..width * height).map(|_| if rng.f64() < density { 100 } else { 0 }).collect();
    for _ in 0..rng.usize(..6) {
        let (left, bottom, value) = (rng.usize(..width), rng.usize(..height), [100, 100, -1][rng.usize(..3)]);
        let [across, up] = [[1, 99], [99, 1], [40, 40]][rng.usize(..3)];
        for y in bottom.saturating_sub(up / 2)..height.min(bottom + up) {
            values[y * width..][left.saturating_sub(across / 2)..width.min(left + across)].fill(value);
        }
    }
    let mut options = Options::default();
    (options.connectivity, options.start_tolerance) = (Connectivity::Four, 0.0);
    (options.robot_radius, options.allow_unknown) = ([0.0, 0.0, 0.08][rng.usize(..3)], rng.bool());
    let geometry = Geometry::new(width, height, 0.05, Point::new(-3.0, 7.0), [0.0, 2.1][rng.usize(..2)]).unwrap();
    let mut world = World::new(options).unwrap();
    world.set_grid(Grid::new(geometry, values).unwrap());
    world
}

#[test]
fn subdividing_a_map_agrees_with_check_at_connectivity_four() {
    let mut tally = HashMap::<Status, usize>::new();
    for seed in 0..2500 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let mut world = random_world(rng);
        let geometry = *world.grid().unwrap().geometry();
        let [start, goal] = [(); 2].map(|()| {
            let stray = i32::from(rng.u8(..10) == 0) * 9;
            let cell =
                Cell::new(rng.i32(0..geometry.width() as i32 + stray), rng.i32(-stray..geometry.height() as i32));
            geometry.centre(cell).map(|at| at + (rng.f64() - 0.5) * 0.03)
        });
        let expected = world.check(start, goal, Detail::Status).status;
        let mut subdivision = world.subdivide(start, goal).unwrap();
        let status = subdivision.run(u64::MAX);
        assert_eq!(status.name(), expected.to_string());
        *tally.entry(status).or_default() += 1;

        let is_blocked = |at: Point| geometry.cell_at(at).is_none_or(|cell| world.is_blocked(cell));
        let near = |at: Point| {
            (0..8).map(move |i| at + nalgebra::Rotation2::new(0.1 + 0.8 * f64::from(i)) * nalgebra::Vector2::x() * 1e-7)
        };
        assert_eq!(
            [subdivision.path().is_some(), subdivision.cycle().is_some()],
            [Status::Reachable, Status::Unreachable].map(|one| one == status)
        );
        if let Some(path) = subdivision.path() {
            assert_eq!([path[0], path[path.len() - 1]], [start, goal]);
            assert!(!samples(&path).any(is_blocked));
        }
        if let Some(cycle) = subdivision.cycle() {
            assert_proves(&cycle, [start, goal], |at| near(at).any(is_blocked));
        }
    }
    assert!(tally.len() == 6 && tally[&Status::Unreachable] > 100 && tally[&Status::Reachable] > 300, "{tally:?}");
}

#[test]
fn there_is_nothing_to_subdivide_without_a_grid() {
    assert!(World::new(Options::default()).unwrap().subdivide(Point::origin(), Point::origin()).is_none());
}
