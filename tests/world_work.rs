//! The counters show how much work a world does, without a clock.

use goal_reachability::Point;
use goal_reachability::convex::Shape;
use goal_reachability::grid::{Cell, Connectivity, Geometry, Grid, Options, Patch};
use goal_reachability::world::{Detail, ObstacleChange, Status, World};

const SIDE: usize = 600;

fn centre(x: i32, y: i32) -> Point {
    Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5)
}

fn grid(value: impl Fn(usize, usize) -> bool) -> Grid {
    let values = (0..SIDE * SIDE).map(|index| if value(index % SIDE, index / SIDE) { 100 } else { 0 }).collect();
    Grid::new(Geometry::new(SIDE, SIDE, 1.0, Point::origin(), 0.0).unwrap(), values).unwrap()
}

/// Two halls, and a door in the wall between them.
fn halls() -> Grid {
    grid(|x, y| x == 300 && !(290..300).contains(&y))
}

fn world_of(grid: Grid, robot_radius: f64, connectivity: Connectivity) -> World {
    let mut options = Options::default();
    (options.robot_radius, options.connectivity) = (robot_radius, connectivity);
    let mut world = World::new(options).unwrap();
    world.set_grid(grid);
    world
}

fn write(world: &mut World, x: i32, y: i32, value: i8) {
    world.apply_patch(Patch::new(Cell::new(x, y), 1, 1, &[value]).unwrap()).unwrap();
}

fn across(world: &mut World) -> Status {
    world.watch(centre(20, 20), centre(580, 580), Detail::Proof).status
}

fn pallet(id: &str, at: Point, radius: f64) -> Vec<ObstacleChange> {
    vec![ObstacleChange::Add { id: id.to_owned(), shape: Shape::new(vec![at], radius).unwrap(), expires: None }]
}

#[test]
fn ten_thousand_insertions_round_a_driving_robot_cost_no_rebuild() {
    for (radius, connectivity) in [(0.0, Connectivity::Eight), (1.0, Connectivity::Four)] {
        let (mut world, mut rng) = (world_of(grid(|_, _| false), radius, connectivity), fastrand::Rng::with_seed(1));
        let (mut robot, goal, mut step) = (Cell::new(300, 300), centre(590, 590), 0.0f64);
        let mut rows = std::collections::HashSet::new();
        while world.statistics().insertions < 10_000 {
            step += 1.0;
            let next =
                Cell::new(300 + (250.0 * (step / 170.0).sin()) as i32, 300 + (250.0 * (step / 110.0).sin()) as i32);
            robot = if world.is_blocked(next) { robot } else { next };
            let (x, y) = (rng.i32(0..580), rng.i32(0..580));
            if (x - robot.x).abs().max((y - robot.y).abs()) > 2 {
                write(&mut world, x, y, 100);
            }
            assert_eq!(world.watch(centre(robot.x, robot.y), goal, Detail::Proof).status, Status::Reachable);
            rows.insert(robot.y);
        }
        assert!(rows.len() > 400, "the robot drove over the map");
        assert_eq!((world.statistics().rebuilds, world.statistics().labellings), (1, 0));
    }
}

#[test]
fn a_repeated_grid_costs_nothing_and_a_changed_one_only_its_change() {
    let mut world = world_of(halls(), 2.0, Connectivity::Eight);
    across(&mut world);
    let before = world.statistics();
    for _ in 0..5 {
        world.set_grid(halls());
        assert_eq!(across(&mut world), Status::Reachable);
    }
    assert_eq!(world.statistics(), before);

    let mut values = halls().into_values();
    values[100 * SIDE + 100] = 100;
    world.set_grid(Grid::new(*halls().geometry(), values).unwrap());
    across(&mut world);
    assert_eq!((world.statistics().insertions, world.statistics().rebuilds), (5, 1));
}

