//! Finds the goals in any nesting of YAML or JSON, beside other settings.

use rustc_hash::FxHashMap;

use super::goal::{Entry, Heading, Notes};
use super::pose::{Key, Parts, name_in, numbers, of_numbers};
use super::words::words;
use crate::files::error::{Fault, excerpt};
use crate::files::yaml::{self, Value};

/// How a word begins that says that goals are under its key, and one that says that other numbers are.
const GOALS: [&str; 13] = [
    "waypoint", "wp", "goal", "station", "pose", "position", "point", "location", "target", "route", "patrol", "dock",
    "vertices",
];
const SETTINGS: [&str; 23] = [
    "footprint",
    "polygon",
    "origin",
    "offset",
    "size",
    "scale",
    "dimension",
    "vel",
    "velocit",
    "initial",
    "accel",
    "linear",
    "angular",
    "gain",
    "covariance",
    "toleran",
    "color",
    "limit",
    "max",
    "min",
    "bound",
    "init",
    "range",
];
/// What joins the vertices of a graph.
const EDGES: [&str; 5] = ["lanes", "edges", "doors", "lifts", "walls"];
const LEFT_OUT: &str = "not taken for a goal";

struct Found {
    entry: Entry,
    /// Whether its keys, or those beside it, say that it is a pose. Two bare numbers may be anything.
    is_sure: bool,
    /// The key above the one that names it.
    group: Option<String>,
}

pub(super) fn is_yaml(text: &str) -> bool {
    let is_content =
        |line: &&str| !line.is_empty() && !["#", "%", "---", "```", "//"].iter().any(|it| line.starts_with(it));
    let mut lines = text.lines().map(str::trim).filter(is_content);
    let has_key = |line: &str| {
        let key = line.split_once(": ").map(|it| it.0).or(line.strip_suffix(':'));
        line.starts_with("- ") || key.is_some_and(|key| !key.contains([',', ';', '\t', '|']))
    };
    let opens_a_list =
        |line: &str| line == "[" || line == "-" || ["{", "- ", "[[", "[{", "[ "].iter().any(|it| line.starts_with(it));
    // A table may have a title such as "Site: north".
    lines.next().is_some_and(|first| {
        opens_a_list(first)
            || has_key(first)
                && lines.take(20).all(|line| {
                    has_key(line)
                        || text.contains(['[', '{'])
                        || !line.contains([',', ';', '\t', ' '])
                        || line.starts_with('-')
                })
    })
}

pub(super) fn read(text: &str, notes: &mut Notes) -> Result<Vec<Entry>, Fault> {
    let mut found = Vec::new();
    for root in yaml::parse_all(text)? {
        found.extend(find(&root, "", false, notes)?);
    }
    let any_is_sure = found.iter().any(|it| it.is_sure);
    for doubtful in found.extract_if(.., |it| any_is_sure && !it.is_sure) {
        notes.add(LEFT_OUT, doubtful.entry.name.or(doubtful.group).unwrap_or("a list of numbers".into()));
    }
    let mut uses = FxHashMap::<Option<String>, usize>::default();
    found.iter().for_each(|it| *uses.entry(it.entry.name.clone()).or_default() += 1);
    let told_apart = |Found { mut entry, group, .. }| {
        if let (Some(group), Some(name)) = (group.filter(|_| uses[&entry.name] > 1), &mut entry.name) {
            *name = format!("{group}.{name}");
        }
        entry
    };
    Ok(found.into_iter().map(told_apart).collect())
}

fn has_word(key: &str, beginnings: &[&str]) -> bool {
    words(key).iter().any(|word| beginnings.iter().any(|it| word.starts_with(it)))
}

/// A short beginning, as of "minibar", says nothing.
fn is_setting(key: &str) -> bool {
    let is_like =
        |word: &str, it: &str| if it.len() > 4 { word.starts_with(it) } else { word.trim_end_matches('s') == it };
    words(key).iter().any(|word| SETTINGS.iter().any(|it| is_like(word, it)))
}

/// `key` is what a message calls the value.
fn find(value: &Value, key: &str, is_sure: bool, notes: &mut Notes) -> Result<Vec<Found>, Fault> {
    let unnamed = |(position, heading)| Found { entry: Entry { name: None, position, heading }, is_sure, group: None };
    match (value, numbers(value)) {
        (Value::Mapping(entries), _) => in_mapping(entries, key, is_sure, notes),
        (_, Some(all)) => Ok(match of_numbers(&all) {
            Some(pose) => vec![unnamed(pose)],
            None if is_sure && all.len() > 3 => in_one_run(&all, key, notes).into_iter().map(unnamed).collect(),
            None => Vec::new(),
        }),
        (Value::List(items), _) => match with_words(items) {
            Some(entry) => Ok(vec![Found { entry, is_sure, group: None }]),
            None => in_list(items, key, is_sure, notes),
        },
        _ => Ok(Vec::new()),
    }
}

