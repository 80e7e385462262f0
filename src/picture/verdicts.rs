//! The picture of `check`, `survey` and `approach`: a caption, the map, a close-up if the cause is too small to see, and a legend.

use std::io;

use nalgebra::Vector2;

use super::answered::{Answered, Standing};
use super::canvas::{CHARACTER_WIDTH, Canvas};
use super::caption::{caption, wrap};
use super::overlay::Overlay;
use super::panel::Panel;
use super::rectangle::{bounding_box, rectangle};
use super::ruler::{self, Ruler};
use super::style::{
    BAND, CYCLE, FRAME, INK, LINE_HEIGHT, LIVE, OUTSIDE, PLACE, PLACE_CUT_OFF, ROBOT, SAMPLE_WIDTH, Sample, Symbol,
    TARGET, UNKNOWN, ZONE, lay_out_legend,
};
use crate::Point;
use crate::footprint::Pose;
use crate::grid::{Geometry, Grid, GridKind};
use crate::world::{Status, World};

const MARGIN: f64 = 16.0;
const MIN_WIDTH: f64 = 640.0;
const OVERVIEW_ROOM: Vector2<f64> = Vector2::new(920.0, 860.0);
const CLOSE_UP_ROOM: Vector2<f64> = Vector2::new(440.0, 440.0);

/// Draws the answers that `world` gave for these goals.
pub(crate) fn verdicts_png(world: &World, start: Pose, answers: &[Answered]) -> io::Result<Vec<u8>> {
    png(world, Some(start), [&[], answers], &[], |columns| caption(answers, columns))
}

