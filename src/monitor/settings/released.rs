//! Stored copies of the files that earlier releases shipped in config/.
//!
//! Those spell out values that nobody chose. A user's choice means more: it wins over Nav2's value, and a height stays
//! in the grid's frame. So in such a copy only what was edited counts as chosen.

use crate::nav2::Parameters;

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
pub(super) fn is_from_released_file(name: &str, section: &Parameters) -> bool {
    let is_copy_of = |(file, mark): &(File, &str)| {
        section.contains_key(*mark)
            && file.iter().filter(|(name, _)| !section.contains_key(*name)).count() <= MOST_DELETED
    };
    let copied = [(REACHABILITY_YAML, "heights_from"), (NAV2_YAML, "follow_nav2")].into_iter().find(is_copy_of);
    copied.zip(section.get(name)).is_some_and(|((file, _), value)| file.contains(&(name, &value.to_string())))
}
