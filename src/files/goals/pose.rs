//! One pose in YAML or JSON: a mapping of its parts, or a list of numbers.

use super::goal::{Entry, Heading};
use super::number;
use super::words::{ANGLES, NAMES, TURNS, unit, words};
use crate::Point;
use crate::files::yaml::Value;

const PLACES: &[&str] = &[
    "pose",
    "position",
    "pos",
    "point",
    "location",
    "coordinates",
    "coordinate",
    "coords",
    "translation",
    "geometry",
    "xy",
    "xyz",
];
const EXPECTED: &str = "a goal needs x and y, or a list such as [x, y] or [x, y, yaw]";

/// A key, taken apart. `dock_1.orientation.z` is the part z of a turn, whose owner is dock 1.
pub(super) struct Key {
    /// Empty if it belongs to the mapping's own pose.
    pub owner: String,
    /// The rest of the key.
    pub own: String,
    pub is_turn: bool,
    is_place: bool,
    part: Option<&'static str>,
    scale: Option<f64>,
}

impl Key {
    pub fn of(text: &str) -> Self {
        let mut key =
            Self { owner: String::new(), own: String::new(), is_turn: false, is_place: false, part: None, scale: None };
        let mut all = words(text);
        if let Some(joined) = all.pop_if(|last| ["qx", "qy", "qz", "qw", "ox", "oy", "oz", "ow"].contains(&&**last)) {
            all.extend(["q".into(), joined[1..].into()]);
        }
        for word in all {
            let part = ["x", "y", "z", "w"]
                .into_iter()
                .find(|part| *part == word)
                .or(ANGLES.contains(&&*word).then_some("yaw"));
            let (is_turn, is_place, scale) = (TURNS.contains(&&*word), PLACES.contains(&&*word), unit(&word));
            let scale = scale.filter(|_| !key.own.is_empty());
            *(if part.is_some() || is_turn || is_place || scale.is_some() { &mut key.own } else { &mut key.owner }) +=
                &format!("{word} ");
            (key.part, key.scale) = (part.or(key.part), scale.or(key.scale));
            (key.is_turn, key.is_place) = (key.is_turn || is_turn, key.is_place || is_place);
        }
        key.owner.pop();
        key
    }

    pub fn is_own(&self) -> bool {
        self.owner.is_empty() && !self.own.is_empty()
    }
}

