//! Where a footprint fits, and the sets of poses that only its headings cut off.

use super::solver::FootprintSolver;
use crate::footprint::{Headings, Poses, Side};
use crate::grid::{BitPlane, Span};

impl FootprintSolver {
    /// The cells with a free pose, in a clear frame.
    pub fn fitting_cells(&mut self) -> BitPlane {
        let (blocked, map) = (&self.search.space.blocked, self.search.space.blocked.rect());
        let all =
            Poses::new(map.rows().flat_map(|y| blocked.clear_spans(Span { y, x0: 0, x1: map.x1 })), Headings::ALL);
        let mut cells = BitPlane::empty(map.width(), map.height());
        self.search.fitting(&all).spans().for_each(|span| cells.fill(span));
        cells
    }

    /// Parts the cells into those between which the robot can move. Each must have a free pose.
    pub fn pockets(&mut self, mut cells: BitPlane) -> Vec<Vec<Span>> {
        let (mut pockets, map) = (Vec::new(), cells.rect());
        for first in Vec::from_iter(cells.set_spans(map)).into_iter().flat_map(Span::cells) {
            if cells.get(first) {
                let mut side = self.search.side(Poses::of_cells(&[first], Headings::ALL), &Side::default());
                self.search.close(&mut side);
                let pocket = Vec::from_iter(side.spans().flat_map(|span| cells.set_spans(span.rect())));
                pocket.iter().for_each(|&span| cells.erase(span));
                pockets.push(pocket);
            }
        }
        pockets
    }
}
