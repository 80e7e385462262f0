//! Every parameter's value, with its default and its range.

use std::collections::BTreeMap;
use std::fmt;

use crate::footprint::Footprint;
use crate::grid::Options;
use crate::monitor::tf::frame_name;

/// The largest time or height that a parameter takes, in seconds or metres.
const MAX_AMOUNT: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StartSource {
    Tf,
    Topic,
}

/// What a cloud's heights count from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HeightsFrom {
    Auto,
    Floor,
    Grid,
}

/// When the gate refuses by the footprint.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UseFootprint {
    /// If every planner looks at it.
    Auto,
    Always,
    Never,
}

/// The layer that a value is from, lowest first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    Defaults,
    /// This node or topic of Nav2's.
    Nav2(&'static str),
    User,
}

impl fmt::Display for Source {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Defaults => "the defaults",
            Self::Nav2(name) => name,
            Self::User => "the user",
        })
    }
}

/// [`PARAMETERS`](super::PARAMETERS) says what each means.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub model: Options,
    pub footprint: Option<Footprint>,
    pub yaw_tolerance: f64,
    pub map_topic: String,
    pub map_timeout: f64,
    pub global_frame: String,
    pub robot_frame: String,
    pub start_source: StartSource,
    pub pose_timeout: f64,
    pub initialpose_timeout: f64,
    pub transform_wait: f64,
    pub scan_topics: Vec<String>,
    pub cloud_topics: Vec<String>,
    pub cloud_min_height: f64,
    pub cloud_max_height: f64,
    pub heights_from: HeightsFrom,
    pub obstacle_min_range: f64,
    pub obstacle_max_range: f64,
    pub sensor_lifetime: f64,
    pub own_obstacle_id: String,
    pub obstacles_file: String,
    pub follow_nav2: bool,
    pub gate: GateSettings,
    pub use_sim_time: bool,
    /// Where each value is from, unless that is the defaults.
    pub(crate) sources: BTreeMap<&'static str, Source>,
    /// Why the user's parameters could not be used. The node then answers no question, and the gate passes all.
    pub fault: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GateSettings {
    pub fail_open: bool,
    pub planner_tolerance: f64,
    pub fresh_timeout: f64,
    pub patience: f64,
    pub give_up: bool,
    pub fixed_maps: Vec<String>,
    pub watch: bool,
    pub use_footprint: UseFootprint,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            model: Options::default(),
            footprint: None,
            yaw_tolerance: -1.0,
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
            heights_from: HeightsFrom::Auto,
            obstacle_min_range: 0.0,
            obstacle_max_range: 0.0,
            sensor_lifetime: 2.0,
            own_obstacle_id: String::new(),
            obstacles_file: String::new(),
            follow_nav2: false,
            gate: GateSettings {
                fail_open: true,
                planner_tolerance: -1.0,
                fresh_timeout: 6.0,
                patience: -1.0,
                give_up: false,
                fixed_maps: Vec::new(),
                watch: false,
                use_footprint: UseFootprint::Auto,
            },
            use_sim_time: false,
            sources: BTreeMap::new(),
            fault: None,
        }
    }
}

impl Settings {
    pub fn has_grid(&self) -> bool {
        !self.map_topic.is_empty()
    }

    pub fn patch_topic(&self) -> String {
        format!("{}_updates", self.map_topic)
    }

    /// Never `Auto`. Heights that a user has set are z in the grid's frame, unless the user says otherwise.
    pub(crate) fn heights_from(&self) -> HeightsFrom {
        match self.heights_from {
            HeightsFrom::Auto if self.sources.keys().any(|name| name.ends_with("_height")) => HeightsFrom::Grid,
            HeightsFrom::Auto => HeightsFrom::Floor,
            given => given,
        }
    }

    /// The scan and cloud topics.
    pub fn sensors(&self) -> impl Iterator<Item = &str> {
        self.scan_topics.iter().chain(&self.cloud_topics).map(String::as_str)
    }

    pub(super) fn validate(&self) -> Result<(), String> {
        self.model.validate().map_err(|error| error.to_string())?;
        for (name, amount, least) in [
            ("yaw_tolerance", self.yaw_tolerance, -MAX_AMOUNT),
            ("map_timeout", self.map_timeout, 0.0),
            ("pose_timeout", self.pose_timeout, 0.0),
            ("initialpose_timeout", self.initialpose_timeout, 0.0),
            ("transform_wait", self.transform_wait, 0.0),
            ("obstacle_min_range", self.obstacle_min_range, 0.0),
            ("obstacle_max_range", self.obstacle_max_range, 0.0),
            ("sensor_lifetime", self.sensor_lifetime, 0.0),
            ("gate.planner_tolerance", self.gate.planner_tolerance, -MAX_AMOUNT),
            ("gate.patience", self.gate.patience, -MAX_AMOUNT),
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
        let (least, most) = (self.obstacle_min_range, self.obstacle_max_range);
        if least > most && most > 0.0 {
            return Err(format!("obstacle_min_range is {least:?}; it must not be above obstacle_max_range, {most:?}"));
        }
        for (name, frame) in [("global_frame", &self.global_frame), ("robot_frame", &self.robot_frame)] {
            if frame_name(frame).is_empty() {
                return Err(format!("{name} is empty; it must name a frame"));
            }
        }
        Ok(())
    }
}
