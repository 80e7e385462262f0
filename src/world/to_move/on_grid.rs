//! Asks a grid what it would say without some live obstacles, by lifting them off it for a while.

use std::f64::consts::SQRT_2;

use super::in_plane::PAIRS_A_UNIT;
use super::search::{Effort, Hint, Oracle, Serials};
use crate::Point;
use crate::convex::{Segment, Shape, fewest_to_move};
use crate::footprint::Pose;
use crate::grid::{Cell, CellCycle, Options, Span};
use crate::world::by_footprint::Robot;
use crate::world::endpoint::Endpoint;
use crate::world::layers::View;
use crate::world::obstacles::{Body, Delta, Obstacles, Serial};
use crate::world::on_grid::{Answering, OnGrid};
use crate::world::question::Question;
use crate::world::verdict::{Detail, Status, Verdict};

/// In about microseconds: drawing one, and the cells that a question takes one for.
const WORK_AN_OBSTACLE: usize = 8;
const CELLS_A_UNIT: usize = 16_000;
/// How many times as much a question about a footprint takes.
const FOOTPRINT_FACTOR: usize = 20;

/// Dropping it leaves the grid, and all that was worked out on it, as they were.
pub(in crate::world) struct Trial<'a> {
    grid: &'a mut OnGrid,
    robot: Option<&'a mut Robot>,
    options: &'a Options,
    obstacles: &'a Obstacles,
    ends: [Pose; 2],
    fixed: &'a Serials,
    lifted: Serials,
    set_aside: Answering,
    /// Whether the robot may have to step out of its cell, with no obstacle lifted.
    may_step_out: bool,
    work: usize,
}

impl<'a> Trial<'a> {
    pub fn new(
        grid: &'a mut OnGrid,
        robot: Option<&'a mut Robot>,
        (options, obstacles): (&'a Options, &'a Obstacles),
        ends: [Pose; 2],
        fixed: &'a Serials,
    ) -> Self {
        let set_aside = std::mem::take(&mut grid.answering);
        let own = grid.layers().grid().and_then(|grid| grid.geometry().cell_at(ends[0].position));
        let may_step_out = robot.is_some() || own.is_none_or(|cell| grid.layers().blocked().get(cell));
        Self { grid, robot, options, obstacles, ends, fixed, lifted: Serials::new(), set_aside, may_step_out, work: 0 }
    }

    fn lift(&mut self, moved: &Serials) {
        let (removed, added) = (moved - &self.lifted, &self.lifted - moved);
        self.work += WORK_AN_OBSTACLE * (removed.len() + added.len());
        self.grid.follow(&Delta { removed: Vec::from_iter(removed), added: Vec::from_iter(added) }, self.obstacles);
        self.lifted.clone_from(moved);
    }

    /// Where the cycle need not break for a way to open: every obstacle is a door, those near the ends or on it first.
    fn each_obstacle(&self, verdict: &Verdict) -> Vec<Serials> {
        let mut left: Vec<_> = self.obstacles.iter().filter(|(serial, _)| !self.lifted.contains(serial)).collect();
        let end = self.ends[usize::from(verdict.status != Status::StartOccupied)].position;
        left.sort_by_cached_key(|(_, obstacle)| {
            let distances = obstacle.body.points().iter().map(|point| (point - end).norm().to_bits());
            (!verdict.blockers().contains(&obstacle.id), distances.min())
        });
        left.into_iter().map(|(serial, _)| Serials::from([serial])).collect()
    }
}

impl Oracle for Trial<'_> {
    fn doors(&mut self, moved: &Serials) -> Option<Vec<Serials>> {
        self.lift(moved);
        let [start, goal] = self.ends.map(|end| end.position);
        let question = Question { start, goal, detail: Detail::Proof, watched: false, steps_out: false };
        let verdict = match &mut self.robot {
            Some(robot) => self.grid.answer_for(robot, (&question, self.ends), self.options, self.obstacles),
            None => self.grid.answer(&question, self.options, self.obstacles),
        };
        let (_, view) = self.grid.solver_and_view(self.options, self.obstacles)?;
        let factor = if self.robot.is_some() { FOOTPRINT_FACTOR } else { 1 };
        self.work +=
            factor * (20 + view.grid.values().len() / CELLS_A_UNIT) + 2 * WORK_AN_OBSTACLE * verdict.blockers().len();
        let cells = match verdict.status {
            Status::Reachable => return None,
            Status::GoalOccupied if self.robot.is_none() => Endpoint::on(view, goal).map(|goal| near_goal(goal, view)),
            Status::Unreachable => cycle_to_break(&verdict, [start, goal], self.may_step_out, view),
            Status::GoalOccupied | Status::StartOccupied => None,
            _ => Some(Vec::new()),
        };
        let doors = cells.map(|cells| doors_at(cells, moved, view));
        let mut doors = doors.unwrap_or_else(|| self.each_obstacle(&verdict));
        doors.retain(|door| door.is_disjoint(self.fixed));
        Some(doors)
    }

    fn hint(&mut self, effort: Effort) -> Hint {
        let is_exact_at_ends = !self.may_step_out && self.options.goal_tolerance == 0.0;
        let view = self.grid.solver_and_view(self.options, self.obstacles).filter(|_| self.robot.is_none());
        let ends = self.ends.map(|end| end.position);
        let mut hint = view.map(|(_, view)| from_plane(ends, is_exact_at_ends, effort, view)).unwrap_or_default();
        hint.likely.retain(|set| set.is_disjoint(self.fixed));
        hint
    }

    fn work(&self) -> usize {
        self.work
    }
}

