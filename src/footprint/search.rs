//! Whether free poses join two ends, searched from both in turn, so that the work follows the smaller side.
//!
//! Wide cells are labelled into regions as for a disc, and a side takes a whole region at once. If both ends lie in
//! one, no heading is looked at.

use std::collections::BTreeSet;

use super::flood::Flood;
use super::free::FreePoses;
use super::poses::Poses;
use super::side::Side;
use super::slices::Headings;
use super::space::PoseSpace;
use super::tile::{SIDE, unite};
use super::visit::{Atlas, Visit};
use crate::Point;
use crate::grid::{Cell, Labelling, Rect, Span};

#[derive(Debug)]
pub(crate) struct Search {
    /// After a change to it, call [`Self::forget`], and use no side from before.
    pub space: PoseSpace,
    wide: Labelling,
    is_labelled: bool,
    atlas: Option<Atlas>,
    free: FreePoses,
    flood: Option<Flood>,
    /// Tiles visited.
    pub visits: u64,
}

impl Search {
    pub fn new(space: PoseSpace) -> Self {
        let (wide, is_labelled, atlas, free, flood, visits) = Default::default();
        Self { space, wide, is_labelled, atlas, free, flood, visits }
    }

    pub fn forget(&mut self, wide_cells_changed: bool) {
        self.free.forget();
        if wide_cells_changed {
            (self.is_labelled, self.atlas) = (false, None);
        }
    }

    /// Whether both cells are wide, and wide cells join them.
    pub fn wide_cells_join(&mut self, [a, b]: [Cell; 2]) -> bool {
        !self.space.narrow.get(a) && !self.space.narrow.get(b) && {
            self.label();
            self.wide.on(&self.space.narrow).joins(a, b)
        }
    }

    /// The cell nearest a position, in cells, that has a free one of the poses.
    pub fn nearest_free(&mut self, poses: &Poses, position: Point) -> Option<Cell> {
        let nearest =
            |poses: &Poses| poses.spans().map(|span| span.nearest(position)).min_by_key(|it| it.rank(position));
        nearest(poses).filter(|&cell| !self.space.narrow.get(cell)).or_else(|| nearest(&self.fitting(poses)))
    }

    /// The same poses in only the cells where some of them is free.
    pub fn fitting(&mut self, poses: &Poses) -> Poses {
        let mut free = poses.clone();
        free.retain(|tile| {
            let mut cells = [0; SIDE];
            poses.headings.slices().for_each(|slice| unite(&mut cells, self.free.of(&self.space, tile, slice)));
            cells
        });
        free
    }

    /// The first of the headings that is free in a cell.
    pub fn free_slice(&mut self, cell: Cell, headings: Headings) -> Option<usize> {
        let only = |slice| Poses::of_cells(&[cell], Headings::only(slice));
        headings.slices().find(|&slice| self.nearest_free(&only(slice), Point::origin()).is_some())
    }

    /// A side that starts from the free ones of the poses. It need not reach again what `cut_off` did, a side that is
    /// known not to meet the same other.
    pub fn side(&mut self, poses: Poses, cut_off: &Side) -> Side {
        self.label();
        let (mut side, wide) = (cut_off.settled(), self.wide.on(&self.space.narrow));
        for span in poses.spans().flat_map(|span| self.space.narrow.clear_spans(span)) {
            side.reach_region(wide.at(Cell::new(span.x0, span.y)).expect("the cell is wide"));
        }
        for &tile in poses.tiles.keys() {
            side.enqueue(tile, || (false, -1)).own_poses = true;
        }
        (side.unseeded, side.poses) = (poses.tiles.len(), poses);
        side
    }

    /// If not, one of the two is closed. `from` may have been searched before, and can be again; `to` is new.
    fn meets(&mut self, from: &mut Side, to: &mut Side) -> bool {
        if !from.regions.is_disjoint(&to.regions) {
            return true;
        }
        let mut visit = self.visit();
        // Only a visit to the tile tells whether a pose is one that `from` reached before it was asked about.
        let mut is_its_turn = true;
        while !(to.is_closed() || from.is_closed() && to.unseeded == 0) {
            let has_met = if is_its_turn || to.unseeded > 0 { visit.next(to, from) } else { visit.next(from, to) };
            if has_met {
                return true;
            }
            is_its_turn = !is_its_turn;
        }
        false
    }

    /// Goes on until the side has reached all that it can.
    pub fn close(&mut self, side: &mut Side) {
        let (mut visit, nobody) = (self.visit(), Side::default());
        while !side.is_closed() {
            visit.next(side, &nobody);
        }
    }

