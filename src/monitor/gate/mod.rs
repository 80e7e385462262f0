//! The gate: Nav2's two planning actions, answered with a verdict in place of a path.
//!
//! 1. `settings` and `following::merge` combine the settings, and record each value's source.
//! 2. `following::view` describes Nav2: its planners, maps and pending changes.
//! 3. A request becomes a `Trip`. `ruling` decides from that view alone: open, shut for now, or shut for good.
//! 4. `attempt` tracks each goal's wait.
//! 5. `questions` answers the behavior tree.
//! 6. `blockage` and `failures` report waits and planner failures.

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
