//! Long ways through many tiles: what one question leaves for the next changes no answer, and saves its work.

use goal_reachability::grid::{Cell, Patch};
use goal_reachability::world::{Detail, ObstacleChange, Status, Verdict};

use crate::changes::pallet;
use crate::*;

/// In cells. A cart of 19 by 5 takes the corners, unless a post stands near one.
const PITCH: usize = 11;

fn cart() -> Footprint {
    footprint(&[[9.6, 2.6], [-9.6, 2.6], [-9.6, -2.6], [9.6, -2.6]], RESOLUTION * 1.0001)
}

/// With one way from each place to any other, and then halls that open more. Two are in opposite corners.
fn maze(rng: &mut fastrand::Rng, count: usize, halls: usize) -> Grid {
    let (mut path, mut boxes, mut seen) = (vec![[0usize; 2]], Vec::new(), std::collections::HashSet::from([[0; 2]]));
    while let Some(&[x, y]) = path.last() {
        let beside = [[x + 1, y], [x.wrapping_sub(1), y], [x, y + 1], [x, y.wrapping_sub(1)]].into_iter();
        let Some([u, v]) =
            rng.choice(Vec::from_iter(beside.filter(|at| at[0].max(at[1]) < count && !seen.contains(at))))
        else {
            path.pop();
            continue;
        };
        boxes.push([x.min(u) * PITCH + 1, y.min(v) * PITCH + 1, (x.max(u) + 1) * PITCH, (y.max(v) + 1) * PITCH]);
        seen.insert([u, v]);
        path.push([u, v]);
    }
    let side = count * PITCH + 1;
    boxes.extend((0..halls).map(|_| [(); 2].map(|()| rng.usize(..side - 30))).map(|[x, y]| [x, y, x + 30, y + 30]));
    boxes.extend([1, side - 2 * PITCH].map(|at| [at, at, at + 2 * PITCH - 1, at + 2 * PITCH - 1]));
    carved(side, side, &boxes)
}

/// Where four rooms meet.
fn place(x: usize, y: usize) -> Pose {
    Point::from([x, y].map(|at| ((at * PITCH) as f64 + 11.5) * RESOLUTION)).into()
}

fn paint(world: &mut World, [x, y]: [usize; 2], side: usize, value: i8) {
    let values = vec![value; side * side];
    world.apply_patch(Patch::new(Cell::new(x as i32, y as i32), side, side, &values).unwrap()).unwrap();
}

fn floods(world: &mut World, work: impl FnOnce(&mut World)) -> u64 {
    let before = world.statistics().tile_visits;
    work(world);
    world.statistics().tile_visits - before
}

