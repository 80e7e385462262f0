//! The slices of headings, and the cells that the footprint covers throughout each.

use std::f64::consts::TAU;
use std::ops::{BitAnd, BitOr, Not};

use super::polygon::Footprint;
use crate::Point;
use crate::convex::{edges, encloses};
use crate::grid::Span;

pub(super) const SLICES: usize = 72;
const SLICE_ANGLE: f64 = TAU / SLICES as f64;

/// In cells and in radians: how far inside the footprint a point must stay, so that rounding errs towards free.
const MARGIN: f64 = 1e-6;

/// A set of slices. The first begins at the grid's x axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Headings(u128);

impl Headings {
    pub const ALL: Self = Self((1 << SLICES) - 1);

    pub fn only(slice: usize) -> Self {
        Self(1 << slice)
    }

    /// The slices that hold a heading from `low` to `high`, in radians.
    pub fn between(low: f64, high: f64) -> Self {
        let first = (low.rem_euclid(TAU) / SLICE_ANGLE).min(SLICES as f64 - 1e-9);
        let count = ((first + (high - low) / SLICE_ANGLE).floor() - first.floor() + 1.0).min(SLICES as f64);
        Self((1 << count as usize) - 1).turned(first as usize)
    }

    /// The slices that lie wholly between two headings, which are counted in slices and above -3 turns.
    fn within(low: f64, high: f64) -> Self {
        let [before, after] = [low, high].map(|at| (at + (3 * SLICES) as f64) as usize);
        Self((1 << after.saturating_sub(before + 1).min(SLICES)) - 1).turned((before + 1) % SLICES)
    }

    /// Anticlockwise, by less than a whole turn.
    fn turned(self, slices: usize) -> Self {
        Self(self.0 << slices | self.0 >> (SLICES - slices)) & Self::ALL
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn contains(self, slice: usize) -> bool {
        self.0 >> slice & 1 == 1
    }

    pub fn slices(mut self) -> impl Iterator<Item = usize> + Clone {
        std::iter::from_fn(move || {
            let slice = (!self.is_empty()).then(|| self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(slice)
        })
    }

    /// The first slice from this one on, going round.
    pub(super) fn next_from(self, slice: usize) -> Option<usize> {
        Self(self.0 >> slice << slice).slices().chain(self.slices()).next()
    }

    pub fn start_of(slice: usize) -> f64 {
        slice as f64 * SLICE_ANGLE
    }

    pub fn middle_of(slice: usize) -> f64 {
        (slice as f64 + 0.5) * SLICE_ANGLE
    }
}

impl BitAnd for Headings {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Headings {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Headings {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0) & Self::ALL
    }
}

/// A footprint on a grid of one resolution.
#[derive(Debug)]
pub(crate) struct Slices {
    pub resolution: f64,
    /// The circumscribed radius, in cells.
    pub radius: f64,
    /// For each slice, the offsets of the cells whose centre is covered at all its headings.
    pub(super) covered: Vec<Vec<Span>>,
    /// For each slice, the first that covers the same: most robots look the same when turned about.
    pub(super) same_as: Vec<usize>,
}

impl Slices {
    pub fn new(footprint: &Footprint, resolution: f64) -> Self {
        let polygon: Vec<Point> = footprint.vertices().iter().map(|vertex| vertex / resolution).collect();
        let radius = footprint.circumscribed_radius() / resolution + MARGIN;
        let (reach, quadrant) = (radius as i32, covering_a_quadrant(&polygon, radius));
        // A quarter turn of the cell is a quarter turn of the headings.
        let covering = |x: i32, y: i32| {
            let (quarters, x, y) = match (x >= 0, y >= 0) {
                (true, true) => (0, x, y),
                (false, true) => (1, y, -x),
                (false, false) => (2, -x, -y),
                (true, false) => (3, -y, x),
            };
            quadrant[(y * (reach + 2) + x) as usize].turned(quarters * SLICES / 4)
        };
        let (mut covered, mut starts) = (vec![Vec::new(); SLICES], [0; SLICES]);
        for y in -reach..=reach {
            let mut before = Headings::default();
            for x in -reach..=reach + 1 {
                let here = covering(x, y);
                (here & !before).slices().for_each(|slice| starts[slice] = x);
                (before & !here).slices().for_each(|slice| covered[slice].push(Span { y, x0: starts[slice], x1: x }));
                before = here;
            }
        }
        let first_like = |slice: usize| covered.iter().position(|other| *other == covered[slice]).unwrap_or(slice);
        Self { resolution, radius, same_as: (0..SLICES).map(first_like).collect(), covered }
    }

    /// The largest offset of a covered cell along a row or a column.
    pub fn reach(&self) -> i32 {
        self.radius as i32
    }
}

/// For the offsets with no negative part, row by row up to one past the radius, the slices that cover each throughout.
fn covering_a_quadrant(polygon: &[Point], radius: f64) -> Vec<Headings> {
    let side = radius as i32 + 2;
    let mut cells: Vec<_> = (0..side).flat_map(|y| (0..side).map(move |x| (x * x + y * y, x, y))).collect();
    cells.sort_unstable_by_key(|&(squared, ..)| squared);
    let (mut covering, mut rings) = (vec![Headings::default(); cells.len()], Rings::of(polygon));
    for circle in cells.chunk_by(|a, b| a.0 == b.0) {
        let radius = f64::from(circle[0].0).sqrt();
        let both = [radius - MARGIN, radius + MARGIN].map(|radius| rings.arcs_inside(radius.abs()));
        for &(_, x, y) in circle {
            // At heading h the cell lies at its bearing less h, in the robot's frame.
            let bearing = f64::from(y).atan2(x.into());
            let throughout = |&[from, to]: &[f64; 2]| {
                Headings::within((bearing - to + MARGIN) / SLICE_ANGLE, (bearing - from - MARGIN) / SLICE_ANGLE)
            };
            let [inner, outer] = both.each_ref().map(|arcs| match arcs {
                Some(arcs) => arcs.iter().map(throughout).fold(Headings::default(), BitOr::bitor),
                None => Headings::ALL,
            });
            covering[(y * side + x) as usize] = inner & outer;
        }
    }
    covering
}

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
/// are everywhere shorter than a slice, as most of a polygon's with many vertices are, cost nothing more.
struct Rings<'a> {
    polygon: &'a [Point],
    spokes: Vec<Spoke>,
    /// Sorted.
    radii: Vec<f64>,
    /// The last ring used, and the spokes at the ends of its arcs. `None`: its whole circles lie inside.
    ring: usize,
    arcs: Option<Vec<[Spoke; 2]>>,
}

impl<'a> Rings<'a> {
    fn of(polygon: &'a [Point]) -> Self {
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
        Self { polygon, spokes, radii, ring: usize::MAX, arcs: None }
    }

    /// The arcs of a circle round the origin that lie inside and may hold a slice, each by its two angles,
    /// anticlockwise. `None` if the whole circle lies inside.
    fn arcs_inside(&mut self, radius: f64) -> Option<Vec<[f64; 2]>> {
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
            [inner.max(MARGIN / 2.0), outer].iter().any(|&at| to.angle_at(at) - from.angle_at(at) >= SLICE_ANGLE)
        };
        let arcs = sorted.windows(2).filter(|it| is_long(it[0].1, it[1].1) && is_inside(it[0].0.midpoint(it[1].0)));
        Some(arcs.map(|it| [it[0].1, it[1].1]).collect())
    }
}