    /// For a search that is asked once.
    pub fn joins(&mut self, starts: &Poses, goals: &Poses) -> bool {
        let mut from = self.side(starts.clone(), &Side::default());
        self.reaches(&mut from, goals.clone(), &mut Side::default())
    }

    /// Whether `from` reaches any of the poses. If not, `cut_off` grows.
    pub fn reaches(&mut self, from: &mut Side, mut poses: Poses, cut_off: &mut Side) -> bool {
        if from.is_closed() {
            poses.retain(|tile| from.visited.get(&tile).map_or([0; SIDE], |visited| visited.cells));
        }
        let mut to = self.side(poses, cut_off);
        let meets = self.meets(from, &mut to);
        if !meets {
            *cut_off = to;
        }
        meets
    }

    /// The cell nearest a position, in cells, in which `from` reaches one of the poses.
    pub fn nearest(&mut self, from: &mut Side, among: &Poses, position: Point, cut_off: &Side) -> Option<Cell> {
        let (map, mut cut_off) = (self.space.blocked.rect(), cut_off.settled());
        let between = |inner: f64, outer: f64| {
            let mut ring = Poses::new(disc(position, outer, map), among.headings);
            let hole = Poses::new(disc(position, inner, map), Headings::ALL);
            ring.retain(|tile| hole.cells_in(tile).map(|row| !row));
            ring.retain(|tile| among.cells_in(tile));
            ring
        };
        // Rings grow until one is reached, and are then halved down to a width of one cell.
        let (mut inner, mut outer) = (-1.0, 1.0);
        while !self.reaches(from, between(inner, outer), &mut cut_off) {
            if outer > f64::from(map.x1 + map.y1) {
                return None;
            }
            (inner, outer) = (outer, 2.0 * outer);
        }
        while outer - inner.max(0.0) > 1.0 {
            let middle = inner.midpoint(outer);
            *(if self.reaches(from, between(inner, middle), &mut cut_off) { &mut outer } else { &mut inner }) = middle;
        }
        let ring = between(inner, outer);
        let cells = ring.spans().flat_map(Span::cells).filter(|&cell| !self.space.blocked.get(cell));
        let ranked: BTreeSet<_> = cells.map(|cell| (cell.rank(position), cell.x, cell.y)).collect();
        let cells: Vec<Cell> = ranked.into_iter().map(|(_, x, y)| Cell::new(x, y)).collect();
        self.first_reached(from, &cells, |cells| Poses::of_cells(cells, ring.headings), &mut cut_off)
    }

    /// A slice at which `from` reaches a cell, which it must at some.
    pub fn slice_reached(&mut self, from: &mut Side, cell: Cell) -> Option<usize> {
        let all: Vec<usize> = Headings::ALL.slices().collect();
        let headings = |slices: &[usize]| slices.iter().fold(Headings::default(), |all, &it| all | Headings::only(it));
        self.first_reached(from, &all, |slices| Poses::of_cells(&[cell], headings(slices)), &mut Side::default())
    }

    /// Of some things, one of which is known to be reached.
    fn first_reached<T: Copy>(
        &mut self,
        from: &mut Side,
        mut things: &[T],
        poses: impl Fn(&[T]) -> Poses,
        cut_off: &mut Side,
    ) -> Option<T> {
        while things.len() > 1 {
            let (first, later) = things.split_at(things.len() / 2);
            things = if self.reaches(from, poses(first), cut_off) { first } else { later };
        }
        things.first().copied()
    }

    fn visit(&mut self) -> Visit<'_> {
        let (space, wide) = (&self.space, self.wide.on(&self.space.narrow));
        let atlas = self.atlas.get_or_insert_with(|| Atlas::of(wide, space.narrow.rect().y1));
        Visit {
            space,
            wide,
            atlas,
            free: &mut self.free,
            flood: self.flood.get_or_insert_default(),
            count: &mut self.visits,
        }
    }

    fn label(&mut self) {
        if !std::mem::replace(&mut self.is_labelled, true) {
            self.wide.label(&self.space.narrow, self.space.connectivity);
        }
    }
}

/// The cells of the map whose centres are within a radius of a position. None if the radius is negative.
fn disc(position: Point, radius: f64, map: Rect) -> impl Iterator<Item = Span> {
    let centres = |at: f64, half: f64, count: i32| {
        ((at - half - 0.5).ceil() as i32).max(0)..((at + half + 0.5).floor() as i32).min(count)
    };
    centres(position.y, radius, map.y1).filter_map(move |y| {
        let half = (radius * radius - (f64::from(y) + 0.5 - position.y).powi(2)).max(0.0).sqrt();
        let columns = centres(position.x, half, map.x1);
        (!columns.is_empty()).then_some(Span { y, x0: columns.start, x1: columns.end })
    })
}
