use std::collections::HashSet;

use goal_reachability::Point;
use goal_reachability::grid::{Cell, Connectivity, Geometry, Grid, GridKind, Options};

pub fn cells_of(geometry: &Geometry) -> impl Iterator<Item = Cell> + use<> {
    let (width, height) = (geometry.width() as i32, geometry.height() as i32);
    (0..height).flat_map(move |y| (0..width).map(move |x| Cell::new(x, y)))
}

fn distance(cell: Cell, others: &[Cell]) -> f64 {
    let least = others.iter().map(|other| (other.x - cell.x).pow(2) + (other.y - cell.y).pow(2)).min();
    least.map_or(f64::INFINITY, |squared| f64::from(squared).sqrt())
}

struct Facts {
    forbidden: bool,
    clearance: f64,
    near_grid: bool,
    near_live: bool,
}

pub struct Model {
    pub geometry: Geometry,
    pub options: Options,
    live: Vec<(String, Vec<Cell>)>,
    reach: f64,
    facts: Vec<Facts>,
}

impl Model {
    /// `live` has each live obstacle's id and the cells that it touches.
    pub fn new(grid: &Grid, options: Options, live: Vec<(String, Vec<Cell>)>) -> Self {
        let (geometry, costmap) = (*grid.geometry(), options.grid_kind == GridKind::Costmap);
        let lethal = if costmap { 100 } else { options.lethal_threshold as i8 };
        let walls: Vec<Cell> = cells_of(&geometry).filter(|&cell| grid.value(cell) >= Some(lethal)).collect();
        let marks: Vec<Cell> = live.iter().flat_map(|(_, cells)| cells.clone()).collect();
        let reach = options.robot_radius / geometry.resolution() * (1.0 + 1e-6);
        let facts = cells_of(&geometry).zip(grid.values()).map(|(cell, &value)| {
            let (to_wall, to_mark) = (distance(cell, &walls), distance(cell, &marks));
            Facts {
                forbidden: value < 0 && !options.allow_unknown,
                clearance: to_wall.min(to_mark),
                near_grid: if costmap { value >= 99 } else { to_wall <= reach },
                near_live: to_mark <= reach,
            }
        });
        Self { geometry, options, live, reach, facts: facts.collect() }
    }

    fn facts(&self, cell: Cell) -> Option<&Facts> {
        self.geometry.contains(cell).then(|| &self.facts[cell.y as usize * self.geometry.width() + cell.x as usize])
    }

    pub fn grid_blocks(&self, cell: Cell) -> bool {
        self.facts(cell).is_none_or(|facts| facts.forbidden || facts.near_grid)
    }

    pub fn is_blocked(&self, cell: Cell) -> bool {
        self.grid_blocks(cell) || self.facts(cell).is_some_and(|facts| facts.near_live)
    }

    /// With unknown cells allowed, and one ring of free cells round the map.
    pub fn may_be_free(&self, cell: Cell) -> bool {
        let framed = (-1..=self.geometry.width() as i32).contains(&cell.x)
            && (-1..=self.geometry.height() as i32).contains(&cell.y);
        framed && self.facts(cell).is_none_or(|facts| !facts.near_grid && !facts.near_live)
    }

    /// Whether some start cell would be joined to some goal cell, were unknown cells allowed and the outside free.
    pub fn may_open(&self, start: Point, goal: Point, start_used: Cell) -> bool {
        let facts = self.facts.iter().map(|facts| Facts { forbidden: false, ..*facts }).collect();
        let hopeful = Self { facts, live: Vec::new(), ..*self };
        let reached =
            self.flood(&[hopeful.start_cells(start), vec![start_used]].concat(), |cell| self.may_be_free(cell));
        hopeful.goal_cells(goal).iter().any(|cell| reached.contains(cell))
    }

    pub fn clearance(&self, cell: Cell) -> f64 {
        self.facts(cell).filter(|facts| !facts.forbidden).map_or(0.0, |facts| facts.clearance)
    }

    pub fn flood(&self, seeds: &[Cell], open: impl Fn(Cell) -> bool) -> HashSet<Cell> {
        let steps = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)];
        let steps = &steps[..if self.options.connectivity == Connectivity::Four { 4 } else { 8 }];
        let (mut seen, mut stack) = (HashSet::from_iter(seeds.iter().copied()), seeds.to_vec());
        while let Some(cell) = stack.pop() {
            let next = steps.iter().map(|(dx, dy)| Cell::new(cell.x + dx, cell.y + dy));
            stack.extend(next.filter(|&next| open(next) && seen.insert(next)));
        }
        seen
    }

    pub fn joins(&self, a: Cell, b: Cell, open: impl Fn(Cell) -> bool) -> bool {
        open(a) && self.flood(&[a], open).contains(&b)
    }

    fn is_near(&self, cell: Cell, point: Point, tolerance: f64) -> bool {
        self.geometry.cell_at(point) == Some(cell) || (self.geometry.centre(cell) - point).norm() <= tolerance
    }

    pub fn start_cells(&self, start: Point) -> Vec<Cell> {
        let Some(own) = self.geometry.cell_at(start) else { return Vec::new() };
        if !self.is_blocked(own) {
            return vec![own];
        }
        let open = |cell| {
            self.facts(cell).is_some_and(|facts| facts.clearance > 0.0)
                && self.is_near(cell, start, self.options.start_tolerance)
        };
        self.flood(&[own], open).into_iter().filter(|&cell| !self.is_blocked(cell)).collect()
    }

    pub fn goal_cells(&self, goal: Point) -> Vec<Cell> {
        let cells = cells_of(&self.geometry).filter(|&cell| !self.is_blocked(cell));
        cells.filter(|&cell| self.is_near(cell, goal, self.options.goal_tolerance)).collect()
    }

    pub fn perimeter(&self, cell: Cell) -> usize {
        let region = self.flood(&[cell], |cell| !self.is_blocked(cell));
        let sides =
            |cell: &Cell| [(1, 0), (-1, 0), (0, 1), (0, -1)].map(|(dx, dy)| Cell::new(cell.x + dx, cell.y + dy));
        region.iter().flat_map(sides).filter(|side| !region.contains(side)).count()
    }

    pub fn cells_on(&self, cycle: &[Point]) -> Vec<Cell> {
        let cell_of = |point: &Point| {
            let offset = nalgebra::Rotation2::new(-self.geometry.yaw()) * (point - self.geometry.origin());
            let position = offset / self.geometry.resolution();
            Cell::new(position.x.floor() as i32, position.y.floor() as i32)
        };
        let mut cells = Vec::new();
        for (mut at, to) in cycle.iter().map(cell_of).zip(cycle.iter().cycle().skip(1).map(cell_of)) {
            while at != to {
                cells.push(at);
                at = Cell::new(at.x + (to.x - at.x).signum(), at.y + (to.y - at.y).signum());
            }
        }
        cells
    }

    /// The live obstacles that block one of the cells where the grid does not.
    pub fn ids_on(&self, cells: &[Cell]) -> Vec<String> {
        let blocks =
            |marks: &[Cell]| cells.iter().any(|&cell| !self.grid_blocks(cell) && distance(cell, marks) <= self.reach);
        let mut ids: Vec<String> =
            self.live.iter().filter(|(_, marks)| blocks(marks)).map(|(id, _)| id.clone()).collect();
        ids.sort();
        ids
    }
}
