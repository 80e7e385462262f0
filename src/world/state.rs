//! The world itself: what it is told, and the questions about one goal.

use std::time::Duration;

use super::by_footprint::Robot;
use super::obstacles::{self, Delta, ObstacleChange, ObstacleError, Obstacles};
use super::on_grid::OnGrid;
use super::open_plane::OpenPlane;
use super::question::Question;
use super::statistics::Statistics;
use super::verdict::{Detail, Verdict};
use crate::Point;
use crate::convex::Shape;
use crate::footprint::{Footprint, FootprintError, Pose};
use crate::grid::{BitPlane, Cell, Grid, GridError, Options, OptionsError, Packed, Patch, Regions};

#[derive(Debug)]
pub(super) enum Space {
    Grid(Box<OnGrid>),
    Plane(Box<OpenPlane>),
}

/// Answers whether goals can be reached, and keeps up with changes at a cost that follows their size.
///
/// An input that is refused leaves the world as it was.
///
/// ```
/// use goal_reachability::Point;
/// use goal_reachability::grid::{Cell, Geometry, Grid, Options, Patch, verify_cycle};
/// use goal_reachability::world::{Detail, Status, World};
///
/// let mut world = World::new(Options::default())?;
/// world.set_grid(Grid::new(Geometry::new(5, 3, 1.0, Point::origin(), 0.0)?, vec![0; 15])?);
/// let (start, goal) = (Point::new(0.5, 1.5), Point::new(4.5, 1.5));
/// assert_eq!(world.watch(start, goal, Detail::Proof).status, Status::Reachable);
///
/// world.apply_patch(Patch::new(Cell::new(2, 0), 1, 3, &[100; 3])?)?;
/// let verdict = world.watch(start, goal, Detail::Proof);
/// assert_eq!(verdict.status, Status::Unreachable);
/// verify_cycle(world.grid().unwrap(), world.options(), verdict.cycle(), start, goal)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct World {
    pub(super) options: Options,
    /// The disc's radius. It is kept while a footprint overrides it.
    given_radius: f64,
    pub(super) robot: Option<Box<Robot>>,
    pub(super) obstacles: Obstacles,
    pub(super) space: Space,
}

impl World {
    /// The most live obstacles at one time.
    pub const MAX_OBSTACLES: usize = obstacles::MAX_OBSTACLES;
    /// The most vertices and sensor hits of all live obstacles together.
    pub const MAX_POINTS: usize = obstacles::MAX_POINTS;

    /// A world that answers [`Status::NoMap`](super::Status::NoMap) until it is given a grid.
    pub fn new(options: Options) -> Result<Self, OptionsError> {
        Self::in_space(options, Space::Grid(Box::default()))
    }

    /// A world of live obstacles alone, in the unbounded plane. Of the options only `robot_radius` applies.
    pub fn open_plane(options: Options) -> Result<Self, OptionsError> {
        Self::in_space(options, Space::Plane(Box::default()))
    }

    fn in_space(options: Options, space: Space) -> Result<Self, OptionsError> {
        options.validate()?;
        Ok(Self { options, given_radius: options.robot_radius, robot: None, obstacles: Obstacles::default(), space })
    }

    /// The options in force. With a footprint, `robot_radius` is its inscribed radius.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Takes effect at once. With a footprint, the `robot_radius` that [`Self::options`] gave leaves the disc's as it was.
    pub fn set_options(&mut self, options: Options) -> Result<(), OptionsError> {
        options.validate()?;
        if self.robot.is_none() || options.robot_radius != self.options.robot_radius {
            self.given_radius = options.robot_radius;
        }
        let robot_radius = self.footprint().map_or(options.robot_radius, Footprint::inscribed_radius);
        self.put_in_force(Options { robot_radius, ..options });
        Ok(())
    }

    /// The robot's outline, unless it is a disc.
    pub fn footprint(&self) -> Option<&Footprint> {
        self.robot.as_ref().map(|robot| &robot.footprint)
    }

    /// Makes the robot a polygon, whose inscribed radius overrides `robot_radius`, or a disc again. In the open plane
    /// only that radius counts.
    ///
    /// It is refused if it is too large for the grid. On a later grid that is too fine, questions are invalid.
    pub fn set_footprint(&mut self, footprint: Option<Footprint>) -> Result<(), FootprintError> {
        let robot_radius = footprint.as_ref().map_or(self.given_radius, Footprint::inscribed_radius);
        self.set_robot(footprint, Options { robot_radius, ..self.options })
    }

    /// The options must be valid. Their radius is used, even if it is less than the footprint's inscribed radius.
    pub(crate) fn set_robot(&mut self, footprint: Option<Footprint>, options: Options) -> Result<(), FootprintError> {
        if let (Some(footprint), Some(grid)) = (&footprint, self.grid()) {
            footprint.check_size(grid.geometry().resolution())?;
        }
        if footprint.as_ref() != self.footprint() {
            self.robot = footprint.map(|footprint| Box::new(Robot::new(footprint)));
            if let Space::Grid(grid) = &mut self.space {
                grid.answering.by_footprint = None;
            }
        }
        self.put_in_force(options);
        Ok(())
    }

