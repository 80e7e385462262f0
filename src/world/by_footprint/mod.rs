//! Questions about a robot with a footprint. Its inscribed disc answers first, and poses are searched only if it passes.

mod answer;
mod ends;
mod explain;
mod kept;
mod robot;
mod solver;
mod stances;

pub(super) use robot::Robot;
pub(super) use solver::FootprintSolver;
pub(super) use stances::Stances;
