//! Where two rounded segments touch. The place is kept as a recipe, since it need not be a pair of doubles.

use std::cmp::Ordering::{Greater, Less};

use super::exact::{Dyadic, Number, sign};
use super::predicates::{Segment, area, cross, dot, lies_on, orientation};
use crate::Point;

/// A radius as two terms that are not negative: a shape's own and the robot's. Their sum is never rounded.
pub(super) type Radii = [f64; 2];

/// A rational point that two sets have in common.
#[derive(Clone, Copy, Debug)]
pub(super) enum Contact {
    At(Point),
    /// Where two segments cross. The first begins on the left of the second.
    Crossing(Segment, Segment),
    /// On the way from `point` to its foot on the line through `edge`, which the two radii divide between them.
    Between {
        point: Point,
        edge: Segment,
        radii: [Radii; 2],
    },
}

impl Contact {
    #[inline]
    pub(super) fn of_segments([a, b]: Segment, other: Segment) -> Option<Self> {
        let from_left = || if orientation(other[0], other[1], a) == Greater { [a, b] } else { [b, a] };
        cross([a, b], other).then(|| Self::Crossing(from_left(), other))
    }

    /// Between a point grown by `radii[0]` and an edge grown by `radii[1]`.
    #[inline]
    pub(super) fn of_point(point: Point, [a, b]: Segment, radii: [Radii; 2]) -> Option<Self> {
        if radii == [[0.0; 2]; 2] {
            return lies_on(point, [a, b]).then_some(Self::At(point));
        }
        if point == a || point == b {
            return Some(Self::At(point));
        }
        let (edge, excess) = if a == b || sign!(dot(a, b, point)) != Greater {
            ([a, a], sign!(excess_from_point(point, a, radii)))
        } else if sign!(dot(b, a, point)) != Greater {
            ([b, b], sign!(excess_from_point(point, b, radii)))
        } else {
            ([a, b], sign!(excess_from_line(point, [a, b], radii)))
        };
        (excess != Greater).then_some(Self::Between { point, edge, radii })
    }

    pub(super) fn is_left_of(&self, a: Point, b: Point) -> bool {
        sign!(offset_from_line(self, a, b)) == Less
    }

    /// The nearest pair of doubles.
    pub(super) fn rounded(&self) -> Point {
        if let Self::At(point) = self {
            return *point;
        }
        let [x, y, weight] = self.homogeneous::<Dyadic>(Point::origin());
        Point::new(x.over(&weight), y.over(&weight))
    }

    /// The point is `origin + (x, y) / weight`, and the weight is positive.
    fn homogeneous<N: Number>(&self, origin: Point) -> [N; 3] {
        let from_origin = |point: Point, axis: usize| N::difference(point[axis], origin[axis]);
        match *self {
            Self::At(point) => [from_origin(point, 0), from_origin(point, 1), N::of(1.0)],
            Self::Crossing([a, b], [c, d]) => {
                let (left, right): (N, N) = (area(c, d, a), area(d, c, b));
                let mix = |axis| left.clone() * from_origin(b, axis) + right.clone() * from_origin(a, axis);
                [mix(0), mix(1), left + right]
            }
            Self::Between { point, edge: [a, b], radii } => {
                let [of_point, of_edge] = radii.map(total::<N>);
                let (along, length): (N, N) = (dot(a, b, point), if a == b { N::of(1.0) } else { dot(a, b, b) });
                let mix = |axis: usize| {
                    let foot = length.clone() * from_origin(a, axis) + along.clone() * N::difference(b[axis], a[axis]);
                    of_edge.clone() * length.clone() * from_origin(point, axis) + of_point.clone() * foot
                };
                [mix(0), mix(1), (of_point + of_edge) * length]
            }
        }
    }
}

#[inline]
fn total<N: Number>([own, robot]: Radii) -> N {
    N::of(own) + N::of(robot)
}

#[inline]
fn squared<N: Number>(value: N) -> N {
    value.clone() * value
}

/// Positive if the two points are further apart than all the radii together.
#[inline]
fn excess_from_point<N: Number>(point: Point, other: Point, radii: [Radii; 2]) -> N {
    dot::<N>(point, other, other) - squared(total::<N>(radii[0]) + total(radii[1]))
}

/// Positive if the point is further from the line than all the radii together.
#[inline]
fn excess_from_line<N: Number>(point: Point, [a, b]: Segment, radii: [Radii; 2]) -> N {
    squared(area::<N>(a, b, point)) - squared(total::<N>(radii[0]) + total(radii[1])) * dot(a, b, b)
}

/// Positive on the right of the line from `a` to `b`. Its degree, 5, is the highest of any predicate.
fn offset_from_line<N: Number>(contact: &Contact, a: Point, b: Point) -> N {
    let [x, y, _] = contact.homogeneous::<N>(a);
    N::difference(b.y, a.y) * x - N::difference(b.x, a.x) * y
}
