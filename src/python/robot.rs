//! The keywords that describe the robot and the model. Each has the name of a flag of the command.

use std::path::PathBuf;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::inputs::{bad_value, points_of};
use crate::cli::from_nav2;
use crate::files::parameters::Nav2Files;
use crate::footprint::{Footprint, Pose};
use crate::grid::Options;
use crate::nav2::parse_footprint;
use crate::world::World;

/// Nav2's parameter files, its namespace, and the variables of its launch file.
pub(super) type Nav2Params = (Vec<PathBuf>, Option<String>, Vec<(String, String)>);

#[derive(Clone)]
pub(super) struct Robot {
    /// With the disc's radius, even where a footprint overrides it.
    pub options: Options,
    pub footprint: Option<Footprint>,
    pub yaw_tolerance: f64,
}

impl Default for Robot {
    fn default() -> Self {
        Self { options: Options::default(), footprint: None, yaw_tolerance: Pose::DEFAULT_YAW_TOLERANCE }
    }
}

impl Robot {
    /// The same, but for these keywords. Errors name the keyword.
    pub fn with(mut self, keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        for (key, value) in keywords {
            let name: String = key.extract()?;
            self.set(&name, &value).map_err(|error| {
                let message = format!("{name}: {}", error.value(key.py()));
                if error.is_instance_of::<PyTypeError>(key.py()) {
                    PyTypeError::new_err(message)
                } else {
                    bad_value(message)
                }
            })?;
        }
        self.options.validate().map_err(bad_value)?;
        Ok(self)
    }

    fn set(&mut self, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let options = &mut self.options;
        match name {
            "robot_radius" => options.robot_radius = value.extract()?,
            "connectivity" => options.connectivity = value.to_string().parse().map_err(bad_value)?,
            "allow_unknown" => options.allow_unknown = value.extract()?,
            "grid_kind" => options.grid_kind = value.extract::<String>()?.parse().map_err(bad_value)?,
            "lethal_threshold" => options.lethal_threshold = value.extract()?,
            "start_tolerance" => options.start_tolerance = value.extract()?,
            "goal_tolerance" => options.goal_tolerance = value.extract()?,
            "yaw_tolerance" => match value.extract()? {
                radians @ 0.0.. => self.yaw_tolerance = radians,
                radians => return Err(bad_value(format!("it is {radians:?}, and must be 0 or more"))),
            },
            "footprint" => {
                self.footprint = match value.extract::<String>() {
                    Ok(text) => parse_footprint(&text).map_err(bad_value)?,
                    Err(_) => {
                        let vertices = value.extract::<Option<Vec<[f64; 2]>>>()?.filter(|it| !it.is_empty());
                        vertices.map(|it| Footprint::new(points_of(it))).transpose().map_err(bad_value)?
                    }
                }
            }
            _ => return Err(PyTypeError::new_err("there is no such keyword; help(reachability.Options) lists them")),
        }
        Ok(())
    }

    pub fn keywords<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (keywords, options) = (PyDict::new(py), &self.options);
        let vertices = |footprint: &Footprint| Vec::from_iter(footprint.vertices().iter().map(|it| (it.x, it.y)));
        keywords.set_item("robot_radius", options.robot_radius)?;
        keywords.set_item("footprint", self.footprint.as_ref().map(vertices))?;
        keywords.set_item("connectivity", options.connectivity.to_string().parse::<u8>()?)?;
        keywords.set_item("allow_unknown", options.allow_unknown)?;
        keywords.set_item("grid_kind", options.grid_kind.to_string())?;
        keywords.set_item("lethal_threshold", options.lethal_threshold)?;
        keywords.set_item("start_tolerance", options.start_tolerance)?;
        keywords.set_item("goal_tolerance", options.goal_tolerance)?;
        keywords.set_item("yaw_tolerance", self.yaw_tolerance)?;
        Ok(keywords)
    }

    /// Takes from Nav2 what is not among the `given` keywords, and returns the warnings.
    pub fn follow_nav2(
        &mut self,
        (paths, namespace, variables): Nav2Params,
        given: &[String],
        masks: usize,
    ) -> PyResult<Vec<String>> {
        let files = Nav2Files::load(&paths, namespace.as_deref(), &variables).map_err(bad_value)?;
        let (is_left_out, mut warnings) = (|name: &str| !given.iter().any(|it| it == name), Vec::new());
        let (options, footprint) = from_nav2(&files, self.options, is_left_out, masks, |it| warnings.push(it))?;
        (self.options, self.footprint) = (options, footprint.or(self.footprint.take()));
        Ok(warnings)
    }

    /// If it fails, the world is as it was.
    pub fn put_in(&self, world: &mut World) -> PyResult<()> {
        let robot_radius = self.footprint.as_ref().map_or(self.options.robot_radius, Footprint::inscribed_radius);
        world.set_robot(self.footprint.clone(), self.options.with_robot_radius(robot_radius)).map_err(bad_value)
    }
}
