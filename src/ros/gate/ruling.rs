//! Whether a request may go on to the planner.

use r2r::geometry_msgs::msg::PoseStamped;

use crate::Point;
use crate::ros::check::count_goals;
use crate::ros::leeway::planner_may_reach;
use crate::ros::situation::Situation;
use crate::ros::tf::When;
use crate::ros::verdict::Unanswered;
use crate::world::{Detail, Status};

/// Nav2's error codes, less the hundreds that tell the two actions apart.
#[derive(Clone, Copy)]
pub(super) enum Code {
    Unknown = 0,
    TfError = 2,
    StartOutsideMap = 3,
    GoalOutsideMap = 4,
    StartOccupied = 5,
    GoalOccupied = 6,
    Timeout = 7,
    NoValidPath = 8,
    NoViapointsGiven = 9,
}

pub(super) enum Ruling {
    Pass,
    /// The first goal that no planner can reach.
    Refuse {
        index: usize,
        code: Code,
        ends: [Point; 2],
    },
    NoProof(Unanswered),
    NoGoals,
}

/// Every waypoint is judged from the start, since the robot can only get to one by way of the others.
pub(super) fn rule(start: Option<&PoseStamped>, goals: &[PoseStamped], situation: &mut Situation) -> Ruling {
    if goals.is_empty() {
        return Ruling::NoGoals;
    }
    if let Err(excess) = count_goals(goals) {
        return Ruling::NoProof(excess);
    }
    // Nav2 asks again and again with the goal's first stamp.
    let start = match start {
        Some(pose) => situation.locate(pose, When::Latest, "start"),
        None => situation.robot(),
    };
    let mut placed = Vec::with_capacity(goals.len());
    let mut unplaced = None;
    for goal in goals {
        match situation.ends(&start, &situation.locate(goal, When::Latest, "goal")) {
            Ok([_, goal]) => placed.push(goal),
            Err(cause) => {
                unplaced = Some(cause);
                break;
            }
        }
    }
    let failure = start.ok().and_then(|start| first_failure(start, &placed, situation));
    failure.or(unplaced.map(Ruling::NoProof)).unwrap_or(Ruling::Pass)
}

fn first_failure(start: Point, goals: &[Point], situation: &mut Situation) -> Option<Ruling> {
    let (world, tolerance) = (&mut situation.world, situation.settings.gate.planner_tolerance);
    let mut leeway = None;
    for (index, &goal) in goals.iter().enumerate() {
        let verdict = world.check(start, goal, Detail::Status);
        let code = match verdict.status {
            Status::Reachable => continue,
            Status::Unreachable => Code::NoValidPath,
            Status::StartOccupied => Code::StartOccupied,
            Status::GoalOccupied => Code::GoalOccupied,
            Status::StartOutsideMap => Code::StartOutsideMap,
            Status::GoalOutsideMap => Code::GoalOutsideMap,
            Status::NoMap => return Some(Ruling::NoProof(Unanswered::NoMap(verdict.reason()))),
            Status::InvalidInput => return Some(Ruling::NoProof(Unanswered::Invalid(verdict.reason()))),
        };
        if tolerance < 0.0 || !leeway.get_or_insert_with(|| planner_may_reach(world, start, goals, tolerance))[index] {
            return Some(Ruling::Refuse { index, code, ends: [start, goal] });
        }
    }
    None
}
