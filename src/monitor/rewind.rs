//! Which side of a jump back of the clock a message is from.
//!
//! `/clock` is a topic like any other, so messages cross the jump in both directions.

use std::collections::VecDeque;
use std::time::Duration;

use super::clock::{Clock, Jump, Stamp};
use super::event::Content;
use super::names::Topic;

/// The longest that `/clock` may come after a message that was made later.
const MAX_CLOCK_DELAY: Duration = Duration::from_secs(1);
/// A message that lags `/clock` by less, in seconds, is just slow.
const SUSPICIOUS_LAG: f64 = 1.0;

/// A message that was stamped long before it arrived. Time may have started over, with `/clock` yet to say so.
struct Suspect {
    uptime: Duration,
    /// What the clock said at its arrival.
    clock: Stamp,
    stamp: Stamp,
    topic: Topic,
    content: Content,
}

#[derive(Default)]
pub(super) struct Rewind {
    suspects: VecDeque<Suspect>,
}

impl Rewind {
    /// Keeps a copy of the message for a moment, if it may have overtaken a jump.
    pub fn note(&mut self, topic: &Topic, content: &Content, clock: &Clock) {
        self.forget_old(clock);
        let lags = |stamp: &Stamp| clock.is_simulated() && clock.stamp().seconds_since(*stamp) > SUSPICIOUS_LAG;
        let stamp =
            if let Content::Obstacles(message) = content { Some(message.header.stamp) } else { content.stamp() };
        if let Some(stamp) = stamp.filter(|stamp| !stamp.is_zero()).filter(lags) {
            let (topic, content) = (topic.clone(), content.clone());
            self.suspects.push_back(Suspect { uptime: clock.uptime(), clock: clock.stamp(), stamp, topic, content });
        }
    }

    pub fn forget_old(&mut self, clock: &Clock) {
        let old = self.suspects.partition_point(|suspect| suspect.uptime + MAX_CLOCK_DELAY < clock.uptime());
        self.suspects.drain(..old);
    }

    /// The messages that were made after the jump and arrived before it, in the order of their arrival.
    pub fn take_early(&mut self, jump: Jump) -> Vec<(Topic, Content)> {
        let is_early = |suspect: &Suspect| jump.was_overtaken_by(suspect.stamp, suspect.clock);
        self.suspects.drain(..).filter(is_early).map(|suspect| (suspect.topic, suspect.content)).collect()
    }
}
