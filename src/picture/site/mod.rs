//! A survey as one web page, which works from a file and fetches nothing.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde_json::json;

use super::answered::Answered;
use crate::Point;
use crate::grid::{BitPlane, Connectivity, Disc, GridKind};
use crate::world::{Survey, World};

const SCRIPTS: [&str; 4] =
    [include_str!("site.js"), include_str!("answers.js"), include_str!("view.js"), include_str!("controls.js")];
/// In metres. Few robots are larger, unless the survey's is.
const USUAL_LARGEST: f64 = 1.2;

/// What the page says beside the map.
pub(crate) struct Page<'a> {
    pub title: &'a str,
    /// The `check` command, without its start, goal and radius.
    pub command: &'a str,
    pub stations: &'a [Answered],
    /// In square metres.
    pub min_area: f64,
}

pub(crate) fn site_html(world: &World, survey: &Survey, page: &Page<'_>) -> io::Result<String> {
    let grid = world.grid().ok_or_else(|| io::Error::other("there is no map to draw"))?;
    let (geometry, options, pair) = (grid.geometry(), world.options(), |point: Point| [point.x, point.y]);
    let (is_costmap, footprint) = (options.grid_kind == GridKind::Costmap, world.footprint());
    let largest =
        footprint.map_or(2.0 * options.robot_radius, |it| it.circumscribed_radius() + 2.0 * geometry.resolution());
    // Equal numbers pack well, so a clearance counts only as far as it can matter.
    let cap = (Disc::of_robot(largest.max(USUAL_LARGEST), geometry).squared() + 1).min(u16::MAX.into()) as u16;
    let clearances = survey.clearances.iter().flat_map(|&squared| squared.min(cap).to_le_bytes());
    let cells = geometry.rect().cells();
    // The bits are those of site.js.
    let kinds = cells.zip(grid.values()).map(|(cell, &value)| {
        let is_in = |plane: Option<&BitPlane>| plane.is_some_and(|plane| plane.get(cell));
        let is_reached = footprint.is_some() && survey.reached.get(cell);
        let bits = [
            value < 0,
            is_in(world.zones()),
            is_costmap && world.is_blocked(cell),
            is_in(survey.fitting.as_ref()),
            is_reached,
        ];
        bits.iter().rev().fold(0, |kind, &bit| kind << 1 | u8::from(bit))
    });
    let stations = page.stations.iter().zip(1..).map(|(Answered { name, goal, verdict }, number)| {
        let name = name.clone().unwrap_or(format!("goal {number}"));
        json!({ "name": name, "place": pair(goal.position), "yaw": goal.yaw, "status": verdict.status.to_string() })
    });
    let data = json!({
        "title": page.title,
        "command": page.command,
        "width": geometry.width(),
        "height": geometry.height(),
        "resolution": geometry.resolution(),
        "origin": pair(geometry.origin()),
        "yaw": geometry.yaw(),
        "isDiagonal": options.connectivity == Connectivity::Eight,
        "isCostmap": is_costmap,
        "goalTolerance": options.goal_tolerance,
        "radius": if is_costmap { 0.0 } else { options.robot_radius },
        "turningRadius": footprint.map(|it| it.circumscribed_radius()),
        "cap": cap,
        "minArea": page.min_area,
        "start": pair(if footprint.is_some() { survey.start.position } else { geometry.centre(survey.start_cell) }),
        "startCell": [survey.start_cell.x, survey.start_cell.y],
        "startYaw": survey.start.yaw.filter(|_| footprint.is_some()),
        "areas": Vec::from_iter(survey.areas.iter().map(|area| json!({ "size": area.size, "place": pair(area.goal) }))),
        "stations": Vec::from_iter(stations),
        "clearances": packed(&Vec::from_iter(clearances))?,
        "kinds": packed(&Vec::from_iter(kinds))?,
    });
    // JSON has these only within strings, so no name can end the script or open a comment.
    let data = data.to_string().replace('<', "\\u003c");
    let (head, tail) = include_str!("page.html").split_once("<!-- scripts -->").unwrap_or_default();
    Ok(format!(
        "{head}<script id=\"data\" type=\"application/json\">{data}</script>\n<script type=\"module\">\n{}</script>{tail}",
        SCRIPTS.concat()
    ))
}

fn packed(bytes: &[u8]) -> io::Result<String> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(3));
    encoder.write_all(bytes)?;
    Ok(BASE64_STANDARD.encode(encoder.finish()?))
}
