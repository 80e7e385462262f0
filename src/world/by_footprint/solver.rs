//! The planes of a search through poses, kept up to date by redoing only what changed.

use std::sync::Arc;

use super::kept::Kept;
use crate::Point;
use crate::footprint::{Cage, Exits, Footprint, PoseSpace, Poses, Search, Slices};
use crate::grid::{BitPlane, Changes, Crop, Rect, ValueRange};
use crate::world::layers::View;
#[cfg(feature = "cli")]
use crate::{footprint::Headings, grid::Span};

/// Past this many, places that may have changed are taken as one.
const MOST_TOUCHED: usize = 64;

#[derive(Debug)]
pub(in crate::world) struct FootprintSolver {
    pub(super) footprint: Footprint,
    pub(super) search: Search,
    /// False if the origin lies outside the footprint, and so may pass over an obstacle that no disc could.
    pub(super) has_disc: bool,
    /// Where the world may have changed since the last question.
    touched: Vec<Rect>,
    /// The search without live obstacles, once a cage's blockers have needed it.
    pub(super) bare: Option<Box<Search>>,
    pub(super) shared: Shared,
    /// For the last goal that was only checked, and for the watched one.
    pub(super) kept: [Option<Kept>; 2],
}

/// What explanations share until the world changes. Each part is made when one first needs it.
#[derive(Debug, Default)]
pub(super) struct Shared {
    /// The search with unknown cells blocked. `Some(None)` if none is unknown.
    pub known_space: Option<Option<Box<Search>>>,
    /// The search with unknown cells and the outside free, and how far it moves each cell.
    pub unbounded: Option<(Box<Search>, i32)>,
    /// The last start poses, and all that the origin could get to from them.
    pub open_to: Option<(Poses, Poses)>,
    pub exits: Option<(Arc<Cage>, Exits)>,
    /// Whether the last cage borders on the outside, or on unknown cells that are not allowed.
    pub borders_on_beyond: Option<(Arc<Cage>, bool)>,
    /// The footprint's.
    pub width_and_middle: Option<(f64, Point)>,
}

impl FootprintSolver {
    pub fn new(footprint: &Footprint, slices: Arc<Slices>, view: View<'_>) -> Self {
        let (map, has_disc) =
            (view.grid.geometry().rect(), view.is_costmap() || footprint.depth(Default::default()) >= 0.0);
        let blocked = if has_disc { view.layers.blocked().clone() } else { forbidden(map, view).plane };
        let space = PoseSpace::new(slices, view.options.connectivity, view.obstacle_cells(map).plane, blocked);
        let (touched, bare, shared, kept) = Default::default();
        Self { footprint: footprint.clone(), search: Search::new(space), has_disc, touched, bare, shared, kept }
    }

    /// How often searches have flooded a tile.
    pub fn visits(&self) -> u64 {
        self.search.floods
    }

    /// The grid may have changed there.
    pub fn touch(&mut self, rect: Rect) {
        self.bare = None;
        self.note(rect);
    }

    /// Live obstacles have come or gone there. One may have left a cage that others keep shut.
    pub fn follow_obstacles(&mut self, rects: Vec<Rect>) {
        rects.into_iter().for_each(|rect| self.note(rect));
        self.kept.iter_mut().for_each(|kept| drop(kept.take_if(|kept| kept.has_blockers())));
    }

    fn note(&mut self, rect: Rect) {
        if self.touched.len() == MOST_TOUCHED {
            self.touched = Vec::from_iter(self.touched.iter().copied().reduce(Rect::joined));
        }
        self.touched.extend(Some(rect).filter(|rect| !rect.is_empty()));
    }

    pub(super) fn catch_up(&mut self, view: View<'_>) {
        if self.touched.is_empty() {
            return;
        }
        let (space, mut changes) = (&mut self.search.space, <[Changes; 2]>::default());
        for window in Rect::windows(self.touched.drain(..), space.slices.reach() + 1, view.grid.geometry().rect()) {
            let forbidden = (!self.has_disc).then(|| forbidden(window, view));
            let blocked =
                |y, word| forbidden.as_ref().map_or(view.layers.blocked().row(y)[word], |it| it.word(y, word));
            space.rewrite(&view.obstacle_cells(window), blocked, &mut changes);
        }
        self.shared = Shared::default();
        if changes.iter().any(|changes| !changes.is_empty()) {
            self.kept.iter_mut().for_each(|kept| drop(kept.take_if(|kept| !kept.outlasts(&changes, space))));
            self.search.follow(&changes);
        }
    }
}

/// For a survey: where the footprint fits, and what only its headings cut off.
#[cfg(feature = "cli")]
impl FootprintSolver {
    /// The cells with a free pose, in a clear frame.
    pub fn fitting_cells(&mut self) -> BitPlane {
        let (blocked, map) = (&self.search.space.blocked, self.search.space.blocked.rect());
        let all =
            Poses::new(map.rows().flat_map(|y| blocked.clear_spans(Span { y, x0: 0, x1: map.x1 })), Headings::ALL);
        let mut cells = BitPlane::empty(map.width(), map.height());
        self.search.fitting(&all).spans().for_each(|span| cells.fill(span));
        cells
    }

    /// Parts the cells into those between which the robot can move. Each must have a free pose.
    pub fn pockets(&mut self, mut cells: BitPlane) -> Vec<Vec<Span>> {
        let (mut pockets, map) = (Vec::new(), cells.rect());
        for first in Vec::from_iter(cells.set_spans(map)).into_iter().flat_map(Span::cells) {
            if cells.get(first) {
                let reached = self.search.reached(&Poses::of_cells(&[first], Headings::ALL));
                let pocket = Vec::from_iter(reached.spans().flat_map(|span| cells.set_spans(span.rect())));
                pocket.iter().for_each(|&span| cells.erase(span));
                pockets.push(pocket);
            }
        }
        pockets
    }
}

/// The zones of a part of the map, and its unknown cells if they are not allowed. In a set frame.
fn forbidden(rect: Rect, view: View<'_>) -> Crop {
    let mut plane = BitPlane::framed(rect);
    if !view.options.allow_unknown {
        plane.pack(view.grid, rect, ValueRange::UNKNOWN, true);
    }
    let mut crop = Crop { rect, plane };
    view.layers.zones.iter().flat_map(|zones| zones.set_spans(rect)).for_each(|span| crop.fill(span));
    crop
}
