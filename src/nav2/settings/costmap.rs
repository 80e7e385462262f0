//! The parameters of `global_costmap/global_costmap`.

use super::footprint::{self, inscribed_radius, padded, sixteen_gon};
use super::layers::Layers;
use super::reader::{MAX_AMOUNT, Reader, SettingError};
use crate::Point;
use crate::nav2::parameter::Parameters;

/// The robot, and the grid that Nav2's planners search.
#[derive(Clone, Debug, PartialEq)]
pub struct CostmapSettings {
    /// `robot_base_frame`, without a leading slash.
    pub robot_frame: String,
    /// The costmap's frame, without a leading slash.
    pub global_frame: String,
    /// The inscribed radius of the padded footprint, in metres.
    pub robot_radius: f64,
    /// Padded, in the robot's frame. `None` for a round robot.
    pub footprint: Option<Vec<Point>>,
    /// The same, or the polygon that stands for a round robot.
    pub(crate) outline: Vec<Point>,
    /// The side of a cell, in metres. A costmap that does not roll takes its static map's instead.
    pub resolution: f64,
    /// The longest time between two costmaps while Nav2 keeps its rates, in seconds. `None` if it publishes none.
    pub publish_period: Option<f64>,
    /// The time between two updates of its cells, in seconds.
    pub update_period: f64,
    /// Whether it sends whole grids, never patches.
    pub always_send_full_costmap: bool,
    /// Whether it moves with the robot.
    pub rolling_window: bool,
    /// If not, the map's unknown cells are free.
    pub track_unknown_space: bool,
    /// The least value of an obstacle cell on the static map, from 0 to 100.
    pub lethal_cost_threshold: u8,
    /// Its layers and filters.
    pub layers: Layers,
    /// What was assumed or passed over, as sentences.
    pub warnings: Vec<String>,
    /// The parameters that were absent, and so have their defaults.
    pub defaulted: Vec<String>,
}

impl CostmapSettings {
    /// Reads the parameters of `global_costmap/global_costmap`.
    ///
    /// # Errors
    /// If one that matters has the wrong type or range.
    pub fn read(parameters: &Parameters) -> Result<Self, SettingError> {
        let mut reader = Reader::new(parameters);
        let padding = reader.signed("footprint_padding", 0.01)?;
        let footprint = polygon(&mut reader)?.map(|polygon| padded(&polygon, padding));
        let outline = match &footprint {
            Some(footprint) => footprint.clone(),
            None => padded(&sixteen_gon(reader.amount("robot_radius", 0.1)?), padding),
        };
        let updates = reader.signed("update_frequency", 5.0)?;
        Ok(Self {
            robot_frame: frame(&mut reader, "robot_base_frame", "base_link")?,
            global_frame: frame(&mut reader, "global_frame", "map")?,
            robot_radius: inscribed_radius(&outline, Point::origin()).unwrap_or(0.0),
            footprint,
            outline,
            resolution: reader.number("resolution", 0.1, 1e-6..=MAX_AMOUNT)?,
            publish_period: publish_period(reader.signed("publish_frequency", 1.0)?, updates),
            update_period: (1.0 / updates).clamp(0.0, MAX_AMOUNT),
            always_send_full_costmap: reader.flag("always_send_full_costmap", false)?,
            rolling_window: reader.flag("rolling_window", false)?,
            track_unknown_space: reader.flag("track_unknown_space", false)?,
            lethal_cost_threshold: reader.integer("lethal_cost_threshold", 100, -MAX_AMOUNT as i64)?.clamp(0, 100)
                as u8,
            layers: Layers::read(&mut reader)?,
            warnings: reader.warnings,
            defaulted: reader.defaulted,
        })
    }
}

fn frame(reader: &mut Reader, key: &str, default: &'static str) -> Result<String, SettingError> {
    const EXPECTED: &str = "a frame's name";
    match reader.text(key, default, EXPECTED)?.trim_start_matches('/') {
        "" => Err(reader.error(key, EXPECTED)),
        frame => Ok(frame.to_owned()),
    }
}

/// Nav2 runs on with `robot_radius` if it cannot read the footprint, so that is no error here either.
fn polygon(reader: &mut Reader) -> Result<Option<Vec<Point>>, SettingError> {
    const EXPECTED: &str = "a list of vertices in quotes, such as \"[[0.3, 0.2], [-0.3, 0.2], [-0.3, -0.2]]\"";
    match reader.text("footprint", "[]", EXPECTED)? {
        "" | "[]" => Ok(None),
        // A launch file has yet to fill this in.
        text if text.contains(['$', '<']) => Err(reader.error("footprint", EXPECTED)),
        text => Ok(footprint::parse(text)
            .map_err(|why| reader.warnings.push(format!("Nav2 takes robot_radius, not footprint, because {why}")))
            .ok()),
    }
}

/// A costmap goes out with the first update that comes more than a period after the last one that went out.
fn publish_period(publishes: f64, updates: f64) -> Option<f64> {
    let period = ((updates / publishes + 1e-9).floor() + 1.0) / updates;
    (publishes > 0.0 && updates > 0.0 && period.is_finite()).then_some(period)
}
