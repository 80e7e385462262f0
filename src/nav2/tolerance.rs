//! The goals that Nav2's grid planners may report as reached, though no free cells join them to the start.
//!
//! NavFn rounds a point to a cell where we floor it, clears the cell that it starts from, and settles for any cell in
//! a square round the goal. Smac does not test its start cell, and its disc round the goal lies inside that square.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Point;
use crate::grid::{Cell, Geometry, Rect, Region, Regions, Span};
use crate::world::World;

// Distances are in cells, along each axis, from a point to a cell's centre.
/// How far off the centre of the cell is that NavFn rounds a point to.
const ROUNDING: f64 = 1.0;
/// Smac computes positions in single precision.
const SLACK: f64 = 0.01;

/// The most that any of the planners allows itself.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    /// How far from the goal a path may end, in metres.
    pub tolerance: f64,
    /// The longest way between two places that it tests, in cells.
    pub step: f64,
    /// How far from the start the robot may truly be, in metres.
    pub stray: f64,
}

/// For each goal in turn, whether a planner could plan that far. False is certain; true is not. All false without a grid.
pub(crate) fn planner_may_reach(world: &mut World, start: Point, goals: &[Point], allowance: Allowance) -> Vec<bool> {
    let geometry = world.grid().map(|grid| *grid.geometry());
    let placed = geometry.and_then(|geometry| Some((geometry, position_on(&geometry, start)?, world.regions()?)));
    let Some((geometry, start, regions)) = placed else { return vec![false; goals.len()] };
    let reach = allowance.tolerance / geometry.resolution() + ROUNDING + SLACK;
    let hops = Hops::find(regions, geometry.rect().y1, allowance.step);
    // The regions that a first step lands in, out of a cell that is not tested.
    let first_step =
        |from| square(&geometry, from, ROUNDING + allowance.step + SLACK).filter_map(|cell| regions.at(cell));
    let mut entered: FxHashSet<Region> = first_step(start).collect();
    let stray = allowance.stray / geometry.resolution();
    let may_be_in = |cell: &Cell| (Point::new(cell.x.into(), cell.y.into()) - start).add_scalar(0.5).norm() <= stray;
    entered.extend(square(&geometry, start, stray).filter(may_be_in).filter_map(|cell| regions.at(cell)));
    hops.spread(&mut entered);

    let mut may_reach = |(index, goal): (usize, &Point)| {
        let Some(goal) = position_on(&geometry, *goal) else { return false };
        let is_entered = |&cell: &Cell| regions.at(cell).is_some_and(|region| entered.contains(&region));
        let ends: Vec<Cell> = square(&geometry, goal, reach).filter(is_entered).collect();
        if index + 1 < goals.len() {
            // Smac ends a leg on a cell's corner, and may start the next from the blocked cell beside it.
            entered.extend(ends.iter().flat_map(|end| first_step(Point::new(end.x.into(), end.y.into()))));
            hops.spread(&mut entered);
        }
        // In the last column or row, Smac Hybrid looks a cost up half a cell on, and so reads some other cell's.
        let is_misread = allowance.step > 1.0
            && (goal.x + 1.0 >= geometry.width() as f64 || goal.y + 1.0 >= geometry.height() as f64);
        !ends.is_empty() || (goal - start).amax() <= reach + stray || is_misread
    };
    goals.iter().enumerate().map(&mut may_reach).collect()
}

/// The point in cells, unless every planner would call it off the map.
fn position_on(geometry: &Geometry, point: Point) -> Option<Point> {
    let position = geometry.position(point);
    let within = |at: f64, side: usize| (-SLACK..side as f64 + SLACK).contains(&at);
    (within(position.x, geometry.width()) && within(position.y, geometry.height())).then_some(position)
}

/// The cells of the map whose centres are within `reach` of `position` along each axis.
fn square(geometry: &Geometry, position: Point, reach: f64) -> impl Iterator<Item = Cell> + use<> {
    let first = |at: f64| (at - reach - 0.5).ceil() as i32;
    let past = |at: f64| (at + reach + 0.5).floor() as i32;
    let rect = Rect { x0: first(position.x), y0: first(position.y), x1: past(position.x), y1: past(position.y) };
    rect.within(geometry.rect()).cells()
}