#[test]
fn after_moves_patches_and_obstacles_each_answer_is_a_fresh_worlds_and_the_checkers() {
    const COUNT: usize = 13;
    let (mut reachable, mut cages, mut checked) = (0, 0, 0);
    for seed in 0..16 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (grid, mut options) = (maze(rng, COUNT, seed as usize % 4), random_options(rng));
        options.grid_kind = GridKind::Map;
        let robot = if seed % 4 == 3 { footprint(SHAPES[6], RESOLUTION * 0.80001) } else { cart() };
        let (mut world, mut live) = (world_of(&grid, options, &robot), Vec::new());
        let (mut start, mut goal) = (place(0, 0), place(COUNT - 2, COUNT - 2));
        for step in 0..30 {
            let (corner, context) =
                ([(); 2].map(|()| rng.usize(..COUNT * PITCH - 12)), format!("seed {seed}, step {step}"));
            match rng.u8(..10) {
                0..3 => {
                    (0..6).for_each(|_| paint(&mut world, [(); 2].map(|()| rng.usize(1..COUNT) * PITCH + 1), 2, 100))
                }
                3 => paint(&mut world, corner, 12, [0, -1][step % 2]),
                4 | 5 => {
                    live = pallet("pallet", random_pose(rng, &world).position, 0.01);
                    live.extend(rng.bool().then_some(ObstacleChange::RemoveAll));
                    world.update_obstacles(live.clone()).unwrap();
                }
                6 => drop(world.set_grid(grid.clone())),
                7 => start = random_pose(rng, &world),
                8 => start.position += nalgebra::Vector2::new(rng.f64() - 0.5, rng.f64() - 0.5) * 0.3,
                _ => goal = random_pose(rng, &world),
            }
            // The watched goal's cage may be one that has been kept. The other is new, and so is all that is said of it.
            let other = random_pose(rng, &world);
            let fresh = || {
                let mut fresh = world_of(world.grid().unwrap(), options, &robot);
                fresh.update_obstacles(live.clone()).unwrap();
                fresh
            };
            let new =
                [fresh().watch_pose(start, goal, Detail::Proof), fresh().check_pose(start, other, Detail::Explained)];
            let watched = world.watch_pose(start, goal, Detail::Proof);
            let essence = |it: &Verdict| (it.status, it.start_used, it.goal_used);
            assert_eq!(essence(&watched), essence(&new[0]), "{context}");
            let explained = world.check_pose(start, other, Detail::Explained);
            let said = |it: &Verdict| (essence(it), it.cage().to_vec(), it.nearest_reachable, it.pinch, it.reason());
            assert_eq!(said(&explained), said(&new[1]), "{context}");
            reachable += usize::from(watched.status == Status::Reachable);
            cages += usize::from(!explained.cage().is_empty());
            if !watched.cage().is_empty() && world.statistics().obstacles == 0 && step % 6 == 0 {
                verify_cage(world.grid().unwrap(), &options, &robot, watched.cage(), start, goal).expect(&context);
                checked += 1;
            }
        }
    }
    assert!(reachable > 80 && cages > 40 && checked > 3, "{reachable} ways, {cages} cages, {checked} checked");
}

#[test]
fn a_move_or_a_patch_on_the_way_or_off_it_costs_a_few_tiles() {
    const COUNT: usize = 70;
    let rng = &mut fastrand::Rng::with_seed(1);
    let grid = maze(rng, COUNT, 0);
    for ask in [World::watch_pose, World::check_pose] {
        let mut world = world_of(&grid, Options::default(), &cart());
        let cost = |world: &mut World, start: Pose| {
            let goal = place(COUNT - 2, COUNT - 2);
            floods(world, |world| assert_eq!(ask(world, start, goal, Detail::Proof).status, Status::Reachable))
        };
        let (cold, mut patches) = (cost(&mut world, place(0, 0)), 0);
        assert!(cold > 200, "{cold}");
        for y in [0.45, 0.55, 0.65] {
            assert!(cost(&mut world, Pose::new(Point::new(1.15, y), 0.0)) < cold / 50);
        }
        // Posts by the walls, which may narrow a way or shut it.
        for _ in 0..20 {
            let post = [rng.usize(..COUNT) * PITCH + 1, rng.usize(..COUNT) * PITCH + 1];
            for value in [100, 0] {
                paint(&mut world, post, 1, value);
                patches += floods(&mut world, |world| {
                    _ = ask(world, place(0, 0), place(COUNT - 2, COUNT - 2), Detail::Status)
                });
            }
        }
        assert!(patches > 0 && patches / 40 < cold / 20, "{patches} against {cold}");
        assert!(cost(&mut world, place(0, 0)) < cold / 20);
    }
}

#[test]
fn goals_in_one_cage_share_its_search_when_they_are_explained() {
    let grid = carved(
        900,
        400,
        &[[5, 5, 420, 395], [420, 10, 450, 17], [443, 10, 450, 60], [443, 53, 470, 60], [470, 5, 860, 395]],
    );
    let [plain, explained] = [Detail::Proof, Detail::Explained].map(|detail| {
        let rng = &mut fastrand::Rng::with_seed(1);
        floods(&mut world_of(&grid, Options::default(), &footprint(SHAPES[0], RESOLUTION)), |world| {
            for _ in 0..30 {
                let goal = Point::new(50.0 + 30.0 * rng.f64(), 5.0 + 30.0 * rng.f64());
                assert!(!world.check_pose(Point::new(5.0, 5.0).into(), goal.into(), detail).cage().is_empty());
            }
        })
    });
    assert!(explained < 2 * plain, "{explained} against {plain}");
}
