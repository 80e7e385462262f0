//! The object behind Python's `World`: one site under a lock, worked on without the GIL.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Mutex;

use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::answers::{Drawing, Line};
use super::inputs::{Cells, GridIn, NamedPose, PoseTuple, bad_value, points_of, pose_of, time_of};
use super::questions::{Site, Surveyed};
use super::robot::{Nav2Params, Robot};
use crate::Point;
use crate::convex::{Shape, ToMove};
use crate::files::load_map;
use crate::grid::{Cell, Grid, GridWarning, Options, Packed, Patch};
use crate::picture::map_png;
use crate::world::{ApproachOptions, Effort, ObstacleChange, Target, Verdict, World};

/// Rows and columns, a cell's size, and the origin.
type Placement = ((usize, usize), f64, (f64, f64, f64));
/// An id, the points, a shape's radius or else `None` for a sensor's hits, and when it expires.
type Obstacle = (String, Vec<[f64; 2]>, Option<f64>, Option<f64>);

#[pyclass(frozen, module = "reachability._native")]
pub(super) struct Core(Mutex<Site>);

impl Core {
    /// The lock is taken only without the GIL, so no two threads wait for each other.
    fn ask<T: Send>(&self, py: Python<'_>, work: impl FnOnce(&mut Site) -> PyResult<T> + Send) -> PyResult<T> {
        let broken = || PyRuntimeError::new_err("a fault in this library has spoilt this World; please report it");
        py.detach(|| catch_unwind(AssertUnwindSafe(|| work(&mut *self.0.lock().map_err(|_| broken())?))))
            .unwrap_or_else(|_| Err(broken()))
    }

    fn change<T: Send>(&self, py: Python<'_>, work: impl FnOnce(&mut Site) -> PyResult<T> + Send) -> PyResult<T> {
        self.ask(py, |site| work(site).inspect(|_| site.revision += 1))
    }

    fn update(&self, py: Python<'_>, change: ObstacleChange) -> PyResult<()> {
        self.change(py, |site| site.world.update_obstacles(vec![change]).map_err(bad_value))
    }
}

/// Methods that return a list of strings return their warnings.
#[pymethods]
impl Core {
    #[new]
    fn new(keywords: &Bound<'_, PyDict>, is_open_plane: bool) -> PyResult<Self> {
        let robot = Robot::default().with(keywords)?;
        let new = if is_open_plane { World::open_plane } else { World::new };
        let mut world = new(robot.options).map_err(bad_value)?;
        robot.put_in(&mut world)?;
        Ok(Self(Mutex::new(Site { world, robot, masks: Vec::new(), file: None, revision: 0, asked_at: None })))
    }

