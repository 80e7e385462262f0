//! One world through a seeded mix of every operation, held after each to the model and to a world built afresh.

mod judge;

use std::collections::BTreeMap;
use std::time::Duration;

use goal_reachability::Point;
use goal_reachability::convex::Shape;
use goal_reachability::grid::{Cell, Geometry, Grid, Options, Patch};
use goal_reachability::world::{Detail, ObstacleChange, Status, World};
use judge::{Model, cells_of, judge, random_geometry, random_grid, random_options, random_point, random_values};
use nalgebra::{Rotation2, Vector2};

/// What the world has been told, kept the plain way.
struct Story {
    rng: fastrand::Rng,
    grid: Grid,
    options: Options,
    live: BTreeMap<String, ObstacleChange>,
    now: Duration,
    start: Point,
    goal: Point,
}

fn to_segment(point: Point, a: Point, b: Point) -> f64 {
    let along = if a == b { 0.0 } else { (point - a).dot(&(b - a)) / (b - a).norm_squared() };
    (point - (a + (b - a) * along.clamp(0.0, 1.0))).norm()
}

fn sides(points: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    points.iter().copied().zip(points.iter().copied().cycle().skip(1))
}

fn holds(outline: &[Point], point: Point) -> bool {
    let crosses = |&(a, b): &(Point, Point)| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y)
    };
    outline.len() > 2 && sides(outline).filter(crosses).count() % 2 == 1
}

fn touches(shape: &Shape, geometry: &Geometry, cell: Cell) -> bool {
    let corner =
        |(x, y)| geometry.centre(cell) + Rotation2::new(geometry.yaw()) * Vector2::new(x, y) * geometry.resolution();
    let square = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(corner);
    let straddles = |a: Point, b: Point, c: Point, d: Point| (b - a).perp(&(c - a)) * (b - a).perp(&(d - a)) < 0.0;
    let near = |(a, b), (c, d)| {
        (straddles(a, b, c, d) && straddles(c, d, a, b))
            || to_segment(a, c, d).min(to_segment(c, a, b)) <= shape.radius()
    };
    holds(shape.points(), square[0])
        || holds(&square, shape.points()[0])
        || sides(shape.points()).any(|side| sides(&square).any(|other| near(side, other)))
}

impl Story {
    fn model(&self) -> Model {
        let geometry = self.grid.geometry();
        let marks = |change: &ObstacleChange| match change {
            ObstacleChange::Add { shape, .. } => {
                cells_of(geometry).filter(|&cell| touches(shape, geometry, cell)).collect()
            }
            ObstacleChange::Hits { points, .. } => points.iter().filter_map(|&hit| geometry.cell_at(hit)).collect(),
            _ => unreachable!(),
        };
        Model::new(&self.grid, self.options, self.live.iter().map(|(id, change)| (id.clone(), marks(change))).collect())
    }

    fn near(&mut self, point: Point, spread: f64) -> Point {
        point + Vector2::new(self.rng.f64() - 0.5, self.rng.f64() - 0.5) * spread
    }

    fn patch(&mut self) -> (Cell, usize, Vec<i8>) {
        let (geometry, rng) = (*self.grid.geometry(), &mut self.rng);
        let (x, y) = (rng.usize(..geometry.width()), rng.usize(..geometry.height()));
        let (most_x, most_y) = [(1, 1), (1, 1), (1, 30), (3, 3), (200, 2), (200, 30)][rng.usize(..6)];
        let width = rng.usize(1..=most_x.min(geometry.width() - x));
        let height = rng.usize(1..=most_y.min(geometry.height() - y));
        let density = [0.0, 0.0, 0.3, 1.0][rng.usize(..4)];
        let patch = random_values(rng, width * height, density);
        let mut values = self.grid.values().to_vec();
        for (index, &value) in patch.iter().enumerate() {
            values[(y + index / width) * geometry.width() + x + index % width] = value;
        }
        self.grid = Grid::new(geometry, values).unwrap();
        (Cell::new(x as i32, y as i32), width, patch)
    }

