//! `reachability scene`: shapes in the open plane, inserted in order.

use std::path::PathBuf;

use clap::ValueHint;
use serde::Serialize;

use super::output::{Failure, Outcome, list_places, list_some, pairs, print_json, print_line};
use super::progress::Progress;
use crate::convex::{self, Status};
use crate::files::load_scene;
use crate::picture::{self, Destination};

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
}

pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    let scene = Progress::during("Reading the scene", || load_scene(&args.scene))?;
    let destination = args.picture.as_deref().map(|path| Destination::new(path, "svg", &[&args.scene])).transpose()?;
    let total = scene.shapes().len();
    let outcome = {
        let mut progress = Progress::new("Inserting obstacles");
        scene.run_with_progress(|inserted| progress.show(|| format!("Inserted {inserted} of {total} obstacles")))
    };
    let headline = headline(&outcome);
    if let Some(destination) = destination {
        destination.save(picture::scene_svg(&scene, &outcome, &headline).as_bytes())?;
    }
    let is_separated = outcome.status == Status::Unreachable;
    if args.json {
        print_json(&Answer {
            status: outcome.status.name(),
            decided_at: outcome.decided_at,
            cycle: pairs(&outcome.cycle),
            blockers: is_separated.then_some(&outcome.blockers),
        })?;
    } else {
        print_line(headline)?;
        if is_separated {
            print_line(format!("  Obstacles on the cycle: {}", list_some(outcome.blockers.iter(), ", ")))?;
            print_line(format!("  Cycle of {} vertices: {}", outcome.cycle.len(), list_places(&outcome.cycle)))?;
        }
    }
    Ok((outcome.status == Status::Reachable).into())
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
