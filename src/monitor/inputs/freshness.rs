//! Whether every cell of the grid was written after some moment.

use std::time::Duration;

use crate::monitor::clock::{Instant, Stamp};

/// A rewrite is a live full grid, or a patch of the whole grid. Arrivals are uptimes.
#[derive(Default)]
pub(crate) struct Freshness {
    last_rewrite: Option<Instant>,
    /// When the last rewrite arrived that another grid or patch has followed.
    followed_rewrite: Option<Duration>,
}

impl Freshness {
    pub fn record(&mut self, arrived: Duration, stamp: Stamp, is_rewrite: bool) {
        self.followed_rewrite = self.last_rewrite.map(|(arrived, _)| arrived);
        if is_rewrite {
            self.last_rewrite = Some((arrived, stamp));
        }
    }

    /// The first rewrite to arrive may have been on its way already, unless its stamp says otherwise.
    pub fn is_newer_than(&self, (uptime, stamp): Instant) -> bool {
        self.followed_rewrite > Some(uptime) || self.last_rewrite.is_some_and(|last| last.0 > uptime && last.1 > stamp)
    }
}
