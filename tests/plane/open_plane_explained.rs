//! The explanation in the open plane.

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::convex::{self, Scene};
use goal_reachability::world::{Detail, Status};

use crate::insertions::random_scene;
use crate::open_plane::{add, world_of};
use crate::outline::{Outline, clearance, point, shape};

#[test]
fn a_fenced_yard_is_explained_in_a_sentence() {
    let posts = [[4.0, 0.25], [4.0, 3.0], [9.0, 3.0], [9.0, -3.0], [4.0, -3.0], [4.0, -0.25]];
    let mut world = world_of(0.3, posts.windows(2).zip('a'..).map(|(run, id)| add(id, shape(run, 0.05))));
    let verdict = world.check(Point::origin(), Point::new(5.0, 0.0), Detail::Explained);
    let gap = "the gap at (4, 0) passes only a radius under 0.2 m; the robot needs 0.3 m";
    assert_eq!(verdict.reason(), format!("the goal is shut in by a, b, c, d and 1 more: {gap}"));
    assert!((verdict.nearest_reachable.unwrap() - Point::new(4.0 - 0.06f64.sqrt(), 0.0)).norm() < 1e-5);
    assert_eq!(verdict.may_open, Some(false));

    let verdict = world.check(Point::origin(), Point::new(9.0, 1.0), Detail::Explained);
    assert_eq!(verdict.reason(), "the goal at (9, 1) is blocked by c; the nearest reachable point is (9.35, 1)");
}

#[test]
fn a_slightly_smaller_robot_passes_the_pinch_and_no_sampled_point_is_nearer() {
    let (mut pinches, mut occupied) = (0, 0);
    for seed in 0..300 {
        println!("seed {seed}");
        let (mut outlines, robot, ends) = random_scene(&mut Rng::with_seed(seed));
        let robot = robot + 1;
        outlines.retain(|one| !ends.iter().any(|&end| one.holds(end, robot)));
        let ([start, goal], robot) = (ends.map(point), robot as f64);
        let mut world = world_of(robot, outlines.iter().enumerate().map(|(id, one)| add(id, one.shape())));
        let passes = |to: Point, radius: f64| {
            let shapes = outlines.iter().map(Outline::shape).collect();
            Scene::new(start, to, radius, None, shapes).unwrap().run().status == convex::Status::Reachable
        };
        for goal in [goal, Point::new(goal.y + 3.0, goal.x)] {
            let verdict = world.check(start, goal, Detail::Explained);
            assert_eq!(verdict.passable_radius.is_some(), verdict.status == Status::Unreachable);
            if let Some(radius) = verdict.passable_radius {
                assert!(!passes(goal, radius + 1e-9) && passes(goal, (radius - 1e-9).max(0.0)) == (radius > 0.0));
                assert_eq!(verdict.pinch.is_some(), radius > 0.0);
                assert!(verdict.pinch.is_none_or(|pinch| (clearance(&outlines, pinch) - radius).abs() < 1e-9));
                pinches += usize::from(radius > 0.0);
            }
            assert_eq!(
                verdict.nearest_reachable.is_some(),
                matches!(verdict.status, Status::Unreachable | Status::GoalOccupied)
            );
            let Some(nearest) = verdict.nearest_reachable else { continue };
            occupied += usize::from(verdict.status == Status::GoalOccupied);
            assert!(passes(nearest, robot));
            for turn in (0..200).map(|step| f64::from(step) * std::f64::consts::TAU / 200.0) {
                let nearer =
                    goal + nalgebra::Vector2::new(turn.cos(), turn.sin()) * ((nearest - goal).norm() - 1e-3).max(0.0);
                let is_reachable = world.check(start, nearer, Detail::Status).status == Status::Reachable;
                assert!(!is_reachable || clearance(&outlines, nearer) < robot + 1e-6, "{nearer} {nearest}");
            }
        }
    }
    assert!(pinches > 30 && occupied > 100, "{pinches} {occupied}");
}
