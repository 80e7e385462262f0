//! From Python's tuples and arrays to this crate's types, and from its errors to Python's.

use std::fmt::Display;
use std::time::Duration;

use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

use crate::Point;
use crate::cli::Failure;
use crate::footprint::Pose;
use crate::grid::{Geometry, Grid, Kernels};

/// x, y, and a yaw if there is one.
pub(super) type PoseTuple = (f64, f64, Option<f64>);
pub(super) type NamedPose = (Option<String>, PoseTuple);

/// Cells that are copied and then searched for their highest value, while they are in the first-level cache.
const BLOCK: usize = 8192;

pub(super) fn bad_value(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

impl From<Failure> for PyErr {
    fn from(Failure(cause): Failure) -> Self {
        bad_value(cause)
    }
}

pub(super) fn pose_of((x, y, yaw): PoseTuple, yaw_tolerance: f64) -> Pose {
    Pose { position: Point::new(x, y), yaw, yaw_tolerance }
}

pub(super) fn tuple_of(pose: Pose) -> PoseTuple {
    (pose.position.x, pose.position.y, pose.yaw)
}

pub(super) fn points_of(pairs: Vec<[f64; 2]>) -> Vec<Point> {
    pairs.into_iter().map(Point::from).collect()
}

pub(super) fn time_of(seconds: f64) -> PyResult<Duration> {
    Duration::try_from_secs_f64(seconds)
        .map_err(|_| bad_value(format!("the time is {seconds:?}; it must be a finite number of seconds, 0 or more")))
}

/// A copy of a C-ordered array. The caller may change the array later, and from another thread once the GIL is free.
pub(super) struct Cells {
    pub width: usize,
    pub height: usize,
    pub values: Vec<i8>,
    /// `None` if some value is neither -1 nor from 0 to 100.
    pub highest: Option<i8>,
}

impl Cells {
    pub fn copy(array: &PyReadonlyArray2<'_, i8>) -> PyResult<Self> {
        let given = array.as_slice().ok().filter(|_| array.is_c_contiguous());
        let given = given.ok_or_else(|| bad_value("the cells are not in C order"))?;
        let mut values = Vec::new();
        values.try_reserve_exact(given.len()).map_err(|error| PyMemoryError::new_err(error.to_string()))?;
        let above_unknown = Kernels::best().vectorised(
            #[inline(always)]
            |_| {
                let mut highest = 0;
                for block in given.chunks(BLOCK) {
                    values.extend_from_slice(block);
                    highest = block.iter().fold(highest, |highest, &value| (value as u8).wrapping_add(1).max(highest));
                }
                highest
            },
        );
        let highest = (above_unknown <= 101).then(|| above_unknown as i8 - 1);
        Ok(Self { width: array.shape()[1], height: array.shape()[0], values, highest })
    }

    pub fn into_grid(self, resolution: f64, [x, y, yaw]: [f64; 3]) -> PyResult<Grid> {
        let geometry = Geometry::new(self.width, self.height, resolution, Point::new(x, y), yaw).map_err(bad_value)?;
        Grid::new(geometry, self.values).map_err(bad_value)
    }

    /// An image, or Nav2's own costs, would be misread in silence.
    pub fn check_range(&self) -> PyResult<()> {
        let find_stray = || self.values.iter().find(|value| !(-1..=100).contains(*value));
        match self.highest.is_none().then(find_stray).flatten() {
            Some(value) => Err(bad_value(format!("a cell's value is {value}; it must be -1, or from 0 to 100"))),
            None => Ok(()),
        }
    }
}