/// For each region, those within a step of it. Smac Hybrid and Lattice test only the ends of a step, so they can hop there.
#[derive(Default)]
struct Hops(FxHashMap<Region, FxHashSet<Region>>);

impl Hops {
    /// `step` is in cells, between two points anywhere in theirs. A step of 1 goes to a neighbour, and hops nothing.
    fn find(regions: Regions<'_>, rows: i32, step: f64) -> Self {
        let mut hops = Self::default();
        if step <= 1.0 {
            return hops;
        }
        let spans: Vec<Vec<_>> = (0..rows).map(|y| regions.spans(y).collect()).collect();
        for rise in 0..=(step.ceil() as usize).min(spans.len() - 1) {
            let rows_between = rise.saturating_sub(1) as f64;
            let widest_gap = (step * step - rows_between * rows_between).sqrt().min(f64::from(u16::MAX)) as i32;
            spans.iter().zip(&spans[rise..]).for_each(|(row, above)| hops.join_rows(row, above, widest_gap));
        }
        hops
    }

    /// Adds every region that any number of hops lead to.
    fn spread(&self, entered: &mut FxHashSet<Region>) {
        let mut unvisited: Vec<Region> = entered.iter().copied().collect();
        while let Some(region) = unvisited.pop() {
            unvisited.extend(self.0.get(&region).into_iter().flatten().filter(|&&next| entered.insert(next)));
        }
    }

