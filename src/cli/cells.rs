//! `reachability cells`: lets the project's Python scripts publish a map without a second loader. It is hidden, and
//! its output may change.

use std::path::PathBuf;

use super::output::{Failure, Outcome, print_bytes, print_line, warn};
use crate::files::load_map;

#[derive(clap::Args)]
pub(super) struct Args {
    map: PathBuf,
}

/// Prints a line of `WIDTH HEIGHT RESOLUTION X Y YAW`, and then a byte for each cell.
pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    let map = load_map(&args.map)?;
    map.warnings.iter().for_each(warn);
    let geometry = map.grid.geometry();
    let (width, height, origin) = (geometry.width(), geometry.height(), geometry.origin());
    print_line(format!("{width} {height} {} {} {} {}", geometry.resolution(), origin.x, origin.y, geometry.yaw()))?;
    print_bytes(bytemuck::cast_slice(map.grid.values()))?;
    Ok(Outcome::Yes)
}