    fn options<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        self.ask(py, |site| Ok(site.robot.clone()))?.keywords(py)
    }

    fn set_options(&self, py: Python<'_>, keywords: &Bound<'_, PyDict>) -> PyResult<()> {
        let robot = self.ask(py, |site| Ok(site.robot.clone()))?.with(keywords)?;
        self.change(py, |site| robot.put_in(&mut site.world).map(|()| site.robot = robot))
    }

    fn follow_nav2(&self, py: Python<'_>, params: Nav2Params, given: Vec<String>) -> PyResult<Vec<String>> {
        self.change(py, |site| {
            let warnings = site.robot.follow_nav2(params, &given, site.masks.len())?;
            site.robot.put_in(&mut site.world).map(|()| warnings)
        })
    }

    fn set_keepout(&self, py: Python<'_>, masks: Vec<GridIn<'_>>) -> PyResult<()> {
        let masks = masks.iter().map(grid_of).collect::<PyResult<Vec<_>>>()?;
        self.change(py, |site| {
            site.masks.clone_from(&masks);
            site.world.set_keepout(masks);
            Ok(())
        })
    }

    fn load(&self, py: Python<'_>, path: PathBuf) -> PyResult<Vec<String>> {
        self.change(py, |site| {
            let map = load_map(&path).map_err(bad_value)?;
            let warnings = [map.warnings.clone(), map.warnings_under(site.world.options())].concat();
            set_grid(site, map.grid, None)?;
            site.file = Some(path);
            Ok(warnings)
        })
    }

    /// A message may hold any values, as the node takes any. Those of an array are checked.
    fn set_grid(&self, py: Python<'_>, grid: GridIn<'_>, is_checked: bool) -> PyResult<Vec<String>> {
        let cells = Cells::copy(&grid, self.ask(py, |site| Ok(*site.world.options()))?)?;
        is_checked.then(|| cells.check_range()).transpose()?;
        self.change(py, |site| {
            let Cells { grid, packed, highest } = cells;
            let has_walls = site.world.options().obstacle_values().contains(highest);
            let warnings = if has_walls { Vec::new() } else { GridWarning::all_of(&grid, site.world.options()) };
            set_grid(site, grid, Some(packed)).map(|()| warnings.iter().map(ToString::to_string).collect())
        })
    }

    fn patch(&self, py: Python<'_>, array: PyReadonlyArray2<'_, i8>, row: i32, column: i32) -> PyResult<()> {
        let cells = Cells::copy(&(array, 1.0, [0.0; 3]), Options::default())?;
        cells.check_range()?;
        let (size, values) = (cells.grid.geometry(), cells.grid.values());
        let patch = Patch::new(Cell::new(column, row), size.width(), size.height(), values).map_err(bad_value)?;
        self.change(py, |site| site.world.apply_patch(patch).map_err(bad_value))
    }

    fn placement(&self, py: Python<'_>) -> PyResult<Option<Placement>> {
        self.ask(py, |site| Ok(site.world.grid().map(placement)))
    }

    /// The map's cells, row by row, and then each keep-out mask's.
    fn grids<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Bound<'py, PyArray1<i8>>, Placement)>> {
        let grids =
            self.ask(py, |site| Ok(Vec::from_iter(site.world.grid().into_iter().chain(&site.masks).cloned())))?;
        let pairs = grids.into_iter().map(|grid| (placement(&grid), grid.into_values()));
        Ok(pairs.map(|(placement, values)| (PyArray1::from_vec(py, values), placement)).collect())
    }

    fn add_obstacle(&self, py: Python<'_>, obstacle: Obstacle) -> PyResult<()> {
        let (id, points, radius, expires) = obstacle;
        let (points, expires) = (points_of(points), expires.map(time_of).transpose()?);
        let change = match radius {
            Some(radius) => ObstacleChange::Add { id, shape: Shape::new(points, radius).map_err(bad_value)?, expires },
            None => ObstacleChange::Hits { sensor: id, points, expires },
        };
        self.update(py, change)
    }

    /// `None` removes every shape.
    fn remove_obstacle(&self, py: Python<'_>, id: Option<String>) -> PyResult<()> {
        self.update(py, id.map_or(ObstacleChange::RemoveAll, ObstacleChange::Remove))
    }

    fn expire(&self, py: Python<'_>, now: f64) -> PyResult<bool> {
        let now = time_of(now)?;
        self.ask(py, |site| {
            let has_changed = site.world.expire(now);
            site.revision += u64::from(has_changed);
            Ok(has_changed)
        })
    }

    fn obstacles(&self, py: Python<'_>) -> PyResult<Vec<Obstacle>> {
        let pairs = |points: &[Point]| points.iter().map(|&point| point.into()).collect();
        let seconds = |time: Option<std::time::Duration>| time.map(|time| time.as_secs_f64());
        let tuple = |change| match change {
            ObstacleChange::Add { id, shape, expires } => {
                Some((id, pairs(shape.points()), Some(shape.radius()), seconds(expires)))
            }
            ObstacleChange::Hits { sensor, points, expires } => Some((sensor, pairs(&points), None, seconds(expires))),
            _ => None,
        };
        self.ask(py, |site| Ok(site.world.live_obstacles().filter_map(tuple).collect()))
    }

    fn check(
        &self,
        py: Python<'_>,
        start: PoseTuple,
        goals: Vec<NamedPose>,
        explain: bool,
        travel: bool,
    ) -> PyResult<(Vec<Line>, Drawing)> {
        self.ask(py, |site| site.check(start, goals, explain, travel))
    }

    fn reachable<'py>(
        &self,
        py: Python<'py>,
        start: PoseTuple,
        goals: PyReadonlyArray2<'_, f64>,
    ) -> PyResult<Bound<'py, PyArray1<bool>>> {
        let is_sound = goals.is_c_contiguous() && (2..=3).contains(&goals.shape()[1]);
        let numbers =
            goals.to_vec().ok().filter(|_| is_sound).ok_or_else(|| bad_value("the goals are not rows of 2 or 3"))?;
        let columns = goals.shape()[1];
        Ok(PyArray1::from_vec(py, self.ask(py, |site| site.reachable(start, &numbers, columns))?))
    }

    fn start_fault(&self, py: Python<'_>, start: PoseTuple) -> PyResult<Option<String>> {
        self.ask(py, |site| site.start_fault(start))
    }

    fn mask<'py>(
        &self,
        py: Python<'py>,
        start: Option<PoseTuple>,
    ) -> PyResult<(Bound<'py, PyArray1<bool>>, Placement)> {
        let (mask, placement) = self.ask(py, |site| Ok((site.mask(start)?, placement(site.grid()?))))?;
        Ok((PyArray1::from_vec(py, mask), placement))
    }

    fn approach(
        &self,
        py: Python<'_>,
        start: PoseTuple,
        targets: Vec<(Option<String>, Vec<[f64; 2]>, f64)>,
        options: (f64, f64, bool, f64, f64, i64),
        explain: bool,
    ) -> PyResult<(Vec<Line>, Drawing)> {
        let (min_distance, max_distance, line_of_sight, margin, facing, count) = options;
        let count = count.try_into().map_err(|_| bad_value(format!("count is {count}; it must be 1 or more")))?;
        let options = ApproachOptions { min_distance, max_distance, line_of_sight, margin, facing, count };
        let targets = targets.into_iter().map(|(name, points, radius)| (name, Target::new(points_of(points), radius)));
        self.ask(py, |site| site.approach(start, targets.collect(), options, explain))
    }

    fn survey(
        &self,
        py: Python<'_>,
        start: Option<PoseTuple>,
        min_area: f64,
        before: Option<GridIn<'_>>,
    ) -> PyResult<Surveyed> {
        let before = before.as_ref().map(grid_of).transpose()?;
        self.ask(py, |site| site.survey(start, min_area, before))
    }

    fn gaps(&self, py: Python<'_>, start: Option<PoseTuple>, min_area: f64) -> PyResult<Vec<String>> {
        self.ask(py, |site| site.gaps(start, min_area))
    }

    /// The ids, whether the way is open without them, and whether fewer are proved not to do.
    fn to_move(
        &self,
        py: Python<'_>,
        start: PoseTuple,
        goal: PoseTuple,
        fixed: Vec<String>,
    ) -> PyResult<(Vec<String>, bool, bool)> {
        self.ask(py, |site| {
            site.check(start, vec![(None, goal)], false, false)?;
            let ends = [pose_of(start, 0.0), pose_of(goal, site.robot.yaw_tolerance)];
            let found = site.world.find_to_move(Effort::FULL, ends, &fixed).unwrap_or_else(ToMove::nothing);
            Ok((found.obstacles, found.opens_way, found.is_fewest))
        })
    }

    /// Raises an error unless the proof of a verdict, given as JSON, holds in the world as it is now.
    fn verify(&self, py: Python<'_>, verdict: String, start: PoseTuple, goal: PoseTuple) -> PyResult<()> {
        let verdict: Verdict = serde_json::from_str(&verdict).map_err(bad_value)?;
        self.ask(py, |Site { world, robot, .. }| {
            match (verdict.cycle(), verdict.cage(), verdict.start_used.zip(verdict.goal_used)) {
                ([_, ..], _, Some((start, goal))) => {
                    world.verify_cycle(verdict.cycle(), start, goal).map_err(bad_value)
                }
                (_, [_, ..], _) => world
                    .verify_cage(verdict.cage(), pose_of(start, 0.0), pose_of(goal, robot.yaw_tolerance))
                    .map_err(bad_value),
                _ => Err(bad_value(format!("the status is {}, which has no proof", verdict.status))),
            }
        })
    }

    /// `None` if there is no map, or if the world has changed since the drawing's answers.
    fn draw(&self, py: Python<'_>, drawing: &Drawing) -> PyResult<Option<Vec<u8>>> {
        self.ask(py, |site| {
            let can_draw = site.revision == drawing.revision && site.world.grid().is_some();
            Ok(can_draw.then(|| (drawing.draw)(&mut site.world)).transpose()?)
        })
    }

    /// `None` if there is no map.
    fn draw_map(&self, py: Python<'_>, headline: String) -> PyResult<Option<Vec<u8>>> {
        self.ask(py, |Site { world, .. }| Ok(world.grid().map(|_| map_png(world, &headline)).transpose()?))
    }
}

fn set_grid(site: &mut Site, grid: Grid, packed: Option<Packed>) -> PyResult<()> {
    let resolution = grid.geometry().resolution();
    site.robot.footprint.iter().try_for_each(|footprint| footprint.check_size(resolution)).map_err(bad_value)?;
    site.world.set_packed_grid(grid, packed);
    Ok(())
}

fn grid_of(grid: &GridIn<'_>) -> PyResult<Grid> {
    Ok(Cells::copy(grid, Options::default())?.grid)
}

fn placement(grid: &Grid) -> Placement {
    let (map, origin) = (grid.geometry(), grid.geometry().origin());
    ((map.height(), map.width()), map.resolution(), (origin.x, origin.y, map.yaw()))
}