    fn join_rows(&mut self, row: &[(Span, Region)], mut above: &[(Span, Region)], widest_gap: i32) {
        for &(span, region) in row {
            above = &above[above.iter().take_while(|(other, _)| span.x0 - other.x1 > widest_gap).count()..];
            for &(_, other) in above.iter().take_while(|(other, _)| other.x0 - span.x1 <= widest_gap) {
                if other != region {
                    self.0.entry(region).or_default().insert(other);
                    self.0.entry(other).or_default().insert(region);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::{Grid, Options};

    const SIDE: i32 = 16;

    fn planner_may_reach(world: &mut World, start: Point, goals: &[Point], tolerance: f64) -> Vec<bool> {
        super::planner_may_reach(world, start, goals, Allowance { tolerance, step: 1.0, stray: 0.0 })
    }

    #[test]
    fn allows_wherever_long_steps_between_free_cells_lead() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut refused = 0;
        for _ in 0..300 {
            let mut world = world_of(|_| random.f64() < 0.95);
            let allowance = Allowance { tolerance: 0.0, step: 1.5 + random.f64() * 2.0, stray: 0.0 };
            let mut visited = vec![Point::new(8.0, 8.0)];
            for _ in 0..3000 {
                let (sin, cos) = (random.f64() * std::f64::consts::TAU).sin_cos();
                let next = visited[random.usize(..visited.len())] + nalgebra::Vector2::new(cos, sin) * allowance.step;
                if !world.is_blocked(Cell::new(next.x.floor() as i32, next.y.floor() as i32)) {
                    visited.push(next);
                }
            }
            let mut allows = |goal| super::planner_may_reach(&mut world, visited[0], &[goal], allowance)[0];
            assert!(visited.iter().rev().take(5).all(|&goal| allows(goal)));
            refused += usize::from(!allows(Point::new(1.5, 1.5)));
        }
        assert!(refused > 100, "{refused} refused");
    }

    fn world_of(blocked: impl FnMut(Cell) -> bool) -> World {
        let cells = (0..SIDE * SIDE).map(|index| Cell::new(index % SIDE, index / SIDE));
        let values = cells.map(blocked).map(|blocked| i8::from(blocked) * 100).collect();
        let geometry = Geometry::new(SIDE as usize, SIDE as usize, 1.0, Point::origin(), 0.0).unwrap();
        let mut world = World::new(Options::default()).unwrap();
        world.set_grid(Grid::new(geometry, values).unwrap());
        world
    }

    /// The cells that a search reaches from `start`, which it does not test.
    fn flood(world: &World, start: Cell, diagonals: bool) -> Vec<Cell> {
        let mut reached = vec![start];
        let mut next = 0;
        while let Some(&Cell { x, y }) = reached.get(next) {
            next += 1;
            for (dx, dy) in (0..9).map(|step| (step % 3 - 1, step / 3 - 1)) {
                let cell = Cell::new(x + dx, y + dy);
                if (diagonals || dx * dy == 0) && !world.is_blocked(cell) && !reached.contains(&cell) {
                    reached.push(cell);
                }
            }
        }
        reached
    }

    fn navfn_reaches(world: &World, start: Point, goal: Point, tolerance: f64) -> bool {
        let rounded = |x: f64, y: f64| Cell::new(x.round() as i32, y.round() as i32);
        let reached = flood(world, rounded(start.x, start.y), false);
        let offsets = || (0..=(2.0 * tolerance) as i32).map(|step| f64::from(step) - tolerance).chain([0.0]);
        offsets().any(|dx| offsets().any(|dy| reached.contains(&rounded(goal.x + dx, goal.y + dy))))
    }

    fn smac_reaches(world: &World, start: Point, goal: Point, tolerance: f64) -> bool {
        flood(world, Cell::new(start.x as i32, start.y as i32), true).into_iter().any(|cell| {
            cell == Cell::new(goal.x as i32, goal.y as i32)
                || (Point::new(cell.x.into(), cell.y.into()) - goal).norm() < tolerance
        })
    }

    #[test]
    fn allows_all_that_models_of_navfn_and_smac_reach() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut reached, mut refused) = (0, 0);
        for _ in 0..4000 {
            let mut world = world_of(|_| random.f64() < 0.72);
            let [start, goal] = [(); 2].map(|()| Point::new(random.f64(), random.f64()) * f64::from(SIDE));
            let tolerance = random.f64() * 3.0;
            let allowed = planner_may_reach(&mut world, start, &[goal], tolerance)[0];
            if navfn_reaches(&world, start, goal, tolerance) || smac_reaches(&world, start, goal, tolerance) {
                assert!(allowed, "{start} to {goal} within {tolerance}");
                reached += 1;
            }
            refused += usize::from(!allowed);
        }
        assert!(reached > 500 && refused > 500, "{reached} reached, {refused} refused");
    }

    #[test]
    fn tolerance_is_a_square_one_cell_wider() {
        let mut world = world_of(|cell| cell.x > 3 || cell.y > 3);
        let mut allows = |x, y| planner_may_reach(&mut world, Point::new(0.5, 0.5), &[Point::new(x, y)], 5.0)[0];
        assert!(allows(9.5, 9.5));
        assert!(!allows(9.6, 3.5));
    }

    #[test]
    fn stuck_robot_reaches_only_the_square_round_it() {
        let mut world = world_of(|_| true);
        let goals = [Point::new(5.0, 5.0), Point::new(9.0, 2.0)];
        assert_eq!(planner_may_reach(&mut world, Point::new(2.0, 2.0), &goals, 3.0), [true, false]);
    }

    #[test]
    fn waypoint_opens_a_wall_only_if_it_is_one_cell_thick() {
        let goals = [Point::new(9.5, 8.0), Point::new(1.5, 8.0)];
        for (wall, opens) in [(8..9, true), (7..9, false)] {
            let mut world = world_of(|cell| wall.contains(&cell.x));
            assert_eq!(planner_may_reach(&mut world, Point::new(14.5, 8.0), &goals, 2.0), [true, opens]);
        }
    }

    #[test]
    fn tolerance_does_not_help_off_the_map() {
        let mut world = world_of(|_| false);
        let (inside, outside) = (Point::new(15.5, 8.0), Point::new(16.1, 8.0));
        let goals = [Point::new(16.0, 8.0), outside, Point::new(f64::NAN, 0.0)];
        assert_eq!(planner_may_reach(&mut world, inside, &goals, 1e300), [true, false, false]);
        assert_eq!(planner_may_reach(&mut world, outside, &[inside], 5.0), [false]);
    }
}
