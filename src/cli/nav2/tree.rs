//! `reachability nav2 tree`: one behaviour tree, with the gate in it.

use std::path::{Path, PathBuf};

use super::sourced::{self, Sourced};
use crate::cli::output::{self, Failure, Outcome};
use crate::files::load_text;
use crate::nav2::tree::{Files, Format, GatedTree, TreeError, add_gate};

const AFTER_HELP: &str = "\
Example:
  reachability nav2 tree my_tree.xml > my_gated_tree.xml

`reachability nav2 setup` does this for each tree of a robot, and writes the parameters too.
Exit status: 0, or 2 if the tree is broken or has no place for the gate.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(in crate::cli) struct Args {
    /// A behaviour tree of BehaviorTree.CPP 3 or 4
    #[arg(value_name = "TREE.xml")]
    tree: PathBuf,
    #[command(flatten)]
    format: FormatArg,
}

#[derive(clap::Args)]
pub(super) struct FormatArg {
    /// The BehaviorTree.CPP of a tree that does not show it: 3 for Humble, 4 from Jazzy on [default: the sourced
    /// Nav2's, or 3]
    #[arg(long, value_name = "3|4", value_parser = clap::value_parser!(u8).range(3..=4))]
    format: Option<u8>,
}

impl FormatArg {
    pub(super) fn get(&self) -> Format {
        self.format.map_or_else(sourced::format, |version| if version == 3 { Format::V3 } else { Format::V4 })
    }
}

pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    let path = args.tree.display();
    let gated =
        gate(&args.tree, args.format.get(), &Sourced)?.map_err(|error| Failure::new(format!("{path}: {error}")))?;
    if gated.format_is_assumed && gated.format == Format::V4 && args.format.format.is_none() {
        output::warn(format!(
            "{path}: it has no BTCPP_format, and is taken for 4, as the sourced Nav2 is; see --format"
        ));
    }
    output::print_bytes(gated.xml.as_bytes())?;
    Ok(Outcome::Yes)
}

/// Fails if the file cannot be read. Warns of where the gate does less than usual.
pub(super) fn gate(path: &Path, assumed: Format, files: &dyn Files) -> Result<Result<GatedTree, TreeError>, Failure> {
    let gated = add_gate(path, &load_text(path)?, assumed, files);
    for note in gated.iter().flat_map(|gated| &gated.notes) {
        output::warn(format!("{}: {note}", path.display()));
    }
    Ok(gated)
}
