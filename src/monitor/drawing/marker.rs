//! What a drawing is made of.

use crate::Point;

/// Red, green, blue and alpha.
pub type Colour = [f32; 4];

pub(super) const BLUE: Colour = [0.0, 0.45, 0.7, 1.0];
pub(super) const VERMILION: Colour = [0.84, 0.37, 0.0, 1.0];
pub(super) const PALE_ORANGE: Colour = [0.9, 0.62, 0.0, 0.4];
pub(super) const PURPLE: Colour = [0.6, 0.15, 0.5, 1.0];
pub(super) const GREY: Colour = [0.35, 0.35, 0.35, 1.0];
pub(super) const BROWN: Colour = [0.45, 0.28, 0.1, 1.0];
pub(super) const PLATE: Colour = [1.0, 1.0, 1.0, 0.8];
pub(super) const WHITE: Colour = [1.0; 4];

/// One picture, which replaces the last. Later markers cover earlier ones.
#[derive(Clone, Debug)]
pub struct Drawing {
    pub frame: String,
    pub markers: Vec<Marker>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Marker {
    pub namespace: &'static str,
    pub figure: Figure,
    pub colour: Colour,
}

/// Each is the marker type of that name. Lengths are in metres.
#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    LineStrip { points: Vec<Point>, width: f64 },
    LineList { points: Vec<Point>, width: f64 },
    TriangleList { points: Vec<Point> },
    Text { text: String, centre: Point, height: f64 },
}
