//! `reachability._native`, the compiled part of the Python package. `python/reachability` is what users see.
//!
//! It takes plain tuples and arrays, and gives answers whose JSON is the command's own.

mod answers;
mod inputs;
mod questions;
mod robot;
mod world;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::exceptions::PyImportError;
use pyo3::prelude::*;

use crate::files::goals;
use crate::grid::Kernels;
use inputs::{NamedPose, bad_value};

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    Kernels::chosen().map_err(|cause| PyImportError::new_err(cause.to_string()))?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<world::Core>()?;
    module.add_class::<answers::Line>()?;
    module.add_class::<answers::Drawing>()?;
    module.add_function(wrap_pyfunction!(load_goals, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}

/// The goals of a file, and the warnings about it.
#[pyfunction]
fn load_goals(py: Python<'_>, path: PathBuf) -> PyResult<(Vec<NamedPose>, Vec<String>)> {
    let list = py.detach(|| goals::load_goals(&path)).map_err(bad_value)?;
    let goals = list.goals.into_iter().map(|goals::Goal { name, pose }| (name, inputs::tuple_of(pose)));
    Ok((goals.collect(), list.warnings.iter().map(|warning| format!("{}: {warning}", path.display())).collect()))
}

/// Returns the exit status.
#[pyfunction]
fn run_command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::run(words))
}
