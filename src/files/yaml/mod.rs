//! From text to a tree of values, or to a fault that says what to mend.
//!
//! serde_yaml reads maps and scenes (`typed`). libyaml-safer does only what serde_yaml cannot:
//!
//! - It keeps each scalar's text and quotes (`events`). rcl types a parameter by them, and a goal may be named `1.10`.
//! - It gives each value's place in the text (`layout`), for edits.
//! - It hands values over as it reads (`events`), where serde_yaml first holds the whole document. So a long scene takes
//!   little memory, and a file that is too large or too deep is refused early.

mod events;
mod layout;
mod limits;
mod repair;
mod typed;
mod value;

use std::path::Path;

use super::error::{Fault, FileError, excerpt};
use super::text;
pub(super) use layout::{Kind, Spot, layout};
use limits::{MAX_DEPTH, MAX_VALUES, Refusal, is_surely_small};
use repair::repair;
pub(super) use typed::Document;
pub(super) use value::Value;

/// Reads a map's file.
pub(super) fn read(path: &Path, max_mebibytes: u64) -> Result<Document, FileError> {
    text::read(path, max_mebibytes).and_then(|text| parse(&text)).map_err(|fault| fault.in_file(path))
}

/// As [`parse`], in little memory, for a text that is mostly the list under `key`. Its items go to `take` one at a
/// time, and the document has an empty list and no text. `None` unless all is well; `parse` then has the last word.
pub(super) fn stream(text: &str, key: &str, take: &mut dyn FnMut(Value) -> Option<()>) -> Option<Document> {
    events::stream(repair(text), key, take).map(Document::of)
}

pub(super) fn parse(text: &str) -> Result<Document, Fault> {
    first_document(repair(text)).or_else(|refusal| {
        // map_server takes stray words on the last line for a key with no value.
        let is_stray = matches!(&refusal, Refusal::Syntax { problem, .. } if problem.contains("find expected ':'"));
        let with_colon = || first_document(repair(&format!("{}:", text.trim_end()))).ok();
        is_stray.then(with_colon).flatten().ok_or_else(|| describe(refusal, text))
    })
}

/// For parameters: the root of every document, with its scalars as they are written.
pub(super) fn parse_all(text: &str) -> Result<Vec<Value>, Fault> {
    events::documents(&repair(text)).map_err(|refusal| describe(refusal, text))
}

fn first_document(text: String) -> Result<Document, Refusal> {
    // Punctuation may stand in comments and texts, so only a parser can tell that there is too much.
    if !is_surely_small(&text)
        && let Err(refusal @ (Refusal::TooDeep | Refusal::TooLarge)) = events::documents(&text)
    {
        return Err(refusal);
    }
    typed::first_document(text)
}

fn describe(refusal: Refusal, text: &str) -> Fault {
    Fault::new(match refusal {
        Refusal::TooDeep => format!("is nested too deeply: the limit is {MAX_DEPTH} levels"),
        Refusal::TooLarge => format!("is too large: the limit is {MAX_VALUES} values, with aliases expanded"),
        Refusal::Syntax { problem, line } => format!("is not valid YAML: {problem}{}", hint(text, line)),
    })
}

fn hint(text: &str, line: usize) -> String {
    let line = text.lines().nth(line).unwrap_or_default();
    let has_line = |start| text.lines().any(|line| line.trim_start().starts_with(start));
    match line.trim() {
        _ if has_line("```") => "; remove the ``` lines of Markdown".to_owned(),
        _ if has_line("//") => "; a comment starts with #, not //".to_owned(),
        "" => String::new(),
        _ if line.starts_with('\t') => "; indent with spaces, not tabs".to_owned(),
        line => format!(": {}", excerpt(line)),
    }
}
