//! What is drawn over a map.

use nalgebra::{Rotation2, Vector2};
use rustc_hash::FxHashMap;

use super::answered::{Answered, Standing};
use super::style::Symbol;
use crate::Point;
use crate::footprint::{Footprint, Pose};
use crate::grid::{Cell, Geometry};
use crate::world::Status;

/// With more goals or areas than this, labels would hide the map.
const MOST_LABELS: usize = 30;

/// Its points are positions in the grid, in cells.
pub(super) struct Overlay<'a> {
    geometry: &'a Geometry,
    footprint: Option<&'a Footprint>,
    /// Cycles and cages. Each ends on its first vertex, as the robots do.
    pub proofs: Vec<Vec<Point>>,
    /// The footprint's outline, each with whether it sticks there.
    pub robots: Vec<(Vec<Point>, bool)>,
    pub marks: Vec<Mark>,
    /// The outlines of targets, each with its radius.
    pub targets: Vec<(Vec<Point>, f64)>,
    /// The cells of places to stand, each with whether the robot can reach it.
    pub places: FxHashMap<Cell, bool>,
    /// Poses to stand in: a position, and a unit along the heading.
    pub arrows: Vec<(Point, Vector2<f64>)>,
}

pub(super) struct Mark {
    pub symbol: Symbol,
    pub position: Point,
    pub label: Option<String>,
}

impl<'a> Overlay<'a> {
    pub fn new(geometry: &'a Geometry, footprint: Option<&'a Footprint>, start: Option<Pose>) -> Self {
        let (proofs, robots, marks, targets, places, arrows) = Default::default();
        let mut overlay = Self { geometry, footprint, proofs, robots, marks, targets, places, arrows };
        if let Some(start) = start {
            overlay.mark(Symbol::Start, start.position, Some("start".into()));
            overlay.robot(start, false);
        }
        overlay
    }

    pub fn add_goals(&mut self, answers: &[Answered]) {
        for (index, answer) in answers.iter().enumerate() {
            let symbol = if answer.verdict.status == Status::Reachable { Symbol::Tick } else { Symbol::Cross };
            let label = (answers.len() <= MOST_LABELS).then(|| answer.label(index, answers.len()));
            self.mark(symbol, answer.goal.position, label);
            self.robot(answer.goal, false);
            self.proof(answer.verdict.outline());
        }
        for Answered { goal, verdict, .. } in answers {
            let used =
                verdict.goal_used.filter(|&used| self.geometry.cell_at(used) != self.geometry.cell_at(goal.position));
            let label =
                (answers.len() == 1).then(|| if verdict.cage().is_empty() { "too narrow" } else { "sticks here" });
            // Where the robot sticks, its outline says more than the nearest point does.
            let nearest = verdict.nearest_reachable.filter(|_| verdict.cage().is_empty());
            used.into_iter().for_each(|point| self.mark(Symbol::GoalUsed, point, None));
            verdict.pinch.into_iter().for_each(|point| self.mark(Symbol::Pinch, point, label.map(String::from)));
            nearest.into_iter().for_each(|point| self.mark(Symbol::Nearest, point, None));
            verdict.stuck_at().into_iter().for_each(|pose| self.robot(pose, true));
        }
    }

    /// The `answers` have each target's middle as their goal.
    pub fn add_targets(&mut self, answers: &[Answered], standings: &[Standing<'_>]) {
        for (index, Answered { name, goal, verdict }) in answers.iter().enumerate() {
            let label = if name.is_some() {
                answers[index].label(index, answers.len())
            } else {
                format!("target {}", index + 1)
            };
            let symbol = if verdict.status == Status::Reachable { Symbol::Area } else { Symbol::Cross };
            self.mark(symbol, goal.position, (answers.len() <= MOST_LABELS).then_some(label));
            self.proof(verdict.outline());
            verdict.pinch.into_iter().for_each(|point| self.mark(Symbol::Pinch, point, None));
        }
        for Standing { target, places, poses } in standings.iter().filter(|it| !it.places.is_empty()) {
            self.targets.push((self.closed(&target.points), target.radius / self.geometry.resolution()));
            self.places
                .extend(places.iter().map(|&(centre, is_reached)| (self.geometry.cell_beneath(centre), is_reached)));
            for pose in *poses {
                let heading = Rotation2::new(pose.yaw - self.geometry.yaw()) * Vector2::x();
                self.arrows.push((self.geometry.position(pose.position), heading));
                self.robot(Pose::new(pose.position, pose.yaw), false);
            }
        }
    }

    /// The largest come first, and they alone get their number and their gap.
    pub fn add_areas(&mut self, areas: &[Answered]) {
        areas.iter().for_each(|area| self.proof(area.verdict.outline()));
        let largest = || (1..=MOST_LABELS).zip(areas);
        largest().for_each(|(number, area)| self.mark(Symbol::Area, area.goal.position, Some(number.to_string())));
        largest().filter_map(|(_, area)| area.verdict.pinch).for_each(|pinch| self.mark(Symbol::Pinch, pinch, None));
    }

    pub fn positions(&self) -> impl Iterator<Item = Point> {
        let outlines = self.proofs.iter().chain(self.robots.iter().map(|(outline, _)| outline));
        outlines.flatten().copied().chain(self.marks.iter().map(|mark| mark.position))
    }

    /// A point far off the map is drawn near it, on its side.
    fn mark(&mut self, symbol: Symbol, point: Point, label: Option<String>) {
        let size = Vector2::new(self.geometry.width() as f64, self.geometry.height() as f64);
        let reach = Vector2::repeat((size.max() / 4.0).max(2.0));
        let position = self.geometry.position(point).sup(&(-reach).into()).inf(&(size + reach).into());
        self.marks.push(Mark { symbol, position, label });
    }

    fn proof(&mut self, vertices: &[Point]) {
        let outline = self.closed(vertices);
        if !outline.is_empty() && !self.proofs.contains(&outline) {
            self.proofs.push(outline);
        }
    }

    fn robot(&mut self, pose: Pose, sticks: bool) {
        let is_drawn = pose.yaw.is_some() && self.geometry.cell_at(pose.position).is_some();
        if let Some(footprint) = self.footprint.filter(|_| is_drawn && self.robots.len() < MOST_LABELS) {
            self.robots.push((self.closed(&footprint.placed(pose)), sticks));
        }
    }

    fn closed(&self, vertices: &[Point]) -> Vec<Point> {
        vertices.iter().chain(vertices.first()).map(|&vertex| self.geometry.position(vertex)).collect()
    }
}
