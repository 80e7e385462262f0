//! The node's parameters: their names, defaults, descriptions and checks.

pub(super) mod services;
mod value;

use r2r::ParameterValue as Value;

use super::log;
use super::tf::frame_name;
use crate::grid::Options;
use value::{Setting, show};

/// The largest time or height that a parameter takes, in seconds or metres.
const MAX_AMOUNT: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum StartSource {
    Tf,
    Topic,
}

/// Every parameter's value. [`PARAMETERS`] says what each means.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Settings {
    pub(super) model: Options,
    pub(super) map_topic: String,
    pub(super) map_timeout: f64,
    pub(super) global_frame: String,
    pub(super) robot_frame: String,
    pub(super) start_source: StartSource,
    pub(super) pose_timeout: f64,
    pub(super) initialpose_timeout: f64,
    pub(super) transform_wait: f64,
    pub(super) scan_topics: Vec<String>,
    pub(super) cloud_topics: Vec<String>,
    pub(super) cloud_min_height: f64,
    pub(super) cloud_max_height: f64,
    pub(super) sensor_lifetime: f64,
    pub(super) gate: GateSettings,
    pub(super) use_sim_time: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct GateSettings {
    pub(super) fail_open: bool,
    pub(super) planner_tolerance: f64,
    pub(super) fresh_timeout: f64,
    pub(super) watch: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            model: Options::default(),
            map_topic: "map".into(),
            map_timeout: 0.0,
            global_frame: "map".into(),
            robot_frame: "base_link".into(),
            start_source: StartSource::Tf,
            pose_timeout: 5.0,
            initialpose_timeout: 0.0,
            transform_wait: 0.5,
            scan_topics: Vec::new(),
            cloud_topics: Vec::new(),
            cloud_min_height: 0.1,
            cloud_max_height: 2.0,
            sensor_lifetime: 2.0,
            gate: GateSettings { fail_open: true, planner_tolerance: -1.0, fresh_timeout: 6.0, watch: false },
            use_sim_time: false,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Live,
    AtStart,
}

struct Parameter {
    name: &'static str,
    change: Change,
    description: &'static str,
    get: fn(&Settings) -> Value,
    /// Fails with what was expected.
    set: fn(&mut Settings, &Value) -> Result<(), &'static str>,
}

fn assign<T: Setting>(field: &mut T, value: &Value) -> Result<(), &'static str> {
    T::read(value).map(|new| *field = new).ok_or(T::EXPECTED)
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
const PARAMETERS: &[Parameter] = parameters! {
    "robot_radius", model.robot_radius, Live, "The robot's radius in metres; for another footprint, the inscribed radius.";
    "connectivity", model.connectivity, Live, "8 if the robot may step diagonally between two blocked cells, 4 if not.";
    "allow_unknown", model.allow_unknown, Live, "Whether the robot may enter unknown cells.";
    "grid_kind", model.grid_kind, Live, "map, or costmap for a grid that is inflated already (99 and 100 are blocked).";
    "lethal_threshold", model.lethal_threshold, Live, "The least value of an obstacle cell on a map, from 1 to 100.";
    "start_tolerance", model.start_tolerance, Live, "How far a robot in a blocked cell may step to get out, in metres.";
    "goal_tolerance", model.goal_tolerance, Live, "How near the goal is near enough, in metres.";
    "map_topic", map_topic, AtStart, "The OccupancyGrid topic. Empty: no grid, only obstacles in the open plane.";
    "map_timeout", map_timeout, Live, "Seconds without a grid or a patch until the map is stale. 0: never.";
    "global_frame", global_frame, AtStart, "The frame of the open plane, and of a grid that names none.";
    "robot_frame", robot_frame, Live, "The frame whose origin is the start.";
    "start_source", start_source, AtStart, "tf, or topic to start from the last initialpose.";
    "pose_timeout", pose_timeout, Live, "Seconds after which a transform that has stopped arriving is not used. 0: never.";
    "initialpose_timeout", initialpose_timeout, Live, "Seconds after which the last initialpose is not used. 0: never.";
    "transform_wait", transform_wait, Live, "Seconds that obstacles and sensor data wait for the transform at their stamp.";
    "scan_topics", scan_topics, AtStart, "LaserScan topics whose hits are obstacles.";
    "cloud_topics", cloud_topics, AtStart, "PointCloud2 topics whose points are obstacles.";
    "cloud_min_height", cloud_min_height, Live, "Cloud points below this z of the grid's frame are floor, in metres.";
    "cloud_max_height", cloud_max_height, Live, "Cloud points above this z of the grid's frame are ceiling, in metres.";
    "sensor_lifetime", sensor_lifetime, Live, "Seconds that a sensor's hits last if no message replaces them. 0: for ever.";
    "gate.fail_open", gate.fail_open, Live, "Whether the gate lets a goal through when nothing is known about it.";
    "gate.planner_tolerance", gate.planner_tolerance, Live, "The gate passes what a Nav2 planner with this tolerance may reach, in metres. Negative: off.";
    "gate.fresh_timeout", gate.fresh_timeout, Live, "Seconds that a request with planner_id fresh waits for a newer grid.";
    "gate.watch", gate.watch, Live, "Whether the gate's goal becomes the watched goal.";
    "use_sim_time", use_sim_time, AtStart, "Whether time comes from /clock.";
};

