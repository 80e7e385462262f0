//! A start or a goal that may face some way.

use crate::Point;

/// Where the robot's origin is, and which way it faces. A [`Point`] converts to one that may face any way.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Pose {
    /// In the grid's frame.
    pub position: Point,
    /// In radians from that frame's x axis. `None`: any heading.
    pub yaw: Option<f64>,
    /// For a goal, how near its yaw is near enough, in radians.
    pub yaw_tolerance: f64,
}

impl Pose {
    /// The yaw tolerance of [`Self::goal`], of the command and of Python, in radians. It is that of Nav2's goal checker.
    ///
    /// The node takes any heading unless its parameter `yaw_tolerance` is set, as a robot's own checker may allow more.
    pub const DEFAULT_YAW_TOLERANCE: f64 = 0.25;

    /// A goal, which the robot reaches within [`Self::DEFAULT_YAW_TOLERANCE`] of this yaw.
    pub fn goal(position: Point, yaw: f64) -> Self {
        Self::new(position, yaw).within(Self::DEFAULT_YAW_TOLERANCE)
    }

    /// Exactly this yaw, as for a start. For a goal, see [`Self::goal`].
    pub fn new(position: Point, yaw: f64) -> Self {
        Self { position, yaw: Some(yaw), yaw_tolerance: 0.0 }
    }

    /// The same, with this [`Self::yaw_tolerance`].
    #[must_use]
    pub fn within(self, yaw_tolerance: f64) -> Self {
        Self { yaw_tolerance, ..self }
    }

    /// What is wrong with its heading, if anything. `name` says whose it is.
    pub(crate) fn fault(&self, name: &str) -> Option<String> {
        match (self.yaw, self.yaw_tolerance) {
            (Some(yaw), _) if !yaw.is_finite() => Some(format!("the {name}'s yaw, {yaw:?}, is not finite")),
            (_, 0.0..) => None,
            (_, tolerance) => Some(format!("the {name}'s yaw tolerance is {tolerance:?}; it must be 0 or more")),
        }
    }
}

impl From<Point> for Pose {
    fn from(position: Point) -> Self {
        Self { position, ..Self::default() }
    }
}
