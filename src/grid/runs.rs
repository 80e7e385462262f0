//! Rows of runs, and the sweep that joins each run to its neighbours in the row below. Red and green boxes share it.

use super::BitPlane;
use super::kernels::{EDGE_SLACK, Kernels};
use crate::parity::{Link, ParityUnionFind, Tie};

/// A run's first column and the one after its last, each plus one so that the frame's column -1 fits.
pub(super) type Run = [u16; 2];

/// Where a row's runs and ties lie in a [`RunTable`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Row {
    pub first: u32,
    pub count: u16,
    /// Slots that the row may write. 0 as swept, when equal rows share theirs.
    pub capacity: u16,
}

impl Row {
    #[inline]
    pub fn slots(self) -> std::ops::Range<usize> {
        self.first as usize..self.first as usize + self.count as usize
    }
}

/// The blocked runs of each row, frame included, so that every row begins and ends with one.
#[derive(Debug, Default)]
pub(super) struct RunTable {
    pub rows: Vec<Row>,
    pub runs: Vec<Run>,
    /// For red boxes, one for each run. For green boxes, one for the gap after each run but a row's last.
    pub ties: Vec<Tie>,
    /// Slots in use. The vectors keep their length, so that reusing them writes nothing twice.
    pub used: usize,
}

impl RunTable {
    pub fn clear(&mut self) {
        self.rows.clear();
        self.used = 0;
    }

    #[inline(always)]
    pub fn make_room(&mut self, slots: usize) {
        if self.runs.len() < self.used + slots {
            self.runs.resize(self.used + slots + 1024, [0; 2]);
            self.ties.resize(self.runs.len(), Tie::default());
        }
    }

    /// Appends row `y` of a plane with a set frame. Its ties are left for the caller to write.
    #[inline(always)]
    pub fn push_row(&mut self, kernels: Kernels, plane: &BitPlane, y: i32) -> Row {
        let width = plane.rect().width();
        self.make_room((width + EDGE_SLACK) / 2 + 2);
        let edges = self.runs[self.used..].as_flattened_mut();
        edges[0] = 0;
        let count = kernels.list_edges(plane.row(y), &mut edges[1..]);
        edges[count + 1] = width as u16 + 2;
        let row = Row { first: self.used as u32, count: count as u16 / 2 + 1, capacity: 0 };
        self.used += row.count as usize;
        self.rows.push(row);
        row
    }
}

/// Whether row `y` is the row below over again, so that its boxes only grow taller.
#[inline(always)]
pub(super) fn repeats(plane: &BitPlane, y: i32) -> bool {
    plane.row(y).iter().zip(plane.row(y - 1)).fold(0, |all, (a, b)| all | a ^ b) == 0
}

/// Inserts a row's runs, given the row below. `reach` is 1 if runs that share only a corner are joined.
///
/// A run takes over the tie of its first neighbour, which is what a new set, a union and a compression would leave,
/// so only a run with no neighbour costs a node. Returns false at the first odd cycle.
#[inline(always)]
pub(super) fn link_row(
    sets: &mut ParityUnionFind,
    (below, below_ties): (&[Run], &[Tie]),
    (runs, ties): (&[Run], &mut [Tie]),
    reach: u16,
) -> bool {
    let below_ties = &below_ties[..below.len()];
    let mut at = 0;
    for (&[start, end], tie) in runs.iter().zip(ties) {
        let end = end + reach;
        while at < below.len() && below[at][1] + reach <= start {
            at += 1;
        }
        if at == below.len() || below[at][0] >= end {
            *tie = Tie::new(sets.make_set(), false);
            continue;
        }
        *tie = below_ties[at];
        while at + 1 < below.len() && below[at + 1][0] < end {
            at += 1;
            if below_ties[at] != *tie && sets.link_ties(*tie, below_ties[at]) == Link::OddCycle {
                return false;
            }
        }
        // Unless it reaches past this run, the neighbour has no more to give.
        at += usize::from(below[at][1] + 2 * reach <= end + 1);
    }
    true
}
