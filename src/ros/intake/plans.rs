//! How the plans of Nav2's planner server end, from the status that its actions publish to all.

use r2r::action_msgs::msg::{GoalStatus, GoalStatusArray};

use super::spin::{Intake, reliable};
use crate::monitor::{Event, Plan};
use crate::ros::incoming;

pub(super) fn listen(intake: &mut Intake) -> Result<(), String> {
    for action in ["compute_path_to_pose", "compute_path_through_poses"] {
        let mut told = None;
        // Each message has every plan of the last minutes.
        intake.listen(&format!("{action}/_action/status"), reliable(10), move |all: GoalStatusArray, _, outlet| {
            let ends = [GoalStatus::STATUS_SUCCEEDED as i8, GoalStatus::STATUS_ABORTED as i8];
            let ended = all.status_list.into_iter().filter(|goal| ends.contains(&goal.status));
            let Some(last) = ended.max_by_key(|goal| incoming::stamp(&goal.goal_info.stamp)) else { return };
            let plan = Plan { accepted: incoming::stamp(&last.goal_info.stamp), has_failed: last.status == ends[1] };
            if told.replace(last.goal_info.goal_id.uuid) != told {
                outlet.send(Event::Plan(plan));
            }
        })?;
    }
    Ok(())
}
