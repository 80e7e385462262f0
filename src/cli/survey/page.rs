//! `survey --html`: the page, and the command that it shows.

use std::path::{Path, PathBuf};

use super::site::Site;
use crate::cli::output::{Failure, shell_word};
use crate::grid::Options;
use crate::picture::{Page, site_html};

pub(super) fn of(
    site: &Site,
    map: &Path,
    masks: &[PathBuf],
    yaw_tolerance: f64,
    min_area: f64,
) -> Result<String, Failure> {
    let (options, defaults) = (site.world.options(), Options::default());
    let flags = |options: &Options| {
        [
            ("connectivity", options.connectivity.to_string()),
            ("allow-unknown", options.allow_unknown.to_string()),
            ("grid-kind", options.grid_kind.to_string()),
            ("lethal-threshold", options.lethal_threshold.to_string()),
            ("start-tolerance", tidy(options.start_tolerance)),
            ("goal-tolerance", tidy(options.goal_tolerance)),
        ]
    };
    let mut flags = Vec::from_iter(flags(options).into_iter().filter(|flag| !flags(&defaults).contains(flag)));
    flags.extend(masks.iter().map(|mask| ("keepout", absolute(mask))));
    if let Some(footprint) = site.world.footprint() {
        let vertices =
            Vec::from_iter(footprint.vertices().iter().map(|it| format!("[{}, {}]", tidy(it.x), tidy(it.y))));
        flags.extend([("footprint", format!("'[{}]'", vertices.join(", "))), ("yaw-tolerance", tidy(yaw_tolerance))]);
    }
    let flags: String = flags.iter().map(|(flag, value)| format!(" --{flag} {value}")).collect();
    let page = Page {
        title: &map.file_name().unwrap_or_default().to_string_lossy(),
        command: &format!("reachability check {}{flags}", absolute(map)),
        stations: &site.stations,
        min_area,
    };
    Ok(site_html(&site.world, &site.survey, &page)?)
}

/// The command is run from another folder.
fn absolute(path: &Path) -> String {
    let folder = std::path::absolute(path).ok().and_then(|path| path.parent()?.canonicalize().ok());
    shell_word(
        &folder.zip(path.file_name()).map_or(path.to_owned(), |(folder, name)| folder.join(name)).to_string_lossy(),
    )
}

/// Without the digits that a sum's rounding has added.
fn tidy(number: f64) -> String {
    ((number * 1e9).round() / 1e9).to_string()
}
