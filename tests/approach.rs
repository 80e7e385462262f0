//! Approach poses for a round robot, held to the model done the slow way.

#[allow(dead_code)] // Its verdicts' judge serves other tests.
mod judge;

use std::collections::HashMap;
use std::f64::consts::TAU;

use goal_reachability::Point;
use goal_reachability::convex::Shape;
use goal_reachability::grid::{Cell, Connectivity, Geometry, Grid, Options, verify_cycle};
use goal_reachability::world::{Approach, ApproachOptions, Detail, ObstacleChange, Status, Target, World};
use judge::{Model, cells_of, random_geometry, random_grid, random_options, random_point};
use nalgebra::Vector2;

/// By relaxing every cell until nothing changes.
fn travels(model: &Model, start: Point) -> HashMap<Cell, f64> {
    let mut front = model.start_cells(start);
    let mut known: HashMap<Cell, f64> = front.iter().map(|&cell| (cell, 0.0)).collect();
    while !front.is_empty() {
        for cell in std::mem::take(&mut front) {
            for (dx, dy) in (0..9).map(|step| (step % 3 - 1, step / 3 - 1)) {
                let next = Cell::new(cell.x + dx, cell.y + dy);
                let length = known[&cell] + f64::from(dx).hypot(dy.into()) * model.geometry.resolution();
                let may_step = dx * dy == 0 || model.options.connectivity == Connectivity::Eight;
                if may_step && !model.is_blocked(next) && known.get(&next).is_none_or(|&old| length < old - 1e-9) {
                    known.insert(next, length);
                    front.push(next);
                }
            }
        }
    }
    known
}

/// A target of one point or two.
fn nearest(target: &Target, from: Point) -> Point {
    let (a, way) = (target.points[0], target.points[target.points.len() - 1] - target.points[0]);
    a + way * ((from - a).dot(&way) / way.norm_squared().max(1e-12)).clamp(0.0, 1.0)
}

/// By small steps along the line. `None` if lines a hair beside it do not agree.
fn sees(cell: Cell, target: &Target, grid: &Grid, model: &Model) -> Option<bool> {
    let (centre, geometry) = (grid.geometry().centre(cell), grid.geometry());
    let is_wall = |cell| {
        grid.value(cell)
            >= Some(if model.options.grid_kind.to_string() == "map" {
                model.options.lethal_threshold as i8
            } else {
                100
            })
    };
    let is_inside = |cell| (nearest(target, geometry.centre(cell)) - geometry.centre(cell)).norm() <= target.radius;
    let along = |shift: [f64; 2]| {
        let points = (0..=1500)
            .map(|step| nearest(target, centre).lerp(&centre, f64::from(step) / 1500.0) + Vector2::from(shift));
        let mut cells = points.filter_map(|at| geometry.cell_at(at));
        cells.find(|&cell| !(is_wall(cell) || grid.value(cell) < Some(0) || is_inside(cell)));
        !cells.any(is_wall)
    };
    let sights = [[0.0, 0.0], [0.01, 0.0], [-0.01, 0.0], [0.0, 0.01], [0.0, -0.01]].map(along);
    sights.iter().all(|&sight| sight == sights[0]).then_some(sights[0])
}

