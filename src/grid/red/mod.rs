//! Red boxes: the runs of blocked cells, in the parity union-find.
//!
//! The curve between the two ends (start and goal) runs left from one, just above its row, round the outside of the
//! map, and back to the other in the same way. So a link crosses it only where its lower run lies in an end's row,
//! to the left of that end: one integer compare, and no degenerate case.
//!
//! Each run holds a tie into the union-find. While every two touching runs have ties that differ by the parity of
//! their link, no cycle is odd and the ends are joined. Clearing cells cannot spoil that, so it only trims runs. The
//! links made through cleared cells stay behind, and can raise a false alarm later but never hide a cycle.

mod edit;
mod moving;

use super::kernels::Kernels;
use super::runs::{RunTable, link_row, repeats};
use super::{BitPlane, Cell, Connectivity, Rect};
use crate::parity::{ParityUnionFind, Tie};

#[derive(Debug, Default)]
pub(crate) struct RedBoxes {
    /// Its row 0 is the frame below the map, and its last the frame above.
    table: RunTable,
    sets: ParityUnionFind,
    ends: [Cell; 2],
    /// 1 if boxes that share only a corner are joined.
    reach: u16,
    map: Rect,
}

/// Whether the curve passes between a run of row `y` that starts at `start` and its neighbours above.
#[inline]
fn under_curve(ends: &[Cell; 2], y: i32, start: u16) -> bool {
    let under = |end: Cell| end.y == y && i32::from(start) <= end.x;
    under(ends[0]) != under(ends[1])
}

impl RedBoxes {
    /// Starts afresh with every blocked run of a plane with a set frame, and says whether the ends, two free cells,
    /// are joined. If not, it stops at the first odd cycle, and must be built again before any other use.
    pub fn build(&mut self, blocked: &BitPlane, connectivity: Connectivity, ends: [Cell; 2]) -> bool {
        let reach = u16::from(connectivity == Connectivity::Four);
        (self.ends, self.reach, self.map) = (ends, reach, blocked.rect());
        let Self { table, sets, map, .. } = self;
        table.clear();
        sets.clear();
        Kernels::best().vectorised(
            #[inline(always)]
            |kernels| {
                let mut below = table.push_row(kernels, blocked, -1);
                table.ties[0] = Tie::new(sets.make_set(), false);
                let mut crossed = Vec::new();
                for y in 0..=map.y1 {
                    let crosses = y - 1 == ends[0].y || y - 1 == ends[1].y;
                    if !crosses && repeats(blocked, y) {
                        table.rows.push(below);
                        continue;
                    }
                    let row = table.push_row(kernels, blocked, y);
                    let (old, new) = table.ties.split_at_mut(row.first as usize);
                    let (below_runs, mut below_ties) = (&table.runs[below.slots()], &old[below.slots()]);
                    if crosses {
                        let pairs = below_runs.iter().zip(below_ties);
                        crossed.clear();
                        crossed.extend(pairs.map(|(run, tie)| tie.flipped_if(under_curve(&ends, y - 1, run[0]))));
                        below_ties = &crossed;
                    }
                    if !link_row(sets, (below_runs, below_ties), (&table.runs[row.slots()], new), reach) {
                        return false;
                    }
                    below = row;
                }
                true
            },
        )
    }

    /// The runs held, the frame's included.
    pub fn count(&self) -> usize {
        self.table.rows.iter().map(|row| row.count as usize).sum()
    }

    /// The nodes of the union-find, those of cleared boxes included.
    pub fn nodes(&self) -> usize {
        self.sets.len()
    }
}
