//! The topic `~/reachable_map`, which is made only while someone listens.

use super::effect::{Effect, Effects, ReachableMap};
use super::state::State;
use crate::grid::{BitPlane, Geometry, Grid};

const REACHED: i8 = 0;
const NOT_REACHED: i8 = 100;
const NO_VERDICT: i8 = -1;

#[derive(Default)]
pub(super) struct ReachableCells {
    pub is_wanted: bool,
    /// What was last published, in which frame. No cells: nothing could be said.
    shown: Option<(String, Geometry, Option<BitPlane>)>,
}

impl ReachableCells {
    /// Publishes if the cells have changed.
    pub fn refresh(&mut self, state: &mut State, effects: Effects<'_>) {
        let Some(&geometry) = state.world().grid().map(Grid::geometry).filter(|_| self.is_wanted) else { return };
        let start = state.check_map().and_then(|()| state.robot());
        let now = (state.header().frame, geometry, start.ok().and_then(|start| state.ask().reached_cells(start)));
        if self.shown.as_ref() != Some(&now) {
            let mut values = vec![if now.2.is_some() { NOT_REACHED } else { NO_VERDICT }; geometry.rect().area()];
            for span in now.2.iter().flat_map(|cells| cells.set_spans(geometry.rect())) {
                values[span.y as usize * geometry.width()..][span.x0 as usize..span.x1 as usize].fill(REACHED);
            }
            effects(Effect::ReachableMap(Box::new(ReachableMap { header: state.header(), geometry, values })));
            self.shown = Some(now);
        }
    }
}
