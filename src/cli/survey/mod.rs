//! `reachability survey`: every area of a map that the robot cannot reach.

mod edits;
mod gaps;
mod page;
mod site;
mod words;

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};

#[cfg(feature = "python")]
pub(crate) use self::{
    edits::lost_and_gained,
    gaps::{gap_keys, gaps_of},
    site::{area_answer, is_free, same_robot, start_inside},
    words::total,
};

use self::site::Site;
use super::answer::{Answer, sentences, summary};
use super::args::{TypedPose, parse_metres, parse_pose};
use super::destination::Destination;
use super::output::{Failure, Outcome, print_json, print_line, warn};
use super::progress::Progress;
use super::robot::{GoalArgs, RobotArgs, are_all_reachable};
use crate::files::load_map;
use crate::picture;
use crate::world::extent;

const AFTER_HELP: &str = "\
Examples:
  reachability survey map.yaml --robot-radius 0.22
  reachability survey map.yaml --nav2-params nav2_params.yaml --goals stations.csv --html site.html
  reachability survey map.yaml --robot-radius 0.22 --before yesterday.yaml
  reachability survey map.yaml --robot-radius 0.45 --gaps

Exit status: 0 if nothing is cut off, 1 if an area or a goal is (with --before: if one is lost), 2 for bad input or usage.";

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
    /// List only what the robot reaches on just one of this earlier map and the present one
    #[arg(long, value_name = "OLD.yaml", value_hint = ValueHint::FilePath)]
    before: Option<PathBuf>,
    /// List instead the gaps to widen, so that the robot reaches all that a point does
    #[arg(long, conflicts_with = "before")]
    gaps: bool,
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
    let world = args.robot.world(given)?;
    let map = Progress::during("Reading the map", || load_map(&args.map))?;
    let old = args.before.as_ref().map(load_map).transpose()?;
    let (goals, start) =
        (args.listed.goals(&[], &world, args.json)?, args.start.map(|it| it.pose_for(&world)).transpose()?);
    let inputs = args.robot.inputs(&Vec::from_iter([&map].into_iter().chain(&old)), args.listed.goals_file.as_ref())?;
    let destination = |path: &Option<PathBuf>, extension| {
        path.as_deref().map(|path| Destination::new(path, extension, &inputs)).transpose()
    };
    let (png, html, extent) =
        (destination(&args.picture, "png")?, destination(&args.html, "html")?, extent(map.grid.geometry()));
    args.robot.warn_of_no_size(&world, given);
    site::soft_walls(&map, &world).into_iter().for_each(|it| warn(format_args!("{}: {it}", args.map.display())));

    let mut site = Site::survey(world, map, &args.robot, start, goals.clone(), args.min_area)?;
    let total = words::total(&site.survey, &site.world, args.min_area);
    if let Some(png) = png {
        let areas = Vec::from_iter(site.survey.areas.iter().map(|area| site::area_answer(area).answered));
        let both = [&areas[..], &site.stations];
        png.save(&Progress::during("Drawing", || picture::survey_png(&site.world, site.survey.start, both, &total))?)?;
    }
    if let Some(html) = html {
        let page = || page::of(&site, &args.map, &args.robot.keepout, args.listed.yaw_tolerance, args.min_area);
        html.save(Progress::during("Writing the page", page)?.as_bytes())?;
    }
    if !args.json {
        print_line(format_args!("The map {extent}."))?;
        site.why_there.iter().try_for_each(print_line)?;
    }
    if let Some(old) = old {
        let old = Site::survey(
            site::same_robot(&site.world)?,
            old,
            &args.robot,
            Some(site.survey.start),
            goals,
            args.min_area,
        );
        return edits::print(site.version(), old.map_err(|failure| failure.about("--before"))?.version(), args.json);
    }
    if args.gaps {
        return gaps::print(&mut site, args.json);
    }
    print(&site, &total, args.json)
}

fn print(site: &Site, total: &str, is_json: bool) -> Result<Outcome, Failure> {
    let Site { survey, stations, .. } = site;
    if is_json {
        survey.areas.iter().try_for_each(|area| print_json(&site::area_answer(area)))?;
        stations.iter().try_for_each(|station| print_json(&Answer::from(station.clone())))?;
    } else {
        (1..).zip(&survey.areas).try_for_each(|(number, area)| print_line(words::area_line(number, area)))?;
        print_line(total)?;
        stations
            .iter()
            .map(sentences)
            .chain((!stations.is_empty()).then(|| summary(stations)))
            .try_for_each(print_line)?;
    }
    Ok((survey.areas.is_empty() && are_all_reachable(stations)).into())
}
