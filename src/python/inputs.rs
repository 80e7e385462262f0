//! From Python's tuples and arrays to this crate's types, and from its errors to Python's.

use std::fmt::Display;
use std::time::Duration;

use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

use crate::Point;
use crate::cli::Failure;
use crate::footprint::Pose;
use crate::grid::{Geometry, Grid, Options, Packed};

/// x, y, and a yaw if there is one.
pub(super) type PoseTuple = (f64, f64, Option<f64>);
pub(super) type NamedPose = (Option<String>, PoseTuple);
/// Cells, their size, and the origin's x, y and yaw.
pub(super) type GridIn<'py> = (PyReadonlyArray2<'py, i8>, f64, [f64; 3]);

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
    pub grid: Grid,
    pub packed: Packed,
    /// Outside -1 to 100 if any value is.
    pub highest: i8,
}

impl Cells {
    /// The copy is packed for a world with these options.
    pub fn copy((array, resolution, [x, y, yaw]): &GridIn<'_>, options: Options) -> PyResult<Self> {
        let values = array.as_slice().ok().filter(|_| array.is_c_contiguous());
        let values = values.ok_or_else(|| bad_value("the cells are not in C order"))?;
        let (width, height) = (array.shape()[1], array.shape()[0]);
        let geometry = Geometry::new(width, height, *resolution, Point::new(*x, *y), *yaw).map_err(bad_value)?;
        let (packed, (values, highest)) = Packed::with_copy(values, &geometry, options)
            .ok_or_else(|| PyMemoryError::new_err(format!("not enough memory to copy {width} x {height} cells")))?;
        Ok(Self { grid: Grid::new(geometry, values).map_err(bad_value)?, packed, highest })
    }

    /// An image, or Nav2's own costs, would be misread in silence.
    pub fn check_range(&self) -> PyResult<()> {
        match self.highest {
            -1..=100 => Ok(()),
            value => Err(bad_value(format!("a cell's value is {value}; it must be -1, or from 0 to 100"))),
        }
    }
}
