//! From two poses to a verdict.

use std::sync::Arc;

use super::ends::Ends;
use super::kept::{Kept, Outcome};
use super::solver::FootprintSolver;
use crate::footprint::{Cage, Pose, Poses, Side};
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
        let outcome = kept.unwrap_or_else(|| self.decide(&ends, nearest, view));
        let (mut verdict, used) = match &outcome {
            Outcome::Joined(used) => (self.joined(&ends, *used, goal_cell, question, view), *used),
            Outcome::Caged(..) if question.detail == Detail::Status => {
                (Verdict::new(Status::Unreachable, Cause::Status), nearest)
            }
            Outcome::Caged(cage, proof) if is_explained => {
                (self.explain_cage(cage, proof, &ends, nearest, &mut disc.explainer, view), nearest)
            }
            Outcome::Caged(_, proof) => {
                (Verdict::new(Status::Unreachable, Cause::Caged(Arc::clone(proof), None)), nearest)
            }
        };
        [verdict.start_used, verdict.goal_used] = used.map(|cell| Some(view.grid.geometry().centre(cell)));
        self.kept[slot] = Some(Kept { ends, outcome });
        verdict
    }

    /// At some heading.
    pub fn reached_cells(&mut self, start: Pose, view: View<'_>) -> Option<impl Iterator<Item = Span>> {
        self.catch_up(view);
        let ends = Ends::of([start; 2], &self.footprint, &self.search.space, view)?;
        let (search, from) = self.search_from(&ends);
        search.close(from);
        Some(from.spans())
    }

    /// `nearest` are the start cell and the goal cell nearest the two points.
    fn decide(&mut self, ends: &Ends, nearest: [Cell; 2], view: View<'_>) -> Outcome {
        if self.search.wide_cells_join(nearest) {
            return Outcome::Joined(nearest);
        }
        let (search, from) = self.search_from(ends);
        let (mut cut_off, only) = (Side::default(), |cell| Poses::of_cells(&[cell], ends.goals.headings));
        let goal = if search.reaches(from, only(nearest[1]), &mut cut_off) {
            nearest[1]
        } else if ends.goals != only(nearest[1]) && search.reaches(from, ends.goals.clone(), &mut cut_off) {
            search.nearest(from, &ends.goals, ends.goal.position, &cut_off).unwrap_or(nearest[1])
        } else {
            let cage = if from.is_closed() { Cage::of(from, true) } else { Cage::of(&cut_off, false) };
            let proof = CageProof {
                outline: cage.outline.iter().map(|&corner| view.grid.geometry().point_at(corner)).collect(),
                holds_start: cage.holds_start,
                area: cage.cell_count() as f64 * view.grid.geometry().resolution().powi(2),
                blockers: self.blockers(&cage, ends, nearest, view),
            };
            return Outcome::Caged(Arc::new(cage), Arc::new(proof));
        };
        let mut nearest_way_out = || {
            let mut back = search.side(only(goal), &Side::default());
            search.nearest(&mut back, &ends.starts, ends.start.position, &Side::default())
        };
        Outcome::Joined([(!ends.fits).then(&mut nearest_way_out).flatten().unwrap_or(nearest[0]), goal])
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
