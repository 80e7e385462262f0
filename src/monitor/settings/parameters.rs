//! The table of parameters.

use super::value::Setting;
use super::values::Settings;
use crate::nav2::Value;

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Live,
    AtStart,
}

pub struct Parameter {
    pub name: &'static str,
    pub change: Change,
    pub description: &'static str,
    pub get: fn(&Settings) -> Value,
    /// Fails with what is wrong.
    set: fn(&mut Settings, &Value) -> Result<(), String>,
}

fn assign<T: Setting>(field: &mut T, value: &Value) -> Result<(), String> {
    let fault = || T::fault(value).unwrap_or_else(|| format!("it must be {}", T::EXPECTED));
    T::read(value).map(|new| *field = new).ok_or_else(fault)
}

macro_rules! parameters {
    ($($name:literal, $($field:ident).+, $change:ident, $description:literal;)+) => {
        &[$(Parameter {
            name: $name,
            change: Change::$change,
            description: $description,
            get: |settings| settings.$($field).+.write(),
            set: |settings, value| assign(&mut settings.$($field).+, value),
        }),+]
    };
}

/// A test holds docs/node.md and config/reachability.yaml to this table.
pub const PARAMETERS: &[Parameter] = parameters! {
    "robot_radius", model.robot_radius, Live, "A round robot's radius in metres.";
    "footprint", footprint, Live, "The robot's polygon, as Nav2 writes it. It overrides robot_radius. Empty: a round robot.";
    "yaw_tolerance", yaw_tolerance, Live, "The tolerance of a goal's heading for a footprint, in radians. Negative: any heading.";
    "connectivity", model.connectivity, Live, "8 if the robot may step diagonally between two blocked cells, 4 if not.";
    "allow_unknown", model.allow_unknown, Live, "Whether the robot may enter unknown cells.";
    "grid_kind", model.grid_kind, Live, "map, or costmap for a grid that is already inflated (99 and 100 are blocked).";
    "lethal_threshold", model.lethal_threshold, Live, "The lowest value of an obstacle cell on a map, from 1 to 100.";
    "start_tolerance", model.start_tolerance, Live, "How far the robot may move to leave blocked cells, in metres.";
    "goal_tolerance", model.goal_tolerance, Live, "How far from the goal the robot may stop, in metres.";
    "map_topic", map_topic, AtStart, "The OccupancyGrid topic. Empty: no grid, only obstacles in the open plane.";
    "map_timeout", map_timeout, Live, "Seconds without a grid or a patch until the map is stale. 0: never.";
    "global_frame", global_frame, AtStart, "The frame of the open plane, and of a grid without a frame_id.";
    "robot_frame", robot_frame, Live, "The frame whose origin is the start.";
    "start_source", start_source, AtStart, "tf, or topic to start from the last initialpose.";
    "pose_timeout", pose_timeout, Live, "Seconds until the last transform is too old. 0: never.";
    "initialpose_timeout", initialpose_timeout, Live, "Seconds until the last initialpose is too old. 0: never.";
    "transform_wait", transform_wait, Live, "Seconds that obstacles and sensor data wait for the transform at their stamp.";
    "scan_topics", scan_topics, Live, "LaserScan topics whose hits are obstacles.";
    "cloud_topics", cloud_topics, Live, "PointCloud2 topics whose points are obstacles.";
    "cloud_min_height", cloud_min_height, Live, "Sensor points below this height are ignored, in metres.";
    "cloud_max_height", cloud_max_height, Live, "Sensor points above this height are ignored, in metres.";
    "heights_from", heights_from, Live, "floor measures heights from the robot's base. grid uses z in the grid's frame. auto: grid if you set a height.";
    "obstacle_min_range", obstacle_min_range, Live, "Points nearer than this to their sensor are dropped, in metres.";
    "obstacle_max_range", obstacle_max_range, Live, "Points farther than this from their sensor are dropped, in metres. 0: no limit.";
    "sensor_lifetime", sensor_lifetime, Live, "Seconds until a sensor's hits expire. 0: never.";
    "own_obstacle_id", own_obstacle_id, Live, "This robot's own id on a shared obstacles topic.";
    "obstacles_file", obstacles_file, AtStart, "A file that keeps obstacles without a lifetime across restarts. Empty: none.";
    "follow_nav2", follow_nav2, AtStart, "Whether to use the settings and static map of the Nav2 in this namespace.";
    "gate.fail_open", gate.fail_open, Live, "Whether a goal passes the gate when the map or tf is missing or stale.";
    "gate.planner_tolerance", gate.planner_tolerance, Live, "The gate passes goals that a Nav2 planner with this tolerance may reach, in metres. Negative: off.";
    "gate.fresh_timeout", gate.fresh_timeout, Live, "Seconds that a request with planner_id fresh waits for a newer grid.";
    "gate.patience", gate.patience, Live, "Seconds that the robot waits at a blocked path. Negative: 2.5 s plus one failed plan.";
    "gate.give_up", gate.give_up, Live, "Whether to abort without Nav2's recoveries when the patience ends, or between two blocked doors.";
    "gate.fixed_maps", gate.fixed_maps, Live, "Topics of maps and keepout masks that never change, but do not come from Nav2's map server.";
    "gate.watch", gate.watch, Live, "Whether the gate's goal becomes the watched goal.";
    "gate.use_footprint", gate.use_footprint, Live, "When the gate checks the footprint: always, never, or auto (if every planner checks it).";
    "use_sim_time", use_sim_time, AtStart, "Whether time comes from /clock.";
};

pub fn find(name: &str) -> Result<&'static Parameter, String> {
    PARAMETERS.iter().find(|parameter| parameter.name == name).ok_or_else(|| {
        let scores =
            PARAMETERS.iter().map(|known| (strsim::normalized_damerau_levenshtein(name, known.name), known.name));
        match scores.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((0.6.., nearest)) => format!("there is no parameter {name:?}; did you mean {nearest}?"),
            _ => format!("there is no parameter {name:?}"),
        }
    })
}

impl Parameter {
    pub(super) fn assign(&self, settings: &mut Settings, value: &Value) -> Result<(), String> {
        (self.set)(settings, value).map_err(|fault| format!("{} is {value}; {fault}", self.name))
    }
}
