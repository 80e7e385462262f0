//! The small parts of the library's interface: builders, conversions, serde and the checkers of a whole world.

use goal_reachability::convex::{self, Shape};
use goal_reachability::files::load_map;
use goal_reachability::footprint::{CageError, Footprint, Pose, verify_cage};
use goal_reachability::grid::{Connectivity, CycleError, GridKind, Options, verify_cycle};
use goal_reachability::nalgebra::Vector2;
use goal_reachability::world::{Detail, ObstacleChange, Verdict, World};
use goal_reachability::{Point, Status, subdivision};

fn cart() -> Footprint {
    Footprint::new([[0.9, 0.3], [-0.9, 0.3], [-0.9, -0.3], [0.9, -0.3]].map(Point::from).into()).unwrap()
}

fn world_on(map: &str, options: Options) -> World {
    let mut world = World::new(options).unwrap();
    world.set_grid(load_map(format!("examples/{map}.yaml")).unwrap().grid);
    world
}

/// Three walls round a point.
fn fence(round: Point, radius: f64) -> Vec<ObstacleChange> {
    let post = |index: usize| round + Vector2::from([[1.0, -0.6], [-1.0, -0.6], [0.0, 1.1]][index % 3]) * radius;
    let wall = |index| Shape::new(vec![post(index), post(index + 1)], 0.0).unwrap();
    (0..3).map(|index| ObstacleChange::Add { id: format!("wall {index}"), shape: wall(index), expires: None }).collect()
}

#[test]
fn options_that_are_read_and_set_again_under_a_footprint_keep_the_discs_radius() {
    let mut world = World::new(Options::default().with_robot_radius(0.22)).unwrap();
    for (radius, expected) in [(None, 0.22), (Some(0.4), 0.4)] {
        world.set_footprint(Some(cart())).unwrap();
        let options = world.options().with_goal_tolerance(0.5);
        world.set_options(radius.map_or(options, |radius| options.with_robot_radius(radius))).unwrap();
        assert_eq!(world.options().robot_radius, 0.3);
        world.set_footprint(None).unwrap();
        assert_eq!((world.options().robot_radius, world.options().goal_tolerance), (expected, 0.5));
    }
}

#[test]
fn each_builder_sets_its_own_field() {
    let built = (Options::default().with_robot_radius(1.0).with_start_tolerance(2.0).with_goal_tolerance(3.0))
        .with_connectivity(Connectivity::Four)
        .with_allow_unknown(false)
        .with_grid_kind(GridKind::Costmap)
        .with_lethal_threshold(65);
    let mut set = Options::default();
    (set.robot_radius, set.start_tolerance, set.goal_tolerance, set.lethal_threshold) = (1.0, 2.0, 3.0, 65);
    (set.connectivity, set.allow_unknown, set.grid_kind) = (Connectivity::Four, false, GridKind::Costmap);
    assert_eq!(built, set);
    assert_eq!(Pose::goal(Point::origin(), 1.0), Pose::new(Point::origin(), 1.0).within(0.25));
}

#[test]
fn every_status_converts_to_the_common_one_of_the_same_name() {
    use subdivision::Status::*;
    for status in [Undecided, Reachable, Unreachable, StartOccupied, GoalOccupied, StartOutsideMap, GoalOutsideMap] {
        let common = Status::from(status);
        assert_eq!(format!("{common:?}"), format!("{status:?}"));
        assert_eq!(serde_json::to_value(common).unwrap(), common.name());
    }
    use convex::Status as Of;
    for status in [Of::Reachable, Of::Unreachable, Of::StartOccupied, Of::GoalOccupied] {
        assert_eq!(format!("{:?}", Status::from(status)), format!("{status:?}"));
    }
}

#[test]
fn a_verdict_reads_back_from_json_with_all_that_it_said() {
    let mut office = world_on("office", Options::default().with_robot_radius(0.22));
    office.update_obstacles(fence(Point::new(7.0, 7.0), 0.8)).unwrap();
    let goals = [[14.0, 6.5], [7.0, 7.0], [2.0, 1.0], [7.0, 6.52], [99.0, 0.0], [f64::NAN, 0.0]].map(Point::from);
    let mut verdicts = Vec::from(goals.map(|goal| office.check(Point::new(1.5, 1.0), goal, Detail::Explained)));
    let mut bend = world_on("bend", Options::default());
    bend.set_footprint(Some(cart())).unwrap();
    verdicts.push(bend.check_pose(
        Pose::new(Point::new(2.0, 1.5), 0.0),
        Point::new(10.0, 7.0).into(),
        Detail::Explained,
    ));
    assert!(!verdicts[1].blockers().is_empty() && verdicts[6].stuck_at().is_some());
    for verdict in verdicts {
        let json = serde_json::to_string(&verdict).unwrap();
        let read: Verdict = serde_json::from_str(&json).unwrap();
        let said = |it: &Verdict| {
            format!("{:?}", (it.status, it.reason(), it.cycle(), it.cage(), it.blockers(), it.stuck_at()))
        };
        assert_eq!(said(&read), said(&verdict));
        assert_eq!(serde_json::to_string(&read).unwrap(), json);
    }
}

#[test]
fn a_cycle_through_live_obstacles_is_verified_only_while_they_stand() {
    let (start, goal, options) =
        (Point::new(1.5, 1.0), Point::new(7.0, 7.0), Options::default().with_robot_radius(0.1));
    let on_costmap = world_on("office", options.with_grid_kind(GridKind::Costmap));
    for mut world in [world_on("office", options), on_costmap, World::open_plane(options).unwrap()] {
        world.update_obstacles(fence(goal, 0.8)).unwrap();
        let cycle = world.check(start, goal, Detail::Proof).cycle().to_vec();
        assert_eq!(world.verify_cycle(&cycle, start, goal), Ok(()));
        assert_eq!(world.verify_cycle(&cycle, start, start), Err(CycleError::NotSeparating));
        assert!(world.grid().is_none_or(|grid| verify_cycle(grid, world.options(), &cycle, start, goal).is_err()));
        world.update_obstacles(vec![ObstacleChange::Remove("wall 1".into())]).unwrap();
        let fault = world.verify_cycle(&cycle, start, goal);
        assert!(matches!(fault, Err(CycleError::FreeCell(_) | CycleError::OffTheShapes(_))), "{fault:?}");
    }
}

#[test]
fn a_cage_that_live_obstacles_shut_is_verified_only_while_they_stand() {
    let mut world = world_on("bend", Options::default());
    world.set_footprint(Some(cart())).unwrap();
    let start = Pose::new(Point::new(2.0, 1.5), 0.0);
    let about_turn = Pose::goal(start.position, std::f64::consts::PI);
    // The posts stop every turn, and leave the inscribed disc free.
    let posts = [[1.0, 0.0], [-1.0, 0.0], [0.7, 0.4], [0.7, -0.4], [-0.7, 0.4], [-0.7, -0.4]];
    let points = posts.map(|by| start.position + Vector2::from(by)).into();
    world.update_obstacles(vec![ObstacleChange::Hits { sensor: "scan".into(), points, expires: None }]).unwrap();
    let cage = world.check_pose(start, about_turn, Detail::Proof).cage().to_vec();
    assert_eq!(world.verify_cage(&cage, start, about_turn), Ok(()));
    let on_the_grid_alone = verify_cage(world.grid().unwrap(), world.options(), &cart(), &cage, start, about_turn);
    assert!(matches!(on_the_grid_alone, Err(CageError::Joined | CageError::Open)));
}
