//! The robot and its goals, for the commands that take a footprint and a list.

use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{ArgMatches, ValueHint};

use super::args::{ModelArgs, TypedPose, parse_metres, warn_about};
use super::nav2::Nav2ModelArgs;
use super::output::{Failure, print_line, warn};
use super::progress::Progress;
use crate::files::goals::{Goal, GoalList, load_goals};
use crate::files::{Map, load_map};
use crate::footprint::Pose;
use crate::grid::{BitPlane, GridKind, Options};
use crate::nav2::parse_footprint;
use crate::picture::Answered;
use crate::world::{Detail, Status, World};

#[derive(clap::Args)]
pub(super) struct RobotArgs {
    #[command(flatten)]
    model: ModelArgs,
    /// The robot's polygon, as Nav2 writes it: "[[0.9, 0.3], [-0.9, 0.3], ...]". It overrides the radius
    #[arg(long, value_name = "POLYGON", help_heading = "Model")]
    footprint: Option<String>,
    /// A keep-out mask, as map_server's YAML file. Its black pixels are blocked, and not inflated; may be repeated
    #[arg(long, value_name = "MASK.yaml", value_hint = ValueHint::FilePath, help_heading = "Model")]
    pub keepout: Vec<PathBuf>,
    #[command(flatten)]
    nav2: Nav2ModelArgs,
}

#[derive(clap::Args)]
pub(super) struct GoalArgs {
    /// Goals from a file, or from standard input for -: a table with columns x and y, or poses in YAML or JSON
    #[arg(long = "goals", id = "goals_file", value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub goals_file: Option<PathBuf>,
    /// How near a goal's yaw is near enough, for a footprint
    #[arg(long, value_name = "RADIANS", value_parser = parse_metres, allow_negative_numbers = true)]
    #[arg(default_value_t = Pose::DEFAULT_YAW_TOLERANCE, help_heading = "Model")]
    pub yaw_tolerance: f64,
}

impl RobotArgs {
    /// With no grid yet.
    pub fn world(&self, given: &ArgMatches) -> Result<World, Failure> {
        let (options, from_nav2) = self.nav2.apply(self.model.options()?, given, self.keepout.len())?;
        let footprint = match &self.footprint {
            Some(text) => parse_footprint(text).map_err(|cause| Failure::new(format!("--footprint: {cause}")))?,
            None => from_nav2,
        };
        let mut world = World::new(options)?;
        world.set_footprint(footprint)?;
        Ok(world)
    }

    /// Prints the map's warnings, and puts the robot and the keep-out zones on it.
    pub fn set_map(&self, world: &mut World, map: Map) -> Result<(), Failure> {
        if let Some(footprint) = world.footprint() {
            footprint.check_size(map.grid.geometry().resolution())?;
        }
        let robot_radius = if world.footprint().is_some() { 0.0 } else { world.options().robot_radius };
        let grid = warn_about(map, &Options { robot_radius, ..*world.options() });
        let masks = Vec::from_iter(self.masks()?.into_iter().map(|mask| mask.grid));
        world.set_keepout(masks);
        Progress::during("Finding the blocked cells", || world.set_grid(grid));
        if world.zones().is_some_and(BitPlane::is_clear) {
            warn("--keepout: no black pixel of a mask lies over the map");
        }
        Ok(())
    }

    /// The files that no output may overwrite.
    pub fn inputs(&self, maps: &[&Map], list: Option<&PathBuf>) -> Result<Vec<PathBuf>, Failure> {
        let masks = self.masks()?;
        let of_maps = maps.iter().copied().chain(&masks).flat_map(Map::files).map(Path::to_owned);
        Ok(of_maps.chain(self.nav2.nav2_params.iter().chain(list).cloned()).collect())
    }

    /// For a check of a whole site, where a point would pass every crack.
    pub fn warn_of_no_size(&self, world: &World, given: &ArgMatches) {
        let is_given =
            given.value_source("robot_radius") == Some(ValueSource::CommandLine) || world.footprint().is_some();
        if !is_given && world.options().robot_radius == 0.0 && world.options().grid_kind == GridKind::Map {
            warn("the robot has no size, so it passes every crack; give --robot-radius, --footprint or --nav2-params");
        }
    }

    fn masks(&self) -> Result<Vec<Map>, Failure> {
        Ok(self.keepout.iter().map(load_map).collect::<Result<_, _>>()?)
    }
}

impl GoalArgs {
    /// The typed ones, and then the file's.
    pub fn goals(&self, typed: &[TypedPose], world: &World, is_json: bool) -> Result<Vec<Goal>, Failure> {
        let typed = typed.iter().map(|goal| Ok(Goal { name: None, pose: goal.pose_for(world)? }));
        let mut goals = typed.collect::<Result<Vec<_>, Failure>>()?;
        goals.extend(read_list(self.goals_file.as_deref(), is_json)?);
        goals.iter_mut().for_each(|goal| goal.pose.yaw_tolerance = self.yaw_tolerance);
        Ok(goals)
    }
}

/// Prints its warnings and, before sentences, how many goals it has. JSON has a line for each.
pub(super) fn read_list(path: Option<&Path>, is_json: bool) -> Result<Vec<Goal>, Failure> {
    let Some(path) = path else { return Ok(Vec::new()) };
    let GoalList { goals, warnings } = load_goals(path)?;
    warnings.iter().for_each(|warning| warn(format_args!("{}: {warning}", path.display())));
    if !is_json {
        let (count, with_yaw) = (goals.len(), goals.iter().filter(|goal| goal.pose.yaw.is_some()).count());
        print_line(format_args!("Read {count} goal{}, {with_yaw} with a heading.", if count == 1 { "" } else { "s" }))?;
    }
    Ok(goals)
}

pub(super) fn answer(world: &mut World, start: Pose, goals: Vec<Goal>, detail: Detail) -> Vec<Answered> {
    let (mut progress, count) = (Progress::new("Checking the goals"), goals.len());
    let answer = |(index, Goal { name, pose })| {
        progress.show(|| format!("Checking goal {} of {count}", index + 1));
        let ask = if index == 0 { World::watch_pose } else { World::check_pose };
        Answered { name, goal: pose, verdict: ask(world, start, pose, detail) }
    };
    goals.into_iter().enumerate().map(answer).collect()
}

pub(super) fn are_all_reachable(answers: &[Answered]) -> bool {
    answers.iter().all(|answer| answer.verdict.status == Status::Reachable)
}
