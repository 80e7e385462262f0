//! Pieces that come and go, each with an id and an owner.

use super::crowd::Pieces;
use super::{ConvexSet, Piece, closed_polyline, consecutive};
use crate::Point;

#[derive(Debug, Default)]
pub(crate) struct Store {
    slots: Vec<Option<(Piece, u64)>>,
    len: usize,
}

impl Store {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn ids(&self) -> impl Iterator<Item = u32> + Clone + '_ {
        (0..self.slots.len() as u32).filter(|&id| self.holds(id))
    }

    pub fn holds(&self, id: u32) -> bool {
        self.slots[id as usize].is_some()
    }

    pub fn piece(&self, id: u32) -> &Piece {
        &self.slot(id).0
    }

    pub fn owner(&self, id: u32) -> u64 {
        self.slot(id).1
    }

    /// The width and the middle of the gap between two pieces. Both orders of the pair give the same.
    pub fn gap(&self, [a, b]: [u32; 2]) -> Option<(f64, Point)> {
        self.piece(a.min(b)).gap(self.piece(a.max(b)))
    }

    /// A closed polyline through a cycle of pieces, rounded.
    pub fn polyline(&self, cycle: &[u32]) -> Vec<Point> {
        closed_polyline(consecutive(cycle).filter_map(|(a, b)| self.piece(a as u32).common_point(self.piece(b as u32))))
    }

    /// Returns the piece's id: `spare`, which is that of a removed piece, or else a new one.
    pub(super) fn add(&mut self, piece: Piece, owner: u64, spare: Option<u32>) -> u32 {
        self.len += 1;
        match spare {
            Some(id) => self.slots[id as usize] = Some((piece, owner)),
            None => self.slots.push(Some((piece, owner))),
        }
        spare.unwrap_or(self.slots.len() as u32 - 1)
    }

    pub(super) fn remove(&mut self, ids: &[u32]) {
        self.len -= ids.len();
        ids.iter().for_each(|&id| self.slots[id as usize] = None);
    }

    fn slot(&self, id: u32) -> &(Piece, u64) {
        self.slots[id as usize].as_ref().expect("no link or index holds a removed piece")
    }
}

impl Pieces for Store {
    fn find(&self, id: u32) -> Option<&Piece> {
        self.slots[id as usize].as_ref().map(|(piece, _)| piece)
    }
}
