//! Small seeded grids, and flood fills.

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::grid::{Cell, Geometry, Grid, GridKind, Options, Patch};
use goal_reachability::world::{Detail, ObstacleChange, Status, Verdict, World};

use crate::judge::{Model, cells_of, judge, random_geometry, random_grid, random_options, random_point};
use crate::reader::{Reader, Tally, assert_length, encloses};
use crate::unreachable::{read_place_of_gap, read_who_is_shut_in, read_width_of_gap};

struct Facts {
    grid: Grid,
    live: Vec<(String, Vec<Cell>)>,
    model: Model,
    /// With unknown cells forbidden, and with them allowed.
    known: Model,
    allowing_unknown: Model,
}

/// Rooms in a row, with doors of any width that may be unknown or inflated, and one with such a stripe.
fn rooms(rng: &mut Rng) -> Grid {
    let (width, height) = (36, 11);
    let mut values = vec![0; width * height];
    for x in [8, 17, 26] {
        let (first, door) = (rng.usize(..6), [0, 0, 0, -1, 99][rng.usize(..5)]);
        let rows = first..first + rng.usize(..9);
        (0..height).for_each(|y| values[y * width + x] = if rows.contains(&y) { door } else { 100 });
    }
    let stripe = [0, 0, -1, 99][rng.usize(..4)];
    (0..height * width).filter(|index| (20..24).contains(&(index % width))).for_each(|index| values[index] = stripe);
    Grid::new(Geometry::new(width, height, 0.25, Point::origin(), 0.0).unwrap(), values).unwrap()
}

/// Walls round 12 square metres or so, with open space outside.
fn building(rng: &mut Rng) -> Grid {
    let (geometry, side) = (Geometry::new(30, 26, 0.25, Point::origin(), 0.0).unwrap(), rng.i32(6..9));
    let is_wall = |cell: Cell| (cell.x - 15).abs().max((cell.y - 13).abs()) == side;
    Grid::new(geometry, cells_of(&geometry).map(|cell| i8::from(is_wall(cell)) * 100).collect()).unwrap()
}

impl Facts {
    fn random(rng: &mut Rng) -> Self {
        let (geometry, mut options) = (random_geometry(rng), random_options(rng));
        options.goal_tolerance *= [1.0, 1.7][rng.usize(..2)];
        let grid = match rng.u8(..12) {
            0 => building(rng),
            1..5 => rooms(rng),
            _ => random_grid(rng, geometry),
        };
        let cells: Vec<Cell> = cells_of(grid.geometry()).collect();
        let carts = [0, 0, 1, 6][rng.usize(..4)];
        let hits = |index| (format!("cart_{index}"), rng.choose_multiple(cells.iter().copied(), 2));
        let live: Vec<_> = (0..carts).map(hits).collect();
        let model_with = |allow_unknown| {
            let mut options = options;
            options.allow_unknown = allow_unknown;
            Model::new(&grid, options, live.clone())
        };
        let [model, known, allowing_unknown] = [options.allow_unknown, false, true].map(model_with);
        Self { grid, live, model, known, allowing_unknown }
    }

    fn world(&self) -> World {
        let mut world = World::new(self.model.options).unwrap();
        world.set_grid(self.grid.clone());
        let hits = self.live.iter().map(|(sensor, cells)| ObstacleChange::Hits {
            sensor: sensor.clone(),
            points: cells.iter().map(|&cell| self.grid.geometry().centre(cell)).collect(),
            expires: None,
        });
        world.update_obstacles(hits.collect()).unwrap();
        world
    }

    fn cell(&self, point: impl Into<Option<Point>>) -> Cell {
        self.grid.geometry().cell_at(point.into().unwrap()).unwrap()
    }

