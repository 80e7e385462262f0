//! Puts the gate into a behaviour tree of the user's, for BehaviorTree.CPP 3 or 4.

mod edits;
mod error;
mod format;
mod gated;
mod include;
mod nodes;
mod outline;
mod place;
mod stock;
mod xml;

pub use error::TreeError;
pub use format::Format;
pub use gated::{GatedTree, add_gate};
pub use include::Files;
pub use nodes::SERVER_PREFIX;
pub use outline::runs_tree;

/// The libraries of the Nav2 nodes that the gate is made of. Humble loads only those that `plugin_lib_names` lists.
pub const PLUGIN_LIBRARIES: [&str; 4] = [
    "nav2_clear_costmap_service_bt_node",
    "nav2_globally_updated_goal_condition_bt_node",
    "nav2_pipeline_sequence_bt_node",
    "nav2_recovery_node_bt_node",
];
