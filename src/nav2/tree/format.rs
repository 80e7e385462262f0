//! The two versions of BehaviorTree.CPP's XML, and the few nodes that they spell differently.

use super::xml::Element;

/// The version of BehaviorTree.CPP that is to load a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Humble and Iron.
    V3,
    /// Jazzy and later.
    V4,
}

impl Format {
    /// The version that a file shows itself to be for. Version 4 also loads files that do not name it.
    pub(super) fn shown_by(root: &Element) -> Option<Self> {
        let only_in_4 = |element: &Element| {
            matches!(element.kind(), "Script" | "ScriptCondition" | "Precondition" | "SequenceWithMemory")
                || ["_autoremap", "_skipIf", "_while", "success_count"].iter().any(|name| element.get(name).is_some())
        };
        let only_in_3 = |element: &Element| {
            element.kind() == "SubTreePlus"
                || element.kind().starts_with("BlackboardCheck")
                || ["__shared_blackboard", "success_threshold"].iter().any(|name| element.get(name).is_some())
        };
        match root.get("BTCPP_format").map(str::trim) {
            Some("3") => Some(Self::V3),
            Some(_) => Some(Self::V4),
            None if root.holds(&only_in_4) => Some(Self::V4),
            None => root.holds(&only_in_3).then_some(Self::V3),
        }
    }

    pub(super) fn set(self, key: &str, word: &str) -> String {
        match self {
            Self::V3 => format!(r#"<SetBlackboard output_key="{key}" value="{word}"/>"#),
            Self::V4 => format!(r#"<Script code="{key} := '{word}'"/>"#),
        }
    }

    pub(super) fn copy(self, key: &str, source: &str) -> String {
        match self {
            Self::V3 => format!(r#"<SetBlackboard output_key="{key}" value="{{{source}}}"/>"#),
            Self::V4 => format!(r#"<Script code="{key} := {source}"/>"#),
        }
    }

    /// A node that runs until the entry holds that word, and then fails.
    pub(super) fn fail_when(self, key: &str, word: &str) -> String {
        match self {
            Self::V3 => format!(
                r#"<BlackboardCheckString value_A="{{{key}}}" value_B="{word}" return_on_mismatch="RUNNING"><AlwaysFailure/></BlackboardCheckString>"#
            ),
            Self::V4 => {
                format!(r#"<Precondition if="{key} == '{word}'" else="RUNNING"><AlwaysFailure/></Precondition>"#)
            }
        }
    }

    /// The ports of a `Parallel` that ends as soon as one child does, and in the same way.
    pub(super) fn race(self) -> &'static str {
        match self {
            Self::V3 => r#"success_threshold="1" failure_threshold="1""#,
            Self::V4 => r#"success_count="1" failure_count="1""#,
        }
    }

    /// The attribute with which a subtree sees all of its caller's blackboard. In version 4 it can keep its clears out
    /// of the count of recoveries.
    pub(super) fn sharing(self) -> &'static str {
        match self {
            Self::V3 => r#"__shared_blackboard="true""#,
            Self::V4 => r#"_autoremap="true" number_recoveries="{reachability_clears}""#,
        }
    }

    /// The attribute that passes an entry on to the subtree, unless it sees them all.
    pub(super) fn remapping(self, call: &Element, key: &str) -> Option<String> {
        let is_set = |name| call.get(name).is_some_and(|value| ["true", "True", "TRUE", "1"].contains(&value));
        if ["_autoremap", "__autoremap", "__shared_blackboard"].into_iter().any(is_set) || call.get(key).is_some() {
            return None;
        }
        let is_bare = self == Self::V3 && call.tag == "SubTree";
        Some(if is_bare { format!(r#" {key}="{key}""#) } else { format!(r#" {key}="{{{key}}}""#) })
    }
}
