//! Finds a map's image, also when the map was copied from another machine and its `image` key was not.

use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::error::{Fault, excerpt};

/// The image that `named` means in the file `yaml`. Warns if map_server would not find it.
pub(super) fn image(yaml: &Path, named: &str, warnings: &mut Vec<Fault>) -> Result<PathBuf, Fault> {
    let folder = yaml.parent().unwrap_or(Path::new(""));
    let as_named = folder.join(named);
    // A fuzzer must keep to its own folder.
    if cfg!(fuzzing) && (named.starts_with('/') || named.contains("..")) {
        return Err(Fault::at("image", "is outside the fuzzer's folder"));
    }
    if as_named.is_file() {
        return Ok(as_named);
    }
    let shown = excerpt(&as_named.to_string_lossy());
    if as_named.exists() {
        return Err(Fault::at("image", format!("{shown} is not a regular file")));
    }
    // The longest tail of the path first: `C:\robot\images\map.pgm` is rather `images/map.pgm` than `map.pgm`.
    let parts: Vec<&str> = named.trim().split(['/', '\\']).filter(|&part| !matches!(part, "" | ".")).collect();
    let tails = (parts.len().saturating_sub(MAX_TAIL)..parts.len()).map(|first| &parts[first..]);
    let found = match tails.map(|tail| folder.join(tail.join("/"))).find(|path| path.is_file()) {
        Some(path) => Some(path),
        None => same_name(folder, parts.last().unwrap_or(&""))?,
    };
    let found = found.ok_or_else(|| Fault::at("image", format!("{shown} does not exist")))?;
    warnings.push(Fault::at("image", format!("{shown} does not exist; reading {} instead", found.display())));
    Ok(found)
}

/// Folders deep, below the YAML file, that a misplaced image is looked for.
const MAX_TAIL: usize = 16;

/// The file that Windows or macOS would open under this name: they ignore letter case, or how accents are composed.
fn same_name(folder: &Path, name: &str) -> Result<Option<PathBuf>, Fault> {
    let fold = |name: &str| name.nfc().flat_map(char::to_lowercase).collect::<String>();
    let wanted = fold(name);
    let listing = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let mut matches = listing
        .map(|entry| entry.file_name())
        .filter(|candidate| fold(&super::text::decode_narrow(candidate.as_encoded_bytes())) == wanted)
        .map(|candidate| folder.join(candidate))
        .filter(|path| path.is_file());
    match (matches.next(), matches.next()) {
        (Some(one), Some(other)) => {
            Err(Fault::at("image", format!("\"{name}\" could be {} or {}", one.display(), other.display())))
        }
        (found, _) => Ok(found),
    }
}
