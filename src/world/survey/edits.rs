//! What one map lets the robot reach and another does not, and which edit is the cause.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::areas::{Area, Survey};
use crate::Point;
use crate::grid::{Cell, Connectivity, Geometry, Grid};
use crate::world::state::World;

/// One of the two maps.
#[derive(Clone, Copy)]
pub(crate) struct Surveyed<'a> {
    pub world: &'a World,
    pub grid: &'a Grid,
    pub survey: &'a Survey,
}

impl Surveyed<'_> {
    fn geometry(&self) -> &Geometry {
        self.grid.geometry()
    }

    fn reaches(&self, point: Point) -> bool {
        self.geometry().cell_at(point).is_some_and(|cell| self.survey.reached.get(cell))
    }

    /// How much the point's own cell blocks: 0 not at all, 1 itself, 2 with its surroundings.
    fn hardness(&self, point: Point) -> u8 {
        let options = self.world.options();
        match self.geometry().cell_at(point).and_then(|cell| self.grid.value(cell)) {
            Some(value) if options.obstacle_values().contains(value) => 2,
            Some(value) => options.blocked_values().contains(value).into(),
            None => 1,
        }
    }

    /// A point of one of this map's areas that the robot reaches on the `other` map.
    pub fn reached_on(&self, area: &Area, other: Self) -> Option<Point> {
        let centres = area.cells.iter().flat_map(|span| span.cells()).map(|cell| self.geometry().centre(cell));
        [area.goal].into_iter().chain(centres).find(|&point| other.reaches(point))
    }

    /// The centres of the `other` map's cells that block more on this one.
    pub fn hardened_since(&self, other: Self) -> Vec<Point> {
        let centres = other.geometry().rect().cells().map(|cell| other.geometry().centre(cell));
        centres.filter(|&point| self.hardness(point) > other.hardness(point)).collect()
    }

    /// Where this map blocks the `other` map's way to a point. Of all ways, it takes the one that is blocked least.
    pub fn crossing(&self, point: Point, other: Self) -> Option<Point> {
        let is_diagonal = self.world.options().connectivity == Connectivity::Eight;
        let is_blocked = |point| self.geometry().cell_at(point).is_none_or(|cell| self.world.is_blocked(cell));
        // Each cell with the first blocked point on the way to it. Blocked cells wait at the back.
        let mut open = VecDeque::from([(other.geometry().cell_at(point)?, Some(point).filter(|&it| is_blocked(it)))]);
        let mut seen = FxHashSet::<Cell>::default();
        while let Some((cell, crossing)) = open.pop_front() {
            if self.reaches(other.geometry().centre(cell)) {
                return crossing;
            }
            for next in cell.neighbours(is_diagonal).filter(|&next| !other.world.is_blocked(next) && seen.insert(next))
            {
                match other.geometry().centre(next) {
                    centre if is_blocked(centre) => open.push_back((next, crossing.or(Some(centre)))),
                    _ => open.push_front((next, crossing)),
                }
            }
        }
        None
    }
}
