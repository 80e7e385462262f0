//! A world with its robot, and the questions that Python asks of it. Nothing here holds the GIL.

use std::io;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use super::answers::{Drawing, Line, lines_of};
use super::inputs::{NamedPose, PoseTuple, bad_value, pose_of, tuple_of};
use super::robot::Robot;
use crate::cli::survey::{area_answer, gap_keys, gaps_of, is_free, lost_and_gained, same_robot, start_inside, total};
use crate::cli::{Answer, answer_targets, draw_targets};
use crate::files::load_map;

use crate::grid::{BitPlane, Grid};
use crate::picture::{self, Answered};
use crate::world::{ApproachOptions, Detail, Status, Survey, Target, World};

/// From so many goals on, it is quicker to find all the cells that the robot reaches, and to look each goal up.
const MANY_GOALS: usize = 64;
/// How often a long list looks for Ctrl-C.
const SIGNAL_PERIOD: Duration = Duration::from_millis(100);

pub(super) struct Site {
    pub world: World,
    pub robot: Robot,
    pub masks: Vec<Grid>,
    /// The file that the map was read from.
    pub file: Option<PathBuf>,
    /// Counts the changes.
    pub revision: u64,
    /// The revision at the last question.
    pub asked_at: Option<u64>,
}

/// A survey's start, the area that the robot reaches, a sentence about it all, and the areas.
pub(super) type Surveyed = (PoseTuple, f64, String, Vec<Line>, Drawing);

impl Site {
    pub fn check(
        &mut self,
        start: PoseTuple,
        goals: Vec<NamedPose>,
        explain: bool,
        travel: bool,
    ) -> PyResult<(Vec<Line>, Drawing)> {
        let (start, mut signals, mut answered) = (pose_of(start, 0.0), Signals::new(), Vec::new());
        for (name, goal) in goals {
            // The first goal after a change is watched, so a program that asks about one goal pays only for changes.
            let is_first = self.asked_at.replace(self.revision) != Some(self.revision);
            let ask = if is_first { World::watch_pose } else { World::check_pose };
            let goal = pose_of(goal, self.robot.yaw_tolerance);
            answered.push(Answered { name, goal, verdict: ask(&mut self.world, start, goal, detail(explain)) });
            signals.check()?;
        }
        let mut answers = Vec::from_iter(answered.iter().cloned().map(Answer::from));
        if travel {
            let travels = self.world.travels(start.position, &Vec::from_iter(answered.iter().map(|it| &it.verdict)));
            answers.iter_mut().zip(travels).for_each(|(answer, travel)| answer.travel = travel);
        }
        Ok((lines_of(&answers, "goal")?, self.drawing(move |world| picture::verdicts_png(world, start, &answered))))
    }

    /// `numbers` has so many `columns` for each goal: x, y and perhaps a yaw. All are finite.
    pub fn reachable(&mut self, start: PoseTuple, numbers: &[f64], columns: usize) -> PyResult<Vec<bool>> {
        let (start, mut signals, Self { world, robot, .. }) = (pose_of(start, 0.0), Signals::new(), self);
        let reached = (numbers.len() >= MANY_GOALS * columns).then(|| world.reached_cells(start)).flatten();
        let reached = reached.zip(world.grid().map(|grid| *grid.geometry()));
        let answer = |row: &[f64]| {
            let goal = pose_of((row[0], row[1], row.get(2).copied()), robot.yaw_tolerance);
            let own_cell = reached.as_ref().map(|(cells, map)| map.cell_at(goal.position).map(|cell| cells.get(cell)));
            match own_cell {
                Some(None) => Ok(false),
                Some(Some(true)) if goal.yaw.is_none() || robot.footprint.is_none() => Ok(true),
                Some(Some(false)) if robot.options.goal_tolerance == 0.0 => Ok(false),
                _ => {
                    signals.check().map(|()| world.check_pose(start, goal, Detail::Status).status == Status::Reachable)
                }
            }
        };
        numbers.chunks_exact(columns).map(answer).collect()
    }

    /// Why the robot can go nowhere from this start, if that is so.
    pub fn start_fault(&mut self, start: PoseTuple) -> PyResult<Option<String>> {
        let start = pose_of(start, 0.0);
        let verdict = self.world.check_pose(start, start.position.into(), Detail::Proof);
        match verdict.status {
            Status::InvalidInput => Err(bad_value(verdict.reason())),
            status => Ok(matches!(status, Status::StartOccupied | Status::StartOutsideMap).then(|| verdict.reason())),
        }
    }

