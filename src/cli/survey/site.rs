//! One map with the robot on it, surveyed.

use crate::cli::answer::Answer;
use crate::cli::output::{Failure, Place, list_places};
use crate::cli::progress::Progress;
use crate::cli::robot::{RobotArgs, answer};
use crate::files::Map;
use crate::files::goals::Goal;
use crate::footprint::Pose;
use crate::picture::Answered;
use crate::world::{Area, Detail, Survey, World};

pub(super) struct Site {
    pub world: World,
    pub survey: Survey,
    pub stations: Vec<Answered>,
    /// Why the robot starts where it does, if the user did not say.
    pub why_there: Option<String>,
}

impl Site {
    pub fn survey(
        mut world: World,
        map: Map,
        robot: &RobotArgs,
        start: Option<Pose>,
        goals: Vec<Goal>,
        min_area: f64,
    ) -> Result<Self, Failure> {
        let inside = if start.is_none() { start_inside(&world, &map)? } else { None };
        robot.set_map(&mut world, map)?;
        let inside = inside.filter(|pose| is_free(&world, pose));
        let mut progress = Progress::new("Surveying");
        let mut show =
            |stage: &str, done: usize, all: usize| progress.show(|| format!("{stage}: {}%", 100 * done / all));
        let survey = world.survey(start.or(inside), min_area, &mut show)?;
        drop(progress);
        let grey = if inside.is_some() {
            " that is white. The grey pixels are free on this map, but were never seen"
        } else {
            ""
        };
        let why_there = start.is_none().then(|| {
            format!(
                "The robot starts at {}, the widest spot of the largest region{grey}.",
                Place(survey.start.position)
            )
        });
        let stations = answer(&mut world, survey.start, goals, Detail::Explained);
        Ok(Self { world, survey, stations, why_there })
    }

    pub fn version(&self) -> (&World, &Survey, &[Answered]) {
        (&self.world, &self.survey, &self.stations)
    }
}

pub(crate) fn area_answer(area: &Area) -> Answer {
    let answered = Answered { name: None, goal: area.goal.into(), verdict: area.verdict.clone() };
    Answer { area_m2: Some(area.size), ..answered.into() }
}

pub(crate) fn is_free(world: &World, pose: &Pose) -> bool {
    let cell = world.grid().and_then(|grid| grid.geometry().cell_at(pose.position));
    cell.is_some_and(|cell| !world.is_blocked(cell))
}

/// With no grid yet.
pub(crate) fn same_robot(world: &World) -> Result<World, Failure> {
    let mut other = World::new(*world.options())?;
    other.set_footprint(world.footprint().cloned())?;
    Ok(other)
}

/// Where the map saver's grey is free, the largest region is often the outside of the building.
pub(crate) fn start_inside(world: &World, map: &Map) -> Result<Option<Pose>, Failure> {
    let Some(grid) = map.with_grey_unknown() else { return Ok(None) };
    let mut seen = World::new(world.options().with_allow_unknown(false))?;
    seen.set_grid(grid);
    Ok(seen.survey(None, f64::INFINITY, &mut |_, _, _| {}).ok().map(|survey| survey.start))
}

pub(super) fn soft_walls(map: &Map, world: &World) -> Option<String> {
    let walls = world.options().allow_unknown.then(|| map.soft_walls()).filter(|walls| !walls.is_empty())?;
    Some(format!(
        "a grey line at {} looks like a wall, but is read as unknown, and the robot passes through it; paint it black, or lower occupied_thresh",
        list_places(&walls)
    ))
}
