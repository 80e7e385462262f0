//! The node's parameters: their names, defaults, descriptions and checks.

mod overrides;
mod parameters;
mod value;
mod values;

pub use parameters::{Change, PARAMETERS, Parameter, find};
pub(crate) use values::Source;
pub use values::{GateSettings, HeightsFrom, Settings, StartSource, UseFootprint};
