//! Questions in the open plane, answered from the live obstacles alone.

use super::obstacles::{Delta, Obstacles};
use super::verdict::Verdict;
use super::{Question, Statistics};

#[derive(Debug, Default)]
pub(super) struct OpenPlane {}

impl OpenPlane {
    /// The robot's radius has changed.
    pub fn forget(&mut self) {}

    pub fn follow(&mut self, _delta: &Delta) {}

    pub fn statistics(&self) -> Statistics {
        Statistics::default()
    }

    pub fn answer(&mut self, _question: &Question, _robot_radius: f64, _obstacles: &Obstacles) -> Verdict {
        Verdict::invalid("the open plane is not supported".to_owned())
    }
}
