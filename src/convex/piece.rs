//! The built-in convex set: a point, a segment or a small convex polygon, grown by a radius.

use smallvec::SmallVec;

use super::contact::{Contact, Radii};
use super::predicates::{Segment, edges, encloses};
use super::{Bounds, ConvexSet};
use crate::Point;

/// Four times the rounding error of a height and its threshold in [`are_within`], relative to their inputs.
const RELATIVE_ERROR: f64 = 16.0 * f64::EPSILON;
/// More than the largest reach, times the longest edge whose square underflows.
const UNDERFLOW_ERROR: f64 = 1e-130;

/// A convex part of a [`Shape`](super::Shape), grown by the robot's radius. All its tests are exact.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    points: SmallVec<[Point; 2]>,
    radii: Radii,
}

impl Piece {
    /// The points are one, two, or the outline of a convex polygon, anticlockwise.
    #[inline]
    pub(super) fn new(points: &[Point], radii: Radii) -> Self {
        let is_disc = matches!(points, [a, b] if a == b);
        Self { points: SmallVec::from_slice(if is_disc { &points[..1] } else { points }), radii }
    }

    /// For an outline that was given clockwise.
    pub(super) fn reversed(mut self) -> Self {
        self.points.reverse();
        self
    }

    /// A point, grown by the robot's radius.
    pub(crate) fn disc(point: Point, robot_radius: f64) -> Self {
        Self::new(&[point], [0.0, robot_radius])
    }

    /// How far the piece reaches beyond its points, rounded.
    pub(crate) fn radius(&self) -> f64 {
        self.radii[0] + self.radii[1]
    }

    /// The points before growing.
    pub(crate) fn points(&self) -> &[Point] {
        &self.points
    }

    #[inline]
    pub(crate) fn contains(&self, point: Point) -> bool {
        self.meets_polygon(&[point])
    }

    /// Whether the piece meets a point, a segment or an anticlockwise convex polygon.
    #[inline]
    pub(crate) fn meets_polygon(&self, points: &[Point]) -> bool {
        meet([&self.points, points], [self.radii, [0.0; 2]])
    }

    /// The width and the middle of the gap between the two shapes, the robot aside, both rounded. `None` if they touch.
    pub(crate) fn gap(&self, other: &Self) -> Option<(f64, Point)> {
        let [own, others] = [self.radii[0], other.radii[0]];
        if meet([&self.points, &other.points], [[own, 0.0], [others, 0.0]]) {
            return None;
        }
        let to_other = edges(&other.points).flat_map(|edge| self.points.iter().map(move |&at| [at, foot(at, edge)]));
        let to_self = edges(&self.points).flat_map(|edge| other.points.iter().map(move |&at| [foot(at, edge), at]));
        let measured = to_other.chain(to_self).map(|[here, there]| ((there - here).norm_squared(), here, there));
        let (squared, here, there) = measured.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let width = (squared.sqrt() - own - others).max(f64::MIN_POSITIVE);
        Some((width, here + (there - here) * ((own + width / 2.0) / squared.sqrt()).min(1.0)))
    }

    #[inline]
    fn contact(&self, other: &Self) -> Option<Contact> {
        contact([&self.points, &other.points], [self.radii, other.radii])
    }
}

impl ConvexSet for Piece {
    #[inline]
    fn bounds(&self) -> Bounds {
        Bounds::around(&self.points).grown(at_least(self.radius()))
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
        meet([&self.points, &other.points], [self.radii, other.radii])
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

/// The point of the segment that is nearest to `point`, rounded.
pub(crate) fn foot(point: Point, [a, b]: Segment) -> Point {
    let along = (point - a).dot(&(b - a)) / (b - a).norm_squared();
    if along > 0.0 { a + (b - a) * along.min(1.0) } else { a }
}

#[inline]
fn reach(radii: [Radii; 2]) -> f64 {
    at_least(radii[0][0] + radii[0][1] + radii[1][0] + radii[1][1])
}

fn meet(outlines: [&[Point]; 2], radii: [Radii; 2]) -> bool {
    are_within(reach(radii), outlines).unwrap_or_else(|| contact(outlines, radii).is_some())
}

/// Two grown convex polygons meet if two edges cross, a vertex is near enough an edge, or one is inside the other.
fn contact([one, other]: [&[Point]; 2], radii: [Radii; 2]) -> Option<Contact> {
    let reach = reach(radii);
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

/// Whether two outlines are within `reach` of each other, if that is beyond doubt. Polygons are convex and go
/// anticlockwise. It settles most pairs in plain floating point, by separating axes with a bound on their error.
#[inline]
fn are_within(reach: f64, [one, other]: [&[Point]; 2]) -> Option<bool> {
    if let ([point], [far]) = (one, other) {
        let excess = (far - point).norm() - reach;
        return (excess.abs() > RELATIVE_ERROR * reach + UNDERFLOW_ERROR).then_some(excess < 0.0);
    }
    // No two points are further apart on an axis than this.
    let spread =
        |points: &[Point]| points.iter().map(|at| (at.x - one[0].x).abs() + (at.y - one[0].y).abs()).sum::<f64>();
    let error = RELATIVE_ERROR * (spread(one) + spread(other) + reach);
    // Convex outlines meet unless an edge of one has all of the other beyond it. Two points have no edge.
    let mut overlap = one.len() + other.len() > 2;
    for (outline, points) in [(one, other), (other, one)] {
        let [_, .., mut from] = *outline else { continue };
        for &to in outline {
            let edge = to - from;
            let heights = points.iter().map(|&point| (point - from).perp(&edge));
            let least = heights.fold(f64::INFINITY, |least, height| if height < least { height } else { least });
            let doubt = error * (edge.x.abs() + edge.y.abs()) + UNDERFLOW_ERROR;
            if least > doubt && least - doubt > reach * edge.norm() {
                return Some(false);
            }
            overlap &= least < -doubt;
            from = to;
        }
    }
    overlap.then_some(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::convex::Shape;

    /// Bisection brings two pieces to within a unit in the last place of touching, and asks at every step.
    #[test]
    fn the_quick_test_never_contradicts_the_exact_one() {
        let mut settled = 0;
        for seed in 0..3000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (scale, far) = ([1.0, 1e-160, 1e-70, 1e12][rng.usize(..4)], [0.0, 900.0][rng.usize(..2)]);
            let [one, other] = [(); 2].map(|()| {
                let points: Vec<Point> = (0..rng.usize(1..4)).map(|_| Point::new(rng.f64(), rng.f64())).collect();
                (points, [0.0, rng.f64()][rng.usize(..2)])
            });
            let piece = |(points, radius): &(Vec<Point>, f64), shift: f64| {
                let points = points.iter().map(|at| Point::new(at.x + shift + far, at.y + far) * scale).collect();
                Shape::new(points, radius * scale).unwrap().pieces(0.0).next().unwrap()
            };
            let (fixed, mut shifts) = (piece(&one, 0.0), [0.0, 4.0]);
            for _ in 0..60 {
                let middle = f64::midpoint(shifts[0], shifts[1]);
                let moved = piece(&other, middle);
                let exact = fixed.contact(&moved).is_some();
                let quick = are_within(reach([fixed.radii, moved.radii]), [&fixed.points, &moved.points]);
                assert_ne!(quick, Some(!exact), "seed {seed}");
                settled += usize::from(quick.is_some());
                shifts[usize::from(!exact)] = middle;
            }
        }
        assert!(settled > 20_000, "{settled}");
    }
}
