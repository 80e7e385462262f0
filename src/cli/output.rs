//! Results to standard output; warnings and errors to standard error.

use std::fmt::{self, Display};
use std::io::{self, Write};

use serde::Serialize;

use crate::Point;

/// Whether every goal is reachable.
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Yes,
    No,
}

impl From<bool> for Outcome {
    fn from(is_reachable: bool) -> Self {
        if is_reachable { Self::Yes } else { Self::No }
    }
}

/// Bad input or usage, or output that could not be written.
pub(crate) struct Failure(pub String);

impl Failure {
    pub(super) fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }

    pub(super) fn about(self, flag: &str) -> Self {
        Self(format!("{flag}: {}", self.0))
    }

    pub(super) fn report(&self) {
        print_aside("error", &self.0);
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}

pub(super) fn print_line(line: impl Display) -> Result<(), Failure> {
    print_bytes(format!("{line}\n").as_bytes())
}

pub(super) fn print_json(value: &impl Serialize) -> Result<(), Failure> {
    print_line(serde_json::to_string(value)?)
}

/// A reader that has left, as `head` does, is no failure: the exit status still tells the verdict.
pub(super) fn print_bytes(bytes: &[u8]) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(super) fn warn(message: impl Display) {
    print_aside("warning", &message.to_string());
}

fn print_aside(kind: &str, message: &str) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(message));
}

/// File names and file contents must not steer the terminal or forge a line of a log.
pub(super) fn printable(text: &str) -> String {
    let mut line = String::new();
    for character in text.chars() {
        let is_steering = matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || is_steering {
            line.extend(character.escape_default())
        } else {
            line.push(character)
        }
    }
    line
}

/// A path as it is typed in a shell.
pub(super) fn shell_word(path: &str) -> String {
    let path = if path.starts_with('-') { format!("./{path}") } else { path.to_owned() };
    let is_plain = path.chars().all(|letter| letter.is_alphanumeric() || "/._-+,:@".contains(letter));
    if is_plain { path } else { format!("'{}'", path.replace('\'', r"'\''")) }
}

/// A point in JSON.
pub(super) fn pair(point: &Point) -> [f64; 2] {
    [point.x, point.y]
}

/// A polyline in JSON, absent if empty.
pub(super) fn pairs(points: &[Point]) -> Option<Vec<[f64; 2]>> {
    (!points.is_empty()).then(|| points.iter().map(pair).collect())
}

/// A point in a sentence, to the millimetre.
pub(super) struct Place(pub(super) Point);

impl Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let [x, y] = pair(&self.0).map(|metres| (metres * 1e3).round() / 1e3 + 0.0);
        write!(formatter, "({x}, {y})")
    }
}

/// A polyline in a sentence: its first few vertices.
pub(super) fn list_places(points: &[Point]) -> String {
    list_some(points.iter().map(|&point| Place(point)), " ")
}

/// The first few of what may be thousands.
pub(super) fn list_some(items: impl ExactSizeIterator<Item: Display>, separator: &str) -> String {
    const SHOWN: usize = 8;
    let hidden = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).map(|item| item.to_string()).collect::<Vec<_>>().join(separator);
    if hidden == 0 { shown } else { format!("{shown} and {hidden} more (--json has them all)") }
}
