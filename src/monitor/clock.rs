//! Time, real or simulated, as the monitor is told it.

use std::time::Duration;

const NANOSECONDS: f64 = 1e9;

/// The longest that a message is taken to be on its way. DDS can take 3 s to mend a gap in a stream.
pub(super) const MAX_DELAY: Duration = Duration::from_secs(4);
/// How far a stamp may be ahead of the clock. AMCL dates its transform a second ahead.
pub(super) const MAX_LEAD_SECONDS: f64 = 1.25;
/// The system's time is read apart from the uptime, and NTP nudges it. A smaller step back is no jump.
const LEAST_SYSTEM_JUMP_SECONDS: f64 = 1.0;

/// ROS time, in nanoseconds. Zero is what a message has that nobody stamped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stamp(pub i64);

impl Stamp {
    pub fn from_seconds(seconds: f64) -> Self {
        Self((seconds * NANOSECONDS).round() as i64)
    }

    pub fn is_zero(self) -> bool {
        self.0 == 0
    }

    pub fn seconds_since(self, earlier: Self) -> f64 {
        self.0.saturating_sub(earlier.0) as f64 / NANOSECONDS
    }
}

/// An uptime, and the ROS time then.
pub type Instant = (Duration, Stamp);

/// When something happened, by the computer's own two clocks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Moment {
    /// Since the node started. It never runs back, and goes on while a simulation is paused.
    pub uptime: Duration,
    /// The system's time of day.
    pub system: Stamp,
}

/// ROS time going back, as when a simulation is reset, a bag loops or the system's time is set.
#[derive(Clone, Copy)]
pub(super) struct Jump {
    pub from: Stamp,
    pub to: Stamp,
}

impl Jump {
    pub fn seconds(self) -> f64 {
        self.from.seconds_since(self.to)
    }

    /// Whether a message with this stamp was made after the jump, though the clock had not jumped when it `arrived`.
    pub fn was_overtaken_by(self, stamp: Stamp, arrived: Stamp) -> bool {
        stamp.seconds_since(self.to).abs() <= 2.0 * MAX_LEAD_SECONDS
            && arrived.seconds_since(stamp) > self.seconds() / 2.0
    }
}

pub(super) struct Clock {
    latest: Moment,
    elapsed: Duration,
    simulated: Option<Stamp>,
    /// With its uptime.
    last_jump: Option<(Duration, Jump)>,
}

impl Clock {
    pub fn new(use_sim_time: bool) -> Self {
        let simulated = use_sim_time.then_some(Stamp(0));
        Self { latest: Moment::default(), elapsed: Duration::ZERO, simulated, last_jump: None }
    }

    /// Measures waits for other nodes, so that a paused simulation holds nothing up.
    pub fn uptime(&self) -> Duration {
        self.latest.uptime
    }

    /// Measures ages and lifetimes. It never runs back, whatever the system's clock or `/clock` does,
    /// and it stands still while a simulation is paused.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// How long ago `elapsed` had the given value, in seconds.
    pub fn age(&self, then: Duration) -> f64 {
        self.elapsed.saturating_sub(then).as_secs_f64()
    }

    /// Whether something that arrived `then` is too old. A timeout of 0 is none.
    pub fn has_timed_out(&self, then: Duration, timeout: f64) -> bool {
        timeout > 0.0 && self.age(then) > timeout
    }

    /// The simulated time if there is one, and otherwise the system's.
    pub fn stamp(&self) -> Stamp {
        self.simulated.unwrap_or(self.latest.system)
    }

    pub fn instant(&self) -> Instant {
        (self.uptime(), self.stamp())
    }

    pub fn awaits_simulation(&self) -> bool {
        self.simulated.is_some_and(Stamp::is_zero)
    }

    pub fn is_simulated(&self) -> bool {
        self.simulated.is_some()
    }

    /// Whether the stamp is by this clock, and of a message that may just have been on its way.
    pub fn is_recent(&self, stamp: Stamp) -> bool {
        let age = self.stamp().seconds_since(stamp);
        !stamp.is_zero() && !self.awaits_simulation() && (-MAX_LEAD_SECONDS..=MAX_DELAY.as_secs_f64()).contains(&age)
    }

    /// Whether a message with this stamp was surely made before one with the other, which arrived first.
    pub fn is_overtaken(&self, stamp: Stamp, by: Stamp) -> bool {
        stamp < by && self.is_recent(stamp) && self.is_recent(by)
    }

    /// Whether a message with this stamp was on its way when time jumped back.
    pub fn is_from_before_jump(&self, stamp: Stamp) -> bool {
        self.last_jump.is_some_and(|(uptime, jump)| {
            self.uptime() < uptime + MAX_DELAY
                && stamp.seconds_since(self.stamp()) > MAX_LEAD_SECONDS.min(jump.seconds() / 2.0)
                && stamp.seconds_since(jump.from) <= MAX_LEAD_SECONDS
        })
    }

    /// Moves real time on. An input is judged as of its arrival, however long it then had to queue.
    pub fn advance(&mut self, to: Moment) -> Option<Jump> {
        let passed = to.uptime.checked_sub(self.latest.uptime)?;
        let expected = Stamp(std::mem::replace(&mut self.latest, to).system.0.saturating_add(passed.as_nanos() as i64));
        if self.is_simulated() {
            return None;
        }
        self.elapsed = to.uptime;
        (expected.seconds_since(to.system) > LEAST_SYSTEM_JUMP_SECONDS).then(|| self.jump(expected, to.system))
    }

    /// Takes a message from `/clock`.
    pub fn simulate(&mut self, now: Stamp) -> Option<Jump> {
        let before = self.simulated.replace(now).unwrap_or_default();
        // A bag's first stamp is decades after zero, and that is no time gone by.
        if !before.is_zero() && now > before {
            self.elapsed += Duration::from_nanos(now.0.abs_diff(before.0));
        }
        (now < before).then(|| self.jump(before, now))
    }

    fn jump(&mut self, from: Stamp, to: Stamp) -> Jump {
        self.last_jump.insert((self.uptime(), Jump { from, to })).1
    }

    /// The uptime at which `elapsed` will have the given value. Only `/clock` can say that of simulated time.
    pub fn uptime_at(&self, elapsed: Duration) -> Option<Duration> {
        (!self.is_simulated()).then_some(elapsed)
    }
}
