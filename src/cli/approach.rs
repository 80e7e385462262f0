//! `reachability approach`: where to stand at a target.

use std::io;
use std::path::PathBuf;

use clap::builder::BoolishValueParser;
use clap::{ArgAction, ArgMatches, ValueHint};

use super::answer::{Answer, proof_lines};
use super::args::{TypedPose, parse_metres, parse_number, parse_point, parse_pose};
use super::destination::Destination;
use super::output::{Failure, Outcome, Place, print_json, print_line, printable};
use super::progress::Progress;
use super::robot::{RobotArgs, read_list};
use crate::Point;
use crate::files::load_map;
use crate::footprint::Pose;
use crate::nav2::parse_vertices;
use crate::picture::{self, Answered, Standing};
use crate::world::{Approach, ApproachOptions, ApproachPose, Detail, Status, Target, World};

const AFTER_HELP: &str = "\
Examples:
  reachability approach map.yaml --start 1,1 --target 4,2.5 --target-radius 0.3 --robot-radius 0.22
  reachability approach map.yaml --start 1,1 --target '[[4, 2], [5, 2], [5, 3], [4, 3]]' --count 3 --picture table.png

Exit status: 0 if every target has a pose, 1 if some target has none, 2 for bad input or usage.";
/// A picture shows the places of so many targets.
const MOST_DRAWN: usize = 30;

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Args {
    /// map_server's YAML file
    #[arg(value_name = "MAP.yaml", value_hint = ValueHint::FilePath)]
    map: PathBuf,
    /// Where the robot is, in metres in the map's frame; a footprint's yaw is in radians
    #[arg(long, value_name = "X,Y[,YAW]", value_parser = parse_pose, allow_hyphen_values = true)]
    start: TypedPose,
    /// A point, or a polygon written as a footprint is; two vertices are a segment. Repeat for more targets
    #[arg(long, value_name = "X,Y|POLYGON", value_parser = parse_target, allow_hyphen_values = true)]
    #[arg(required_unless_present = "targets")]
    target: Vec<Target>,
    /// Points from a file, or from standard input for -, as `check --goals` reads them
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    targets: Option<PathBuf>,
    /// How far each target reaches beyond its points
    #[arg(long, value_name = "METRES", value_parser = parse_metres, allow_negative_numbers = true, default_value_t = 0.0)]
    target_radius: f64,
    /// The least distance from the robot's origin to the target
    #[arg(long, value_name = "METRES", value_parser = parse_metres, allow_negative_numbers = true)]
    #[arg(default_value_t = ApproachOptions::default().min_distance)]
    min_distance: f64,
    /// The greatest
    #[arg(long, value_name = "METRES", value_parser = parse_metres, allow_negative_numbers = true)]
    #[arg(default_value_t = ApproachOptions::default().max_distance)]
    max_distance: f64,
    /// Whether no obstacle may stand between the robot and the target
    #[arg(long, value_name = "BOOL", action = ArgAction::Set, value_parser = BoolishValueParser::new())]
    #[arg(default_value_t = ApproachOptions::default().line_of_sight)]
    line_of_sight: bool,
    /// Prefer places with no blocked cell this near
    #[arg(long, value_name = "METRES", value_parser = parse_metres, allow_negative_numbers = true)]
    #[arg(default_value_t = ApproachOptions::default().margin)]
    margin: f64,
    /// Where the robot has the target: 0 is ahead, and 1.57 on its left
    #[arg(long, value_name = "RADIANS", value_parser = parse_number, allow_negative_numbers = true)]
    #[arg(default_value_t = ApproachOptions::default().facing)]
    facing: f64,
    /// The most poses for each target
    #[arg(long, value_name = "N", default_value_t = ApproachOptions::default().count)]
    count: usize,
    /// For a target that is cut off, also find the tightest gap
    #[arg(long)]
    explain: bool,
    /// Draw the map, the targets, their places and the poses
    #[arg(long, value_name = "FILE.png", value_hint = ValueHint::FilePath)]
    picture: Option<PathBuf>,
    /// Print a JSON object for each target, one a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    robot: RobotArgs,
}

