//! The widest robot that gets from one cell to another, and the gap that sets the limit.
//!
//! Bisection finds the least squared radius that separates the two. The cells of just that clearance beside the smaller
//! side are its *rim*, and the pinch is the last of them, row by row, from which a way leads on to the other end. So of
//! equal doors it is that side's own, and the survey's page finds the same.

use rustc_hash::{FxHashMap, FxHashSet};

use super::layers::View;
use crate::grid::{BitPlane, Cell, Changes, Connectivity, Crop, Disc, Labelling, Rect, Region, Span};

/// Labellings kept for the next pair of cells, whose bisection goes through many of the same radii.
const MOST_LABELLINGS: usize = 32;
const MOST_PASSAGES: usize = 4096;
/// In cells: how far round a side the first look for its pinch goes.
const FIRST_MARGIN: i32 = 48;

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

/// The regions of the cells with more than some clearance.
#[derive(Debug)]
struct Level {
    labelling: Labelling,
    /// The last start, which the next pair mostly shares, and its region.
    start: (Cell, Option<Region>),
    /// Made when a passage first has this clearance.
    extents: Option<Extents>,
}

#[derive(Debug)]
struct Extents {
    /// The area and the bounds of each region.
    of_region: FxHashMap<Region, (usize, Rect)>,
    /// Whether no cell that is free for the robot has so little clearance.
    are_all_blocked: bool,
}

#[derive(Debug)]
pub(super) struct Clearances {
    obstacles: BitPlane,
    forbidden: Option<BitPlane>,
    levels: FxHashMap<Disc, Level>,
    /// By the least disc that stops the robot, and the regions that it leaves the two ends in.
    passages: FxHashMap<(Disc, [Region; 2]), Passage>,
    /// The last passage's squared clearance. Doors are mostly alike, so the next bisection tries it first.
    last: u64,
}

