//! Grids of many bands of rows, up to the widest and the tallest allowed, held to a flood fill and to the checker.

use goal_reachability::Point;
use goal_reachability::grid::{Cell, Connectivity, Geometry, Grid, Options, Patch, verify_cycle};
use goal_reachability::world::{Detail, Status, World};

/// Each row is the last with some stretches redrawn, so that there are repeats, smooth walls and noise.
fn drifting_grid(rng: &mut fastrand::Rng, width: usize, height: usize) -> Grid {
    let (density, longest) = ([0.1, 0.4, 0.55][rng.usize(..3)], [1, 4, 70][rng.usize(..3)]);
    let (mut row, mut values) = (vec![0; width], Vec::new());
    for _ in 0..height {
        for _ in 0..[0, 1, width / longest / 8 + 1, width / longest + 1][rng.usize(..4)] {
            let first = rng.usize(..width);
            row[first..(first + rng.usize(1..=longest)).min(width)].fill(if rng.f64() < density { 100 } else { 0 });
        }
        values.extend_from_slice(&row);
    }
    Grid::new(Geometry::new(width, height, 1.0, Point::origin(), 0.0).unwrap(), values).unwrap()
}

fn flood(grid: &Grid, connectivity: Connectivity, start: Cell) -> Vec<bool> {
    let (mut reached, mut open) = (vec![false; grid.values().len()], vec![start]);
    while let Some(cell) = open.pop() {
        if grid.value(cell) == Some(0) && !std::mem::replace(&mut reached[index(grid, cell)], true) {
            let steps = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)];
            let count = if connectivity == Connectivity::Four { 4 } else { 8 };
            open.extend(steps[..count].iter().map(|(dx, dy)| Cell::new(cell.x + dx, cell.y + dy)));
        }
    }
    reached
}

fn index(grid: &Grid, cell: Cell) -> usize {
    cell.y as usize * grid.geometry().width() + cell.x as usize
}

#[test]
fn large_grids_agree_with_a_flood_fill_fresh_and_after_patches() {
    let mut tally = [0; 2];
    for seed in 0..60 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (width, height) =
            [(Geometry::MAX_SIDE, 7), (5, Geometry::MAX_SIDE), (1022, 150), (511, 300)][seed as usize % 4];
        let mut options = Options::default();
        (options.connectivity, options.start_tolerance) =
            ([Connectivity::Four, Connectivity::Eight][rng.usize(..2)], 0.0);
        let mut world = World::new(options).unwrap();
        world.set_grid(drifting_grid(rng, width, height));
        let mut any_cell = || Cell::new(rng.i32(0..width as i32), rng.i32(0..height as i32));
        let (start, watched) = (any_cell(), any_cell());
        for round in 0..4 {
            for (index, cell) in (0..300).map(|_| any_cell()).enumerate() {
                world.apply_patch(Patch::new(cell, 1, 1, &[[100, 0][index % 2]]).unwrap()).unwrap();
            }
            for end in [start, watched] {
                world.apply_patch(Patch::new(end, 1, 1, &[0]).unwrap()).unwrap();
            }
            let grid = world.grid().unwrap().clone();
            let (reached, centre) = (flood(&grid, options.connectivity, start), |cell| grid.geometry().centre(cell));
            let verdict = world.watch(centre(start), centre(watched), Detail::Proof);
            let joined = reached[index(&grid, watched)];
            assert_eq!(verdict.status == Status::Reachable, joined, "seed {seed}, round {round}");
            if !joined {
                verify_cycle(&grid, &options, verdict.cycle(), centre(start), centre(watched)).unwrap();
            }
            tally[usize::from(joined)] += 1;
            for goal in (0..500).map(|_| any_cell()) {
                let status = world.check(centre(start), centre(goal), Detail::Status).status;
                assert_eq!(status == Status::Reachable, reached[index(&grid, goal)], "seed {seed}, {goal:?}");
            }
        }
    }
    assert!(tally.iter().all(|&count| count > 40), "{tally:?}");
}
