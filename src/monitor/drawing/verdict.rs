//! What is drawn of a verdict.
//!
//! Each thing has a shape of its own, and the colours are Okabe and Ito's, so nothing rests on red against green.

use super::layout::{Bounds, Labels};
use super::marker::{BLUE, BROWN, Colour, Drawing, GREY, PALE_ORANGE, PLATE, PURPLE, VERMILION, WHITE};
use super::pen::{Pen, is_drawable, regular};
use crate::Point;
use crate::convex::Shape;
use crate::grid::{BitPlane, Cell, Connectivity, Crop, Labelling, Octagon, Rect, Span};
use crate::monitor::cycle::cells_on;
use crate::monitor::verdict::Report;
use crate::world::{Status, Verdict, World};

/// Of the live obstacles on a cycle, the most that are drawn, and the most that are named.
const MOST_BLOCKERS: usize = 200;
const MOST_NAMES: usize = 4;

/// What the gate adds to a verdict: what the robot waits for, or why the planner fails.
#[derive(Clone, PartialEq)]
pub(crate) struct Remark {
    pub namespace: &'static str,
    pub text: String,
    /// What each place is called.
    pub label: &'static str,
    pub places: Vec<Point>,
}

/// The whole picture. `start` and `goal` are in the verdict's frame, if they are known.
pub(crate) fn draw(
    report: &Report,
    [start, goal]: [Option<Point>; 2],
    remark: Option<&Remark>,
    world: &World,
) -> Drawing {
    let verdict = report.answer.as_ref().ok();
    let [start, goal, pinch, nearest] =
        [start, goal, verdict.and_then(|it| it.pinch), verdict.and_then(|it| it.nearest_reachable)]
            .map(|point| point.filter(|&point| is_drawable(point)));
    let cycle: Vec<Point> = verdict.iter().flat_map(|it| it.outline()).copied().filter(|&at| is_drawable(at)).collect();
    // Only a tolerance takes it out of the goal's own cell.
    let is_elsewhere = |used: &Point| {
        goal.zip(world.grid())
            .is_some_and(|(goal, grid)| grid.geometry().cell_at(goal) != grid.geometry().cell_at(*used))
    };
    let goal_used = verdict.and_then(|it| it.goal_used).filter(|used| is_elsewhere(used) && is_drawable(*used));
    let points = [start, goal, goal_used, pinch, nearest].into_iter().flatten();
    let (headline, colour) = headline(report.status());

    // Two radii for a dot: one that is easy to see with everything in view, and one that leaves the cycle legible.
    let (all, round_cycle) =
        (Bounds::of(cycle.iter().copied().chain(points.clone())), Bounds::of(cycle.iter().copied()));
    let far = all.span() / 55.0;
    let near = if cycle.is_empty() { far } else { far.min(round_cycle.span() / 28.0) };
    let middle = if cycle.is_empty() { goal.unwrap_or(all.centre()) } else { round_cycle.centre() };
    let unit_at = |point: Point| if (point - middle).amax() > round_cycle.span() { far } else { near };

    let to_move = shapes(report.to_move.as_ref().map_or(&[], |to_move| &to_move.obstacles), world);
    let mut blockers = shapes(verdict.map_or(&[], Verdict::blockers), world);
    blockers.retain(|(id, _)| to_move.iter().all(|(other, _)| other != id));
    let moved = &to_move[..to_move.len().min(MOST_NAMES)];
    let named = &blockers[..blockers.len().min(MOST_NAMES)];

    let mut pen = Pen::default();
    let mut labels = Labels::default();
    points.for_each(|point| labels.reserve(point, 1.6 * unit_at(point)));
    moved
        .iter()
        .chain(named)
        .map(|(_, shape)| square_round(shape))
        .for_each(|(centre, radius)| labels.reserve(centre, radius));
    let mut name = |pen: &mut Pen, namespace: &'static str, text: &str, point: Point, radius: f64, colour: Colour| {
        let unit = unit_at(point);
        let Bounds { low, high } =
            labels.place(text, 1.9 * unit, point, radius.max(1.6 * unit) + 0.4 * unit, point - middle);
        // A name cannot be read on a wall or a costmap.
        pen.fill("plates", &[[low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)]], PLATE);
        pen.text(namespace, text, Point::new(low.x.midpoint(high.x), low.y), 1.9 * unit, colour);
    };

    let is_cage = verdict.is_some_and(|verdict| !verdict.cage().is_empty());
    let [strip, band] = if is_cage { ["cage", "cage_band"] } else { ["cycle", "cycle_band"] };
    pen.fill("boxes", &walls_on_cycle(if is_cage { &[] } else { &cycle }, world), PALE_ORANGE);
    let outlines = blockers.iter().chain(&to_move).map(|(_, shape)| (shape.points(), shape.radius().max(0.2 * near)));
    pen.strokes("blockers", outlines, BROWN);
    // RViz thins a line strip at its corners, so a band of even width lies over it.
    pen.outline(strip, &cycle, 0.2 * near, VERMILION);
    pen.strokes(band, [(&cycle[..], 0.2 * near)], VERMILION);
    if round_cycle.span() < 3.0 * far && !cycle.is_empty() {
        pen.outline("locator", &regular::<48>(middle, 3.0 * far, 0.0), 0.25 * far, VERMILION);
    }
    if let Some((footprint, pose)) = world.footprint().zip(verdict.and_then(Verdict::stuck_at)) {
        pen.strokes("footprint", [(&footprint.placed(pose)[..], 0.15 * near)], BLUE);
    }
    if let Some(start) = start {
        pen.fill("start", &[regular::<24>(start, unit_at(start), 0.0)], BLUE);
        name(&mut pen, "start", "robot", start, 0.0, BLUE);
    }
    if let Some(pinch) = pinch {
        pen.fill("pinch", &[regular::<4>(pinch, 1.4 * unit_at(pinch), 0.0)], WHITE);
        pen.fill("pinch", &[regular::<4>(pinch, unit_at(pinch), 0.0)], PURPLE);
        name(&mut pen, "pinch", if is_cage { "sticks here" } else { "gap" }, pinch, 0.0, PURPLE);
    }
    if let Some(nearest) =
        nearest.filter(|&nearest| pinch.is_none_or(|pinch| !is_cage || (pinch - nearest).norm() > unit_at(pinch)))
    {
        pen.fill("nearest_reachable", &[regular::<4>(nearest, 0.8 * unit_at(nearest), 0.125)], BLUE);
        name(&mut pen, "nearest_reachable", "nearest\nreachable", nearest, 0.0, BLUE);
    }
    if let (Some(goal), Some(used)) = (goal, goal_used) {
        pen.segments("goal_used", &[[goal, used]], 0.15 * unit_at(used), colour);
        pen.fill("goal_used", &[regular::<3>(used, unit_at(used), 0.25)], colour);
        name(&mut pen, "goal_used", "goal used", used, 0.0, colour);
    }
    for (id, shape) in moved {
        let (centre, radius) = square_round(shape);
        pen.outline("to_move", &regular::<4>(centre, 1.5 * radius + near, 0.125), 0.3 * near, BLUE);
        name(&mut pen, "to_move", &format!("move {id}"), centre, radius + near, BLUE);
    }
    for (id, shape) in named {
        let (centre, radius) = square_round(shape);
        name(&mut pen, "blockers", id, centre, radius, BROWN);
    }
    if let Some(goal) = goal {
        let unit = unit_at(goal);
        if colour == VERMILION {
            let [a, b, c, d] = regular(goal, 1.4 * unit, 0.125);
            pen.segments("goal", &[[a, c], [b, d]], 0.5 * unit, colour);
        } else {
            pen.outline("goal", &regular::<24>(goal, 1.3 * unit, 0.0), 0.45 * unit, colour);
        }
        name(&mut pen, "goal", "goal", goal, 0.0, colour);
    }
    for (remark, &at) in
        remark.iter().flat_map(|remark| remark.places.iter().map(move |at| (remark, at))).take(MOST_NAMES)
    {
        pen.outline(remark.namespace, &regular::<8>(at, 3.0 * unit_at(at), 0.0625), 0.45 * unit_at(at), BROWN);
        name(&mut pen, remark.namespace, remark.label, at, 3.0 * unit_at(at), BROWN);
    }
    let remark = remark.map_or(String::new(), |remark| format!("{}\n", remark.text));
    let foot = Point::new(all.centre().x, clear_above(&all, far, world));
    pen.text("text", &format!("{headline}\n{remark}{}", report.reason()), foot, 2.1 * far, colour);
    Drawing { frame: report.header.frame.clone(), markers: pen.markers }
}

