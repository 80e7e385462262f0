//! One world through patches, sound or not, sensor hits and moves, judged along the way.

#![no_main]

use goal_reachability::grid::{Cell, Grid, Patch};
use goal_reachability::world::{ObstacleChange, World};
use goal_reachability_fuzz::grids::{self, Model};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

const MAX_STEPS: usize = 24;

fn run(bytes: &mut Unstructured) -> Result<()> {
    let (mut options, geometry) = (grids::options(bytes)?, grids::geometry(bytes)?);
    let (mut start, mut goal) = (grids::point(bytes, &geometry)?, grids::point(bytes, &geometry)?);
    let mut grid = Grid::new(geometry, vec![0; geometry.width() * geometry.height()]).unwrap();
    let mut hits = Vec::new();
    let mut world = World::new(options).unwrap();
    world.set_grid(grid.clone());
    for _ in 0..MAX_STEPS {
        let step: u8 = bytes.arbitrary()?;
        match step % 16 {
            0..=7 => {
                let corner = grids::cell(bytes, &geometry)?;
                let (width, height) = (bytes.int_in_range(0..=geometry.width())?, bytes.int_in_range(0..=14)?);
                patch(&mut world, &mut grid, corner, [width, height], &grids::values(bytes, width * height)?);
            }
            8 => {
                let (x, y, size, length): (i32, i32, [usize; 2], u8) = bytes.arbitrary()?;
                patch(&mut world, &mut grid, Cell::new(x, y), size, &vec![100; length.into()]);
            }
            9 => start = grids::point(bytes, &geometry)?,
            10 => {
                start +=
                    nalgebra::Vector2::from(*bytes.choose(&[[0.25, 0.0], [-0.25, 0.0], [0.0, 0.25], [0.0, -0.25]])?)
            }
            11 => goal = grids::point(bytes, &geometry)?,
            12 | 13 => {
                hits = (0..bytes.int_in_range(0..=6)?).map(|_| grids::cell(bytes, &geometry)).collect::<Result<_>>()?;
                let points = hits.iter().map(|&cell| geometry.centre(cell)).collect();
                world
                    .update_obstacles(vec![ObstacleChange::Hits { sensor: "scan".into(), points, expires: None }])
                    .unwrap();
                hits.retain(|&cell| geometry.contains(cell));
            }
            14 => {
                grid = grids::grid(bytes, geometry)?;
                world.set_grid(grid.clone());
            }
            _ => {
                options = grids::options(bytes)?;
                world.set_options(options).unwrap();
            }
        }
        assert_eq!(world.grid(), Some(&grid));
        if step >= 128 {
            grids::ask(&mut world, &Model::new(&grid, options, vec![("scan".into(), hits.clone())]), start, goal);
        }
    }
    Ok(())
}

/// The world must take the patch exactly if it is sound, and `grid` follows.
fn patch(world: &mut World, grid: &mut Grid, corner: Cell, [width, height]: [usize; 2], values: &[i8]) {
    let geometry = *grid.geometry();
    let fits = |at: i32, size: usize, side: usize| at >= 0 && i128::from(at) + size as i128 <= side as i128;
    let is_sound = width as u128 * height as u128 == values.len() as u128
        && fits(corner.x, width, geometry.width())
        && fits(corner.y, height, geometry.height());
    let applied = Patch::new(corner, width, height, values).and_then(|patch| world.apply_patch(patch));
    assert_eq!(applied.is_ok(), is_sound, "{applied:?}");
    if is_sound {
        let mut cells = grid.values().to_vec();
        for (index, &value) in values.iter().enumerate() {
            cells[(corner.y as usize + index / width) * geometry.width() + corner.x as usize + index % width] = value;
        }
        *grid = Grid::new(geometry, cells).unwrap();
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = run(&mut Unstructured::new(bytes));
});
