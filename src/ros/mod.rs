//! The ROS 2 node: subscriptions, servers and conversions round a [`Monitor`](crate::monitor::Monitor).
//!
//! One thread, the intake, takes messages from DDS, acknowledges goals and never computes. It hands them as events
//! through the inbox to another, the worker, which steps the monitor and publishes its effects. Each lane of the
//! monitor's jobs has one more thread, which publishes what its jobs give.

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
