//! The topic `~/reachable_map`, which is made only while someone listens.

use super::effect::{Effect, Effects, ReachableMap};
use super::event::Lane;
use super::job::Pending;
use super::state::State;
use crate::grid::{BitPlane, Geometry, Grid};

const REACHED: i8 = 0;
const NOT_REACHED: i8 = 100;
const NO_VERDICT: i8 = -1;

/// What was last published, in which frame. No cells: nothing could be said.
type Shown = (String, Geometry, Option<BitPlane>);

#[derive(Default)]
pub(super) struct ReachableCells {
    pub is_wanted: bool,
    is_due: bool,
    shown: Option<Shown>,
    job: Pending<Shown>,
}

impl ReachableCells {
    /// Publishes if the cells have changed. A second that begins during its own job is skipped, which gives others a turn.
    pub fn refresh(&mut self, is_new_second: bool, state: &mut State, effects: Effects<'_>) {
        self.is_due |= is_new_second && !self.job.is_running();
        self.shown = self.job.collect(state).or(self.shown.take());
        if !(state.lanes.is_free(Lane::Bulk) && std::mem::take(&mut self.is_due) && self.is_wanted) {
            return;
        }
        let Some(&geometry) = state.world().grid().map(Grid::geometry) else { return };
        let (start, header, shown) =
            (state.check_map().and_then(|()| state.robot()), state.header(), self.shown.take());
        self.job = Pending::start(Some(Lane::Bulk), state, effects, move |world, effects| {
            let now = (header.frame.clone(), geometry, start.ok().and_then(|start| world.reached_cells(start)));
            if shown.as_ref() != Some(&now) {
                let mut values = vec![if now.2.is_some() { NOT_REACHED } else { NO_VERDICT }; geometry.rect().area()];
                for span in now.2.iter().flat_map(|cells| cells.set_spans(geometry.rect())) {
                    values[span.y as usize * geometry.width()..][span.x0 as usize..span.x1 as usize].fill(REACHED);
                }
                effects(Effect::ReachableMap(Box::new(ReachableMap { header, geometry, values })));
            }
            now
        });
    }
}
