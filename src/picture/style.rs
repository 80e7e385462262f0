//! The colours and symbols that all pictures share. Each thing differs from the others in shape or lightness too, so
//! that nothing rests on telling red from green.

use std::fmt;

use crate::Point;

/// Prints as `#rrggbb`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Rgb(pub(super) [u8; 3]);

pub(super) const WHITE: Rgb = Rgb([0xFF, 0xFF, 0xFF]);
pub(super) const INK: Rgb = Rgb([0x1F, 0x24, 0x2B]);
pub(super) const FRAME: Rgb = Rgb([0x8A, 0x91, 0x99]);
pub(super) const OUTSIDE: Rgb = Rgb([0xF1, 0xEE, 0xE7]);
pub(super) const UNKNOWN: Rgb = Rgb([0xDA, 0xDD, 0xE1]);
pub(super) const BAND: Rgb = Rgb([0xA9, 0xCF, 0xEA]);
pub(super) const LIVE: Rgb = Rgb([0x5F, 0x6B, 0x7A]);
pub(super) const ZONE: Rgb = Rgb([0xC9, 0xA8, 0xD4]);
pub(super) const CYCLE: Rgb = Rgb([0xE0, 0x4E, 0x00]);
pub(super) const ROBOT: Rgb = Rgb([0x00, 0x5F, 0xB0]);
pub(super) const TARGET: Rgb = Rgb([0x8A, 0x5A, 0x00]);
pub(super) const PLACE: Rgb = Rgb([0x7F, 0xD6, 0xA8]);
pub(super) const PLACE_CUT_OFF: Rgb = Rgb([0xFB, 0xDD, 0xB8]);
const REACHED: Rgb = Rgb([0x00, 0x87, 0x5F]);
const GOAL_USED: Rgb = Rgb([0x8A, 0x5A, 0x00]);
const PINCH: Rgb = Rgb([0x8E, 0x2A, 0x9E]);

/// How strongly the inside of a cycle is tinted.
pub(super) const SHUT_IN_OPACITY: f32 = 0.14;

impl Rgb {
    /// This colour with a share, from 0 to 1, of the other.
    pub(super) fn mix(self, other: Self, share: f32) -> Self {
        let channel = |at: usize| f32::from(self.0[at]) * (1.0 - share) + f32::from(other.0[at]) * share;
        Self(std::array::from_fn(|at| channel(at).round() as u8))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(formatter, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// A mark on a point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    Start,
    /// A goal that is reachable.
    Tick,
    /// A goal that is not.
    Cross,
    /// A goal that is undecided.
    Square,
    /// The widest spot of an area that is cut off.
    Area,
    Pinch,
    Nearest,
    /// The cell that stands for a goal, where it is not the goal's own.
    GoalUsed,
}

impl Symbol {
    /// No symbol reaches further from its point, in pixels.
    pub(super) const REACH: f64 = 13.0;

    pub(super) fn colour(self) -> Rgb {
        match self {
            Self::Start | Self::Nearest => ROBOT,
            Self::Tick => REACHED,
            Self::Cross | Self::Square | Self::Area => INK,
            Self::Pinch => PINCH,
            Self::GoalUsed => GOAL_USED,
        }
    }

    /// The width of the pen, and the polylines that it draws round `centre`, in pixels with y down.
    pub(super) fn strokes(self, centre: Point) -> (f32, Vec<Vec<Point>>) {
        let (width, lines): (f32, &[&[[f64; 2]]]) = match self {
            // A round pen on a very short line leaves a disc.
            Self::Start => (17.0, &[&[[-0.05, 0.0], [0.05, 0.0]]]),
            Self::Tick => (5.0, &[&[[-8.0, -1.0], [-2.0, 6.0], [8.0, -8.0]]]),
            Self::Cross => (5.0, &[&[[-7.0, -7.0], [7.0, 7.0]], &[[-7.0, 7.0], [7.0, -7.0]]]),
            Self::Square => (4.0, &[&[[-6.0, -6.0], [6.0, -6.0], [6.0, 6.0], [-6.0, 6.0], [-6.0, -6.0]]]),
            Self::Area => (7.0, &[&[[-0.05, 0.0], [0.05, 0.0]]]),
            Self::Pinch => (3.0, &[&[[-10.0, 0.0], [0.0, -10.0], [10.0, 0.0], [0.0, 10.0], [-10.0, 0.0]]]),
            Self::GoalUsed => (4.0, &[&[[-9.0, 0.0], [9.0, 0.0]], &[[0.0, -9.0], [0.0, 9.0]]]),
            Self::Nearest => (3.0, &[&[[-8.0, 6.0], [0.0, -8.0], [8.0, 6.0], [-8.0, 6.0]]]),
        };
        let place = |&[x, y]: &[f64; 2]| Point::new(centre.x + x, centre.y + y);
        (width, lines.iter().map(|line| line.iter().map(place).collect()).collect())
    }
}

/// What stands before a name in a legend.
#[derive(Clone, Copy)]
pub(super) enum Sample {
    Area(Rgb),
    Line(Rgb),
    Symbol(Symbol),
}

/// A legend's sample is so many pixels wide, with the gap after it.
pub(super) const SAMPLE_WIDTH: f64 = 32.0;
pub(super) const LINE_HEIGHT: f64 = 28.0;

/// Lays a legend out in lines of at most `width`. Returns the middle of each entry's left edge.
pub(super) fn lay_out_legend(entries: &[(Sample, &str)], width: f64, character_width: f64) -> Vec<Point> {
    let mut next = Point::new(0.0, LINE_HEIGHT / 2.0);
    let place = |(_, name): &(Sample, &str)| {
        let length = SAMPLE_WIDTH + name.len() as f64 * character_width;
        if next.x > 0.0 && next.x + length > width {
            next = Point::new(0.0, next.y + LINE_HEIGHT);
        }
        let at = next;
        next.x += length + 22.0;
        at
    };
    entries.iter().map(place).collect()
}

/// The longest round length (1, 2 or 5 times a power of ten) up to `most` metres, and the decimals that it has.
pub(super) fn round_length(most: f64) -> (f64, usize) {
    let exponent = most.log10().floor();
    let digit = [5.0, 2.0].into_iter().find(|digit| digit * 10_f64.powf(exponent) <= most).unwrap_or(1.0);
    (digit * 10_f64.powf(exponent), (-exponent).max(0.0) as usize)
}

/// Such a length, and its label.
pub(super) fn scale_bar(most: f64) -> (f64, String) {
    let (metres, decimals) = round_length(most);
    (metres, if decimals < 7 && metres < 1e7 { format!("{metres:.decimals$} m") } else { format!("{metres:.0e} m") })
}
