//! A grid's values, and patches to them.

use std::sync::Arc;

use super::{Cell, Geometry, GridError, Rect};

fn check_length(width: usize, height: usize, length: usize) -> Result<(), GridError> {
    match width.checked_mul(height) {
        Some(cells) if cells == length => Ok(()),
        _ => Err(GridError::DataLength { width, height, length }),
    }
}

/// An occupancy grid as ROS has it: row by row from the origin, 0 free, 100 occupied, negative unknown.
#[derive(Clone)]
pub struct Grid {
    geometry: Geometry,
    values: Values,
}

/// Values are shared only on request, so that a patch otherwise needs no atomic operation.
#[derive(Clone)]
enum Values {
    Own(Vec<i8>),
    Shared(Arc<Vec<i8>>),
}

impl Values {
    /// Copies them if another grid still shares them.
    #[inline]
    fn make_own(&mut self) -> &mut Vec<i8> {
        match self {
            Self::Own(values) => values,
            Self::Shared(_) => self.unshare(),
        }
    }

    #[cold]
    fn unshare(&mut self) -> &mut Vec<i8> {
        if let Self::Shared(shared) = self {
            *self = Self::Own(Arc::unwrap_or_clone(std::mem::take(shared)));
        }
        self.make_own()
    }
}

impl PartialEq for Grid {
    fn eq(&self, other: &Self) -> bool {
        self.geometry == other.geometry && self.values() == other.values()
    }
}

impl std::fmt::Debug for Grid {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Grid").field("geometry", &self.geometry).finish_non_exhaustive()
    }
}

impl Grid {
    /// Takes the values without copying them.
    pub fn new(geometry: Geometry, values: Vec<i8>) -> Result<Self, GridError> {
        check_length(geometry.width(), geometry.height(), values.len())?;
        Ok(Self { geometry, values: Values::Own(values) })
    }

    /// Where the cells lie.
    pub fn geometry(&self) -> &Geometry {
        &self.geometry
    }

    /// Every cell's value.
    #[inline]
    pub fn values(&self) -> &[i8] {
        match &self.values {
            Values::Own(values) => values,
            Values::Shared(values) => values,
        }
    }

    /// Gives the values back, so that their memory can hold the next grid.
    pub fn into_values(mut self) -> Vec<i8> {
        std::mem::take(self.values.make_own())
    }

    /// A copy that shares the values until one of the two is patched.
    pub(crate) fn share(&mut self) -> Self {
        if let Values::Own(values) = &mut self.values {
            self.values = Values::Shared(Arc::new(std::mem::take(values)));
        }
        self.clone()
    }

    /// One cell's value, or `None` off the map.
    pub fn value(&self, cell: Cell) -> Option<i8> {
        self.geometry.contains(cell).then(|| self.values()[self.index(cell)])
    }

    /// The values from a cell on the map to the end of the grid.
    pub(crate) fn values_from(&self, cell: Cell) -> &[i8] {
        &self.values()[self.index(cell)..]
    }

    /// Writes the patch, and returns a rectangle outside which nothing changed.
    #[inline]
    pub(crate) fn write(&mut self, patch: &Patch<'_>) -> Result<Rect, GridError> {
        let Patch { corner: Cell { x, y }, width, height, values } = *patch;
        let (grid_width, grid_height) = (self.geometry.width(), self.geometry.height());
        let fits =
            |at: i32, size: usize, side: usize| usize::try_from(at).is_ok_and(|at| at.saturating_add(size) <= side);
        if !(fits(x, width, grid_width) && fits(y, height, grid_height)) {
            return Err(GridError::PatchOutOfBounds { x, y, width, height, grid_width, grid_height });
        }
        let (first, own) = (self.index(patch.corner), self.values.make_own());
        match values {
            [] => {}
            // Reading first also lets the cache misses of scattered cells overlap, as those of stores do not.
            [value] if own[first] == *value => return Ok(Rect::default()),
            [value] => own[first] = *value,
            _ => {
                for (row, new) in own[first..].chunks_mut(grid_width).zip(values.chunks(width)) {
                    row[..width].copy_from_slice(new);
                }
            }
        }
        Ok(Rect { x0: x, y0: y, x1: x + width as i32, y1: y + height as i32 })
    }

    fn index(&self, cell: Cell) -> usize {
        cell.y as usize * self.geometry.width() + cell.x as usize
    }
}

/// New values for a rectangle of a grid.
#[derive(Clone, Copy, Debug)]
pub struct Patch<'a> {
    corner: Cell,
    width: usize,
    height: usize,
    values: &'a [i8],
}

impl<'a> Patch<'a> {
    /// `corner` is the patch's cell of least column and row; the values go row by row from it.
    #[inline]
    pub fn new(corner: Cell, width: usize, height: usize, values: &'a [i8]) -> Result<Self, GridError> {
        check_length(width, height, values.len())?;
        Ok(Self { corner, width, height, values })
    }

    pub(crate) fn values(&self) -> &'a [i8] {
        self.values
    }
}
