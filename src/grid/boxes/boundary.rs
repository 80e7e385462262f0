//! Finding a tight odd cycle, once the union-find has shown that there is one.
//!
//! The cycle that a spanning forest gives can tour the whole building. The boundary of a region cannot: it is no longer
//! than the region's perimeter. So a walker sets out from each end towards the other and goes round each wall in its
//! way, until it has gone round one whose boundary is odd. They take turns, so the work follows the smaller region.

use super::cycle::CellCycle;
use super::seen::Seen;
use super::walker::{Progress, Side, Walk, Walker};
use crate::grid::bits::Bit;
use crate::grid::bits::kernels::Kernels;
use crate::grid::{BitPlane, Cell, Connectivity};

/// The edges by which a walker may get ahead of the other.
const TURN: usize = 128;

/// Holds the working memory.
#[derive(Debug, Default)]
pub(crate) struct BoundaryTracer {
    walks: [Walk; 2],
    visited: Vec<u64>,
    path: Vec<Side>,
    /// Of the last trace: edges of both regions' perimeters that its cycle did not need.
    spare_edges: usize,
}

impl BoundaryTracer {
    /// Gives up the walks of the last trace. It would go the same way whatever the cells away from them hold.
    pub(super) fn hand_over(&mut self, seen: &mut Seen) {
        seen.replace(&mut self.walks, self.spare_edges);
    }

    /// A cycle between two free cells of a plane with a set frame, or `None` if they are joined.
    pub fn trace(&mut self, blocked: &BitPlane, connectivity: Connectivity, ends: [Cell; 2]) -> Option<CellCycle> {
        let diagonal = connectivity == Connectivity::Eight;
        let [goal_walk, start_walk] = &mut self.walks;
        let mut walkers = [
            Walker::new(blocked, diagonal, [ends[1], ends[0]], goal_walk),
            Walker::new(blocked, diagonal, ends, start_walk),
        ];
        let first = loop {
            let turn = usize::from(walkers[1].least_perimeter() < walkers[0].least_perimeter());
            let limit = walkers[1 - turn].least_perimeter() + TURN;
            match walk(&mut walkers[turn], limit) {
                Progress::Arrived => return None,
                Progress::ShutIn => break turn,
                Progress::Walking => {}
            }
        };
        // The other walker goes on only until its region is known to have the longer perimeter.
        let (boundary, other) = (walkers[first].boundary_edges, &mut walkers[1 - first]);
        let shorter = other.least_perimeter() <= boundary
            && walk(other, boundary + 1) == Progress::ShutIn
            && (other.boundary_edges, 1 - first) < (boundary, first);
        let least_perimeter = if shorter { other.boundary_edges } else { boundary };
        let Walk { sides, present, .. } = &self.walks[if shorter { 1 - first } else { first }];
        let cycle = Kernels::best().vectorised(
            #[inline(always)]
            |_| odd_loop(&sides[*present..], ends, blocked, &mut self.visited, &mut self.path),
        )?;
        // A cycle is tight with a step for each edge, or two where it may not step diagonally.
        self.spare_edges = least_perimeter.saturating_sub(cycle.steps().div_ceil(1 + usize::from(diagonal)));
        Some(cycle)
    }
}

#[inline(never)]
fn walk(walker: &mut Walker<'_>, limit: usize) -> Progress {
    Kernels::best().vectorised(
        #[inline(always)]
        |_| walker.walk(limit),
    )
}

/// Drops the spurs and side loops of a closed walk, and returns the loop that separates the ends.
#[inline(always)]
fn odd_loop(
    walk: &[Side],
    ends: [Cell; 2],
    plane: &BitPlane,
    visited: &mut Vec<u64>,
    path: &mut Vec<Side>,
) -> Option<CellCycle> {
    let (lowest, highest) =
        walk.iter().fold((walk[0].end, walk[0].end), |(low, high), it| (low.min(it.end), high.max(it.end)));
    visited.clear();
    visited.resize((highest - lowest) as usize / 64 + 1, 0);
    let visited = &mut visited[..];
    // Marks so many cells of one word, from this one up. If one of them is marked already, it marks none.
    let mut visit = |cell: Bit, cells: u64| {
        let index = (cell - lowest) as u32;
        let (word, bits) = (&mut visited[index as usize / 64], cells << (index % 64));
        let are_new = *word & bits == 0 && bits >> (index % 64) == cells;
        if are_new {
            *word |= bits;
        }
        are_new
    };
    // The path has no side without length, and no two sides in one line.
    path.resize(path.len().max(walk.len() + 1), walk[0]);
    path[0] = walk[0];
    let (path, mut last, mut here, mut sides) = (&mut path[..], 0, walk[0].end, walk.iter());
    visit(here, 1);
    let mut side = *sides.next()?;
    loop {
        // Follows the walk until it meets itself.
        'met: loop {
            while here == side.end {
                side = *sides.next()?;
            }
            last += usize::from(path[last].step != side.step);
            path[last] = side;
            while here != side.end {
                // A long side along a row is marked 16 cells at a time.
                if side.step.abs() == 1
                    && (side.end - here).abs() >= 16
                    && visit((here + side.step).min(here + 16 * side.step), 0xffff)
                {
                    here = here + 16 * side.step;
                    continue;
                }
                here = here + side.step;
                if !visit(here, 1) {
                    break 'met;
                }
            }
        }
        path[last].end = here;
        let first = side_holding(here, &path[..last]).unwrap_or(last);
        // The walk is odd. So if every side loop was even, the loop that ends the walk needs no test.
        let is_whole = first == 0 && sides.len() == 0 && here == side.end;
        let cycle = (last > first + 1).then(|| cycle_of(&path[first..=last], plane));
        if let Some(cycle) = cycle.filter(|cycle| is_whole || cycle.separates(ends)) {
            return Some(cycle);
        }
        (path[first].end, last) = (here, first);
    }
}

/// The last side that passes through the cell, or ends there.
#[inline(always)]
fn side_holding(cell: Bit, path: &[Side]) -> Option<usize> {
    let holds = |index: &usize| {
        let (start, Side { end, step }) = (path[index - 1].end, path[*index]);
        cell != start && (start.min(end)..=start.max(end)).contains(&cell) && (end - cell) % step == 0
    };
    if cell == path[0].end { Some(0) } else { (1..path.len()).rev().find(holds) }
}

/// The path's last side ends on its first side, and closes a loop.
#[inline(always)]
fn cycle_of(path: &[Side], plane: &BitPlane) -> CellCycle {
    let closing = path[path.len() - 1];
    // The loop may leave out the first side, and it may close in the middle of a straight line.
    let mut corners = &path[usize::from(path[0].end == closing.end)..];
    if corners[0].step == closing.step {
        corners = &corners[..corners.len() - 1];
    }
    let lowest = corners.iter().map(|side| side.end).min();
    let (before, after) = corners.split_at(corners.iter().position(|side| Some(side.end) == lowest).unwrap_or(0));
    let mut cells = Vec::with_capacity(corners.len());
    cells.extend(after.iter().map(|side| plane.cell(side.end)));
    cells.extend(before.iter().map(|side| plane.cell(side.end)));
    CellCycle::through(cells)
}
