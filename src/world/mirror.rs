//! A second world that is kept equal to a first, so that another thread can be asked about it.
//!
//! The two share the grid's values and the obstacles' points. Each has its own bit planes and caches.

use super::obstacles::Live;
use super::state::{Space, World};
use crate::footprint::Footprint;
use crate::grid::{Geometry, Grid, Options};

/// What a world has been told, at one moment. Keep-out masks are left out.
pub(crate) struct Snapshot {
    model: Model,
    /// With its revision.
    grid: Option<(Grid, u64)>,
    obstacles: Live,
}

/// A change to any of these makes the mirror start afresh.
#[derive(PartialEq)]
struct Model {
    options: Options,
    footprint: Option<Footprint>,
    is_open_plane: bool,
}

/// Keeps what was worked out from one snapshot to the next, and redoes only what differs.
#[derive(Default)]
pub(crate) struct Mirror {
    world: Option<(Model, World)>,
    /// The geometry and the revision of the last grid.
    grid: Option<(Geometry, u64)>,
}

impl World {
    /// It copies no cell. `revision` must differ after each change to the grid.
    pub(crate) fn snapshot(&mut self, revision: u64) -> Snapshot {
        let (footprint, is_open_plane) = (self.footprint().cloned(), matches!(self.space, Space::Plane(_)));
        Snapshot {
            model: Model { options: self.options, footprint, is_open_plane },
            grid: self.grid_slot().and_then(Option::as_mut).map(|grid| (grid.share(), revision)),
            obstacles: self.obstacles.live().clone(),
        }
    }

    fn grid_slot(&mut self) -> Option<&mut Option<Grid>> {
        match &mut self.space {
            Space::Grid(grid) => Some(grid.grid_slot()),
            Space::Plane(_) => None,
        }
    }
}

impl Model {
    fn empty_world(&self) -> World {
        let world = if self.is_open_plane { World::open_plane(self.options) } else { World::new(self.options) };
        let mut world = world.expect("the first world has accepted these options");
        world.set_robot(self.footprint.clone(), self.options).expect("only a grid can refuse a footprint");
        world
    }
}

impl Mirror {
    /// All snapshots must be of one world, and come in order.
    pub(crate) fn ask<T>(&mut self, snapshot: Snapshot, ask: impl FnOnce(&mut World) -> T) -> T {
        let Snapshot { model, grid, obstacles } = snapshot;
        self.world.take_if(|(old, _)| *old != model);
        let (_, world) = self.world.get_or_insert_with(|| {
            self.grid = None;
            let world = model.empty_world();
            (model, world)
        });
        let old =
            std::mem::replace(&mut self.grid, grid.as_ref().map(|(grid, revision)| (*grid.geometry(), *revision)));
        if let Some(((grid, _), slot)) = grid.zip(world.grid_slot()) {
            // With a grid of the same geometry in place, `set_grid` works only on the cells that differ.
            *slot = old.filter(|(geometry, _)| geometry == grid.geometry()).map(|_| grid.clone());
            if old != self.grid {
                world.set_grid(grid);
            }
        }
        let delta = world.obstacles.adopt(obstacles);
        world.follow(&delta);

        let answer = ask(world);
        // While the values are shared, a patch to the first world must copy them.
        world.grid_slot().map(Option::take);
        answer
    }
}
