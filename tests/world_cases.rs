//! Drawn cases: the model's corners, the reasons, the checker's refusals, and bad input.

use std::time::Duration;

use goal_reachability::Point;
use goal_reachability::convex::Shape;
use goal_reachability::grid::{Cell, Connectivity, CycleError, Geometry, Grid, GridKind, Options, Patch, verify_cycle};
use goal_reachability::world::{Detail, ObstacleChange, Status, Verdict, World};

/// Top row first, cells of 1 m: `#` is occupied and `?` unknown.
fn drawn(rows: &[&str]) -> Grid {
    let value = |mark| match mark {
        '#' => 100,
        '?' => -1,
        _ => 0,
    };
    let values = rows.iter().rev().flat_map(|row| row.chars().map(value)).collect();
    Grid::new(Geometry::new(rows[0].len(), rows.len(), 1.0, Point::origin(), 0.0).unwrap(), values).unwrap()
}

fn world_of(grid: Grid, set: impl FnOnce(&mut Options)) -> World {
    let mut options = Options::default();
    set(&mut options);
    let mut world = World::new(options).unwrap();
    world.set_grid(grid);
    world
}

fn at(x: i32, y: i32) -> Point {
    Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5)
}

fn add(id: &str, points: &[[f64; 2]], expires: Option<Duration>) -> ObstacleChange {
    let shape = Shape::new(points.iter().map(|&point| point.into()).collect(), 0.0).unwrap();
    ObstacleChange::Add { id: id.to_owned(), shape, expires }
}

fn explained(world: &mut World, start: Point, goal: Point) -> Verdict {
    world.watch(start, goal, Detail::Explained)
}

const ROOM: [&str; 5] = [".......", "..###..", "..#.#..", "..###..", "......."];
const DOORWAY: [&str; 7] = ["....#....", "....#....", ".........", ".........", ".........", "....#....", "....#...."];

#[test]
fn a_shut_room_gives_the_ring_round_it() {
    let verdict = explained(&mut world_of(drawn(&ROOM), |_| ()), at(0, 0), at(3, 2));
    assert_eq!(verdict.cycle().len(), 4);
    assert!([at(2, 1), at(4, 1), at(4, 3), at(2, 3)].iter().all(|corner| verdict.cycle().contains(corner)));
    assert_eq!(verdict.reason(), "the goal is shut in, with no gap that a robot of any size could pass");
}

#[test]
fn a_diagonal_wall_stops_only_a_robot_that_cannot_step_diagonally() {
    for (connectivity, status) in [(Connectivity::Four, Status::Unreachable), (Connectivity::Eight, Status::Reachable)]
    {
        let mut world = world_of(drawn(&["#..", ".#.", "..#"]), |options| options.connectivity = connectivity);
        assert_eq!(explained(&mut world, at(0, 0), at(2, 2)).status, status);
    }
}

#[test]
fn a_thin_obstacle_through_the_corners_of_cells_does_not_leak() {
    for wall in [[[0.0, 5.0], [5.0, 0.0]], [[-1.0, 5.3], [7.0, 0.1]], [[2.0, 0.0], [2.0, 5.0]]] {
        let mut world = world_of(drawn(&["....."; 5]), |_| ());
        world.update_obstacles(vec![add("tape", &wall, None)]).unwrap();
        assert_eq!(explained(&mut world, at(0, 0), at(4, 4)).blockers(), ["tape"]);
    }
}

#[test]
fn a_radius_of_whole_cells_survives_a_float32_resolution() {
    let geometry = Geometry::new(7, 1, f64::from(0.05f32), Point::origin(), 0.0).unwrap();
    let world =
        world_of(Grid::new(geometry, vec![100, 0, 0, 0, 0, 0, 0]).unwrap(), |options| options.robot_radius = 0.25);
    assert!(world.is_blocked(Cell::new(5, 0)) && !world.is_blocked(Cell::new(6, 0)));
}

