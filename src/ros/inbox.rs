//! What lies between the threads: the events that wait, and the clients that wait for replies.

use std::sync::atomic::AtomicBool;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use r2r::ServiceRequest;
use r2r::goal_reachability::srv::{AdviseGoals, CheckGoals, FindApproach};
use rustc_hash::FxHashMap;

use crate::monitor::{Backlog, Event, GateResult, Interests, Moment, RequestId, Stamp};

/// The way back to whoever asked.
pub(super) enum Client {
    Check(ServiceRequest<CheckGoals::Service>),
    Advise(ServiceRequest<AdviseGoals::Service>),
    Approach(ServiceRequest<FindApproach::Service>),
    /// Takes the result, and the time that it took.
    Gate(Box<dyn FnOnce(GateResult, Duration) + Send>),
}

/// Never makes the intake wait.
pub(super) struct Inbox {
    started: Instant,
    queue: Mutex<Queue>,
    filled: Condvar,
    pub clients: Mutex<FxHashMap<RequestId, Client>>,
    /// The worker sets it, and the intake clears it as it asks.
    pub wants_costmap: AtomicBool,
    /// The worker sets them, and the intake subscribes to them.
    pub interests: Mutex<Interests>,
}

#[derive(Default)]
struct Queue {
    backlog: Backlog,
    is_closed: bool,
}

/// A panic on any thread ends the node, so a poisoned lock needs no care.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn system_time() -> Stamp {
    Stamp(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos() as i64)
}

impl Inbox {
    pub fn new() -> Self {
        let (queue, filled, clients, wants_costmap, interests) = Default::default();
        Self { started: Instant::now(), queue, filled, clients, wants_costmap, interests }
    }

    pub fn now(&self) -> Moment {
        Moment { uptime: self.started.elapsed(), system: system_time() }
    }

    pub fn push(&self, event: Event) {
        lock(&self.queue).backlog.push(self.now(), event);
        self.filled.notify_one();
    }

    /// All that has arrived, with when it did. Waits for something until that uptime. `None` once closed.
    pub fn take(&self, deadline: Duration) -> Option<Vec<(Moment, Event)>> {
        let wait = deadline.saturating_sub(self.started.elapsed());
        let is_idle = |queue: &mut Queue| queue.backlog.is_empty() && !queue.is_closed;
        let waited = self.filled.wait_timeout_while(lock(&self.queue), wait, is_idle);
        let (mut queue, _) = waited.unwrap_or_else(PoisonError::into_inner);
        (!queue.is_closed).then(|| queue.backlog.take())
    }

    pub fn close(&self) {
        lock(&self.queue).is_closed = true;
        self.filled.notify_one();
    }

    pub fn is_closed(&self) -> bool {
        lock(&self.queue).is_closed
    }
}
