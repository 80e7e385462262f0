//! The widest robot that gets from one cell to another, and the gap that sets the limit.
//!
//! Bisection finds the least squared radius that separates the two. Then the cells of just that clearance are
//! inserted into the red boxes of the radius before, and the one that closes an odd cycle is the pinch. Only those beside
//! the smaller side are inserted, row by row. So of equal doors it is that side's own, and the survey's page finds the same.

use rustc_hash::FxHashMap;

use super::layers::View;
use crate::grid::{BitPlane, Cell, Connectivity, Crop, Disc, Labelling, Rect, RedBoxes, Region, Span};

/// Labellings kept for the next pair of cells, whose bisection goes through many of the same radii.
const MOST_LABELLINGS: usize = 32;
const MOST_PASSAGES: usize = 4096;

#[derive(Clone, Copy, Debug)]
pub(super) struct Passage {
    /// In cells. `None` with no obstacle cell, where clearance has no bound.
    pub clearance: Option<f64>,
    pub pinch: Option<Cell>,
    /// Whether any two cells of the same regions have the same passage. On a costmap a free cell may have little
    /// clearance itself, so they need not.
    pub holds_for_regions: bool,
}

impl Passage {
    /// Not even a point passes.
    pub const NONE: Self = Self { clearance: Some(0.0), pinch: None, holds_for_regions: true };
}

#[derive(Debug)]
pub(super) struct Clearances {
    obstacles: BitPlane,
    forbidden: Option<BitPlane>,
    labellings: FxHashMap<Disc, Labelling>,
    /// By the least disc that stops the robot, and the regions that it leaves the two ends in.
    passages: FxHashMap<(Disc, [Region; 2]), Passage>,
    red: RedBoxes,
}

impl Clearances {
    pub fn new(view: View<'_>) -> Self {
        let map = view.grid.geometry().rect();
        Self {
            obstacles: view.obstacle_cells(map).plane,
            forbidden: view.forbidden(),
            labellings: FxHashMap::default(),
            passages: FxHashMap::default(),
            red: RedBoxes::default(),
        }
    }

    /// For two free cells that are not joined.
    pub fn passage(&mut self, ends: [Cell; 2], view: View<'_>) -> Passage {
        if !self.passes(0, ends, view) {
            return Passage::NONE;
        }
        match view.is_costmap() {
            true => self.widest(ends, view),
            false => {
                self.bisect([0, Disc::of_robot(view.options.robot_radius, view.grid.geometry()).squared()], ends, view)
            }
        }
    }

    /// For two cells between which a point passes.
    pub fn widest(&mut self, ends: [Cell; 2], view: View<'_>) -> Passage {
        if self.obstacles.is_clear() {
            return Passage { clearance: None, pinch: None, holds_for_regions: true };
        }
        let (mut passing, mut stopped) = (0, 16);
        while self.passes(stopped, ends, view) {
            (passing, stopped) = (stopped, stopped * 4);
        }
        self.bisect([passing, stopped], ends, view)
    }

    /// The passage between any two cells, if it has no more than this squared clearance.
    pub fn gap_within(&mut self, squared: u64, ends: [Cell; 2], view: View<'_>) -> Option<Passage> {
        if !self.passes(0, ends, view) {
            return Some(Passage::NONE);
        }
        (!self.passes(squared, ends, view)).then(|| self.bisect([0, squared], ends, view))
    }

    /// Between a squared radius that passes and one that does not.
    fn bisect(&mut self, [mut passing, mut stopped]: [u64; 2], ends: [Cell; 2], view: View<'_>) -> Passage {
        while stopped - passing > 1 {
            let middle = passing.midpoint(stopped);
            *(if self.passes(middle, ends, view) { &mut passing } else { &mut stopped }) = middle;
        }
        let clearance = Some((stopped as f64).sqrt());
        let [Some(start), Some(goal)] = self.regions(stopped, ends, view) else {
            let pinch = ends.into_iter().find(|&end| self.regions(stopped, [end; 2], view)[0].is_none());
            return Passage { clearance, pinch, holds_for_regions: false };
        };
        let key = (Disc::new(stopped), [start, goal]);
        if let Some(&passage) = self.passages.get(&key) {
            return passage;
        }
        let (open, shut) = (self.blocked(Disc::new(passing)), self.blocked(Disc::new(stopped)));
        self.red.build(&open, view.options.connectivity, ends);
        let (map, regions) = (open.rect(), self.labellings[&key.0].on(&shut));
        let sides = [goal, start].map(|side| {
            let spans = map.rows().flat_map(|y| regions.spans(y)).filter(|(_, region)| *region == side);
            let rects = spans.map(|(span, _)| (span.rect().area(), span.rect()));
            (rects.reduce(|(area, all), (more, rect)| (area + more, all.joined(rect))).unwrap_or((0, map)), side)
        });
        let ((_, bounds), side) = sides[usize::from(sides[1].0.0 < sides[0].0.0)];
        let near = bounds.grown(1).within(map);
        self.red.list_rows(near.rows(), &open);
        let is_diagonal = view.options.connectivity == Connectivity::Eight;
        let is_beside =
            |cell: &Cell| cell.neighbours(is_diagonal).any(|next| map.contains(next) && regions.at(next) == Some(side));
        let spans = shut.spans_not_in(&open).filter(|span| !span.rect().within(near).is_empty());
        let mut cells = spans.flat_map(Span::cells).filter(is_beside);
        let pinch = cells.find(|&cell| !self.red.insert(Span::of_cell(cell), &shut));
        let holds_for_regions = shut.spans_not_in(view.layers.blocked()).next().is_none();
        if self.passages.len() == MOST_PASSAGES {
            self.passages.clear();
        }
        *self.passages.entry(key).or_insert(Passage { clearance, pinch, holds_for_regions })
    }

    /// Whether some path between the ends has more than this squared clearance all the way.
    fn passes(&mut self, squared: u64, ends: [Cell; 2], view: View<'_>) -> bool {
        let [start, goal] = self.regions(squared, ends, view);
        start.is_some() && start == goal
    }

    /// Of the cells with more than this squared clearance. Planes are too large to keep, so a row is inflated again.
    fn regions(&mut self, squared: u64, ends: [Cell; 2], view: View<'_>) -> [Option<Region>; 2] {
        let (disc, map) = (Disc::new(squared), self.obstacles.rect());
        if let Some(labelling) = self.labellings.get(&disc) {
            return ends.map(|end| {
                let near = Rect { y0: end.y, y1: end.y + 1, ..map }.window(disc.reach(), map);
                let mut row = disc.inflated(&Crop::of(&self.obstacles, near)).plane.row(end.y - near.y0).to_vec();
                let forbidden = self.forbidden.iter().flat_map(|plane| plane.row(end.y));
                row.iter_mut().zip(forbidden).for_each(|(word, more)| *word |= more);
                labelling.at(end, &row)
            });
        }
        if self.labellings.len() == MOST_LABELLINGS {
            self.labellings.clear();
        }
        let blocked = self.blocked(disc);
        let labelling = self.labellings.entry(disc).or_insert(Labelling::of(&blocked, view.options.connectivity));
        ends.map(|end| labelling.on(&blocked).at(end))
    }

    fn blocked(&self, disc: Disc) -> BitPlane {
        let mut blocked = BitPlane::default();
        disc.inflate(&self.obstacles, &mut blocked);
        if let Some(forbidden) = &self.forbidden {
            blocked.unite(forbidden);
        }
        blocked
    }
}
