//! The robot and its goals, for the commands that take a footprint and a list.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, ValueHint};

use super::args::{ModelArgs, TypedPose, parse_metres, warn_about};
use super::nav2::Nav2ModelArgs;
use super::output::{Failure, warn};
use super::progress::Progress;
use crate::files::Map;
use crate::files::goals::{Goal, load_goals};
use crate::footprint::{Footprint, Pose};
use crate::grid::Options;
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
    #[command(flatten)]
    nav2: Nav2ModelArgs,
}

#[derive(clap::Args)]
pub(super) struct GoalArgs {
    /// Goals from a file, or from standard input for -: a table with columns x and y, or the YAML of Nav2's RViz panel
    #[arg(long = "goals", id = "goals_file", value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub goals_file: Option<PathBuf>,
    /// How near a goal's yaw is near enough, for a footprint
    #[arg(long, value_name = "RADIANS", value_parser = parse_metres, allow_negative_numbers = true)]
    #[arg(default_value_t = 0.25, help_heading = "Model")]
    yaw_tolerance: f64,
}

impl RobotArgs {
    /// With no grid yet.
    pub fn world(&self, given: &ArgMatches) -> Result<World, Failure> {
        let (options, from_nav2) = self.nav2.apply(self.model.options()?, given)?;
        let footprint = match &self.footprint {
            Some(text) => parse_footprint(text).map_err(|cause| Failure::new(format!("--footprint: {cause}")))?,
            None => from_nav2.and_then(|vertices| {
                let ignored =
                    |error| warn(format_args!("Nav2's footprint is not used, only its inscribed radius: {error}"));
                Footprint::new(vertices).map_err(ignored).ok()
            }),
        };
        let mut world = World::new(options)?;
        world.set_footprint(footprint)?;
        Ok(world)
    }
}

impl GoalArgs {
    /// The typed ones, and then the file's.
    pub fn goals(&self, typed: &[TypedPose], world: &World) -> Result<Vec<Goal>, Failure> {
        let typed = typed.iter().map(|goal| Ok(Goal { name: None, pose: goal.pose_for(world)? }));
        let mut goals = typed.collect::<Result<Vec<_>, Failure>>()?;
        if let Some(path) = &self.goals_file {
            goals.extend(load_goals(path, world.footprint().is_some())?);
        }
        goals.iter_mut().for_each(|goal| goal.pose.yaw_tolerance = self.yaw_tolerance);
        Ok(goals)
    }

    /// The files that no output may overwrite.
    pub fn inputs<'a>(&'a self, map: &'a Map) -> Vec<&'a Path> {
        map.files().into_iter().chain(self.goals_file.as_deref()).collect()
    }
}

/// Prints the map's warnings, and puts the robot on it.
pub(super) fn set_map(world: &mut World, map: Map) -> Result<(), Failure> {
    if let Some(footprint) = world.footprint() {
        footprint.check_size(map.grid.geometry().resolution())?;
    }
    let robot_radius = if world.footprint().is_some() { 0.0 } else { world.options().robot_radius };
    let grid = warn_about(map, &Options { robot_radius, ..*world.options() });
    Progress::during("Finding the blocked cells", || world.set_grid(grid));
    Ok(())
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
