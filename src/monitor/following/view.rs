//! All that the gate knows of Nav2 at one moment. The gate rules on this alone.

use nalgebra::{Isometry3, Point3};

use super::static_map::is_shown;
use crate::Point;
use crate::monitor::settings::GateSettings;
use crate::nav2::PlannerSettings;
use crate::world::World;

/// A world keeps what it has worked out, so even a question needs it mutably. No question changes its cells.
pub(crate) struct View<'a> {
    /// The cells that the planner searches, with the node's own live obstacles.
    pub costmap: &'a mut World,
    pub static_map: Option<StaticView<'a>>,
    pub planners: Option<&'a PlannerSettings>,
    pub settings: &'a GateSettings,
    /// Why the gate cannot speak for the planner.
    pub doubt: Option<String>,
    pub planners_see_footprint: bool,
    /// Whether inflation follows every obstacle of the costmap.
    pub inflates_all: bool,
    /// Whether the costmap moves with the robot.
    pub is_rolling: bool,
    /// Whether the costmap takes its size from a map that has not come, or that may grow.
    pub may_grow: bool,
    /// How far from its pose the robot may truly be, in metres.
    pub stray: f64,
    /// Whether the costmap was made after the last change that was seen.
    pub shows_changes: bool,
    /// Whether nothing that was done before the goal can still be on its way.
    pub is_settled: bool,
}

/// The maps and the masks that the costmap is made from.
pub(crate) struct StaticView<'a> {
    pub world: &'a mut World,
    /// From the costmap's frame.
    pub into_map: Isometry3<f64>,
    /// Whether only a program can change them, and no layer erases them.
    pub is_fixed: bool,
}

impl StaticView<'_> {
    pub fn place(&self, point: Point) -> Point {
        (self.into_map * Point3::new(point.x, point.y, 0.0)).xy()
    }

    pub fn is_shown_by(&self, costmap: &World) -> bool {
        self.world.grid().zip(costmap.grid()).is_some_and(|(map, costmap)| is_shown(map, costmap, &self.into_map))
    }
}
