//! One cell of a grid.

use crate::Point;

/// A cell's column and row. Row 0 is at the origin; cells outside the map have coordinates too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cell {
    /// The column.
    pub x: i32,
    /// The row.
    pub y: i32,
}

impl Cell {
    /// The cell in column `x` and row `y`.
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// The four cells that share an edge with it.
    pub(crate) fn sides(self) -> [Self; 4] {
        [(1, 0), (-1, 0), (0, 1), (0, -1)].map(|(dx, dy)| Self::new(self.x + dx, self.y + dy))
    }

    /// Its centre, as a [`Geometry::position`](super::Geometry::position).
    pub(crate) fn centre(self) -> Point {
        Point::new(f64::from(self.x) + 0.5, f64::from(self.y) + 0.5)
    }

    /// Those that the robot can step to.
    pub(crate) fn neighbours(self, is_diagonal: bool) -> impl Iterator<Item = Self> {
        let corners = [(-1, -1), (1, -1), (-1, 1), (1, 1)].map(|(dx, dy)| Self::new(self.x + dx, self.y + dy));
        self.sides().into_iter().chain(corners.into_iter().filter(move |_| is_diagonal))
    }

    /// Orders cells by distance, and breaks ties the same way every time: for the position's own cell, if it is tied.
    pub(crate) fn rank(self, position: Point) -> (bool, u64, i32, i32) {
        let own = Self::new(position.x as i32, position.y as i32);
        (self != own, self.distance_squared(position).to_bits(), self.y, self.x)
    }

    /// From the cell's centre to a [`Geometry::position`](super::Geometry::position), squared, in cells.
    pub(crate) fn distance_squared(self, position: Point) -> f64 {
        (f64::from(self.x) + 0.5 - position.x).powi(2) + (f64::from(self.y) + 0.5 - position.y).powi(2)
    }
}