/// Draws some targets, with the places and the poses of the first of them.
pub(crate) fn approach_png(
    world: &World,
    start: Pose,
    answers: &[Answered],
    standings: &[Standing<'_>],
) -> io::Result<Vec<u8>> {
    let reached = answers.iter().filter(|answer| answer.verdict.status == Status::Reachable).count();
    png(world, Some(start), [&[], answers], standings, |columns| match answers.len() {
        1 => caption(answers, columns),
        all => vec![format!("{reached} OF {all} TARGETS HAVE A POSE")],
    })
}

/// Draws the areas that are cut off, and some goals. `total` is a sentence about them all.
pub(crate) fn survey_png(world: &World, start: Pose, both: [&[Answered]; 2], total: &str) -> io::Result<Vec<u8>> {
    let headline = match both[0].len() {
        0 => "NO AREA IS CUT OFF".to_owned(),
        1 => "1 AREA IS CUT OFF".to_owned(),
        count => format!("{count} AREAS ARE CUT OFF"),
    };
    png(world, Some(start), both, &[], |columns| [vec![headline], wrap(total, columns)].concat())
}

/// Draws the map alone, under a headline.
#[cfg(feature = "python")]
pub(crate) fn map_png(world: &World, headline: &str) -> io::Result<Vec<u8>> {
    png(world, None, [&[], &[]], &[], |_| vec![headline.to_owned()])
}

/// `caption` gives a headline and more lines, of at most so many characters.
fn png(
    world: &World,
    start: Option<Pose>,
    [areas, answers]: [&[Answered]; 2],
    standings: &[Standing<'_>],
    caption: impl FnOnce(usize) -> Vec<String>,
) -> io::Result<Vec<u8>> {
    let map = world.grid_and_laid().ok_or_else(|| io::Error::other("there is no map to draw"))?;
    let grid = map.0;
    let mut overlay = Overlay::new(grid.geometry(), world.footprint(), start);
    if standings.is_empty() {
        overlay.add_goals(answers)
    } else {
        overlay.add_targets(answers, standings)
    }
    overlay.add_areas(areas);
    let overview = Panel::new(world, &map, overview_window(grid, &overlay), OVERVIEW_ROOM);
    let close_up = |answer| close_up_window(grid.geometry(), start?.position, answer, overview.scale);
    let places =
        standings.iter().take(1).flat_map(|it| &it.places).map(|(centre, _)| grid.geometry().position(*centre));
    let round_places = bounding_box(places).filter(|_| answers.len() == 1);
    let round_places = round_places.map(|[min, max]| [min - Vector2::repeat(12.0), max + Vector2::repeat(12.0)]);
    let window = round_places.or_else(|| answers.iter().filter(|_| areas.is_empty()).find_map(close_up));
    let close_up = window.map(|window| (Panel::new(world, &map, window, CLOSE_UP_ROOM), None));
    let panels: Vec<_> = [(overview, window)].into_iter().chain(close_up).map(|it| (Ruler::of(&it.0), it)).collect();

    let width = panels.iter().map(|(ruler, (panel, _))| ruler.width + panel.size.x + MARGIN).sum::<f64>() - MARGIN;
    let width = width.max(MIN_WIDTH);
    let caption = caption((width / CHARACTER_WIDTH) as usize);
    let legend = legend(grid, world, &overlay, areas, answers);
    let places = lay_out_legend(&legend, width, CHARACTER_WIDTH);
    let panels_top = MARGIN + caption.len() as f64 * LINE_HEIGHT;
    let tallest = panels.iter().map(|(_, (panel, _))| panel.size.y).fold(0.0, f64::max);
    let legend_top = panels_top + tallest + ruler::HEIGHT + MARGIN / 2.0;
    let height = legend_top + places.last().map_or(0.0, |last| last.y) + LINE_HEIGHT / 2.0 + MARGIN / 2.0;

    let mut canvas = Canvas::new(Vector2::new(width + 2.0 * MARGIN, height));
    let is_good = areas.iter().chain(answers).all(|answer| answer.verdict.status == Status::Reachable);
    let headline_colour = if is_good { Symbol::Tick.colour() } else { CYCLE };
    for (index, line) in caption.iter().enumerate() {
        let left = Point::new(MARGIN, MARGIN / 2.0 + (index as f64 + 0.5) * LINE_HEIGHT);
        if index == 0 { canvas.bold_text(line, left, headline_colour) } else { canvas.text(line, left, INK) }
    }
    let mut corner = Point::new(0.0, panels_top);
    for (ruler, (panel, outlined)) in &panels {
        corner.x += MARGIN + ruler.width;
        canvas.paste(&panel.draw(&overlay, *outlined), corner);
        ruler.draw(&mut canvas, corner, panel.size);
        corner.x += panel.size.x;
    }
    for (&(sample, name), place) in legend.iter().zip(places) {
        draw_legend_entry(&mut canvas, sample, name, place + Vector2::new(MARGIN, legend_top));
    }
    canvas.into_png()
}

/// The known part of the map and all that is drawn on it: a saved map is often mostly unknown.
fn overview_window(grid: &Grid, overlay: &Overlay<'_>) -> [Point; 2] {
    let rows = grid.values().chunks(grid.geometry().width()).enumerate();
    let known = rows.filter_map(|(y, row)| {
        let (first, last) = (row.iter().position(|&value| value >= 0)?, row.iter().rposition(|&value| value >= 0)?);
        Some([Point::new(first as f64, y as f64), Point::new(last as f64 + 1.0, y as f64 + 1.0)])
    });
    let whole = [Point::origin(), Point::new(grid.geometry().width() as f64, grid.geometry().height() as f64)];
    let [min, max] = bounding_box(known.flatten().chain(overlay.positions())).unwrap_or(whole);
    let margin = Vector2::repeat(((max - min).max() * 0.03).max(1.0));
    [min - margin, max + margin]
}

/// The place that explains an answer, if it is too small to see at the overview's `scale`.
fn close_up_window(geometry: &Geometry, start: Point, answer: &Answered, scale: f64) -> Option<[Point; 2]> {
    const READABLE_CYCLE_PIXELS: f64 = 100.0;
    const READABLE_CELL_PIXELS: f64 = 1.5;
    const LEAST_HALF_SIDE_CELLS: f64 = 20.0;
    let Answered { goal, verdict, .. } = answer;
    let position = |point: &Point| geometry.position(*point);
    let (centre, half_side) = match bounding_box(verdict.cycle().iter().map(position)) {
        Some([min, max]) if (max - min).max() * scale < READABLE_CYCLE_PIXELS => {
            (nalgebra::center(&min, &max), (max - min).max() * 0.8)
        }
        _ if scale >= READABLE_CELL_PIXELS => return None,
        _ => {
            let spot = match verdict.status {
                Status::StartOccupied => start,
                Status::GoalOccupied => goal.position,
                _ => verdict.pinch?,
            };
            (position(&spot), (verdict.passable_radius.unwrap_or(0.0) / geometry.resolution() * 6.0).max(50.0))
        }
    };
    let half = Vector2::repeat(half_side.max(LEAST_HALF_SIDE_CELLS));
    (CLOSE_UP_ROOM.x / (2.0 * half.x) >= 2.0 * scale).then(|| [centre - half, centre + half])
}

/// Only what the picture holds.
fn legend(
    grid: &Grid,
    world: &World,
    overlay: &Overlay<'_>,
    cut_off: &[Answered],
    answers: &[Answered],
) -> Vec<(Sample, &'static str)> {
    let (goals, verdicts) = (answers.len(), || cut_off.iter().chain(answers).map(|answer| &answer.verdict));
    let options = world.options();
    let is_inflated = options.robot_radius > 0.0 || options.grid_kind == GridKind::Costmap;
    let unknown = if options.allow_unknown { "unknown" } else { "unknown (blocked)" };
    let mut drawn = overlay.positions();
    let areas = [
        (true, Sample::Area(INK), "obstacle"),
        (world.statistics().obstacles > 0, Sample::Area(LIVE), "live obstacle"),
        (is_inflated, Sample::Area(BAND), "too close for the robot"),
        (grid.values().contains(&-1), Sample::Area(UNKNOWN), unknown),
        (world.zones().is_some(), Sample::Area(ZONE), "keep-out zone"),
        (drawn.any(|position| grid.geometry().cell_of(position).is_none()), Sample::Area(OUTSIDE), "outside the map"),
        (verdicts().any(|it| !it.cycle().is_empty()), Sample::Line(CYCLE), "cycle"),
        (verdicts().any(|it| !it.cage().is_empty()), Sample::Line(CYCLE), "cage of the robot's origin"),
        (!overlay.robots.is_empty(), Sample::Line(ROBOT), "footprint"),
        (!overlay.targets.is_empty(), Sample::Line(TARGET), "target"),
        (overlay.places.values().any(|&is_reached| is_reached), Sample::Area(PLACE), "places, with arrows on the best"),
        (
            overlay.places.values().any(|&is_reached| !is_reached),
            Sample::Area(PLACE_CUT_OFF),
            "places that are cut off",
        ),
    ];
    let symbols = [
        (Symbol::Tick, "reachable"),
        (Symbol::Cross, "not reachable"),
        (Symbol::GoalUsed, "goal used, within the tolerance"),
        (Symbol::Pinch, "too narrow"),
        (Symbol::Nearest, "nearest reachable"),
    ];
    // A symbol that stands once, with its label, explains itself.
    let is_marked =
        |symbol| overlay.marks.iter().any(|mark| mark.symbol == symbol && (goals > 1 || mark.label.is_none()));
    let symbols = symbols.map(|(symbol, name)| (is_marked(symbol), Sample::Symbol(symbol), name));
    areas.into_iter().chain(symbols).filter_map(|(is_held, sample, name)| is_held.then_some((sample, name))).collect()
}

fn draw_legend_entry(canvas: &mut Canvas, sample: Sample, name: &str, left: Point) {
    let centre = left + Vector2::x() * 12.0;
    match sample {
        Sample::Area(colour) => {
            let patch = rectangle([centre - Vector2::new(11.0, 8.0), centre + Vector2::new(11.0, 8.0)]);
            canvas.fill(&patch, colour, 1.0);
            canvas.stroke(&patch, FRAME, 1.0);
        }
        Sample::Line(colour) => {
            canvas.stroke(&[centre - Vector2::x() * 10.0, centre + Vector2::x() * 10.0], colour, 4.0)
        }
        Sample::Symbol(symbol) => canvas.symbol(symbol, centre),
    }
    canvas.text(name, left + Vector2::x() * SAMPLE_WIDTH, INK);
}
