//! From a file's bytes to text, whichever editor saved it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::Fault;
use super::format::Format;

/// Reads a text file of at most `max_mebibytes`. Its lines come back ending in `\n`, without control characters.
pub(super) fn read(path: &Path, max_mebibytes: u64) -> Result<String, Fault> {
    let bytes = read_bytes(File::open(path), max_mebibytes)?;
    if let Some(format) = Format::of(&bytes) {
        let beside = path.with_extension("yaml");
        let hint = if beside != path && beside.is_file() { format!(": {}", beside.display()) } else { String::new() };
        return Err(Fault::new(format!("is a {format} image; give the YAML file that describes it{hint}")));
    }
    from_bytes(&bytes, max_mebibytes, "YAML")
}

/// Up to one byte past the limit.
pub(super) fn read_bytes(source: io::Result<impl Read>, max_mebibytes: u64) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    let read = source.and_then(|source| source.take((max_mebibytes << 20) + 1).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| Fault::new(format!("cannot be read: {error}")))
}

/// `expected` says what the bytes should be.
pub(super) fn from_bytes(bytes: &[u8], max_mebibytes: u64, expected: &str) -> Result<String, Fault> {
    if bytes.len() as u64 > max_mebibytes << 20 {
        return Err(Fault::new(format!("is too large: the limit is {max_mebibytes} MiB")));
    }
    tidy(&decode(bytes), expected)
}

/// Reads a behaviour tree or a parameter file, in any common encoding.
#[cfg(feature = "cli")]
pub(crate) fn load_text(path: &Path) -> Result<String, super::error::FileError> {
    read(path, 8).map_err(|fault| fault.in_file(path))
}

/// YAML starts with a byte-order mark or an ASCII character, so its first bytes tell the width of its characters.
fn decode(bytes: &[u8]) -> String {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => decode_utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, _, ..] => decode_utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [_, 0, ..] => UTF_16LE.decode_without_bom_handling(bytes).0.into_owned(),
        [0xFE, 0xFF, ..] | [0, _, ..] => UTF_16BE.decode_without_bom_handling(bytes).0.into_owned(),
        _ => declared(bytes)
            .map_or_else(|| decode_narrow(bytes), |it| it.decode_without_bom_handling(bytes).0.into_owned()),
    }
}

/// The encoding that XML's first line names, unless an editor has saved the file as UTF-8 since.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let fields =
        bytes.strip_prefix(b"<?xml").filter(|_| str::from_utf8(bytes).is_err())?.split(|&byte| byte == b'>').next()?;
    let encoding = fields.split(|byte| b"\"'".contains(byte)).find_map(Encoding::for_label_no_replacement)?;
    (encoding.is_ascii_compatible() && encoding != UTF_8).then_some(encoding)
}

fn decode_utf32(bytes: &[u8], code: fn([u8; 4]) -> u32) -> String {
    let (units, _) = bytes.as_chunks();
    units.iter().map(|&unit| char::from_u32(code(unit)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Line by line, so that a comment in a legacy code page does not garble an image name in UTF-8.
pub(super) fn decode_narrow(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    bytes
        .split_inclusive(|&byte| byte == b'\n' || byte == b'\r')
        .map(|line| str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Into::into))
        .collect()
}

fn tidy(text: &str, expected: &str) -> Result<String, Fault> {
    // DOS ends a file with Ctrl-Z, and some tools pad one with zeros.
    let text = text.trim_end_matches(['\0', '\x1A']);
    if text.contains('\0') {
        return Err(Fault::new(format!("holds binary data, not {expected}")));
    }
    // In one pass, as a long text's copies would stay with the process.
    let (mut tidied, mut previous) = (String::with_capacity(text.len()), '\0');
    for character in text.chars() {
        tidied.extend(match character {
            '\u{FEFF}' | '\u{200B}' => None,
            '\n' if previous == '\r' => None,
            '\r' | '\n' => Some('\n'),
            '\t' => Some('\t'),
            // Text copied from a web page has no-break spaces.
            '\u{A0}' if previous == ':' => Some(' '),
            // The parser would refuse these, or end a line at them, even in a comment.
            '\x0C' | '\u{2028}' | '\u{2029}' | '\u{FFFE}' | '\u{FFFF}' => Some(' '),
            _ if character.is_control() => Some(char::REPLACEMENT_CHARACTER),
            _ => Some(character),
        });
        previous = character;
    }
    Ok(tidied)
}
