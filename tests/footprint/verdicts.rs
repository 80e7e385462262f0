//! Statuses, cages and the cells used.

use std::collections::HashMap;

use goal_reachability::footprint::{CageError, Pose, verify_cage};
use goal_reachability::grid::{Options, verify_cycle};
use goal_reachability::world::{Detail, Status};

use crate::*;

#[test]
fn each_verdict_is_the_checkers_and_each_cage_passes_it() {
    let mut tally = HashMap::<&str, usize>::new();
    for seed in 0..60 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (grid, options, robot) = (corridors(rng), random_options(rng), random_footprint(rng));
        // Some maps have a wall across, so that the inscribed disc is cut off too.
        let is_wall = |at: usize| seed % 4 == 0 && at % grid.geometry().width() == 70;
        let values = grid.values().iter().enumerate().map(|(at, &value)| if is_wall(at) { 100 } else { value });
        let grid = Grid::new(*grid.geometry(), values.collect()).unwrap();
        // A cell that lies exactly on an edge is covered for the checker, but the search errs towards free.
        let robot = Footprint::new(robot.vertices().iter().map(|vertex| vertex * 1.0001).collect()).unwrap();
        let mut world = world_of(&grid, options, &robot);
        let start = random_pose(rng, &world);
        for round in 0..4 {
            let (goal, context) = (random_pose(rng, &world), format!("seed {seed}, round {round}"));
            let verdict = world.check_pose(start, goal, Detail::Explained);
            let expected = joins(&grid, &options, &robot, start, goal);
            let kind = match (verdict.status, verdict.cage().is_empty()) {
                (Status::Reachable, _) => (Some(true), "reachable"),
                (Status::Unreachable, true) => (Some(false), "cycle"),
                (Status::Unreachable, false) => (Some(false), "cage"),
                _ => (None, "occupied"),
            };
            assert_eq!(kind.0, expected, "{context}");
            *tally.entry(kind.1).or_default() += 1;
            match kind.1 {
                "cage" => verify_cage(&grid, &options, &robot, verdict.cage(), start, goal).expect(&context),
                "cycle" => {
                    let (from, to) = (verdict.start_used.unwrap(), verdict.goal_used.unwrap());
                    verify_cycle(&grid, world.options(), verdict.cycle(), from, to).expect(&context);
                }
                _ => {}
            }
            // That cell is reached, and none that is nearer the goal.
            let mut nearest = verdict.nearest_reachable.map(|cell| (cell, Pose::from(goal.position)));
            nearest = nearest.or(verdict.goal_used.filter(|_| expected == Some(true)).map(|cell| (cell, goal)));
            let is_own = |cell| grid.geometry().cell_at(cell) == grid.geometry().cell_at(goal.position);
            if let Some((cell, asked)) = nearest.filter(|&(cell, _)| !is_own(cell)) {
                let (mut exact, mut there) = (options, asked);
                (exact.goal_tolerance, there.position) = (0.0, cell);
                assert_eq!(joins(&grid, &exact, &robot, start, there), Some(true), "{context}");
                exact.goal_tolerance = (cell - goal.position).norm() - 1e-6;
                assert_ne!(joins(&grid, &exact, &robot, start, asked), Some(true), "{context}");
                *tally.entry("nearest").or_default() += 1;
            }
            if let Some(pose) = verdict.stuck_at() {
                let mut exact = options;
                exact.goal_tolerance = 0.0;
                assert_eq!(joins(&grid, &exact, &robot, start, pose), Some(true), "{context}");
            }
        }
    }
    assert!(tally.len() == 5 && tally.values().all(|&count| count >= 5), "{tally:?}");
}

