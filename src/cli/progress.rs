//! One line that rewrites itself while a long run lasts, if standard error is a terminal.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// Runs shorter than this show nothing.
const DELAY: Duration = Duration::from_millis(500);
const PERIOD: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1B[K";

/// The line is erased when this is dropped.
pub(super) struct Progress {
    /// `None` if nobody watches.
    due: Option<Instant>,
    is_shown: bool,
}

impl Progress {
    pub(super) fn new() -> Self {
        let is_watched = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        Self { due: is_watched.then(|| Instant::now() + DELAY), is_shown: false }
    }

    pub(super) fn show(&mut self, line: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| Instant::now() >= due) {
            let _ = write!(io::stderr(), "{ERASE_LINE}{}", line());
            self.due = Some(Instant::now() + PERIOD);
            self.is_shown = true;
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.is_shown {
            let _ = write!(io::stderr(), "{ERASE_LINE}");
        }
    }
}
