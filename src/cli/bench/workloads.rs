//! The work that is timed: the calls that the node makes, up to a verdict with its proof. Figures are in seconds.

use std::hint::black_box;
use std::time::Instant;

use crate::Point;
use crate::grid::{Cell, Geometry, Grid, Options, OptionsError, Patch, Rect, read_once};
use crate::world::{Detail, Verdict, World};

const SECONDS_A_FIGURE: f64 = 0.15;
const FEWEST_SAMPLES: usize = 5;
const PATCH_SIDE: i32 = 100;
const GOALS_A_SAMPLE: usize = 1000;
const MOST_CELLS_A_SAMPLE: usize = 10_000;
const CELLS_CHANGED_IN_A_RESEND: usize = 5;

/// Each workload leaves the world with the grid that it found.
pub(super) struct Workloads {
    world: World,
    original: Grid,
    geometry: Geometry,
    start: Point,
    goal: Point,
    rng: fastrand::Rng,
}

impl Workloads {
    pub fn new(grid: Grid, options: Options, start: Point, goal: Point) -> Result<Self, OptionsError> {
        let (mut world, original) = (World::new(options)?, grid.clone());
        world.set_grid(grid);
        Ok(Self { world, geometry: *original.geometry(), original, start, goal, rng: fastrand::Rng::with_seed(1) })
    }

    #[inline]
    pub fn verdict(&mut self) -> Verdict {
        self.world.watch(self.start, self.goal, Detail::Proof)
    }

    pub fn read(&self) -> f64 {
        median(|| seconds(|| self.world.grid().map(|grid| read_once(black_box(grid.values())))))
    }

    pub fn cold(&mut self) -> f64 {
        median(|| self.start_afresh(Detail::Proof))
    }

    pub fn cold_explained(&mut self) -> f64 {
        median(|| self.start_afresh(Detail::Explained))
    }

    pub fn resend(&mut self) -> f64 {
        self.on_resent_grids(|this, grid| {
            let mut old = None;
            let time = seconds(|| {
                old = this.world.set_grid(grid);
                this.verdict()
            });
            (time, old)
        })
    }

    /// A grid that was just written is slower to read than one that is read over and over.
    pub fn resend_read(&mut self) -> f64 {
        self.on_resent_grids(|this, grid| (seconds(|| read_once(black_box(grid.values()))), this.world.set_grid(grid)))
    }

    pub fn new_goal(&mut self) -> f64 {
        median(|| {
            let cells: Vec<Cell> = (0..GOALS_A_SAMPLE).map(|_| self.free_cell()).collect();
            let goals: Vec<Point> = cells.iter().map(|&cell| self.geometry.centre(cell)).collect();
            let ask = |&goal: &Point| drop(black_box(self.world.check(self.start, goal, Detail::Status)));
            seconds(|| goals.iter().for_each(ask)) / GOALS_A_SAMPLE as f64
        })
    }

    /// Free cells all over the map, each its own patch, with a verdict after every `batch` of them.
    pub fn insert(&mut self, batch: usize) -> Option<f64> {
        // Few enough to block a small share of the map, however wide the robot.
        let side = 2 * self.reach() as usize + 1;
        let count = (self.original.values().len() / (50 * side * side)).clamp(1, MOST_CELLS_A_SAMPLE);
        let figure = median(|| {
            self.start_afresh(Detail::Proof);
            let cells = self.cells_to_occupy(count);
            let time = seconds(|| {
                for some in cells.chunks(batch) {
                    some.iter().for_each(|&cell| self.write(Rect::of_cell(cell), &[100]));
                    black_box(self.verdict());
                }
            });
            cells.iter().for_each(|&cell| self.restore(Rect::of_cell(cell)));
            time / cells.len() as f64
        });
        figure.is_finite().then_some(figure)
    }

    /// A patch round a free cell that adds one disc of obstacles and clears another, and then one that undoes both.
    pub fn patch(&mut self) -> f64 {
        self.start_afresh(Detail::Proof);
        median(|| {
            let centre = self.free_cell();
            let rect = self.patch_round(centre);
            let within = |cell: Cell, dx: i32| (cell.x - centre.x - dx).pow(2) + (cell.y - centre.y).pow(2) <= 15 * 15;
            let changed = self.painted(rect, |cell| within(cell, -25).then_some(100).or(within(cell, 25).then_some(0)));
            (self.patch_to_verdict(rect, &changed) + self.patch_to_verdict(rect, &self.painted(rect, |_| None))) / 2.0
        })
    }

