//! Lines, fills and text as markers that RViz accepts.

use std::f64::consts::TAU;

use nalgebra::Vector2;
use r2r::geometry_msgs::msg::{self as geometry, Pose, Quaternion, Vector3};
use r2r::std_msgs::msg::{ColorRGBA, Header};
use r2r::visualization_msgs::msg::{Marker, MarkerArray};

use crate::Point;

/// Red, green, blue and alpha.
pub(super) type Colour = [f32; 4];

/// Each marker lies this many metres above the one before, so that later ones cover earlier ones.
const LAYER: f64 = 0.01;
const LINE_LENGTH: usize = 64;

/// Draws one picture, which replaces the last.
pub(super) struct Pen {
    header: Header,
    markers: Vec<Marker>,
}

impl Pen {
    pub fn new(frame: &str) -> Self {
        // Stamp zero means the latest transform, which a latched picture still has an hour later.
        let header = Header { frame_id: frame.to_owned(), ..Header::default() };
        let clear = Marker { header: header.clone(), action: Marker::DELETEALL as i32, ..Marker::default() };
        Self { header, markers: vec![clear] }
    }

    pub fn finish(self) -> MarkerArray {
        MarkerArray { markers: self.markers }
    }

    pub fn outline(&mut self, namespace: &str, corners: &[Point], width: f64, colour: Colour) {
        let closed: Vec<Point> = corners.iter().chain(corners.first()).copied().collect();
        self.add_points(namespace, Marker::LINE_STRIP as i32, &closed, line_scale(width), colour);
    }

    pub fn segments(&mut self, namespace: &str, segments: &[[Point; 2]], width: f64, colour: Colour) {
        self.add_points(namespace, Marker::LINE_LIST as i32, segments.as_flattened(), line_scale(width), colour);
    }

    /// Convex polygons, anticlockwise.
    pub fn fill<const N: usize>(&mut self, namespace: &str, polygons: &[[Point; N]], colour: Colour) {
        let fans = polygons.iter().flat_map(|corners| fan(corners)).flatten();
        let scale = Vector3 { x: 1.0, y: 1.0, z: 1.0 };
        self.add_points(namespace, Marker::TRIANGLE_LIST as i32, &fans.collect::<Vec<_>>(), scale, colour);
    }

    /// Closed polylines, each drawn this far to either side, with round corners. One point gives a disc.
    pub fn strokes<'a>(
        &mut self,
        namespace: &str,
        lines: impl IntoIterator<Item = (&'a [Point], f64)>,
        colour: Colour,
    ) {
        let mut triangles = Vec::new();
        for (corners, radius) in lines {
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                if let Some(along) = (to - from).try_normalize(0.0) {
                    let left = Vector2::new(-along.y, along.x) * radius;
                    triangles.extend(fan(&[from - left, to - left, to + left, from + left]));
                }
                // A long cycle has thousands of corners, each too small to be seen as round.
                match corners.len() {
                    ..=32 => triangles.extend(fan(&regular::<16>(from, radius, 0.0))),
                    _ => triangles.extend(fan(&regular::<4>(from, radius, 0.0))),
                }
            }
        }
        self.fill(namespace, &triangles, colour);
    }

    /// Text whose last line rests on `foot`.
    pub fn text(&mut self, namespace: &str, text: &str, foot: Point, height: f64, colour: Colour) {
        let lines = wrapped(text);
        let centre = foot + Vector2::y() * height * lines.len() as f64 / 2.0;
        if !lines.is_empty() && is_drawable(centre) {
            // scale.x is the width of a space, in half metres. RViz 2 otherwise sizes it for text a metre high.
            let scale = Vector3 { x: height * 0.56, y: height, z: height };
            let marker = self.add(namespace, Marker::TEXT_VIEW_FACING as i32, scale, colour);
            (marker.pose.position.x, marker.pose.position.y) = (centre.x, centre.y);
            marker.text = lines.join("\n");
        }
    }

    fn add_points(&mut self, namespace: &str, kind: i32, points: &[Point], scale: Vector3, colour: Colour) {
        if !points.is_empty() && points.iter().all(|&point| is_drawable(point)) {
            let points = points.iter().map(|point| geometry::Point { x: point.x, y: point.y, z: 0.0 }).collect();
            self.add(namespace, kind, scale, colour).points = points;
        }
    }

    fn add(&mut self, namespace: &str, kind: i32, scale: Vector3, [r, g, b, a]: Colour) -> &mut Marker {
        let index = self.markers.len();
        self.markers.push(Marker {
            header: self.header.clone(),
            ns: namespace.to_owned(),
            id: index as i32,
            type_: kind,
            action: Marker::ADD as i32,
            pose: Pose {
                position: geometry::Point { x: 0.0, y: 0.0, z: LAYER * index as f64 },
                orientation: Quaternion { x: 0.0, y: 0.0, z: 0.0, w: 1.0 },
            },
            scale,
            color: ColorRGBA { r, g, b, a },
            frame_locked: true,
            ..Marker::default()
        });
        &mut self.markers[index]
    }
}

/// RViz draws in single precision, and refuses what is not finite there.
pub(super) fn is_drawable(point: Point) -> bool {
    point.iter().all(|at| at.abs() < 1e15)
}

/// A regular polygon, anticlockwise from the corner that is `turn` of a full turn from the x axis.
pub(super) fn regular<const N: usize>(centre: Point, radius: f64, turn: f64) -> [Point; N] {
    std::array::from_fn(|corner| {
        let (sin, cos) = (TAU * (turn + corner as f64 / N as f64)).sin_cos();
        centre + Vector2::new(cos, sin) * radius
    })
}

fn fan(corners: &[Point]) -> impl Iterator<Item = [Point; 3]> {
    corners[1..].windows(2).map(|edge| [corners[0], edge[0], edge[1]])
}

fn line_scale(width: f64) -> Vector3 {
    Vector3 { x: width, y: 0.0, z: 0.0 }
}

/// Short lines, a clause to each, in the characters that RViz's font has.
fn wrapped(text: &str) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for paragraph in text.replace(": ", ":\n").replace("; ", ";\n").lines() {
        let first = lines.len();
        for word in paragraph.split_whitespace() {
            let word = word.replace(|character: char| !character.is_ascii_graphic(), "?");
            match lines[first..].last_mut() {
                Some(line) if line.len() + word.len() < LINE_LENGTH => line.extend([" ", &word]),
                _ => lines.push(word),
            }
        }
    }
    lines
}
