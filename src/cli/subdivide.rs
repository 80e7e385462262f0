//! `reachability subdivide`: the red, yellow and green boxes, on a scene or a map.

use std::path::{Path, PathBuf};

use clap::ValueHint;
use clap::builder::BoolishValueParser;
use serde::Serialize;

use super::args::{parse_metres, parse_point, warn_about};
use super::destination::Destination;
use super::output::{Failure, Outcome, list_places, pairs, print_json, print_line};
use super::progress::Progress;
use crate::Point;
use crate::convex::{self, Scene};
use crate::files::{Map, MapOrScene, load_map_or_scene};
use crate::grid::Options;
use crate::picture::{self, Subject};
use crate::subdivision::{Oracle, Status, Subdivision};
use crate::world::World;

const AFTER_HELP: &str = "\
Examples:
  reachability subdivide yard.yaml --picture boxes.svg
  reachability subdivide map.yaml --start 1,1 --goal -3.5,2 --robot-radius 0.22";

/// Without `--min-box`, a scene's longer side is cut into at most so many boxes.
const BOXES_ACROSS_A_SCENE: f64 = 65_536.0;
/// And into so many if no box can decide it: enough for the picture to show where it hangs.
const BOXES_ACROSS_THIN_WALLS: f64 = 256.0;
const STEPS_BETWEEN_REPORTS: u64 = 10_000;

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Args {
    /// A scene file, or map_server's YAML file
    #[arg(value_name = "SCENE.yaml|MAP.yaml", value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Split no box this small [default: a map's cell, or 1/65536 of a scene]
    #[arg(long, value_name = "METRES", value_parser = parse_metres, allow_negative_numbers = true)]
    min_box: Option<f64>,
    /// Give up after so many splits
    #[arg(long, value_name = "N", default_value_t = 10_000_000)]
    max_steps: u64,
    /// Draw the boxes, and the path or the cycle
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    picture: Option<PathBuf>,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    on_map: MapArgs,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "On a map")]
struct MapArgs {
    /// Where the robot is, in metres in the map's frame
    #[arg(long, value_name = "X,Y", value_parser = parse_point, allow_hyphen_values = true)]
    start: Option<Point>,
    /// Where it should go
    #[arg(long, value_name = "X,Y", value_parser = parse_point, allow_hyphen_values = true)]
    goal: Option<Point>,
    /// The robot's radius [default: 0]
    #[arg(long, value_name = "METRES", value_parser = parse_metres, allow_negative_numbers = true)]
    robot_radius: Option<f64>,
    /// Whether the robot may enter unknown cells [default: true]
    #[arg(long, value_name = "BOOL", value_parser = BoolishValueParser::new())]
    allow_unknown: Option<bool>,
}

#[derive(Serialize)]
struct Answer<'a> {
    status: &'a str,
    steps: u64,
    path: Option<Vec<[f64; 2]>>,
    cycle: Option<Vec<[f64; 2]>>,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Failure> {
    match Progress::during("Reading the file", || load_map_or_scene(&args.file))? {
        MapOrScene::Map(map) => on_map(args, map),
        MapOrScene::Scene(scene) => on_scene(args, &scene),
    }
}

fn on_scene(args: &Args, scene: &Scene) -> Result<Outcome, Failure> {
    if args.on_map != MapArgs::default() {
        let flags = "--start, --goal, --robot-radius and --allow-unknown";
        return Err(Failure::new(format!("{}: is a scene, and {flags} are for maps only", args.file.display())));
    }
    let destination = args.destination(&[&args.file])?;
    let side = scene.extent().longer_side();
    let least = if hangs_on_thin_walls(scene) { side / BOXES_ACROSS_THIN_WALLS } else { 0.0 };
    let mut subdivision = Subdivision::of_scene(scene);
    subdivision.set_min_box(args.min_box.unwrap_or(side / BOXES_ACROSS_A_SCENE).max(least));
    answer(args, subdivision, &Subject::Scene(scene), destination)
}

fn on_map(args: &Args, map: Map) -> Result<Outcome, Failure> {
    let MapArgs { start: Some(start), goal: Some(goal), robot_radius, allow_unknown } = args.on_map else {
        return Err(Failure::new(format!("{}: is a map, so --start and --goal are needed", args.file.display())));
    };
    let destination = args.destination(&map.files())?;
    let mut options = Options::default();
    options.robot_radius = robot_radius.unwrap_or(options.robot_radius);
    options.allow_unknown = allow_unknown.unwrap_or(options.allow_unknown);
    let subject = Subject::Map { geometry: *map.grid.geometry(), start, goal };
    let mut world = World::new(options)?;
    world.set_grid(warn_about(map, &options));
    let mut subdivision = world.subdivide(start, goal).expect("the world has a grid");
    subdivision.set_min_box(args.min_box.unwrap_or(0.0));
    answer(args, subdivision, &subject, destination)
}

