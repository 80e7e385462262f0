//! Approach poses: each is free at its very yaw, and the checker's search gets to it.

use goal_reachability::grid::Cell;
use goal_reachability::world::{ApproachOptions, Detail, Status};
use nalgebra::Rotation2;

use crate::*;

/// By the crossings of a ray from each obstacle cell's centre.
fn covers_an_obstacle(grid: &Grid, robot: &Footprint, at: Point, yaw: f64) -> bool {
    let (own, corners) = (grid.geometry().cell_at(at).unwrap(), robot.vertices());
    let near = (0..21 * 21).map(|index| Cell::new(own.x + index % 21 - 10, own.y + index / 21 - 10));
    near.filter(|&cell| grid.value(cell) == Some(100)).any(|cell| {
        let point = Rotation2::new(-yaw) * (grid.geometry().centre(cell) - at);
        let crosses = |(a, b): &(&Point, &Point)| {
            (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
        };
        corners.iter().zip(corners.iter().cycle().skip(1)).filter(crosses).count() % 2 == 1
    })
}

#[test]
fn each_pose_fits_and_is_reached_and_a_target_without_one_has_none() {
    let (mut reached, mut caged) = (0, 0);
    for seed in 0..50 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (grid, mut options, robot) = (corridors(rng), random_options(rng), random_footprint(rng));
        let robot = Footprint::new(robot.vertices().iter().map(|vertex| vertex * 1.0001).collect()).unwrap();
        let (mut world, mut wish) = (world_of(&grid, options, &robot), ApproachOptions::default());
        (wish.line_of_sight, wish.max_distance, wish.facing, wish.count) = (false, 0.6, rng.f64() * 3.0, 2);
        let (start, points) = (random_pose(rng, &world), [(); 3].map(|()| random_pose(rng, &world).position));
        options.goal_tolerance = 0.0;
        let is_joined = |at, yaw| joins(&grid, &options, &robot, start, Pose::new(at, yaw)) == Some(true);
        for (point, answer) in
            points.into_iter().zip(world.approach(start, &points.map(Into::into), &wish, Detail::Proof))
        {
            for pose in &answer.poses {
                assert!(
                    !covers_an_obstacle(&grid, &robot, pose.position, pose.yaw) && is_joined(pose.position, pose.yaw),
                    "seed {seed}"
                );
            }
            assert_eq!(answer.poses.is_empty(), answer.verdict.status != Status::Reachable, "seed {seed}");
            reached += answer.poses.len();
            caged += usize::from(!answer.verdict.cage().is_empty());
            let own = grid.geometry().cell_at(point).unwrap();
            let places = (0..13 * 13)
                .map(|index| grid.geometry().centre(Cell::new(own.x + index % 13 - 6, own.y + index / 13 - 6)));
            let places = places
                .filter(|&at| (0.001..0.599).contains(&(point - at).norm()) && grid.geometry().cell_at(at).is_some());
            let posed = places.map(|at| (at, (point - at).y.atan2((point - at).x) - wish.facing));
            let mut free = posed
                .filter(|&(at, yaw)| answer.poses.is_empty() && !covers_an_obstacle(&grid, &robot, at, yaw))
                .step_by(7);
            assert!(!free.any(|(at, yaw)| is_joined(at, yaw)), "seed {seed}: a pose was missed");
        }
    }
    assert!(reached > 40 && caged > 3, "{reached} poses and {caged} cages");
}
