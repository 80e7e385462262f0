//! Finding a tight odd cycle, once the union-find has shown that there is one.
//!
//! The cycle that a spanning forest gives can tour the whole building. The boundary of a region cannot: it is no longer
//! than the region's perimeter. So a walker sets out from each end towards the other and goes round each wall in its
//! way, until it has gone round one whose boundary is odd. They take turns, so the work follows the smaller region.

use super::seen::Seen;
use super::walker::{Progress, TURN, Walk, Walker};
use crate::grid::bits::Bit;
use crate::grid::{BitPlane, Cell, CellCycle, Connectivity};

/// Holds the working memory.
#[derive(Debug, Default)]
pub(crate) struct BoundaryTracer {
    walks: [Walk; 2],
    /// All clear between uses.
    visited: BitPlane,
    path: Vec<Bit>,
    /// Of the last trace: edges of both regions' perimeters that its cycle did not need.
    spare_edges: usize,
}

impl BoundaryTracer {
    /// Adds the cells that the last trace looked at: it would go the same way whatever the others hold.
    pub(super) fn hand_over(&self, seen: &mut Seen) {
        seen.spare_edges = self.spare_edges;
        for walk in &self.walks {
            seen.walls.extend_from_slice(&walk.walls);
            seen.courses.extend(walk.course);
        }
    }

    /// A cycle between two free cells of a plane with a set frame, or `None` if they are joined.
    pub fn trace(&mut self, blocked: &BitPlane, connectivity: Connectivity, ends: [Cell; 2]) -> Option<CellCycle> {
        let diagonal = connectivity == Connectivity::Eight;
        let [goal_walk, start_walk] = &mut self.walks;
        let mut walkers = [
            Walker::new(blocked, diagonal, [ends[1], ends[0]], goal_walk),
            Walker::new(blocked, diagonal, ends, start_walk),
        ];
        let mut turn = 0;
        let first = loop {
            match walkers[turn].walk(TURN) {
                Progress::Arrived => return None,
                Progress::ShutIn => break turn,
                Progress::Walking => turn = 1 - turn,
            }
        };
        // A region has at least as much perimeter as its walker has passed, so the other need go no further.
        let (boundary, other) = (walkers[first].boundary_edges, &mut walkers[1 - first]);
        let shorter = other.walk((boundary + 1).saturating_sub(other.all_edges)) == Progress::ShutIn
            && (other.boundary_edges, 1 - first) < (boundary, first);
        if self.visited.rect() != blocked.rect() {
            self.visited = BitPlane::empty(blocked.rect().width(), blocked.rect().height());
        }
        let least_perimeter = if shorter { other.boundary_edges } else { boundary };
        let walk = &self.walks[if shorter { 1 - first } else { first }];
        let cycle = odd_loop(&walk.walls[walk.present..], ends, &mut self.visited, &mut self.path)?;
        // A cycle is tight with a step for each edge, or two where it may not step diagonally.
        self.spare_edges = least_perimeter.saturating_sub(cycle.steps().div_ceil(1 + usize::from(diagonal)));
        Some(cycle)
    }
}

/// Drops the spurs and side loops of a closed walk, and returns the loop that separates the ends.
fn odd_loop(walk: &[Bit], ends: [Cell; 2], visited: &mut BitPlane, path: &mut Vec<Bit>) -> Option<CellCycle> {
    path.clear();
    let (mut cycle, mut rest) = (None, walk);
    while cycle.is_none() {
        let is_new = |bit: &&Bit| !visited.put(**bit, true);
        let (new, later) = rest.split_at(rest.iter().take_while(is_new).count());
        path.extend_from_slice(new);
        let first = later.first().map_or(Some(0), |again| path.iter().rposition(|earlier| earlier == again))?;
        // A loop round a cell has at least four.
        let side_loop = Some(&path[first..]).filter(|cells| cells.len() >= 4);
        cycle = side_loop.map(|cells| CellCycle::through(cells, visited)).filter(|cycle| cycle.separates(ends));
        path.drain(first..).for_each(|dropped| _ = visited.put(dropped, false));
        if later.is_empty() {
            break;
        }
        rest = later;
    }
    path.iter().for_each(|&bit| _ = visited.put(bit, false));
    cycle
}
