//! `reachability nav2`: commands that read a robot's Nav2 files, and add the gate to them.

mod folder;
mod model;
mod navigators;
mod params;
mod settings;
mod setup;
mod sourced;
mod tree;

use clap::Subcommand;

use super::output::{Failure, Outcome};
pub(super) use model::Nav2ModelArgs;
#[cfg(feature = "python")]
pub(crate) use model::from_nav2;

#[derive(Subcommand)]
pub(super) enum Command {
    /// Add the gate to a robot: write its behaviour trees with the gate in them, and a parameter file that names them
    Setup(setup::Args),
    /// Print a behaviour tree with the gate in it
    Tree(tree::Args),
    /// Print what the gate would take from a Nav2 with these parameters
    Settings(settings::Args),
}

pub(super) fn run(command: &Command) -> Result<Outcome, Failure> {
    match command {
        Command::Setup(args) => setup::run(args),
        Command::Tree(args) => tree::run(args),
        Command::Settings(args) => settings::run(args),
    }
}