/// A parameter cannot be a list of lists, so ROS's files run the poses together.
fn in_one_run(all: &[f64], key: &str, notes: &mut Notes) -> Vec<(crate::Point, Heading)> {
    let is_angle = |angle: f64| angle.abs() < 6.3 || angle % 15.0 == 0.0;
    let forms = [
        (7, "read as x, y, z and a quaternion for each goal"),
        (4, "read as four numbers for each goal"),
        (3, "read as x, y and yaw for each goal"),
        (2, "read as x and y for each goal"),
    ];
    let fitting = forms.into_iter().filter(|(count, _)| all.len().is_multiple_of(*count)).find_map(|(count, form)| {
        let poses = all.chunks(count).map(|it| of_numbers(it).filter(|_| count != 3 || is_angle(it[2])));
        Some((poses.collect::<Option<Vec<_>>>()?, form))
    });
    let (poses, form) = fitting.unwrap_or((Vec::new(), LEFT_OUT));
    notes.add(form, key);
    poses
}

/// Such as `[dock, 1, 2]`, Open-RMF's `[1, 2, {name: dock}]`, and `[[1, 2, 0], [0, 0, 0, 1]]`.
fn with_words(items: &[Value]) -> Option<Entry> {
    let (mut all, mut name) = (Vec::new(), None);
    for (index, item) in items.iter().enumerate() {
        match (item, numbers(item).filter(|some| !some.is_empty())) {
            (Value::List(_), Some(some)) if items.len() == 2 && some.len() == 3 + index => all.extend(some),
            (Value::Mapping(entries), _) if all.len() >= 2 => name = name.or(name_in(entries)),
            (Value::List(_) | Value::Mapping(_), _) => return None,
            (_, Some(some)) => all.push(Some(some[0]).filter(|_| some.len() == 1)?),
            _ if all.len() == 1 => return None,
            _ => name = name.or(item.text().filter(|it| !it.is_empty()).map(String::from)),
        }
    }
    of_numbers(&all).map(|(position, heading)| Entry { name, position, heading })
}

fn in_list(items: &[Value], key: &str, is_sure: bool, notes: &mut Notes) -> Result<Vec<Found>, Fault> {
    let (mut found, mut empty) = (Vec::new(), Vec::new());
    for (item, number) in items.iter().zip(1..) {
        let (key, count) = (format!("{} {number}", if key.is_empty() { "goal" } else { key }), found.len());
        found.extend(find(item, &key, is_sure, notes)?);
        empty.extend((found.len() == count && !is_edge(item)).then_some(key));
    }
    empty.iter().filter(|_| !found.is_empty()).for_each(|key| notes.add(LEFT_OUT, key));
    let is_sure = found.iter().any(|it| it.is_sure);
    Ok(found.into_iter().map(|it| Found { is_sure, ..it }).collect())
}

/// A feature of GeoJSON that is no point.
fn is_edge(value: &Value) -> bool {
    let Value::Mapping(entries) = value else { return false };
    entries.iter().any(|(key, value)| match key.as_key() {
        "type" => ["LineString", "Polygon"].iter().any(|kind| value.as_key().ends_with(kind)),
        key => key == "geometry" && is_edge(value),
    })
}

