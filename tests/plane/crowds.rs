//! Scenes and worlds in which the boxes of most pieces overlap, so that they are taken in batches.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::convex::{self, Bounds, Scene, Separator, Shape};
use goal_reachability::world::{Detail, ObstacleChange, Status, World};
use nalgebra::{Rotation2, Vector2};

use crate::insertions::random_scene;
use crate::open_plane::{add, world_of};
use crate::outline::{Outline, assert_proves, clearance, point, shape};
use crate::winding;

const HEAP: usize = 300;

/// Enough points in one place to make a crowd of whatever comes with them.
pub fn heap(at: Point) -> impl Iterator<Item = Shape> {
    std::iter::repeat_n(Shape::new(vec![at], 0.0).unwrap(), HEAP)
}

fn world_with(robot: f64, shapes: impl IntoIterator<Item = Shape>) -> World {
    world_of(robot, shapes.into_iter().enumerate().map(|(id, shape)| add(id, shape)))
}

fn polar(distance: f64, turn: f64) -> Point {
    Point::new(turn.cos(), turn.sin()) * distance
}

#[test]
fn a_crowded_scene_agrees_with_winding_angles_at_any_scale() {
    let maps = [
        (1.0, [0.0; 2]),
        (0.25, [500_000.0, 9_900_000.0]),
        (1.0, [1e15 - 64.0, 64.0 - 1e15]),
        (f64::EPSILON, [1.5, -1.5]),
        (2f64.powi(-300), [0.0; 2]),
        (2f64.powi(-520), [0.0; 2]),
        (f64::from_bits(3), [0.0; 2]),
    ];
    let mut separated = 0;
    for seed in 0..500 {
        let (outlines, robot, ends) = random_scene(&mut Rng::with_seed(seed));
        let (scale, shift) = maps[if seed % 2 == 0 { 0 } else { seed as usize % maps.len() }];
        let place = |spot: &[i64; 2]| point(*spot) * scale + Point::from(shift).coords;
        let shape =
            |one: &Outline| Shape::new(one.spots.iter().map(place).collect(), one.radius as f64 * scale).unwrap();
        let shapes = heap(place(&[-40, 50])).chain(outlines.iter().map(shape)).collect();
        let scene = Scene::new(place(&ends[0]), place(&ends[1]), robot as f64 * scale, None, shapes).unwrap();
        let mut told = Vec::new();
        let outcome = scene.run_with_progress(|count| told.push(count));
        let last = outcome.decided_at.map_or(outlines.len() - 1, |index| index - HEAP);
        let expected = [last, last + 1].map(|count| winding::status(&outlines[..count], robot, ends));
        assert_eq!([convex::Status::Reachable, outcome.status], expected, "seed {seed}");
        assert!(told.into_iter().eq(1..=HEAP + last + 1), "seed {seed}");
        if outcome.status == convex::Status::Unreachable && seed % 2 == 0 {
            let blockers = outcome.blockers.iter().map(|&index| &outlines[index - HEAP]);
            assert_proves(&outcome.cycle, ends.map(point), |at| clearance(blockers.clone(), at) < robot as f64 + 1e-9);
            separated += 1;
        }
    }
    assert!(separated > 50, "{separated}");
}

/// Clusters, bundles and fans of like shapes, which leave the ends free but may come very near them.
fn clusters(rng: &mut Rng, robot: f64, ends: [Point; 2]) -> Vec<Shape> {
    let mut shapes = Vec::new();
    for _ in 0..rng.usize(4..12) {
        let (centre, turn) = (polar(3.0 * rng.f64(), rng.f64() * TAU), Rotation2::new(rng.f64() * TAU));
        let (kind, spread, length) = (rng.u8(..5), [0.0, 0.01, 0.5][rng.usize(..3)], 1.0 + 5.0 * rng.f64());
        for _ in 0..rng.usize(20..90) {
            let (along, aside) = (length * (rng.f64() - 0.5), spread * rng.f64());
            let points = match kind {
                0 | 1 => vec![[along, aside]],
                2 => vec![[-length / 2.0, aside], [length * rng.f64(), aside]],
                3 => vec![[0.0, 0.0], [length, aside]],
                _ => vec![[along, aside], [along + 0.3, aside], [along, aside + 0.2 * rng.f64()]],
            };
            let points = points.into_iter().map(|at| centre + turn * Vector2::from(at)).collect();
            shapes.push(Shape::new(points, if kind == 1 { 0.3 * rng.f64() } else { 0.0 }).unwrap());
        }
    }
    shapes.retain(|shape| {
        let mut alone: Separator = Separator::new(ends[0], ends[1]).unwrap();
        alone.insert_shape(shape, robot).unwrap() == convex::Status::Reachable
    });
    if rng.bool() {
        rng.shuffle(&mut shapes);
    }
    shapes
}

