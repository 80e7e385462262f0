//! The layers of the node's own settings: the defaults, a file's `defaults`, and what the user chose.

use super::parameters::{Change, PARAMETERS, find};
use super::values::{Settings, Source};
use crate::nav2::{Parameters, Value};

/// A value under this name serves until Nav2 or the user gives one.
const DEFAULTS_PREFIX: &str = "defaults.";

impl Settings {
    /// `overrides` are the values that win, of the `sections` that apply to the node. An unknown name only warns: a
    /// file may serve many nodes.
    pub fn at_start(
        overrides: &Parameters,
        sections: &[Parameters],
        mut warn: impl FnMut(String),
    ) -> Result<Self, String> {
        let (mut settings, mut faults) = (Self::default(), Vec::new());
        let defaults =
            overrides.iter().filter_map(|(name, value)| Some((name.strip_prefix(DEFAULTS_PREFIX)?, value, false)));
        let given = overrides.iter().filter(|(name, _)| !name.starts_with(DEFAULTS_PREFIX)).map(|(name, value)| {
            let chooses =
                |section: &Parameters| section.get(name) == Some(value) && !is_from_released_file(name, section);
            (name.as_str(), value, sections.iter().any(chooses))
        });
        for (name, value, is_chosen) in defaults.chain(given) {
            match find(name) {
                Ok(parameter) => {
                    faults.extend(parameter.assign(&mut settings, value).err());
                    settings.sources.extend(is_chosen.then_some((parameter.name, Source::User)));
                }
                Err(unknown) => warn(format!("ignoring an override: {unknown}")),
            }
        }
        faults.extend(settings.validate().err());
        if faults.is_empty() { Ok(settings) } else { Err(faults.join("\n")) }
    }

    /// For a gate that must stay up, as Nav2 loads no tree without it.
    pub fn faulty(fault: &str) -> Self {
        let fault = Some(format!("the node's parameters cannot be used: {fault}"));
        Self { fault, map_topic: String::new(), ..Self::default() }
    }

    /// These settings with all of the changes, or why not.
    pub fn changed(&self, changes: &[(&str, Value)]) -> Result<Self, String> {
        let mut settings = self.clone();
        for (name, value) in changes {
            let parameter = find(name)?;
            parameter.assign(&mut settings, value)?;
            if parameter.change == Change::AtStart && (parameter.get)(&settings) != (parameter.get)(self) {
                return Err(format!("{name} can only be set when the node starts"));
            }
            settings.sources.insert(parameter.name, Source::User);
        }
        settings.validate().map(|()| settings)
    }

    /// The values that differ from the defaults, for the log.
    pub fn summary(&self) -> String {
        let defaults = Self::default();
        let changed = PARAMETERS.iter().filter(|parameter| (parameter.get)(self) != (parameter.get)(&defaults));
        let pairs: Vec<_> = changed.map(|it| format!("{}={}", it.name, (it.get)(self))).collect();
        if pairs.is_empty() { "default parameters".into() } else { pairs.join(", ") }
    }

    /// A parameter's value, as a message quotes it.
    pub(crate) fn shown(&self, name: &str) -> String {
        find(name).map(|parameter| (parameter.get)(self).to_string()).unwrap_or_default()
    }
}

/// Stored copies of the files that earlier releases shipped in config/.
///
/// Those spell out values that nobody chose. A user's choice means more: it wins over Nav2's value, and a height stays
/// in the grid's frame. So in such a copy only what was edited counts as chosen.
type File = &'static [(&'static str, &'static str)];

const NAV2_YAML: File = &[
    ("robot_frame", "\"base_link\""),
    ("robot_radius", "0.22"),
    ("connectivity", "8"),
    ("allow_unknown", "true"),
    ("goal_tolerance", "0.5"),
    ("map_timeout", "5.0"),
    ("gate.planner_tolerance", "0.5"),
    ("gate.fresh_timeout", "6.0"),
];
const REACHABILITY_YAML: File = &[
    ("robot_frame", "\"base_link\""),
    ("global_frame", "\"map\""),
    ("robot_radius", "0.0"),
    ("footprint", "\"\""),
    ("connectivity", "8"),
    ("allow_unknown", "true"),
    ("goal_tolerance", "0.0"),
    ("map_timeout", "0.0"),
    ("gate.planner_tolerance", "-1.0"),
    ("gate.fresh_timeout", "6.0"),
    ("cloud_min_height", "0.1"),
    ("cloud_max_height", "2.0"),
];
/// So many of a file's lines may have been deleted from a copy.
const MOST_DELETED: usize = 2;

/// Whether the section is a copy of such a file, and has this value as that file had it.
fn is_from_released_file(name: &str, section: &Parameters) -> bool {
    let is_copy_of = |(file, mark): &(File, &str)| {
        section.contains_key(*mark)
            && file.iter().filter(|(name, _)| !section.contains_key(*name)).count() <= MOST_DELETED
    };
    let copied = [(REACHABILITY_YAML, "heights_from"), (NAV2_YAML, "follow_nav2")].into_iter().find(is_copy_of);
    copied.zip(section.get(name)).is_some_and(|((file, _), value)| file.contains(&(name, &value.to_string())))
}