#[test]
fn the_longest_side_and_the_widest_options_do_not_overflow() {
    for (width, height) in [(Geometry::MAX_SIDE, 1), (1, Geometry::MAX_SIDE)] {
        let values = (0..Geometry::MAX_SIDE).map(|index| 100 * (index % 2) as i8).collect();
        let grid = Grid::new(Geometry::new(width, height, 1.0, Point::origin(), 0.0).unwrap(), values).unwrap();
        let last = at(width as i32 - 1, height as i32 - 1);
        let mut world = world_of(grid.clone(), |_| ());
        let verdict = explained(&mut world, at(0, 0), last);
        verify_cycle(&grid, world.options(), verdict.cycle(), at(0, 0), last).unwrap();

        let mut world = world_of(grid, |options| {
            (options.robot_radius, options.start_tolerance) = (Options::MAX_DISTANCE, Options::MAX_DISTANCE);
        });
        assert_eq!(explained(&mut world, at(0, 0), last).status, Status::StartOccupied);
    }
}

#[test]
fn reasons_name_the_gap_the_obstacle_or_the_unknown() {
    let mut narrow = world_of(drawn(&DOORWAY), |options| options.robot_radius = 2.2);
    assert_eq!(
        explained(&mut narrow, at(0, 3), at(8, 3)).reason(),
        "the goal is shut in: the gap at (4.5, 3.5) passes only a radius under 2 m; the robot needs 2.2 m; \
         more mapping may find a way round"
    );
    assert_eq!(
        explained(&mut narrow, at(0, 3), at(3, 0)).reason(),
        "the goal at (3.5, 0.5) is too near an obstacle for the robot to fit; the nearest reachable point is (1.5, 0.5)"
    );

    let mut shut = world_of(drawn(&["#####", "#...#", "#####"]), |_| ());
    shut.update_obstacles(vec![add("pallet_7", &[[2.5, 1.5]], None)]).unwrap();
    assert!(explained(&mut shut, at(1, 1), at(3, 1)).reason().starts_with("the goal is shut in by pallet_7"));
    assert_eq!(explained(&mut shut, at(2, 1), at(3, 1)).reason(), "the start at (2.5, 1.5) is blocked by pallet_7");

    let mut unmapped = world_of(drawn(&["#####", "#.?.#", "#####"]), |options| options.allow_unknown = false);
    assert!(explained(&mut unmapped, at(1, 1), at(3, 1)).reason().contains("only unknown space"));
}

#[test]
fn the_checker_refuses_each_kind_of_false_proof() {
    let (grid, options) = (drawn(&ROOM), Options::default());
    let check = |cycle: &[Point], goal| verify_cycle(&grid, &options, cycle, at(0, 0), goal);
    let ring = [at(2, 1), at(4, 1), at(4, 3), at(2, 3)];
    assert_eq!(check(&ring, at(3, 2)), Ok(()));
    assert_eq!(check(&ring, at(6, 2)), Err(CycleError::NotSeparating));
    assert_eq!(check(&[ring, ring].concat(), at(3, 2)), Err(CycleError::NotSeparating));
    assert_eq!(check(&ring, at(2, 2)), Err(CycleError::EndNotFree));
    assert_eq!(check(&ring[..2], at(3, 2)), Err(CycleError::TooShort(2)));
    assert_eq!(check(&[at(3, 1), at(4, 2), at(3, 3), at(2, 2)], at(3, 2)), Err(CycleError::IllegalStep(0)));
    assert_eq!(check(&[at(2, 1), at(5, 1), at(5, 3), at(2, 3)], at(3, 2)), Err(CycleError::FreeCell(Cell::new(5, 1))));
    for stray in [Point::new(4.2, 1.5), Point::new(f64::NAN, 1.5), at(1_000_000, 1)] {
        assert_eq!(check(&[ring[0], stray, ring[2], ring[3]], at(3, 2)), Err(CycleError::NotACentre(1)));
    }
}

