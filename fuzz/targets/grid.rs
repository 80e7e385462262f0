//! A fresh world against flood fills and the checker of cycles.

#![no_main]

use goal_reachability::world::World;
use goal_reachability_fuzz::grids::{self, Model};
use libfuzzer_sys::arbitrary::{Result, Unstructured};

fn run(bytes: &mut Unstructured) -> Result<()> {
    let (options, geometry) = (grids::options(bytes)?, grids::geometry(bytes)?);
    let (start, goal) = (grids::point(bytes, &geometry)?, grids::point(bytes, &geometry)?);
    let grid = grids::grid(bytes, geometry)?;
    let model = Model::new(&grid, options, Vec::new());
    let mut world = World::new(options).unwrap();
    world.set_grid(grid);
    grids::ask(&mut world, &model, start, goal);
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = run(&mut Unstructured::new(bytes));
});
