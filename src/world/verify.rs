//! Checks a proof against all that a world holds: its grid, its live obstacles and its keep-out zones.

use super::obstacles::{Body, Obstacles};
use super::state::{Space, World};
use crate::Point;
use crate::convex::{Piece, edges, encloses, is_legal};
use crate::footprint::{CageError, Pose, verify_cage_among};
use crate::grid::{CycleError, Grid, Laid, verify_cycle_among};

/// A cycle's vertices are rounded to doubles. So they may lie off a shape by this share of their own size.
const ROUNDING: f64 = 1e-14;

impl World {
    /// [`verify_cycle`](crate::grid::verify_cycle) for this world as it is now, so the cycle may run through live
    /// obstacles. Give it a verdict's `start_used` and `goal_used`.
    ///
    /// In the open plane each edge must lie in one convex piece of a grown shape, as the edges of a verdict's cycle do.
    pub fn verify_cycle(&self, cycle: &[Point], start: Point, goal: Point) -> Result<(), CycleError> {
        if matches!(self.space, Space::Plane(_)) {
            return verify_in_plane(&self.obstacles, self.options.robot_radius, cycle, [start, goal]);
        }
        let (grid, laid) = self.grid_and_laid().ok_or(CycleError::EndNotFree)?;
        verify_cycle_among(grid, &laid, &self.options, cycle, [start, goal])
    }

    /// [`verify_cage`](crate::footprint::verify_cage) for this world as it is now, so live obstacles may shut the cage.
    /// Give it the start and the goal as they were asked.
    pub fn verify_cage(&self, cage: &[Point], start: Pose, goal: Pose) -> Result<(), CageError> {
        let ((grid, laid), footprint) = self.grid_and_laid().zip(self.footprint()).ok_or(CageError::EndNotFree)?;
        verify_cage_among(grid, &laid, &self.options, footprint, cage, [start, goal])
    }

    pub(crate) fn grid_and_laid(&self) -> Option<(&Grid, Laid)> {
        let Space::Grid(grid) = &self.space else { return None };
        Some((grid.layers().grid()?, grid.layers().laid(&self.obstacles)))
    }
}

fn verify_in_plane(obstacles: &Obstacles, radius: f64, cycle: &[Point], ends: [Point; 2]) -> Result<(), CycleError> {
    if cycle.len() < 3 {
        return Err(CycleError::TooShort(cycle.len()));
    }
    let pieces = |margin: f64| {
        obstacles.iter().flat_map(move |(_, obstacle)| match &obstacle.body {
            Body::Shape(shape) => shape.pieces(margin).collect(),
            Body::Hits(hits) => Vec::from_iter(hits.iter().map(|&hit| Piece::disc(hit, margin))),
        })
    };
    let is_free = |end: Point| is_legal(end) && !pieces(radius).any(|piece| piece.contains(end));
    if !ends.into_iter().all(is_free) {
        return Err(CycleError::EndNotFree);
    }
    if let Some(vertex) = cycle.iter().position(|&vertex| !is_legal(vertex)) {
        return Err(CycleError::OffTheShapes(vertex));
    }
    let size = cycle.iter().map(|vertex| vertex.coords.amax()).fold(radius, f64::max);
    let grown = Vec::from_iter(pieces(radius + size * ROUNDING));
    let is_covered = |[a, b]: [Point; 2]| grown.iter().any(|piece| piece.contains(a) && piece.contains(b));
    if let Some(vertex) = edges(cycle).position(|edge| !is_covered(edge)) {
        return Err(CycleError::OffTheShapes(vertex));
    }
    if encloses(cycle, ends[0]) == encloses(cycle, ends[1]) { Err(CycleError::NotSeparating) } else { Ok(()) }
}
