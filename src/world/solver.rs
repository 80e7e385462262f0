//! Questions on a grid: from points to cells to a verdict.

use std::sync::Arc;

use smallvec::smallvec;

use super::cause::{Barrier, Cause, GoalCell, StartCell, UnknownCells, Way};
use super::endpoint::{Cells, Endpoint};
use super::explain::Explainer;
use super::layers::View;
use super::question::Question;
use super::verdict::{Detail, Status, Verdict};
use crate::Point;
use crate::grid::{Cell, CellCycle, Separation};

/// Holds all that is kept from one question to the next.
#[derive(Debug, Default)]
pub(super) struct Solver {
    pub separation: Separation,
    pub explainer: Explainer,
    /// The start cells of the last blocked start.
    pub ways_out: Option<(Endpoint, Cells)>,
}

enum Outcome {
    Joined([Cell; 2]),
    Apart {
        /// Between the nearest start cell and the nearest goal cell, if it is known already.
        cycle: Option<Arc<CellCycle>>,
        /// Whether all the start cells are on one side of it.
        holds_for_all_starts: bool,
    },
}

impl Solver {
    #[inline]
    pub fn answer(&mut self, question: &Question, view: View<'_>) -> Verdict {
        let outside = |point| Cause::Outside(point, Box::new(*view.grid.geometry()));
        let Some(start) = Endpoint::on(view, question.start) else {
            return Verdict::new(Status::StartOutsideMap, outside(question.start));
        };
        let Some(goal) = Endpoint::on(view, question.goal) else {
            return Verdict::new(Status::GoalOutsideMap, outside(question.goal));
        };
        let (geometry, blocked) = (view.grid.geometry(), view.layers.blocked());
        let occupied = |status, point, end: Endpoint| {
            Verdict::new(status, Cause::Occupied(point, view.occupant(end.cell, question.detail)))
        };
        let start_is_blocked = blocked.get(start.cell) | question.steps_out;
        let starts = if start_is_blocked { self.ways_out(start, view) } else { smallvec![start.cell] };
        if starts.is_empty() {
            return occupied(Status::StartOccupied, question.start, start);
        }
        // The goal's own cell is the nearest, so the others matter only if it cannot be reached.
        let own_is_free = !blocked.get(goal.cell);
        let goals = if own_is_free { smallvec![goal.cell] } else { goal.goal_cells(blocked, view) };
        if goals.is_empty() {
            let nearest_reachable = self.nearest_reachable(&starts, goal, question.detail, view);
            let may_open = nearest_reachable.map(|_| self.explainer.may_open([start, goal], starts[0], view));
            return Verdict { nearest_reachable, may_open, ..occupied(Status::GoalOccupied, question.goal, goal) };
        }
        let nearest = [starts[0], goals[0]];
        let all_goals = || if own_is_free { goal.goal_cells(blocked, view) } else { goals };
        let centre = |cell| Some(geometry.centre(cell));
        // Each verdict is put together where it is returned: copying one costs a tenth of a look-up.
        match self.decide(nearest, &starts, all_goals, question.watched, view) {
            Outcome::Joined([from, to]) => {
                let distance = || (geometry.centre(to) - question.goal).norm();
                let mut way = Way {
                    start: if start_is_blocked { StartCell::Blocked } else { StartCell::Free },
                    goal: match (to == goal.cell, own_is_free) {
                        (true, _) => GoalCell::Reached,
                        (false, true) => GoalCell::CutOff(distance()),
                        (false, false) => GoalCell::Blocked(distance()),
                    },
                    unknown: if view.options.allow_unknown {
                        UnknownCells::MayBeNeeded
                    } else {
                        UnknownCells::NotNeeded
                    },
                };
                let mut needs_unknown = None;
                if question.detail == Detail::Explained {
                    (way.start, way.unknown) = self.explain_way(way.start, [start, goal], to, view);
                    needs_unknown = Some(way.unknown == UnknownCells::Needed);
                }
                let (start_used, goal_used) = (centre(from), centre(to));
                Verdict { start_used, goal_used, needs_unknown, ..Verdict::new(Status::Reachable, Cause::Joined(way)) }
            }
            Outcome::Apart { .. } if question.detail == Detail::Status => {
                let [start_used, goal_used] = nearest.map(centre);
                Verdict { start_used, goal_used, ..Verdict::new(Status::Unreachable, Cause::Status) }
            }
            Outcome::Apart { cycle, holds_for_all_starts } => {
                // The explanation is of one pair of regions, even where the cycle holds for more.
                let has_other_ways_out = starts.len() > 1
                    && (question.detail == Detail::Explained || !holds_for_all_starts)
                    && self.explainer.regions(view).holding(&starts).len() > 1;
                let barrier = Barrier { has_other_ways_out, goal_is_blocked: !own_is_free, ..Barrier::default() };
                let mut verdict = self.explainer.unreachable(nearest, cycle, barrier, question.detail, view);
                [verdict.start_used, verdict.goal_used] = nearest.map(centre);
                verdict.nearest_reachable = self.nearest_reachable(&starts, goal, question.detail, view);
                verdict.may_open =
                    verdict.may_open.map(|it| it || self.explainer.may_open([start, goal], starts[0], view));
                verdict
            }
        }
    }

