//! `reachability nav2 setup`: a robot's trees with the gate in them, and a parameter file that names them.

use std::path::{Path, PathBuf};

use super::folder::Folder;
use super::navigators::{NAVIGATORS, Navigator};
use super::params::LaunchArgs;
use super::tree::{self, FormatArg};
use crate::cli::output::{self, Failure, Outcome};
use crate::files::load_text;
use crate::files::parameters::{Nav2Files, with_parameter};
use crate::nav2::tree::{GatedTree, PLUGIN_LIBRARIES, SERVER_PREFIX, TreeError};
use crate::nav2::{Parameters, PlannerSettings, Value, describe_patience};

const NAVIGATOR: &str = "bt_navigator";
const HEADER: &str = "# Written by `reachability nav2 setup`. Edit the original, and run that again.";
/// Nav2 cannot load a tree while one of its servers is away, and by default waits only a second for it. It names
/// the server only when the wait ends.
const WAIT_FOR_GATE_MS: i64 = 60_000;
/// Before that, a navigator's id is the only text of ours that Nav2 logs. Nav2 uses it for nothing but to find the plugin.
const NOTICE: &str = "_which_waits_for_the_node_goal_reachability";

const AFTER_HELP: &str = "\
Example:
  reachability nav2 setup nav2_params.yaml --out gated

Source your robot's workspace first. The files that you give are never changed.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(in crate::cli) struct Args {
    /// Nav2's parameter files; later ones win. The last that has bt_navigator's section is copied
    #[arg(value_name = "PARAMS.yaml", required = true)]
    params: Vec<PathBuf>,
    /// Where to write the trees and the new parameter file
    #[arg(long, value_name = "FOLDER")]
    out: PathBuf,
    #[command(flatten)]
    launch: LaunchArgs,
    /// The tree for NavigateToPose, if your launch file chooses it
    #[arg(long, value_name = "TREE.xml")]
    to_pose: Option<PathBuf>,
    /// The tree for NavigateThroughPoses, likewise
    #[arg(long, value_name = "TREE.xml")]
    through_poses: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArg,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    let mut file = ParameterFile::load(&args.params, &args.launch)?;
    let navigator = file.original.parameters(NAVIGATOR);
    let mut folder = Folder::new(&args.out)?;
    args.params.iter().for_each(|path| folder.protect(path));

    let mut report = Vec::new();
    for (kind, source, gated) in gate_trees(args, file.path, &navigator, &folder)? {
        let written = folder.add(kind.file, gated.xml, SERVER_PREFIX);
        let name = written.to_str().ok_or_else(|| Failure::new("--out: a parameter can only name a path in UTF-8"))?;
        file.set(NAVIGATOR, kind.parameter, Value::String(name.to_owned()))?;
        report.push(format!("Wrote {name}, from {}", source.display()));
    }
    if !matches!(navigator.get("wait_for_service_timeout"), Some(&Value::Integer(ms)) if ms >= WAIT_FOR_GATE_MS) {
        file.set(NAVIGATOR, "wait_for_service_timeout", Value::Integer(WAIT_FOR_GATE_MS))?;
    }
    if let Some(libraries) = with_gates_libraries(&navigator) {
        file.set(NAVIGATOR, "plugin_lib_names", libraries)?;
    }
    if let Some(Value::Strings(ids)) = navigator.get("navigators")
        && let Some((first, others)) = ids.split_first().filter(|(first, _)| !first.ends_with(NOTICE))
        && let Some(plugin) = navigator.get(&format!("{first}.plugin"))
    {
        file.set(NAVIGATOR, &format!("{first}{NOTICE}.plugin"), plugin.clone())?;
        file.set(NAVIGATOR, "navigators", Value::Strings([&[format!("{first}{NOTICE}")], others].concat()))?;
    }

    let text = if file.text.starts_with(HEADER) { file.text } else { format!("{HEADER}\n{}", file.text) };
    let written = folder.add(
        &file.path.file_name().map_or("nav2_params.yaml".into(), |name| name.to_string_lossy()),
        text,
        HEADER,
    );
    folder.write()?;
    report.push(format!("Wrote {}, from {}", written.display(), file.path.display()));
    if args.params.len() > 1 {
        report.push("Give Nav2 that file in place of its original, and your other files as before.".into());
    }
    report.extend(
        patience(&file.original)
            .map(|it| format!("At a way that is shut for now, the robot waits {}.", output::printable(&it))),
    );
    output::print_line(format!("{}\n\n{}", report.join("\n"), next_steps(&written, file.original.namespace())))?;
    Ok(Outcome::Yes)
}

