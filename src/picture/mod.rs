//! Pictures of answers: PNG for maps, SVG for scenes and subdivisions.

mod boxes;
mod canvas;
mod caption;
mod destination;
mod panel;
mod scene;
mod style;
mod svg;
mod verdicts;

pub(crate) use boxes::{Subject, boxes_svg};
pub(crate) use caption::sentence;
pub(crate) use destination::Destination;
pub(crate) use scene::scene_svg;
pub(crate) use verdicts::verdicts_png;

use crate::Point;

/// The least and the greatest corner of the box round some points.
fn bounding_box(points: impl IntoIterator<Item = Point>) -> Option<[Point; 2]> {
    points.into_iter().map(|point| [point; 2]).reduce(|[min, max], [point, _]| [min.inf(&point), max.sup(&point)])
}
