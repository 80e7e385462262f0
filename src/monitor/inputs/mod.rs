//! Each kind of input on its way into the world.

mod floor;
mod frames;
mod freshness;
mod map_history;
mod map_status;
mod observations;
mod obstacles;
mod waiting;

pub(super) use floor::Floor;
pub(super) use frames::{FixedPose, Frames, Placed};
pub(super) use freshness::Freshness;
pub(super) use map_history::MapHistory;
pub(super) use observations::Observations;
pub(super) use obstacles::ObstacleQueue;
pub(super) use waiting::Waiting;
