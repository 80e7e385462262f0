//! The checker of cages. It tries one pose at a time by the model's definitions, and shares no code with the search.

use std::collections::{HashMap, HashSet};
use std::f64::consts::{PI, TAU};

use nalgebra::{Rotation2, Vector2};

use super::{Footprint, FootprintError, Pose};
use crate::Point;
use crate::grid::{Cell, Connectivity, Grid, GridKind, Laid, Options, OptionsError};

const SLICES: i32 = 72;
const ANGLE: f64 = TAU / SLICES as f64;

/// Why a cage proves nothing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)] // The messages say it.
pub enum CageError {
    #[error(transparent)]
    Options(#[from] OptionsError),
    #[error(transparent)]
    Footprint(#[from] FootprintError),
    #[error("the start or the goal is off the map, or has no free pose")]
    EndNotFree,
    #[error("free poses join the start to the goal")]
    Joined,
    #[error("from the start and from the goal, free poses lead out of the cage")]
    Open,
}

/// Checks that no step or turn through free poses leads from one of the two ends out of the outline `cage`, or to the
/// other end. That proves that no motion of the footprint joins them. Give it the start and the goal as they were asked.
///
/// It reads only the grid. [`World::verify_cage`](crate::world::World::verify_cage) reads live obstacles too. The cost is
/// the cage's area times the robot's, in cells.
pub fn verify_cage(
    grid: &Grid,
    options: &Options,
    footprint: &Footprint,
    cage: &[Point],
    start: Pose,
    goal: Pose,
) -> Result<(), CageError> {
    verify_cage_among(grid, &Laid::default(), options, footprint, cage, [start, goal])
}

pub(crate) fn verify_cage_among(
    grid: &Grid,
    laid: &Laid,
    options: &Options,
    footprint: &Footprint,
    cage: &[Point],
    [start, goal]: [Pose; 2],
) -> Result<(), CageError> {
    options.validate()?;
    footprint.check_size(grid.geometry().resolution())?;
    let mut model = Model::new(grid, laid, options, footprint);
    let ends = [model.start_poses(start), model.goal_poses(goal)];
    if ends.iter().any(HashSet::is_empty) {
        return Err(CageError::EndNotFree);
    }
    let mut is_inside = HashMap::new();
    'ends: for (held, other) in [(&ends[0], &ends[1]), (&ends[1], &ends[0])] {
        let (mut seen, mut unvisited) = (held.clone(), Vec::from_iter(held.iter().copied()));
        while let Some((cell, slice)) = unvisited.pop() {
            if other.contains(&(cell, slice)) {
                return Err(CageError::Joined);
            }
            if !*is_inside.entry(cell).or_insert_with(|| winds_round(cage, grid.geometry().centre(cell))) {
                continue 'ends;
            }
            let turns = [1, SLICES - 1].map(|turn| (cell, (slice + turn) % SLICES));
            let moves = neighbours(cell, options).map(|next| (next, slice)).chain(turns);
            unvisited.extend(moves.filter(|&pose| model.is_free(pose) && seen.insert(pose)));
        }
        return Ok(());
    }
    Err(CageError::Open)
}

struct Model<'a> {
    grid: &'a Grid,
    laid: &'a Laid,
    options: &'a Options,
    /// In cells.
    polygon: Vec<Point>,
    /// In cells. `None` if the origin is outside the polygon, and so may pass over an obstacle.
    inscribed: Option<f64>,
    /// The offsets within the footprint's reach, each with the slices that cover it throughout.
    offsets: Vec<(Vector2<i32>, u128)>,
    free_slices: HashMap<Cell, u128>,
}

