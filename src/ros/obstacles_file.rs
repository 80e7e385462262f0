//! The obstacles without a lifetime, kept in a file so that they outlast the node.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use r2r::goal_reachability::msg::{Obstacle, ObstacleArray};
use serde::{Deserialize, Serialize};

use super::log;

const VERSION: u32 = 1;

#[derive(Default, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    goal_reachability_obstacles: u32,
    frame: String,
    obstacles: Vec<Shape>,
}

#[derive(Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
struct Shape {
    id: String,
    points: Vec<[f64; 2]>,
    radius: f64,
}

pub(super) struct ObstaclesFile {
    path: PathBuf,
    /// As the node last held them. They differ from the file's until those are placed.
    held: Vec<Shape>,
}

impl ObstaclesFile {
    /// With what it holds. A file that is something else is left alone.
    pub fn open(path: &Path) -> Result<(Self, ObstacleArray), String> {
        let stored: Stored = match std::fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Stored::default(),
            Ok(found) if !found.is_file() => return Err("it is not a regular file".into()),
            _ => match std::fs::read(path).map_err(|error| error.to_string())?.trim_ascii() {
                [] => Stored::default(),
                text => {
                    serde_json::from_slice(text).map_err(|error| format!("it is not a file of obstacles: {error}"))?
                }
            },
        };
        if stored.goal_reachability_obstacles > VERSION {
            return Err(format!(
                "it is of version {}, and this node reads {VERSION}",
                stored.goal_reachability_obstacles
            ));
        }
        let mut message = ObstacleArray::default();
        message.header.frame_id = stored.frame;
        message.obstacles.extend(stored.obstacles.into_iter().map(|Shape { id, points, radius }| {
            let points = points.into_iter().map(|[x, y]| r2r::geometry_msgs::msg::Point { x, y, z: 0.0 }).collect();
            Obstacle { id, points, radius, ..Obstacle::default() }
        }));
        Ok((Self { path: path.canonicalize().unwrap_or(path.into()), held: Vec::new() }, message))
    }

    pub fn save(&mut self, list: &ObstacleArray) {
        let lasting = list.obstacles.iter().filter(|it| it.lifetime == Default::default());
        let obstacles = Vec::from_iter(lasting.map(|Obstacle { id, points, radius, .. }| Shape {
            id: id.clone(),
            points: points.iter().map(|it| [it.x, it.y]).collect(),
            radius: *radius,
        }));
        if obstacles != self.held {
            let stored =
                Stored { goal_reachability_obstacles: VERSION, frame: list.header.frame_id.clone(), obstacles };
            if let Err(error) = self.write(&stored) {
                log::warn(format_args!("cannot write obstacles_file, {}: {error}", self.path.display()));
            }
            self.held = stored.obstacles;
        }
    }

    /// By a rename, so that a node that dies meanwhile leaves the last file whole.
    fn write(&self, stored: &Stored) -> std::io::Result<()> {
        let fresh = self.path.with_extension(format!("{}.new", std::process::id()));
        std::fs::write(&fresh, serde_json::to_vec(stored)?)?;
        std::fs::rename(fresh, &self.path)
    }
}
