//! The fewest obstacles to move, held to trying every smaller set.

use std::f64::consts::TAU;

use goal_reachability::Point;
use goal_reachability::convex::{self, Bounds, Scene, Shape, ToMove};
use goal_reachability::grid::{Geometry, Grid, Options};
use goal_reachability::world::{Detail, ObstacleChange, Status, World};

const START: Point = Point::new(0.0, 0.0);
const GOAL: Point = Point::new(5.2, 0.7);

fn polar(radius: f64, angle: f64) -> Point {
    Point::new(angle.cos(), angle.sin()) * radius
}

/// Fences round the start with doubled sides, and hooks and discs that belong to several, or lie on an end.
fn fences(rng: &mut fastrand::Rng) -> Vec<Shape> {
    let mut shapes = Vec::new();
    for radius in [1.8, 3.9].into_iter().take(rng.usize(1..=2)) {
        let turn = rng.f64() * TAU;
        for post in (0..3).flat_map(|post| vec![f64::from(post); rng.usize(1..=2)]) {
            shapes.push(
                Shape::new([post, post + 1.0].map(|at| polar(radius, turn + at * TAU / 3.0)).into(), 0.1).unwrap(),
            );
        }
    }
    for _ in 0..rng.usize(..4) {
        let turn = rng.f64() * TAU;
        let hook =
            [polar(1.0 + rng.f64(), turn), polar(5.0, turn + 0.2), polar(3.0, turn + 0.5), polar(4.5, turn + 1.5)];
        shapes.extend(Shape::new(hook[..rng.usize(1..=4)].to_vec(), 0.6 * rng.f64()));
    }
    rng.shuffle(&mut shapes);
    shapes
}

/// `opens` says whether the goal is reachable without some of so many obstacles. Returns how many are to move.
#[track_caller]
fn judge(moved: &[usize], is_fewest: bool, count: usize, opens: impl Fn(&[usize]) -> bool) -> usize {
    if moved.is_empty() {
        assert!(opens(&[]) || !opens(&Vec::from_iter(0..count)));
        return 0;
    }
    assert!(opens(moved) && is_fewest, "{moved:?}");
    for set in (0u32..1 << count).filter(|set| set.count_ones() as usize == moved.len() - 1) {
        assert!(!opens(&Vec::from_iter((0..count).filter(|index| set >> index & 1 == 1))), "{set:b}, not {moved:?}");
    }
    moved.len()
}

fn without<T: Clone>(all: &[T], moved: &[usize]) -> Vec<T> {
    all.iter().enumerate().filter(|(index, _)| !moved.contains(index)).map(|(_, it)| it.clone()).collect()
}

#[test]
fn a_scene_gives_a_set_that_opens_it_and_no_smaller_one_does() {
    let mut sizes = [0; 8];
    for seed in 0..150 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (shapes, radius) = (fences(rng), [0.0, 0.2][rng.usize(..2)]);
        let bounds = rng.bool().then(|| Bounds::new(Point::new(-2.5, -2.0), Point::new(6.0, 3.0)).unwrap());
        let scene = |moved: &[usize]| Scene::new(START, GOAL, radius, bounds, without(&shapes, moved)).unwrap();
        let ToMove { obstacles, is_fewest, opens_way, .. } = scene(&[]).fewest_to_move();
        assert_eq!(opens_way, scene(&obstacles).run().status == convex::Status::Reachable);
        sizes[judge(&obstacles, is_fewest, shapes.len(), |moved| {
            scene(moved).run().status == convex::Status::Reachable
        })] += 1;
    }
    assert!(sizes[1..4].iter().all(|&count| count > 5), "{sizes:?}");
}

#[test]
fn a_thick_fence_of_a_thousand_posts_is_cut_where_it_is_thinnest() {
    let post = |layer: u32, at: u32| {
        polar(4.0 + 0.1 * f64::from(layer), (f64::from(at) + 0.5 * f64::from(layer)) * TAU / 200.0)
    };
    let posts = (0..5).flat_map(|layer| (0..200).map(move |at| (layer, at))).filter(|&it| it != (2, 77));
    let mut shapes: Vec<Shape> = posts.map(|(layer, at)| Shape::new(vec![post(layer, at)], 0.075).unwrap()).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut shapes);
    let scene = |moved: &[usize]| Scene::new(START, GOAL, 0.0, None, without(&shapes, moved)).unwrap();
    let to_move = scene(&[]).fewest_to_move();
    assert_eq!((to_move.obstacles.len(), to_move.is_fewest), (4, true));
    assert_eq!(scene(&to_move.obstacles).run().status, convex::Status::Reachable);
}

#[test]
fn past_the_bounded_effort_the_set_still_opens_the_way_and_has_none_to_spare() {
    let mut rng = fastrand::Rng::with_seed(2);
    let shapes: Vec<Shape> =
        (0..2500).map(|_| Shape::new(vec![polar(2.0 + rng.f64(), rng.f64() * TAU)], 0.3).unwrap()).collect();
    let scene = |moved: &[usize]| Scene::new(START, GOAL, 0.0, None, without(&shapes, moved)).unwrap();
    let to_move = scene(&[]).fewest_to_move();
    assert!(!to_move.is_fewest && scene(&to_move.obstacles).run().status == convex::Status::Reachable);
    for spared in (0..to_move.obstacles.len()).step_by(20) {
        assert_eq!(scene(&without(&to_move.obstacles, &[spared])).run().status, convex::Status::Unreachable);
    }
}

