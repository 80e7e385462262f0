//! The robot's outline, as Nav2's costmap makes it.

use std::f64::consts::TAU;

use super::reader::MAX_AMOUNT;
use crate::Point;
use crate::footprint::Footprint;

/// The radius by which Nav2 inflates for this padded footprint: the least distance from its edges to the robot's
/// origin, `centre`. In `published_footprint` that is the robot's position.
///
/// `None` unless there are three vertices and all is finite.
pub fn inscribed_radius(polygon: &[Point], centre: Point) -> Option<f64> {
    let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
    let mut distances = edges.map(|(&from, &to)| {
        let (edge, offset) = (to - from, centre - from);
        let along = if from == to { 0.0 } else { (offset.dot(&edge) / edge.norm_squared()).clamp(0.0, 1.0) };
        (offset - edge * along).norm()
    });
    let least = distances.try_fold(f64::MAX, |least, distance| distance.is_finite().then(|| least.min(distance)));
    least.filter(|_| polygon.len() >= 3)
}

/// What stands in for a round robot. The sines of its right angles are not quite 0, so [`padded`] moves those vertices
/// sideways, as Nav2 does.
pub(super) fn sixteen_gon(radius: f64) -> Vec<Point> {
    let angles = (0..16).map(|corner| f64::from(corner) * TAU / 16.0);
    angles.map(|angle| Point::new(angle.cos() * radius, angle.sin() * radius)).collect()
}

/// Each vertex moves away from each axis that it is not on.
pub(super) fn padded(polygon: &[Point], padding: f64) -> Vec<Point> {
    polygon.iter().map(|vertex| vertex.map(|at| if at == 0.0 { at } else { at + at.signum() * padding })).collect()
}

/// A footprint of our own, written as Nav2 writes one. An empty one is a round robot.
pub(crate) fn parse_footprint(text: &str) -> Result<Option<Footprint>, String> {
    match text.replace(['\n', '\r'], " ").trim() {
        "" | "[]" => Ok(None),
        text => Footprint::new(parse(text)?).map(Some).map_err(|error| error.to_string()),
    }
}

/// Takes what Nav2 takes. Fails with what is wrong.
pub(super) fn parse(text: &str) -> Result<Vec<Point>, &'static str> {
    Some(parse_vertices(text)?).filter(|polygon| polygon.len() >= 3).ok_or("it has fewer than three vertices")
}

/// Any number of them. As in Nav2, commas count as spaces.
pub(crate) fn parse_vertices(text: &str) -> Result<Vec<Point>, &'static str> {
    let (mut polygon, mut numbers, mut depth, mut rest) = (Vec::new(), Vec::new(), 0, text);
    while let Some(next) = rest.chars().next() {
        let mut length = 1;
        match (next, depth) {
            (',' | ' ' | '\t', _) => {}
            ('[', 0 | 1) => depth += 1,
            (']', 1) => depth = 0,
            (']', 2) => {
                let [x, y] = std::mem::take(&mut numbers)[..] else { return Err("a vertex is not two numbers") };
                polygon.push(Point::new(x, y));
                depth = 1;
            }
            ('[' | ']', _) => return Err("its brackets are not [[x, y], ...]"),
            (_, 2) => {
                let (number, after) = leading_number(rest).ok_or("a coordinate is not a number")?;
                numbers.push(number);
                length = rest.len() - after.len();
            }
            ('\n' | '\r', _) => return Err("it holds a line break"),
            _ => return Err("its brackets are not [[x, y], ...]"),
        }
        rest = &rest[length..];
    }
    if depth == 0 { Ok(polygon) } else { Err("a bracket is not closed") }
}

/// As C++ streams read one: it ends at a second point, and at a sign outside its exponent.
fn leading_number(text: &str) -> Option<(f64, &str)> {
    let text = text.trim_ascii_start();
    let digits = |text: &str| text.len() - text.trim_start_matches(|digit: char| digit.is_ascii_digit()).len();
    let signed_digits = |text: &str| {
        let sign = usize::from(text.starts_with(['+', '-']));
        sign + digits(&text[sign..])
    };
    let mut end = signed_digits(text);
    end += text[end..].strip_prefix('.').map_or(0, |fraction| 1 + digits(fraction));
    end += text[end..].strip_prefix(['e', 'E']).map_or(0, |exponent| 1 + signed_digits(exponent));
    text[..end].parse().ok().filter(|number: &f64| number.abs() <= MAX_AMOUNT).map(|number| (number, &text[end..]))
}
