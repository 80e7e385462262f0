//! The thread that takes messages from DDS.

mod changes;
mod latched;
mod map;
mod nav2;
mod outlet;
mod publishers;
mod remote;
mod sensors;
mod spin;
mod topics;

pub(super) use outlet::Outlet;
pub(super) use sensors::Sensors;
pub(super) use spin::{Intake, QUEUE_DEPTH};
pub(super) use topics::subscribe_to_inputs;
