//! The slices of headings, and the cells that the footprint covers throughout each.

use std::f64::consts::TAU;
use std::ops::{BitAnd, BitOr, Not};

use super::polygon::Footprint;
use super::rings::Rings;
use crate::Point;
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
    let (mut covering, mut rings) = (vec![Headings::default(); cells.len()], Rings::of(polygon, SLICE_ANGLE));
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
