//! The robot's outline, and its measures.

use std::cmp::Ordering;
use std::fmt;

use nalgebra::{Rotation2, Vector2};

use super::pose::Pose;
use crate::Point;
use crate::convex::{Shape, ShapeError, edges, encloses, foot, orientation};
use crate::grid::Options;

const MAX_VERTICES: usize = 256;
const MAX_RADIUS_IN_CELLS: f64 = 256.0;

/// Why a polygon is no footprint. Vertices are counted from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)] // The messages say it.
pub enum FootprintError {
    #[error("the footprint has {0} vertices; it needs from 3 to {MAX_VERTICES}")]
    VertexCount(usize),
    #[error("vertex {0} of the footprint is not finite, or not within 1e6 m of the robot's origin")]
    Coordinate(usize),
    #[error("the footprint crosses or touches itself: the edges from vertices {0} and {1} meet")]
    SelfCrossing(usize, usize),
    #[error("the footprint has no area: its vertices are all on one line")]
    Flat,
    #[error(
        "the footprint reaches {radius:.3} m from the robot's origin, which is too large for a resolution of \
         {resolution:.4} m: the limit is {MAX_RADIUS_IN_CELLS} cells"
    )]
    TooLarge { radius: f64, resolution: f64 },
}

/// A simple polygon in the robot's frame, convex or not, with the origin anywhere. It prints as Nav2 writes it.
///
/// ```
/// use goal_reachability::Point;
/// use goal_reachability::footprint::{Footprint, Pose, verify_cage};
/// use goal_reachability::grid::{Geometry, Grid, Options};
/// use goal_reachability::world::{Detail, Status, World};
///
/// // A cart of 1.8 by 0.6 m, in a corridor 1 m wide.
/// let values = (0..100 * 22).map(|at| if (1..21).contains(&(at / 100)) { 0 } else { 100 }).collect();
/// let grid = Grid::new(Geometry::new(100, 22, 0.05, Point::origin(), 0.0)?, values)?;
/// let cart = Footprint::new([[0.9, 0.3], [-0.9, 0.3], [-0.9, -0.3], [0.9, -0.3]].map(Point::from).to_vec())?;
/// let mut world = World::new(Options::default())?;
/// world.set_grid(grid.clone());
/// world.set_footprint(Some(cart.clone()))?;
///
/// let (start, turned) = (Pose::new(Point::new(1.0, 0.55), 0.0), Pose::new(Point::new(4.0, 0.55), 3.14));
/// let verdict = world.check_pose(start, turned, Detail::Proof);
/// assert_eq!(verdict.status, Status::Unreachable);
/// verify_cage(&grid, world.options(), &cart, verdict.cage(), start, turned)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Footprint {
    vertices: Vec<Point>,
}

impl Footprint {
    /// The most vertices.
    pub const MAX_VERTICES: usize = MAX_VERTICES;
    /// The farthest that a vertex may lie from the origin, in cells of the grid.
    pub const MAX_RADIUS_IN_CELLS: f64 = MAX_RADIUS_IN_CELLS;

    /// The vertices are in metres, either way round.
    pub fn new(vertices: Vec<Point>) -> Result<Self, FootprintError> {
        if !(3..=MAX_VERTICES).contains(&vertices.len()) {
            return Err(FootprintError::VertexCount(vertices.len()));
        }
        let is_in_range = |vertex: &Point| vertex.coords.norm() <= Options::MAX_DISTANCE;
        if let Some(index) = vertices.iter().position(|vertex| !is_in_range(vertex)) {
            return Err(FootprintError::Coordinate(index));
        }
        if let Err(ShapeError::SelfCrossing { first, second }) = Shape::new(vertices.clone(), 0.0) {
            return Err(FootprintError::SelfCrossing(first, second));
        }
        let has_area = edges(&vertices).any(|[a, b]| orientation(vertices[0], a, b) != Ordering::Equal);
        if has_area { Ok(Self { vertices }) } else { Err(FootprintError::Flat) }
    }

