//! Where the robot, the goals and the sensors are, in the world's frame.

use std::time::Duration;

use nalgebra::{Isometry3, Point3, UnitQuaternion, Vector3};

use crate::footprint::Pose;
use crate::monitor::context::Context;
use crate::monitor::message::{PoseStamped, Transform, finite};
use crate::monitor::settings::StartSource;
use crate::monitor::tf::{Sample, Tree, When, frame_name};
use crate::monitor::verdict::NoVerdict;

/// A place in the world's frame, and the way faced there if that is known.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Placed {
    point: Point3<f64>,
    yaw: Option<f64>,
}

impl Placed {
    pub fn of(pose: &Isometry3<f64>) -> Self {
        Self { point: pose.translation.vector.into(), yaw: Some(yaw_of(pose.rotation)) }
    }

    pub fn in_plane(self) -> Pose {
        Pose { position: self.point.xy(), yaw: self.yaw, ..Pose::default() }
    }
}

/// Of the x axis, seen from above.
fn yaw_of(rotation: UnitQuaternion<f64>) -> f64 {
    let ahead = rotation * Vector3::x();
    ahead.y.atan2(ahead.x)
}

/// A pose that is transformed once, as soon as it can be, and then stays put.
pub(crate) struct FixedPose {
    pub pose: PoseStamped,
    /// The world's frame at the time, and the place in it.
    placed: Option<(String, Placed)>,
}

pub(crate) struct Frames {
    /// The world's frame: the grid's, or `global_frame` without one.
    pub world: String,
    tree: Tree,
    /// The last `initialpose`, and when it arrived.
    initial_pose: Option<(FixedPose, Duration)>,
}

impl FixedPose {
    /// Whether the two lie at different places of one frame.
    pub fn has_moved_from(&self, other: &Self) -> bool {
        self.placed.is_some() && self.placed != other.placed
    }

    /// `role` is what a reason calls the pose.
    pub fn locate(&mut self, role: &str, frames: &Frames, context: &Context) -> Result<Placed, NoVerdict> {
        match &self.placed {
            Some((frame, point)) if *frame == frames.world => Ok(*point),
            _ => {
                let point = frames.place(&self.pose, When::Near(self.pose.header.stamp), role, context)?;
                self.placed = Some((frames.world.clone(), point));
                Ok(point)
            }
        }
    }
}

impl Frames {
    pub fn new(context: &Context) -> Self {
        Self { world: frame_name(&context.settings.global_frame).to_owned(), tree: Tree::default(), initial_pose: None }
    }

    /// Tells whether it came late, and so changes only the past.
    pub fn take_transform(&mut self, transform: &Transform, context: &Context) -> Result<bool, String> {
        let Transform { header, child, pose, is_static } = transform;
        let (parent, clock) = (&header.frame, &context.clock);
        let sample =
            |pose| Sample { parent, child, stamp: header.stamp, pose, arrived: (!is_static).then(|| clock.elapsed()) };
        pose.isometry()
            .and_then(|pose| self.tree.insert(&sample(pose), clock.stamp()))
            .map_err(|cause| format!("{parent:?} -> {child:?}: {cause}"))
    }

    pub fn take_initial_pose(&mut self, pose: PoseStamped, context: &Context) -> Result<(), String> {
        finite(pose.pose.position)?;
        let stamp = pose.header.stamp;
        if !self
            .initial_pose
            .as_ref()
            .is_some_and(|(last, _)| context.clock.is_overtaken(stamp, last.pose.header.stamp))
        {
            self.initial_pose = Some((self.fix(pose, When::Near(stamp), context), context.clock.elapsed()));
        }
        Ok(())
    }

    /// For when time jumps back.
    pub fn forget_motion(&mut self) {
        self.tree.forget_moving_links();
        self.initial_pose = None;
    }

    /// If it cannot be placed now, it will be by the transform at its stamp.
    pub fn fix(&self, pose: PoseStamped, when: When, context: &Context) -> FixedPose {
        let placed = self.place(&pose, when, "", context).ok().map(|point| (self.world.clone(), point));
        FixedPose { pose, placed }
    }

    /// `role` is what a reason calls the pose.
    pub fn locate(&self, pose: &PoseStamped, when: When, role: &str, context: &Context) -> Result<Pose, NoVerdict> {
        self.place(pose, when, role, context).map(Placed::in_plane)
    }

