//! What the robot's program has done, or may have done, that Nav2 does not show yet.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::monitor::clock::{Clock, Instant, Stamp};
use crate::monitor::inputs::Freshness;
use crate::monitor::names::Topic;

/// AMCL shows a new pose with its next scan, and dates its transform a second ahead.
const LEAST_LAG_SECONDS: f64 = 1.0;
/// For the update that shows a change to run.
const UPDATE_SECONDS: f64 = 0.25;

#[derive(Default)]
pub(super) struct Changes {
    last: Instant,
    /// The topics and services through which Nav2 can be changed unseen, and that some program is connected to.
    in_use: BTreeSet<Topic>,
}

impl Changes {
    pub fn note(&mut self, clock: &Clock) {
        self.last = clock.instant();
    }

    /// A program that has just left may have made a change first.
    pub fn note_use(&mut self, name: Topic, is_in_use: bool, clock: &Clock) {
        if if is_in_use { self.in_use.insert(name) } else { self.in_use.remove(&name) } {
            self.note(clock);
        }
    }

    /// Whether the costmap was made after the last change that was seen.
    pub fn are_shown(&self, costmap: &Freshness) -> bool {
        costmap.is_newer_than(self.last)
    }

    /// The instant after which a costmap shows all that was done before a goal was `asked` about.
    pub fn settle_at(&self, asked: Instant, update_period: f64) -> Instant {
        let (uptime, stamp) = if self.in_use.is_empty() { self.last } else { self.last.max(asked) };
        let lag = Duration::from_secs_f64(update_period.max(LEAST_LAG_SECONDS) + UPDATE_SECONDS);
        (uptime + lag, Stamp(stamp.0.saturating_add(lag.as_nanos() as i64)))
    }
}