    fn obstacle_change(&mut self, model: &Model) -> ObstacleChange {
        let (id, centre) = (format!("box {}", self.rng.u8(..4)), random_point(&mut self.rng, model));
        let expires = self.rng.bool().then(|| self.now + Duration::from_secs(self.rng.u64(1..4)));
        let (kind, count, spread) = (self.rng.u8(..12), self.rng.usize(1..6), [0.6, 2.0, 7.0][self.rng.usize(..3)]);
        let points: Vec<Point> = (0..count).map(|_| self.near(centre, spread)).collect();
        let (id, change) = match (kind, Shape::new(points.clone(), [0.0, 0.0, 0.1, 0.4][self.rng.usize(..4)])) {
            (0, _) => {
                self.live.retain(|id, _| id == "scan");
                return ObstacleChange::RemoveAll;
            }
            (1..=2, _) => ("scan".to_owned(), ObstacleChange::Hits { sensor: "scan".to_owned(), points, expires }),
            (3..=7, Ok(shape)) => (id.clone(), ObstacleChange::Add { id, shape, expires }),
            _ => {
                self.live.remove(&id);
                return ObstacleChange::Remove(id);
            }
        };
        self.live.insert(id, change.clone());
        change
    }

    fn act(&mut self, world: &mut World, model: &Model) {
        match self.rng.u8(..40) {
            0..=12 => {
                let (corner, width, values) = self.patch();
                world.apply_patch(Patch::new(corner, width, values.len() / width, &values).unwrap()).unwrap();
            }
            13..=16 => {
                (0..self.rng.u8(..3)).for_each(|_| drop(self.patch()));
                world.set_grid(self.grid.clone());
            }
            17..=23 => {
                world.update_obstacles((0..self.rng.u8(1..3)).map(|_| self.obstacle_change(model)).collect()).unwrap()
            }
            24..=25 => {
                self.now += Duration::from_secs(1);
                let before = self.live.len();
                self.live.retain(|_, change| match change {
                    ObstacleChange::Add { expires, .. } | ObstacleChange::Hits { expires, .. } => {
                        expires.is_none_or(|at| at > self.now)
                    }
                    _ => unreachable!(),
                });
                assert_eq!(world.expire(self.now), self.live.len() < before);
            }
            26..=32 => self.start = self.near(self.start, 0.9),
            33..=34 => self.start = random_point(&mut self.rng, model),
            35..=37 => self.goal = random_point(&mut self.rng, model),
            38 => {
                self.options = random_options(&mut self.rng);
                world.set_options(self.options).unwrap();
            }
            _ => {
                let (old, rng) = (*self.grid.geometry(), &mut self.rng);
                let origin = old.centre(Cell::new(rng.i32(-2..2), rng.i32(-2..2)));
                let moved =
                    Geometry::new(old.width() + rng.usize(..3), old.height() + rng.usize(..2), 0.25, origin, old.yaw());
                self.grid = random_grid(rng, moved.unwrap());
                world.set_grid(self.grid.clone());
            }
        }
    }
}

#[test]
fn an_incremental_world_agrees_with_the_model_and_with_a_fresh_world() {
    let (mut unreachable, mut blamed) = (0, 0);
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (geometry, options) = (random_geometry(&mut rng), random_options(&mut rng));
        let grid = random_grid(&mut rng, geometry);
        let mut model = Model::new(&grid, options, Vec::new());
        let (start, goal) = (random_point(&mut rng, &model), random_point(&mut rng, &model));
        let mut world = World::new(options).unwrap();
        world.set_grid(grid.clone());
        let mut story = Story { rng, grid, options, live: BTreeMap::new(), now: Duration::ZERO, start, goal };
        for step in 0..80 {
            println!("seed {seed}, step {step}");
            // Changes often pile up between two questions.
            for _ in 0..[1, 1, 1, 4][story.rng.usize(..4)] {
                story.act(&mut world, &model);
            }
            model = story.model();
            assert_eq!(world.grid(), Some(&story.grid));
            assert!(cells_of(&model.geometry).all(|cell| world.is_blocked(cell) == model.is_blocked(cell)));
            let verdict = world.watch(story.start, story.goal, Detail::Explained);
            judge(&model, story.start, story.goal, &verdict, true);

            if let (Status::Unreachable, Some(start), Some(goal)) =
                (verdict.status, verdict.start_used, verdict.goal_used)
            {
                assert_eq!(world.verify_cycle(verdict.cycle(), start, goal), Ok(()));
            }

            let mut fresh = World::new(story.options).unwrap();
            fresh.update_obstacles(story.live.values().cloned().collect()).unwrap();
            fresh.set_grid(story.grid.clone());
            let [ours, theirs] = [&verdict, &fresh.watch(story.start, story.goal, Detail::Explained)]
                .map(|v| (v.status, v.start_used, v.goal_used, v.nearest_reachable, v.passable_radius, v.may_open));
            assert_eq!(ours, theirs);

            let other = random_point(&mut story.rng, &model);
            judge(&model, story.start, other, &world.check(story.start, other, Detail::Explained), true);
            unreachable += usize::from(verdict.status == Status::Unreachable);
            blamed += usize::from(!verdict.blockers().is_empty());
        }
    }
    assert!(unreachable > 1000 && blamed > 100, "{unreachable} unreachable, {blamed} with blockers");
}