pub(super) fn run(args: &Args, given: &ArgMatches) -> Result<Outcome, Failure> {
    let (mut world, options) = (args.robot.world(given)?, args.options()?);
    let targets = args.targets()?;
    let map = Progress::during("Reading the map", || load_map(&args.map))?;
    let inputs = args.robot.inputs(&[&map], args.targets.as_ref())?;
    let destination = args.picture.as_deref().map(|path| Destination::new(path, "png", &inputs)).transpose()?;
    let start = args.start.pose_for(&world)?;
    args.robot.set_map(&mut world, map)?;
    let detail = if args.explain { Detail::Explained } else { Detail::Proof };
    let answers =
        Progress::during("Finding the poses", || answer_targets(&mut world, start, targets, &options, detail));
    if let Some(destination) = destination {
        destination.save(&Progress::during("Drawing", || draw_targets(&mut world, start, &answers, &options))?)?;
    }
    for answer in &answers {
        if args.json { print_json(answer)? } else { print_line(sentences(answer))? }
    }
    let verdicts = || answers.iter().map(|answer| &answer.answered.verdict);
    match (1..).zip(verdicts()).find(|(_, verdict)| verdict.status == Status::InvalidInput) {
        Some((number, verdict)) => Err(Failure::new(format!("target {number}: {}", verdict.reason()))),
        None => Ok(answers.iter().all(|answer| !poses(answer).is_empty()).into()),
    }
}

/// Each target may have a name. The `goal` of its answer is its middle.
pub(crate) fn answer_targets(
    world: &mut World,
    start: Pose,
    targets: Vec<(Option<String>, Target)>,
    options: &ApproachOptions,
    detail: Detail,
) -> Vec<Answer> {
    let (names, targets): (Vec<_>, Vec<_>) = targets.into_iter().unzip();
    let found = world.approach(start, &targets, options, detail);
    let answer = |((name, target), Approach { verdict, poses })| {
        let answered = Answered { name, goal: middle(&target).into(), verdict };
        Answer { approach: Some((target, poses)), ..answered.into() }
    };
    names.into_iter().zip(targets).zip(found).map(answer).collect()
}

pub(crate) fn draw_targets(
    world: &mut World,
    start: Pose,
    answers: &[Answer],
    options: &ApproachOptions,
) -> io::Result<Vec<u8>> {
    let drawn = answers.iter().flat_map(|answer| &answer.approach).take(MOST_DRAWN);
    let standings = Vec::from_iter(drawn.map(|(target, poses)| Standing {
        target,
        places: world.places(start, target, options),
        poses,
    }));
    picture::approach_png(world, start, &Vec::from_iter(answers.iter().map(|it| it.answered.clone())), &standings)
}

impl Args {
    fn options(&self) -> Result<ApproachOptions, Failure> {
        let Self { min_distance, max_distance, line_of_sight, margin, facing, count, .. } = *self;
        let options = ApproachOptions { min_distance, max_distance, line_of_sight, margin, facing, count };
        options.fault().map_or(Ok(options), |fault| Err(Failure::new(fault)))
    }

    /// The typed ones, and then the file's, each with its name.
    fn targets(&self) -> Result<Vec<(Option<String>, Target)>, Failure> {
        let listed = read_list(self.targets.as_deref(), self.json)?;
        let listed = listed.into_iter().map(|goal| (goal.name, vec![goal.pose.position]));
        let all = self.target.iter().map(|target| (None, target.points.clone())).chain(listed);
        Ok(all.map(|(name, points)| (name, Target::new(points, self.target_radius))).collect())
    }
}

fn parse_target(text: &str) -> Result<Target, String> {
    match text.matches('[').count() {
        ..=1 if text.trim() != "[]" => parse_point(text).map(Target::from),
        _ => parse_vertices(&text.replace(['\n', '\r'], " "))
            .map(|points| Target::new(points, 0.0))
            .map_err(String::from),
    }
}

fn middle(target: &Target) -> Point {
    target.points.iter().fold(Point::origin(), |sum, point| sum + point.coords / target.points.len() as f64)
}

fn poses(answer: &Answer) -> &[ApproachPose] {
    answer.approach.as_ref().map_or(&[], |(_, poses)| poses)
}

fn sentences(answer: &Answer) -> String {
    let Answered { name, goal, verdict } = &answer.answered;
    let (name, status) = (name.as_deref().map_or("Target".to_owned(), printable), verdict.status.to_string());
    let reason = match verdict.status {
        Status::Reachable => String::new(),
        Status::Unreachable => format!(" Every place to stand is cut off. {}", picture::sentence(&verdict.reason())),
        _ => format!(" {}", picture::sentence(&verdict.reason())),
    };
    let poses = poses(answer).iter().map(|it| {
        let (at, yaw) = (Place(it.position), (it.yaw * 100.0).round() / 100.0 + 0.0);
        format!(
            "\n  Stand at {at} with yaw {yaw}: {:.2} m from the target, after about {:.1} m",
            it.distance, it.travel
        )
    });
    let heading = format!("{name} {}: {}.{reason}", Place(goal.position), status.replace('_', " "));
    [heading, poses.collect(), proof_lines(verdict)].concat()
}
