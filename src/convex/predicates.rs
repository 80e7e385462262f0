//! Exact tests on points and segments. Every decision of the module comes down to these.

use std::cmp::Ordering::{self, Equal, Greater};

use super::exact::{Number, sign};
use crate::Point;

/// A closed segment. Its ends may coincide.
pub(crate) type Segment = [Point; 2];

/// Twice the signed area of the triangle.
#[inline]
pub(super) fn area<N: Number>(a: Point, b: Point, c: Point) -> N {
    N::difference(b.x, a.x) * N::difference(c.y, a.y) - N::difference(b.y, a.y) * N::difference(c.x, a.x)
}

/// The dot product of `b - a` and `c - a`.
#[inline]
pub(super) fn dot<N: Number>(a: Point, b: Point, c: Point) -> N {
    N::difference(b.x, a.x) * N::difference(c.x, a.x) + N::difference(b.y, a.y) * N::difference(c.y, a.y)
}

/// `Greater` if `c` is left of the line from `a` to `b`, `Equal` if it is on it.
#[inline]
pub(crate) fn orientation(a: Point, b: Point, c: Point) -> Ordering {
    if c == a || c == b || a == b { Equal } else { sign!(area(a, b, c)) }
}

/// By x, then by y. Unlike `total_cmp`, it holds the two zeros equal.
pub(super) fn lexicographic(a: &Point, b: &Point) -> Ordering {
    (a.x, a.y).partial_cmp(&(b.x, b.y)).unwrap_or(Equal)
}

/// Whether each segment has its ends strictly on either side of the other.
#[inline]
pub(super) fn cross([a, b]: Segment, [c, d]: Segment) -> bool {
    let opposite = |one: Ordering, other: Ordering| one != Equal && one == other.reverse();
    opposite(orientation(a, b, c), orientation(a, b, d)) && opposite(orientation(c, d, a), orientation(c, d, b))
}

pub(super) fn lies_on(point: Point, [a, b]: Segment) -> bool {
    let between = |x: f64, a: f64, b: f64| a.min(b) <= x && x <= a.max(b);
    between(point.x, a.x, b.x) && between(point.y, a.y, b.y) && orientation(a, b, point) == Equal
}

pub(super) fn segments_meet(one: Segment, other: Segment) -> bool {
    cross(one, other) || one.iter().any(|&end| lies_on(end, other)) || other.iter().any(|&end| lies_on(end, one))
}

/// Whether the edge crosses the ray that leaves the point along +x, just above it.
#[inline]
pub(crate) fn crosses_ray(point: Point, [a, b]: Segment) -> bool {
    let (low, high) = if a.y < b.y { (a, b) } else { (b, a) };
    low.y <= point.y && point.y < high.y && orientation(low, high, point) == Greater
}

/// The edges of a closed outline. Two points give one edge, and so does one.
#[inline]
pub(crate) fn edges(outline: &[Point]) -> impl Iterator<Item = Segment> + Clone + '_ {
    let count = if outline.len() == 2 { 1 } else { outline.len() };
    (0..count).map(|i| [outline[i], *outline.get(i + 1).unwrap_or(&outline[0])])
}

/// Whether a closed outline winds round the point an odd number of times. Either answer may come for a point on it.
pub(crate) fn encloses(outline: &[Point], point: Point) -> bool {
    outline.len() > 2 && edges(outline).filter(|&edge| crosses_ray(point, edge)).count() % 2 == 1
}
