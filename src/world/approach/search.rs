//! The search for each target's poses. One wave from the start serves all targets.

use std::f64::consts::{PI, TAU};

use super::choice::choose;
use super::places::{Body, Place};
use super::types::{ApproachOptions, ApproachPose, Target};
use crate::Point;
use crate::footprint::Pose;
use crate::grid::{BitPlane, Cell, Crop, Geometry, Grid, Labelling, Region, Span, Wave};
use crate::world::by_footprint::Stances;
use crate::world::endpoint::Endpoint;
use crate::world::layers::View;
use crate::world::reason::{extent, metres};
use crate::world::verdict::Status;

/// The least distance between two poses of one target, in metres.
const APART: f64 = 0.5 - 1e-6;

/// What was found for one target, before its verdict.
pub(super) enum Found {
    Poses(Vec<ApproachPose>),
    /// One of the places, which are all cut off.
    CutOff(Pose),
    Nothing(Status, String),
}

/// What all targets share.
pub(super) struct Search<'a> {
    view: View<'a>,
    /// `None` for a round robot.
    stances: Option<Stances<'a>>,
    starts: Vec<Span>,
    labelling: Labelling,
    /// The regions that the start cells lie in.
    reached: Vec<Region>,
}

impl<'a> Search<'a> {
    /// `None` if the start is off the map.
    pub fn new(start: Pose, stances: Option<Stances<'a>>, view: View<'a>) -> Option<Self> {
        let (own, blocked) =
            (Endpoint::on(view, start.position)?, stances.as_ref().map_or(view.layers.blocked(), Stances::blocked));
        let steps_out = blocked.get(own.cell) || stances.as_ref().is_some_and(Stances::steps_out);
        let starts = if steps_out { own.stepping_cells(view) } else { vec![Span::of_cell(own.cell)] };
        let (labelling, cells) =
            (Labelling::of(blocked, view.options.connectivity), starts.iter().flat_map(|span| span.cells()));
        let reached =
            labelling.on(blocked).holding(&cells.filter(|&cell| !blocked.get(cell)).collect::<Vec<_>>()).into_vec();
        Some(Self { view, stances, starts, labelling, reached })
    }

    pub fn find_all(&mut self, targets: &[Target], options: &ApproachOptions) -> Vec<Found> {
        let geometry = self.view.grid.geometry();
        let body = |target: &Target| target.fault().map_or_else(|| Ok(Body::new(target, options, geometry)), Err);
        let bodies: Vec<_> = targets.iter().map(body).collect();
        let mut wave = Wave::new(self.blocked(), self.view.options.connectivity, &self.starts);
        bodies.iter().flatten().for_each(|body| wave.watch(body.window));
        let find = |body: Result<Body, String>| match body {
            Ok(body) => self.find(&body, options, &mut wave),
            Err(fault) => Found::Nothing(Status::InvalidInput, fault),
        };
        bodies.into_iter().map(find).collect()
    }

    fn find(&mut self, body: &Body, options: &ApproachOptions, wave: &mut Wave) -> Found {
        let (grid, geometry) = (self.view.grid, self.view.grid.geometry());
        if body.window.is_empty() {
            return Found::Nothing(
                Status::GoalOccupied,
                format!("the target is outside the map, which {}", extent(geometry)),
            );
        }
        let obstacles = self.view.obstacle_cells(body.window);
        let is_seen = |cell| !options.line_of_sight || sees(cell, body, &obstacles, grid);
        let pose = |cell| Pose::new(geometry.centre(cell), yaw(cell, body, options, geometry));

        let places = self.places(body, options, Some(true));
        let is_good = |cell| {
            is_seen(cell)
                && self.stances.as_mut().is_none_or(|it| it.fits(cell, pose(cell)) && it.reaches(cell, pose(cell)))
        };
        let chosen = choose(places, options.count, APART / geometry.resolution(), wave, is_good);
        if !chosen.is_empty() {
            return Found::Poses(Vec::from_iter(chosen.into_iter().map(|(cell, travel)| ApproachPose {
                position: geometry.centre(cell),
                yaw: yaw(cell, body, options, geometry),
                distance: body.distance(cell) * geometry.resolution(),
                travel: travel * geometry.resolution(),
            })));
        }
        let mut places = self.places(body, options, None);
        places.sort_unstable_by_key(Place::rank);
        let mut seen = places.iter().map(|place| place.cell).filter(|&cell| is_seen(cell)).peekable();
        let cause = match (places.is_empty(), seen.peek()) {
            (true, _) => "no cell is free",
            (_, None) => "obstacles hide it from every free cell",
            _ => "the robot's footprint does not fit, facing that way, in any free cell",
        };
        match seen.find(|&cell| self.stances.as_ref().is_none_or(|stances| stances.fits(cell, pose(cell)))) {
            Some(cell) => Found::CutOff(pose(cell)),
            None => {
                let [least, most] = [options.min_distance, options.max_distance].map(metres);
                Found::Nothing(
                    Status::GoalOccupied,
                    format!("there is no place to stand at the target: {cause} from {least} to {most} m away"),
                )
            }
        }
    }

