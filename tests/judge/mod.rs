//! The model done the slow and obvious way, with flood fills, to judge verdicts by.

mod model;

use goal_reachability::Point;
use goal_reachability::grid::{Cell, Connectivity, Geometry, Grid, GridKind, Options, verify_cycle};
use goal_reachability::world::{Status, Verdict};
pub use model::{Model, cells_of};

pub fn random_geometry(rng: &mut fastrand::Rng) -> Geometry {
    let width = [1, 2, 5, 9, 14, 23, 62, 63, 64, 65, 127, 130][rng.usize(..12)];
    let height = rng.usize(1..if width > 30 { 12 } else { 24 });
    let yaw = [0.0, 0.0, 0.7, -2.0][rng.usize(..4)];
    Geometry::new(width, height, 0.25, Point::new(-1.5, 2.0), yaw).unwrap()
}

pub fn random_values(rng: &mut fastrand::Rng, count: usize, density: f64) -> Vec<i8> {
    let value = |_| match rng.f64() {
        draw if draw < density => [100, 100, 100, 100, 100, 99, 70][rng.usize(..7)],
        draw if draw > 0.96 => -1,
        _ => 0,
    };
    (0..count).map(value).collect()
}

/// Noise, with a few long walls so that rooms and doors occur.
pub fn random_grid(rng: &mut fastrand::Rng, geometry: Geometry) -> Grid {
    let (width, height) = (geometry.width(), geometry.height());
    let density = [0.0, 0.02, 0.06, 0.2, 0.45, 0.62][rng.usize(..6)];
    let mut values = random_values(rng, width * height, density);
    for _ in 0..rng.usize(..4) {
        let (x, y, length) = (rng.usize(..width), rng.usize(..height), rng.usize(1..30));
        let (dx, dy) = [(1, 0), (0, 1), (0, 1), (1, 1)][rng.usize(..4)];
        for step in (0..length).take_while(|step| x + step * dx < width && y + step * dy < height) {
            values[(y + step * dy) * width + x + step * dx] = 100;
        }
    }
    Grid::new(geometry, values).unwrap()
}

pub fn random_options(rng: &mut fastrand::Rng) -> Options {
    let mut options = Options::default();
    options.robot_radius = 0.25 * [0.0, 0.0, 0.0, 1.0, 1.5, 2.0, 2.3, 3.7][rng.usize(..8)];
    options.connectivity = if rng.bool() { Connectivity::Four } else { Connectivity::Eight };
    options.allow_unknown = rng.bool();
    options.grid_kind = if rng.u8(..5) == 0 { GridKind::Costmap } else { GridKind::Map };
    options.lethal_threshold = [100, 100, 65][rng.usize(..3)];
    options.start_tolerance = [0.0, 0.31, 0.83][rng.usize(..3)];
    options.goal_tolerance = [0.0, 0.0, 0.31, 0.83][rng.usize(..4)];
    options
}

/// Mostly in a free cell, and half the time at its very centre.
pub fn random_point(rng: &mut fastrand::Rng, model: &Model) -> Point {
    let geometry = model.geometry;
    let mut cell = Cell::new(rng.i32(-1..=geometry.width() as i32), rng.i32(-1..=geometry.height() as i32));
    if rng.u8(..4) > 0 {
        let free: Vec<Cell> = cells_of(&geometry).filter(|&cell| !model.is_blocked(cell)).collect();
        cell = rng.choice(free).unwrap_or(cell);
    }
    let spread = if rng.bool() { 0.0 } else { 0.7 * geometry.resolution() };
    geometry.centre(cell) + nalgebra::Vector2::new(rng.f64() - 0.5, rng.f64() - 0.5) * spread
}

