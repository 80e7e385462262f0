//! From text to a tree of values, in bounded time and memory. The only file that knows the YAML parser.

mod limits;
mod repair;

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};

use super::error::{Fault, excerpt};
use limits::{MAX_DEPTH, MAX_VALUES, check_size, too_deep, too_many};
use repair::repair_line;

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

/// A file's first document, which is all that map_server reads.
pub(super) struct Document {
    pub(super) root: Value,
    /// Whether another follows that is not empty.
    pub(super) has_sequel: bool,
}

pub(super) fn parse(text: &str) -> Result<Document, Fault> {
    let text: String = text.split_inclusive('\n').map(repair_line).collect();
    check_size(&text)?;
    build(&text).or_else(|error| {
        // map_server takes stray words on the last line for a key with no value.
        let is_stray = error.to_string().contains("could not find expected ':'");
        is_stray.then(|| build(&format!("{}:", text.trim_end())).ok()).flatten().ok_or_else(|| describe(&error, &text))
    })
}

fn build(text: &str) -> Result<Document, serde_yaml::Error> {
    let builder = Builder { depth: 0, budget: &Cell::new(MAX_VALUES) };
    let mut roots = serde_yaml::Deserializer::from_str(text).map(|document| builder.deserialize(document));
    let root = roots.next().transpose()?.unwrap_or(Value::Null);
    Ok(Document { root, has_sequel: roots.any(|root| !matches!(root, Ok(Value::Null))) })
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
    let has_line = |start| text.lines().any(|line| line.trim_start().starts_with(start));
    let hint = match line.trim() {
        _ if has_line("```") => "; remove the ``` lines of Markdown".to_owned(),
        _ if has_line("//") => "; a comment starts with #, not //".to_owned(),
        "" => String::new(),
        _ if line.starts_with('\t') => "; indent with spaces, not tabs".to_owned(),
        line => format!(": {}", excerpt(line)),
    };
    Fault::new(format!("is not valid YAML: {}{hint}", excerpt(&message)))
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