    /// The same with no heading, which `~/check` would otherwise work out and drop for each of its goals.
    pub fn locate_point(
        &self,
        pose: &PoseStamped,
        when: When,
        role: &str,
        context: &Context,
    ) -> Result<Pose, NoVerdict> {
        if pose.header.frame == self.world
            && let Ok(point) = finite(pose.pose.position)
        {
            return Ok(point.xy().into());
        }
        self.locate(pose, when, role, context).map(|pose| pose.position.into())
    }

    /// Where the robot is now.
    pub fn robot(&mut self, context: &Context) -> Result<Placed, NoVerdict> {
        let Context { settings, names, clock, .. } = context;
        let unplaced = |cause: String| NoVerdict::TfError(format!("cannot place the robot: {cause}"));
        if settings.start_source == StartSource::Tf {
            let pose = self.pose_of(&settings.robot_frame, When::Latest, context);
            return pose.map(|pose| Placed::of(&pose)).map_err(unplaced);
        }
        let Some((mut pose, arrived)) = self.initial_pose.take() else {
            return Err(unplaced(format!("no valid pose has arrived on {}", names.resolve("initialpose"))));
        };
        let timeout = settings.initialpose_timeout;
        let place = if clock.has_timed_out(arrived, timeout) {
            let topic = names.resolve("initialpose");
            Err(unplaced(format!("no pose has arrived on {topic} for initialpose_timeout, {timeout} s")))
        } else {
            pose.locate("robot", self, context)
        };
        self.initial_pose = Some((pose, arrived));
        place
    }

    /// The robot's pose by tf, or else level, at its last `initialpose`.
    pub fn robot_pose(&mut self, when: When, context: &Context) -> Result<Isometry3<f64>, String> {
        match self.pose_of(&context.settings.robot_frame, when, context) {
            Err(_) if context.settings.start_source == StartSource::Topic => {
                let Placed { point, yaw } = self.robot(context).map_err(|cause| cause.to_string())?;
                Ok(Isometry3::new(point.coords, Vector3::z() * yaw.unwrap_or(0.0)))
            }
            pose => pose,
        }
    }

    /// `base_link` is often at the axle or higher, and then by REP 120 `base_footprint` is on the floor.
    pub fn floor_under(&self, robot: Isometry3<f64>, when: When, context: &Context) -> Isometry3<f64> {
        let prefix = frame_name(&context.settings.robot_frame).strip_suffix("base_link");
        let feet = prefix.map(|prefix| format!("{prefix}base_footprint")).filter(|feet| self.tree.knows(feet));
        let feet = feet.and_then(|feet| self.pose_of(&feet, when, context).ok());
        feet.map_or(robot, |feet| Isometry3 { rotation: robot.rotation, ..feet })
    }

    /// Maps a frame's points into the world's frame, for which an empty name stands too.
    pub fn pose_of(&self, frame: &str, when: When, context: &Context) -> Result<Isometry3<f64>, String> {
        self.between(if frame.is_empty() { &self.world } else { frame }, &self.world, when, context)
    }

    pub fn between(&self, from: &str, to: &str, when: When, context: &Context) -> Result<Isometry3<f64>, String> {
        let timeout = Duration::from_secs_f64(context.settings.pose_timeout);
        let cutoff = if timeout.is_zero() { Duration::ZERO } else { context.clock.elapsed().saturating_sub(timeout) };
        self.tree.lookup(from, to, when, cutoff).map_err(|error| {
            let topic = context.names.resolve("tf");
            match context.health.inputs.get(&topic) {
                Some(input) if input.received > 0 => error.to_string(),
                _ => format!("{error}; nothing has arrived on {topic}"),
            }
        })
    }

    fn place(&self, pose: &PoseStamped, when: When, role: &str, context: &Context) -> Result<Placed, NoVerdict> {
        let point =
            finite(pose.pose.position).map_err(|cause| NoVerdict::InvalidInput(format!("the {role} {cause}")))?;
        match self.pose_of(&pose.header.frame, when, context) {
            Ok(frame) => {
                let yaw = pose.pose.rotation().ok().map(|rotation| yaw_of(frame.rotation * rotation));
                Ok(Placed { point: frame * point, yaw })
            }
            Err(cause) => Err(NoVerdict::TfError(format!("cannot place the {role}: {cause}"))),
        }
    }
}
