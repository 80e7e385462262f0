//! Where and why a footprint sticks, what shuts its cage, and what it owes to unknown cells.

use std::sync::Arc;

use nalgebra::Rotation2;

use super::ends::Ends;
use super::solver::FootprintSolver;
use crate::Point;
use crate::footprint::{Cage, Exits, Headings, Pose, PoseSpace, Poses, Search};
use crate::grid::{BitPlane, Cell, Crop, Rect, Span, ValueRange};
use crate::world::cause::{CageProof, Cause, Hindrance, Sticking, UnknownCells};
use crate::world::explain::Explainer;
use crate::world::layers::View;
use crate::world::verdict::{Status, Verdict};

impl FootprintSolver {
    pub(super) fn nearest_reachable(&mut self, ends: &Ends, view: View<'_>) -> Option<Point> {
        self.nearest_reached(ends, ends.goal.position).map(|cell| view.grid.geometry().centre(cell))
    }

    /// `used` are the start cell and the goal cell nearest the two points.
    pub(super) fn explain_cage(
        &mut self,
        cage: &Arc<Cage>,
        proof: &Arc<CageProof>,
        ends: &Ends,
        used: [Cell; 2],
        explainer: &mut Explainer,
        view: View<'_>,
    ) -> Verdict {
        let (geometry, nearest) = (view.grid.geometry(), self.nearest_reached(ends, ends.goal.position));
        let (hindrance, place) = match nearest.filter(|&cell| ends.goals.has_cell(cell)) {
            Some(cell) => (Hindrance::Heading, Some(cell)),
            None => self.narrowest_gap(ends, used, explainer, view),
        };
        let outside = used[usize::from(cage.holds_start)];
        let way_out = || {
            let exits = self.exits(cage, outside).into_iter().map(|span| span.nearest(outside.centre()));
            exits.min_by_key(|cell| cell.rank(outside.centre()))
        };
        let towards = place.or_else(way_out).unwrap_or(used[1]);
        let cell = self.nearest_reached(ends, towards.centre()).unwrap_or(used[0]);
        let yaw = Headings::middle_of(self.search.slice_reached(&ends.starts, cell).unwrap_or(0)) + geometry.yaw();
        let pose = Pose::new(geometry.centre(cell), Rotation2::new(yaw).angle());
        Verdict {
            nearest_reachable: nearest.map(|cell| geometry.centre(cell)),
            pinch: Some(geometry.centre(place.unwrap_or(cell))),
            may_open: Some(self.may_open(Some(cage), ends, view)),
            ..Verdict::new(
                Status::Unreachable,
                Cause::Caged(Arc::clone(proof), Some(Box::new(Sticking { hindrance, pose }))),
            )
        }
    }

    /// The live obstacles at the cage's exits, unless the grid would shut it without them.
    pub(super) fn blockers(&mut self, cage: &Arc<Cage>, ends: &Ends, used: [Cell; 2], view: View<'_>) -> Vec<String> {
        let (space, radius) = (&self.search.space, self.search.space.slices.radius + 2.0);
        let near_cage = view.ids_within(radius, &cage.cells);
        if near_cage.is_empty() {
            return near_cage;
        }
        let bare = self.bare.get_or_insert_with(|| {
            let mut walls = BitPlane::default();
            walls.pack(view.grid, space.blocked.rect(), view.options.obstacle_values(), false);
            let blocked = if self.has_disc { view.layers.base() } else { &space.blocked };
            Box::new(Search::new(PoseSpace::new(Arc::clone(&space.slices), space.connectivity, walls, blocked.clone())))
        });
        if !bare.joins(&ends.starts, &ends.goals) {
            return Vec::new();
        }
        let spans = self.exits(cage, used[usize::from(cage.holds_start)]);
        let mut exits = Crop::empty(spans.iter().map(|span| span.rect()).reduce(Rect::joined).unwrap_or_default());
        spans.into_iter().for_each(|span| exits.fill(span));
        Some(view.ids_within(radius, &exits)).filter(|ids| !ids.is_empty()).unwrap_or(near_cage)
    }

    pub(super) fn unknown_cells(&mut self, ends: &Ends, goal_used: Cell, view: View<'_>) -> UnknownCells {
        let known_space = self.shared.known_space.get_or_insert_with(|| {
            let mut unknown = BitPlane::default();
            unknown.pack(view.grid, view.grid.geometry().rect(), ValueRange::UNKNOWN, false);
            (!unknown.is_clear()).then(|| Box::new(Search::new(self.search.space.also_blocking(&unknown))))
        });
        let Some(search) = known_space else { return UnknownCells::NotNeeded };
        let steps_out = search.space.blocked.get(ends.start.cell);
        let starts = if steps_out { &Poses::new(ends.start.stepping_cells(view), Headings::ALL) } else { &ends.starts };
        if search.joins(starts, &Poses::of_cells(&[goal_used], ends.goals.headings)) {
            UnknownCells::NotNeeded
        } else if search.joins(starts, &ends.goals) {
            UnknownCells::NeededToArrive
        } else {
            UnknownCells::Needed
        }
    }

