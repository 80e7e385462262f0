//! A world without a grid, while obstacles come and go and the robot moves.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::convex::Shape;
use goal_reachability::grid::Options;
use goal_reachability::world::{Detail, ObstacleChange, Status, Verdict, World};

use crate::outline::{Outline, Spot, assert_proves, clearance, point, shape, winds_round};
use crate::winding;

pub fn options(robot_radius: f64) -> Options {
    let mut options = Options::default();
    options.robot_radius = robot_radius;
    options
}

pub fn add(id: impl ToString, shape: Shape) -> ObstacleChange {
    ObstacleChange::Add { id: id.to_string(), shape, expires: None }
}

pub fn world_of(robot_radius: f64, changes: impl IntoIterator<Item = ObstacleChange>) -> World {
    let mut world = World::open_plane(options(robot_radius)).unwrap();
    world.update_obstacles(changes.into_iter().collect()).unwrap();
    world
}

fn hits(points: impl IntoIterator<Item = Point>) -> ObstacleChange {
    ObstacleChange::Hits { sensor: "scan".to_owned(), points: points.into_iter().collect(), expires: None }
}

/// Each live obstacle's outlines, and the change that made it.
type Live = BTreeMap<String, (Vec<Outline>, ObstacleChange)>;

fn random_change(rng: &mut Rng, live: &mut Live, now: Duration, spared: impl Fn(&Outline) -> bool) -> ObstacleChange {
    let (id, expires) =
        (rng.u8(..70).to_string(), (rng.u8(..4) == 0).then(|| now + Duration::from_secs(rng.u64(1..20))));
    let (id, outlines, change) = match rng.u16(..400) {
        0 => {
            live.retain(|id, _| id.starts_with("scan"));
            return ObstacleChange::RemoveAll;
        }
        1..40 => {
            live.remove(&id);
            return ObstacleChange::Remove(id);
        }
        40..70 => {
            let dot = |_| Outline { spots: vec![[rng.i64(0..=20), rng.i64(0..=20)]], radius: 0 };
            let (dots, sensor): (Vec<Outline>, _) =
                ((0..40).map(dot).filter(spared).collect(), format!("scan{}", rng.u8(..2)));
            let points = dots.iter().map(|dot| point(dot.spots[0])).collect();
            (sensor.clone(), dots, ObstacleChange::Hits { sensor, points, expires })
        }
        _ => {
            let outline = std::iter::repeat_with(|| Outline::random(rng, 20)).find(spared).unwrap();
            (id.clone(), vec![outline.clone()], ObstacleChange::Add { id, shape: outline.shape(), expires })
        }
    };
    live.insert(id, (outlines, change.clone()));
    change
}

fn judge(verdict: &Verdict, live: &Live, robot: i64, ends: [Spot; 2]) {
    let expected = winding::status(live.values().flat_map(|one| &one.0), robot, ends);
    assert_eq!(verdict.status.to_string(), expected.name());
    if verdict.status == Status::Unreachable {
        let blockers = verdict.blockers().iter().flat_map(|id| &live[id].0);
        assert_proves(verdict.cycle(), ends.map(point), |at| clearance(blockers.clone(), at) < robot as f64 + 1e-9);
        let shut_in = if winds_round(verdict.cycle(), point(ends[0])) { "the robot" } else { "the goal" };
        assert!(verdict.reason().starts_with(shut_in) && verdict.blockers().is_sorted());
    }
}

fn verify(world: &World, verdict: &Verdict, ends: [Spot; 2]) {
    if verdict.status == Status::Unreachable {
        assert_eq!(world.verify_cycle(verdict.cycle(), point(ends[0]), point(ends[1])), Ok(()));
    }
}

