//! What a question gives back. JSON and pictures are made only when Python asks for them.

use std::io;

use pyo3::prelude::*;

use super::inputs::bad_value;
use crate::cli::Answer;
use crate::world::{Status, World};

/// One line of the command's output.
#[pyclass(frozen, module = "reachability._native")]
pub(super) struct Line(Answer);

#[pymethods]
impl Line {
    fn status(&self) -> &'static str {
        self.0.answered.verdict.status.name()
    }

    fn json(&self) -> PyResult<String> {
        serde_json::to_string(&self.0).map_err(bad_value)
    }
}

/// A question with a fault becomes an exception. `kind` is what the answers are about.
pub(super) fn lines_of(answers: &[Answer], kind: &str) -> PyResult<Vec<Line>> {
    let line = |(index, answer): (usize, &Answer)| match &answer.answered.verdict {
        verdict if verdict.status != Status::InvalidInput => Ok(Line(answer.clone())),
        verdict if answers.len() == 1 => Err(bad_value(verdict.reason())),
        verdict => Err(bad_value(format!("{kind} {index}: {}", verdict.reason()))),
    };
    answers.iter().enumerate().map(line).collect()
}

type Draw = dyn Fn(&mut World) -> io::Result<Vec<u8>> + Send + Sync;

/// Draws some answers. It is right only for the world as it was when it gave them.
#[pyclass(frozen, module = "reachability._native")]
pub(super) struct Drawing {
    pub revision: u64,
    pub draw: Box<Draw>,
}
