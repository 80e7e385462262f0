//! The built-in convex set: a point, a segment or a small convex polygon, grown by a radius.

use smallvec::SmallVec;

use super::contact::{Contact, Radii};
use super::predicates::{Segment, edges, encloses};
use super::{Bounds, ConvexSet};
use crate::Point;

/// A convex part of a [`Shape`](super::Shape), grown by the robot's radius. All its tests are exact.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    points: SmallVec<[Point; 4]>,
    radii: Radii,
}

impl Piece {
    /// The points are one, two, or the outline of a convex polygon.
    #[inline]
    pub(super) fn new(points: &[Point], radii: Radii) -> Self {
        let is_disc = matches!(points, [a, b] if a == b);
        Self { points: SmallVec::from_slice(if is_disc { &points[..1] } else { points }), radii }
    }

    /// The points before growing.
    pub(crate) fn points(&self) -> &[Point] {
        &self.points
    }

    #[inline]
    pub(crate) fn contains(&self, point: Point) -> bool {
        self.meets_polygon(&[point])
    }

    /// Whether the piece meets a point, a segment or a convex polygon.
    #[inline]
    pub(crate) fn meets_polygon(&self, points: &[Point]) -> bool {
        contact([&self.points, points], [self.radii, [0.0; 2]]).is_some()
    }

    /// How far apart the outlines are, less the shapes' own radii, and the middle of that gap. Both are rounded.
    pub(crate) fn gap(&self, other: &Self) -> (f64, Point) {
        let mut nearest = (f64::INFINITY, self.points[0], other.points[0]);
        let mut consider = |here: Point, there: Point| {
            let squared = (there - here).norm_squared();
            if squared < nearest.0 {
                nearest = (squared, here, there);
            }
        };
        for edge in edges(&self.points) {
            if edges(&other.points).any(|across| Contact::of_segments(edge, across).is_some()) {
                return (0.0, edge[0]);
            }
            other.points.iter().for_each(|&point| consider(foot(point, edge), point));
        }
        for edge in edges(&other.points) {
            self.points.iter().for_each(|&point| consider(point, foot(point, edge)));
        }
        let (distance, here, there) = (nearest.0.sqrt(), nearest.1, nearest.2);
        let gap = distance - self.radii[0] - other.radii[0];
        if gap > 0.0 { (gap, here + (there - here) * ((self.radii[0] + gap / 2.0) / distance)) } else { (0.0, here) }
    }

    #[inline]
    fn contact(&self, other: &Self) -> Option<Contact> {
        contact([&self.points, &other.points], [self.radii, other.radii])
    }
}

impl ConvexSet for Piece {
    #[inline]
    fn bounds(&self) -> Bounds {
        Bounds::around(&self.points).grown(at_least(self.radii[0] + self.radii[1]))
    }

    #[inline]
    fn meets_segment(&self, a: Point, b: Point) -> bool {
        if a == b { self.contains(a) } else { self.meets_polygon(&[a, b]) }
    }

    /// The doubles nearest to a common point.
    fn common_point(&self, other: &Self) -> Option<Point> {
        self.contact(other).map(|contact| contact.rounded())
    }

    #[inline]
    fn intersects(&self, other: &Self) -> bool {
        self.contact(other).is_some()
    }

    fn meets_left_of(&self, other: &Self, a: Point, b: Point) -> bool {
        self.contact(other).is_some_and(|contact| contact.is_left_of(a, b))
    }
}

/// No less than the true value of a sum of up to four radii.
#[inline]
fn at_least(rounded_sum: f64) -> f64 {
    rounded_sum * (1.0 + 4.0 * f64::EPSILON)
}

fn foot(point: Point, [a, b]: Segment) -> Point {
    let along = (point - a).dot(&(b - a)) / (b - a).norm_squared();
    if along > 0.0 { a + (b - a) * along.min(1.0) } else { a }
}

/// Two grown convex polygons meet if two edges cross, a vertex is near enough an edge, or one is inside the other.
fn contact([one, other]: [&[Point]; 2], radii: [Radii; 2]) -> Option<Contact> {
    let reach = at_least(radii[0][0] + radii[0][1] + radii[1][0] + radii[1][1]);
    let (one_box, other_box) = (Bounds::around(one), Bounds::around(other));
    for edge in edges(one) {
        let edge_box = Bounds::spanning(edge);
        if !edge_box.is_within(reach, &other_box) {
            continue;
        }
        for across in edges(other) {
            let across_box = Bounds::spanning(across);
            if !edge_box.is_within(reach, &across_box) {
                continue;
            }
            let near = |outline: &[Point], from: Segment, to: Segment, to_box: &Bounds, radii: [Radii; 2]| {
                // In a polygon, the far end of this edge is tested as the near end of the next.
                let ends = from[..if outline.len() == 2 { 2 } else { 1 }].iter();
                ends.filter(|&&end| Bounds::at(end).is_within(reach, to_box))
                    .find_map(|&end| Contact::of_point(end, to, radii))
            };
            let found = Contact::of_segments(edge, across)
                .or_else(|| near(one, edge, across, &across_box, radii))
                .or_else(|| near(other, across, edge, &edge_box, [radii[1], radii[0]]));
            if found.is_some() {
                return found;
            }
        }
    }
    let inside = |point, outline, bounds: Bounds| (bounds.contains(point) && encloses(outline, point)).then_some(point);
    inside(one[0], other, other_box).or_else(|| inside(other[0], one, one_box)).map(Contact::At)
}
