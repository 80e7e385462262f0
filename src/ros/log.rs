//! ROS's log, under the node's name.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

static LOGGER: OnceLock<String> = OnceLock::new();

pub(super) fn set_name(name: &str) {
    LOGGER.get_or_init(|| name.to_owned());
}

fn name() -> &'static str {
    LOGGER.get().map_or(super::NODE_NAME, String::as_str)
}

pub(super) fn info(text: impl Display) {
    r2r::log_info!(name(), "{}", printable(text));
}

pub(super) fn warn(text: impl Display) {
    r2r::log_warn!(name(), "{}", printable(text));
}

/// An obstacle's id must not start a line of its own, or steer the terminal.
fn printable(text: impl Display) -> String {
    let escape = |letter: char| if letter.is_control() { letter.escape_default().to_string() } else { letter.into() };
    text.to_string().chars().map(escape).collect()
}

/// A client that has gone away, for one, is worth a line and no more.
pub(super) fn if_unsent(what: &str, outcome: r2r::Result<()>) {
    if let Err(error) = outcome {
        warn(format_args!("could not send {what}: {error}"));
    }
}

/// Lets one warning on each subject through every few seconds.
#[derive(Default)]
pub(super) struct Throttle {
    /// When each subject was last logged, and how many of its warnings were held back since.
    subjects: HashMap<String, (Instant, u64)>,
    last_texts: HashMap<&'static str, String>,
}

impl Throttle {
    const PERIOD: Duration = Duration::from_secs(5);
    /// The least time between two different warnings on a subject that has few.
    const GAP: Duration = Duration::from_millis(200);

    /// For warnings that each matter: one that differs from the last waits only a moment.
    pub(super) fn warn_unless_repeated(&mut self, subject: &'static str, text: String) {
        let is_due = self.subjects.get(subject).is_none_or(|(logged, _)| logged.elapsed() >= Self::GAP);
        if is_due && self.last_texts.insert(subject, text.clone()).is_none_or(|last| last != text) {
            self.subjects.remove(subject);
        }
        self.warn(subject, text);
    }

    pub(super) fn warn(&mut self, subject: &str, text: impl Display) {
        match self.subjects.get_mut(subject) {
            Some((logged, held)) if logged.elapsed() < Self::PERIOD => *held += 1,
            _ => match self.subjects.insert(subject.to_owned(), (Instant::now(), 0)) {
                Some((_, held @ 1..)) => warn(format_args!("{text} ({held} more since the last such warning)")),
                _ => warn(text),
            },
        }
    }
}
