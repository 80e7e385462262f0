//! From text to a tree of values, in bounded time and memory. The only file that knows the YAML parser.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::error::{Fault, excerpt};

/// Levels of lists and mappings. A scene has five.
const MAX_DEPTH: usize = 64;
/// Values in a file, with its aliases expanded.
const MAX_VALUES: usize = 2_000_000;
/// A text counts as one more value for each so many bytes, as aliases can repeat a long one.
const BYTES_PER_VALUE: usize = 32;

#[derive(Debug)]
pub(super) enum Value {
    Null,
    Bool(bool),
    Number(f64),
    Text(String),
    List(Vec<Value>),
    /// In the file's order, repeated keys and all.
    Mapping(Vec<(String, Value)>),
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => formatter.write_str("nothing"),
            Self::Bool(value) => write!(formatter, "{value}"),
            Self::Number(value) => write!(formatter, "{value}"),
            Self::Text(text) => write!(formatter, "\"{}\"", excerpt(text)),
            Self::List(items) => write!(formatter, "a list of {}", items.len()),
            Self::Mapping(_) => formatter.write_str("a mapping"),
        }
    }
}

/// Parses the first document, as map_server does.
pub(super) fn parse(text: &str) -> Result<Value, Fault> {
    check_size(text)?;
    let text: String = text.split_inclusive('\n').map(repair_line).collect();
    let Some(document) = serde_yaml::Deserializer::from_str(&text).next() else { return Ok(Value::Null) };
    let budget = Cell::new(MAX_VALUES);
    Builder { depth: 0, budget: &budget }.deserialize(document).map_err(|error| describe(&error, &text))
}

fn describe(error: &serde_yaml::Error, text: &str) -> Fault {
    let message = error.to_string();
    // The parser puts the path to the value in front, which for these two is as long as the file is deep.
    if message.contains(&too_deep()) {
        return Fault::new(too_deep());
    }
    if message.contains(&too_many()) || message.contains("repetition limit") {
        return Fault::new(too_many());
    }
    let line = error.location().and_then(|at| text.lines().nth(at.line().saturating_sub(1))).unwrap_or_default();
    let hint = match line.trim() {
        "" => String::new(),
        _ if line.starts_with('\t') => "; indent with spaces, not tabs".to_owned(),
        line => format!(": {}", excerpt(line)),
    };
    Fault::new(format!("is not valid YAML: {}{hint}", excerpt(&message)))
}

fn too_deep() -> String {
    format!("is nested too deeply: the limit is {MAX_DEPTH} levels")
}

fn too_many() -> String {
    format!("is too large: the limit is {MAX_VALUES} values, with aliases expanded")
}

/// The parser holds a whole document before we see any of it, and takes time for each open bracket at each token.
/// So both are bounded first, from the punctuation that every value needs.
fn check_size(text: &str) -> Result<(), Fault> {
    // Only a parser knows whether a quote or a `#` is one, so every reading is followed, with its deepest nesting.
    let mut outside = 0_usize;
    let mut inside: [(u8, u8, Option<usize>); 3] = [(b'"', b'"', None), (b'\'', b'\'', None), (b'#', b'\n', None)];
    let (bytes, mut values, mut previous) = (text.as_bytes(), 0, b'\n');
    for (at, &byte) in bytes.iter().enumerate() {
        match byte {
            b'[' | b'{' => outside += 1,
            b']' | b'}' => outside = outside.saturating_sub(1),
            _ => {}
        }
        for (opener, closer, depth) in &mut inside {
            if byte == *closer {
                let may_be_escaped = *closer == b'"' && previous == b'\\';
                outside = outside.max(if may_be_escaped { *depth } else { depth.take() }.unwrap_or(0));
            }
            if byte == *opener && (previous.is_ascii_whitespace() || b"[]{},:?'".contains(&previous)) {
                *depth = (*depth).max(Some(outside));
            }
        }
        let is_entry = byte == b'-' && bytes.get(at + 1).is_none_or(u8::is_ascii_whitespace);
        values += usize::from(is_entry || b"[{,:?".contains(&byte));
        if outside > MAX_DEPTH {
            return Err(Fault::new(too_deep()));
        }
        previous = byte;
    }
    if values > MAX_VALUES { Err(Fault::new(too_many())) } else { Ok(()) }
}

/// Mends what real tools write though it is not YAML. Line numbers stay as they are.
fn repair_line(line: &str) -> Cow<'_, str> {
    // OpenCV's header, which need not be followed by `---`.
    if line.starts_with("%YAML") {
        return "\n".into();
    }
    // Between double quotes, the backslashes of a Windows path would be read as escapes.
    let quoted_image = line.trim_start().strip_prefix("image:").and_then(|rest| rest.trim_start().strip_prefix('"'));
    if quoted_image.is_some_and(has_bare_backslash) {
        return line.replace('\\', "/").into();
    }
    line.into()
}

/// Whether a backslash starts none of the escapes that a YAML writer puts in a file name.
fn has_bare_backslash(mut quoted: &str) -> bool {
    while let Some((_, rest)) = quoted.split_once('\\') {
        let is_code = |digits: usize| rest.get(1..=digits).is_some_and(|code| u32::from_str_radix(code, 16).is_ok());
        match rest.bytes().next() {
            Some(b'\\' | b'"' | b'/' | b' ' | b'\n') => {}
            Some(b'x') if is_code(2) => {}
            Some(b'u') if is_code(4) => {}
            Some(b'U') if is_code(8) => {}
            _ => return true,
        }
        quoted = &rest[1..];
    }
    false
}

#[derive(Clone, Copy)]
struct Builder<'a> {
    depth: usize,
    budget: &'a Cell<usize>,
}

impl Builder<'_> {
    fn spend<E: de::Error>(self, values: usize) -> Result<(), E> {
        self.budget.set(self.budget.get().checked_sub(values).ok_or_else(|| E::custom(too_many()))?);
        Ok(())
    }

    fn deeper<E: de::Error>(self) -> Result<Self, E> {
        if self.depth < MAX_DEPTH { Ok(Self { depth: self.depth + 1, ..self }) } else { Err(E::custom(too_deep())) }
    }
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.spend(1)?;
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit_integers {
    ($($method:ident: $integer:ty),*) => {$(
        fn $method<E>(self, value: $integer) -> Result<Value, E> {
            Ok(Value::Number(value as f64))
        }
    )*};
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a YAML value")
    }

    visit_integers!(visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128);

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(Value::Number(value))
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(Value::Bool(value))
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Value, E> {
        self.spend(text.len() / BYTES_PER_VALUE)?;
        Ok(Value::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let (inner, mut items) = (self.deeper()?, Vec::new());
        while let Some(item) = list.next_element_seed(inner)? {
            items.push(item);
        }
        Ok(Value::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut mapping: A) -> Result<Value, A::Error> {
        let (inner, mut entries) = (self.deeper()?, Vec::new());
        while let Some((key, value)) = mapping.next_entry_seed(inner, inner)? {
            entries.push((if let Value::Text(key) = key { key } else { key.to_string() }, value));
        }
        Ok(Value::Mapping(entries))
    }

    /// A value with a `!tag`, which says nothing to us.
    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<Value, A::Error> {
        let (de::IgnoredAny, value) = tagged.variant()?;
        value.newtype_variant_seed(self)
    }
}