#[test]
fn each_pose_is_good_the_first_is_about_the_best_and_none_is_missed() {
    let mut tally = HashMap::<Status, usize>::new();
    for seed in 0..400 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let geometry = random_geometry(rng);
        let (grid, options, mut wish) = (random_grid(rng, geometry), random_options(rng), ApproachOptions::default());
        let (model, mut world) = (Model::new(&grid, options, Vec::new()), World::new(options).unwrap());
        world.set_grid(grid.clone());
        (wish.min_distance, wish.max_distance) = [(0.0, 0.83), (0.41, 1.13)][rng.usize(..2)];
        (wish.line_of_sight, wish.margin, wish.facing, wish.count) =
            (rng.u8(..4) > 0, 0.3 * rng.f64(), rng.f64(), rng.usize(1..4));
        let start = random_point(rng, &model);
        let targets = [0, 1, 0].map(|more| {
            let first = random_point(rng, &model) + Vector2::new(0.013, 0.027);
            Target::new([first, first + Vector2::new(rng.f64(), -0.4)][..=more].into(), [0.0, 0.29][rng.usize(..2)])
        });
        let travels = travels(&model, start);
        for (target, Approach { verdict, poses, .. }) in
            targets.iter().zip(world.approach(start.into(), &targets, &wish, Detail::Proof))
        {
            *tally.entry(verdict.status).or_default() += 1;
            if travels.is_empty() {
                assert!(matches!(verdict.status, Status::StartOccupied | Status::StartOutsideMap), "seed {seed}");
                continue;
            }
            let distance =
                |cell| (nearest(target, geometry.centre(cell)) - geometry.centre(cell)).norm() - target.radius;
            let sight = |cell| if wish.line_of_sight { sees(cell, target, &grid, &model) } else { Some(true) };
            let in_band = |&cell: &Cell| {
                !model.is_blocked(cell) && (wish.min_distance..=wish.max_distance).contains(&distance(cell))
            };
            let places: Vec<Cell> =
                cells_of(&geometry).filter(in_band).filter(|&cell| sight(cell) == Some(true)).collect();
            let is_tight = |cell: Cell| {
                wish.margin >= 0.25
                    && [(1, 0), (-1, 0), (0, 1), (0, -1)]
                        .iter()
                        .any(|(dx, dy)| model.is_blocked(Cell::new(cell.x + dx, cell.y + dy)))
            };
            let cells = Vec::from_iter(poses.iter().map(|pose| geometry.cell_at(pose.position).unwrap()));
            for (index, (pose, &cell)) in poses.iter().zip(&cells).enumerate() {
                let way = nearest(target, pose.position) - pose.position;
                assert!(
                    in_band(&cell) && sight(cell) != Some(false) && (pose.distance - distance(cell)).abs() < 1e-9,
                    "seed {seed}"
                );
                assert!(
                    (-1e-9..=0.062 * travels[&cell] + 1e-9).contains(&(pose.travel - travels[&cell])),
                    "seed {seed}"
                );
                assert!(
                    ((way.y.atan2(way.x) - wish.facing - pose.yaw) / TAU + 0.5).rem_euclid(1.0) - 0.5 < 1e-9,
                    "seed {seed}"
                );
                assert!(poses[..index].iter().all(|other| (other.position - pose.position).norm() > 0.499));
            }
            for &cell in places.iter().filter(|cell| travels.contains_key(cell)) {
                let rank = |cell, slack: f64| (is_tight(cell), slack * travels[&cell] + 10.0 * distance(cell));
                assert!(!cells.is_empty() && rank(cells[0], 0.9999) <= rank(cell, 1.0621), "seed {seed}: {cell:?}");
                let is_near = poses.iter().any(|pose| (pose.position - geometry.centre(cell)).norm() < 0.501);
                assert!(poses.len() == wish.count || is_near, "seed {seed}: {cell:?} is a further pose");
            }
            match (verdict.status, verdict.start_used.zip(verdict.goal_used)) {
                (Status::Reachable, Some((_, goal))) => assert_eq!(goal, poses[0].position),
                (Status::Unreachable, Some((start, goal))) => {
                    assert!(poses.is_empty() && in_band(&geometry.cell_at(goal).unwrap()), "seed {seed}");
                    verify_cycle(&grid, &options, verdict.cycle(), start, goal).unwrap();
                }
                (status, _) => assert!(status == Status::GoalOccupied && places.is_empty(), "seed {seed}"),
            }
        }
    }
    assert!(tally.len() == 5 && tally.values().all(|&count| count >= 20), "{tally:?}");
}

fn world_of(width: usize, height: usize, is_wall: impl Fn(usize, usize) -> bool) -> World {
    let values = (0..width * height).map(|at| 100 * i8::from(is_wall(at % width, at / width))).collect();
    let mut world = World::new(Options::default()).unwrap();
    world.set_grid(Grid::new(Geometry::new(width, height, 0.1, Point::origin(), 0.0).unwrap(), values).unwrap());
    world
}

