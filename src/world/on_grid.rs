//! Questions on a grid: from points to cells to a verdict.

use std::sync::Arc;

use smallvec::smallvec;

use super::ends::{Cells, End};
use super::explain::Explainer;
use super::layers::{Layers, View};
use super::obstacles::{Delta, Obstacles};
use super::verdict::{Cause, Detail, Status, Verdict};
use super::{Question, Statistics};
use crate::grid::{Cell, Grid, GridError, Options, Patch, Ring, Separation};

#[derive(Debug, Default)]
pub(super) struct OnGrid {
    layers: Layers,
    judge: Judge,
}

/// All that is kept from one question to the next.
#[derive(Debug, Default)]
struct Judge {
    separation: Separation,
    explainer: Explainer,
    /// The start cells of the last blocked start.
    ways_out: Option<(End, Cells)>,
}

impl OnGrid {
    pub fn layers(&self) -> &Layers {
        &self.layers
    }

    pub fn set_grid(&mut self, grid: Grid, options: &Options, obstacles: &Obstacles) -> Option<Grid> {
        let old = if self.layers.grid().is_some_and(|old| old.geometry() == grid.geometry()) {
            self.layers.replace(grid, obstacles)
        } else {
            let old = self.take_grid();
            self.layers.load(grid, options, obstacles);
            old
        };
        self.changed();
        old
    }

    pub fn take_grid(&mut self) -> Option<Grid> {
        self.judge.separation.forget();
        self.judge.explainer.forget_regions();
        self.layers.take_grid()
    }

    pub fn reload(&mut self, options: &Options, obstacles: &Obstacles) {
        if let Some(grid) = self.take_grid() {
            self.set_grid(grid, options, obstacles);
        }
    }

    #[inline]
    pub fn apply_patch(&mut self, patch: &Patch<'_>, obstacles: &Obstacles) -> Result<(), GridError> {
        self.layers.apply_patch(patch, obstacles)?;
        self.changed();
        Ok(())
    }

    pub fn follow(&mut self, delta: &Delta, obstacles: &Obstacles) {
        if !(delta.added.is_empty() && delta.removed.is_empty()) {
            self.layers.follow(delta, obstacles);
            self.changed();
        }
    }

    pub fn statistics(&self) -> Statistics {
        let Judge { separation, explainer, .. } = &self.judge;
        Statistics {
            boxes: separation.boxes().count(),
            nodes: separation.boxes().nodes(),
            insertions: separation.insertions,
            rebuilds: separation.rebuilds,
            labellings: explainer.labellings,
            ..Statistics::default()
        }
    }

    #[inline]
    pub fn answer(&mut self, question: &Question, options: &Options, obstacles: &Obstacles) -> Verdict {
        match self.layers.grid() {
            Some(grid) => self.judge.answer(question, View { grid, layers: &self.layers, options, obstacles }),
            None => Verdict::new(Status::NoMap, Cause::Status),
        }
    }

    #[cfg(feature = "ros")]
    pub fn region(&mut self, cell: Cell, options: &Options, obstacles: &Obstacles) -> Option<crate::grid::Region> {
        let grid = self.layers.grid().filter(|grid| grid.geometry().contains(cell))?;
        self.judge.explainer.regions(View { grid, layers: &self.layers, options, obstacles }).at(cell)
    }

    /// Explanations and ways out read more than the blocked cells, so they go even if those are as they were.
    #[inline]
    fn changed(&mut self) {
        self.judge.ways_out = None;
        self.judge.explainer.forget_explanations();
        if !self.layers.changes.is_empty() {
            self.judge.explainer.forget_regions();
            self.judge.separation.note(&self.layers.changes);
            self.layers.changes.clear();
        }
    }
}

enum Outcome {
    Joined([Cell; 2]),
    /// With the ring between the nearest start cell and the nearest goal cell, if it is known already.
    Apart(Option<Arc<Ring>>),
}

