//! The runs of each row. A sweep leaves only their parents, so a row is listed when it is first needed.

use std::ops::Range;

use super::{RedBoxes, Run};
use crate::grid::BitPlane;
use crate::grid::bits::Change;
use crate::grid::boxes::ranks::edges;
use crate::grid::boxes::sweep::Row;

impl RedBoxes {
    /// Lists the rows that have changed since the sweep, as they were before. Any other can then be read off the plane.
    #[inline]
    pub fn list_as_before(&mut self, changes: &[Change], plane: &BitPlane) {
        if changes.iter().any(|change| !self.is_listed(change.y)) {
            self.undo_and_list(changes, plane);
        }
    }

    fn undo_and_list(&mut self, changes: &[Change], plane: &BitPlane) {
        let (mut unlisted, mut words) = std::mem::take(&mut self.undoing);
        unlisted.clear();
        unlisted.extend(changes.iter().filter(|change| !self.is_listed(change.y)));
        unlisted.sort_unstable_by_key(|change| change.y);
        for of_row in unlisted.chunk_by(|a, b| a.y == b.y) {
            words.clear();
            words.extend_from_slice(plane.row(of_row[0].y));
            of_row.iter().for_each(|change| words[change.word as usize] ^= change.bits);
            self.list(of_row[0].y, &words);
        }
        self.undoing = (unlisted, words);
    }

    #[inline]
    fn is_listed(&self, y: i32) -> bool {
        self.boxes.rows[(y + 1) as usize].capacity > 0
    }

    /// Row `y`, in slots of its own. Unless it is listed already, `plane` must hold it as it was swept.
    #[inline]
    pub(super) fn row(&mut self, y: i32, plane: &BitPlane) -> Row {
        if !self.is_listed(y) {
            self.list(y, plane.row(y));
        }
        self.boxes.rows[(y + 1) as usize]
    }

    fn list(&mut self, y: i32, words: &[u64]) {
        let row = self.move_row(y, 0);
        let listed = self.runs[row.slots()].as_flattened_mut();
        (listed[0], listed[listed.len() - 1]) = (0, self.map.x1 as u16 + 2);
        listed[1..].iter_mut().zip(edges(words)).for_each(|(edge, x)| *edge = x as u16 + 1);
    }

    /// Moves a row to new slots, with room for `count` runs and more.
    pub(super) fn move_row(&mut self, y: i32, count: usize) -> Row {
        let (boxes, index) = (&mut self.boxes, (y + 1) as usize);
        let row = boxes.rows[index];
        let capacity = 2 * count.max(row.count as usize) + 4;
        boxes.make_room(capacity);
        self.runs.resize(boxes.parents.len(), [0; 2]);
        self.runs.copy_within(row.slots(), boxes.used);
        boxes.parents.copy_within(row.slots(), boxes.used);
        boxes.rows[index] = Row { first: boxes.used as u32, capacity: capacity as u16, ..row };
        boxes.used += capacity;
        boxes.rows[index]
    }

    /// The slots of the runs of a listed row that overlap `run` widened by `reach`.
    #[inline]
    pub(super) fn slots_near(&self, row: Row, [start, end]: Run, reach: u16) -> Range<usize> {
        let runs = &self.runs[row.slots()];
        let before = runs.partition_point(|run| run[1] + reach <= start);
        let near = runs[before..].iter().take_while(|run| run[0] < end + reach).count();
        row.first as usize + before..row.first as usize + before + near
    }
}
