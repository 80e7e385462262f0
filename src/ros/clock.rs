//! ROS time, real or simulated.

use std::time::{Duration, Instant, SystemTime};

use r2r::builtin_interfaces::msg::Time;

const NANOSECONDS: i64 = 1_000_000_000;

/// A message's time, in nanoseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stamp(pub(super) i64);

impl Stamp {
    pub(super) fn is_zero(self) -> bool {
        self.0 == 0
    }

    pub(super) fn seconds_since(self, earlier: Self) -> f64 {
        (self.0 - earlier.0) as f64 / NANOSECONDS as f64
    }

    /// The simulated time if there is one, and otherwise the system's.
    pub(super) fn now(simulated: Option<Self>) -> Self {
        simulated.unwrap_or_else(|| Self(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos() as i64))
    }
}

impl From<&Time> for Stamp {
    fn from(time: &Time) -> Self {
        Self(i64::from(time.sec) * NANOSECONDS + i64::from(time.nanosec))
    }
}

impl From<Stamp> for Time {
    fn from(Stamp(stamp): Stamp) -> Self {
        Self { sec: stamp.div_euclid(NANOSECONDS) as i32, nanosec: stamp.rem_euclid(NANOSECONDS) as u32 }
    }
}

/// Measures ages and lifetimes. It never runs back, whatever the system's clock or `/clock` does,
/// and it stands still while a simulation is paused.
pub(super) struct Clock {
    started: Instant,
    elapsed: Duration,
    simulated: Option<Stamp>,
}

impl Clock {
    pub(super) fn new(use_sim_time: bool) -> Self {
        Self { started: Instant::now(), elapsed: Duration::ZERO, simulated: use_sim_time.then_some(Stamp(0)) }
    }

    pub(super) fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// How long ago `elapsed` had the given value, in seconds.
    pub(super) fn age(&self, then: Duration) -> f64 {
        self.elapsed.saturating_sub(then).as_secs_f64()
    }

    /// Whether something that arrived `then` is too old. A timeout of 0 is none.
    pub(super) fn has_timed_out(&self, then: Duration, timeout: f64) -> bool {
        timeout > 0.0 && self.age(then) > timeout
    }

    pub(super) fn stamp(&self) -> Stamp {
        Stamp::now(self.simulated)
    }

    pub(super) fn awaits_simulation(&self) -> bool {
        self.simulated.is_some_and(Stamp::is_zero)
    }

    /// Moves real time on. An input is judged as of its arrival, however long it then had to queue.
    pub(super) fn advance(&mut self, to: Instant) {
        if self.simulated.is_none() {
            self.elapsed = self.elapsed.max(to.saturating_duration_since(self.started));
        }
    }

    /// Takes a message from `/clock`, and tells whether time jumped back.
    pub(super) fn simulate(&mut self, now: Stamp) -> bool {
        let before = self.simulated.replace(now).unwrap_or_default();
        // A bag's first stamp is decades after zero, and that is no time gone by.
        if !before.is_zero() && now > before {
            self.elapsed += Duration::from_nanos(now.0.abs_diff(before.0));
        }
        now < before
    }

    /// When `elapsed` will have the given value. Only `/clock` can say that of simulated time.
    pub(super) fn instant(&self, elapsed: Duration) -> Option<Instant> {
        self.started.checked_add(elapsed).filter(|_| self.simulated.is_none())
    }
}
