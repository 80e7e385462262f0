//! A world with a grid: its layers, and a solver that is told of each change to them.

use super::by_footprint::{FootprintSolver, Robot};
use super::cause::Cause;
use super::endpoint::Endpoint;
use super::layers::{Layers, View};
use super::obstacles::{Delta, Obstacles};
use super::question::Question;
use super::solver::Solver;
use super::statistics::Statistics;
use super::verdict::{Status, Verdict};
use crate::footprint::{FootprintError, Pose};
use crate::grid::{BitPlane, Grid, GridError, Options, Packed, Patch, Regions};

#[derive(Debug, Default)]
pub(super) struct OnGrid {
    layers: Layers,
    pub answering: Answering,
}

/// All that has been worked out on the layers.
#[derive(Debug, Default)]
pub(super) struct Answering {
    disc: Solver,
    /// Made at the first question about a footprint.
    pub by_footprint: Option<Box<FootprintSolver>>,
}

impl OnGrid {
    pub fn layers(&self) -> &Layers {
        &self.layers
    }

    pub fn set_grid(
        &mut self,
        grid: Grid,
        packed: Option<Packed>,
        options: &Options,
        obstacles: &Obstacles,
    ) -> Option<Grid> {
        let is_alike = self.layers.grid().is_some_and(|old| old.geometry() == grid.geometry());
        let old = if is_alike && self.layers.zones.is_none() {
            self.answering.by_footprint.iter_mut().for_each(|solver| solver.touch(grid.geometry().rect()));
            self.layers.replace(grid, obstacles)
        } else {
            let old = self.take_grid();
            self.layers.load(grid, packed, options, obstacles);
            old
        };
        self.changed();
        old
    }

    #[cfg(feature = "cli")]
    pub fn set_keepout(&mut self, masks: Vec<Grid>, options: &Options, obstacles: &Obstacles) {
        self.layers.set_masks(masks);
        self.reload(options, obstacles);
    }

    pub fn grid_slot(&mut self) -> &mut Option<Grid> {
        self.layers.grid_slot()
    }

    pub fn take_grid(&mut self) -> Option<Grid> {
        self.answering.by_footprint = None;
        self.answering.disc.separation.forget();
        self.answering.disc.explainer.forget_regions();
        self.layers.take_grid()
    }

    pub fn reload(&mut self, options: &Options, obstacles: &Obstacles) {
        if let Some(grid) = self.take_grid() {
            self.set_grid(grid, None, options, obstacles);
        }
    }

    #[inline]
    pub fn apply_patch(
        &mut self,
        patch: &Patch<'_>,
        options: &Options,
        obstacles: &Obstacles,
    ) -> Result<(), GridError> {
        let written = self.layers.apply_patch(patch, obstacles)?;
        if self.layers.zones.is_some() {
            self.reload(options, obstacles);
        }
        if let Some(solver) = &mut self.answering.by_footprint {
            solver.touch(written);
        }
        self.changed();
        Ok(())
    }

    pub fn follow(&mut self, delta: &Delta, obstacles: &Obstacles) {
        if !(delta.added.is_empty() && delta.removed.is_empty()) {
            let touched = self.layers.follow(delta, obstacles);
            if let Some(solver) = &mut self.answering.by_footprint {
                solver.follow_obstacles(touched);
            }
            self.changed();
        }
    }

    pub fn statistics(&self) -> Statistics {
        let Solver { separation, explainer, .. } = &self.answering.disc;
        Statistics {
            boxes: separation.boxes().count(),
            nodes: separation.boxes().nodes(),
            insertions: separation.insertions,
            rebuilds: separation.rebuilds,
            labellings: explainer.labellings,
            tile_visits: self.answering.by_footprint.as_ref().map_or(0, |solver| solver.visits()),
            ..Statistics::default()
        }
    }

    #[inline]
    pub fn answer(&mut self, question: &Question, options: &Options, obstacles: &Obstacles) -> Verdict {
        match self.solver_and_view(options, obstacles) {
            Some((disc, view)) => disc.answer(question, view),
            None => Verdict::new(Status::NoMap, Cause::Status),
        }
    }

    /// The question has the poses' positions.
    pub fn answer_for(
        &mut self,
        robot: &mut Robot,
        (question, poses): (&Question, [Pose; 2]),
        options: &Options,
        obstacles: &Obstacles,
    ) -> Verdict {
        match self.solvers_and_view(robot, options, obstacles) {
            Some(Ok((by_footprint, disc, view))) => by_footprint.answer(question, poses, disc, view),
            Some(Err(error)) => Verdict::invalid(error.to_string()),
            None => Verdict::new(Status::NoMap, Cause::Status),
        }
    }

    /// In a clear frame. `None` if the robot has no start cell.
    pub fn reached_cells(
        &mut self,
        start: Pose,
        robot: Option<&mut Robot>,
        options: &Options,
        obstacles: &Obstacles,
    ) -> Option<BitPlane> {
        let map = self.layers.grid()?.geometry().rect();
        let mut cells = BitPlane::empty(map.width(), map.height());
        if let Some(robot) = robot {
            let (by_footprint, _, view) = self.solvers_and_view(robot, options, obstacles)?.ok()?;
            by_footprint.reached_cells(start, view)?.for_each(|span| cells.fill(span));
        } else {
            let (disc, view) = self.solver_and_view(options, obstacles)?;
            let (starts, regions) =
                (Endpoint::on(view, start.position)?.start_cells(view), disc.explainer.regions(view));
            let (reached, spans) = (regions.holding(&starts), map.rows().flat_map(|y| regions.spans(y)));
            spans.filter(|(_, region)| reached.contains(region)).for_each(|(span, _)| cells.fill(span));
        }
        (!cells.is_clear()).then_some(cells)
    }

    /// `None` without a grid.
    #[inline]
    pub fn solver_and_view<'a>(
        &'a mut self,
        options: &'a Options,
        obstacles: &'a Obstacles,
    ) -> Option<(&'a mut Solver, View<'a>)> {
        Some((&mut self.answering.disc, View { grid: self.layers.grid()?, layers: &self.layers, options, obstacles }))
    }

    pub fn solvers_and_view<'a>(
        &'a mut self,
        robot: &mut Robot,
        options: &'a Options,
        obstacles: &'a Obstacles,
    ) -> Option<Result<(&'a mut FootprintSolver, &'a mut Solver, View<'a>), FootprintError>> {
        let view = View { grid: self.layers.grid()?, layers: &self.layers, options, obstacles };
        let Answering { disc, by_footprint } = &mut self.answering;
        let made = by_footprint.take().map_or_else(|| robot.solver(view).map(Box::new), Ok);
        Some(made.map(|solver| (&mut **by_footprint.insert(solver), disc, view)))
    }

    pub fn regions(&mut self, options: &Options) -> Option<Regions<'_>> {
        self.layers.grid()?;
        Some(self.answering.disc.explainer.regions_of(self.layers.blocked(), options.connectivity))
    }

    /// Explanations and ways out also read unblocked cells' values. So they are dropped even if no blocked cell changed.
    #[inline]
    fn changed(&mut self) {
        self.answering.disc.ways_out = None;
        self.answering.disc.explainer.forget_explanations();
        if !self.layers.changes.is_empty() {
            self.answering.disc.explainer.forget_regions();
            self.answering.disc.separation.note(&self.layers.changes);
            self.layers.changes.clear();
        }
    }
}
