//! The whole node, without ROS: a deterministic state machine. Timed [`Event`]s go in and [`Effect`]s come out.
//!
//! It reads no clock and starts no thread. It is told the time, and returns when it next needs to wake. It hands long
//! work out as a [`Job`], and reads the result only after the event `JobEnded`. Start at [`Monitor`].

mod approach;
mod backlog;
mod check;
mod clock;
mod context;
mod cycle;
mod diagnostics;
pub mod drawing;
mod effect;
mod event;
mod following;
mod gate;
mod inputs;
mod inquiry;
mod job;
mod log;
mod machine;
pub mod message;
mod names;
mod rewind;
pub mod sensors;
pub mod settings;
mod state;
mod tf;
mod verdict;
mod watch;

pub use backlog::Backlog;
pub use clock::{Instant, Moment, Stamp};
pub use effect::{Approached, Blockage, Diagnostics, Effect, GateResult, Interests, Job, Mirror, ReachableMap};
pub use event::{
    ApproachRequest, CheckRequest, Content, Event, GateRequest, JobEnd, Lane, Nav2Answer, Nav2Event, Nav2Node, Plan,
    Publishers, Question, RequestId,
};
pub use log::Severity;
pub use machine::Monitor;
pub use names::{Names, Topic};
pub use verdict::{Limit, NoVerdict, Report};
