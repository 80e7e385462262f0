//! Lists of goals: poses in any YAML or JSON, and tables as spreadsheets and scripts save them.

mod columns;
mod goal;
mod listed;
mod load;
mod number;
mod pose;
mod table;
mod words;

pub use goal::{Goal, GoalList};
pub use load::load_goals;
