//! Any bytes as a map's YAML file. What loads must be a grid that can be asked about.

#![no_main]

use std::sync::Once;

use goal_reachability::files::load_map;
use goal_reachability::grid::{Cell, Options};
use goal_reachability::world::{Detail, Status, World};
use goal_reachability_fuzz::{check_refusal, write};

static IMAGE: Once = Once::new();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    IMAGE.call_once(|| drop(write("office.png", b"P2 3 2 255 254 0 205 100 30 255")));
    let grid = match load_map(write("map.yaml", bytes)) {
        Ok(map) => map.grid,
        Err(error) => return check_refusal(&error),
    };
    assert!(grid.values().len() == 6 && grid.values().iter().all(|value| (-1..=100).contains(value)));
    let geometry = *grid.geometry();
    let [start, goal] = [Cell::new(0, 1), Cell::new(2, 0)].map(|cell| geometry.centre(cell));
    assert_eq!(geometry.cell_at(goal), Some(Cell::new(2, 0)));
    let mut world = World::new(Options::default()).unwrap();
    world.set_grid(grid);
    assert_ne!(world.watch(start, goal, Detail::Explained).status, Status::InvalidInput);
});
