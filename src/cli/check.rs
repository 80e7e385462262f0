//! `reachability check`: goals on a map.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};

use super::answer::{Answer, sentences, summary};
use super::args::{TypedPose, parse_pose};
use super::destination::Destination;
use super::output::{Failure, Outcome, print_json, print_line, shell_word};
use super::progress::Progress;
use super::robot::{GoalArgs, RobotArgs, answer, are_all_reachable};
use crate::files::load_map;
use crate::picture;
use crate::world::{Detail, extent};

pub(super) const AFTER_HELP: &str = "\
Examples:
  reachability survey map.yaml --robot-radius 0.22 --html site.html
  reachability check map.yaml --start 1,1 --goal -3.5,2 --robot-radius 0.22
  reachability check map.yaml --start 1,1 --goals stations.csv --explain --picture why.png

Exit status: 0 if every goal is reachable, 1 if some goal is not, 2 for bad input or usage.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Args {
    /// map_server's YAML file
    #[arg(value_name = "MAP.yaml", value_hint = ValueHint::FilePath)]
    map: PathBuf,
    /// Where the robot is, in metres in the map's frame; a footprint's yaw is in radians
    #[arg(long, value_name = "X,Y[,YAW]", value_parser = parse_pose, allow_hyphen_values = true)]
    start: Option<TypedPose>,
    /// Where it should go; repeat for more goals
    #[arg(long, value_name = "X,Y[,YAW]", value_parser = parse_pose, allow_hyphen_values = true)]
    goal: Vec<TypedPose>,
    /// Also find the tightest gap, the nearest reachable point, and what hangs on unknown space
    #[arg(long)]
    explain: bool,
    /// For a reachable goal, also find how long the way is, and its narrowest place
    #[arg(long)]
    travel: bool,
    /// Draw the map, the goals and the cycle
    #[arg(long, value_name = "FILE.png", value_hint = ValueHint::FilePath)]
    picture: Option<PathBuf>,
    /// Print a JSON object for each goal, one a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    listed: GoalArgs,
    #[command(flatten)]
    robot: RobotArgs,
}

pub(super) fn run(args: &Args, given: &ArgMatches) -> Result<Outcome, Failure> {
    let mut world = args.robot.world(given)?;
    let map = Progress::during("Reading the map", || load_map(&args.map))?;
    let goals = args.listed.goals(&args.goal, &world, args.json)?;
    let Some(start) = args.start.filter(|_| !goals.is_empty()) else {
        return Err(Failure::new(format!(
            "give --start X,Y and --goal X,Y or --goals FILE. The map {}; to see what lies where, run: \
             reachability survey {} --html site.html",
            extent(map.grid.geometry()),
            shell_word(&args.map.to_string_lossy())
        )));
    };
    let start = start.pose_for(&world)?;
    let inputs = args.robot.inputs(&[&map], args.listed.goals_file.as_ref())?;
    let destination = args.picture.as_deref().map(|path| Destination::new(path, "png", &inputs)).transpose()?;
    args.robot.set_map(&mut world, map)?;
    args.listed.goals_file.iter().for_each(|_| args.robot.warn_of_no_size(&world, given));
    let answers = answer(&mut world, start, goals, if args.explain { Detail::Explained } else { Detail::Proof });

    if let Some(destination) = destination {
        destination.save(&Progress::during("Drawing", || picture::verdicts_png(&world, start, &answers))?)?;
    }
    let verdicts = Vec::from_iter(answers.iter().map(|answer| &answer.verdict));
    let travels = if args.travel { world.travels(start.position, &verdicts) } else { vec![None; answers.len()] };
    for (answer, travel) in answers.iter().zip(travels) {
        if args.json {
            print_json(&Answer { travel, ..answer.clone().into() })?;
        } else {
            let way = travel.map(|it| format!("\n  {}", picture::sentence(&it.sentence(world.options().robot_radius))));
            print_line(sentences(answer) + &way.unwrap_or_default())?;
        }
    }
    if args.listed.goals_file.is_some() && !args.json {
        print_line(summary(&answers))?;
    }
    Ok(are_all_reachable(&answers).into())
}