#[test]
fn travel_stays_right_after_a_hundred_thousand_steps() {
    let mut world = world_of(1000, 201, |x, y| y % 2 == 1 && x != if y % 4 == 1 { 999 } else { 0 });
    let answers = world.approach(
        Point::new(0.05, 0.05).into(),
        &[Point::new(50.0, 20.05).into()],
        &ApproachOptions::default(),
        Detail::Proof,
    );
    // A hundred rows of 997 straight steps and two diagonal ones, and half a row.
    let exact = (100.0 * (997.0 + 2.0 * 2_f64.sqrt()) + 500.0) * 0.1;
    assert!((1.0..1.002).contains(&(answers[0].poses[0].travel / exact)), "{answers:?}");
}

#[test]
fn a_live_obstacle_can_be_the_target_hide_it_or_cut_it_off() {
    let mut world = world_of(60, 30, |x, y| x == 30 && !(12..18).contains(&y));
    let (start, person) = (Point::new(0.55, 1.55), Target::new(vec![Point::new(4.5, 1.5)], 0.2));
    let mut add = |id: &str, points: &[[f64; 2]], radius| {
        let shape = Shape::new(points.iter().map(|&at| at.into()).collect(), radius).unwrap();
        world.update_obstacles(vec![ObstacleChange::Add { id: id.into(), shape, expires: None }]).unwrap();
        world
            .approach(start.into(), std::slice::from_ref(&person), &ApproachOptions::default(), Detail::Proof)
            .remove(0)
    };
    assert!((3.9..4.3).contains(&add("person", &[[4.5, 1.5]], 0.2).poses[0].position.x));
    assert!(add("screen", &[[4.05, 0.3], [4.05, 2.7]], 0.0).poses[0].position.x > 4.1);
    assert_eq!(add("door", &[[3.05, 1.0], [3.05, 2.0]], 0.0).verdict.blockers(), ["door"]);
}

#[test]
fn bad_input_is_named_and_a_bad_target_costs_the_others_nothing() {
    let (mut world, start) = (world_of(30, 30, |_, _| false), Point::new(1.0, 1.0).into());
    let target = |points: &[[f64; 2]], radius| Target::new(points.iter().map(|&at| at.into()).collect(), radius);
    let cases = [
        (target(&[], 0.0), "no points"),
        (target(&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]], 0.0), "cross"),
        (target(&[[f64::NAN, 1.0]], 0.0), "NaN"),
        (target(&[[1.0, 1.0]], 1e9), "radius"),
        (target(&[[1.0, 1.0]; 1001], 0.0), "limit is 1000"),
        (target(&[[-1e9, 1e9]], 0.0), "outside the map"),
        (target(&[[1.5, 1.5]], 9.0), "no cell is free"),
        (target(&[[-1e9, 2.0], [1e9, 2.0]], 0.0), "the robot can stand"),
    ];
    let targets = cases.clone().map(|(target, _)| target);
    for (answer, (_, cause)) in
        world.approach(start, &targets, &ApproachOptions::default(), Detail::Proof).iter().zip(cases)
    {
        assert!(answer.verdict.reason().contains(cause), "{cause}: {}", answer.verdict.reason());
    }
    type Spoil = fn(&mut ApproachOptions);
    let faults: [(Spoil, &str); 5] = [
        (|it| it.min_distance = 2.0, "min_distance, 2, is above"),
        (|it| it.max_distance = f64::NAN, "max_distance"),
        (|it| it.margin = -1.0, "margin"),
        (|it| it.facing = f64::INFINITY, "facing"),
        (|it| it.count = 0, "count"),
    ];
    for (spoil, cause) in faults {
        let mut options = ApproachOptions::default();
        spoil(&mut options);
        let verdict = world.approach(start, &targets[7..], &options, Detail::Proof).remove(0).verdict;
        assert!(verdict.status == Status::InvalidInput && verdict.reason().contains(cause), "{}", verdict.reason());
    }
    for (empty, status) in [(World::new as fn(_) -> _, Status::NoMap), (World::open_plane, Status::InvalidInput)] {
        let answers =
            empty(Options::default()).unwrap().approach(start, &targets, &ApproachOptions::default(), Detail::Proof);
        assert!(answers.iter().all(|answer| answer.verdict.status == status));
    }
}
