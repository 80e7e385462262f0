//! Values with their scalars' text and quoting, which serde_yaml hides and rcl types a parameter by. The parser is a
//! port of libyaml, like serde_yaml's and as rcl uses, so all three take the same syntax.

use std::collections::HashMap;
use std::io::BufReader;

use libyaml_safer::{EventData, Parser, ScalarStyle};

use super::limits::{BYTES_PER_VALUE, MAX_DEPTH, MAX_VALUES, Refusal};
use super::value::Value;
use crate::files::error::excerpt;

/// Stands in for a `!` while the parser runs. Unicode keeps it for such private use.
const MASK: &str = "\u{FDD0}";
const STRING_TAG: &str = "tag:yaml.org,2002:str";

/// What an alias stands for, and what that costs.
struct Anchored {
    value: Value,
    values: usize,
    levels: usize,
}

/// The root of each document. Depth and size are counted while the text is read.
pub(super) fn documents(text: &str) -> Result<Vec<Value>, Refusal> {
    Builder::new(&safe_to_parse(text)).collect()
}

/// The root of a text's one document, with the types that serde_yaml would give. The items of the list under `key` go
/// to `take` one at a time, and are not kept.
///
/// `None` if `take` says so, if anything is wrong, or if a scalar's type is not plain to see.
pub(super) fn stream(text: String, key: &str, take: &mut dyn FnMut(Value) -> Option<()>) -> Option<Value> {
    // Most texts need no second copy.
    let masked = match (text.contains('!'), text.ends_with('\n')) {
        (true, _) => safe_to_parse(&{ text }),
        (false, true) => text,
        (false, false) => text + "\n",
    };
    let mut builder = Builder { stream: Some(Stream { key, take, is_next: false }), ..Builder::new(&masked) };
    let root = builder.next()?.ok()?;
    builder.all(|sequel| sequel.is_ok_and(|sequel| sequel.is_null())).then_some(root)
}

/// What serde_yaml makes of a decimal number, a word, or a text in quotes.
fn plainly_typed(text: &str, style: ScalarStyle) -> Option<Value> {
    let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    let is_word = || text == "<<" || !text.is_ascii() || text.bytes().all(|it| it.is_ascii_alphabetic() || it == b'_');
    match text {
        _ if style != ScalarStyle::Plain => Some(Value::Text(text.into())),
        "" | "~" | "null" | "Null" | "NULL" => Some(Value::null()),
        // An integer has no negative zero.
        "-0" => Some(Value::Number(0.0)),
        _ if is_decimal => text.parse().ok().map(Value::Number),
        _ => is_word().then(|| Value::Text(text.into())),
    }
}

/// The parser panics if some tokens end the text, and at a tag that a comma ends: `[!a, b]`. Masked, that is a word.
/// Lines and columns stay as they are.
pub(super) fn safe_to_parse(text: &str) -> String {
    let mut masked = String::with_capacity(text.len() + 1);
    for word in text.split_inclusive([' ', '\t', '\n']).chain((!text.ends_with('\n')).then_some("\n")) {
        let (before, after) = word.split_at(word.rfind(',').unwrap_or(0));
        masked.extend([&before.replace('!', MASK), after]);
    }
    masked
}

/// For a text that is [`safe_to_parse`].
pub(super) fn parser(text: &str) -> Parser<BufReader<&[u8]>> {
    let mut parser = Parser::new();
    // It widens all that it is handed to four bytes a character, so it gets a little at a time.
    parser.set_input(BufReader::new(text.as_bytes()));
    parser
}

struct Stream<'a> {
    key: &'a str,
    take: &'a mut dyn FnMut(Value) -> Option<()>,
    /// Whether the root's value that is being read stands under the key.
    is_next: bool,
}

struct Builder<'a> {
    parser: Parser<BufReader<&'a [u8]>>,
    /// `None` while the anchor's value is still open.
    anchors: HashMap<String, Option<Anchored>>,
    values: usize,
    line: usize,
    stream: Option<Stream<'a>>,
}

impl<'a> Builder<'a> {
    fn new(text: &'a str) -> Self {
        Self { parser: parser(text), anchors: HashMap::new(), values: 0, line: 0, stream: None }
    }

    fn event(&mut self) -> Result<EventData, Refusal> {
        let Some(event) = self.parser.next() else { return Ok(EventData::StreamEnd) };
        let event = event.map_err(|error| {
            let at = error.problem_mark().unwrap_or_default();
            let context = error.context().zip(error.context_mark()).filter(|&(_, start)| start != at);
            let context = context.map(|(context, start)| format!(", {context} at {start}")).unwrap_or_default();
            Refusal::Syntax { problem: format!("{} at {at}{context}", error.problem()), line: at.line as usize }
        })?;
        self.line = event.start_mark.line as usize;
        Ok(event.data)
    }

