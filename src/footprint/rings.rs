//! The arcs in which circles round the origin lie inside a polygon.

use std::f64::consts::TAU;

use crate::Point;
use crate::convex::{edges, encloses};

/// A part of an edge that leads steadily away from the origin, or towards it.
#[derive(Clone, Copy, Debug)]
struct Spoke {
    /// The distances of its ends from the origin, the lesser first.
    radii: [f64; 2],
    /// From the origin to the edge's line.
    distance: f64,
    /// Of the line's nearest point.
    bearing: f64,
    /// 1 if it lies anticlockwise of that point, or else -1.
    sense: f64,
}

impl Spoke {
    fn angle_at(&self, radius: f64) -> f64 {
        self.bearing + self.sense * (self.distance / radius).min(1.0).acos()
    }
}

/// A polygon, cut into rings at the radii where spokes end. Within a ring the same spokes cross every circle, in the
/// same order, and the angle between two of them only grows or only shrinks. So the ring is sorted once, and arcs that
/// are everywhere too short to matter, as most of a polygon's with many vertices are, cost nothing more.
pub(super) struct Rings<'a> {
    /// In radians.
    shortest: f64,
    polygon: &'a [Point],
    spokes: Vec<Spoke>,
    /// Sorted.
    radii: Vec<f64>,
    /// The last ring used, and the spokes at the ends of its arcs. `None`: its whole circles lie inside.
    ring: usize,
    arcs: Option<Vec<[Spoke; 2]>>,
}

impl<'a> Rings<'a> {
    pub fn of(polygon: &'a [Point], shortest: f64) -> Self {
        let mut spokes = Vec::new();
        for [a, b] in edges(polygon) {
            let Some(along) = (b - a).try_normalize(0.0) else { continue };
            let (offset, ends) = (a.coords.perp(&along), [a, b].map(|end| end.coords.norm()));
            let sense = 1f64.copysign(offset);
            let (distance, bearing) = (offset.abs(), (-sense * along.x).atan2(sense * along.y));
            let nearest = match [a, b].map(|end| end.coords.dot(&along) > 0.0) {
                [false, true] => distance.min(ends[0]).min(ends[1]),
                [true, _] => ends[0],
                [false, false] => ends[1],
            };
            for (end, sense) in [(ends[0], -sense), (ends[1], sense)].into_iter().filter(|(end, _)| *end > nearest) {
                spokes.push(Spoke { radii: [nearest, end], distance, bearing, sense });
            }
        }
        let mut radii: Vec<f64> = spokes.iter().flat_map(|spoke| spoke.radii).collect();
        radii.sort_by(f64::total_cmp);
        Self { shortest, polygon, spokes, radii, ring: usize::MAX, arcs: None }
    }

    /// The arcs of a circle round the origin that lie inside and may be long enough, each by its two angles,
    /// anticlockwise. `None` if the whole circle lies inside.
    pub fn arcs_inside(&mut self, radius: f64) -> Option<Vec<[f64; 2]>> {
        let ring = self.radii.partition_point(|&end| end <= radius);
        if std::mem::replace(&mut self.ring, ring) != ring {
            let inner = ring.checked_sub(1).map_or(0.0, |before| self.radii[before]);
            self.arcs = self.long_arcs([inner, self.radii.get(ring).copied().unwrap_or(radius + 1.0)]);
        }
        Some(self.arcs.as_ref()?.iter().map(|ends| ends.map(|spoke| spoke.angle_at(radius))).collect())
    }

    fn long_arcs(&self, [inner, outer]: [f64; 2]) -> Option<Vec<[Spoke; 2]>> {
        let middle = inner.midpoint(outer);
        let is_inside = |angle: f64| encloses(self.polygon, Point::new(angle.cos(), angle.sin()) * middle);
        let crossing = self.spokes.iter().filter(|spoke| spoke.radii[0] <= inner && outer <= spoke.radii[1]);
        // Whole turns are taken off, so that each angle at the middle lies within the first.
        let in_first_turn = |spoke: &Spoke| {
            let angle = spoke.angle_at(middle);
            let turns = (angle / TAU).floor() * TAU;
            (angle - turns, Spoke { bearing: spoke.bearing - turns, ..*spoke })
        };
        let mut sorted: Vec<(f64, Spoke)> = crossing.map(in_first_turn).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some(&(angle, first)) = sorted.first() else { return (!is_inside(0.0)).then(Vec::new) };
        sorted.push((angle + TAU, Spoke { bearing: first.bearing + TAU, ..first }));
        let is_long = |from: Spoke, to: Spoke| {
            [inner.max(f64::MIN_POSITIVE), outer].iter().any(|&at| to.angle_at(at) - from.angle_at(at) >= self.shortest)
        };
        let arcs = sorted.windows(2).filter(|it| is_long(it[0].1, it[1].1) && is_inside(it[0].0.midpoint(it[1].0)));
        Some(arcs.map(|it| [it[0].1, it[1].1]).collect())
    }
}
