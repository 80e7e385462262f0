//! One line that rewrites itself while a long run lasts, if standard error is a terminal.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// Runs shorter than this show nothing.
const DELAY: Duration = Duration::from_millis(500);
const PERIOD: Duration = Duration::from_millis(100);
const ERASE_LINE: &str = "\r\x1B[K";

/// The line is erased when this is dropped.
pub(super) struct Progress {
    /// `None` if nobody watches. A thread draws the line, so that it also ticks during one long call.
    painter: Option<(Sender<String>, JoinHandle<()>)>,
    due: Instant,
}

impl Progress {
    pub(super) fn new(line: &'static str) -> Self {
        let is_watched = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        let (sender, lines) = mpsc::channel();
        let thread = is_watched.then(|| thread::Builder::new().spawn(move || paint(line.into(), &lines)).ok());
        Self { painter: thread.flatten().map(|thread| (sender, thread)), due: Instant::now() }
    }

    pub(super) fn during<T>(line: &'static str, work: impl FnOnce() -> T) -> T {
        let _progress = Self::new(line);
        work()
    }

    /// Cheap enough to call at every step.
    pub(super) fn show(&mut self, line: impl FnOnce() -> String) {
        if let Some((sender, _)) = self.painter.as_ref().filter(|_| Instant::now() >= self.due) {
            let _ = sender.send(line());
            self.due = Instant::now() + PERIOD;
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.painter.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

fn paint(mut line: String, lines: &Receiver<String>) {
    let (began, mut is_shown) = (Instant::now(), false);
    loop {
        match lines.recv_timeout(PERIOD) {
            Ok(next) => line = next,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        if began.elapsed() >= DELAY {
            let _ = write!(io::stderr(), "{ERASE_LINE}{line} ({} s)", began.elapsed().as_secs());
            is_shown = true;
        }
    }
    if is_shown {
        let _ = write!(io::stderr(), "{ERASE_LINE}");
    }
}
