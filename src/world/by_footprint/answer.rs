//! From two poses to a verdict.

use std::sync::Arc;

use super::ends::Ends;
use super::kept::{Kept, Outcome};
use super::solver::FootprintSolver;
use crate::footprint::{Pose, Poses};
use crate::grid::{Cell, Span};
use crate::world::cause::{CageProof, Cause, GoalCell, Occupant, StartCell, UnknownCells, Way};
use crate::world::endpoint::Endpoint;
use crate::world::layers::View;
use crate::world::question::Question;
use crate::world::solver::Solver;
use crate::world::verdict::{Detail, Status, Verdict};

impl FootprintSolver {
    /// The question has the poses' positions.
    pub fn answer(&mut self, question: &Question, poses: [Pose; 2], disc: &mut Solver, view: View<'_>) -> Verdict {
        self.catch_up(view);
        let Some(ends) = Ends::of(poses, &self.footprint, &self.search.space, view) else {
            return disc.answer(question, view);
        };
        let occupied = |this: &Self, status, end: Endpoint, pose: Pose| {
            let is_blocked = this.search.space.blocked.get(end.cell);
            let tight = Occupant::TooTight { is_facing: pose.yaw.is_some() };
            let occupant = if is_blocked { view.occupant(end.cell, question.detail) } else { tight };
            Verdict::new(status, Cause::Occupied(pose.position, occupant))
        };
        let Some(start_cell) = self.search.nearest_free(&ends.starts, ends.start.position) else {
            return occupied(self, Status::StartOccupied, ends.start, poses[0]);
        };
        let is_explained = question.detail == Detail::Explained;
        let Some(goal_cell) = self.search.nearest_free(&ends.goals, ends.goal.position) else {
            let nearest_reachable = is_explained.then(|| self.nearest_reachable(&ends, view)).flatten();
            let may_open = is_explained.then(|| self.may_open(None, &ends, view));
            return Verdict {
                nearest_reachable,
                may_open,
                ..occupied(self, Status::GoalOccupied, ends.goal, poses[1])
            };
        };
        let mut ask_disc = |detail| disc.answer(&Question { detail, steps_out: !ends.fits, ..*question }, view);
        if let Some(cut_off) = self.has_disc.then(|| ask_disc(question.detail.min(Detail::Proof)))
            && cut_off.status == Status::Unreachable
        {
            return match is_explained {
                true => {
                    Verdict { nearest_reachable: self.nearest_reachable(&ends, view), ..ask_disc(Detail::Explained) }
                }
                false => cut_off,
            };
        }

        let (slot, nearest) = (usize::from(question.watched), [start_cell, goal_cell]);
        let kept = self.kept[slot].as_ref().and_then(|kept| kept.outcome_for(&ends, &mut self.search));
        let outcome = kept.or_else(|| self.way(&ends, nearest).map(Outcome::Joined));
        let outcome = outcome.or_else(|| (question.detail > Detail::Status).then(|| self.caged(&ends, nearest, view)));
        let (mut verdict, used) = match &outcome {
            Some(Outcome::Joined(used)) => (self.joined(&ends, *used, goal_cell, question, view), *used),
            Some(Outcome::Caged(cage, proof)) if is_explained => {
                (self.explain_cage(cage, proof, &ends, nearest, &mut disc.explainer, view), nearest)
            }
            Some(Outcome::Caged(_, proof)) if question.detail > Detail::Status => {
                (Verdict::new(Status::Unreachable, Cause::Caged(Arc::clone(proof), None)), nearest)
            }
            _ => (Verdict::new(Status::Unreachable, Cause::Status), nearest),
        };
        [verdict.start_used, verdict.goal_used] = used.map(|cell| Some(view.grid.geometry().centre(cell)));
        if let Some(outcome) = outcome {
            self.kept[slot] = Some(Kept { ends, outcome });
        }
        verdict
    }

    /// At some heading.
    pub fn reached_cells(&mut self, start: Pose, view: View<'_>) -> Option<impl Iterator<Item = Span> + use<>> {
        self.catch_up(view);
        let ends = Ends::of([start; 2], &self.footprint, &self.search.space, view)?;
        Some(self.search.reached(&ends.starts).into_spans())
    }

    /// The start cell and the goal cell used, if the ends are joined. `nearest` are those nearest the two points.
    fn way(&mut self, ends: &Ends, nearest: [Cell; 2]) -> Option<[Cell; 2]> {
        let (search, only) = (&mut self.search, |cell| Poses::of_cells(&[cell], ends.goals.headings));
        if search.wide_cells_join(nearest) {
            return Some(nearest);
        }
        let goal = if search.joins(&ends.starts, &only(nearest[1])) {
            nearest[1]
        } else if ends.goals != only(nearest[1]) {
            search.nearest(&ends.starts, &ends.goals, ends.goal.position)?
        } else {
            return None;
        };
        let way_out = (!ends.fits).then(|| search.nearest(&only(goal), &ends.starts, ends.start.position));
        Some([way_out.flatten().unwrap_or(nearest[0]), goal])
    }

    fn caged(&mut self, ends: &Ends, nearest: [Cell; 2], view: View<'_>) -> Outcome {
        let (cage, geometry) = (self.search.cage(&ends.starts, &ends.goals), view.grid.geometry());
        let proof = CageProof {
            outline: cage.outline.iter().map(|&corner| geometry.point_at(corner)).collect(),
            holds_start: cage.holds_start,
            area: cage.cell_count as f64 * geometry.resolution().powi(2),
            blockers: self.blockers(&cage, ends, nearest, view),
        };
        Outcome::Caged(cage, Arc::new(proof))
    }

    fn joined(
        &mut self,
        ends: &Ends,
        used: [Cell; 2],
        nearest_goal: Cell,
        asked: &Question,
        view: View<'_>,
    ) -> Verdict {
        let distance = (view.grid.geometry().centre(used[1]) - asked.goal).norm();
        let way = Way {
            start: if ends.fits { StartCell::Free } else { StartCell::Blocked },
            goal: match (used[1] == ends.goal.cell, nearest_goal == ends.goal.cell) {
                (true, _) => GoalCell::Reached,
                (false, true) => GoalCell::CutOff(distance),
                (false, false) => GoalCell::Blocked(distance),
            },
            unknown: match (view.options.allow_unknown, asked.detail) {
                (false, _) => UnknownCells::NotNeeded,
                (true, Detail::Explained) => self.unknown_cells(ends, used[1], view),
                (true, _) => UnknownCells::MayBeNeeded,
            },
        };
        let needs_unknown = (asked.detail == Detail::Explained).then_some(way.unknown == UnknownCells::Needed);
        Verdict { needs_unknown, ..Verdict::new(Status::Reachable, Cause::Joined(way)) }
    }
}
