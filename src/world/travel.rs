//! How long the way to a reachable goal is, and how narrow.

use super::endpoint::Endpoint;
use super::reason::{metres, place};
use super::state::{Space, World};
use super::verdict::{Status, Verdict};
use crate::Point;
use crate::grid::{Rect, Span, Wave};

/// In metres. For a footprint, they are its inscribed disc's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Travel {
    /// Of the shortest way.
    pub length: f64,
    /// The radius that just fails on the widest way, and where. `None` on a map with no obstacle cell.
    pub narrowest: Option<(f64, Point)>,
}

impl Travel {
    pub fn sentence(&self, robot_radius: f64) -> String {
        let narrowest = self.narrowest.map(|(radius, at)| {
            let spare = match radius - robot_radius {
                spare @ 0.001.. => format!("{} m to spare on each side", metres(spare)),
                _ => "nothing to spare".into(),
            };
            format!(
                "; the widest way is narrowest at {}, and passes a radius under {} m, with {spare}",
                place(at),
                metres(radius)
            )
        });
        format!("the shortest way is about {:.1} m long{}", self.length, narrowest.unwrap_or_default())
    }
}

impl World {
    /// For each verdict from this start, if it is reachable on a grid.
    pub(crate) fn travels(&mut self, start: Point, verdicts: &[&Verdict]) -> Vec<Option<Travel>> {
        let Self { space, options, obstacles, .. } = self;
        let found = if let Space::Grid(grid) = space { grid.solver_and_view(options, obstacles) } else { None };
        let Some((solver, view, start)) =
            found.and_then(|(solver, view)| Some((solver, view, Endpoint::on(view, start)?)))
        else {
            return vec![None; verdicts.len()];
        };
        let (geometry, blocked) = (view.grid.geometry(), view.layers.blocked());
        let ends_of = |verdict: &&Verdict| {
            let [from, to] = [verdict.start_used, verdict.goal_used]
                .map(|end| geometry.cell_at(end?).filter(|&it| !blocked.get(it)));
            Some([from?, to?]).filter(|_| verdict.status == Status::Reachable)
        };
        let all_ends: Vec<_> = verdicts.iter().map(ends_of).collect();
        let steps_out = all_ends.iter().flatten().any(|ends| ends[0] != start.cell);
        let starts = if steps_out { start.stepping_cells(view) } else { vec![Span::of_cell(start.cell)] };
        let mut wave = Wave::new(blocked, view.options.connectivity, &starts);
        all_ends.iter().flatten().for_each(|ends| wave.watch(Rect::of_cell(ends[1])));
        let travel = |ends: Option<[_; 2]>| {
            wave.run_to(ends?[1]);
            let (length, passage) = (wave.length_to(ends?[1])?, solver.explainer.clearances(view).widest(ends?, view));
            let narrowest = passage.clearance.zip(passage.pinch);
            let narrowest = narrowest.map(|(cells, at)| (cells * geometry.resolution(), geometry.centre(at)));
            Some(Travel { length: length * geometry.resolution(), narrowest })
        };
        all_ends.into_iter().map(travel).collect()
    }
}