#[test]
fn a_world_gives_the_same_on_a_grid_and_in_the_open_plane_and_is_left_as_it_was() {
    let mut sizes = [0; 8];
    for seed in 0..90 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let named =
            |(index, shape): (usize, Shape)| ObstacleChange::Add { id: index.to_string(), shape, expires: None };
        let mut live: Vec<ObstacleChange> = fences(rng).into_iter().take(9).enumerate().map(named).collect();
        let hits = (0..[0, 100, 160][rng.usize(..3)]).map(|at| polar(3.0, f64::from(at) * 0.04)).collect();
        live.push(ObstacleChange::Hits { sensor: live.len().to_string(), points: hits, expires: None });
        let mut options = Options::default();
        (options.robot_radius, options.goal_tolerance) = (0.2, [0.0, 0.0, 1.6][rng.usize(..3)]);
        let wall = rng.usize(..70);
        let values: Vec<i8> = (0..70 * 70).map(|at| if at % 70 == 55 && at / 70 > wall { 100 } else { 0 }).collect();
        let world = |moved: &[usize]| {
            let mut world = World::open_plane(options).unwrap();
            if seed % 3 > 0 {
                let geometry = Geometry::new(70, 70, 0.17, Point::new(-6.0, -6.0), 0.0).unwrap();
                world.set_grid(Grid::new(geometry, values.clone()).unwrap());
            }
            world.update_obstacles(without(&live, moved)).unwrap();
            world
        };
        let mut all = world(&[]);
        let (before, statistics) = (all.watch(START, GOAL, Detail::Explained), all.statistics());
        let ToMove { obstacles, is_fewest, opens_way, .. } = all.fewest_to_move(START.into(), GOAL.into());
        let moved: Vec<usize> = obstacles.iter().map(|id| id.parse().unwrap()).collect();
        let opens = |moved: &[usize]| world(moved).check(START, GOAL, Detail::Status).status == Status::Reachable;
        println!("seed {seed}");
        assert_eq!(opens_way, opens(&moved));
        sizes[judge(&moved, is_fewest, live.len(), opens)] += 1;
        assert_eq!(
            (all.watch(START, GOAL, Detail::Explained), all.statistics().rebuilds),
            (before, statistics.rebuilds)
        );
    }
    assert!(sizes[1..4].iter().all(|&count| count > 3), "{sizes:?}");
}

#[test]
fn a_crowd_of_slanted_walls_is_opened_without_listing_its_pairs() {
    let wall = |at: u32| {
        Shape::new([[10.0, 0.0], [90.0, 80.0]].map(|[x, y]| Point::new(x + 1e-3 * f64::from(at), y)).into(), 0.0)
    };
    let mut shapes: Vec<Shape> = (0..9_000).map(|at| wall(at).unwrap()).collect();
    for (at, radius) in [(100, 1.0), (8_000, 3.0)] {
        let sides = [0.0, 1.0, 2.0].map(|post| [post, post + 1.0].map(|at| polar(radius, at * TAU / 3.0)));
        shapes.splice(at..at, sides.map(|side| Shape::new(side.into(), 0.01).unwrap()));
    }
    let found = Scene::new(START, GOAL, 0.0, None, shapes).unwrap().fewest_to_move();
    assert_eq!((found.obstacles, found.is_fewest), (vec![102, 8_002], false));
}

#[test]
fn on_a_grid_a_fence_of_a_thousand_posts_is_cut_as_the_plane_would_cut_it() {
    let mut world = World::new(Options::default()).unwrap();
    let geometry = Geometry::new(400, 400, 0.025, Point::new(-4.5, -4.5), 0.0).unwrap();
    world.set_grid(Grid::new(geometry, vec![0; 160_000]).unwrap());
    let post = |at: u32| ObstacleChange::Add {
        id: at.to_string(),
        shape: Shape::new(vec![polar(3.0 + 0.3 * f64::from(at % 4), f64::from(at / 4) * TAU / 250.0)], 0.06).unwrap(),
        expires: None,
    };
    world.update_obstacles((0..1000).map(post).collect()).unwrap();
    let found = world.fewest_to_move(START.into(), GOAL.into());
    assert!((4..=8).contains(&found.obstacles.len()), "{found:?}");
    world.update_obstacles(found.obstacles.into_iter().map(ObstacleChange::Remove).collect()).unwrap();
    assert_eq!(world.check(START, GOAL, Detail::Status).status, Status::Reachable);
}

#[test]
fn nothing_to_move_is_told_from_nothing_that_helps() {
    for (right, opens_way) in [(6.0, true), (5.0, false)] {
        let bounds = Bounds::new(Point::new(-1.0, -1.0), Point::new(right, 1.0)).unwrap();
        let found = Scene::new(START, GOAL, 0.0, Some(bounds), Vec::new()).unwrap().fewest_to_move();
        assert_eq!((found.obstacles.len(), found.opens_way), (0, opens_way));
    }
    for (wall, opens_way) in [(0, true), (100, false)] {
        let mut world = World::new(Options::default()).unwrap();
        let geometry = Geometry::new(3, 1, 3.0, Point::new(-3.5, -1.0), 0.0).unwrap();
        world.set_grid(Grid::new(geometry, vec![0, wall, 0]).unwrap());
        let found = world.fewest_to_move(Point::new(-2.0, 0.0).into(), GOAL.into());
        assert_eq!((found.obstacles.len(), found.opens_way), (0, opens_way));
    }
}
