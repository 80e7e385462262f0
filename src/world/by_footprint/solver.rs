//! The planes of a search through poses, kept up to date by redoing only what changed.

use std::sync::Arc;

use super::ends::Ends;
use super::kept::Kept;
use crate::footprint::{Footprint, PoseSpace, Search, Side, Slices};
use crate::grid::{BitPlane, Cell, Changes, Crop, Rect, ValueRange};
use crate::world::layers::View;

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
    /// What the last start reached, and its own cell unless it had to step out.
    pub(super) from_start: Option<(Side, Option<Cell>)>,
    /// The search with unknown cells blocked, once an explanation has needed it. `Some(None)` if none is unknown.
    pub(super) known_space: Option<Option<Search>>,
    /// For the last goal that was only checked, and for the watched one.
    pub(super) kept: [Option<Kept>; 2],
}

impl FootprintSolver {
    pub fn new(footprint: &Footprint, slices: Arc<Slices>, view: View<'_>) -> Self {
        let (map, has_disc) =
            (view.grid.geometry().rect(), view.is_costmap() || footprint.depth(Default::default()) >= 0.0);
        let blocked = if has_disc { view.layers.blocked().clone() } else { forbidden(map, view).plane };
        let space = PoseSpace::new(slices, view.options.connectivity, view.obstacle_cells(map).plane, blocked);
        let (touched, from_start, known_space, kept) = Default::default();
        Self {
            footprint: footprint.clone(),
            search: Search::new(space),
            has_disc,
            touched,
            from_start,
            known_space,
            kept,
        }
    }

    /// Tiles that searches have visited.
    pub fn visits(&self) -> u64 {
        self.search.visits
    }

    pub fn touch(&mut self, rect: Rect) {
        if self.touched.len() == MOST_TOUCHED {
            self.touched = Vec::from_iter(self.touched.iter().copied().reduce(Rect::joined));
        }
        self.touched.extend(Some(rect).filter(|rect| !rect.is_empty()));
    }

    /// A live obstacle may have left a cage that others keep shut.
    pub fn forget_blockers(&mut self) {
        self.kept.iter_mut().for_each(|kept| drop(kept.take_if(|kept| kept.has_blockers())));
    }

    /// The search, and the start's side of it, which goes on from the last question's if that is the same.
    pub(super) fn search_from(&mut self, ends: &Ends) -> (&mut Search, &mut Side) {
        let (Self { search, from_start, .. }, own) = (self, ends.fits.then_some(ends.start.cell));
        from_start.take_if(|(side, cell)| {
            side.poses != ends.starts && !cell.zip(own).is_some_and(|cells| search.wide_cells_join(cells.into()))
        });
        let (side, _) = from_start.get_or_insert_with(|| (search.side(ends.starts.clone(), &Side::default()), own));
        (search, side)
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
        self.known_space = None;
        if changes.iter().any(|changes| !changes.is_empty()) {
            let wide_cells_changed = space.follow(&changes);
            self.kept.iter_mut().for_each(|kept| drop(kept.take_if(|kept| !kept.outlasts(&changes, space))));
            self.search.forget(wide_cells_changed);
            self.from_start = None;
        }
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
