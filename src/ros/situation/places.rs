//! Where the robot and the goals are, in the world's frame.

use std::time::Duration;

use nalgebra::Isometry3;
use r2r::geometry_msgs::msg::PoseStamped;

use super::Situation;
use crate::Point;
use crate::ros::clock::Stamp;
use crate::ros::convert;
use crate::ros::parameters::StartSource;
use crate::ros::tf::When;
use crate::ros::verdict::Unanswered;

/// A pose that is transformed once, as soon as it can be, and then stays put.
pub(in crate::ros) struct Anchor {
    pub(in crate::ros) pose: PoseStamped,
    /// The world's frame at the time, and the place in it.
    placed: Option<(String, Point)>,
}

impl Anchor {
    pub(in crate::ros) fn placed(pose: PoseStamped, situation: &Situation, point: Point) -> Self {
        Self { pose, placed: Some((situation.frame.clone(), point)) }
    }

    pub(in crate::ros) fn locate(&mut self, situation: &Situation, role: &str) -> Result<Point, Unanswered> {
        match &self.placed {
            Some((frame, point)) if *frame == situation.frame => Ok(*point),
            _ => {
                let point = situation.locate_at_stamp(&self.pose, role)?;
                self.placed = Some((situation.frame.clone(), point));
                Ok(point)
            }
        }
    }
}

impl Situation {
    pub(in crate::ros) fn anchor(&self, pose: PoseStamped) -> Anchor {
        let placed = self.locate_at_stamp(&pose, "").ok().map(|point| (self.frame.clone(), point));
        Anchor { pose, placed }
    }

    /// `role` is what a reason calls the pose.
    pub(in crate::ros) fn locate(&self, pose: &PoseStamped, when: When, role: &str) -> Result<Point, Unanswered> {
        let point = convert::point(&pose.pose.position);
        let point = point.map_err(|cause| Unanswered::Invalid(format!("the {role} {cause}")))?;
        match self.pose_of(&pose.header.frame_id, when) {
            Ok(frame) => Ok((frame * point).xy()),
            Err(cause) => Err(Unanswered::Transform(format!("cannot place the {role}: {cause}"))),
        }
    }

    pub(in crate::ros) fn locate_at_stamp(&self, pose: &PoseStamped, role: &str) -> Result<Point, Unanswered> {
        self.locate(pose, When::Near(Stamp::from(&pose.header.stamp)), role)
    }

    /// Where the robot is now.
    pub(in crate::ros) fn robot(&mut self) -> Result<Point, Unanswered> {
        let unplaced = |cause: String| Unanswered::Transform(format!("cannot place the robot: {cause}"));
        if self.settings.start_source == StartSource::Tf {
            return self.robot_at(When::Latest).map_err(unplaced);
        }
        let Some((mut anchor, arrived)) = self.given_start.take() else {
            return Err(unplaced(format!("no valid pose has arrived on {}", self.names.resolve("initialpose"))));
        };
        let timeout = self.settings.initialpose_timeout;
        let place = if self.clock.has_timed_out(arrived, timeout) {
            let topic = self.names.resolve("initialpose");
            Err(unplaced(format!("no pose has arrived on {topic} for initialpose_timeout, {timeout} s")))
        } else {
            anchor.locate(self, "robot")
        };
        self.given_start = Some((anchor, arrived));
        place
    }

    pub(super) fn robot_at(&self, when: When) -> Result<Point, String> {
        self.pose_of(&self.settings.robot_frame, when).map(|pose| pose.translation.vector.xy().into())
    }

    /// Maps a frame's points into the world's frame, for which an empty name stands too.
    pub(super) fn pose_of(&self, frame: &str, when: When) -> Result<Isometry3<f64>, String> {
        let timeout = Duration::from_secs_f64(self.settings.pose_timeout);
        let cutoff = if timeout.is_zero() { Duration::ZERO } else { self.clock.elapsed().saturating_sub(timeout) };
        let frame = if frame.is_empty() { &self.frame } else { frame };
        self.tree.lookup(frame, &self.frame, when, cutoff).map_err(|error| {
            let topic = self.names.resolve("tf");
            match self.health.inputs.get(topic.as_str()) {
                Some(input) if input.received > 0 => error.to_string(),
                _ => format!("{error}; nothing has arrived on {topic}"),
            }
        })
    }

    /// The start and the goal if the question can be put, or else the first reason why not.
    pub(in crate::ros) fn ends(
        &self,
        start: &Result<Point, Unanswered>,
        goal: &Result<Point, Unanswered>,
    ) -> Result<[Point; 2], Unanswered> {
        let map = self.check_map();
        let faults = [start.as_ref().err(), goal.as_ref().err(), map.as_ref().err()].into_iter().flatten();
        match faults.min_by_key(|fault| fault.rank()) {
            Some(fault) => Err(fault.clone()),
            None => Ok([start.clone()?, goal.clone()?]),
        }
    }
}
