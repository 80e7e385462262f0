//! A verdict as RViz markers.
//!
//! Each thing has a shape of its own, and the colours are Okabe and Ito's, so nothing rests on red against green.

mod boxes;
mod pen;
#[cfg(test)]
mod tests;

use nalgebra::Vector2;
use r2r::geometry_msgs::msg as geometry;
use r2r::goal_reachability::msg::Verdict;
use r2r::visualization_msgs::msg::MarkerArray;

use crate::Point;
use crate::world::World;
use pen::{Colour, Pen, is_drawable, regular};

const BLUE: Colour = [0.0, 0.45, 0.7, 1.0];
const VERMILION: Colour = [0.84, 0.37, 0.0, 1.0];
const PALE_ORANGE: Colour = [0.9, 0.62, 0.0, 0.4];
const PURPLE: Colour = [0.6, 0.15, 0.5, 1.0];
const GREY: Colour = [0.35, 0.35, 0.35, 1.0];
const WHITE: Colour = [1.0; 4];

/// The size, in metres, below which a picture's parts shrink no further.
const SMALLEST_VIEW: f64 = 4.0;

/// The whole picture. `start` and `goal` are in the verdict's frame, if they are known.
pub(crate) fn markers(verdict: &Verdict, start: Option<Point>, goal: Option<Point>, world: &World) -> MarkerArray {
    let [start, goal] = [start, goal].map(|point| point.filter(|&point| is_drawable(point)));
    let cycle: Vec<Point> = verdict.cycle.iter().filter_map(known).collect();
    let (pinch, nearest) = (known(&verdict.pinch), known(&verdict.nearest_reachable));

    // The robot and the headline are sized to be seen with everything in view, the rest to be seen with the cycle.
    let all = Bounds::of(cycle.iter().copied().chain([start, goal, pinch, nearest].into_iter().flatten()));
    let (far, near) =
        (all.unit(), if cycle.is_empty() { all.unit() } else { Bounds::of(cycle.iter().copied()).unit() });
    let (headline, colour) = headline(verdict.status);

    let mut pen = Pen::new(&verdict.header.frame_id);
    pen.fill("boxes", &boxes::on_cycle(&cycle, world), PALE_ORANGE);
    pen.outline("cycle", &cycle, 0.45 * (near * far).sqrt(), VERMILION);
    if let Some(start) = start {
        pen.fill("start", &[regular::<24>(start, far, 0.0)], BLUE);
        pen.text("start", "robot", start + Vector2::y() * 1.3 * far, 1.8 * far, BLUE);
    }
    if let Some(nearest) = nearest {
        pen.fill("nearest_reachable", &[regular::<4>(nearest, 1.2 * near, 0.125)], BLUE);
        label(&mut pen, "nearest_reachable", "nearest\nreachable", nearest, goal, near, BLUE);
    }
    if let Some(pinch) = pinch {
        pen.fill("pinch", &[regular::<4>(pinch, 1.6 * near, 0.0)], WHITE);
        pen.fill("pinch", &[regular::<4>(pinch, 1.2 * near, 0.0)], PURPLE);
        label(&mut pen, "pinch", "gap", pinch, goal, near, PURPLE);
    }
    if let Some(goal) = goal {
        if colour == VERMILION {
            let [a, b, c, d] = regular(goal, 1.6 * near, 0.125);
            pen.segments("goal", &[[a, c], [b, d]], 0.55 * near, colour);
        } else {
            pen.outline("goal", &regular::<24>(goal, 1.3 * near, 0.0), 0.45 * near, colour);
        }
    }
    let foot = Point::new((all.low.x + all.high.x) / 2.0, all.high.y + 5.0 * far);
    pen.text("text", &format!("{headline}\n{}", verdict.reason), foot, 2.2 * far, colour);
    pen.finish()
}

/// Names a point, on the side of it that faces away from the goal.
fn label(pen: &mut Pen, namespace: &str, text: &str, point: Point, goal: Option<Point>, unit: f64, colour: Colour) {
    let away = goal.and_then(|goal| (point - goal).try_normalize(0.0)).unwrap_or_else(Vector2::y);
    let height = 1.8 * unit;
    let longest = text.lines().map(str::len).max().unwrap_or(0);
    let half = Vector2::new(0.25 * longest as f64, 0.5 * text.lines().count() as f64) * height;
    let centre = point + away.component_mul(&half.add_scalar(2.5 * unit));
    pen.text(namespace, text, centre - Vector2::y() * half.y, height, colour);
}

fn headline(status: u8) -> (&'static str, Colour) {
    let headlines = [
        (Verdict::REACHABLE as u8, "REACHABLE", BLUE),
        (Verdict::UNREACHABLE as u8, "UNREACHABLE", VERMILION),
        (Verdict::START_OCCUPIED as u8, "START OCCUPIED", VERMILION),
        (Verdict::GOAL_OCCUPIED as u8, "GOAL OCCUPIED", VERMILION),
        (Verdict::START_OUTSIDE_MAP as u8, "START OUTSIDE THE MAP", VERMILION),
        (Verdict::GOAL_OUTSIDE_MAP as u8, "GOAL OUTSIDE THE MAP", VERMILION),
    ];
    headlines.into_iter().find(|row| row.0 == status).map_or(("NO VERDICT", GREY), |row| (row.1, row.2))
}

/// A verdict holds NaN where a point does not apply.
fn known(point: &geometry::Point) -> Option<Point> {
    Some(Point::new(point.x, point.y)).filter(|&point| is_drawable(point))
}

#[derive(Default)]
struct Bounds {
    low: Point,
    high: Point,
}

impl Bounds {
    fn of(points: impl Iterator<Item = Point>) -> Self {
        let each = points.map(|point| Self { low: point, high: point });
        each.reduce(|a, b| Self { low: a.low.inf(&b.low), high: a.high.sup(&b.high) }).unwrap_or_default()
    }

    /// The radius of a dot that is easy to see when these bounds fill the screen.
    fn unit(&self) -> f64 {
        (self.high - self.low).max().max(SMALLEST_VIEW) / 50.0
    }
}
