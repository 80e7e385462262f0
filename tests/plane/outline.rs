//! Shapes on integer coordinates, where ties are the norm, and checks of what is said about them.

use std::f64::consts::PI;

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::convex::Shape;

pub type Spot = [i64; 2];

pub fn point(spot: Spot) -> Point {
    Point::from(spot.map(|at| at as f64))
}

pub fn shape(points: &[[f64; 2]], radius: f64) -> Shape {
    Shape::new(points.iter().map(|&at| at.into()).collect(), radius).unwrap()
}

pub fn area(a: Spot, b: Spot, c: Spot) -> i64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn dot(a: Spot, b: Spot, c: Spot) -> i64 {
    (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1])
}

/// Whether the spot is no more than `reach` from the segment.
pub fn is_near(spot: Spot, [a, b]: [Spot; 2], reach: i64) -> bool {
    let beside = dot(a, b, spot) > 0 && dot(b, a, spot) > 0;
    (beside && area(a, b, spot).pow(2) <= reach * reach * dot(a, b, b))
        || [a, b].iter().any(|&end| dot(spot, end, end) <= reach * reach)
}

pub fn foot(at: Point, [a, b]: [Point; 2]) -> Point {
    if a == b { a } else { a + (b - a) * ((at - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0) }
}

/// The angle through which a polyline turns about a point.
pub fn sweep(polyline: &[Point], about: Point) -> f64 {
    let angles = polyline.windows(2).map(|leg| (leg[0] - about, leg[1] - about));
    angles.map(|(from, to)| from.perp(&to).atan2(from.dot(&to))).sum()
}

pub fn closed(ring: &[Point]) -> Vec<Point> {
    ring.iter().chain(ring.first()).copied().collect()
}

pub fn winds_round(ring: &[Point], at: Point) -> bool {
    (sweep(&closed(ring), at) / (2.0 * PI)).round() % 2.0 != 0.0
}

/// Points all along a polyline.
pub fn samples(polyline: &[Point]) -> impl Iterator<Item = Point> + '_ {
    polyline.windows(2).flat_map(|leg| (0..=16).map(move |step| leg[0] + (leg[1] - leg[0]) * f64::from(step) / 16.0))
}

#[derive(Clone, Debug)]
pub struct Outline {
    pub spots: Vec<Spot>,
    pub radius: i64,
}

impl Outline {
    /// A disc, a capsule or a polygon that is convex or not, with its first point in a square of that side.
    pub fn random(rng: &mut Rng, side: i64) -> Self {
        loop {
            let (first, reach) = ([rng.i64(0..=side), rng.i64(0..=side)], rng.i64(2..9));
            let more = (0..[0, 0, 1, 1, 1, 1, 2, 3, 4][rng.usize(..9)]).map(|_| [0, 1]);
            let more = more.map(|axes| axes.map(|axis| first[axis] + rng.i64(-reach..=reach)));
            let spots = [first].into_iter().chain(more).collect();
            let outline = Self { spots, radius: [0, 0, 0, 1, 1, 2][rng.usize(..6)] };
            if Shape::new(outline.points(), 0.0).is_ok() {
                return outline;
            }
        }
    }

    pub fn points(&self) -> Vec<Point> {
        self.spots.iter().copied().map(point).collect()
    }

    pub fn shape(&self) -> Shape {
        Shape::new(self.points(), self.radius as f64).unwrap()
    }

    pub fn edges(&self) -> impl Iterator<Item = [Spot; 2]> + '_ {
        (0..self.spots.len()).map(|i| [self.spots[i], self.spots[(i + 1) % self.spots.len()]])
    }

    /// Exact.
    pub fn holds(&self, spot: Spot, robot: i64) -> bool {
        let crosses =
            |&[a, b]: &[Spot; 2]| (a[1] > spot[1]) != (b[1] > spot[1]) && (area(a, b, spot) > 0) == (b[1] > a[1]);
        self.edges().any(|edge| is_near(spot, edge, self.radius + robot))
            || self.edges().filter(crosses).count() % 2 == 1
    }

    /// Rounded. At most 0 inside.
    pub fn distance(&self, at: Point) -> f64 {
        let to_edge = self.edges().map(|edge| (foot(at, edge.map(point)) - at).norm()).fold(f64::INFINITY, f64::min);
        (if to_edge > 0.0 && winds_round(&self.points(), at) { 0.0 } else { to_edge }) - self.radius as f64
    }
}

pub fn clearance<'a>(outlines: impl IntoIterator<Item = &'a Outline>, at: Point) -> f64 {
    outlines.into_iter().map(|outline| outline.distance(at)).fold(f64::INFINITY, f64::min)
}

/// Panics unless the cycle separates the ends and is blocked all along.
pub fn assert_proves(cycle: &[Point], [start, goal]: [Point; 2], is_blocked: impl Fn(Point) -> bool) {
    assert!(cycle.len() >= 3 && cycle.first() != cycle.last(), "{cycle:?}");
    assert_ne!(winds_round(cycle, start), winds_round(cycle, goal), "{cycle:?}");
    assert!(samples(&closed(cycle)).all(is_blocked), "{cycle:?}");
}
