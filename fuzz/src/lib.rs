//! What the fuzz targets share.

pub mod grids;
#[allow(dead_code)]
#[path = "../../tests/judge/mod.rs"]
mod judge;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs, process};

use goal_reachability::files::FileError;

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = env::temp_dir().join(format!("reachability-fuzz-{}", process::id()));
    fs::create_dir_all(&folder).unwrap();
    folder
});

/// Writes a file into this process's own folder.
pub fn write(name: &str, bytes: &[u8]) -> PathBuf {
    let path = FOLDER.join(name);
    // Some file systems flush a file that is overwritten in place.
    let _ = fs::remove_file(&path);
    fs::write(&path, bytes).unwrap();
    path
}

/// A refusal names its file, and stays short whatever the file holds.
pub fn check_refusal(error: &FileError) {
    let message = error.to_string();
    assert!(error.path().starts_with(Path::new(&*FOLDER)), "{message}");
    assert!(message.starts_with(&*error.path().to_string_lossy()) && message.chars().count() < 1000, "{message}");
}