    /// The cells by which the robot would leave the cage for `outside`, were it its inscribed disc.
    fn exits(&mut self, cage: &Arc<Cage>, outside: Cell) -> Vec<Span> {
        if cage.cells.get(outside) {
            return vec![Span::of_cell(outside)];
        }
        of_cage(&mut self.shared.exits, cage, || Exits::of(cage, &self.search.space)).towards(outside)
    }

    fn nearest_reached(&mut self, ends: &Ends, position: Point) -> Option<Cell> {
        let Self { search, shared, .. } = self;
        shared.open_to.take_if(|(starts, _)| *starts != ends.starts);
        let (_, open) = shared.open_to.get_or_insert_with(|| (ends.starts.clone(), search.space.open_to(&ends.starts)));
        search.nearest(&ends.starts, open, position)
    }

    /// Whether every way has a gap that is narrower than the robot, and where. The robot's middle stands for it.
    fn narrowest_gap(
        &mut self,
        ends: &Ends,
        used: [Cell; 2],
        explainer: &mut Explainer,
        view: View<'_>,
    ) -> (Hindrance, Option<Cell>) {
        let geometry = view.grid.geometry();
        let (width, middle) = *self.shared.width_and_middle.get_or_insert_with(|| self.footprint.width_and_middle());
        let mut middle_at = |cell: Cell, poses: &Poses| {
            let heading = Headings::middle_of(self.search.free_slice(cell, poses.headings)?);
            geometry.cell_of(cell.centre() + Rotation2::new(heading) * middle.coords / geometry.resolution())
        };
        let (Some(start), Some(goal)) = (middle_at(used[0], &ends.starts), middle_at(used[1], &ends.goals)) else {
            return (Hindrance::Unnamed, None);
        };
        let half_width = width / 2.0 / geometry.resolution();
        // A robot may stand as near a wall as it is wide, which is no door.
        let is_on_the_way = |pinch: &Cell| [start, goal].iter().all(|end| (end.centre() - pinch.centre()).norm() > 2.0);
        match explainer.clearances(view).gap_within((half_width * half_width) as u64, [start, goal], view) {
            None => (Hindrance::Corner, None),
            Some(gap) => match gap.pinch.filter(is_on_the_way) {
                Some(pinch) => (Hindrance::Door { robot_width: width }, Some(pinch)),
                None => (Hindrance::Unnamed, None),
            },
        }
    }

    /// Whether the ends would be joined were unknown cells allowed and all cells outside the map free.
    pub(super) fn may_open(&mut self, cage: Option<&Arc<Cage>>, ends: &Ends, view: View<'_>) -> bool {
        let space = &self.search.space;
        let is_beyond = |cell| view.grid.value(cell).is_none_or(|value| value < 0 && !view.options.allow_unknown);
        let mut at_the_ends = ends.starts.spans().chain(ends.goals.spans()).flat_map(Span::cells);
        let borders_on_beyond = |it| *of_cage(&mut self.shared.borders_on_beyond, it, || it.borders_on(is_beyond));
        (at_the_ends.any(is_beyond) || cage.is_some_and(borders_on_beyond)) && {
            let (search, margin) = self.shared.unbounded.get_or_insert_with(|| {
                let blocked = if self.has_disc {
                    view.blocked_allowing_unknown()
                } else {
                    view.layers.zones.clone().unwrap_or(BitPlane::framed(space.blocked.rect()))
                };
                let (space, margin) = space.unbounded(&blocked);
                (Box::new(Search::new(space)), margin)
            });
            let moved = |poses: &Poses| Poses::new(poses.spans().map(|span: Span| span.moved(*margin)), poses.headings);
            search.joins(&moved(&ends.starts), &moved(&ends.goals))
        }
    }
}

/// What is known of this cage. What was known of another gives way.
fn of_cage<'a, T>(known: &'a mut Option<(Arc<Cage>, T)>, cage: &Arc<Cage>, work_out: impl FnOnce() -> T) -> &'a T {
    known.take_if(|(other, _)| !Arc::ptr_eq(other, cage));
    &known.get_or_insert_with(|| (Arc::clone(cage), work_out())).1
}