#[test]
fn batches_decide_where_single_insertions_do() {
    let mut separated = 0;
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let (robot, [start, goal]) =
            ([0.0, 0.2][rng.usize(..2)], [(); 2].map(|()| polar(3.0 * rng.f64(), rng.f64() * TAU)));
        let bounds = rng.bool().then(|| Bounds::new(Point::new(-3.5, -3.5), Point::new(3.5, 3.5)).unwrap());
        let shapes: Vec<Shape> = heap(Point::new(20.0, 0.0)).chain(clusters(rng, robot, [start, goal])).collect();
        let mut separator: Separator =
            bounds.map_or_else(|| Separator::new(start, goal), |it| Separator::within(start, goal, it)).unwrap();
        let first = shapes.iter().position(|it| separator.insert_shape(it, robot) != Ok(convex::Status::Reachable));
        let outcome = Scene::new(start, goal, robot, bounds, shapes).unwrap().run();
        assert_eq!((outcome.status, outcome.decided_at), (separator.status(), first), "seed {seed}");
        if let Some(cycle) = separator.cycle() {
            assert!(outcome.blockers.len() <= 2 * cycle.blockers.len() + 2, "seed {seed}");
            separated += 1;
        }
    }
    assert!((30..170).contains(&separated), "{separated}");
}

/// Without a crowd, the links are sorted by their gaps, and the corners of the boundary are tried in order.
#[test]
fn a_crowd_far_off_changes_no_figure_of_an_explanation() {
    let mut explained = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let (mut outlines, robot, ends) = random_scene(rng);
        outlines.retain(|one| !one.holds(ends[0], robot));
        let turn = Rotation2::new([0.0, rng.f64()][rng.usize(..2)]);
        let shift = Vector2::from([[0.0; 2], [4e5, 5e6]][rng.usize(..2)]);
        let place = |at: Point| turn * at + shift;
        let shapes =
            outlines.iter().flat_map(|it| Shape::new(it.points().into_iter().map(place).collect(), it.radius as f64));
        // Turning opens gaps of a few units in the last place, which a walk does not go through.
        let robot = robot as f64 + if turn.angle() == 0.0 { 0.0 } else { 0.01 };
        let mut plain = world_with(robot, shapes.clone());
        let mut crowded = world_with(robot, shapes.chain(heap(place(Point::new(-90.0, 0.0)))));
        for goal in [point(ends[1]), Point::new(20.0 * rng.f64(), 20.0 * rng.f64())].map(place) {
            let [one, other] =
                [&mut plain, &mut crowded].map(|it| it.check(place(point(ends[0])), goal, Detail::Explained));
            assert_eq!(one.status, other.status, "seed {seed}");
            let radii = [&one, &other].map(|verdict| verdict.passable_radius.unwrap_or(-1.0));
            let distances = [&one, &other].map(|it| it.nearest_reachable.map_or(-1.0, |at| (at - goal).norm()));
            assert!((radii[0] - radii[1]).abs() < 1e-5, "seed {seed}: {radii:?}");
            assert!((distances[0] - distances[1]).abs() < 1e-3, "seed {seed}: {distances:?}");
            explained += usize::from(one.nearest_reachable.is_some());
        }
    }
    assert!(explained > 500, "{explained}");
}

