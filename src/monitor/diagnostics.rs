//! The node's entry on `/diagnostics`.

use std::mem::discriminant;
use std::time::Duration;

use super::effect::Diagnostics;
use super::gate::Gate;
use super::message::Header;
use super::state::State;
use super::watch::Watch;
use crate::grid::{GridWarning, Options};

pub(super) const PERIOD: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Reporter {
    pub last_compute_time: Duration,
    /// The map's revision and the options at which `warnings` were found.
    examined: Option<(u64, Options)>,
    warnings: Vec<GridWarning>,
}

impl Reporter {
    pub fn report(&mut self, state: &mut State, watch: &Watch, gate: &Gate) -> Diagnostics {
        self.examine_grid(state);
        Diagnostics {
            header: Header { stamp: state.clock().stamp(), frame: String::new() },
            name: format!("{}: status", state.names().node.trim_start_matches('/')),
            problems: state
                .problems()
                .into_iter()
                .chain(self.warnings.iter().map(ToString::to_string))
                .chain(gate.planner_failure())
                .collect(),
            values: self.values(state, watch, gate),
        }
    }

    /// Here, once a second at most, it delays no verdict.
    fn examine_grid(&mut self, state: &mut State) {
        let (world, now) = (state.world(), Some((state.map_revision(), *state.world().options())));
        if let Some(grid) = world.grid().filter(|_| std::mem::replace(&mut self.examined, now) != now) {
            let old = std::mem::replace(&mut self.warnings, GridWarning::all_of(grid, world.options()));
            let is_new = |warning: &&GridWarning| !old.iter().any(|old| discriminant(old) == discriminant(warning));
            self.warnings.iter().filter(is_new).for_each(|warning| state.log().warn(warning));
        }
    }

    fn values(&self, state: &mut State, watch: &Watch, gate: &Gate) -> Vec<(String, String)> {
        let (statistics, mut values) = (state.statistics(), Vec::new());
        let mut add = |key: &str, value: &dyn ToString| values.push((key.into(), value.to_string()));
        add("verdict", &watch.reason().as_deref().unwrap_or("no goal is watched"));
        add("obstacles", &statistics.obstacles);
        add("boxes", &statistics.boxes);
        add("insertions", &statistics.insertions);
        add("rebuilds", &statistics.rebuilds);
        add("labellings", &statistics.labellings);
        add("tile visits", &statistics.tile_visits);
        add("messages refused", &state.refused_messages());
        add("last compute time (ms)", &format!("{:.3}", self.last_compute_time.as_secs_f64() * 1e3));
        if state.settings().follow_nav2 {
            state.followed_values().iter().chain(&gate.values(state)).for_each(|(key, value)| add(key, value));
        }
        values.extend(state.input_values());
        values
    }
}
