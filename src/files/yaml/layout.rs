//! Where a YAML file's values stand in its text, for edits that leave the rest as it is.

use std::ops::Range;

use libyaml_safer::{EventData, MappingStyle, Mark, SequenceStyle};

use super::events::{parser, safe_to_parse};
use super::limits::MAX_DEPTH;
use super::repair::repair;

pub(in crate::files) struct Spot {
    /// A scalar or an alias, or what opens a list or a mapping.
    pub span: Range<usize>,
    pub kind: Kind,
    /// A list's items, or a mapping's keys and values in turn.
    pub inside: Vec<Spot>,
}

pub(in crate::files) enum Kind {
    Scalar(String),
    Alias,
    List { in_brackets: bool },
    Mapping { in_brackets: bool },
}

impl Spot {
    /// Each key's name, the key, and its value.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &Spot, &Spot)> {
        let pairs = if matches!(self.kind, Kind::Mapping { .. }) { self.inside.as_chunks().0 } else { &[] };
        pairs.iter().filter_map(|[key, value]| match &key.kind {
            Kind::Scalar(name) => Some((name.as_str(), key, value)),
            _ => None,
        })
    }
}

/// The root of each document, or None if the text is not sound YAML.
pub(in crate::files) fn layout(text: &str) -> Option<Vec<Spot>> {
    // Repairs keep the line and column of every value.
    let repaired = safe_to_parse(&repair(text));
    let line_starts: Vec<_> = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let mut last = (0, 0, 0);
    let mut offset = |mark: Mark| {
        let (line, column) = (mark.line as usize, mark.column as usize);
        if last.0 != line || last.1 > column {
            last = (line, 0, line_starts.get(line).copied().unwrap_or(text.len()));
        }
        last = (line, column, last.2 + text[last.2..].chars().take(column - last.1).map(char::len_utf8).sum::<usize>());
        last.2
    };

    let (mut roots, mut open) = (Vec::new(), Vec::<Spot>::new());
    for event in parser(&repaired) {
        let event = event.ok().filter(|_| open.len() <= MAX_DEPTH)?;
        let span = offset(event.start_mark)..offset(event.end_mark);
        let spot = |kind| Spot { span, kind, inside: Vec::new() };
        let whole = match event.data {
            EventData::Scalar { value, .. } => spot(Kind::Scalar(value)),
            EventData::Alias { .. } => spot(Kind::Alias),
            EventData::SequenceEnd | EventData::MappingEnd => open.pop()?,
            EventData::SequenceStart { style, .. } => {
                open.push(spot(Kind::List { in_brackets: style == SequenceStyle::Flow }));
                continue;
            }
            EventData::MappingStart { style, .. } => {
                open.push(spot(Kind::Mapping { in_brackets: style == MappingStyle::Flow }));
                continue;
            }
            _ => continue,
        };
        open.last_mut().map_or(&mut roots, |parent| &mut parent.inside).push(whole);
    }
    Some(roots)
}
