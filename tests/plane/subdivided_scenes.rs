//! The subdivision, step by step and on scenes.

use std::collections::HashMap;

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::convex::{Bounds, Scene};
use goal_reachability::subdivision::{Colour, Oracle, Status, Subdivision};

use crate::insertions::random_scene;
use crate::outline::{Outline, Spot, assert_proves, clearance, point, samples, shape};
use crate::{flood, winding};

fn square(side: f64) -> Bounds {
    Bounds::new(Point::origin(), Point::new(side, side)).unwrap()
}

/// For boxes with even corners, read off the tiles by flood fills.
fn status_of_tiles(subdivision: &Subdivision<impl Oracle>, ends: [Spot; 2]) -> Status {
    let mut colours = HashMap::new();
    for tile in subdivision.tiles(u32::MAX) {
        let [low, high] = [0, 2].map(|corner| tile.corners[corner].map(|at| at as i64));
        for spot in (low.x..high.x).flat_map(|x| (low.y..high.y).map(move |y| [x, y])) {
            assert!(colours.insert(spot, tile.colour).is_none(), "tiles overlap");
        }
    }
    if colours[&ends[0]] == Colour::Green && flood::joins(ends, |spot| colours.get(&spot) == Some(&Colour::Green)) {
        Status::Reachable
    } else if flood::joins(ends, |spot| colours.get(&spot).is_some_and(|&colour| colour != Colour::Red)) {
        Status::Undecided
    } else {
        Status::Unreachable
    }
}

#[test]
fn it_splits_a_largest_box_and_stops_at_the_first_moment_that_either_condition_holds() {
    let mut tally = HashMap::<Status, usize>::new();
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (ends, red) = ([(); 2].map(|()| [rng.i64(0..16), rng.i64(0..16)]), rng.f64());
        let [start, goal] = ends.map(|end| point(end).map(|at| at + 0.5));
        let oracle = |tile: &Bounds| match rng.f64() {
            _ if tile.max().x - tile.min().x > 1.0 && rng.f64() < 0.7 => Colour::Yellow,
            draw if draw < red && !tile.contains(start) && !tile.contains(goal) => Colour::Red,
            _ => Colour::Green,
        };
        let mut subdivision = Subdivision::new(oracle, square(16.0), start, goal).unwrap();
        while !subdivision.is_finished() {
            let yellow = subdivision.tiles(u32::MAX).filter(|tile| tile.colour == Colour::Yellow);
            assert_eq!(
                Some(subdivision.box_size()),
                yellow.map(|tile| 16.0 / f64::from(1 << tile.depth)).reduce(f64::max)
            );
            assert_eq!(subdivision.step(), status_of_tiles(&subdivision, ends), "seed {seed}");
            assert_eq!(subdivision.tiles(u32::MAX).count() as u64, 3 * subdivision.steps() + 1);
        }
        *tally.entry(subdivision.status()).or_default() += 1;
    }
    assert!(tally.len() == 2 && tally.values().all(|&count| count > 80), "{tally:?}");
}

#[test]
fn green_boxes_that_share_only_a_corner_give_no_path() {
    for (others, status) in [(Colour::Yellow, Status::Undecided), (Colour::Red, Status::Unreachable)] {
        let oracle =
            |tile: &Bounds| if (tile.centre().x < 1.0) == (tile.centre().y < 1.0) { Colour::Green } else { others };
        let mut subdivision =
            Subdivision::new(oracle, square(2.0), Point::new(0.5, 0.5), Point::new(1.5, 1.5)).unwrap();
        assert_eq!(subdivision.run(500), status);
    }
}

#[test]
fn a_scene_ends_as_winding_angles_say_with_a_free_path_or_a_blocked_cycle() {
    let mut tally = HashMap::<Status, usize>::new();
    for seed in 0..300 {
        println!("seed {seed}");
        let (outlines, robot, ends) = random_scene(&mut Rng::with_seed(seed));
        let ([start, goal], shapes) = (ends.map(point), outlines.iter().map(Outline::shape).collect());
        let mut subdivision = Subdivision::of_scene(&Scene::new(start, goal, robot as f64, None, shapes).unwrap());
        subdivision.set_min_box(0.1);
        let status = subdivision.run(u64::MAX);
        assert!(status == Status::Undecided || status.name() == winding::status(&outlines, robot, ends).name());
        if let Some(path) = subdivision.path() {
            assert_eq!([path[0], path[path.len() - 1]], [start, goal]);
            assert!(samples(&path).all(|at| clearance(&outlines, at) > robot as f64));
        }
        if let Some(cycle) = subdivision.cycle() {
            assert_proves(&cycle, [start, goal], |at| clearance(&outlines, at) < robot as f64 + 1e-9);
        }
        *tally.entry(status).or_default() += 1;
    }
    assert!(tally[&Status::Reachable] > 80 && tally[&Status::Unreachable] > 20, "{tally:?}");
}

#[test]
fn a_wall_of_no_thickness_stays_undecided_at_either_limit_and_a_run_can_go_on() {
    let wall = vec![shape(&[[3.0, -1.0], [3.0, 9.0]], 0.0)];
    let scene = Scene::new(Point::new(1.0, 4.0), Point::new(7.0, 4.0), 0.0, Some(square(8.0)), wall).unwrap();
    let mut subdivision = Subdivision::of_scene(&scene);
    assert_eq!((subdivision.run(5), subdivision.steps(), subdivision.is_finished()), (Status::Undecided, 5, false));
    subdivision.set_min_box(0.25);
    assert_eq!(
        (subdivision.run(u64::MAX), subdivision.box_size(), subdivision.is_finished()),
        (Status::Undecided, 0.25, true)
    );
}

#[test]
fn splitting_ends_where_doubles_run_out() {
    let (low, high) = (Point::new(1e15 - 1024.0, 0.0), Point::new(1e15, 1024.0));
    let inside = nalgebra::center(&low, &high);
    let mut subdivision =
        Subdivision::new(|_: &Bounds| Colour::Yellow, Bounds::new(low, high).unwrap(), inside, inside).unwrap();
    assert_eq!(subdivision.run(u64::MAX), Status::Undecided);
    assert!(subdivision.tiles(u32::MAX).all(|tile| tile.corners[0].x < tile.corners[2].x));
}
