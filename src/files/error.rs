//! What goes wrong with a file.

use std::fmt;
use std::path::{Path, PathBuf};

/// A file that cannot be read. It displays as `file: key: cause`.
#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", path.display())]
pub struct FileError {
    path: PathBuf,
    fault: Fault,
}

impl FileError {
    /// The file at fault: a YAML file, or the image that it names.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The key at fault, such as `resolution` or `obstacles[3].radius`, if the fault lies in one.
    pub fn key(&self) -> Option<&str> {
        self.fault.key.as_deref()
    }
}

/// A [`FileError`] that does not know its file yet.
#[derive(Debug)]
pub(super) struct Fault {
    key: Option<String>,
    cause: String,
}

impl Fault {
    pub(super) fn new(cause: impl fmt::Display) -> Self {
        Self { key: None, cause: cause.to_string() }
    }

    pub(super) fn at(key: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self { key: Some(key.to_string()), cause: cause.to_string() }
    }

    pub(super) fn in_file(self, path: &Path) -> FileError {
        FileError { path: path.to_owned(), fault: self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.key {
            Some(key) => write!(formatter, "{key}: {}", self.cause),
            None => formatter.write_str(&self.cause),
        }
    }
}

/// The start of a text from a file, so that a message stays short whatever the file holds.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(200) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
