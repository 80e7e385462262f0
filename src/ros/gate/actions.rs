//! From Nav2's goals to requests, and from outcomes to Nav2's results.

use std::any::Any;
use std::time::Duration;

use r2r::WrappedActionTypeSupport;
use r2r::geometry_msgs::msg::PoseStamped;
use r2r::nav2_msgs::action::{ComputePathThroughPoses, ComputePathToPose};
use r2r::std_msgs::msg::Header;
use serde::Serialize;
use serde_json::json;

use super::Request;
use super::server::{self, Ticket};
use crate::ros::inbox::Question;
use crate::ros::intake::{Intake, Outlet};
use crate::ros::verdict;

pub(super) struct Outcome {
    /// 0 succeeds, and any other aborts.
    pub(super) code: u16,
    pub(super) message: String,
    pub(super) header: Header,
    pub(super) took: Duration,
}

/// The way back to the client of either action.
pub(super) trait Reply: Send {
    /// False once it is cancelled.
    fn is_wanted(&self) -> bool;
    fn send(&self, outcome: Outcome);
}

impl<A: WrappedActionTypeSupport<Result: Send> + 'static> Reply for Ticket<A> {
    fn is_wanted(&self) -> bool {
        self.is_active()
    }

    fn send(&self, Outcome { code, message, header, took }: Outcome) {
        // By name, because the results of older Nav2 releases lack the last field, or the last two.
        let fields = json!({
            "path": { "header": header },
            "planning_time": verdict::duration(took),
            "error_code": code,
            "error_msg": message,
        });
        self.finish(code == 0, serde_json::from_value(fields).unwrap_or_default());
    }
}

pub(in crate::ros) fn serve(intake: &mut Intake) -> Result<(), String> {
    server::serve::<ComputePathToPose::Action>(intake, "~/compute_path_to_pose", |asked, ticket, outlet| {
        ask(asked.use_start.then_some(asked.start), vec![asked.goal], false, asked.planner_id, ticket, outlet);
    })?;
    server::serve::<ComputePathThroughPoses::Action>(intake, "~/compute_path_through_poses", |asked, ticket, outlet| {
        ask(asked.use_start.then_some(asked.start), waypoints(asked.goals), true, asked.planner_id, ticket, outlet);
    })
}

/// Jazzy has a list of poses, and later releases a `nav_msgs/Goals` that holds one. Jazzy lacks that type.
fn waypoints(mut goals: impl Any + Serialize) -> Vec<PoseStamped> {
    match (&mut goals as &mut dyn Any).downcast_mut::<Vec<PoseStamped>>() {
        Some(list) => std::mem::take(list),
        // A number that is not finite fails here, and the request is aborted as having no waypoints.
        None => serde_json::from_value(json!(goals)["goals"].take()).unwrap_or_default(),
    }
}

fn ask<A: WrappedActionTypeSupport<Result: Send> + 'static>(
    start: Option<PoseStamped>,
    goals: Vec<PoseStamped>,
    has_waypoints: bool,
    planner_id: String,
    ticket: Ticket<A>,
    outlet: &mut Outlet,
) {
    let (asked, reply) = (ticket.accepted, Box::new(ticket));
    outlet.ask(Question::Gate(Request { start, goals, has_waypoints, planner_id, asked, reply }));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waypoints_are_read_from_either_layout() {
        let mut poses = vec![PoseStamped::default(); 2];
        poses[1].pose.position.x = 0.1;
        assert_eq!(waypoints(poses.clone()), poses);
        assert_eq!(waypoints(json!({ "header": Header::default(), "goals": poses })), poses);
    }
}