#[test]
fn a_door_that_shuts_and_opens_again_costs_no_rebuild() {
    let mut world = world_of(halls(), 2.0, Connectivity::Eight);
    across(&mut world);
    for _ in 0..20 {
        world.update_obstacles(pallet("pallet_7", centre(300, 295), 2.0)).unwrap();
        let verdict = world.watch(centre(20, 20), centre(580, 580), Detail::Proof);
        assert_eq!((verdict.status, verdict.blockers()), (Status::Unreachable, &["pallet_7".to_owned()][..]));
        world.update_obstacles(vec![ObstacleChange::Remove("pallet_7".to_owned())]).unwrap();
        assert_eq!(across(&mut world), Status::Reachable);
    }
    assert_eq!(world.statistics().rebuilds, 1);
}

#[test]
fn clearing_keeps_a_proof_that_still_stands() {
    let mut world = world_of(grid(|x, y| x == 300 || (x, y) == (50, 50)), 0.0, Connectivity::Eight);
    let before = world.watch(centre(20, 20), centre(580, 580), Detail::Proof);
    write(&mut world, 50, 50, 0);
    assert_eq!(world.watch(centre(20, 20), centre(580, 580), Detail::Proof), before);
    assert_eq!(world.statistics().rebuilds, 1);
    write(&mut world, 300, 50, 0);
    assert_eq!(across(&mut world), Status::Reachable);
}

#[test]
fn a_robot_that_drives_through_cleared_cells_costs_no_rebuild() {
    let mut world = world_of(grid(|x, y| y == 30 && x < 100), 0.0, Connectivity::Eight);
    across(&mut world);
    write(&mut world, 20, 30, 0);
    for y in 20..60 {
        assert_eq!(world.watch(centre(20, y), centre(580, 580), Detail::Proof).status, Status::Reachable);
    }
    assert_eq!(world.statistics().rebuilds, 1);
}

#[test]
fn dead_boxes_do_not_pile_up_and_sweeping_them_keeps_the_parities() {
    let mut world = world_of(halls(), 0.0, Connectivity::Eight);
    across(&mut world);
    for round in 0..30_000 {
        for value in [100, 0] {
            write(&mut world, 100, 100 + round % 3, value);
            across(&mut world);
        }
    }
    assert!(world.statistics().nodes < 2000, "{:?}", world.statistics());
    assert_eq!(world.statistics().rebuilds, 1);
    (290..300).for_each(|y| write(&mut world, 300, y, 100));
    assert_eq!(across(&mut world), Status::Unreachable);
}

#[test]
fn ten_thousand_goals_take_one_labelling_and_leave_the_watched_goal_alone() {
    let mut world = world_of(grid(|x, y| x == 300 || y == 300), 1.0, Connectivity::Eight);
    across(&mut world);
    let (before, mut rng) = (world.statistics(), fastrand::Rng::with_seed(2));
    for _ in 0..10_000 {
        let (x, y) = (rng.i32(0..290) + 310 * rng.i32(0..2), rng.i32(0..290));
        let verdict = world.check(centre(20, 20), centre(x, y), Detail::Proof);
        assert_eq!(verdict.status, if x < 300 { Status::Reachable } else { Status::Unreachable });
    }
    across(&mut world);
    assert_eq!(world.statistics().labellings, before.labellings + 1);
    assert_eq!(world.statistics().rebuilds, before.rebuilds);
}

#[test]
fn more_changes_than_the_log_holds_still_give_the_right_verdict() {
    let geometry = Geometry::new(2600, 2600, 1.0, Point::origin(), 0.0).unwrap();
    let striped = (0..2600 * 2600).map(|index| if index % 32 == 5 { 100 } else { 0 }).collect();
    for radius in [0.0, 1.0] {
        let mut world = world_of(Grid::new(geometry, vec![0; 2600 * 2600]).unwrap(), radius, Connectivity::Four);
        world.update_obstacles(pallet("far", centre(2000, 2000), 3.0)).unwrap();
        across(&mut world);
        world.set_grid(Grid::new(geometry, Vec::clone(&striped)).unwrap());
        let mut fresh = world_of(world.grid().unwrap().clone(), radius, Connectivity::Four);
        fresh.update_obstacles(pallet("far", centre(2000, 2000), 3.0)).unwrap();
        assert_eq!(across(&mut world), across(&mut fresh));
        let mut last_rows = (2590..2600).flat_map(|y| (0..2600).map(move |x| Cell::new(x, y)));
        assert!(last_rows.all(|cell| world.is_blocked(cell) == fresh.is_blocked(cell)));
    }
}
