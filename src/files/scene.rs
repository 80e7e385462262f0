//! A scene file: a start, a goal, and shapes in the open plane.
//!
//! A file of 64 KiB or more is read an obstacle at a time. For 12 MB, memory peaks at 4.8 times the file's size with
//! discs, and 10.7 times with polygons. A file with an error, YAML tags or non-decimal numbers is read again whole,
//! which needs about 40 times its size.

use std::path::Path;

use super::error::{Fault, FileError};
use super::fields::{Field, Mapping};
use super::yaml::{self, Document};
use super::{map_keys, text};
use crate::Point;
use crate::convex::{Bounds, InputError, Scene, Shape};

pub(super) const MAX_MEBIBYTES: u64 = 32;

/// serde_yaml takes some forty times the memory of a text. From this length on, obstacles are read one at a time.
const STREAMED_FROM: usize = 1 << 16;

const KEYS: &[&str] = &["start", "goal", "robot_radius", "bounds", "obstacles"];
const OBSTACLE_KEYS: &[&str] = &["points", "radius"];

/// Reads a scene from YAML or JSON.
///
/// ```
/// let scene = goal_reachability::files::load_scene("examples/yard.yaml")?;
/// assert_eq!(scene.run().status, goal_reachability::convex::Status::Unreachable);
/// # Ok::<(), goal_reachability::files::FileError>(())
/// ```
///
/// # Errors
/// If the file is missing, broken or too large, has an unknown key, or holds a shape that [`Shape::new`] refuses.
pub fn load_scene(path: impl AsRef<Path>) -> Result<Scene, FileError> {
    let path = path.as_ref();
    let read = |text: String| from_long_text(&text).map_or_else(|| from_document(&yaml::parse(&text)?), Ok);
    text::read(path, MAX_MEBIBYTES).and_then(read).map_err(|fault| fault.in_file(path))
}

/// `None` for a text that is short, unusual or at fault. [`from_document`] then reads it, or names the cause.
pub(super) fn from_long_text(text: &str) -> Option<Scene> {
    if text.len() < STREAMED_FROM {
        return None;
    }
    let mut shapes = Vec::new();
    let mut take = |obstacle| shape(&Field::root(&Document::of(obstacle))).ok().map(|shape| shapes.push(shape));
    let rest = yaml::stream(text, "obstacles", &mut take)?;
    with_shapes(&rest, shapes).ok()
}

pub(super) fn from_document(document: &Document) -> Result<Scene, Fault> {
    with_shapes(document, Vec::new())
}

fn with_shapes(document: &Document, mut shapes: Vec<Shape>) -> Result<Scene, Fault> {
    if map_keys::is_map(document) {
        return Err(Fault::at("start", "the key is missing; this looks like a map, not a scene"));
    }
    if document.has_sequel {
        return Err(Fault::new("holds more than one YAML document; remove the `---` line between them"));
    }
    let keys = Field::root(document).mapping(KEYS)?.strict()?;
    let (start, goal) = (point(&keys.required("start")?)?, point(&keys.required("goal")?)?);
    let bounds = keys.optional("bounds").filter(|field| !field.is_null()).map(|field| bounds(&field)).transpose()?;
    let obstacles = keys.required("obstacles")?;
    if !obstacles.is_null() {
        for obstacle in obstacles.list("a list of obstacles")? {
            shapes.push(shape(&obstacle)?);
        }
    }
    Scene::new(start, goal, radius(&keys, "robot_radius")?, bounds, shapes).map_err(|error| {
        let key = match error {
            InputError::Coordinate { name, .. } => name,
            InputError::RobotRadius(_) => "robot_radius",
            InputError::Bounds { .. } => "bounds",
        };
        Fault::at(key, error)
    })
}

fn point(field: &Field) -> Result<Point, Fault> {
    let [x, y] = field.tuple("[x, y]")?;
    Ok(Point::new(x.number()?, y.number()?))
}

fn radius(keys: &Mapping, key: &str) -> Result<f64, Fault> {
    let Some(field) = keys.optional(key) else { return Ok(0.0) };
    let radius = field.number()?;
    if radius < 0.0 { Err(field.fault(format!("{radius} is negative"))) } else { Ok(radius) }
}

fn bounds(field: &Field) -> Result<Bounds, Fault> {
    let [min, max] = field.tuple("[[min x, min y], [max x, max y]]")?;
    Bounds::new(point(&min)?, point(&max)?).map_err(|error| field.fault(error))
}

fn shape(field: &Field) -> Result<Shape, Fault> {
    let keys = field.mapping(OBSTACLE_KEYS)?.strict()?;
    let points = keys.required("points")?;
    let fields = points.list("a list of [x, y]")?;
    let mut points = Vec::with_capacity(fields.len());
    for field in fields {
        points.push(point(&field)?);
    }
    Shape::new(points, radius(&keys, "radius")?).map_err(|error| field.fault(error))
}