#[test]
fn a_kept_cycle_stays_true_and_tight_while_single_cells_fill_its_room() {
    let geometry = Geometry::new(20, 16, 0.25, Point::origin(), 0.0).unwrap();
    let ends = [Cell::new(1, 1), Cell::new(10, 8)];
    let [start, goal] = ends.map(|cell| geometry.centre(cell));
    let mut kept = 0;
    for seed in 0..60 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut options = Options::default();
        (options.connectivity, options.start_tolerance) = (random_options(&mut rng).connectivity, 0.0);
        let is_wall = |cell: Cell| (33..=52).contains(&((cell.x - 10).pow(2) + (cell.y - 8).pow(2)));
        let mut world = World::new(options).unwrap();
        world.set_grid(
            Grid::new(geometry, cells_of(&geometry).map(|cell| i8::from(is_wall(cell)) * 100).collect()).unwrap(),
        );
        let mut last = world.watch(start, goal, Detail::Proof);
        for step in 0..200 {
            println!("seed {seed}, step {step}");
            // Walls that grow inwards shorten the perimeter without parting the room.
            let leans = |cell: &Cell| {
                world.is_blocked(Cell::new(cell.x - 1, cell.y)) && world.is_blocked(Cell::new(cell.x, cell.y - 1))
            };
            let open = cells_of(&geometry).filter(|cell| !ends.contains(cell) && !world.is_blocked(*cell));
            let is_choosy = seed % 2 == 0 && rng.u8(..10) > 0;
            let Some(cell) = rng.choice(Vec::from_iter(open.filter(|cell| !is_choosy || leans(cell)))) else { break };
            world.apply_patch(Patch::new(cell, 1, 1, &[100]).unwrap()).unwrap();
            let verdict = world.watch(start, goal, Detail::Proof);
            judge(&Model::new(world.grid().unwrap(), options, Vec::new()), start, goal, &verdict, false);
            kept += usize::from(verdict.cycle() == last.cycle());
            last = verdict;
        }
    }
    assert!(kept > 1000, "{kept} were kept");
}

#[test]
fn a_fence_built_cell_by_cell_inside_a_long_cycle_takes_its_place() {
    let geometry = Geometry::new(40, 40, 1.0, Point::origin(), 0.0).unwrap();
    let [start, goal] = [Cell::new(1, 1), Cell::new(20, 20)].map(|cell| geometry.centre(cell));
    let distance = |cell: Cell| (cell.x - 20).abs().max((cell.y - 20).abs());
    let values = cells_of(&geometry).map(|cell| i8::from(distance(cell) == 16) * 100).collect();
    let mut world = World::new(Options::default()).unwrap();
    world.set_grid(Grid::new(geometry, values).unwrap());
    for cell in cells_of(&geometry).filter(|&cell| distance(cell) == 3) {
        world.watch(start, goal, Detail::Proof);
        world.apply_patch(Patch::new(cell, 1, 1, &[100]).unwrap()).unwrap();
    }
    let verdict = world.watch(start, goal, Detail::Proof);
    judge(&Model::new(world.grid().unwrap(), Options::default(), Vec::new()), start, goal, &verdict, false);
}