fn in_mapping(entries: &[(Value, Value)], key: &str, is_sure: bool, notes: &mut Notes) -> Result<Vec<Found>, Fault> {
    let parts = Parts::of(entries);
    for (key, value) in entries.iter().map(|(key, value)| (key.as_key(), value)) {
        match key {
            "frame" | "frame_id" if !["", "map"].contains(&value.as_key().trim_start_matches('/')) => {
                notes.add("this frame is taken to be the map's", excerpt(value.as_key()));
            }
            "drawing" if matches!(value, Value::Mapping(_)) => {
                return Err(Fault::new("is a building of Open-RMF, in pixels; give the navigation graph made from it"));
            }
            _ => {}
        }
    }
    if is_edge(&Value::Mapping(entries.into())) {
        return Ok(Vec::new());
    }
    if let Some(count) = parts.columns() {
        return in_list(&Vec::from_iter((0..count).map(|row| row_of(entries, row, count))), key, is_sure, notes);
    }
    let own = parts.entry();
    let mut children = children(entries, !matches!(own, Ok(None)), is_sure, notes);
    let is_all_poses =
        children.len() == entries.len() && children.iter().all(|it| it.1.as_ref().is_ok_and(|it| it.len() == 1));
    let own = own.map_err(|cause| Fault::at(if key.is_empty() { "the goal" } else { key }, cause))?;
    let has_sure =
        own.is_none() && children.iter().any(|it| it.1.as_ref().is_ok_and(|it| it.len() == 1 && it[0].is_sure));
    let mut found = Vec::from_iter(own.clone().map(|entry| Found { entry, is_sure: true, group: None }));
    for (key, inner) in children.drain(..) {
        // What lies within a goal, such as its size, belongs to it.
        let is_part = own.is_some() && !(has_word(&key, &GOALS) && inner.as_ref().is_ok_and(|it| it.len() > 1));
        let is_setting = is_setting(&key);
        if is_setting && is_all_poses && !is_part {
            notes.add("is named like a setting, and is taken for a goal", &key);
        } else if is_part || is_setting {
            inner.iter().filter(|it| !it.is_empty()).for_each(|_| notes.add(LEFT_OUT, &key));
            continue;
        }
        match &mut inner?[..] {
            [only] => {
                let name = only.entry.name.take().or(Some(key));
                found.push(Found {
                    entry: Entry { name, ..only.entry.clone() },
                    is_sure: only.is_sure || has_sure,
                    group: None,
                });
            }
            several => found.extend(several.iter_mut().map(|it| Found {
                entry: it.entry.clone(),
                is_sure: it.is_sure || has_sure && it.entry.name.is_some(),
                group: it.group.take().or(Some(key.clone())),
            })),
        }
    }
    // As in `{name: dock, target: [1, 2], yaw: 0}`.
    if let ([Found { entry, .. }], None) = (&mut found[..], own) {
        entry.name = parts.name.clone().or(entry.name.take());
        entry.heading = Some(parts.heading()).filter(|it| *it != Heading::None).unwrap_or(entry.heading.clone());
    }
    Ok(found)
}

/// The goals under each key that is no part of the mapping's own pose. Keys such as `dock_x` and `dock_y` count as one.
fn children(
    entries: &[(Value, Value)],
    has_own: bool,
    is_sure: bool,
    notes: &mut Notes,
) -> Vec<(String, Result<Vec<Found>, Fault>)> {
    let keys = Vec::from_iter(entries.iter().map(|(key, _)| Key::of(key.as_key())));
    let mut owners = FxHashMap::<&str, Vec<(Value, Value)>>::default();
    for (key, (_, value)) in keys.iter().zip(entries).filter(|(key, _)| !key.owner.is_empty() && !key.own.is_empty()) {
        owners.entry(&key.owner).or_default().push((Value::Text(key.own.as_str().into()), value.clone()));
    }
    owners.retain(|_, parts| {
        parts.len() > 1 && (Parts::of(parts).columns().is_some() || matches!(Parts::of(parts).entry(), Ok(Some(_))))
    });
    let mut children = Vec::new();
    for (key, (text, value)) in keys.iter().zip(entries) {
        let is_grouped = !key.own.is_empty() && owners.contains_key(&*key.owner);
        let (name, value) = match owners.get_mut(&*key.owner).filter(|_| is_grouped).map(std::mem::take) {
            Some(parts) if parts.is_empty() => continue,
            Some(parts) => (excerpt(&key.owner), Value::Mapping(parts.into())),
            None if key.is_own() && (has_own || key.is_turn) || EDGES.contains(&text.as_key()) => continue,
            None => (excerpt(text.as_key()), value.clone()),
        };
        let inner = find(&value, &name, is_sure && !has_own || has_word(&name, &GOALS), notes);
        if is_sure && !has_own && matches!(value, Value::List(_)) && inner.as_ref().is_ok_and(Vec::is_empty) {
            notes.add(LEFT_OUT, &name);
        }
        children.push((name, inner));
    }
    children
}

/// Of a mapping with a list for x, one for y, and so on.
fn row_of(entries: &[(Value, Value)], row: usize, count: usize) -> Value {
    let cells = entries.iter().filter_map(|(key, value)| match value {
        Value::List(items) if items.len() == count => Some((key.clone(), items[row].clone())),
        Value::Mapping(inner) => Some((key.clone(), row_of(inner, row, count))),
        _ => None,
    });
    Value::Mapping(cells.collect())
}