/// Each navigator whose tree took the gate, with that tree's file. It fails if there is none.
fn gate_trees(
    args: &Args,
    file: &Path,
    parameters: &Parameters,
    folder: &Folder,
) -> Result<Vec<(&'static Navigator, PathBuf, GatedTree)>, Failure> {
    let (mut trees, mut skipped) = (Vec::new(), Vec::new());
    for (kind, given) in NAVIGATORS.iter().zip([&args.to_pose, &args.through_poses]) {
        let found = given.clone().map_or_else(|| kind.find(parameters, file.parent().unwrap_or(file)), Ok);
        let explain = |cause| format!("{}: {cause}, or name the tree with {}", file.display(), kind.flag);
        let source = match found {
            Ok(source) => source,
            Err(cause) if kind.name(parameters).is_some() => return Err(Failure::new(explain(cause))),
            Err(cause) => {
                skipped.push(explain(cause));
                continue;
            }
        };
        folder.protect(&source);
        match tree::gate(&source, args.format.get(), folder)? {
            Ok(gated) => trees.push((kind, source, gated)),
            Err(error @ TreeError::NoPlace(_)) => skipped.push(format!("{}: {error}", source.display())),
            Err(error) => return Err(Failure::new(format!("{}: {error}", source.display()))),
        }
    }
    if trees.is_empty() {
        return Err(Failure::new(skipped.swap_remove(0)));
    }
    skipped.iter().for_each(output::warn);
    Ok(trees)
}

/// Only a list in Humble's manner needs them. Later distributions load their own unasked, and fail on a second copy.
fn with_gates_libraries(navigator: &Parameters) -> Option<Value> {
    let Some(Value::Strings(listed)) = navigator.get("plugin_lib_names") else { return None };
    let missing = PLUGIN_LIBRARIES.map(String::from).into_iter().filter(|library| !listed.contains(library));
    let lists_stock_nodes = listed.iter().any(|library| library.starts_with("nav2_compute_path_"));
    lists_stock_nodes.then(|| Value::Strings(missing.chain(listed.iter().cloned()).collect()))
}

/// `None` if the file's planners cannot be read.
fn patience(files: &Nav2Files) -> Option<String> {
    match files.parameters("goal_reachability").get("gate.patience") {
        Some(&Value::Double(seconds @ 0.0..)) => Some(format!("{seconds} s, as gate.patience says")),
        Some(&Value::Integer(seconds @ 0..)) => Some(format!("{seconds} s, as gate.patience says")),
        _ => PlannerSettings::read(&files.parameters("planner_server"))
            .ok()
            .map(|it| describe_patience(&it) + ". gate.patience changes that"),
    }
}

fn next_steps(params: &Path, namespace: &str) -> String {
    let mut arguments = format!("params_file:={}", output::shell_word(&params.to_string_lossy()));
    if !namespace.is_empty() {
        arguments += &format!(" namespace:={}", output::shell_word(namespace));
    }
    format!(
        "Start these two, the gate first. For the second, use the launch file that starts your Nav2:\n  \
         ros2 launch goal_reachability nav2.launch.py {arguments}\n  \
         ros2 launch nav2_bringup navigation_launch.py {arguments}"
    )
}

struct ParameterFile<'a> {
    path: &'a Path,
    original: Nav2Files,
    text: String,
}

impl<'a> ParameterFile<'a> {
    fn load(paths: &'a [PathBuf], launch: &LaunchArgs) -> Result<Self, Failure> {
        let original = launch.load(paths)?;
        let sections = original.sections_for(NAVIGATOR);
        let own = paths
            .iter()
            .rfind(|path| sections.iter().any(|(file, section)| file == path && section.node.contains(NAVIGATOR)));
        let path = own.or(paths.last()).ok_or_else(|| Failure::new("give a parameter file"))?;
        if own.is_none() {
            output::warn(format!("{}: no section is for {NAVIGATOR}; is it in another file?", path.display()));
        }
        Ok(Self { path, text: load_text(path)?, original })
    }

    fn sections_for(&self, node: &str) -> Vec<String> {
        self.original.sections_for(node).into_iter().map(|(_, section)| section.node.clone()).collect()
    }

    fn set(&mut self, node: &str, name: &str, value: Value) -> Result<(), Failure> {
        // A new section names the namespace only where the file does, since a launch file may add it.
        let namespace = format!("{}/", self.original.namespace());
        let names_it = |section: &String| section.trim_start_matches('/').starts_with(&namespace);
        let is_named = self.sections_for("planner_server").iter().any(names_it);
        let new_section = if is_named { format!("/{namespace}{node}") } else { node.to_owned() };

        let sections = self.sections_for(node);
        let applies = |section: &str| section == new_section || sections.iter().any(|own| own == section);
        self.text = with_parameter(&self.text, &new_section, &applies, name, &value).ok_or_else(|| {
            let path = self.path.display();
            Failure::new(format!(
                "{path}: {node}'s {name} cannot be set alone; write that section out, without aliases"
            ))
        })?;
        Ok(())
    }
}