#[test]
fn among_clusters_a_slightly_smaller_robot_passes_and_no_sampled_point_is_nearer() {
    let mut pinches = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let (robot, start, goal) = (0.4, Point::new(-4.0, 0.0), polar(rng.f64(), rng.f64() * TAU));
        let shapes = clusters(rng, robot, [start, goal]);
        let passes = |to: Point, radius: f64| {
            let mut separator: Separator = Separator::new(start, to).unwrap();
            shapes.iter().all(|shape| separator.insert_shape(shape, radius) == Ok(convex::Status::Reachable))
        };
        let mut world = world_with(robot, shapes.iter().cloned().chain(heap(Point::new(20.0, 0.0))));
        let verdict = world.check(start, goal, Detail::Explained);
        assert_eq!(verdict.status == Status::Reachable, passes(goal, robot), "seed {seed}");
        let (Some(radius), Some(nearest)) = (verdict.passable_radius, verdict.nearest_reachable) else { continue };
        assert!(
            !passes(goal, radius + 1e-9) && passes(goal, (radius - 1e-9).max(0.0)) == (radius > 0.0),
            "seed {seed}"
        );
        assert!(passes(nearest, robot), "seed {seed}");
        for step in 0..100 {
            let nearer = goal + polar((nearest - goal).norm() - 1e-3, TAU * f64::from(step) / 100.0).coords;
            assert_ne!(world.check(start, nearer, Detail::Status).status, Status::Reachable, "seed {seed}");
        }
        pinches += usize::from(radius > 0.0);
    }
    assert!(pinches > 5, "{pinches}");
}

#[test]
fn a_goal_inside_a_many_sided_polygon_is_as_far_from_reach_as_geometry_says() {
    let (count, robot) = (3000, 0.22);
    let step = TAU / f64::from(count);
    // The robot sinks between two tips of the star, until it touches both.
    let between_tips = 5.0 * step.cos() + (robot * robot - (5.0 * step.sin()).powi(2)).sqrt();
    let apothem = 5.0 * (step / 2.0).cos();
    for (inner, robot, expected) in
        [(5.0, 0.0, apothem), (5.0, robot, apothem + robot), (1.0, 0.0, 1.0), (1.0, robot, between_tips)]
    {
        let corners = (0..count).map(|i| polar([5.0, inner][i as usize % 2], step * f64::from(i)));
        let mut world = world_with(robot, Shape::new(corners.collect(), 0.0));
        let nearest = world.check(Point::new(-9.0, 1.0), Point::origin(), Detail::Explained).nearest_reachable.unwrap();
        let tolerance = if expected == 1.0 { 1e-3 } else { 2e-6 };
        assert!((0.0..tolerance).contains(&(nearest.coords.norm() - expected)), "{inner} {robot} {nearest}");
    }
}

#[test]
fn a_dense_ring_of_shapes_is_answered_however_many_pairs_overlap() {
    let (count, door) = (20_000, 0.3);
    let post =
        |i| Shape::new(vec![polar(0.6, door + 2.0 * (PI - door) * f64::from(i) / f64::from(count))], 0.0).unwrap();
    let mut world = world_with(0.5, (0..=count).map(post));
    let verdict = world.watch(Point::new(-9.0, 0.0), Point::origin(), Detail::Explained);
    assert!(verdict.status == Status::Unreachable && verdict.cycle().len() < 10, "{:?}", verdict.status);
    assert!((verdict.passable_radius.unwrap() - 0.6 * door.sin()).abs() < 1e-12);
}

#[test]
fn a_crowd_follows_a_moving_obstacle_and_new_scans_without_a_rebuild() {
    let walls = (0..2000).map(f64::from).map(|i| shape(&[[-i, i], [2000.0 - i, 2000.0 + i]], 0.1));
    let mut world = world_with(0.2, walls);
    for step in (0..300).map(f64::from) {
        let hits =
            ObstacleChange::Hits { sensor: "scan".to_owned(), points: vec![Point::new(step, 900.0)], expires: None };
        world.update_obstacles(vec![add("cart", shape(&[[step, 500.0]], 2.0)), hits]).unwrap();
        let verdict = world.watch(Point::new(-3000.0, step), Point::new(3000.0, 2000.0), Detail::Status);
        assert_eq!(verdict.status, Status::Reachable);
    }
    assert_eq!((world.statistics().rebuilds, world.statistics().boxes), (1, 2002));
}