    fn spend(&mut self, values: usize) -> Result<(), Refusal> {
        self.values += values;
        if self.values > MAX_VALUES { Err(Refusal::TooLarge) } else { Ok(()) }
    }

    /// The next value and its levels, or `None` at the end of the list, mapping or stream that holds it.
    fn value(&mut self, depth: usize) -> Result<Option<(Value, usize)>, Refusal> {
        let before = self.values;
        let (anchor, value, levels) = loop {
            match self.event()? {
                EventData::StreamStart { .. } | EventData::DocumentStart { .. } => {}
                EventData::StreamEnd
                | EventData::DocumentEnd { .. }
                | EventData::SequenceEnd
                | EventData::MappingEnd => return Ok(None),
                EventData::Alias { anchor } => return self.alias(&anchor, depth).map(Some),
                EventData::Scalar { anchor, tag, value, style, .. } => {
                    self.spend(value.len() / BYTES_PER_VALUE)?;
                    if self.stream.is_some() {
                        let value = plainly_typed(&value, style).filter(|_| tag.is_none());
                        break (anchor, value.ok_or_else(given_up)?, 0);
                    }
                    let is_quoted = matches!(style, ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted);
                    let kind = if is_quoted || tag.as_deref() == Some(STRING_TAG) { Value::Text } else { Value::Bare };
                    break (anchor, kind(value.replace(MASK, "!").into()), 0);
                }
                EventData::SequenceStart { anchor, .. }
                    if depth == 1 && self.stream.as_ref().is_some_and(|stream| stream.is_next) =>
                {
                    // An alias finds it still open, and so is not taken for an empty list.
                    self.anchors.extend(anchor.map(|anchor| (anchor, None)));
                    while let Some((item, _)) = self.value(depth + 1)? {
                        self.stream.as_mut().and_then(|stream| (stream.take)(item)).ok_or_else(given_up)?;
                    }
                    break (None, Value::List([].into()), 1);
                }
                EventData::SequenceStart { anchor, .. } => {
                    let (items, levels) = self.items(anchor.as_ref(), depth)?;
                    break (anchor, Value::List(items.into()), levels);
                }
                EventData::MappingStart { anchor, .. } => {
                    let (items, levels) = self.items(anchor.as_ref(), depth)?;
                    let (keys, values) = (items.iter().step_by(2), items.iter().skip(1).step_by(2));
                    break (anchor, Value::mapping(keys.cloned().zip(values.cloned())), levels);
                }
            }
        };
        self.spend(1)?;
        if let Some(anchor) = anchor {
            self.anchors.insert(anchor, Some(Anchored { value: value.clone(), values: self.values - before, levels }));
        }
        Ok(Some((value, levels)))
    }

    /// A list's items, or a mapping's keys and values in turn.
    fn items(&mut self, anchor: Option<&String>, depth: usize) -> Result<(Vec<Value>, usize), Refusal> {
        if depth >= MAX_DEPTH {
            return Err(Refusal::TooDeep);
        }
        self.anchors.extend(anchor.map(|anchor| (anchor.clone(), None)));
        let (mut items, mut deepest) = (Vec::new(), 0);
        while let Some((item, levels)) = self.value(depth + 1)? {
            if let Some(stream) = self.stream.as_mut().filter(|_| depth == 0) {
                stream.is_next = items.len() % 2 == 0 && item.as_key() == stream.key;
            }
            items.push(item);
            deepest = deepest.max(levels);
        }
        Ok((items, deepest + 1))
    }

    fn alias(&mut self, anchor: &str, depth: usize) -> Result<(Value, usize), Refusal> {
        let (value, values, levels) = match self.anchors.get(anchor) {
            Some(Some(it)) if depth + it.levels <= MAX_DEPTH => (it.value.clone(), it.values, it.levels),
            Some(_) => return Err(Refusal::TooDeep),
            None => {
                let (name, line) = (excerpt(anchor), self.line);
                let problem = format!("no anchor &{name} comes before its alias at line {}", line + 1);
                return Err(Refusal::Syntax { problem, line });
            }
        };
        self.spend(values).map(|()| (value, levels))
    }
}

/// Ends a stream early. It needs no message, because serde_yaml then reads the text again and names the fault.
fn given_up() -> Refusal {
    Refusal::Syntax { problem: String::new(), line: 0 }
}

impl Iterator for Builder<'_> {
    type Item = Result<Value, Refusal>;

    fn next(&mut self) -> Option<Self::Item> {
        // A fault may show only at the event that ends the document.
        let root = self.value(0).transpose()?;
        Some(root.and_then(|(root, _)| self.event().map(|_| root)))
    }
}