#[test]
fn a_polygon_of_many_vertices_fits_where_the_checker_says() {
    let mut tally = [0; 2];
    for seed in 0..14 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        // Teeth of all widths round some middle, which need not be the origin or have it inside.
        let (count, middle) = (rng.usize(20..=128), nalgebra::Vector2::new(rng.f64(), rng.f64()) * (seed % 3) as f64);
        let mut radius = 0.0;
        let vertex = |index: usize| {
            radius = if index == 0 || rng.u8(..4) == 0 { 1.0 + 4.0 * rng.f64() } else { radius };
            nalgebra::Rotation2::new(2.0 * PI * index as f64 / count as f64) * Point::new(radius, 0.0) + middle
        };
        let robot = Footprint::new((0..count).map(vertex).map(|at| at * RESOLUTION).collect()).unwrap();
        let mut values = vec![0; 14 * 14];
        (0..4).for_each(|_| values[rng.usize(..14 * 14)] = 100);
        let grid = Grid::new(Geometry::new(14, 14, RESOLUTION, Point::origin(), 0.0).unwrap(), values).unwrap();
        let mut options = Options::default();
        options.start_tolerance = 0.0;
        let mut world = world_of(&grid, options, &robot);
        for _ in 0..6 {
            let pose = Pose::new(random_pose(rng, &world).position, rng.f64() * 7.0);
            let is_free = joins(&grid, &options, &robot, pose, pose).is_some();
            assert_eq!(
                world.check_pose(pose, pose, Detail::Status).status == Status::Reachable,
                is_free,
                "seed {seed}"
            );
            tally[usize::from(is_free)] += 1;
        }
    }
    assert!(tally.iter().all(|&count| count > 12), "{tally:?}");
}

#[test]
fn the_checker_refuses_a_cage_that_is_too_small_or_that_holds_both_ends() {
    let (grid, options, cart) =
        (carved(90, 30, &[[2, 10, 88, 19]]), Options::default(), footprint(SHAPES[0], RESOLUTION));
    let (start, ahead) = (Pose::new(Point::new(1.55, 1.45), 0.0), Point::new(7.05, 1.45));
    let (turned, mut world) = (Pose::new(ahead, PI), world_of(&grid, options, &cart));
    let cage = world.check_pose(start, turned, Detail::Proof).cage().to_vec();
    let check = |cage: &[Point], goal| verify_cage(&grid, &options, &cart, cage, start, goal);
    let shifted: Vec<Point> = cage.iter().map(|corner| corner + nalgebra::Vector2::new(0.1, 0.0)).collect();
    assert_eq!(check(&cage, turned), Ok(()));
    assert_eq!([check(&shifted, turned), check(&[], turned)], [Err(CageError::Open), Err(CageError::Open)]);
    assert_eq!(check(&cage, Pose::new(ahead, 0.0)), Err(CageError::Joined));
    assert_eq!(check(&cage, Pose::new(ahead, PI / 2.0)), Err(CageError::EndNotFree));
}

#[test]
fn a_robot_of_more_than_a_tiles_width_turns_only_where_it_has_room() {
    let plank = footprint(&[[70.0, 6.0], [-70.0, 6.0], [-70.0, -6.0], [70.0, -6.0]], RESOLUTION);
    for (side, status) in [(146, Status::Reachable), (134, Status::Unreachable)] {
        let mut world = world_of(&carved(300, 200, &[[20, 20, 280, 20 + side]]), Options::default(), &plank);
        let [start, goal] = [0.0, PI].map(|yaw| Pose::new(Point::new(15.0, 4.0), yaw));
        assert_eq!(world.check_pose(start, goal, Detail::Proof).status, status);
    }
}

#[test]
fn two_discs_settle_a_question_in_the_open_without_a_heading_being_looked_at() {
    let grid = carved(200, 100, &[[5, 5, 95, 95], [105, 5, 195, 95]]);
    let mut world = world_of(&grid, Options::default(), &footprint(SHAPES[0], RESOLUTION));
    let mut ask =
        |x| world.check_pose(Pose::new(Point::new(3.0, 5.0), 1.0), Pose::new(Point::new(x, 5.0), 2.0), Detail::Proof);
    assert_eq!((ask(7.0).status, ask(15.0).status), (Status::Reachable, Status::Unreachable));
    assert!(!ask(15.0).cycle().is_empty() && ask(15.0).cage().is_empty());
    assert_eq!(world.statistics().tile_visits, 0);
}
