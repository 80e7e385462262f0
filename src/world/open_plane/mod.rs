//! Questions in the open plane, answered from the live obstacles alone.
//!
//! Statuses are exact. A sensor's hit is a point; one beyond [`MAX_COORDINATE`](crate::convex::MAX_COORDINATE) is
//! left out. The nearest reachable point stays 1 µm from obstacles. In a crowd, its search treats gaps under 2 µm as
//! closed.
//!
//! The intersection graph itself is kept, so that obstacles can go. Any other goal than the watched one is answered by
//! a recent cycle, or else by a search of the components that its segment meets.

mod boundary;
mod capsule;
mod cycles;
mod layout;
mod nearest;
mod walk;
mod watch;

use super::cause::{Barrier, Cause, Occupant};
use super::obstacles::{Delta, Obstacles};
use super::question::Question;
use super::statistics::Statistics;
use super::verdict::{Detail, Status, Verdict};
use crate::Point;
use crate::convex::{Crowded, Graph, InputError, Segment};
use cycles::{PieceCycle, RecentCycles};
use layout::Layout;
use nearest::nearest_reachable;
use watch::Watch;

/// This far from its origin, in metres, the index blurs boxes by a centimetre, and is made again round the start.
const SHARP_RANGE: f64 = 1e5;

#[derive(Debug, Default)]
pub(super) struct OpenPlane {
    layout: Option<Layout>,
    watch: Watch,
    cycles: RecentCycles,
    /// The last explanation, which holds for that goal while the start stays in its region and nothing changes.
    explained: Option<(Segment, Explanation)>,
}

#[derive(Clone, Copy, Debug)]
struct Explanation {
    nearest_reachable: Point,
    gap: Option<(f64, Point)>,
}

impl OpenPlane {
    /// The robot's radius has changed.
    pub fn forget(&mut self) {
        self.watch.forget();
        *self = Self { watch: std::mem::take(&mut self.watch), ..Self::default() };
    }

    pub fn follow(&mut self, delta: &Delta) {
        if let Some(layout) = &mut self.layout {
            layout.note(delta);
        }
    }

    pub fn statistics(&self) -> Statistics {
        Statistics {
            boxes: self.layout.as_ref().map_or(0, |layout| layout.graph.store().len()),
            nodes: self.watch.nodes(),
            insertions: self.watch.insertions,
            rebuilds: self.watch.rebuilds,
            ..Statistics::default()
        }
    }

    pub fn answer(&mut self, question: &Question, robot_radius: f64, obstacles: &Obstacles) -> Verdict {
        let &Question { start, goal, detail, watched, .. } = question;
        if let Err(error) = InputError::check_ends(start, goal) {
            return Verdict::invalid(error.to_string());
        }
        self.catch_up(start, robot_radius, obstacles);
        let layout = self.layout.as_ref().expect("a layout for a crowd takes any number of pieces");
        let occupied = |status, end| {
            let occupants = layout.occupants(end, obstacles);
            (!occupants.is_empty()).then(|| match detail {
                Detail::Status => Verdict::new(status, Cause::Occupied(end, Occupant::Unnamed)),
                _ => Verdict::new(status, Cause::Occupied(end, Occupant::Live(obstacles.ids(occupants)))),
            })
        };
        let (graph, ends) = (&*layout.graph, [start, goal]);
        if let Some(verdict) = occupied(Status::StartOccupied, start) {
            return verdict;
        }
        if let Some(mut verdict) = occupied(Status::GoalOccupied, goal) {
            let explanation =
                (detail >= Detail::Explained).then(|| explain(&mut self.explained, graph, ends, robot_radius, None));
            verdict.nearest_reachable = explanation.map(|explanation| explanation.nearest_reachable);
            return verdict;
        }
        let mut verdict = Verdict::new(Status::Reachable, Cause::Status);
        (verdict.start_used, verdict.goal_used) = (Some(start), Some(goal));
        let cycle = if watched { self.watch.cycle(graph, ends) } else { self.cycles.between(graph, ends) };
        let Some(cycle) = cycle else {
            return Verdict { needs_unknown: (detail >= Detail::Explained).then_some(false), ..verdict };
        };
        verdict.status = Status::Unreachable;
        if detail >= Detail::Proof {
            verdict.cause = Cause::Apart(cycle.proof(graph.store(), ends, robot_radius, obstacles), Barrier::default());
        }
        if detail >= Detail::Explained {
            let Explanation { nearest_reachable, gap } =
                explain(&mut self.explained, graph, ends, robot_radius, Some(cycle));
            verdict.nearest_reachable = Some(nearest_reachable);
            verdict.passable_radius = Some(gap.map_or(0.0, |(width, _)| robot_radius.min(width / 2.0)));
            verdict.pinch = gap.map(|(_, middle)| middle);
            verdict.may_open = Some(false);
        }
        verdict
    }

    fn catch_up(&mut self, start: Point, robot_radius: f64, obstacles: &Obstacles) {
        let is_blurred = |layout: &Layout| layout.is_behind() && (start - layout.origin).amax() > SHARP_RANGE;
        if self.layout.as_ref().is_some_and(|layout| is_blurred(layout) || layout.has_thinned()) {
            self.forget();
        }
        for is_crowd in [false, true] {
            match self.update(start, robot_radius, obstacles, is_crowd) {
                Ok(()) => return,
                Err(Crowded) => self.forget(),
            }
        }
    }

    fn update(
        &mut self,
        start: Point,
        robot_radius: f64,
        obstacles: &Obstacles,
        is_crowd: bool,
    ) -> Result<(), Crowded> {
        let layout = self.layout.get_or_insert_with(|| Layout::new(start, obstacles, is_crowd));
        if layout.is_behind() {
            self.explained = None;
            layout.remove_old(obstacles);
            self.watch.drop_broken(layout.graph.store());
            self.cycles.drop_broken(layout.graph.store());
            let added = layout.add_new(obstacles, robot_radius)?;
            self.watch.insert(&*layout.graph, &added);
        }
        Ok(())
    }
}

fn explain(
    last: &mut Option<(Segment, Explanation)>,
    graph: &dyn Graph,
    ends: Segment,
    robot_radius: f64,
    cycle: Option<&PieceCycle>,
) -> Explanation {
    let known = last.filter(|&([start, goal], _)| goal == ends[1] && graph.is_clear([start, ends[0]]));
    let explanation = known.map(|(_, explanation)| explanation).unwrap_or_else(|| Explanation {
        nearest_reachable: nearest_reachable(graph, ends),
        gap: cycle.and_then(|cycle| cycle.widest_gap(graph, ends, robot_radius)),
    });
    *last = Some((ends, explanation));
    explanation
}
