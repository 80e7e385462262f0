//! Lists of goals: poses in any YAML or JSON, and tables as spreadsheets and scripts save them.

mod columns;
mod goal;
mod listed;
mod number;
mod pose;
mod table;
mod words;

pub use goal::{Goal, GoalList};

use std::fs::File;
use std::io;
use std::path::Path;

use super::error::{Fault, FileError};
use super::text;
use goal::{Notes, settle};

const MAX_MEBIBYTES: u64 = 16;

/// Reads the goals of a file. `-` is standard input.
pub fn load_goals(path: &Path) -> Result<GoalList, FileError> {
    let is_piped = path == Path::new("-");
    let bytes = match is_piped {
        true => text::read_bytes(Ok(io::stdin()), MAX_MEBIBYTES),
        false => text::read_bytes(File::open(path), MAX_MEBIBYTES),
    };
    let goals = bytes.and_then(|bytes| parse(&bytes));
    goals.map_err(|fault| fault.in_file(if is_piped { Path::new("standard input") } else { path }))
}

fn parse(bytes: &[u8]) -> Result<GoalList, Fault> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(Fault::new("is a spreadsheet's own file, or an archive; save the goals as CSV"));
    }
    let text = text::from_bytes(bytes, MAX_MEBIBYTES, "a list of goals")?;
    let mut notes = Notes::default();
    let entries =
        if listed::is_yaml(&text) { listed::read(&text, &mut notes)? } else { table::read(&text, &mut notes)? };
    match settle(entries, notes) {
        list if list.goals.is_empty() => {
            Err(Fault::new([&["holds no goal".into()], &list.warnings[..]].concat().join("; ")))
        }
        list => Ok(list),
    }
}