    /// The worst case: a wall is built round the goal, and then breached away from the box that closed it.
    pub fn patch_with_rebuild(&mut self) -> Option<f64> {
        let goal = self.geometry.cell_at(self.goal)?;
        let rect = self.patch_round(goal);
        let inner = Rect::of_cell(goal).grown(self.reach() + 8);
        let on_wall = |cell| inner.grown(1).contains(cell) && !inner.contains(cell);
        let shut = self.painted(rect, |cell| on_wall(cell).then_some(100));
        let breached = self.painted(rect, |cell| (on_wall(cell) && cell.y >= goal.y).then_some(100));
        let mut always_rebuilt = true;
        let figure = median(|| {
            self.start_afresh(Detail::Proof);
            self.patch_to_verdict(rect, &shut);
            let rebuilds = self.world.statistics().rebuilds;
            let time = self.patch_to_verdict(rect, &breached);
            always_rebuilt &= self.world.statistics().rebuilds > rebuilds;
            self.restore(rect);
            time
        });
        always_rebuilt.then_some(figure)
    }

    fn start_afresh(&mut self, detail: Detail) -> f64 {
        let grid = self.world.take_grid();
        seconds(|| {
            grid.map(|grid| self.world.set_grid(grid));
            self.world.watch(self.start, self.goal, detail)
        })
    }

    /// `work` takes each grid, and returns its time and a grid whose memory may be used for the next.
    fn on_resent_grids(&mut self, work: impl Fn(&mut Self, Grid) -> (f64, Option<Grid>)) -> f64 {
        let mut spare = None;
        let figure = median(|| {
            let mut values = spare.take().map(Grid::into_values).unwrap_or_default();
            values.clear();
            values.extend_from_slice(self.original.values());
            for cell in self.cells_to_occupy(CELLS_CHANGED_IN_A_RESEND) {
                values[cell.y as usize * self.geometry.width() + cell.x as usize] = 100;
            }
            let time;
            (time, spare) = work(self, Grid::new(self.geometry, values).expect("the values are the original's"));
            time
        });
        self.world.set_grid(self.original.clone());
        figure
    }

    fn patch_to_verdict(&mut self, rect: Rect, values: &[i8]) -> f64 {
        seconds(|| {
            self.write(rect, values);
            self.verdict()
        })
    }

    #[inline]
    fn write(&mut self, rect: Rect, values: &[i8]) {
        let patch = Patch::new(Cell::new(rect.x0, rect.y0), rect.width(), rect.height(), values);
        patch.and_then(|patch| self.world.apply_patch(patch)).expect("patches are cut to the map");
    }

    fn restore(&mut self, rect: Rect) {
        self.write(rect, &self.painted(rect, |_| None));
    }

    /// The original values of a rectangle, but where `paint` gives another.
    fn painted(&self, rect: Rect, paint: impl Fn(Cell) -> Option<i8>) -> Vec<i8> {
        rect.cells().filter_map(|cell| paint(cell).or(self.original.value(cell))).collect()
    }

    fn patch_round(&self, centre: Cell) -> Rect {
        let map = self.geometry.rect();
        let first = |at: i32, side: i32| (at - PATCH_SIDE / 2).min(side - PATCH_SIDE).max(0);
        let (x0, y0) = (first(centre.x, map.x1), first(centre.y, map.y1));
        Rect { x0, y0, x1: x0 + PATCH_SIDE, y1: y0 + PATCH_SIDE }.within(map)
    }

    /// Up to `count` free cells, none so near the start or the goal as to block it.
    fn cells_to_occupy(&mut self, count: usize) -> Vec<Cell> {
        let ends = [self.start, self.goal].map(|end| self.geometry.cell_at(end).unwrap_or_default());
        let spared = ends.map(|end| Rect::of_cell(end).grown(self.reach() + 2));
        (0..count).map(|_| self.free_cell()).filter(|&cell| !spared.iter().any(|rect| rect.contains(cell))).collect()
    }

    /// A known free cell at random; on a map with next to none, any cell.
    fn free_cell(&mut self) -> Cell {
        let (map, mut cell) = (self.geometry.rect(), Cell::default());
        for _ in 0..200 {
            cell = Cell::new(self.rng.i32(0..map.x1), self.rng.i32(0..map.y1));
            if self.original.value(cell) >= Some(0) && !self.world.is_blocked(cell) {
                break;
            }
        }
        cell
    }

    /// The robot's radius in whole cells.
    fn reach(&self) -> i32 {
        (self.world.options().robot_radius / self.geometry.resolution()).ceil().min(1e5) as i32
    }
}

/// How long the work takes.
fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let began = Instant::now();
    black_box(work());
    began.elapsed().as_secs_f64()
}

/// The median of as many samples as there is time for.
fn median(mut sample: impl FnMut() -> f64) -> f64 {
    let (began, mut samples) = (Instant::now(), Vec::new());
    while samples.len() < FEWEST_SAMPLES || began.elapsed().as_secs_f64() < SECONDS_A_FIGURE {
        samples.push(sample());
    }
    let middle = samples.len() / 2;
    *samples.select_nth_unstable_by(middle, f64::total_cmp).1
}
