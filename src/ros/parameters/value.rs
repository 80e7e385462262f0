//! Parameter values: from ROS's types to the node's, and back.

use r2r::ParameterValue as Value;
use r2r::rcl_interfaces::msg::ParameterValue as Message;

use super::StartSource;
use crate::grid::{Connectivity, GridKind};

/// A type that a parameter can have.
pub(super) trait Setting: Sized {
    /// Completes "it must be".
    const EXPECTED: &'static str;
    fn read(value: &Value) -> Option<Self>;
    fn write(&self) -> Value;
}

macro_rules! setting {
    ($type:ty, $expected:literal, |$this:ident| $write:expr, $($pattern:pat => $read:expr),+ $(,)?) => {
        impl Setting for $type {
            const EXPECTED: &'static str = $expected;

            fn read(value: &Value) -> Option<Self> {
                match value {
                    $($pattern => $read,)+
                    _ => None,
                }
            }

            fn write(&self) -> Value {
                let $this = self;
                $write
            }
        }
    };
}

setting!(bool, "true or false", |flag| Value::Bool(*flag), Value::Bool(flag) => Some(*flag));
setting!(String, "a string", |text| Value::String(text.clone()), Value::String(text) => Some(text.clone()));
setting!(u8, "an integer from 1 to 100", |number| Value::Integer((*number).into()),
    Value::Integer(number) => (*number).try_into().ok());
setting!(f64, "a number", |number| Value::Double(*number),
    Value::Double(number) => Some(*number),
    Value::Integer(number) => Some(*number as f64));
setting!(Connectivity, "4 or 8", |steps| Value::Integer(if *steps == Self::Four { 4 } else { 8 }),
    Value::Integer(number) => number.to_string().parse().ok());
setting!(GridKind, "map or costmap", |kind| Value::String(kind.to_string()), Value::String(text) => text.parse().ok());
setting!(StartSource, "tf or topic", |source| Value::String(if *source == Self::Tf { "tf" } else { "topic" }.into()),
    Value::String(text) => [("tf", Self::Tf), ("topic", Self::Topic)].iter().find(|it| it.0 == text).map(|it| it.1));
// ROS gives `[]` no type, so people write `[""]` for an empty list.
setting!(Vec<String>, "a list of strings", |names| Value::StringArray(names.clone()),
    Value::StringArray(names) => Some(names.iter().filter(|name| !name.is_empty()).cloned().collect()),
    Value::String(name) => Self::read(&Value::StringArray(vec![name.clone()])),
    Value::NotSet => Some(Vec::new()));

pub(super) fn show(value: &Value) -> String {
    match value {
        Value::Bool(flag) => flag.to_string(),
        Value::Integer(number) => number.to_string(),
        Value::Double(number) => format!("{number:?}"),
        Value::String(text) => format!("{text:?}"),
        Value::StringArray(names) => format!("{names:?}"),
        Value::NotSet => "not set".into(),
        other => format!("of type {}", other.type_name()),
    }
}

// The numbers are rcl_interfaces/ParameterType's.
pub(super) fn from_message(message: &Message) -> Value {
    match message.type_ {
        1 => Value::Bool(message.bool_value),
        2 => Value::Integer(message.integer_value),
        3 => Value::Double(message.double_value),
        4 => Value::String(message.string_value.clone()),
        5 => Value::ByteArray(message.byte_array_value.clone()),
        6 => Value::BoolArray(message.bool_array_value.clone()),
        7 => Value::IntegerArray(message.integer_array_value.clone()),
        8 => Value::DoubleArray(message.double_array_value.clone()),
        9 => Value::StringArray(message.string_array_value.clone()),
        _ => Value::NotSet,
    }
}

/// Covers what [`Setting::write`] makes.
pub(super) fn to_message(value: Value) -> Message {
    let unset = Message::default();
    match value {
        Value::Bool(bool_value) => Message { type_: 1, bool_value, ..unset },
        Value::Integer(integer_value) => Message { type_: 2, integer_value, ..unset },
        Value::Double(double_value) => Message { type_: 3, double_value, ..unset },
        Value::String(string_value) => Message { type_: 4, string_value, ..unset },
        Value::StringArray(string_array_value) => Message { type_: 9, string_array_value, ..unset },
        _ => unset,
    }
}
