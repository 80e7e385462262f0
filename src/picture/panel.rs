//! One view of a map, with cycles and marks on it. It shows the grid in its own axes, as its image does.

use nalgebra::Vector2;

use super::canvas::{CHARACTER_WIDTH, Canvas, TEXT_HEIGHT};
use super::overlay::Overlay;
use super::rectangle::rectangle;
use super::style::{
    BAND, CYCLE, FRAME, INK, LIVE, OUTSIDE, PLACE, PLACE_CUT_OFF, ROBOT, Rgb, SHUT_IN_OPACITY, Symbol, TARGET, UNKNOWN,
    WHITE, ZONE, scale_bar,
};
use crate::Point;
use crate::grid::{Cell, Grid, Laid};
use crate::world::World;

pub(super) struct Panel<'a> {
    world: &'a World,
    grid: &'a Grid,
    laid: &'a Laid,
    /// The position in the grid of the top left corner.
    corner: Point,
    /// Pixels along a cell.
    pub(super) scale: f64,
    pub(super) size: Vector2<f64>,
}

impl<'a> Panel<'a> {
    /// The shorter side is at least so many pixels, so that a corridor's picture has room for its labels.
    const MIN_SIDE: f64 = 160.0;

    /// A view of the `window`, in cells, that fits in `room` pixels.
    pub(super) fn new(
        world: &'a World,
        (grid, laid): &'a (&'a Grid, Laid),
        [min, max]: [Point; 2],
        room: Vector2<f64>,
    ) -> Self {
        let fit = room.component_div(&(max - min)).min();
        // Whole pixels keep all cells the same size.
        let scale = if fit >= 4.0 { fit.floor() } else { fit };
        let size = ((max - min) * scale).map(|side| side.round().max(Self::MIN_SIDE));
        let corner = nalgebra::center(&min, &max) + Vector2::new(-size.x, size.y) / (2.0 * scale);
        Self { world, grid, laid, corner: corner.map(|at| (at * scale).round() / scale), scale, size }
    }

    pub(super) fn pixel(&self, position: Point) -> Point {
        Point::new(position.x - self.corner.x, self.corner.y - position.y) * self.scale
    }

    /// The point of the map's frame at a pixel.
    pub(super) fn place(&self, pixel: Point) -> Point {
        self.grid.geometry().point_at(self.corner + Vector2::new(pixel.x, -pixel.y) / self.scale)
    }

    /// `outlined` is a window, in cells, that another panel shows.
    pub(super) fn draw(&self, overlay: &Overlay<'_>, outlined: Option<[Point; 2]>) -> Canvas {
        let mut canvas = Canvas::new(self.size);
        canvas.shade(|column, row| self.ground(column, row, overlay));
        for (outline, radius) in &overlay.targets {
            // A round pen on a line of no length would leave no disc.
            let mut outline: Vec<Point> = outline.iter().map(|&vertex| self.pixel(vertex)).collect();
            outline[0].x += 0.05;
            canvas.fill(&outline, TARGET, 0.5);
            canvas.stroke(&outline, TARGET, (2.0 * radius * self.scale).max(3.0) as f32);
        }
        for cycle in &overlay.proofs {
            let outline: Vec<Point> = cycle.iter().map(|&vertex| self.pixel(vertex)).collect();
            let width = (self.scale as f32 / 3.0).clamp(if overlay.proofs.len() > 4 { 2.0 } else { 3.5 }, 8.0);
            canvas.fill(&outline, CYCLE, SHUT_IN_OPACITY);
            canvas.stroke(&outline, WHITE, width + 2.0);
            canvas.stroke(&outline, CYCLE, width);
        }
        for (robot, sticks) in &overlay.robots {
            let outline: Vec<Point> = robot.iter().map(|&vertex| self.pixel(vertex)).collect();
            canvas.fill(&outline, ROBOT, if *sticks { 0.35 } else { 0.1 });
            canvas.stroke(&outline, ROBOT, if *sticks { 3.5 } else { 1.5 });
        }
        for &(position, heading) in &overlay.arrows {
            let (tip, ahead) = (self.pixel(position), Vector2::new(heading.x, -heading.y));
            let [left, right] =
                [1.0, -1.0].map(|side| tip - ahead * 7.0 + Vector2::new(-ahead.y, ahead.x) * 7.0 * side);
            let arrow = [tip + ahead * 10.0, left, tip - ahead * 3.0, right, tip + ahead * 10.0];
            canvas.stroke(&arrow, WHITE, 3.0);
            canvas.fill(&arrow, ROBOT, 1.0);
        }
        if let Some(window) = outlined {
            let centre = self.pixel(nalgebra::center(&window[0], &window[1]));
            let half = ((window[1] - window[0]) * self.scale / 2.0).map(|half| half.max(Symbol::REACH + 6.0));
            canvas.stroke(&rectangle([centre - half, centre + half]), INK, 1.5);
        }
        self.draw_marks(&mut canvas, overlay);
        self.draw_scale_bar(&mut canvas);
        canvas.stroke(&rectangle([Point::origin(), self.size.into()]), FRAME, 2.0);
        canvas
    }

    /// The map's colour at a pixel. Where one pixel covers many cells, a thin wall among them still shows.
    fn ground(&self, column: usize, row: usize, overlay: &Overlay<'_>) -> Rgb {
        let offset = Vector2::new(column as f64 + 0.5, -(row as f64 + 0.5));
        let position = self.corner + offset / self.scale;
        let geometry = self.grid.geometry();
        let Some(cell) = geometry.cell_of(position) else { return OUTSIDE };
        let is_unknown = self.grid.value(cell).is_some_and(i8::is_negative);
        let colour = match (is_unknown, self.world.is_blocked(cell)) {
            _ if self.laid.is_live(cell) => LIVE,
            _ if self.laid.is_in_zone(cell) => ZONE,
            (true, true) if !self.world.options().allow_unknown => UNKNOWN,
            (_, true) => BAND,
            (true, false) => UNKNOWN,
            (false, false) => WHITE,
        };
        let place = overlay.places.get(&cell).map(|&is_reached| if is_reached { PLACE } else { PLACE_CUT_OFF });
        let covered = |at: f64, side: usize| {
            let half = if self.scale < 1.0 { 0.5 / self.scale } else { 0.0 };
            if half == 0.0 {
                at as usize..at as usize + 1
            } else {
                (at - half).round() as usize..((at + half).round() as usize).min(side)
            }
        };
        let (columns, rows) = (covered(position.x, geometry.width()), covered(position.y, geometry.height()));
        let lethal = self.world.options().obstacle_values();
        let count_in = |row: usize| {
            let values = self.grid.values_from(Cell::new(0, row as i32));
            values[columns.clone()].iter().filter(|&&value| lethal.contains(value)).count()
        };
        let obstacles: usize = rows.map(count_in).sum();
        place.unwrap_or(colour).mix(INK, (obstacles as f32 / columns.len().max(1) as f32).sqrt().min(1.0))
    }

    fn draw_marks(&self, canvas: &mut Canvas, Overlay { marks, arrows, .. }: &Overlay<'_>) {
        let reach = Vector2::repeat(Symbol::REACH);
        let visible = marks.iter().map(|mark| (mark, self.pixel(mark.position))).filter(|(_, at)| self.holds([*at; 2]));
        let symbols = visible.clone().map(|(_, at)| at).chain(arrows.iter().map(|arrow| self.pixel(arrow.0)));
        let mut taken: Vec<[Point; 2]> = symbols.map(|at| [at - reach, at + reach]).collect();
        // The first marks matter most, so they are drawn last and labelled first.
        visible.clone().rev().for_each(|(mark, at)| canvas.symbol(mark.symbol, at));
        for (mark, at) in visible {
            let Some(label) = &mark.label else { continue };
            let half = Vector2::new(label.len() as f64 * CHARACTER_WIDTH + 8.0, TEXT_HEIGHT) / 2.0;
            let sides =
                [[1.0, 0.0], [-1.0, 0.0], [0.0, -1.0], [0.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [-1.0, -1.0]];
            let centres = sides.map(|side| at + Vector2::from(side).component_mul(&(half + reach).add_scalar(2.0)));
            let places = centres.into_iter().map(|centre| [centre - half, centre + half]);
            let is_free = |[min, max]: [Point; 2]| !taken.iter().any(|other| min < other[1] && other[0] < max);
            // A label on a wall would look like a gap in it.
            let places = places.filter(|&place| self.holds(place) && is_free(place));
            if let Some(place) = places.min_by_key(|&place| canvas.dark_pixels(place)) {
                canvas.fill(&rectangle(place), WHITE, 0.85);
                canvas.text(label, place[0] + Vector2::new(4.0, half.y), mark.symbol.colour());
                taken.push(place);
            }
        }
    }

    fn holds(&self, [min, max]: [Point; 2]) -> bool {
        min >= Point::origin() && max <= self.size.into()
    }

    fn draw_scale_bar(&self, canvas: &mut Canvas) {
        let pixels_a_metre = self.scale / self.grid.geometry().resolution();
        let (metres, label) = scale_bar(self.size.x / 6.0 / pixels_a_metre);
        let left = Point::new(10.0, self.size.y - 14.0);
        let right = left + Vector2::x() * metres * pixels_a_metre;
        let beyond = Vector2::new(label.len() as f64 * CHARACTER_WIDTH + 12.0, 10.0);
        canvas.fill(&rectangle([left - Vector2::new(6.0, 10.0), right + beyond]), WHITE, 0.85);
        canvas.stroke(&[left - Vector2::y() * 5.0, left, right, right - Vector2::y() * 5.0], INK, 2.0);
        canvas.text(&label, right + Vector2::x() * 8.0, INK);
    }
}