#[test]
fn a_world_that_follows_changes_agrees_with_winding_angles_and_with_a_fresh_one() {
    let mut tally = HashMap::<Status, usize>::new();
    for seed in 0..30 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let (mut robot, mut live, mut ends) = (rng.i64(0..=1), Live::new(), [[10, 10], [rng.i64(0..30), 10]]);
        let mut world = world_of(robot as f64, []);
        for now in (0..150).map(Duration::from_secs) {
            let careless = rng.u8(..25) == 0;
            let spared = |outline: &Outline| careless || !ends.iter().any(|&end| outline.holds(end, robot));
            let changes = (0..rng.u8(..6)).map(|_| random_change(rng, &mut live, now, spared));
            world.update_obstacles(changes.collect()).unwrap();
            world.expire(now);
            live.retain(|_, (_, change)| match change {
                ObstacleChange::Add { expires, .. } | ObstacleChange::Hits { expires, .. } => {
                    expires.is_none_or(|at| at > now)
                }
                _ => unreachable!(),
            });
            let (end, stride) = match rng.u8(..50) {
                0 => {
                    robot = rng.i64(0..=2);
                    continue;
                }
                1..6 => continue,
                6..12 => (1, 12),
                _ => (0, 3),
            };
            let mut steps = (0..20).map(|_| ends[end].map(|at| (at + rng.i64(-stride..=stride)).clamp(-3, 23)));
            let is_free = |&spot: &Spot| !live.values().flat_map(|one| &one.0).any(|one| one.holds(spot, robot));
            ends[end] = steps.find(is_free).unwrap_or(ends[end]);
            world.set_options(options(robot as f64)).unwrap();
            let [start, goal] = ends.map(point);
            let watched = world.watch(start, goal, Detail::Explained);
            judge(&watched, &live, robot, ends);
            verify(&world, &watched, ends);
            let fresh =
                world_of(robot as f64, live.values().map(|one| one.1.clone())).check(start, goal, Detail::Explained);
            assert_eq!(watched.status, fresh.status);
            let figures = |verdict: &Verdict| {
                [verdict.passable_radius, verdict.nearest_reachable.map(|at| (at - goal).norm())]
                    .map(|x| x.unwrap_or(-1.0))
            };
            assert!(figures(&watched).iter().zip(figures(&fresh)).all(|(a, b)| (a - b).abs() < 1e-4));
            let other = [ends[0], [rng.i64(0..20), rng.i64(0..20)]];
            judge(&world.check(start, point(other[1]), Detail::Proof), &live, robot, other);
            *tally.entry(watched.status).or_default() += 1;
        }
    }
    assert!(
        tally.len() == 4 && tally[&Status::Unreachable] > 300 && tally.values().all(|&count| count > 10),
        "{tally:?}"
    );
}

#[test]
fn a_moving_robot_and_moving_obstacles_need_no_rebuild() {
    let mut world = world_of(0.2, (0..2000).map(|i| add(i, shape(&[[f64::from(i % 50), f64::from(i / 50)]], 0.1))));
    for step in (0..500).map(f64::from) {
        world.update_obstacles(vec![add("cart", shape(&[[step / 10.0, 20.3]], 0.4))]).unwrap();
        let verdict = world.watch(Point::new(step / 10.0, 3.5), Point::new(30.5, 30.5), Detail::Status);
        assert_eq!(verdict.status, Status::Reachable);
    }
    let statistics = world.statistics();
    assert_eq!((statistics.rebuilds, statistics.insertions, statistics.boxes), (1, 499, 2001));
}

#[test]
fn removed_obstacles_do_not_pile_up() {
    let mut world = world_of(0.0, []);
    for step in (0..5000).map(f64::from) {
        world.update_obstacles(vec![add("cart", shape(&[[5.0, step / 1000.0]], 1.0))]).unwrap();
        world.watch(Point::origin(), Point::new(9.0, 0.0), Detail::Status);
        assert!(world.statistics().nodes < 1100 && world.statistics().boxes == 1);
    }
}