impl Drop for Trial<'_> {
    fn drop(&mut self) {
        self.lift(&Serials::new());
        self.grid.answering = std::mem::take(&mut self.set_aside);
    }
}

fn near_goal(goal: Endpoint, view: View<'_>) -> Vec<Cell> {
    goal.cells_within(view.options.goal_tolerance, view).flat_map(Span::cells).collect()
}

/// The cycle's cells, unless a tolerance reaches across it.
fn cycle_to_break(verdict: &Verdict, ends: [Point; 2], may_step_out: bool, view: View<'_>) -> Option<Vec<Cell>> {
    let geometry = view.grid.geometry();
    let cycle = CellCycle::of_corners(verdict.cycle().iter().map(|&corner| geometry.cell_beneath(corner)).collect())?;
    let [start, goal] = [Endpoint::on(view, ends[0])?, Endpoint::on(view, ends[1])?];
    let near_start = may_step_out.then(|| start.cells_within(view.options.start_tolerance, view).flat_map(Span::cells));
    let cells: Vec<Cell> = cycle.cells().collect();
    let stays_with = |used: Option<Point>, near: Vec<Cell>| {
        let side = used.map(|used| cycle.encloses(geometry.cell_beneath(used)));
        near.iter()
            .all(|cell| view.layers.base().get(*cell) || Some(cycle.encloses(*cell)) == side || cells.contains(cell))
    };
    let holds = stays_with(verdict.start_used, near_start.into_iter().flatten().collect())
        && stays_with(verdict.goal_used, near_goal(goal, view));
    holds.then_some(cells)
}

/// What would free one of the cells. The smallest doors come first, and of those the nearest to what has been moved.
fn doors_at(mut cells: Vec<Cell>, moved: &Serials, view: View<'_>) -> Vec<Serials> {
    cells.retain(|&cell| !view.layers.base().get(cell));
    let place = |serial| view.obstacles.get(serial).body.points()[0];
    let last = moved.last().map(|&serial| place(serial));
    let mut doors: Vec<Serials> = view.covers(cells).into_iter().filter(|door| !door.is_empty()).collect();
    doors.sort_by_cached_key(|door| {
        let distance = last.zip(door.first()).map(|(last, &first)| (place(first) - last).norm().to_bits());
        (door.len(), distance, door.clone())
    });
    doors.dedup();
    doors
}

/// What the open plane can tell a search on a grid, where each question costs a pass over the map.
///
/// For a disc. The plane has neither the map's walls nor sensors' hits, and a cell adds up to its diagonal to a shape.
fn from_plane(ends: Segment, is_exact_at_ends: bool, effort: Effort, view: View<'_>) -> Hint {
    let (geometry, mut hint) = (view.grid.geometry(), Hint::default());
    // What lies off the map inflates nothing.
    let is_on_map = |shape: &Shape| shape.bounds(0.0).corners().iter().all(|&at| geometry.cell_at(at).is_some());
    let shapes = view.obstacles.iter().filter_map(|(serial, obstacle)| match &obstacle.body {
        Body::Shape(shape) if is_on_map(shape) => Some((serial, shape)),
        _ => None,
    });
    let (serials, shapes): (Vec<Serial>, Vec<&Shape>) = shapes.unzip();
    let points: usize = shapes.iter().map(|shape| shape.points().len()).sum();
    if effort.work <= Effort::GLANCE.work || 8 * points > effort.work {
        return hint;
    }
    for cells in [-SQRT_2, 0.0, 0.5, SQRT_2] {
        let margin = (view.options.robot_radius + cells * geometry.resolution()).max(0.0);
        let Ok(Some(found)) = fewest_to_move(ends, &shapes, margin, &[], PAIRS_A_UNIT * effort.work / 4) else { break };
        // Any way through free cells clears shapes that thin.
        if cells < 0.0 && is_exact_at_ends && found.is_fewest {
            hint.least = found.obstacles.len();
        }
        hint.likely.push(found.obstacles.iter().map(|&index| serials[index]).collect());
    }
    hint.likely.retain(|set| !set.is_empty());
    hint.likely.dedup();
    hint
}
