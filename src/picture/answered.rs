//! A goal with its verdict.

use crate::Point;
use crate::footprint::Pose;
use crate::world::{ApproachPose, Target, Verdict};

/// Where the robot can stand at a target.
pub(crate) struct Standing<'a> {
    pub target: &'a Target,
    /// Each with whether the robot can reach it.
    pub places: Vec<(Point, bool)>,
    pub poses: &'a [ApproachPose],
}

#[derive(Clone)]
pub(crate) struct Answered {
    pub name: Option<String>,
    pub goal: Pose,
    pub verdict: Verdict,
}

impl Answered {
    /// Its name, cut short, or else its number among so many.
    pub(super) fn label(&self, index: usize, count: usize) -> String {
        const LONGEST: usize = 24;
        match &self.name {
            // The font has nothing else.
            Some(name) => {
                name.chars().take(LONGEST).map(|it| if it.is_ascii_graphic() || it == ' ' { it } else { '?' }).collect()
            }
            None if count == 1 => "goal".to_owned(),
            None => format!("goal {}", index + 1),
        }
    }
}