/// The shapes that some sorted ids name.
fn shapes<'a>(ids: &[String], world: &'a World) -> Vec<(&'a str, &'a Shape)> {
    let is_named = |id: &str| ids.binary_search_by(|name| name.as_str().cmp(id)).is_ok();
    world.live_shapes().filter(|it| is_named(it.0)).map(|(id, shape, _)| (id, shape)).take(MOST_BLOCKERS).collect()
}

/// Its centre, and half its side.
fn square_round(shape: &Shape) -> (Point, f64) {
    let bounds = Bounds::of(shape.points().iter().copied());
    (bounds.centre(), (bounds.high - bounds.low).max() / 2.0 + shape.radius())
}

/// A y at which text covers nothing of the picture, nor of the map if that ends soon enough.
fn clear_above(picture: &Bounds, unit: f64, world: &World) -> f64 {
    let top_of_map = world.grid().map(|grid| grid.geometry().bounds()[1].y);
    let top = top_of_map.filter(|top| top - picture.high.y < picture.span() / 2.0);
    (picture.high.y + 4.0 * unit).max(top.map_or(f64::MIN, |top| top + unit))
}

fn headline(status: Option<Status>) -> (&'static str, Colour) {
    match status {
        Some(Status::Reachable) => ("REACHABLE", BLUE),
        Some(Status::Unreachable) => ("UNREACHABLE", VERMILION),
        Some(Status::StartOccupied) => ("START OCCUPIED", VERMILION),
        Some(Status::GoalOccupied) => ("GOAL OCCUPIED", VERMILION),
        Some(Status::StartOutsideMap) => ("START OUTSIDE THE MAP", VERMILION),
        Some(Status::GoalOutsideMap) => ("GOAL OUTSIDE THE MAP", VERMILION),
        Some(Status::NoMap | Status::InvalidInput | Status::Undecided) | None => ("NO VERDICT", GREY),
    }
}

