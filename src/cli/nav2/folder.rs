//! The folder that `setup` writes to. Nothing is written until all of it is known to be safe.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs;
use std::path::{self, Component, Path, PathBuf};

use super::sourced::Sourced;
use crate::cli::destination::Destination;
use crate::cli::output::{Failure, warn};
use crate::nav2::tree::Files;

/// The checksum of each file as it was written, by which a later run tells that the user has edited it.
const CHECKSUMS: &str = ".reachability-setup.json";

pub(super) struct Folder {
    path: PathBuf,
    inputs: RefCell<Vec<PathBuf>>,
    /// Each with its text, and with words that only a file from an earlier run holds.
    outputs: Vec<(String, String, &'static str)>,
}

impl Folder {
    pub fn new(path: &Path) -> Result<Self, Failure> {
        let mut plain = PathBuf::new();
        for part in path::absolute(path).map_err(|error| Failure::new(format!("--out: {error}")))?.components() {
            if part == Component::ParentDir {
                // After a link, `..` is the parent of its target.
                plain = plain.canonicalize().unwrap_or(plain);
                plain.pop();
            } else {
                plain.push(part);
            }
        }
        Ok(Self { path: plain, inputs: RefCell::default(), outputs: Vec::new() })
    }

    pub fn protect(&self, input: &Path) {
        self.inputs.borrow_mut().push(input.to_owned());
    }

    /// Returns where the file will be.
    pub fn add(&mut self, name: &str, text: String, signature: &'static str) -> PathBuf {
        self.outputs.push((name.into(), text, signature));
        self.path.join(name)
    }

    pub fn write(self) -> Result<(), Failure> {
        fs::create_dir_all(&self.path)
            .map_err(|error| Failure::new(format!("cannot write {}: {error}", self.path.display())))?;
        let stored = fs::read(self.path.join(CHECKSUMS)).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let (mut checksums, mut files): (BTreeMap<String, u32>, _) = (stored.unwrap_or_default(), Vec::new());
        for (name, text, signature) in &self.outputs {
            let path = self.path.join(name);
            let destination = Destination::new(
                &path,
                &path.extension().unwrap_or_default().to_string_lossy(),
                &self.inputs.borrow(),
            )?;
            let refusal = |cause| {
                Err(Failure::new(format!("{} {cause}, and stays; move it, or give another --out", path.display())))
            };
            let written = checksums.insert(name.clone(), checksum(text.as_bytes()));
            match (fs::read(&path).ok().filter(|old| old != text.as_bytes()), written) {
                (Some(old), Some(written)) if checksum(&old) != written => {
                    return refusal("has been edited since it was written");
                }
                (Some(old), None) if !String::from_utf8_lossy(&old).contains(signature) => {
                    return refusal("is not from an earlier run");
                }
                // With no checksum, nothing shows whether it was edited.
                (Some(old), None) => files.push((self.backup(name)?, old)),
                _ => {}
            }
            files.push((destination, text.clone().into_bytes()));
        }
        files.push((
            Destination::new(&self.path.join(CHECKSUMS), "json", &self.inputs.borrow())?,
            serde_json::to_vec(&checksums)?,
        ));
        files.iter().try_for_each(|(destination, bytes)| Ok(destination.save(bytes)?))
    }

    fn backup(&self, name: &str) -> Result<Destination, Failure> {
        let mut paths = (1..).map(|number| self.path.join(format!("{name}.{number}.old")));
        let path = paths.find(|path| path.symlink_metadata().is_err()).unwrap_or_default();
        warn(format_args!("you may have edited {name}, so it is kept as {}", path.display()));
        Ok(Destination::new(&path, "old", &self.inputs.borrow())?)
    }
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum()
}

/// What a tree includes is an input too.
impl Files for Folder {
    fn read(&self, path: &Path) -> Result<String, String> {
        self.protect(path);
        Sourced.read(path)
    }

    fn share(&self, package: &str) -> Result<PathBuf, String> {
        Sourced.share(package)
    }
}