impl Args {
    fn destination(&self, inputs: &[&Path]) -> Result<Option<Destination>, Failure> {
        Ok(self.picture.as_deref().map(|path| Destination::new(path, "svg", inputs)).transpose()?)
    }
}

fn answer(
    args: &Args,
    mut subdivision: Subdivision<impl Oracle>,
    subject: &Subject,
    destination: Option<Destination>,
) -> Result<Outcome, Failure> {
    let mut progress = Progress::new("Splitting boxes");
    while !subdivision.is_finished() && subdivision.steps() < args.max_steps {
        subdivision.run(STEPS_BETWEEN_REPORTS.min(args.max_steps - subdivision.steps()));
        progress.show(|| format!("{} splits, boxes of {:.3e} m", subdivision.steps(), subdivision.box_size()));
    }
    drop(progress);

    let headline = headline(&subdivision, subject);
    if let Some(destination) = destination {
        destination.save(picture::boxes_svg(&subdivision, subject, &headline).as_bytes())?;
    }
    let (path, cycle) = (subdivision.path().unwrap_or_default(), subdivision.cycle().unwrap_or_default());
    let status = subdivision.status();
    if args.json {
        let steps = subdivision.steps();
        print_json(&Answer { status: status.name(), steps, path: pairs(&path), cycle: pairs(&cycle) })?;
    } else {
        print_line(headline)?;
        for (name, points) in [("Path", path), ("Cycle", cycle)].iter().filter(|(_, points)| !points.is_empty()) {
            print_line(format!("  {name} of {} vertices: {}", points.len(), list_places(points)))?;
        }
    }
    Ok((status == Status::Reachable).into())
}

fn headline(subdivision: &Subdivision<impl Oracle>, subject: &Subject) -> String {
    let occupied = |end: &str, point: fn(&Scene) -> Point| match subject {
        Subject::Map { .. } => format!("the {end}'s cell is blocked"),
        Subject::Scene(scene) if !scene.extent().strictly_contains(point(scene)) => {
            format!("the {end} is not strictly inside the bounds")
        }
        Subject::Scene(_) => format!("the robot does not fit at the {end}"),
    };
    let (status, why) = match (subdivision.status(), subject) {
        (Status::Reachable, _) => ("Reachable", "green boxes join the start to the goal".to_owned()),
        (Status::Unreachable, _) => ("Unreachable", "red boxes separate the start from the goal".to_owned()),
        (Status::StartOccupied, _) => ("Start occupied", occupied("start", Scene::start)),
        (Status::GoalOccupied, _) => ("Goal occupied", occupied("goal", Scene::goal)),
        (Status::StartOutsideMap, _) => ("Start outside map", "the start is not on the grid".to_owned()),
        (Status::GoalOutsideMap, _) => ("Goal outside map", "the goal is not on the grid".to_owned()),
        (Status::Undecided, Subject::Map { .. }) => ("Undecided", advice_on_map(subdivision)),
        (Status::Undecided, Subject::Scene(scene)) => ("Undecided", advice_on_scene(subdivision, scene)),
    };
    let steps = subdivision.steps();
    format!("{status} after {steps} split{}: {why}.", if steps == 1 { "" } else { "s" })
}

/// Whether the goal is cut off only by walls of no thickness. No box in one is red, so no subdivision ends.
fn hangs_on_thin_walls(scene: &Scene) -> bool {
    if scene.robot_radius() > 0.0 || scene.shapes().iter().all(|shape| shape.has_area()) {
        return false;
    }
    let solid = scene.shapes().iter().filter(|shape| shape.has_area()).cloned().collect();
    let without_them = Scene::new(scene.start(), scene.goal(), 0.0, scene.bounds(), solid);
    scene.run().status == convex::Status::Unreachable
        && without_them.is_ok_and(|it| it.run().status == convex::Status::Reachable)
}

/// For a subdivision that ended without an answer. On a map, a higher limit always brings one.
fn advice_on_map<O>(subdivision: &Subdivision<O>) -> String {
    match subdivision.is_finished() {
        true => "no box may be split; try a lower --min-box".to_owned(),
        false => "the steps ran out; try a higher --max-steps".to_owned(),
    }
}

/// In a scene a higher limit may not help, so this asks the exact method.
fn advice_on_scene<O>(subdivision: &Subdivision<O>, scene: &Scene) -> String {
    if hangs_on_thin_walls(scene) {
        return "no box fits in a wall of no thickness; `reachability scene` proves it unreachable".to_owned();
    }
    let exact = scene.run().status;
    if subdivision.box_size() == 0.0 {
        format!("boxes can get no smaller; `reachability scene` finds it {}", exact.name())
    } else if exact == convex::Status::Reachable {
        advice_on_map(subdivision)
    } else {
        format!("{}, unless shapes only touch; `reachability scene` proves it unreachable", advice_on_map(subdivision))
    }
}
