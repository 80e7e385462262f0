//! The command line, of which r2r tells nothing.

use std::ffi::OsString;
use std::path::Path;

use crate::files::parameters::{Section, load_sections, matches_node, parameters_of, parse_value};
use crate::monitor::Names;
use crate::monitor::settings::Settings;
use crate::nav2::{Parameters, Value};

/// A word that starts with this is read as if it followed `--ros-args`. rcl passes over it, even if it holds `:=`.
const HIDDEN: &str = "--own=";
const OVERRIDES: [&str; 3] = ["-p", "--param", "--params-file"];

enum Override {
    File(String),
    /// `[NODE:]NAME:=VALUE`
    Rule(String),
}

#[derive(Default)]
pub(super) struct Arguments {
    /// Those that are not ROS's.
    pub own: Vec<String>,
    pub remaps: Vec<(String, String)>,
    /// Each `LEVEL` or `LOGGER:=LEVEL`.
    pub log_levels: Vec<String>,
    pub disables_rosout: bool,
    overrides: Vec<Override>,
}

impl Arguments {
    pub fn parse(words: impl Iterator<Item = String>) -> Self {
        let (hidden, rest): (Vec<_>, Vec<_>) = words.partition(|word| word.starts_with(HIDDEN));
        let hidden = hidden.into_iter().map(|word| word[HIDDEN.len()..].to_owned());
        let mut words = ["--ros-args".into()].into_iter().chain(hidden).chain(["--".into()]).chain(rest);
        let mut arguments = Self::default();
        let mut are_ros = false;
        while let Some(word) = words.next() {
            match word.as_str() {
                "--ros-args" => are_ros = true,
                "--" => are_ros = false,
                _ if !are_ros => arguments.own.push(word),
                "-r" | "--remap" => {
                    let rule = words.next().unwrap_or_default();
                    arguments.remaps.extend(rule.split_once(":=").map(|(from, to)| (from.into(), to.into())));
                }
                "-p" | "--param" => arguments.overrides.extend(words.next().map(Override::Rule)),
                "--params-file" => arguments.overrides.extend(words.next().map(Override::File)),
                "--log-level" => arguments.log_levels.extend(words.next()),
                "--disable-rosout-logs" => arguments.disables_rosout = true,
                "--enable-rosout-logs" => arguments.disables_rosout = false,
                _ => {}
            }
        }
        arguments
    }

    /// The words with the parameters moved out of rcl's sight, if any are in it. rcl refuses aliases and empty values
    /// anywhere in a file, though Nav2's launch files take them, and r2r panics where rcl refuses.
    pub fn hidden_from_rcl(words: &[OsString]) -> Option<Vec<OsString>> {
        let (mut hidden, mut rest, mut are_ros) = (Vec::new(), Vec::new(), false);
        let mut words = words.iter().cloned();
        while let Some(word) = words.next() {
            are_ros = word == "--ros-args" || are_ros && word != "--";
            let is_override = are_ros && OVERRIDES.iter().any(|flag| word == *flag) && words.len() > 0;
            if is_override { hidden.extend([word].into_iter().chain(words.next())) } else { rest.push(word) }
        }
        let hide = |word: &OsString| OsString::from_iter([HIDDEN.as_ref(), word.as_os_str()]);
        (!hidden.is_empty()).then(|| hidden.iter().map(hide).chain(rest).collect())
    }

    /// The node's settings, and whether they make it Nav2's gate.
    pub fn settings(&self, names: &Names, warn: impl FnMut(String)) -> (Result<Settings, String>, bool) {
        let (mut sections, mut faults) = (Vec::new(), Vec::new());
        for given in &self.overrides {
            let read = match given {
                Override::File(path) => load_sections(Path::new(path)).map_err(|it| it.to_string()),
                Override::Rule(rule) => section_of(rule).map(|section| vec![section]),
            };
            read.map_or_else(|fault| faults.push(fault), |read| sections.extend(read));
        }
        // Unlike in rclcpp, the node's bare name serves in any namespace, so that one file fits a fleet.
        let applies = |pattern: &str| matches_node(pattern, &names.node) || pattern == names.base_name();
        let own = sections.iter().filter(|section| applies(&section.node));
        let own: Vec<Parameters> = own.map(|section| section.parameters.iter().cloned().collect()).collect();
        let overrides = parameters_of(&sections, applies);
        let settings =
            if faults.is_empty() { Settings::at_start(&overrides, &own, warn) } else { Err(faults.join("\n")) };
        (settings, own.iter().any(|section| section.get("follow_nav2") == Some(&Value::Bool(true))))
    }
}

fn section_of(rule: &str) -> Result<Section, String> {
    let (name, value) = rule.split_once(":=").ok_or_else(|| format!("-p {rule} is not NAME:=VALUE"))?;
    let (node, name) = name.split_once(':').unwrap_or(("/**", name));
    let value = parse_value(value).map_err(|cause| format!("-p {rule}: {cause}"))?;
    Ok(Section { node: node.into(), parameters: vec![(name.replace('/', "."), value)] })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parameters_are_hidden_from_rcl_once() {
        let words = |text: &str| text.split(' ').map(OsString::from).collect::<Vec<_>>();
        let hidden = Arguments::hidden_from_rcl(&words("--ros-args -p a:=1 -r b:=c --params-file d -- --ros-args -p"));
        assert_eq!(
            hidden,
            Some(words("--own=-p --own=a:=1 --own=--params-file --own=d --ros-args -r b:=c -- --ros-args -p"))
        );
        assert_eq!(Arguments::hidden_from_rcl(&hidden.unwrap()), None);
    }

    #[test]
    fn only_what_follows_ros_args_is_ros() {
        let arguments = Arguments::parse("--ros-args -r map:=/map --remap a:b:=c -- x".split(' ').map(String::from));
        assert_eq!(arguments.own, ["x"]);
        assert_eq!(arguments.remaps, [("map".into(), "/map".into()), ("a:b".into(), "c".into())]);
    }
}