#[test]
fn bad_grids_are_refused_with_their_cause() {
    let refusal = |width, resolution, x, yaw| {
        Geometry::new(width, 2, resolution, Point::new(x, 0.0), yaw).unwrap_err().to_string()
    };
    assert!(refusal(0, 1.0, 0.0, 0.0).contains("0 x 2"));
    assert!(refusal(32_768, 1.0, 0.0, 0.0).contains("32768 x 2"));
    assert!([0.0, -1.0, f64::NAN, f64::INFINITY].iter().all(|&bad| refusal(2, bad, 0.0, 0.0).contains("resolution")));
    assert!([f64::NAN, 1e300].iter().all(|&bad| refusal(2, 1.0, bad, 0.0).contains("origin")));
    assert!(refusal(2, 1.0, 0.0, f64::NAN).contains("yaw NaN"));
    assert!(Grid::new(*drawn(&ROOM).geometry(), vec![0; 3]).unwrap_err().to_string().contains("length is 3"));
    assert!(Patch::new(Cell::new(0, 0), usize::MAX, 2, &[]).is_err());
}

#[test]
fn refused_input_leaves_the_world_as_it_was() {
    let mut world = world_of(drawn(&DOORWAY), |_| ());
    let before = explained(&mut world, at(0, 3), at(8, 3));
    for (x, y) in [(-1, 0), (0, -1), (8, 0), (0, 7), (i32::MAX, i32::MAX)] {
        let error = world.apply_patch(Patch::new(Cell::new(x, y), 2, 1, &[100; 2]).unwrap()).unwrap_err();
        assert!(error.to_string().contains("out of bounds"));
    }
    let wall = add("wall", &[[4.5, 0.0], [4.5, 7.0]], None);
    let hits =
        ObstacleChange::Hits { sensor: "scan".to_owned(), points: vec![Point::new(f64::NAN, 0.0)], expires: None };
    assert!(world.update_obstacles(vec![wall, hits]).unwrap_err().to_string().contains("hit 0 of \"scan\""));
    let crowd = (0..=World::MAX_OBSTACLES).map(|index| add(&index.to_string(), &[[4.5, 3.5]], None)).collect();
    assert!(world.update_obstacles(crowd).unwrap_err().to_string().contains("the limit is 100000"));
    let mut options = *world.options();
    options.robot_radius = f64::NAN;
    assert_eq!(world.set_options(options).unwrap_err().option, "robot_radius");
    let invalid = explained(&mut world, at(0, 3), Point::new(f64::INFINITY, 0.0));
    assert_eq!((invalid.status, &*invalid.reason()), (Status::InvalidInput, "the goal (inf, 0.0) is not finite"));

    assert_eq!((world.grid(), world.statistics().obstacles), (Some(&drawn(&DOORWAY)), 0));
    assert_eq!(explained(&mut world, at(0, 3), at(8, 3)), before);
}

#[test]
fn an_obstacle_may_come_before_the_map_and_sending_it_again_renews_its_lifetime() {
    let mut world = World::new(Options::default()).unwrap();
    let wall = |seconds| vec![add("wall", &[[4.5, 0.0], [4.5, 7.0]], Some(Duration::from_secs(seconds)))];
    world.update_obstacles(wall(1)).unwrap();
    assert_eq!(explained(&mut world, at(0, 3), at(8, 3)).status, Status::NoMap);
    world.set_grid(drawn(&DOORWAY));
    world.update_obstacles(wall(5)).unwrap();
    assert!(!world.expire(Duration::from_secs(4)));
    assert_eq!(world.next_expiry(), Some(Duration::from_secs(5)));
    assert_eq!(explained(&mut world, at(0, 3), at(8, 3)).status, Status::Unreachable);
    assert!(world.expire(Duration::from_secs(5)));
    assert_eq!(explained(&mut world, at(0, 3), at(8, 3)).status, Status::Reachable);
}

fn sparse_grid(width: usize, height: usize, marked: &[(usize, usize, i8)]) -> Grid {
    let mut values = vec![0; width * height];
    marked.iter().for_each(|&(x, y, value)| values[y * width + x] = value);
    Grid::new(Geometry::new(width, height, 1.0, Point::origin(), 0.0).unwrap(), values).unwrap()
}

