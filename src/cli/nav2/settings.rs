//! `reachability nav2 settings`: what the gate would take from a Nav2.

use std::path::PathBuf;

use clap::ValueHint;
use serde::Serialize;

use super::params::LaunchArgs;
use crate::cli::output::{Failure, Outcome, list_places, pairs, print_json, print_line, warn};
use crate::files::parameters::{Nav2Settings, has_placeholder};
use crate::nav2::Planner;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  reachability nav2 settings nav2_params.yaml --namespace robot1")]
pub(in crate::cli) struct Args {
    /// Nav2's parameter files; later ones win
    #[arg(value_name = "PARAMS.yaml", value_hint = ValueHint::FilePath, required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    launch: LaunchArgs,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    let files = args.launch.load(&args.files)?;
    let settings = files.settings()?;
    settings.warnings.iter().for_each(warn);
    for frame in [&settings.costmap.robot_frame, &settings.costmap.global_frame] {
        if has_placeholder(frame) {
            warn(format!("the frame {frame} is for a launch file to fill in; give its value with --var NAME=VALUE"));
        }
    }
    if args.json {
        print_json(&Answer::new(files.namespace(), &settings))?;
    } else {
        // Names come from the file, and must not steer the terminal.
        let lines = sentences(files.namespace(), &settings);
        lines.iter().try_for_each(|line| print_line(line.replace(char::is_control, "\u{FFFD}")))?;
    }
    Ok(Outcome::Yes)
}

fn sentences(namespace: &str, Nav2Settings { planners, costmap, .. }: &Nav2Settings) -> Vec<String> {
    let shape = costmap.footprint.as_ref().map_or("round".to_owned(), |polygon| list_places(polygon));
    let sends = if costmap.always_send_full_costmap { "whole" } else { "in patches" };
    let mut lines = Vec::from_iter((!namespace.is_empty()).then(|| format!("Namespace: /{namespace}")));
    lines.extend([
        format!("Frames: {} in {}", costmap.robot_frame, costmap.global_frame),
        format!("Footprint: {shape}"),
        format!("Inscribed radius: {} m, with padding", rounded(costmap.robot_radius)),
        format!("Planner tolerance: {} m", planners.tolerance()),
        format!("Unknown cells: {}", unknown_rule(planners.allow_unknown())),
    ]);
    lines.extend(planners.planners.iter().map(|Planner { id, plugin, tolerance, allow_unknown, .. }| {
        format!("Planner {id}: {plugin}, tolerance {tolerance} m, unknown cells {}", unknown_rule(*allow_unknown))
    }));
    lines.push(match costmap.publish_period {
        Some(seconds) => format!("Costmap: sent {sends}, at least every {} s", rounded(seconds)),
        None => "Costmap: never sent, so the gate cannot see it; raise publish_frequency".to_owned(),
    });
    lines.push(format!("Static map: {}", costmap.layers.maps.first().map_or("none", |layer| &layer.topic)));
    lines
}

fn unknown_rule(is_allowed: bool) -> &'static str {
    if is_allowed { "allowed" } else { "blocked" }
}

fn rounded(amount: f64) -> f64 {
    (amount * 1e4).round() / 1e4
}

#[derive(Serialize)]
struct Answer<'a> {
    namespace: String,
    robot_frame: &'a str,
    global_frame: &'a str,
    robot_radius: f64,
    footprint: Option<Vec<[f64; 2]>>,
    planner_tolerance: f64,
    allow_unknown: bool,
    planners: Vec<PlannerAnswer<'a>>,
    publish_period: Option<f64>,
    map_topic: Option<&'a str>,
}

#[derive(Serialize)]
struct PlannerAnswer<'a> {
    id: &'a str,
    plugin: &'a str,
    kind: &'static str,
    tolerance: f64,
    allow_unknown: bool,
}

impl<'a> Answer<'a> {
    fn new(namespace: &str, Nav2Settings { planners, costmap, .. }: &'a Nav2Settings) -> Self {
        let answer = |planner: &'a Planner| PlannerAnswer {
            id: &planner.id,
            plugin: &planner.plugin,
            kind: planner.kind.name(),
            tolerance: planner.tolerance,
            allow_unknown: planner.allow_unknown,
        };
        Self {
            namespace: format!("/{namespace}"),
            robot_frame: &costmap.robot_frame,
            global_frame: &costmap.global_frame,
            robot_radius: costmap.robot_radius,
            footprint: costmap.footprint.as_deref().and_then(pairs),
            planner_tolerance: planners.tolerance(),
            allow_unknown: planners.allow_unknown(),
            planners: planners.planners.iter().map(answer).collect(),
            publish_period: costmap.publish_period,
            map_topic: costmap.layers.maps.first().map(|layer| &*layer.topic),
        }
    }
}