/// What a mapping says of its own pose.
#[derive(Default)]
pub(super) struct Parts<'a> {
    /// Each with whether it is of the turn, and its unit.
    named: Vec<(&'static str, bool, &'a Value, Option<f64>)>,
    /// The numbers under a key such as `position`, and whether that key is `pose`.
    place: Option<(&'a Value, bool)>,
    turn: Option<(&'a Value, Option<f64>)>,
    pub name: Option<String>,
}

impl<'a> Parts<'a> {
    pub fn of(entries: &'a [(Value, Value)]) -> Self {
        let mut parts = Self { name: name_in(entries), ..Self::default() };
        parts.gather(entries, false);
        parts
    }

    fn gather(&mut self, entries: &'a [(Value, Value)], is_in_turn: bool) {
        // Beside a small y, a capital one is the yaw of roll, pitch and yaw.
        let has_y = entries.iter().any(|(key, _)| key.as_key() == "y");
        let keys = entries
            .iter()
            .map(|(key, value)| (Key::of(if has_y && key.as_key() == "Y" { "yaw" } else { key.as_key() }), value));
        for (key, value) in keys.filter(|(key, value)| key.is_own() && !value.is_null()) {
            match (key.part, value) {
                (None, Value::Mapping(inner)) => self.gather(inner, is_in_turn || key.is_turn),
                (Some("yaw"), Value::Mapping(inner)) => self.gather(inner, true),
                (Some(part), _) => self.named.push((part, is_in_turn || key.is_turn, value, key.scale)),
                _ if is_in_turn || key.is_turn => self.turn = Some((value, key.scale)),
                // A list of lists holds several poses, and a word names a place.
                (_, Value::List(items)) if items.first().is_none_or(|first| first.text().is_none()) => {}
                _ if value.text().is_some() && numbers(value).is_none_or(|numbers| numbers.len() < 2) => {}
                _ => self.place = Some((value, key.own.ends_with("pose "))),
            }
        }
    }

    fn part(&self, name: &str, is_of_turn: Option<bool>) -> Result<Option<(f64, Option<f64>)>, String> {
        let mut found = self.named.iter().filter(|it| it.0 == name && is_of_turn.is_none_or(|wanted| it.1 == wanted));
        match (found.next(), found.next()) {
            (Some(_), Some(_)) => Err(format!("{name} is given twice")),
            (first, _) => {
                first.map(|&(_, _, value, scale)| Ok((scalar(value)? * scale.unwrap_or(1.0), scale))).transpose()
            }
        }
    }

    /// How many poses it holds, if x is a list with a number for each.
    pub fn columns(&self) -> Option<usize> {
        self.named
            .iter()
            .find_map(|it| if let ("x", false, Value::List(items), _) = it { Some(items.len()) } else { None })
    }

    /// `None` if it has no position.
    pub fn entry(&self) -> Result<Option<Entry>, String> {
        let (position, listed) = match (self.part("x", Some(false))?, self.part("y", Some(false))?, self.place) {
            (Some(x), Some(y), _) => (Point::new(x.0, y.0), Heading::None),
            (None, None, None) => return Ok(None),
            (_, _, place) => match place.and_then(|(value, is_pose)| Some((numbers(value)?, is_pose))) {
                // The third number of a position is its height.
                Some((numbers, false)) if numbers.len() == 3 => (
                    Point::new(numbers[0], numbers[1]),
                    if numbers[2].abs() < 0.2 { Heading::None } else { Heading::Unreadable },
                ),
                other => other.and_then(|(numbers, _)| of_numbers(&numbers)).ok_or(EXPECTED)?,
            },
        };
        let heading =
            Some(self.heading()).filter(|heading| *heading != Heading::None || self.turn.is_some()).unwrap_or(listed);
        Ok(Some(Entry { name: self.name.clone(), position, heading }))
    }

    pub fn heading(&self) -> Heading {
        let angle = |(angle, scale): (f64, Option<f64>)| {
            if scale.is_some() { Heading::Radians(angle) } else { Heading::Angle(angle) }
        };
        let read = || -> Result<Heading, String> {
            if let Some(yaw) = self.part("yaw", None)? {
                return Ok(angle(yaw));
            }
            // A bare w beside x and y makes the bare z a part of the quaternion too.
            let has_turn = self.named.iter().any(|it| it.1 && it.0 == "z");
            let [w, z] = [self.part("w", None)?, self.part("z", Some(has_turn))?].map(|part| part.map(|it| it.0));
            let [x, y] =
                [self.part("x", Some(true))?, self.part("y", Some(true))?].map(|part| part.map_or(0.0, |it| it.0));
            Ok(match (w, self.turn.map(|(value, scale)| (numbers(value).unwrap_or_default(), scale))) {
                (Some(w), _) if (w.hypot(z.unwrap_or(0.0)) - 1.0).abs() > 0.05 && !has_turn => Heading::Unreadable,
                (Some(w), _) => Heading::of_quaternion([w, x, y, z.unwrap_or(0.0)]),
                (_, Some((numbers, scale))) => match numbers[..] {
                    [yaw] | [_, _, yaw] => angle((yaw * scale.unwrap_or(1.0), scale)),
                    [a, b, c, d] => {
                        Heading::Parts { parts: [a, b, c, d], is_like_the_panels: self.place.is_some_and(|it| it.1) }
                    }
                    _ => Heading::Unreadable,
                },
                _ if has_turn => Heading::Unreadable,
                _ => Heading::None,
            })
        };
        read().unwrap_or(Heading::Unreadable)
    }
}

/// Its own, or that among its properties.
pub(super) fn name_in(entries: &[(Value, Value)]) -> Option<String> {
    let named = |names: &[&str]| {
        let is_name = |key: &Value| {
            words(key.as_key()).last().is_some_and(|word| names.contains(&&**word) && !key.as_key().contains("frame"))
        };
        entries
            .iter()
            .filter(|(key, value)| is_name(key) && !value.is_null())
            .find_map(|(_, value)| value.text().filter(|it| !it.is_empty()))
    };
    let properties = entries.iter().filter(|(key, _)| ["properties", "metadata"].contains(&key.as_key()));
    let mut inner =
        properties.filter_map(|(_, value)| if let Value::Mapping(inner) = value { name_in(inner) } else { None });
    NAMES.into_iter().find_map(named).map(String::from).or_else(|| inner.next())
}

fn scalar(value: &Value) -> Result<f64, String> {
    value.text().and_then(number::plain).ok_or_else(|| format!("{value} is not a finite number with a decimal point"))
}

/// Those of a list, or of a text such as "1.5, 2".
pub(super) fn numbers(value: &Value) -> Option<Vec<f64>> {
    match value {
        Value::List(items) => items.iter().map(|item| scalar(item).ok()).collect(),
        _ => value
            .text()?
            .split([',', ';', ' ', '[', ']', '(', ')'])
            .filter(|it| !it.is_empty())
            .map(number::plain)
            .collect(),
    }
}

/// The forms in which numbers alone make one pose.
pub(super) fn of_numbers(numbers: &[f64]) -> Option<(Point, Heading)> {
    let is_unit = |parts: &[f64]| (parts.iter().map(|part| part * part).sum::<f64>() - 1.0).abs() < 0.02;
    let heading = match *numbers.get(2..)? {
        [] => Heading::None,
        [z, w] if is_unit(&[z, w]) => Heading::of_quaternion([w, 0.0, 0.0, z]),
        [yaw] | [0.0, yaw] | [_, 0.0, 0.0, yaw] => Heading::Angle(yaw),
        [_, a, b, c, d] if is_unit(&[a, b, c, d]) => Heading::Parts { parts: [a, b, c, d], is_like_the_panels: false },
        _ => return None,
    };
    Some((Point::new(numbers[0], numbers[1]), heading))
}