    fn nearest_reachable(&mut self, starts: &[Cell], goal: Endpoint, detail: Detail, view: View<'_>) -> Option<Point> {
        let cell = (detail == Detail::Explained).then(|| self.explainer.nearest_reachable(starts, goal, view))??;
        Some(view.grid.geometry().centre(cell))
    }

    /// The red boxes decide a watched goal, unless a tolerance reaches across its cycle. Green ones decide the rest.
    #[inline]
    fn decide(
        &mut self,
        nearest: [Cell; 2],
        starts: &[Cell],
        goals: impl FnOnce() -> Cells,
        watched: bool,
        view: View<'_>,
    ) -> Outcome {
        let cycle = if watched {
            let tracer = &mut self.explainer.tracer;
            match self.separation.cycle(view.layers.blocked(), view.options.connectivity, nearest, tracer) {
                Some(cycle) => Some(Arc::clone(cycle)),
                None => return Outcome::Joined(nearest),
            }
        } else if self.explainer.regions(view).joins(nearest[0], nearest[1]) {
            return Outcome::Joined(nearest);
        } else {
            None
        };
        let goals = goals();
        let on_one_side =
            |cycle: &CellCycle, cells: &[Cell]| cells[1..].iter().all(|&cell| !cycle.separates([cells[0], cell]));
        if cycle.as_ref().is_some_and(|cycle| on_one_side(cycle, starts) && on_one_side(cycle, &goals)) {
            return Outcome::Apart { cycle, holds_for_all_starts: true };
        }
        let regions = self.explainer.regions(view);
        let reached = regions.holding(starts);
        let goal =
            goals.iter().find(|&&goal| regions.at(goal).is_some_and(|region| reached.binary_search(&region).is_ok()));
        let ends = goal.and_then(|&goal| Some([*starts.iter().find(|&&start| regions.joins(start, goal))?, goal]));
        ends.map_or(Outcome::Apart { cycle, holds_for_all_starts: false }, Outcome::Joined)
    }

    #[inline(never)]
    fn explain_way(
        &mut self,
        own: StartCell,
        ends: [Endpoint; 2],
        goal_used: Cell,
        view: View<'_>,
    ) -> (StartCell, UnknownCells) {
        let known_space = self.explainer.known_space(view);
        known_space
            .map_or((own, UnknownCells::NotNeeded), |known_space| known_space.explain(own, ends, goal_used, view))
    }

    fn ways_out(&mut self, start: Endpoint, view: View<'_>) -> Cells {
        self.ways_out.take_if(|(end, _)| *end != start);
        self.ways_out.get_or_insert_with(|| (start, start.ways_out(view.layers.blocked(), view))).1.clone()
    }
}
