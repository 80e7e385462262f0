//! How large things are drawn, and where their names go.

use nalgebra::{Rotation2, Vector2};

use crate::Point;

/// The size, in metres, below which a picture's parts shrink no further.
const SMALLEST_VIEW: f64 = 4.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let each = points.into_iter().map(|point| Self { low: point, high: point });
        each.reduce(|a, b| Self { low: a.low.inf(&b.low), high: a.high.sup(&b.high) }).unwrap_or_default()
    }

    fn around(centre: Point, half: Vector2<f64>) -> Self {
        Self { low: centre - half, high: centre + half }
    }

    pub fn centre(&self) -> Point {
        nalgebra::center(&self.low, &self.high)
    }

    /// The side of a view that shows it all.
    pub fn span(&self) -> f64 {
        (self.high - self.low).max().max(SMALLEST_VIEW)
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.low < other.high && other.low < self.high
    }
}

/// The space that symbols and names have taken.
#[derive(Default)]
pub(super) struct Labels {
    taken: Vec<Bounds>,
}

impl Labels {
    pub fn reserve(&mut self, centre: Point, radius: f64) {
        self.taken.push(Bounds::around(centre, Vector2::repeat(radius)));
    }

    /// The space for a text that stands `gap` clear of `point`: towards `side` or, if that is taken, as nearly so as is free.
    pub fn place(&mut self, text: &str, height: f64, point: Point, gap: f64, side: Vector2<f64>) -> Bounds {
        let longest = text.lines().map(str::len).max().unwrap_or(0);
        let half = Vector2::new(0.25 * longest as f64, 0.5 * text.lines().count() as f64) * height;
        let side = side.try_normalize(0.0).unwrap_or_else(Vector2::y);
        let places = [0.0, -1.0, 1.0, -2.0, 2.0, -3.0, 3.0, 4.0].map(|eighths| {
            let towards = Rotation2::new(eighths * std::f64::consts::FRAC_PI_4) * side;
            Bounds::around(point + (towards / towards.amax()).component_mul(&half.add_scalar(gap)), half)
        });
        let is_free = |place: &Bounds| !self.taken.iter().any(|taken| taken.overlaps(place));
        let place = places.into_iter().find(is_free).unwrap_or(places[0]);
        self.taken.push(place);
        place
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_one_point_do_not_overlap() {
        let mut labels = Labels::default();
        labels.reserve(Point::origin(), 1.0);
        let [a, b] = [(); 2].map(|()| labels.place("name", 1.0, Point::origin(), 1.1, Vector2::x()).centre());
        assert!((a - Point::new(2.1, 0.0)).norm() < 1e-9, "{a}");
        assert!((a.x - b.x).abs() >= 2.0 || (a.y - b.y).abs() >= 1.0, "{a} and {b}");
    }
}
