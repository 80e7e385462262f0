//! `reachability scene`: shapes in the open plane, inserted in order.

use std::path::PathBuf;

use clap::ValueHint;
use serde::Serialize;

use super::destination::Destination;
use super::output::{Failure, Outcome, list_places, list_some, pairs, print_json, print_line};
use super::progress::Progress;
use crate::convex::{self, Status, ToMove};
use crate::files::load_scene;
use crate::picture;

const AFTER_HELP: &str = "\
Example:
  reachability scene yard.yaml --picture yard.svg

A scene file:
  start: [0, 0]
  goal: [9, 1]
  robot_radius: 0.2             # optional
  bounds: [[-5, -5], [15, 5]]   # optional
  obstacles:                    # one point is a disc, two a capsule, more a polygon
    - {points: [[3, -5], [3, 5]], radius: 0.1}
    - {points: [[5, 0], [6, 0], [6, 2]]}";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Args {
    /// The scene file
    #[arg(value_name = "SCENE.yaml", value_hint = ValueHint::FilePath)]
    scene: PathBuf,
    /// Also find the fewest obstacles to move
    #[arg(long)]
    explain: bool,
    /// Draw the shapes, the start, the goal and the cycle
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    picture: Option<PathBuf>,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Answer<'a> {
    status: &'a str,
    decided_at: Option<usize>,
    cycle: Option<Vec<[f64; 2]>>,
    blockers: Option<&'a [usize]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to_move: Option<&'a [usize]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to_move_is_fewest: Option<bool>,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    let scene = Progress::during("Reading the scene", || load_scene(&args.scene))?;
    let destination = args.picture.as_deref().map(|path| Destination::new(path, "svg", &[&args.scene])).transpose()?;
    let total = scene.shapes().len();
    let outcome = {
        let mut progress = Progress::new("Inserting obstacles");
        scene.run_with_progress(|inserted| progress.show(|| format!("Inserted {inserted} of {total} obstacles")))
    };
    let is_explained = args.explain && outcome.status != Status::Reachable;
    let to_move = is_explained.then(|| Progress::during("Finding what to move", || scene.fewest_to_move()));
    let (headline, moved) = (headline(&outcome), to_move.as_ref().map(|to_move| &to_move.obstacles[..]));
    if let Some(destination) = destination {
        destination.save(picture::scene_svg(&scene, &outcome, moved.unwrap_or_default(), &headline).as_bytes())?;
    }
    let is_separated = outcome.status == Status::Unreachable;
    if args.json {
        print_json(&Answer {
            status: outcome.status.name(),
            decided_at: outcome.decided_at,
            cycle: pairs(&outcome.cycle),
            blockers: is_separated.then_some(&outcome.blockers),
            to_move: moved,
            to_move_is_fewest: to_move.as_ref().map(|to_move| to_move.is_fewest),
        })?;
    } else {
        print_line(headline)?;
        if is_separated {
            print_line(format!("  Obstacles on the cycle: {}", list_some(outcome.blockers.iter(), ", ")))?;
            print_line(format!("  Cycle of {} vertices: {}", outcome.cycle.len(), list_places(&outcome.cycle)))?;
        }
        to_move.iter().try_for_each(|to_move| print_line(advice(to_move)))?;
    }
    Ok((outcome.status == Status::Reachable).into())
}

fn advice(ToMove { obstacles, is_fewest, .. }: &ToMove<usize>) -> String {
    match (obstacles.len(), is_fewest) {
        (0, _) => "  Moving obstacles would not help.".to_owned(),
        (count, true) => format!("  Move {count}, the fewest that will do: {}", list_some(obstacles.iter(), ", ")),
        (count, false) => format!("  Move {count}, though fewer may do: {}", list_some(obstacles.iter(), ", ")),
    }
}

fn headline(outcome: &convex::Outcome) -> String {
    let (name, end) = if outcome.status == Status::StartOccupied { ("Start", "start") } else { ("Goal", "goal") };
    match (outcome.status, outcome.decided_at) {
        (Status::Reachable, _) => {
            "Reachable: free space joins the start to the goal with every obstacle in place.".to_owned()
        }
        (Status::Unreachable, Some(index)) => {
            format!("Unreachable: obstacle {index} closes a cycle between the start and the goal.")
        }
        (_, Some(index)) => format!("{name} occupied: the robot at the {end} would touch obstacle {index}."),
        (_, None) => format!("{name} occupied: the {end} is not strictly inside the bounds."),
    }
}