impl<'a> Model<'a> {
    fn new(grid: &'a Grid, laid: &'a Laid, options: &'a Options, footprint: &Footprint) -> Self {
        let polygon: Vec<Point> = footprint.vertices().iter().map(|at| at / grid.geometry().resolution()).collect();
        let reach = polygon.iter().map(|vertex| vertex.coords.norm()).fold(0.0, f64::max).ceil() as i32;
        let offsets = (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| Vector2::new(x, y)));
        let offsets = offsets.map(|offset| (offset, covering_slices(&polygon, offset.cast()))).collect();
        let to_edge = distance_to_outline(&polygon, Point::origin());
        let inscribed = (to_edge == 0.0 || winds_round(&polygon, Point::origin())).then_some(to_edge);
        Self { grid, laid, options, polygon, inscribed, offsets, free_slices: HashMap::new() }
    }

    fn is_obstacle(&self, cell: Cell) -> bool {
        let least = if self.options.grid_kind == GridKind::Costmap { 100 } else { self.options.lethal_threshold };
        self.grid.value(cell) >= Some(least as i8) || self.laid.is_live(cell)
    }

    fn obstacles_near(&self, cell: Cell) -> impl Iterator<Item = &(Vector2<i32>, u128)> {
        self.offsets.iter().filter(move |(offset, _)| self.is_obstacle(Cell::new(cell.x + offset.x, cell.y + offset.y)))
    }

    fn is_blocked(&self, cell: Cell) -> bool {
        let is_in_disc = |offset: Vector2<f64>| self.inscribed.is_some_and(|it| offset.norm() <= it * (1.0 + 1e-6));
        let is_costmap = self.options.grid_kind == GridKind::Costmap;
        let is_inflated = |by: Vector2<i32>| !is_costmap || self.laid.is_live(Cell::new(cell.x + by.x, cell.y + by.y));
        match self.grid.value(cell) {
            None => true,
            Some(..0) if !self.options.allow_unknown => true,
            Some(99..) if is_costmap => true,
            Some(_) if self.laid.is_in_zone(cell) => true,
            Some(_) => self.obstacles_near(cell).any(|&(offset, _)| is_inflated(offset) && is_in_disc(offset.cast())),
        }
    }

    fn is_free(&mut self, (cell, slice): (Cell, i32)) -> bool {
        if !self.free_slices.contains_key(&cell) {
            let covering = self.obstacles_near(cell).fold(0, |all, (_, slices)| all | slices);
            self.free_slices.insert(cell, if self.is_blocked(cell) { 0 } else { !covering });
        }
        self.free_slices[&cell] >> slice & 1 == 1
    }

    fn is_free_at(&self, cell: Cell, heading: f64) -> bool {
        let is_covered = |offset: Vector2<f64>| {
            let point = Point::from(Rotation2::new(-heading) * offset);
            winds_round(&self.polygon, point) || distance_to_outline(&self.polygon, point) <= 1e-9
        };
        !self.is_blocked(cell) && !self.obstacles_near(cell).any(|(offset, _)| is_covered(offset.cast()))
    }

    /// Those that hold a heading within the tolerance of the pose's.
    fn slices(&self, pose: Pose, tolerance: f64) -> Vec<i32> {
        let Some(yaw) = pose.yaw.filter(|_| tolerance < PI) else { return (0..SLICES).collect() };
        let heading = (yaw - self.grid.geometry().yaw()).rem_euclid(TAU);
        let [first, last] = [heading - tolerance, heading + tolerance].map(|angle| (angle / ANGLE).floor() as i32);
        (first..=last).map(|slice| slice.rem_euclid(SLICES)).collect()
    }

    fn free_poses(&mut self, cells: &HashSet<Cell>, slices: &[i32]) -> HashSet<(Cell, i32)> {
        let poses = cells.iter().flat_map(|&cell| slices.iter().map(move |&slice| (cell, slice)));
        poses.filter(|&pose| self.is_free(pose)).collect()
    }

    /// The point's own cell, and the open ones within a distance of it that steps lead to.
    fn cells_round(&self, point: Point, metres: f64, is_open: impl Fn(Cell) -> bool) -> HashSet<Cell> {
        let geometry = self.grid.geometry();
        let mut unvisited = Vec::from_iter(geometry.cell_at(point));
        let mut seen = HashSet::from_iter(unvisited.iter().copied());
        while let Some(cell) = unvisited.pop() {
            let is_near = |next: &Cell| geometry.contains(*next) && (geometry.centre(*next) - point).norm() <= metres;
            unvisited
                .extend(neighbours(cell, self.options).filter(is_near).filter(|&it| is_open(it) && seen.insert(it)));
        }
        seen
    }

    fn start_poses(&mut self, start: Pose) -> HashSet<(Cell, i32)> {
        let (geometry, all) = (self.grid.geometry(), Vec::from_iter(0..SLICES));
        let Some(own) = geometry.cell_at(start.position) else { return HashSet::new() };
        let fits = match start.yaw {
            Some(yaw) => self.is_free_at(own, yaw - geometry.yaw()),
            None => all.iter().any(|&slice| self.is_free_at(own, f64::from(slice) * ANGLE)),
        };
        if fits {
            return self.free_poses(&HashSet::from([own]), &self.slices(start, 0.0));
        }
        let cells = self.cells_round(start.position, self.options.start_tolerance, |cell| !self.is_obstacle(cell));
        self.free_poses(&cells, &all)
    }

    fn goal_poses(&mut self, goal: Pose) -> HashSet<(Cell, i32)> {
        let cells = self.cells_round(goal.position, self.options.goal_tolerance, |_| true);
        self.free_poses(&cells, &self.slices(goal, goal.yaw_tolerance))
    }
}

fn neighbours(cell: Cell, options: &Options) -> impl Iterator<Item = Cell> + use<> {
    let steps = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];
    let count = if options.connectivity == Connectivity::Four { 4 } else { 8 };
    steps.into_iter().take(count).map(move |(dx, dy)| Cell::new(cell.x + dx, cell.y + dy))
}

fn sides(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

fn winds_round(polygon: &[Point], point: Point) -> bool {
    let angles = sides(polygon).map(|(a, b)| (a - point).perp(&(b - point)).atan2((a - point).dot(&(b - point))));
    angles.sum::<f64>().abs() > PI
}

fn distance_to_outline(polygon: &[Point], point: Point) -> f64 {
    let distances = sides(polygon).map(|(a, b)| {
        let share = ((point - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0);
        if a == b { (point - a).norm() } else { (point - a - (b - a) * share).norm() }
    });
    distances.fold(f64::INFINITY, f64::min)
}

/// The slices in which the offset is inside at the middle heading, and no edge passes over it.
fn covering_slices(polygon: &[Point], offset: Vector2<f64>) -> u128 {
    let mut passed_over = 0;
    for (a, b) in sides(polygon).filter(|_| offset != Vector2::zeros()) {
        // The shares of the edge at which it is as far from the origin as the offset is.
        let (square, half_linear) = ((b - a).norm_squared(), a.coords.dot(&(b - a)));
        let root = (half_linear.powi(2) - square * (a.coords.norm_squared() - offset.norm_squared())).sqrt();
        for share in [root, -root].map(|root| (root - half_linear) / square) {
            if (-1e-12..=1.0 + 1e-12).contains(&share) {
                let point = a.coords + (b - a) * share;
                let heading = point.perp(&offset).atan2(point.dot(&offset));
                passed_over |= 1 << ((heading / ANGLE).floor() as i32).rem_euclid(SLICES);
            }
        }
    }
    let is_inside =
        |slice: &i32| winds_round(polygon, (Rotation2::new(-(f64::from(*slice) + 0.5) * ANGLE) * offset).into());
    (0..SLICES).filter(is_inside).fold(0, |all, slice| all | 1 << slice) & !passed_over
}
