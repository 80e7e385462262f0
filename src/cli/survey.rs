//! `reachability survey`: every area of a map that the robot cannot reach.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, ValueHint};

use super::answer::{Answer, sentences, summary};
use super::args::{TypedPose, parse_metres, parse_pose};
use super::output::{Failure, Outcome, Place, print_json, print_line, shell_word};
use super::progress::Progress;
use super::robot::{GoalArgs, RobotArgs, answer, are_all_reachable, set_map};
use crate::files::load_map;
use crate::footprint::Pose;
use crate::grid::{Connectivity, GridKind, Options};
use crate::picture::{self, Answered, Destination, Page};
use crate::world::{Area, Detail, Survey, World, extent, metres, place};

const AFTER_HELP: &str = "\
Examples:
  reachability survey map.yaml --robot-radius 0.22
  reachability survey map.yaml --nav2-params nav2_params.yaml --goals stations.csv --html site.html

Exit status: 0 if nothing is cut off, 1 if an area or a goal is, 2 for bad input or usage.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Args {
    /// map_server's YAML file
    #[arg(value_name = "MAP.yaml", value_hint = ValueHint::FilePath)]
    map: PathBuf,
    /// Where the robot is [default: the widest spot of the largest region]
    #[arg(long, value_name = "X,Y[,YAW]", value_parser = parse_pose, allow_hyphen_values = true)]
    start: Option<TypedPose>,
    /// Leave out areas that are smaller
    #[arg(long, value_name = "SQUARE_METRES", value_parser = parse_metres, allow_negative_numbers = true)]
    #[arg(default_value_t = 0.25)]
    min_area: f64,
    /// Draw the map and the areas
    #[arg(long, value_name = "FILE.png", value_hint = ValueHint::FilePath)]
    picture: Option<PathBuf>,
    /// Write a page on which to explore the map, with a slider for the robot's radius
    #[arg(long, value_name = "FILE.html", value_hint = ValueHint::FilePath)]
    html: Option<PathBuf>,
    /// Print a JSON object for each area and then each goal, one a line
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
    let (goals, start) = (args.listed.goals(&[], &world)?, args.start.map(|it| it.pose_for(&world)).transpose()?);
    let destination = |path: &Option<PathBuf>, extension| {
        path.as_deref().map(|path| Destination::new(path, extension, &args.listed.inputs(&map))).transpose()
    };
    let (png, html, extent) =
        (destination(&args.picture, "png")?, destination(&args.html, "html")?, extent(map.grid.geometry()));
    set_map(&mut world, map)?;

    let mut progress = Progress::new("Surveying");
    let mut show = |stage: &str, done: usize, all: usize| progress.show(|| format!("{stage}: {}%", 100 * done / all));
    let survey = world.survey(start.map(|start| start.position), args.min_area, &mut show)?;
    drop(progress);
    let start = start.unwrap_or(survey.start.into());
    let stations = answer(&mut world, start, goals, Detail::Explained);
    let as_answered = |area: &Area| Answered { name: None, goal: area.goal.into(), verdict: area.verdict.clone() };
    let areas: Vec<Answered> = survey.areas.iter().map(as_answered).collect();

    let total = total(&survey, start, world.options(), args.min_area);
    if let Some(png) = png {
        png.save(&Progress::during("Drawing", || picture::survey_png(&world, start, [&areas, &stations], &total))?)?;
    }
    if let Some(html) = html {
        html.save(
            Progress::during("Writing the page", || page(&args.map, &mut world, &survey, &stations))?.as_bytes(),
        )?;
    }
    if args.json {
        for (area, answered) in survey.areas.iter().zip(&areas) {
            let mut answer = Answer::new(answered);
            answer.area_m2 = Some(area.size);
            print_json(&answer)?;
        }
        stations.iter().try_for_each(|station| print_json(&Answer::new(station)))?;
    } else {
        print_line(format_args!("The map {extent}."))?;
        (1..).zip(&survey.areas).try_for_each(|(number, area)| print_line(area_line(number, area)))?;
        print_line(total)?;
        stations
            .iter()
            .map(sentences)
            .chain((!stations.is_empty()).then(|| summary(&stations)))
            .try_for_each(print_line)?;
    }
    Ok((areas.is_empty() && are_all_reachable(&stations)).into())
}

fn square_metres(size: f64) -> String {
    format!("{size:.*} m2", if size < 10.0 { 2 } else { 1 })
}

fn area_line(number: usize, Area { size, goal, verdict }: &Area) -> String {
    let gap = match (verdict.pinch, verdict.passable_radius) {
        (Some(pinch), Some(radius)) => {
            format!("the gap at {} passes only a radius under {} m", place(pinch), metres(radius))
        }
        (_, Some(_)) => "no robot of any size could get there".to_owned(),
        (_, None) => "only inflation shuts it".to_owned(),
    };
    let hope = if verdict.may_open == Some(true) { "; more mapping may find a way" } else { "" };
    format!("Area {number}: {} at {}; {gap}{hope}.", square_metres(*size), Place(*goal))
}

fn total(survey: &Survey, start: Pose, options: &Options, min_area: f64) -> String {
    let robot = match options.robot_radius {
        _ if options.grid_kind == GridKind::Costmap => "the robot".to_owned(),
        0.0 => "a robot of no size (give --robot-radius)".to_owned(),
        radius => format!("a robot of radius {} m", metres(radius)),
    };
    let cut_off = square_metres(survey.areas.iter().map(|area| area.size).sum());
    let areas = match survey.areas.len() {
        0 => format!("No area of {min_area} m2 or more is cut off"),
        1 => format!("One area of {cut_off} is cut off"),
        count => format!("{count} areas of {cut_off} in all are cut off"),
    };
    format!("From {}, {robot} reaches {}. {areas}.", Place(start.position), square_metres(survey.reached))
}

fn page(map: &Path, world: &mut World, survey: &Survey, stations: &[Answered]) -> Result<String, Failure> {
    let (options, defaults) = (*world.options(), Options::default());
    let flags = [
        ("connectivity", options.connectivity.to_string(), defaults.connectivity.to_string()),
        ("allow-unknown", options.allow_unknown.to_string(), defaults.allow_unknown.to_string()),
        ("grid-kind", options.grid_kind.to_string(), defaults.grid_kind.to_string()),
        ("lethal-threshold", options.lethal_threshold.to_string(), defaults.lethal_threshold.to_string()),
    ];
    let flags: String =
        flags.iter().filter(|it| it.1 != it.2).map(|(flag, value, _)| format!(" --{flag} {value}")).collect();
    let named =
        |(index, it): (usize, &Answered)| (it.name.clone().unwrap_or(format!("goal {}", index + 1)), it.goal.position);
    let page = Page {
        title: &map.file_name().unwrap_or_default().to_string_lossy(),
        command: &format!("reachability check {}{flags}", shell_word(&map.to_string_lossy())),
        stations: &stations.iter().enumerate().map(named).collect::<Vec<_>>(),
        goal_tolerance: options.goal_tolerance,
        is_diagonal: options.connectivity == Connectivity::Eight,
    };
    let (radii, grid) = world.radii(survey).zip(world.grid()).ok_or_else(|| Failure::new("there is no map to draw"))?;
    Ok(picture::site_html(grid, survey, &radii, &page)?)
}
