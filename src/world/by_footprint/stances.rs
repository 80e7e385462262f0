//! Single poses of a footprint, tested one after another from one start.

use super::ends::{Ends, fits};
use super::solver::FootprintSolver;
use crate::footprint::{Headings, Pose, Poses};
use crate::grid::{BitPlane, Cell};
use crate::world::layers::View;

pub(in crate::world) struct Stances<'a> {
    solver: &'a mut FootprintSolver,
    ends: Ends,
    grid_yaw: f64,
}

impl<'a> Stances<'a> {
    /// `None` if the start is off the map.
    pub fn new(solver: &'a mut FootprintSolver, start: Pose, view: View<'_>) -> Option<Self> {
        solver.catch_up(view);
        let ends = Ends::of([start; 2], &solver.footprint, &solver.search.space, view)?;
        Some(Self { solver, ends, grid_yaw: view.grid.geometry().yaw() })
    }

    /// The cells that the robot's origin may not be in.
    pub fn blocked(&self) -> &BitPlane {
        &self.solver.search.space.blocked
    }

    /// Whether the robot's own pose is not free.
    pub fn steps_out(&self) -> bool {
        !self.ends.fits
    }

    /// At exactly the pose's yaw.
    pub fn fits(&self, cell: Cell, pose: Pose) -> bool {
        fits(cell, Some(self.heading(pose)), &self.solver.footprint, &self.solver.search.space)
    }

    pub fn reaches(&mut self, cell: Cell, pose: Pose) -> bool {
        let headings = Headings::between(self.heading(pose), self.heading(pose));
        let search = &mut self.solver.search;
        self.ends.fits && search.wide_cells_join([self.ends.start.cell, cell])
            || search.joins(&self.ends.starts, &Poses::of_cells(&[cell], headings))
    }

    fn heading(&self, pose: Pose) -> f64 {
        pose.yaw.unwrap_or(0.0) - self.grid_yaw
    }
}