    fn read_reachable(&self, reader: &mut Reader, [start, goal]: [Point; 2], verdict: &Verdict, is_explained: bool) {
        let Self { model, known, .. } = self;
        let by_known = known.flood(&known.start_cells(start), |cell| !known.is_blocked(cell));
        let (own, used) = (self.cell(goal), self.cell(verdict.goal_used));
        let needs_unknown = !known.goal_cells(goal).iter().any(|cell| by_known.contains(cell));
        assert_eq!(verdict.needs_unknown, is_explained.then_some(needs_unknown));
        if used != own {
            let is_blocked = model.is_blocked(own);
            reader.must_say(if is_blocked {
                "the goal itself is blocked"
            } else {
                "the goal itself is cut off from the start"
            });
            assert!(reader.names_place(", and only its tolerance is reached, at (#, #)", verdict.goal_used));
            let [distance] = reader.numbers(", # m away").unwrap();
            assert_length(distance, (verdict.goal_used.unwrap() - goal).norm());
        } else if reader.says("free space joins the start to the goal") {
            assert!(by_known.contains(&own));
        } else if reader.says("every way to the goal leads through unknown cells") {
            assert!(!by_known.contains(&own));
            assert_eq!(reader.says(", but known ones come within its tolerance"), !needs_unknown);
        } else {
            reader.must_say("free or unknown space joins the start to the goal");
            assert!(!is_explained && model.options.allow_unknown);
        }
        let is_blocked = model.is_blocked(self.cell(start));
        assert_eq!(reader.says(", once the robot has stepped out of its blocked cell"), is_blocked);
        assert_eq!(
            reader.says(", once the robot has stepped out of its unknown cell"),
            is_explained && !is_blocked && !needs_unknown && known.is_blocked(self.cell(start))
        );
        let is_said = reader.says("; every way there leads through unknown cells");
        assert_eq!(is_said, is_explained && used != own && !by_known.contains(&used));
    }

    fn read_unreachable(&self, reader: &mut Reader, [start, goal]: [Point; 2], verdict: &Verdict, is_explained: bool) {
        let Self { model, allowing_unknown, .. } = self;
        let (from, to) = (self.cell(verdict.start_used), self.cell(verdict.goal_used));
        let clause = "no way out of the robot's blocked cell leads to the goal; by the nearest, at (#, #), ";
        if reader.names_place(clause, verdict.start_used) {
            assert!(model.is_blocked(self.cell(start)));
        } else {
            // So what follows must hold wherever the robot steps out.
            let inside = |cell| encloses(verdict.cycle(), model.geometry.centre(cell));
            for cell in model.start_cells(start) {
                assert_eq!(inside(cell), inside(from));
                assert!(!is_explained || model.joins(from, cell, |cell| !model.is_blocked(cell)));
            }
        }
        let read_goal = |reader: &mut Reader| match to == self.cell(goal) {
            true => reader.must_say("the goal"),
            false => assert!(reader.names_place("the free cell (#, #) nearest the goal", verdict.goal_used)),
        };
        let gets_out = |cell| model.joins(cell, Cell::new(-1, -1), |cell| model.may_be_free(cell));
        if verdict.reason().contains("outside the walls") {
            read_goal(reader);
            reader.must_say(" lies outside the walls round the robot");
            assert!(encloses(verdict.cycle(), verdict.start_used.unwrap()) && gets_out(to) && !gets_out(from));
        } else {
            read_who_is_shut_in(reader, verdict, read_goal);
        }
        if !is_explained {
            return;
        }
        let (point_passes, robot) =
            (model.joins(from, to, |cell| model.clearance(cell) > 0.0), model.options.robot_radius);
        let passable = verdict.passable_radius.unwrap_or(0.0);
        if reader.says(", with no gap that a robot of any size could pass") {
            assert!(model.cells_on(verdict.cycle()).iter().all(|&cell| model.clearance(cell) == 0.0));
        } else if reader.says(", and as things stand no robot of any size could get to ") {
            read_goal(reader);
            assert!(!point_passes);
        } else if read_place_of_gap(reader, verdict, 2.0 * (robot.max(passable) + model.geometry.resolution())) {
            assert!(model.is_blocked(self.cell(verdict.pinch)));
            match reader.numbers(" passes only a radius under # m, and the costmap's inflation closes it") {
                Some([said]) => {
                    assert_length(said, passable);
                    assert!(model.options.grid_kind == GridKind::Costmap);
                    assert_eq!(self.grid.value(self.cell(verdict.pinch)), Some(99));
                }
                None => read_width_of_gap(reader, passable, robot),
            }
        } else {
            assert_eq!(reader.says("; there is a way that only inflation blocks"), point_passes);
        }
        let through_unknown = allowing_unknown.joins(from, to, |cell| !allowing_unknown.is_blocked(cell));
        let is_said = reader.says("; there is a way that only unknown space blocks, so more mapping may open it");
        assert_eq!(is_said, through_unknown);
        let round_the_edge = !through_unknown && model.joins(from, to, |cell| model.may_be_free(cell));
        assert_eq!(reader.says("; more mapping may find a way round"), round_the_edge);
        assert!(!reader.says(", beyond the map's edge") || round_the_edge);
        let otherwise = !through_unknown && !round_the_edge && verdict.may_open == Some(true);
        assert!(!otherwise || reader.says("; more mapping may find a way"));
    }