    #[cfg(feature = "cli")]
    pub fn all_places(&mut self, target: &Target, options: &ApproachOptions) -> Vec<(crate::Point, bool)> {
        let (grid, geometry) = (self.view.grid, self.view.grid.geometry());
        let body = Body::new(target, options, geometry);
        if body.window.is_empty() {
            return Vec::new();
        }
        let (obstacles, mut all) = (self.view.obstacle_cells(body.window), Vec::new());
        for is_joined in [true, false] {
            for Place { cell, .. } in self.places(&body, options, Some(is_joined)) {
                let pose = Pose::new(geometry.centre(cell), yaw(cell, &body, options, geometry));
                if (!options.line_of_sight || sees(cell, &body, &obstacles, grid))
                    && self.stances.as_ref().is_none_or(|it| it.fits(cell, pose))
                {
                    all.push((
                        pose.position,
                        is_joined && self.stances.as_mut().is_none_or(|it| it.reaches(cell, pose)),
                    ));
                }
            }
        }
        all
    }

    /// Those that free cells join to the start, or those that they do not, or all.
    fn places(&self, body: &Body, options: &ApproachOptions, are_joined: Option<bool>) -> Vec<Place> {
        let regions = self.labelling.on(self.blocked());
        let is_joined = |cell| regions.at(cell).is_some_and(|region| self.reached.contains(&region));
        body.places(options, self.blocked(), self.view.grid.geometry(), |cell| {
            are_joined.is_none_or(|it| it == is_joined(cell))
        })
    }

    fn blocked(&self) -> &BitPlane {
        self.stances.as_ref().map_or(self.view.layers.blocked(), Stances::blocked)
    }
}

fn yaw(cell: Cell, body: &Body, options: &ApproachOptions, geometry: &Geometry) -> f64 {
    let way = body.nearest(cell) - cell.centre();
    (way.y.atan2(way.x) + geometry.yaw() - options.facing + PI).rem_euclid(TAU) - PI
}

/// Whether no obstacle stands between a place and its target.
///
/// The target's own body hides nothing: that is the unbroken stretch, at its end of the line, of cells that are
/// obstacles, unknown or inside its shape. `obstacles` covers the body's window.
fn sees(place: Cell, body: &Body, obstacles: &Crop, grid: &Grid) -> bool {
    let is_solid = |cell: &Cell| {
        obstacles.get(*cell) || grid.value(*cell).is_none_or(|value| value < 0) || body.distance(*cell) <= 0.0
    };
    !cells_along(body.nearest(place), place).skip_while(is_solid).any(|cell| obstacles.get(cell))
}

/// The cells that the line passes through, from a position to a cell's centre, less that last cell.
fn cells_along(from: Point, to: Cell) -> impl Iterator<Item = Cell> {
    let (way, first) = (to.centre() - from, from.map(f64::floor));
    // The share of the line that lies before its next edge between cells, along each axis.
    let mut next = [0, 1].map(|axis| ((first[axis] + f64::from(way[axis] > 0.0) - from[axis]) / way[axis]).abs());
    let first = Cell::new(first.x as i32, first.y as i32);
    let step = move |&Cell { x, y }: &Cell| {
        let axis = usize::from(x == to.x || y != to.y && next[1] < next[0]);
        next[axis] += 1.0 / way[axis].abs();
        Some(if axis == 0 { Cell::new(x + (to.x - x).signum(), y) } else { Cell::new(x, y + (to.y - y).signum()) })
    };
    std::iter::successors(Some(first), step).take_while(move |&cell| cell != to)
}