/// Every pair of these hits overlaps with thousands of others, and each wall of them is on one line.
#[test]
fn a_dense_cloud_shuts_the_robot_in_until_a_door_opens() {
    let along = (0..8000).map(|step| f64::from(step) / 4000.0 - 1.0);
    let room: Vec<Point> =
        along.flat_map(|at| [[at, -1.0], [1.0, at], [-at, 1.0], [-1.0, -at]]).map(Point::from).collect();
    let (start, goal) = (Point::origin(), Point::new(5.0, 0.0));
    let mut world = world_of(0.25, [hits(room.clone())]);
    assert_eq!(world.watch(start, goal, Detail::Proof).blockers(), ["scan"]);
    for (half_door, status) in [(0.25, Status::Unreachable), (0.2502, Status::Reachable)] {
        world
            .update_obstacles(vec![hits(room.iter().copied().filter(|at| at.y < 1.0 || at.x.abs() >= half_door))])
            .unwrap();
        assert_eq!(world.watch(start, goal, Detail::Status).status, status);
    }
}

#[test]
fn hits_at_the_ends_of_the_range_neither_panic_nor_break_a_ring() {
    let ring = [[1e-310, 2.0], [2.0, 1e-200], [0.0, -2.0], [-2.0, 0.0], [1e300, 0.0], [1e15, -1e15]];
    let mut world = world_of(1.5, [hits(ring.map(Point::from))]);
    assert_eq!(world.check(Point::origin(), Point::new(9.0, 0.0), Detail::Explained).status, Status::Unreachable);
    let verdict = world.check(Point::origin(), Point::new(2e15, 0.0), Detail::Status);
    assert!(verdict.status == Status::InvalidInput && verdict.reason().starts_with("goal is (2000000000000000.0"));
}

#[test]
fn a_heap_of_the_very_same_obstacle_is_answered() {
    let mut world = world_of(0.0, (0..9000).map(|id| add(id, shape(&[[5.0, 5.0]], 0.0))));
    let mut status = |goal| world.watch(Point::origin(), goal, Detail::Status).status;
    assert_eq!(
        [Point::new(9.0, 0.0), Point::new(5.0, 5.0)].map(&mut status),
        [Status::Reachable, Status::GoalOccupied]
    );
}

#[test]
fn a_crowded_world_that_follows_changes_agrees_with_winding_angles() {
    let mut tally = HashMap::<Status, usize>::new();
    for seed in 0..20 {
        println!("seed {seed}");
        let rng = &mut Rng::with_seed(seed);
        let (robot, mut live, mut ends) = (rng.i64(0..=1), Live::new(), [[10, 10], [rng.i64(0..30), 10]]);
        let mut world = world_of(robot as f64, []);
        for step in 0..150 {
            let spared = |outline: &Outline| !ends.iter().any(|&end| outline.holds(end, robot));
            let mut changes: Vec<_> =
                (0..rng.u8(..6)).map(|_| random_change(rng, &mut live, Duration::ZERO, spared)).collect();
            // The crowd comes, goes and comes again.
            changes.extend(crate::crowds::heap(point([-40, 50])).zip(100..).map(|(shape, id)| match step % 60 {
                10..50 => add(id, shape),
                _ => ObstacleChange::Remove(id.to_string()),
            }));
            world.update_obstacles(changes).unwrap();
            let moved = ends[0].map(|at| at + rng.i64(-1..=1));
            if !live.values().flat_map(|one| &one.0).any(|one| one.holds(moved, robot)) {
                ends[0] = moved;
            }
            let watched = world.watch(point(ends[0]), point(ends[1]), Detail::Explained);
            judge(&watched, &live, robot, ends);
            verify(&world, &watched, ends);
            let other = [ends[0], [rng.i64(0..20), rng.i64(0..20)]];
            judge(&world.check(point(other[0]), point(other[1]), Detail::Proof), &live, robot, other);
            *tally.entry(watched.status).or_default() += 1;
        }
    }
    assert!(tally[&Status::Unreachable] > 300 && tally[&Status::Reachable] > 300, "{tally:?}");
}
