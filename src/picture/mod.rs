//! Pictures of answers: PNG for maps, SVG for scenes and subdivisions, and a web page for a survey.

mod answered;
mod axes;
mod boxes;
mod canvas;
mod caption;
mod overlay;
mod panel;
mod rectangle;
mod ruler;
mod scene;
mod site;
mod style;
mod svg;
mod verdicts;

pub(crate) use answered::{Answered, Standing};
pub(crate) use boxes::{Subject, boxes_svg};
pub(crate) use caption::sentence;
pub(crate) use scene::scene_svg;
pub(crate) use site::{Page, site_html};
#[cfg(feature = "python")]
pub(crate) use verdicts::map_png;
pub(crate) use verdicts::{approach_png, survey_png, verdicts_png};
