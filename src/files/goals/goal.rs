//! A list of goals, and the headings that only the whole list makes clear.

use std::f64::consts::TAU;

use crate::Point;
use crate::footprint::Pose;

#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub name: Option<String>,
    pub pose: Pose,
}

#[derive(Debug)]
pub struct GoalList {
    pub goals: Vec<Goal>,
    /// What was left out or guessed, as sentences.
    pub warnings: Vec<String>,
}

/// As it is written.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Heading {
    #[default]
    None,
    Radians(f64),
    /// With no unit.
    Angle(f64),
    /// A quaternion in either order. Nav2's panel writes w first.
    Parts {
        parts: [f64; 4],
        is_like_the_panels: bool,
    },
    Unreadable,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub name: Option<String>,
    pub position: Point,
    pub heading: Heading,
}

/// Each cause once, with the first few things that it is about.
#[derive(Default)]
pub(super) struct Notes(Vec<(&'static str, Vec<String>, usize)>);

impl Notes {
    pub fn add(&mut self, cause: &'static str, about: impl ToString) {
        let at = self.0.iter().position(|note| note.0 == cause).unwrap_or_else(|| {
            self.0.push((cause, Vec::new(), 0));
            self.0.len() - 1
        });
        let ((_, named, more), about) = (&mut self.0[at], about.to_string());
        match named.len() {
            _ if named.contains(&about) => {}
            ..5 => named.push(about),
            _ => *more += 1,
        }
    }
}

impl Heading {
    /// From `[w, x, y, z]` of any length. All zeros, which tools write for "not set", give none.
    pub fn of_quaternion([w, x, y, z]: [f64; 4]) -> Self {
        let (sin, cos) = (2.0 * (w * z + x * y), w * w + x * x - y * y - z * z);
        Some(sin.atan2(cos)).filter(|yaw| (sin, cos) != (0.0, 0.0) && yaw.is_finite()).map_or(Self::None, Self::Radians)
    }
}

/// Whether the quaternion is that of an upright robot if w is first, and if w is last.
fn upright_orders([a, b, c, d]: [f64; 4]) -> [bool; 2] {
    [b.hypot(c) <= 0.1 * a.hypot(d), a.hypot(b) <= 0.1 * c.hypot(d)]
}

pub(super) fn settle(entries: Vec<Entry>, mut notes: Notes) -> GoalList {
    let (mut largest, mut orders) = (0_f64, [true; 2]);
    for entry in &entries {
        match entry.heading {
            Heading::Angle(angle) => largest = largest.max(angle.abs()),
            Heading::Parts { parts, .. } => orders = [0, 1].map(|at| orders[at] && upright_orders(parts)[at]),
            _ => {}
        }
    }
    let goals = Vec::from_iter(entries.into_iter().zip(1..).map(|(Entry { name, position, heading }, number)| {
        let mut noted = |cause, heading| {
            notes.add(cause, name.clone().unwrap_or(format!("goal {number}")));
            heading
        };
        let heading = match heading {
            Heading::Angle(angle) if largest > 2.0 * TAU => noted(
                "the headings are too large for radians, and are read as degrees",
                Heading::Radians(angle.to_radians()),
            ),
            Heading::Angle(_) if largest > TAU + 0.01 => noted(
                "the headings may be radians or degrees, and are left out; call them yaw_rad or yaw_deg",
                Heading::None,
            ),
            Heading::Parts { parts: [a, b, c, d], is_like_the_panels } => match orders {
                [false, true] => Heading::of_quaternion([d, a, b, c]),
                [is_first, is_last] if is_like_the_panels || is_first && !is_last => {
                    Heading::of_quaternion([a, b, c, d])
                }
                _ => noted("the quaternion may have w first or last, and is left out; name its parts", Heading::None),
            },
            Heading::Unreadable => noted("the heading cannot be read, and is left out", Heading::None),
            heading => heading,
        };
        let yaw = if let Heading::Radians(yaw) | Heading::Angle(yaw) = heading { Some(yaw) } else { None };
        Goal { name, pose: Pose { position, yaw, ..Pose::default() } }
    }));
    let warnings = notes.0.into_iter().map(|(cause, named, more)| {
        format!("{}{}: {cause}", named.join(", "), if more > 0 { format!(" and {more} more") } else { String::new() })
    });
    GoalList { goals, warnings: warnings.collect() }
}