    fn read_refusal(&self, reader: &mut Reader, [start, goal]: [Point; 2], verdict: &Verdict) {
        let is_start = reader.names_place("the start at (#, #) is ", Some(start));
        assert_eq!(is_start, matches!(verdict.status, Status::StartOccupied | Status::StartOutsideMap));
        assert!(is_start || reader.names_place("the goal at (#, #) is ", Some(goal)));
        let Some(cell) = self.grid.geometry().cell_at(if is_start { start } else { goal }) else {
            let geometry = self.grid.geometry();
            let [x0, x1, y0, y1] = match geometry.yaw() {
                0.0 => reader.numbers("outside the map, which spans x from # to # and y from # to #"),
                _ => {
                    reader.numbers("outside the map, which is turned, and lies within x from # to # and y from # to #")
                }
            }
            .unwrap();
            let margin = |at: Point| [at.x - x0, x1 - at.x, at.y - y0, y1 - at.y];
            let margins: Vec<_> = cells_of(geometry).map(|cell| margin(geometry.centre(cell))).collect();
            let least = |side: usize| margins.iter().map(|margin| margin[side]).fold(f64::INFINITY, f64::min);
            return assert!((0..4).all(|side| (0.0..geometry.resolution()).contains(&least(side))));
        };
        let (model, value) = (&self.model, self.grid.value(cell).unwrap());
        assert!(model.is_blocked(cell));
        if reader.says("blocked by ") {
            reader.must_list(&model.ids_on(&[cell]));
        } else if reader.says("on an obstacle") {
            assert!(self.allowing_unknown.clearance(cell) == 0.0);
        } else if reader.says("too near an obstacle for the robot to fit") {
            assert!(
                self.allowing_unknown.clearance(cell) * model.geometry.resolution()
                    <= model.options.robot_radius + 1e-6
            );
        } else if reader.says("in the costmap's inflation, where the robot does not fit") {
            assert!(value == 99 && model.options.grid_kind == GridKind::Costmap);
        } else if reader.says("in unknown space, which allow_unknown forbids") {
            assert!(value < 0 && !model.options.allow_unknown);
        } else {
            reader.must_say("blocked");
        }
        reader.names_place("; the nearest reachable point is (#, #)", verdict.nearest_reachable);
    }
}

#[test]
fn every_sentence_on_a_grid_is_true() {
    let tally = &mut Tally::default();
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let facts = Facts::random(rng);
        let mut world = facts.world();
        for detail in [Detail::Status, Detail::Proof, Detail::Explained, Detail::Explained, Detail::Explained] {
            let ends @ [start, goal] = [(); 2].map(|()| random_point(rng, &facts.model));
            let verdict = if rng.bool() { world.watch(start, goal, detail) } else { world.check(start, goal, detail) };
            let (reason, is_explained) = (verdict.reason(), detail == Detail::Explained);
            println!("seed {seed}, {detail:?}: {reason}");
            // The sentence is held to the verdict's fields, and they to the model.
            if detail == Detail::Status {
                let proved = world.check(start, goal, Detail::Proof);
                assert_eq!((verdict.status, verdict.goal_used), (proved.status, proved.goal_used));
                judge(&facts.model, start, goal, &proved, false);
            } else {
                judge(&facts.model, start, goal, &verdict, is_explained);
            }
            let mut reader = Reader::new(&reason, tally);
            match verdict.status {
                Status::Reachable => facts.read_reachable(&mut reader, ends, &verdict, is_explained),
                Status::Unreachable if detail == Detail::Status => reader.must_say("the robot has no way to the goal"),
                Status::Unreachable => facts.read_unreachable(&mut reader, ends, &verdict, is_explained),
                _ => facts.read_refusal(&mut reader, ends, &verdict),
            }
            assert!(verdict.needs_unknown.is_none() || verdict.status == Status::Reachable);
            reader.finish();
        }
    }
    tally.assert_all_met(3);
}

#[test]
fn needs_unknown_follows_a_patch_that_blocks_nothing() {
    let mut world = World::new(Options::default()).unwrap();
    world.set_grid(Grid::new(Geometry::new(3, 1, 1.0, Point::origin(), 0.0).unwrap(), vec![0; 3]).unwrap());
    for value in [0, -1, 0] {
        world.apply_patch(Patch::new(Cell::new(1, 0), 1, 1, &[value]).unwrap()).unwrap();
        let verdict = world.watch(Point::new(0.5, 0.5), Point::new(2.5, 0.5), Detail::Explained);
        assert_eq!(verdict.needs_unknown, Some(value < 0));
    }
}