    /// As they were given.
    pub fn vertices(&self) -> &[Point] {
        &self.vertices
    }

    /// Of the largest disc round the origin that the footprint holds. 0 if the origin is outside it.
    pub fn inscribed_radius(&self) -> f64 {
        self.depth(Point::origin()).max(0.0)
    }

    /// Of the least disc round the origin that holds the footprint.
    pub(crate) fn circumscribed_radius(&self) -> f64 {
        self.vertices.iter().map(|vertex| vertex.coords.norm()).fold(0.0, f64::max)
    }

    pub(crate) fn check_size(&self, resolution: f64) -> Result<(), FootprintError> {
        let radius = self.circumscribed_radius();
        let fits = radius <= MAX_RADIUS_IN_CELLS * resolution;
        if fits { Ok(()) } else { Err(FootprintError::TooLarge { radius, resolution }) }
    }

    /// How far a point of the robot's frame lies inside. Negative outside.
    pub(crate) fn depth(&self, point: Point) -> f64 {
        let distances = edges(&self.vertices).map(|edge| (foot(point, edge) - point).norm());
        distances.fold(f64::INFINITY, f64::min) * if encloses(&self.vertices, point) { 1.0 } else { -1.0 }
    }

    /// Whether another lies within it, to a millimetre.
    pub(crate) fn holds(&self, other: &Self) -> bool {
        const SLACK: f64 = 1e-3;
        // An edge may leave a concave polygon between two vertices that are inside.
        let along = |[a, b]: [Point; 2]| (0..16).map(move |part| a + (b - a) * f64::from(part) / 16.0);
        edges(&other.vertices).flat_map(along).all(|point| self.depth(point) >= -SLACK)
    }

    /// The least distance between two parallel lines that hold it, and a point of the robot's frame midway.
    pub(crate) fn width_and_middle(&self) -> (f64, Point) {
        let extent = |axis: Vector2<f64>| {
            let along = self.vertices.iter().map(|vertex| vertex.coords.dot(&axis));
            along.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], at| [low.min(at), high.max(at)])
        };
        // One of the lines runs along an edge of the convex hull. Most pairs that are none show it at the next vertices.
        let (vertices, count) = (&self.vertices, self.vertices.len());
        let is_on_hull = |&[a, b]: &[usize; 2]| {
            let others = [a + 1, b + 1, a + count - 1, b - 1].into_iter().chain(0..count);
            let sides = others.map(|other| orientation(vertices[a], vertices[b], vertices[other % count]));
            let mut off_the_line = sides.filter(|&side| side != Ordering::Equal);
            off_the_line.next().is_none_or(|first| off_the_line.all(|side| side == first))
        };
        let pairs = (0..count).flat_map(|last| (0..last).map(move |first| [first, last])).filter(is_on_hull);
        let ways = pairs.filter_map(|[a, b]| (vertices[b] - vertices[a]).try_normalize(0.0));
        let boxes = ways.map(|along| [along, Vector2::new(-along.y, along.x)].map(|axis| (axis, extent(axis))));
        let measured = boxes.map(|sides| {
            let middle: Vector2<f64> = sides.iter().map(|(axis, [low, high])| axis * low.midpoint(*high)).sum();
            (sides[1].1[1] - sides[1].1[0], Point::from(middle))
        });
        measured.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }

    /// Its vertices with the robot at a pose. One with no yaw faces along x.
    pub(crate) fn placed(&self, pose: Pose) -> Vec<Point> {
        let rotation = Rotation2::new(pose.yaw.unwrap_or(0.0));
        self.vertices.iter().map(|vertex| pose.position + rotation * vertex.coords).collect()
    }
}

impl fmt::Display for Footprint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:?}", self.vertices.iter().map(|vertex| [vertex.x, vertex.y]).collect::<Vec<_>>())
    }
}