/// A wall may run on far from the cycle. It is drawn only this many metres from it, on every side alike.
const MARGIN: f64 = 0.6;
/// And in cells.
const WIDEST_MARGIN: f64 = 64.0;

/// The walls that a cycle runs through, as each box's corners, anticlockwise. Boxes that repeat from row to row are drawn as one.
fn walls_on_cycle(cycle: &[Point], world: &World) -> Vec<[Point; 4]> {
    let (Some(grid), Some(blocked)) = (world.grid(), world.blocked_plane()) else { return Vec::new() };
    let geometry = grid.geometry();
    let (cells, margin) = (cells_on(cycle, geometry), (MARGIN / geometry.resolution()).min(WIDEST_MARGIN));
    if cells.is_empty() {
        return Vec::new();
    }
    let mut drawn = Crop::empty(Rect::around(&cells).grown(margin as i32).within(geometry.rect()));
    cells.iter().for_each(|&cell| drawn.fill(Span::of_cell(cell)));
    let (rect, near) = (drawn.plane.rect(), Octagon::round(margin).inflated(&drawn.plane, drawn.plane.rect()));
    let (x0, y0) = (drawn.rect.x0, drawn.rect.y0);

    // In this plane the walls near the cycle are the clear cells, so that each is a region.
    let mut walls = BitPlane::full(rect);
    for span in near.spans_in(rect) {
        let on_map = Span { y: span.y + y0, x0: span.x0 + x0, x1: span.x1 + x0 };
        blocked
            .set_spans(on_map.rect())
            .for_each(|wall| walls.erase(Span { x0: wall.x0 - x0, x1: wall.x1 - x0, ..span }));
    }
    let labelling = Labelling::of(&walls, Connectivity::Eight);
    let regions = labelling.on(&walls);
    let crossed = regions.holding(&cells.iter().map(|cell| Cell::new(cell.x - x0, cell.y - y0)).collect::<Vec<_>>());
    let runs = rect.rows().flat_map(|y| regions.spans(y)).filter(|(_, wall)| crossed.contains(wall));
    let mut runs: Vec<Span> = runs.map(|(run, _)| Span { y: run.y + y0, x0: run.x0 + x0, x1: run.x1 + x0 }).collect();
    runs.sort_unstable_by_key(|run| (run.x0, run.x1, run.y));
    runs.chunk_by(|below, above| (below.x0, below.x1, below.y + 1) == (above.x0, above.x1, above.y))
        .map(|stack| {
            let Span { y, x0, x1 } = stack[0];
            let top = y + stack.len() as i32;
            [(x0, y), (x1, y), (x1, top), (x0, top)].map(|(x, y)| geometry.point_at(Point::new(x.into(), y.into())))
        })
        .collect()
}