fn assert_blocked(world: &World, expected: impl Fn(i32, i32) -> bool) {
    let geometry = world.grid().unwrap().geometry();
    for (x, y) in (0..geometry.width() as i32).flat_map(|x| (0..geometry.height() as i32).map(move |y| (x, y))) {
        assert_eq!(world.is_blocked(Cell::new(x, y)), expected(x, y), "({x}, {y})");
    }
}

#[test]
fn a_robot_hundreds_of_cells_wide_is_inflated_exactly() {
    let mut rng = fastrand::Rng::with_seed(1);
    for radius in [299, 301, 350, 420, 100_000] {
        let (x, y) = (rng.usize(..890), rng.usize(..690));
        let marked = [(x, y, 100), (x + 1, y, 100), (x, y + 9, 100), (rng.usize(..900), rng.usize(..700), 100)];
        let world = world_of(sparse_grid(900, 700, &marked), |options| options.robot_radius = f64::from(radius));
        let away = |at: i32, other: usize| (i64::from(at) - other as i64).pow(2);
        assert_blocked(&world, |x, y| marked.iter().any(|m| away(x, m.0) + away(y, m.1) <= i64::from(radius).pow(2)));
    }
}

#[test]
fn a_costmap_gap_far_from_any_obstacle_has_its_exact_clearance() {
    let marked: Vec<_> = (0..40).map(|y| (1000, y, 99)).chain([(1999, 0, 100)]).collect();
    let mut world = world_of(sparse_grid(2000, 40, &marked), |options| options.grid_kind = GridKind::Costmap);
    assert_eq!(explained(&mut world, at(5, 5), at(1499, 0)).passable_radius, Some(500.0));
}

#[test]
fn bodies_of_many_points_are_drawn_again_where_the_grid_changes_under_them() {
    let mut world = world_of(sparse_grid(700, 50, &[]), |_| {});
    // Teeth two cells wide and two apart, on a back that leaves the map on the left.
    let teeth = (0..150).flat_map(|tooth| {
        let x = f64::from(4 * tooth) + 70.5;
        [[x, 9.5], [x, 30.5], [x + 1.0, 30.5], [x + 1.0, 9.5]]
    });
    let outline: Vec<[f64; 2]> = teeth.chain([[667.5, 3.5], [-20.0, 3.5], [-20.0, 9.5]]).collect();
    let points = (0..300).map(|hit| at(33 + 2 * hit, 40 + hit % 3)).collect();
    let hits = ObstacleChange::Hits { sensor: "scan".to_owned(), points, expires: None };
    world.update_obstacles(vec![add("comb", &outline, None), hits]).unwrap();
    let expected = |x: i32, y: i32| match y {
        3..=9 => x <= 667,
        10..=30 => (70..=667).contains(&x) && (x - 70) % 4 < 2,
        _ => (33..633).contains(&x) && x % 2 == 1 && y == 40 + (x - 33) / 2 % 3,
    };
    assert_blocked(&world, expected);
    for (corner, value) in
        [Cell::new(0, 0), Cell::new(300, 7), Cell::new(610, 5)].into_iter().flat_map(|c| [(c, 100), (c, 0)])
    {
        world.apply_patch(Patch::new(corner, 70, 40, &[value; 2800]).unwrap()).unwrap();
    }
    assert_blocked(&world, expected);
}

#[test]
fn a_tight_ring_of_live_obstacles_blames_none_when_the_grid_separates_too() {
    let wall: Vec<_> = (0..20).map(|y| (10, y, 100)).collect();
    let mut world = world_of(sparse_grid(30, 20, &wall), |_| {});
    let mut points: Vec<Point> = (19..=21).flat_map(|x| (9..=11).map(move |y| at(x, y))).collect();
    points.retain(|&point| point != at(20, 10));
    let hits = ObstacleChange::Hits { sensor: "scan".to_owned(), points, expires: None };
    world.update_obstacles(vec![hits]).unwrap();
    let verdict = explained(&mut world, at(2, 2), at(20, 10));
    assert_eq!(verdict.cycle(), [at(19, 9), at(21, 9), at(21, 11), at(19, 11)]);
    assert!(verdict.blockers().is_empty());
}
