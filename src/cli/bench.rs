//! `reachability bench`: how long each kind of work takes on a map.

mod workloads;

use std::path::PathBuf;

use super::args::{ModelArgs, load_grid, parse_point};
use super::output::{Failure, Outcome, print_json, print_line};
use crate::Point;
use crate::grid::Kernels;
use crate::world::Status;
use workloads::Workloads;

/// About what one scan of a lidar adds.
const CELLS_A_VERDICT: usize = 1000;

#[derive(clap::Args)]
pub(super) struct Args {
    /// map_server's YAML file
    map: PathBuf,
    /// Where the robot is, in metres
    #[arg(long, value_name = "X,Y", value_parser = parse_point, allow_hyphen_values = true)]
    start: Point,
    /// Where it is to go, in metres
    #[arg(long, value_name = "X,Y", value_parser = parse_point, allow_hyphen_values = true)]
    goal: Point,
    #[command(flatten)]
    model: ModelArgs,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// For scripts/benchmark, which asks about many maps
    #[arg(long, hide = true)]
    cold_only: bool,
}

/// Medians. A figure is null if the map leaves no room for that work.
#[derive(Default, serde::Serialize)]
struct Figures {
    status: String,
    cells: usize,
    kernels: &'static str,
    read_ms: f64,
    cold_ms: f64,
    explain_ms: Option<f64>,
    resend_ms: Option<f64>,
    resend_read_ms: Option<f64>,
    new_goal_us: Option<f64>,
    insert_ns: Option<f64>,
    insert_verdict_ns: Option<f64>,
    patch_us: Option<f64>,
    patch_rebuild_us: Option<f64>,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    let options = args.model.options()?;
    let grid = load_grid(&args.map, &options)?;
    let cells = grid.values().len();
    let mut work = Workloads::new(grid, options, args.start, args.goal)?;
    let verdict = work.verdict();
    if !matches!(verdict.status, Status::Reachable | Status::Unreachable) {
        return Err(Failure::new(format!("there is nothing to time: {}", verdict.reason())));
    }
    let cold = Figures {
        status: verdict.status.to_string(),
        cells,
        kernels: Kernels::best().name(),
        read_ms: work.read() * 1e3,
        cold_ms: work.cold() * 1e3,
        ..Figures::default()
    };
    let figures = if args.cold_only { cold } else { with_the_rest(cold, &mut work) };
    if args.json { print_json(&figures) } else { print_table(&figures) }?;
    Ok(if verdict.status == Status::Reachable { Outcome::Yes } else { Outcome::No })
}

fn with_the_rest(cold: Figures, work: &mut Workloads) -> Figures {
    Figures {
        explain_ms: Some(work.cold_explained() * 1e3),
        resend_ms: Some(work.resend() * 1e3),
        resend_read_ms: Some(work.resend_read() * 1e3),
        new_goal_us: Some(work.new_goal() * 1e6),
        insert_ns: work.insert(CELLS_A_VERDICT).map(|seconds| seconds * 1e9),
        insert_verdict_ns: work.insert(1).map(|seconds| seconds * 1e9),
        patch_us: Some(work.patch() * 1e6),
        patch_rebuild_us: work.patch_with_rebuild().map(|seconds| seconds * 1e6),
        ..cold
    }
}

fn print_table(figures: &Figures) -> Result<(), Failure> {
    let Figures { cells, status, kernels, .. } = figures;
    print_line(format_args!(
        "{cells} cells; the goal is {status}. Medians, on one thread, with the {kernels} kernels:"
    ))?;
    for (work, figure, unit) in [
        ("one read of the grid", Some(figures.read_ms), "ms"),
        ("cold verdict", Some(figures.cold_ms), "ms"),
        ("cold verdict, explained", figures.explain_ms, "ms"),
        ("grid resent with a few cells changed", figures.resend_ms, "ms"),
        ("one read of a resent grid", figures.resend_read_ms, "ms"),
        ("new goal, status alone", figures.new_goal_us, "us"),
        ("one more occupied cell", figures.insert_ns, "ns"),
        ("one more cell and its own verdict", figures.insert_verdict_ns, "ns"),
        ("100 x 100 patch", figures.patch_us, "us"),
        ("patch that forces a rebuild", figures.patch_rebuild_us, "us"),
    ] {
        if let Some(figure) = figure {
            print_line(format_args!("  {work:<38}{figure:>10.3} {unit}"))?;
        }
    }
    Ok(())
}