    /// The cells that the robot reaches from a start, or with no start the blocked ones.
    pub fn mask(&mut self, start: Option<PoseTuple>) -> PyResult<Vec<bool>> {
        let (map, mut mask) = (self.grid()?.geometry().rect(), Vec::new());
        mask.try_reserve_exact(map.area()).map_err(|error| io::Error::new(io::ErrorKind::OutOfMemory, error))?;
        mask.resize(map.area(), false);
        let reached = start.map(|start| self.world.reached_cells(pose_of(start, 0.0)));
        let cells: Option<&BitPlane> = reached.as_ref().map_or(self.world.blocked_plane(), Option::as_ref);
        for span in cells.into_iter().flat_map(|cells| cells.set_spans(map)) {
            mask[span.y as usize * map.width()..][span.x0 as usize..span.x1 as usize].fill(true);
        }
        Ok(mask)
    }

    pub fn approach(
        &mut self,
        start: PoseTuple,
        targets: Vec<(Option<String>, Target)>,
        options: ApproachOptions,
        explain: bool,
    ) -> PyResult<(Vec<Line>, Drawing)> {
        options.fault().map_or(Ok(()), |fault| Err(bad_value(fault)))?;
        let start = pose_of(start, 0.0);
        let answers = answer_targets(&mut self.world, start, targets, &options, detail(explain));
        Ok((lines_of(&answers, "target")?, self.drawing(move |world| draw_targets(world, start, &answers, &options))))
    }

    /// With an earlier map, it lists only the areas that were lost or gained since.
    pub fn survey(&mut self, start: Option<PoseTuple>, min_area: f64, before: Option<Grid>) -> PyResult<Surveyed> {
        let survey = self.surveyed(start, min_area)?;
        let mut answers = Vec::from_iter(survey.areas.iter().map(area_answer));
        let areas = Vec::from_iter(answers.iter().map(|answer| answer.answered.clone()));
        if let Some(grid) = before {
            let mut old = same_robot(&self.world)?;
            old.set_keepout(self.masks.clone());
            old.set_grid(grid);
            let old_survey = old.survey(Some(survey.start), min_area, &mut |_, _, _| {});
            let old_survey = old_survey.map_err(|error| bad_value(format!("before: {error}")))?;
            answers = lost_and_gained((&self.world, &survey, &[]), (&old, &old_survey, &[])).concat();
        }
        let (start, total) = (survey.start, total(&survey, &self.world, min_area));
        let (lines, caption) = (lines_of(&answers, "area")?, total.clone());
        let drawing = self.drawing(move |world| picture::survey_png(world, start, [&areas, &[]], &caption));
        Ok((tuple_of(start), survey.reached_size(), total, lines, drawing))
    }

    /// Each as JSON.
    pub fn gaps(&mut self, start: Option<PoseTuple>, min_area: f64) -> PyResult<Vec<String>> {
        let survey = self.surveyed(start, min_area)?;
        Ok(gaps_of(&mut self.world, &survey, &[])?.iter().map(|gap| gap_keys(gap).to_string()).collect())
    }

    pub fn grid(&self) -> PyResult<&Grid> {
        self.world.grid().ok_or_else(|| bad_value("this needs a map, and the open plane has none"))
    }

    fn surveyed(&mut self, start: Option<PoseTuple>, min_area: f64) -> PyResult<Survey> {
        if min_area.is_nan() || min_area < 0.0 {
            return Err(bad_value(format!("min_area is {min_area:?}; it must be 0 or more")));
        }
        start.map(|start| self.start_fault(start)).transpose()?;
        // Only the file tells which free cells were grey, and so never seen.
        let grid = self.grid()?;
        let map = self.file.as_ref().filter(|_| start.is_none()).and_then(|file| load_map(file).ok());
        let inside = map.filter(|map| map.grid == *grid).map(|map| start_inside(&self.world, &map)).transpose()?;
        let inside = inside.flatten().filter(|pose| is_free(&self.world, pose));
        let start = start.map(|start| pose_of(start, 0.0)).or(inside);
        self.world.survey(start, min_area, &mut |_, _, _| {}).map_err(bad_value)
    }

    fn drawing(&self, draw: impl Fn(&mut World) -> io::Result<Vec<u8>> + Send + Sync + 'static) -> Drawing {
        Drawing { revision: self.revision, draw: Box::new(draw) }
    }
}

fn detail(explain: bool) -> Detail {
    if explain { Detail::Explained } else { Detail::Proof }
}

/// When Python's signal handlers last ran.
struct Signals(Instant);

impl Signals {
    fn new() -> Self {
        Self(Instant::now())
    }

    fn check(&mut self) -> PyResult<()> {
        if self.0.elapsed() < SIGNAL_PERIOD {
            return Ok(());
        }
        self.0 = Instant::now();
        Python::attach(|py| py.check_signals())
    }
}
