//! The gate: Nav2's two planning actions, answered with a verdict in place of a path.
//!
//! A request becomes a `Trip`. The `ruling` on it rests on the view of Nav2 alone. Each goal's `attempt` turns rulings
//! into waits, and `questions` answers the tree. `blockage` and `failures` tell others why the robot is held up.

mod attempt;
mod blockage;
mod doors;
mod explanation;
mod failures;
mod goals;
mod proof;
mod questions;
mod requests;
mod ruling;

pub(super) use requests::Gate;