/// Panics unless the verdict, and its explanation if it is `explained`, is what the model says.
pub fn judge(model: &Model, start: Point, goal: Point, verdict: &Verdict, explained: bool) {
    let geometry = &model.geometry;
    let (starts, goals) = (model.start_cells(start), model.goal_cells(goal));
    let reached = model.flood(&starts, |cell| !model.is_blocked(cell));
    let reached_goals: Vec<Cell> = goals.iter().copied().filter(|cell| reached.contains(cell)).collect();
    let status = match () {
        () if geometry.cell_at(start).is_none() => Status::StartOutsideMap,
        () if geometry.cell_at(goal).is_none() => Status::GoalOutsideMap,
        () if starts.is_empty() => Status::StartOccupied,
        () if goals.is_empty() => Status::GoalOccupied,
        () if reached_goals.is_empty() => Status::Unreachable,
        () => Status::Reachable,
    };
    assert_eq!(verdict.status, status);
    assert_eq!(verdict.cycle().is_empty(), status != Status::Unreachable);
    let nearest_of = |point: Option<Point>, cells: &[Cell]| {
        let (point, cell) = (point.unwrap(), geometry.cell_at(point.unwrap()).unwrap());
        assert!(cells.contains(&cell) && point == geometry.centre(cell));
        assert!(cells.iter().all(|&other| (geometry.centre(other) - goal).norm() > (point - goal).norm() - 1e-9));
        cell
    };
    if explained && matches!(status, Status::Unreachable | Status::GoalOccupied) {
        nearest_of(verdict.nearest_reachable, &Vec::from_iter(reached));
        // With no start cell named, any may be the one that counts.
        let used = verdict.start_used.and_then(|used| geometry.cell_at(used)).map_or(starts.clone(), |used| vec![used]);
        assert!(used.iter().any(|&used| verdict.may_open == Some(model.may_open(start, goal, used))));
    }
    if !matches!(status, Status::Reachable | Status::Unreachable) {
        return;
    }
    let goal_used = nearest_of(verdict.goal_used, if status == Status::Reachable { &reached_goals } else { &goals });
    let start_used = geometry.cell_at(verdict.start_used.unwrap()).unwrap();
    assert!(starts.contains(&start_used));
    assert_eq!(model.joins(start_used, goal_used, |cell| !model.is_blocked(cell)), status == Status::Reachable);
    if status == Status::Unreachable {
        judge_cycle(model, verdict, [start_used, goal_used]);
        if explained {
            judge_explanation(model, verdict, [start_used, goal_used]);
        }
    }
}

fn judge_cycle(model: &Model, verdict: &Verdict, ends: [Cell; 2]) {
    let mut options = Options::default();
    options.connectivity = model.options.connectivity;
    let values = cells_of(&model.geometry).map(|cell| if model.is_blocked(cell) { 100 } else { 0 }).collect();
    let [start, goal] = ends.map(|cell| model.geometry.centre(cell));
    verify_cycle(&Grid::new(model.geometry, values).unwrap(), &options, verdict.cycle(), start, goal).unwrap();

    let cells = model.cells_on(verdict.cycle());
    let perimeter = ends.map(|cell| model.perimeter(cell)).into_iter().min().unwrap();
    assert!(cells.len() <= perimeter * if options.connectivity == Connectivity::Eight { 2 } else { 1 });
    assert_eq!(cells.iter().collect::<std::collections::HashSet<_>>().len(), cells.len(), "the cycle is simple");

    let grid_separates = !model.joins(ends[0], ends[1], |cell| !model.grid_blocks(cell));
    assert_eq!(verdict.blockers(), if grid_separates { Vec::new() } else { model.ids_on(&cells) });
    assert_eq!(verdict.blockers().is_empty(), grid_separates);
}

fn judge_explanation(model: &Model, verdict: &Verdict, [start, goal]: [Cell; 2]) {
    let passes = |radius: f64| model.joins(start, goal, |cell| model.clearance(cell) > radius);
    let Some(radius) = verdict.passable_radius.map(|metres| metres / model.geometry.resolution()) else {
        return assert!(passes(f64::MAX));
    };
    assert!(!passes(radius + 1e-6));
    assert_eq!(verdict.pinch.is_some(), radius > 0.0);
    if let Some(pinch) = verdict.pinch {
        assert!(passes(radius - 1e-6));
        assert!((model.clearance(model.geometry.cell_at(pinch).unwrap()) - radius).abs() < 1e-6);
    }
}
