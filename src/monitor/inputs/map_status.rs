//! Whether the map can be answered from, and when to ask Nav2 for its costmap.

use std::time::Duration;

use super::map_history::MapHistory;
use crate::grid::GridKind;
use crate::monitor::context::Context;
use crate::monitor::verdict::NoVerdict;

impl MapHistory {
    /// Whether there is a map to answer from.
    pub fn check(&self, context: &Context) -> Result<(), NoVerdict> {
        let Context { settings, clock, .. } = context;
        settings.fault.clone().map_or(Ok(()), |fault| Err(NoVerdict::NoMap(fault)))?;
        let timeout = settings.map_timeout;
        let is_current = self.arrived.is_some_and(|arrived| !clock.has_timed_out(arrived, timeout));
        if !settings.has_grid() || is_current && !self.is_unproved(context) {
            return Ok(());
        }
        let topic = context.names.resolve(&settings.map_topic);
        let input = context.health.inputs.get(&topic);
        let fault =
            input.and_then(|input| input.publishers.fault.as_ref()).map_or(String::new(), |fault| format!(": {fault}"));
        Err(match (self.arrived, input.and_then(|input| input.last_refusal.as_ref())) {
            _ if is_current => NoVerdict::StaleMap(format!(
                "the costmap on {topic} was latched before the node started, and may have moved or changed since; \
                 waiting for a full one, or for {} to answer",
                context.names.costmap_service(&settings.map_topic)
            )),
            (Some(_), _) => NoVerdict::StaleMap(format!(
                "no valid grid or patch has arrived on {topic} for map_timeout, {timeout} s{fault}"
            )),
            (None, Some((_, cause))) => NoVerdict::NoMap(format!("the grid on {topic} was refused: {cause}")),
            (None, None) => NoVerdict::NoMap(format!("no grid has arrived on {topic}{fault}")),
        })
    }

    /// In elapsed time, if that is still to come.
    pub fn goes_stale_at(&self, context: &Context) -> Option<Duration> {
        let timeout = Duration::from_secs_f64(context.settings.map_timeout);
        Some(self.arrived? + timeout).filter(|&at| at >= context.clock.elapsed() && !timeout.is_zero())
    }

    /// Whether only a whole costmap can make the grid right. A Nav2 that sends patches may never publish one.
    pub fn needs_whole_costmap(&self, context: &Context) -> bool {
        self.is_unproved(context) || self.missed_patch.is_some()
    }

    /// Nav2 stamps every costmap, and always has a publisher of patches. A grid without those was stored, and stays put.
    fn is_unproved(&self, context: &Context) -> bool {
        let Context { settings, health, names, .. } = context;
        self.old_latched.is_some_and(|stamp| !stamp.is_zero())
            && settings.model.grid_kind == GridKind::Costmap
            && health.inputs.get(&names.resolve(&settings.patch_topic())).is_some_and(|it| it.is_published())
    }
}
