//! The one way in which a command writes a file: whole or not at all, and never over one that it reads.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
#[error("{}: cannot write it: {cause}", path.display())]
pub(super) struct WriteError {
    path: PathBuf,
    cause: String,
}

/// Where a file will go. It is made before the work, so that a slip in the path is not found after it.
pub(super) struct Destination {
    /// As the user gave it.
    path: PathBuf,
    /// With links followed, so that a link is written through and not replaced.
    target: PathBuf,
}

impl Destination {
    /// `extension` is that of the file's format. `inputs` are files that must not be overwritten.
    pub fn new(path: &Path, extension: &str, inputs: &[impl AsRef<Path>]) -> Result<Self, WriteError> {
        let this = Self { path: path.to_owned(), target: path.canonicalize().unwrap_or_else(|_| path.to_owned()) };
        if inputs.iter().any(|input| input.as_ref().canonicalize().is_ok_and(|input| input == this.target)) {
            Err(this.error("it would overwrite an input file"))
        } else if path.extension().is_some_and(|given| !given.eq_ignore_ascii_case(extension)) {
            Err(this.error(format!("this command draws {}, so name it .{extension}", extension.to_uppercase())))
        } else if this.target.is_dir() {
            Err(this.error("it is a folder"))
        } else if !this.folder().is_dir() {
            Err(this.error("its folder does not exist"))
        } else {
            Ok(this)
        }
    }

    pub fn save(&self, bytes: &[u8]) -> Result<(), WriteError> {
        // A pipe or a device cannot be replaced by renaming.
        let is_stream = self.target.exists() && !self.target.is_file();
        let written = if is_stream { fs::write(&self.target, bytes) } else { self.replace(bytes) };
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(self.error(error)),
            _ => Ok(()),
        }
    }

    fn replace(&self, bytes: &[u8]) -> io::Result<()> {
        // Opened as any new file is: a temporary one would be readable by its owner alone.
        let mut draft = tempfile::Builder::new().make_in(self.folder(), |path| fs::File::create_new(path))?;
        draft.as_file_mut().write_all(bytes)?;
        draft.as_file().sync_all()?;
        draft.persist(&self.target)?;
        Ok(())
    }

    fn folder(&self) -> &Path {
        self.target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
    }

    fn error(&self, cause: impl ToString) -> WriteError {
        WriteError { path: self.path.clone(), cause: cause.to_string() }
    }
}
