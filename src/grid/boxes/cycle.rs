//! A separating cycle, in cells.

use crate::grid::{BitPlane, Cell};

/// A simple closed path of blocked cells, given by its corners. A traced one starts at its lowest corner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CellCycle {
    corners: Vec<Cell>,
    steps: usize,
}

/// Whether the edge from `a` to `b` crosses the ray that runs left from a cell off the edge, just above its row.
#[inline]
fn crosses_ray(a: Cell, b: Cell, from: Cell) -> bool {
    (a.y > from.y) != (b.y > from.y) && a.x + (b.x - a.x).signum() * (from.y - a.y).abs() < from.x
}

impl CellCycle {
    /// There must be at least one corner.
    #[inline(always)]
    pub(super) fn through(corners: Vec<Cell>) -> Self {
        let steps = sum_over_edges(&corners, |a, b| (b.x - a.x).abs().max((b.y - a.y).abs()) as u32) as usize;
        Self { corners, steps }
    }

    /// `None` if there are none.
    pub fn of_corners(corners: Vec<Cell>) -> Option<Self> {
        (!corners.is_empty()).then(|| Self::through(corners))
    }

    pub fn corners(&self) -> &[Cell] {
        &self.corners
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.corners.iter().zip(self.corners.iter().cycle().skip(1)).flat_map(|(a, b)| {
            let (dx, dy) = (b.x - a.x, b.y - a.y);
            (0..dx.abs().max(dy.abs())).map(move |step| Cell::new(a.x + step * dx.signum(), a.y + step * dy.signum()))
        })
    }

    /// For a cell that is not on the cycle.
    pub fn encloses(&self, cell: Cell) -> bool {
        sum_over_edges(&self.corners, |a, b| crosses_ray(a, b, cell).into()) % 2 == 1
    }

    pub fn separates(&self, [a, b]: [Cell; 2]) -> bool {
        self.encloses(a) != self.encloses(b)
    }

    /// Whether all its cells are still blocked.
    pub fn stands_in(&self, blocked: &BitPlane) -> bool {
        self.cells().all(|cell| blocked.get(cell))
    }
}

#[inline(always)]
fn sum_over_edges(corners: &[Cell], term: impl Fn(Cell, Cell) -> u32) -> u32 {
    let closing = term(corners[corners.len() - 1], corners[0]);
    corners.iter().zip(&corners[1..]).fold(closing, |sum, (&a, &b)| sum.wrapping_add(term(a, b)))
}
