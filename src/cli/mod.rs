//! The `reachability` command. Each subcommand parses, calls the library and prints.

mod answer;
mod approach;
mod args;
mod bench;
mod check;
mod destination;
mod nav2;
mod output;
mod progress;
mod robot;
mod scene;
mod subdivide;
pub(crate) mod survey;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::files::load_map;
use crate::grid::Kernels;
pub(crate) use output::Failure;
use output::{Outcome, print_bytes, print_line, warn};
#[cfg(feature = "python")]
pub(crate) use {
    answer::Answer,
    approach::{answer_targets, draw_targets},
    nav2::from_nav2,
};

const NAME: &str = "reachability";

/// Proves whether a robot can reach a goal, and shows the cycle of obstacles if it cannot.
#[derive(Parser)]
#[command(name = NAME, version, after_help = check::AFTER_HELP, max_term_width = 120)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List every area of a Nav2 map that the robot cannot reach
    Survey(survey::Args),
    /// Check goals on a Nav2 map
    Check(check::Args),
    /// Find where the robot can stand at a target, such as a table or a person
    Approach(approach::Args),
    /// Insert a scene's shapes one by one, until they separate the start from the goal
    Scene(scene::Args),
    /// Split a scene or a map into boxes, until a path or a cycle appears
    Subdivide(subdivide::Args),
    /// Time each kind of work on a map
    #[command(after_help = "Example:\n  reachability bench map.yaml --start 1,1 --goal -3.5,2 --robot-radius 0.22")]
    Bench(bench::Args),
    /// Read a robot's Nav2 files
    #[command(subcommand, after_help = "Example:\n  reachability nav2 settings nav2_params.yaml")]
    Nav2(nav2::Command),
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(reachability completions bash)")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
    #[command(hide = true)]
    Cells { map: PathBuf },
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os()))
}

/// Returns the exit status. On `--help` or bad usage it ends the process.
pub(crate) fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    let matches = Arguments::command().get_matches_from(words);
    let given = matches.subcommand().map_or(&matches, |(_, given)| given);
    let command = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
    let outcome = Kernels::chosen().map_err(Failure::new).and_then(|_| match command {
        Command::Survey(args) => survey::run(&args, given),
        Command::Check(args) => check::run(&args, given),
        Command::Approach(args) => approach::run(&args, given),
        Command::Scene(args) => scene::run(&args),
        Command::Subdivide(args) => subdivide::run(&args),
        Command::Bench(args) => bench::run(&args),
        Command::Nav2(command) => nav2::run(&command),
        Command::Completions { shell } => print_completions(shell),
        Command::Cells { map } => print_cells(&map),
    });
    match outcome {
        Ok(Outcome::Yes) => 0,
        Ok(Outcome::No) => 1,
        Err(failure) => {
            failure.report();
            2
        }
    }
}

fn print_completions(shell: clap_complete::Shell) -> Result<Outcome, Failure> {
    // The generator would offer hidden subcommands too.
    let all = Arguments::command();
    let shown = all.get_subcommands().filter(|command| !command.is_hide_set()).cloned();
    let mut command = clap::Command::new(NAME).version(env!("CARGO_PKG_VERSION")).subcommands(shown);
    // It panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, NAME, &mut script);
    print_bytes(&script)?;
    Ok(Outcome::Yes)
}

/// Lets the project's scripts publish a map without a second loader. The output may change.
///
/// It prints a line of `WIDTH HEIGHT RESOLUTION X Y YAW`, and then a byte for each cell.
fn print_cells(map: &Path) -> Result<Outcome, Failure> {
    let map = load_map(map)?;
    map.warnings.iter().for_each(warn);
    let geometry = map.grid.geometry();
    let (width, height, origin) = (geometry.width(), geometry.height(), geometry.origin());
    print_line(format!("{width} {height} {} {} {} {}", geometry.resolution(), origin.x, origin.y, geometry.yaw()))?;
    print_bytes(bytemuck::cast_slice(map.grid.values()))?;
    Ok(Outcome::Yes)
}
