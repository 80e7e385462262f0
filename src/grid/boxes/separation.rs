//! Whether two cells are separated, followed through changes of the plane and moves of the cells.

use std::sync::Arc;

use super::seen::Seen;
use crate::grid::bits::Change;
use crate::grid::{BitPlane, BoundaryTracer, Cell, CellCycle, Changes, Connectivity, RedBoxes, Span};

/// Past this many boxes left out, trying them again costs more than building afresh.
const MOST_LEFT_OUT: usize = 4096;

#[derive(Debug, Default)]
pub(crate) struct Separation {
    red: RedBoxes,
    /// Whether `red` holds every blocked cell but those in `left_out` and `changes`.
    built: bool,
    /// Boxes that closed an odd cycle. Leaving them out keeps `red` of use for when the door opens again.
    left_out: Vec<Span>,
    changes: Changes,
    ends: Option<[Cell; 2]>,
    cycle: Option<Arc<CellCycle>>,
    seen: Seen,
    pub insertions: u64,
    pub rebuilds: u64,
}

impl Separation {
    /// The next question is on another plane.
    pub fn forget(&mut self) {
        (self.built, self.ends, self.cycle) = (false, None, None);
        self.changes.clear();
    }

    #[inline]
    pub fn note(&mut self, changes: &Changes) {
        if self.ends.is_some() {
            self.changes.append(changes);
        }
    }

    pub fn boxes(&self) -> &RedBoxes {
        &self.red
    }

    /// The cycle between two free cells, or `None` if they are joined. Every change to the plane must have been noted.
    #[inline]
    pub fn cycle(
        &mut self,
        blocked: &BitPlane,
        connectivity: Connectivity,
        ends: [Cell; 2],
        tracer: &mut BoundaryTracer,
    ) -> Option<&Arc<CellCycle>> {
        if self.ends != Some(ends) || !self.changes.is_empty() {
            let cycle_stands =
                self.cycle.is_some() && self.ends == Some(ends) && self.seen.outlasts(&self.changes, blocked);
            self.built = self.built && self.catch_up(blocked, ends);
            self.changes.clear();
            self.ends = Some(ends);
            if self.built && self.left_out.is_empty() {
                self.cycle = None;
            } else if !cycle_stands {
                self.cycle = self.settle(blocked, connectivity, ends, tracer);
            }
        }
        self.cycle.as_ref()
    }

    /// Clears first and inserts last, so that the ends move with the fewest boxes in their way.
    #[inline]
    fn catch_up(&mut self, blocked: &BitPlane, ends: [Cell; 2]) -> bool {
        let Some(changes) = self.changes.words() else { return false };
        self.red.list_as_before(changes, blocked);
        let now = |change: &Change| blocked.row(change.y)[change.word as usize];
        let mut may_fit_now = self.ends != Some(ends);
        for change in changes {
            for span in Span::in_word(change.y, change.word as usize, change.bits & !now(change)) {
                self.red.clear(span, blocked);
                may_fit_now = true;
            }
        }
        if !self.red.move_ends(ends, blocked) {
            return false;
        }
        let retried = if may_fit_now { std::mem::take(&mut self.left_out) } else { Vec::new() };
        let mut insert = |y: i32, word: usize, bits: u64| {
            for span in Span::in_word(y, word, bits & blocked.row(y)[word]) {
                self.insertions += 1;
                if !self.red.insert(span, blocked) {
                    self.left_out.push(span);
                }
            }
        };
        for span in retried {
            let (word, bits) = span.word_and_bits();
            insert(span.y, word, bits);
        }
        for change in changes {
            insert(change.y, change.word as usize, change.bits);
        }
        self.left_out.len() <= MOST_LEFT_OUT
    }

    /// Decides when the union-find holds an odd cycle that may be false, or is not built.
    fn settle(
        &mut self,
        blocked: &BitPlane,
        connectivity: Connectivity,
        ends: [Cell; 2],
        tracer: &mut BoundaryTracer,
    ) -> Option<Arc<CellCycle>> {
        let old = self.cycle.take().filter(|cycle| cycle.separates(ends));
        let suspected = self.built || old.is_some();
        let cycle = suspected.then(|| tracer.trace(blocked, connectivity, ends)).flatten().or_else(|| {
            self.rebuilds += 1;
            self.left_out.clear();
            self.built = self.red.build(blocked, connectivity, ends);
            let cycle = (!self.built).then(|| tracer.trace(blocked, connectivity, ends)).flatten();
            debug_assert_eq!(self.built, cycle.is_none(), "an odd cycle has an odd boundary");
            cycle
        })?;
        // The old proof is kept while it stands and is as tight, so that subscribers hear of no needless change.
        let kept = old.filter(|old| **old == cycle || (old.steps() <= cycle.steps() && old.stands_in(blocked)));
        tracer.hand_over(&mut self.seen);
        self.seen.more_walls.extend(kept.iter().filter(|old| ***old != cycle).flat_map(|old| old.cells()));
        kept.or_else(|| Some(Arc::new(cycle)))
    }
}