    fn put_in_force(&mut self, options: Options) {
        if std::mem::replace(&mut self.options, options) != options {
            match &mut self.space {
                Space::Grid(grid) => grid.reload(&options, &self.obstacles),
                Space::Plane(plane) => plane.forget(),
            }
        }
    }

    /// The grid, with every patch applied.
    pub fn grid(&self) -> Option<&Grid> {
        self.on_grid()?.layers().grid()
    }

    /// Takes a whole grid and returns the last. If their geometry is the same, only what differs is worked on.
    ///
    /// Live obstacles stay where they are in the plane. An open plane becomes a world with a grid.
    pub fn set_grid(&mut self, grid: Grid) -> Option<Grid> {
        self.set_packed_grid(grid, None)
    }

    /// [`Self::set_grid`], for a caller that may have packed this grid already.
    pub(crate) fn set_packed_grid(&mut self, grid: Grid, packed: Option<Packed>) -> Option<Grid> {
        match &mut self.space {
            Space::Grid(on_grid) => on_grid.set_grid(grid, packed, &self.options, &self.obstacles),
            Space::Plane(_) => {
                self.space = Space::Grid(Box::default());
                self.set_packed_grid(grid, packed)
            }
        }
    }

    /// Blocks the cells whose centres lie in a mask's obstacle cells, on this grid and on later ones.
    #[cfg(feature = "cli")]
    pub(crate) fn set_keepout(&mut self, masks: Vec<Grid>) {
        if let Space::Grid(grid) = &mut self.space {
            grid.set_keepout(masks, &self.options, &self.obstacles);
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn zones(&self) -> Option<&BitPlane> {
        self.on_grid()?.layers().zones.as_ref()
    }

    /// Gives the grid back and forgets all that was computed from it. Memory is kept for the next.
    pub fn take_grid(&mut self) -> Option<Grid> {
        match &mut self.space {
            Space::Grid(grid) => grid.take_grid(),
            Space::Plane(_) => None,
        }
    }

    /// Overwrites a rectangle of the grid.
    #[inline]
    pub fn apply_patch(&mut self, patch: Patch<'_>) -> Result<(), GridError> {
        match &mut self.space {
            Space::Grid(grid) => grid.apply_patch(&patch, &self.options, &self.obstacles),
            Space::Plane(_) => Err(GridError::NoGrid),
        }
    }

    /// Applies all the changes in order, or none.
    pub fn update_obstacles(&mut self, changes: Vec<ObstacleChange>) -> Result<(), ObstacleError> {
        let delta = self.obstacles.update(changes)?;
        self.follow(&delta);
        Ok(())
    }

    /// Removes the obstacles that expire at or before `now`, and says whether there were any.
    pub fn expire(&mut self, now: Duration) -> bool {
        let delta = self.obstacles.expire(now);
        self.follow(&delta);
        !delta.removed.is_empty()
    }

    /// When the next obstacle expires, on the caller's clock.
    pub fn next_expiry(&self) -> Option<Duration> {
        self.obstacles.next_expiry()
    }

    /// Answers for the one goal that is being followed. The parity structure is kept from call to call, so a change
    /// to the world or a move of the start costs little; a goal far from the last costs a pass over the map.
    #[inline]
    pub fn watch(&mut self, start: Point, goal: Point, detail: Detail) -> Verdict {
        self.ask(Question { start, goal, detail, watched: true, steps_out: false })
    }

    /// Answers for any goal, and leaves the watched one alone. The first call after a change makes one pass over the
    /// map; the rest are look-ups, and goals in one region share a proof.
    #[inline]
    pub fn check(&mut self, start: Point, goal: Point, detail: Detail) -> Verdict {
        self.ask(Question { start, goal, detail, watched: false, steps_out: false })
    }

    /// [`Self::watch`] with headings, which matter only to a footprint. A cage is kept while no cell near it clears.
    pub fn watch_pose(&mut self, start: Pose, goal: Pose, detail: Detail) -> Verdict {
        self.ask_about_poses([start, goal], self.options.goal_tolerance, detail, true)
    }

    /// [`Self::check`] with headings, which matter only to a footprint.
    pub fn check_pose(&mut self, start: Pose, goal: Pose, detail: Detail) -> Verdict {
        self.ask_about_poses([start, goal], self.options.goal_tolerance, detail, false)
    }

    /// For a footprint on a grid, with a goal tolerance of its own.
    pub(crate) fn check_within(&mut self, start: Pose, goal: Point, tolerance: f64, detail: Detail) -> Verdict {
        self.ask_about_poses([start, goal.into()], tolerance, detail, false)
    }

    /// With no tolerance at the goal.
    pub(super) fn check_exactly(&mut self, start: Pose, goal: Pose, detail: Detail) -> Verdict {
        self.without_tolerance(|world| world.check_pose(start, goal, detail))
    }

    pub(super) fn without_tolerance<T>(&mut self, ask: impl FnOnce(&mut Self) -> T) -> T {
        let tolerance = std::mem::take(&mut self.options.goal_tolerance);
        let answer = ask(self);
        self.options.goal_tolerance = tolerance;
        answer
    }

    /// For the disc of `robot_radius`, whatever the footprint.
    pub(crate) fn check_disc(&mut self, start: Point, goal: Point, detail: Detail) -> Verdict {
        self.answer(Question { start, goal, detail, watched: false, steps_out: false })
    }

    /// Whether the robot's centre may not be in the cell. True off the map, and without a grid.
    pub fn is_blocked(&self, cell: Cell) -> bool {
        self.blocked_plane().is_none_or(|plane| !plane.rect().contains(cell) || plane.get(cell))
    }

    /// Counters for diagnostics.
    pub fn statistics(&self) -> Statistics {
        let statistics = match &self.space {
            Space::Grid(grid) => grid.statistics(),
            Space::Plane(plane) => plane.statistics(),
        };
        Statistics { obstacles: self.obstacles.len(), ..statistics }
    }

    pub(crate) fn blocked_plane(&self) -> Option<&BitPlane> {
        let layers = self.on_grid()?.layers();
        layers.grid().map(|_| layers.blocked())
    }

    /// The connected sets of free cells. `None` without a grid.
    pub(crate) fn regions(&mut self) -> Option<Regions<'_>> {
        match &mut self.space {
            Space::Grid(grid) => grid.regions(&self.options),
            Space::Plane(_) => None,
        }
    }

    /// The live obstacles that are shapes, with their ids and when they expire.
    pub(crate) fn live_shapes(&self) -> impl Iterator<Item = (&str, &Shape, Option<Duration>)> {
        self.obstacles.iter().filter_map(|(_, obstacle)| match &obstacle.body {
            obstacles::Body::Shape(shape) => Some((obstacle.id.as_str(), shape, obstacle.expires)),
            obstacles::Body::Hits(_) => None,
        })
    }

    /// The changes that would give another world the same live obstacles.
    #[cfg(feature = "python")]
    pub(crate) fn live_obstacles(&self) -> impl Iterator<Item = ObstacleChange> {
        self.obstacles.iter().map(|(_, obstacles::Obstacle { id, body, expires })| match body {
            obstacles::Body::Shape(shape) => {
                ObstacleChange::Add { id: id.clone(), shape: shape.clone(), expires: *expires }
            }
            obstacles::Body::Hits(hits) => {
                ObstacleChange::Hits { sensor: id.clone(), points: hits.clone(), expires: *expires }
            }
        })
    }

    pub(crate) fn has_obstacle(&self, id: &str) -> bool {
        self.obstacles.named(id).is_some()
    }

    /// It differs after every change to the live obstacles' bodies.
    pub(crate) fn obstacles_revision(&self) -> (u64, usize) {
        self.obstacles.revision()
    }

    fn on_grid(&self) -> Option<&OnGrid> {
        match &self.space {
            Space::Grid(grid) => Some(grid),
            Space::Plane(_) => None,
        }
    }

    pub(super) fn follow(&mut self, delta: &Delta) {
        match &mut self.space {
            Space::Grid(grid) => grid.follow(delta, &self.obstacles),
            Space::Plane(plane) => plane.follow(delta),
        }
    }

    #[inline]
    fn ask(&mut self, question: Question) -> Verdict {
        if self.robot.is_none() {
            return self.answer(question);
        }
        let poses = [question.start.into(), question.goal.into()];
        self.ask_about_poses(poses, self.options.goal_tolerance, question.detail, question.watched)
    }

    #[inline(never)]
    fn ask_about_poses(&mut self, poses: [Pose; 2], goal_tolerance: f64, detail: Detail, watched: bool) -> Verdict {
        let question =
            Question { start: poses[0].position, goal: poses[1].position, detail, watched, steps_out: false };
        let (Some(robot), Space::Grid(grid)) = (&mut self.robot, &mut self.space) else { return self.answer(question) };
        match question.fault().or_else(|| poses[0].fault("start")).or_else(|| poses[1].fault("goal")) {
            Some(fault) => Verdict::invalid(fault),
            None => {
                grid.answer_for(robot, (&question, poses), &Options { goal_tolerance, ..self.options }, &self.obstacles)
            }
        }
    }

    #[inline]
    fn answer(&mut self, question: Question) -> Verdict {
        if let Some(fault) = question.fault() {
            return Verdict::invalid(fault);
        }
        match &mut self.space {
            Space::Grid(grid) => grid.answer(&question, &self.options, &self.obstacles),
            Space::Plane(plane) => plane.answer(&question, self.options.robot_radius, &self.obstacles),
        }
    }
}
