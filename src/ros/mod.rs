//! The ROS 2 node: subscriptions, servers and conversions round a [`Monitor`](crate::monitor::Monitor).
//!
//! - The intake thread converts messages and acknowledges goals. It never computes, so a slow question loses no
//!   message. It queues them as events in the inbox.
//! - The worker thread gives all queued events to the monitor, and publishes its effects. The monitor takes one question
//!   at a time, the gate's first. It computes only statuses and proofs, and hands out longer work as a job.
//! - Two lane threads each run one job at a time, and publish its result. `Lane::Goal` explains and draws the gate's
//!   goal and the watched goal. `Lane::Bulk` runs the services, the reachable map and the search for a planner's
//!   failure.

mod action_server;
mod arguments;
mod gate;
mod inbox;
mod incoming;
mod intake;
mod log;
mod node;
mod obstacles_file;
mod outgoing;
mod parameters;
mod worker;

pub use node::main;
