//! Where to stand: poses near a target that the robot can reach.

mod choice;
mod of_world;
mod places;
mod search;
mod types;

pub use types::{Approach, ApproachOptions, ApproachPose, Target};
