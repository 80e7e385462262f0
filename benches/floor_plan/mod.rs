//! Generated floor plans, so that the benchmarks need no files.

use goal_reachability::Point;
use goal_reachability::grid::{Geometry, Grid, Options};
use goal_reachability::world::{Detail, Verdict, World};

pub const RESOLUTION: f64 = 0.05;
const ROOM: usize = 200;

/// Square rooms of 10 m with a wide door in each wall, and `posts` single cells strewn along the walls' sides.
pub fn rooms(side: usize, posts: usize) -> Grid {
    let wall = |across: usize, along: usize| across % ROOM < 3 && !(40..160).contains(&(along % ROOM));
    let solid = |x, y| wall(x, y) || wall(y, x);
    let mut values: Vec<i8> = (0..side * side).map(|index| 100 * i8::from(solid(index % side, index / side))).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..posts {
        values[off_the_aisles(&mut rng, side) * side + off_the_aisles(&mut rng, side)] = 100;
    }
    Grid::new(Geometry::new(side, side, RESOLUTION, Point::origin(), 0.0).expect("a legal size"), values).expect("full")
}

/// A row or a column near a wall.
pub fn off_the_aisles(rng: &mut fastrand::Rng, side: usize) -> usize {
    (rng.usize(..side / ROOM) * ROOM + rng.usize(160..240)) % side
}

/// A world that is asked the way from the middle of the first room to the middle of the last.
pub struct Trip {
    pub world: World,
    pub start: Point,
    pub goal: Point,
}

impl Trip {
    pub fn new(grid: Grid, robot_radius: f64) -> Self {
        let mut options = Options::default();
        options.robot_radius = robot_radius;
        let last = (grid.geometry().width() / ROOM * ROOM - ROOM / 2) as f64 * RESOLUTION;
        let mut world = World::new(options).expect("a legal radius");
        world.set_grid(grid);
        Self { world, start: Point::new(5.0, 5.0), goal: Point::new(last, last) }
    }

    pub fn verdict(&mut self) -> Verdict {
        self.world.watch(self.start, self.goal, Detail::Proof)
    }

    /// From the grid's bytes, with nothing kept but allocations.
    pub fn cold_verdict(&mut self) -> Verdict {
        let grid = self.world.take_grid().expect("there is a grid");
        self.world.set_grid(grid);
        self.verdict()
    }
}
