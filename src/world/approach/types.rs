//! What [`World::approach`](crate::world::World::approach) is asked, and what it answers.

use crate::Point;
use crate::convex::Shape;
use crate::grid::builders;
use crate::world::Verdict;

/// A thing to stand near. One point is a disc of `radius`, two are a capsule, and more are a simple polygon.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Target {
    /// In the grid's frame.
    pub points: Vec<Point>,
    /// How far the thing reaches beyond its points, in metres. It should cover what the sensors mark of the thing.
    pub radius: f64,
}

/// Which places count, and which are best. Lengths are in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ApproachOptions {
    /// The least distance from the robot's origin to the target. 0 by default.
    pub min_distance: f64,
    /// The greatest. 1.5 by default.
    pub max_distance: f64,
    /// Whether no obstacle may stand between the two. True by default.
    pub line_of_sight: bool,
    /// Places with no blocked cell this near come first. 0.1 by default.
    pub margin: f64,
    /// Where the robot has the target, in radians: 0, the default, is ahead, and pi/2 is on its left.
    pub facing: f64,
    /// The most poses for each target. 1 by default.
    pub count: usize,
}

/// The answer for one target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approach {
    /// `Reachable` if there is a pose. `Unreachable`, with the proof for the place at `goal_used`, if every place is
    /// cut off. `GoalOccupied` if there is no place.
    pub verdict: Verdict,
    /// The best first, each at least half a metre from the others.
    pub poses: Vec<ApproachPose>,
}

/// A pose that the robot can reach, in the grid's frame.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ApproachPose {
    /// The centre of a free cell.
    pub position: Point,
    /// In radians, from -pi to pi.
    pub yaw: f64,
    /// From the position to the target, in metres.
    pub distance: f64,
    /// The length of the shortest way there by straight and diagonal steps, in metres, or up to 7% more. For a
    /// footprint it is that of its inscribed disc.
    pub travel: f64,
}

impl Target {
    /// The most points of one target.
    pub const MAX_POINTS: usize = 1_000;
    /// The most targets in one call.
    pub const MAX_COUNT: usize = 10_000;

    /// It is checked when it is asked about, so that one bad target costs the others nothing.
    pub fn new(points: Vec<Point>, radius: f64) -> Self {
        Self { points, radius }
    }

    pub(crate) fn fault(&self) -> Option<String> {
        let count = self.points.len();
        let too_many =
            (count > Self::MAX_POINTS).then(|| format!("it has {count} points, and the limit is {}", Self::MAX_POINTS));
        let fault = too_many.or_else(|| out_of_range("its radius", self.radius));
        let fault = fault.or_else(|| Shape::new(self.points.clone(), self.radius).err().map(|error| error.to_string()));
        fault.map(|fault| format!("the target cannot be used: {fault}"))
    }
}

impl From<Point> for Target {
    fn from(point: Point) -> Self {
        Self::new(vec![point], 0.0)
    }
}

impl Default for ApproachOptions {
    fn default() -> Self {
        Self { min_distance: 0.0, max_distance: 1.5, line_of_sight: true, margin: 0.1, facing: 0.0, count: 1 }
    }
}

impl ApproachOptions {
    builders! {
        with_min_distance: min_distance f64,
        with_max_distance: max_distance f64,
        with_line_of_sight: line_of_sight bool,
        with_margin: margin f64,
        with_facing: facing f64,
        with_count: count usize,
    }

    /// The limit on each length here, and on a target's radius, in metres.
    pub const MAX_DISTANCE: f64 = 50.0;
    /// The limit on `count`.
    pub const MAX_COUNT: usize = 100;

    pub(crate) fn fault(&self) -> Option<String> {
        let Self { min_distance, max_distance, margin, facing, count, .. } = *self;
        let lengths = [("min_distance", min_distance), ("max_distance", max_distance), ("margin", margin)];
        let others = [
            (min_distance > max_distance)
                .then(|| format!("min_distance, {min_distance}, is above max_distance, {max_distance}")),
            (!facing.is_finite()).then(|| format!("facing is {facing}; it must be finite")),
            (!(1..=Self::MAX_COUNT).contains(&count))
                .then(|| format!("count is {count}; it must be from 1 to {}", Self::MAX_COUNT)),
        ];
        lengths.into_iter().map(|(name, length)| out_of_range(name, length)).chain(others).flatten().next()
    }
}

fn out_of_range(name: &str, length: f64) -> Option<String> {
    let most = ApproachOptions::MAX_DISTANCE;
    (!(0.0..=most).contains(&length)).then(|| format!("{name} is {length:?}; it must be from 0 to {most} m"))
}