impl Judge {
    #[inline]
    fn answer(&mut self, question: &Question, view: View<'_>) -> Verdict {
        let Some(start) = End::on(view, question.start) else {
            return Verdict::new(Status::StartOutsideMap, Cause::Outside(question.start));
        };
        let Some(goal) = End::on(view, question.goal) else {
            return Verdict::new(Status::GoalOutsideMap, Cause::Outside(question.goal));
        };
        let (geometry, blocked) = (view.grid.geometry(), view.layers.blocked());
        let occupied = |status, point, end: End| {
            Verdict::new(status, Cause::Occupied(point, view.occupant(end.cell, question.detail)))
        };
        let starts = if blocked.get(start.cell) { self.ways_out(start, view) } else { smallvec![start.cell] };
        if starts.is_empty() {
            return occupied(Status::StartOccupied, question.start, start);
        }
        // The goal's own cell is the nearest, so the others matter only if it cannot be reached.
        let own_is_free = !blocked.get(goal.cell);
        let goals = if own_is_free { smallvec![goal.cell] } else { goal.goal_cells(view) };
        let mut verdict = if goals.is_empty() {
            occupied(Status::GoalOccupied, question.goal, goal)
        } else {
            let nearest = [starts[0], goals[0]];
            let all_goals = || if own_is_free { goal.goal_cells(view) } else { goals };
            let (mut verdict, ends) = match self.decide(nearest, &starts, all_goals, question.watched, view) {
                Outcome::Joined(ends) => (Verdict::new(Status::Reachable, Cause::Status), ends),
                Outcome::Apart(ring) => (self.explainer.unreachable(nearest, ring, question.detail, view), nearest),
            };
            [verdict.start_used, verdict.goal_used] = ends.map(|cell| Some(geometry.centre(cell)));
            verdict
        };
        if question.detail == Detail::Explained && verdict.status != Status::Reachable {
            verdict.nearest_reachable =
                self.explainer.nearest_reachable(&starts, goal, view).map(|cell| geometry.centre(cell));
        }
        verdict
    }

    /// The red boxes decide a watched goal, unless a tolerance reaches across its ring. The green ones decide the rest.
    #[inline]
    fn decide(
        &mut self,
        nearest: [Cell; 2],
        starts: &[Cell],
        goals: impl FnOnce() -> Cells,
        watched: bool,
        view: View<'_>,
    ) -> Outcome {
        let ring = if watched {
            let tracer = &mut self.explainer.tracer;
            match self.separation.ring(view.layers.blocked(), view.options.connectivity, nearest, tracer) {
                Some(ring) => Some(Arc::clone(ring)),
                None => return Outcome::Joined(nearest),
            }
        } else if self.explainer.regions(view).joins(nearest[0], nearest[1]) {
            return Outcome::Joined(nearest);
        } else {
            None
        };
        let goals = goals();
        let on_one_side =
            |ring: &Ring, cells: &[Cell]| cells[1..].iter().all(|&cell| !ring.separates([cells[0], cell]));
        if ring.as_ref().is_some_and(|ring| on_one_side(ring, starts) && on_one_side(ring, &goals)) {
            return Outcome::Apart(ring);
        }
        let regions = self.explainer.regions(view);
        let reached = regions.holding(starts);
        let goal =
            goals.iter().find(|&&goal| regions.at(goal).is_some_and(|region| reached.binary_search(&region).is_ok()));
        let ends = goal.and_then(|&goal| Some([*starts.iter().find(|&&start| regions.joins(start, goal))?, goal]));
        ends.map_or(Outcome::Apart(ring), Outcome::Joined)
    }

    fn ways_out(&mut self, start: End, view: View<'_>) -> Cells {
        self.ways_out.take_if(|(end, _)| *end != start);
        self.ways_out.get_or_insert_with(|| (start, start.ways_out(view))).1.clone()
    }
}
