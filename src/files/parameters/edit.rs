//! Sets one node's parameters in a file's text, and keeps its comments, its order and its other values.

use std::ops::Range;

use super::overrides::parameters_of;
use super::sections::{PARAMETERS_KEY, parse_sections};
use crate::files::yaml::{Kind, Spot, layout};
use crate::nav2::Value;

/// The text in which the node has this value. `applies` is asked about each section's name, and must take `node`,
/// the name for a new section.
///
/// The value replaces an old one where that stands. Otherwise it goes into the node's own section, or a new one.
/// None if the result would not read back as meant, as where an alias shares the old value with another parameter.
pub fn with_parameter(
    text: &str,
    node: &str,
    applies: &dyn Fn(&str) -> bool,
    name: &str,
    value: &Value,
) -> Option<String> {
    let old = parse_sections(text).ok()?;
    let mut expected = parameters_of(&old, applies);
    let before = expected.insert(name.to_owned(), value.clone());
    if before.as_ref() == Some(value) {
        return Some(text.to_owned());
    }

    let roots = layout(text)?;
    let mut sections = Vec::new();
    roots.iter().for_each(|root| find_sections(root, "", &mut sections));
    sections.retain(|(section, _)| applies(section));
    let entries = sections.iter().flat_map(|(_, section)| section.entries());
    let mut edits: Vec<_> =
        entries.filter(|&(key, ..)| key == name).map(|(.., old)| replace(text, old, before.as_ref(), value)).collect();
    if edits.is_empty() {
        let entry = format!("{name}: {}", written(value)?);
        let own = sections.iter().rfind(|(section, _)| section.rsplit('/').next() == node.rsplit('/').next());
        edits.push(match (own, roots.iter().rfind(|root| matches!(root.kind, Kind::Mapping { .. }))) {
            (Some((_, section)), _) => insert(text, section, &entry),
            (None, Some(root)) if matches!(root.kind, Kind::Mapping { in_brackets: true }) => {
                insert(text, root, &format!("{node}: {{{PARAMETERS_KEY}: {{{entry}}}}}"))
            }
            (None, Some(root)) => {
                let margin = " ".repeat(column(text, root.inside.first()?.span.start));
                let section = format!("{node}:\n{margin}  {PARAMETERS_KEY}:\n{margin}    {entry}\n");
                insert(text, root, &section)
            }
            (None, None) => Some((text.len()..text.len(), format!("\n{node}:\n  {PARAMETERS_KEY}:\n    {entry}\n"))),
        });
    }
    let mut edited = text.to_owned();
    for edit in edits.into_iter().rev() {
        let (span, new) = edit?;
        edited.get(span.clone())?;
        edited.replace_range(span, &new);
    }

    let new = parse_sections(&edited).ok()?;
    // As text, since NaN is not equal to itself.
    let read = |sections, applies: &dyn Fn(&str) -> bool| format!("{:?}", parameters_of(sections, applies));
    let others = |section: &str| !applies(section);
    (read(&new, applies) == format!("{expected:?}") && read(&new, &others) == read(&old, &others)).then_some(edited)
}

type Edit = Option<(Range<usize>, String)>;

fn find_sections<'a>(spot: &'a Spot, node: &str, sections: &mut Vec<(String, &'a Spot)>) {
    for (key, _, value) in spot.entries() {
        if key.starts_with(PARAMETERS_KEY) {
            sections.push((node.to_owned(), value));
        } else {
            let slash = if node.is_empty() || node.ends_with('/') { "" } else { "/" };
            find_sections(value, &format!("{node}{slash}{key}"), sections);
        }
    }
}

fn replace(text: &str, spot: &Spot, old: Option<&Value>, new: &Value) -> Edit {
    match (&spot.kind, old, new) {
        // A list changes only at its head.
        (Kind::List { .. }, Some(Value::Strings(old)), Value::Strings(new)) if old.get(1..) == new.get(1..) => {
            replace(text, spot.inside.first()?, None, &Value::String(new.first()?.clone()))
        }
        (Kind::List { .. }, Some(Value::Strings(old)), Value::Strings(new)) => {
            let added = new.strip_suffix(&old[..])?.iter().map(|item| insert(text, spot, &quoted(item)));
            added.reduce(|all, next| Some((all.as_ref()?.0.clone(), all?.1 + &next?.1)))?
        }
        (Kind::Scalar(_) | Kind::Alias, ..) => {
            let length = text.get(spot.span.clone())?.trim_end().len();
            let space = if length == 0 { " " } else { "" };
            Some((spot.span.start..spot.span.start + length, format!("{space}{}", written(new)?)))
        }
        _ => None,
    }
}

/// Makes `entry` the first of a mapping or a list.
fn insert(text: &str, spot: &Spot, entry: &str) -> Edit {
    let at = |offset: usize, new: String| Some((offset..offset, new));
    let first = spot.inside.first().map(|first| first.span.start);
    match (&spot.kind, first) {
        (Kind::Mapping { in_brackets: true } | Kind::List { in_brackets: true }, _) => {
            at(spot.span.end, format!("{entry}{}", if first.is_some() { ", " } else { "" }))
        }
        (Kind::Mapping { .. }, Some(first)) => at(first, format!("{entry}\n{}", " ".repeat(column(text, first)))),
        (Kind::List { .. }, Some(first)) => at(first, format!("{entry}\n{}", &text[line_start(text, first)..first])),
        (Kind::Alias, _) => Some((spot.span.clone(), format!("{{<<: {} , {entry}}}", text.get(spot.span.clone())?))),
        _ => Some((spot.span.clone(), format!(" {{{entry}}}"))),
    }
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |at| at + 1)
}

fn column(text: &str, offset: usize) -> usize {
    text[line_start(text, offset)..offset].chars().count()
}

fn written(value: &Value) -> Option<String> {
    match value {
        Value::Bool(_) | Value::Integer(_) | Value::Double(_) => Some(value.to_string()),
        Value::String(text) => Some(quoted(text)),
        Value::Strings(items) => {
            Some(format!("[{}]", items.iter().map(|item| quoted(item)).collect::<Vec<_>>().join(", ")))
        }
        Value::NotSet | Value::Other(_) => None,
    }
}

/// A string of JSON is one of YAML too.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