impl Clearances {
    pub fn new(view: View<'_>) -> Self {
        let map = view.grid.geometry().rect();
        Self {
            obstacles: view.obstacle_cells(map).plane,
            forbidden: view.forbidden(),
            levels: FxHashMap::default(),
            passages: FxHashMap::default(),
            last: 0,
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
        let mut guesses = [self.last, self.last.saturating_sub(1)].into_iter();
        while stopped - passing > 1 {
            let middle = guesses.find(|&it| passing < it && it < stopped).unwrap_or(passing.midpoint(stopped));
            *(if self.passes(middle, ends, view) { &mut passing } else { &mut stopped }) = middle;
        }
        self.last = stopped;
        let clearance = Some((stopped as f64).sqrt());
        let [Some(start), Some(goal)] = self.regions(stopped, ends, view) else {
            let pinch = ends.into_iter().find(|&end| self.regions(stopped, [end; 2], view)[0].is_none());
            return Passage { clearance, pinch, holds_for_regions: false };
        };
        let key = (Disc::new(stopped), [start, goal]);
        if let Some(&passage) = self.passages.get(&key) {
            return passage;
        }
        let Extents { of_region, are_all_blocked } = self.extents(key.0, view);
        let ([start, goal], holds_for_regions) = ([of_region[&start], of_region[&goal]], *are_all_blocked);
        let (bounds, ends) = if start.0 < goal.0 { (start.1, ends) } else { (goal.1, [ends[1], ends[0]]) };
        let (discs, map) = ([Disc::new(passing), key.0], self.obstacles.rect());
        let mut margins = std::iter::successors(Some(FIRST_MARGIN), |margin| margin.checked_mul(4));
        let pinch = margins.find_map(|margin| self.pinch_within(bounds.window(margin, map), discs, ends, view));
        if self.passages.len() == MOST_PASSAGES {
            self.passages.clear();
        }
        *self.passages.entry(key).or_insert(Passage { clearance, pinch, holds_for_regions })
    }

    /// The pinch between the `inner` end, whose side lies well within a [`Rect::window`], and the `outer`. The first
    /// disc passes and the second does not. `None` if the window cannot tell which ways out lead to the outer end.
    fn pinch_within(&self, window: Rect, discs: [Disc; 2], [inner, outer]: [Cell; 2], view: View<'_>) -> Option<Cell> {
        let (map, connectivity) = (self.obstacles.rect(), view.options.connectivity);
        let [mut open, shut] = discs.map(|disc| self.blocked(disc, window));
        let (local, is_diagonal) = (open.rect(), connectivity == Connectivity::Eight);
        let [inner, outer] = [inner, outer].map(|end| Cell::new(end.x - window.x0, end.y - window.y0));

        let (labelling, mut side) =
            (Labelling::of(&shut, connectivity), BitPlane::empty(local.width(), local.height()));
        let (regions, mut rim) = (labelling.on(&shut), Vec::new());
        let own = regions.at(inner);
        for (span, _) in local.rows().flat_map(|y| regions.spans(y)).filter(|&(_, region)| Some(region) == own) {
            side.fill(span);
        }
        for (y, word) in local.rows().flat_map(|y| (0..side.stride()).map(move |word| (y, word))) {
            let beside = |y| if is_diagonal { side.widened(y, word) } else { side.row(y)[word] };
            let thin = shut.row(y)[word] & !open.row(y)[word];
            if thin != 0 {
                rim.extend(Span::in_word(y, word, thin & (beside(y - 1) | side.widened(y, word) | beside(y + 1))));
            }
        }
        rim.iter().for_each(|&span| open.fill(span));

        // With the rim blocked, the ways out end in regions. One that reaches the window's edge may go on anywhere.
        let labelling = Labelling::of(&open, connectivity);
        let (regions, mut leaving) = (labelling.on(&open), FxHashSet::default());
        let rows = [(0, window.y0 > 0), (local.y1 - 1, window.y1 < map.y1)].into_iter().filter(|it| it.1);
        leaving.extend(rows.flat_map(|(y, _)| regions.spans(y)).map(|(_, region)| region));
        let columns = [(0, window.x0 > 0), (local.x1 - 1, window.x1 < map.x1)].into_iter().filter(|it| it.1);
        leaving.extend(columns.flat_map(|(x, _)| local.rows().filter_map(move |y| regions.at(Cell::new(x, y)))));
        let of_outer = local.contains(outer).then(|| regions.at(outer)).flatten();
        let may_leave = of_outer.is_none_or(|region| leaving.contains(&region));
        let mut ways = rim
            .iter()
            .rev()
            .flat_map(|span| (span.x0..span.x1).rev().map(|x| Cell::new(x, span.y)))
            .flat_map(|cell| {
                let next = cell.neighbours(is_diagonal).filter(|&next| !open.get(next) && !side.get(next));
                next.filter_map(move |next| Some((cell, regions.at(next)?)))
            })
            .filter(|(_, region)| Some(*region) == of_outer || may_leave && leaving.contains(region));
        let (pinch, first) = ways.next()?;
        let is_sure = Some(first) == of_outer || ways.all(|(_, region)| region == first);
        is_sure.then_some(Cell::new(pinch.x + window.x0, pinch.y + window.y0))
    }

    /// For a disc that has been labelled.
    fn extents(&mut self, disc: Disc, view: View<'_>) -> &Extents {
        let map = self.obstacles.rect();
        let Level { labelling, extents, .. } = self.levels.get_mut(&disc).expect("it has been labelled");
        extents.get_or_insert_with(|| {
            let shut = blocked(&self.obstacles, self.forbidden.as_ref(), disc, map);
            let mut of_region = FxHashMap::default();
            for (span, region) in map.rows().flat_map(|y| labelling.on(&shut).spans(y)) {
                let (area, bounds) = of_region.entry(region).or_insert((0, span.rect()));
                (*area, *bounds) = (*area + span.rect().area(), bounds.joined(span.rect()));
            }
            Extents { of_region, are_all_blocked: shut.spans_not_in(view.layers.blocked()).next().is_none() }
        })
    }

    /// Whether some path between the ends has more than this squared clearance all the way.
    fn passes(&mut self, squared: u64, ends: [Cell; 2], view: View<'_>) -> bool {
        let [start, goal] = self.regions(squared, ends, view);
        start.is_some() && start == goal
    }

    /// Of the cells with more than this squared clearance. Planes are too large to keep, so a row is inflated again.
    fn regions(&mut self, squared: u64, ends: [Cell; 2], view: View<'_>) -> [Option<Region>; 2] {
        let (disc, map) = (Disc::new(squared), self.obstacles.rect());
        if let Some(Level { labelling, start, .. }) = self.levels.get_mut(&disc) {
            let region_of = |end: Cell| {
                let row =
                    blocked(&self.obstacles, self.forbidden.as_ref(), disc, Rect { y0: end.y, y1: end.y + 1, ..map });
                labelling.at(end, row.row(0))
            };
            if start.0 != ends[0] {
                *start = (ends[0], region_of(ends[0]));
            }
            return [start.1, region_of(ends[1])];
        }
        if self.levels.len() == MOST_LABELLINGS {
            self.levels.clear();
        }
        let blocked = self.blocked(disc, map);
        let labelling = Labelling::of(&blocked, view.options.connectivity);
        let regions = ends.map(|end| labelling.on(&blocked).at(end));
        self.levels.insert(disc, Level { labelling, start: (ends[0], regions[0]), extents: None });
        regions
    }

    fn blocked(&self, disc: Disc, window: Rect) -> BitPlane {
        blocked(&self.obstacles, self.forbidden.as_ref(), disc, window)
    }
}

/// The cells of a [`Rect::window`] that are forbidden, or within the disc of an obstacle. In a set frame.
fn blocked(obstacles: &BitPlane, forbidden: Option<&BitPlane>, disc: Disc, window: Rect) -> BitPlane {
    let (map, mut blocked) = (obstacles.rect(), BitPlane::default());
    if window == map {
        disc.inflate(obstacles, &mut blocked);
    } else {
        let near = disc.inflated(&Crop::of(obstacles, window.window(disc.reach(), map)));
        let (first_word, mut changes) = (window.x0 as usize / 64, Changes::default());
        blocked = BitPlane::full(window);
        blocked.rewrite(blocked.rect(), &mut changes, |y, word, _| near.word(y + window.y0, word + first_word));
    }
    match forbidden {
        Some(forbidden) if window == map => blocked.unite(forbidden),
        Some(forbidden) => blocked.unite(&Crop::of(forbidden, window).plane),
        None => {}
    }
    blocked
}