fn find(name: &str) -> Result<&'static Parameter, String> {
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
    fn assign(&self, settings: &mut Settings, value: &Value) -> Result<(), String> {
        (self.set)(settings, value)
            .map_err(|expected| format!("{} is {}; it must be {expected}", self.name, show(value)))
    }
}

impl Settings {
    /// Applies the command line and the parameter files. An unknown name only warns: a file may serve many nodes.
    pub(super) fn at_start<'a>(overrides: impl Iterator<Item = (&'a str, &'a Value)>) -> Result<Self, String> {
        let mut settings = Self::default();
        let mut faults = Vec::new();
        for (name, value) in overrides {
            match find(name) {
                Ok(parameter) => faults.extend(parameter.assign(&mut settings, value).err()),
                Err(unknown) => log::warn(format_args!("ignoring an override: {unknown}")),
            }
        }
        faults.extend(settings.validate().err());
        if faults.is_empty() { Ok(settings) } else { Err(faults.join("\n")) }
    }

    /// These settings with all of the changes, or why not.
    fn changed(&self, changes: &[(&str, Value)]) -> Result<Self, String> {
        let mut settings = self.clone();
        for (name, value) in changes {
            let parameter = find(name)?;
            parameter.assign(&mut settings, value)?;
            if parameter.change == Change::AtStart && (parameter.get)(&settings) != (parameter.get)(self) {
                return Err(format!("{name} can only be set when the node starts"));
            }
        }
        settings.validate().map(|()| settings)
    }

    /// The values that differ from the defaults, for the log.
    pub(super) fn summary(&self) -> String {
        let defaults = Self::default();
        let changed = PARAMETERS.iter().filter(|parameter| (parameter.get)(self) != (parameter.get)(&defaults));
        let pairs: Vec<_> = changed.map(|it| format!("{}={}", it.name, show(&(it.get)(self)))).collect();
        if pairs.is_empty() { "default parameters".into() } else { pairs.join(", ") }
    }

    pub(super) fn has_grid(&self) -> bool {
        !self.map_topic.is_empty()
    }

    pub(super) fn patch_topic(&self) -> String {
        format!("{}_updates", self.map_topic)
    }

    fn validate(&self) -> Result<(), String> {
        self.model.validate().map_err(|error| error.to_string())?;
        for (name, amount, least) in [
            ("map_timeout", self.map_timeout, 0.0),
            ("pose_timeout", self.pose_timeout, 0.0),
            ("initialpose_timeout", self.initialpose_timeout, 0.0),
            ("transform_wait", self.transform_wait, 0.0),
            ("sensor_lifetime", self.sensor_lifetime, 0.0),
            ("gate.planner_tolerance", self.gate.planner_tolerance, -MAX_AMOUNT),
            ("gate.fresh_timeout", self.gate.fresh_timeout, 0.0),
            ("cloud_min_height", self.cloud_min_height, -MAX_AMOUNT),
            ("cloud_max_height", self.cloud_max_height, -MAX_AMOUNT),
        ] {
            if !(least..=MAX_AMOUNT).contains(&amount) {
                return Err(format!("{name} is {amount:?}; it must be from {least} to {MAX_AMOUNT}"));
            }
        }
        let (low, high) = (self.cloud_min_height, self.cloud_max_height);
        if low > high {
            return Err(format!("cloud_min_height is {low:?}; it must not be above cloud_max_height, {high:?}"));
        }
        for (name, frame) in [("global_frame", &self.global_frame), ("robot_frame", &self.robot_frame)] {
            if frame_name(frame).is_empty() {
                return Err(format!("{name} is empty; it must name a frame"));
            }
        }
        Ok(())
    }
}
