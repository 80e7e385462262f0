//! The topics that the node listens to, and its services.

use std::sync::atomic::Ordering;

use r2r::action_msgs::msg::{GoalStatus, GoalStatusArray};
use r2r::geometry_msgs::msg::{PointStamped, Pose, PoseStamped};
use r2r::goal_reachability::srv::{AdviseGoals, CheckGoals, FindApproach};
use r2r::nav2_msgs::srv::GetCostmap;
use r2r::rosgraph_msgs::msg::Clock;
use r2r::{Node, QosProfile};

use super::outlet::Outlet;
use super::remote::Remote;
use super::spin::{Intake, QUEUE_DEPTH, Source, reliable};
use super::{changes, latched, map, nav2};
use crate::monitor::settings::{Settings, StartSource};
use crate::monitor::{Content, Event, Plan, Question, Topic};
use crate::ros::inbox::Client;
use crate::ros::{incoming, log};

/// DDS can take 3 s to mend a gap in the stream, and then delivers all that came after it at once.
const TF_DEPTH: usize = 1_000;

pub(in crate::ros) fn subscribe_to_inputs(intake: &mut Intake, settings: &Settings) -> Result<(), String> {
    // First, so that what one spin takes is timed by that spin's clock.
    if settings.use_sim_time {
        intake.listen("/clock", QosProfile::sensor_data(), |message: Clock, topic, outlet| {
            let now = incoming::stamp(&message.clock);
            outlet.simulated = Some(now);
            outlet.deliver(topic, Ok(Content::Clock(now)));
        })?;
    }
    for (name, qos, is_static) in
        [("tf", reliable(TF_DEPTH), false), ("tf_static", reliable(TF_DEPTH).transient_local(), true)]
    {
        intake.listen(name, qos, move |message, topic, outlet| {
            outlet.deliver(topic, incoming::transforms(message, is_static));
        })?;
    }
    if settings.has_grid() {
        map::subscribe_to(intake, &settings.map_topic)?;
        fetch_costmaps(intake, &settings.map_topic);
    }
    if settings.follow_nav2 {
        nav2::follow(intake)?;
        changes::listen(intake)?;
        listen_to_plans(intake)?;
    }
    if settings.start_source == StartSource::Topic {
        let kind = "geometry_msgs/msg/PoseWithCovarianceStamped";
        latched::subscribe_to(intake, "initialpose", kind, 10, incoming::initial_pose)?;
    }
    latched::subscribe_to(
        intake,
        "obstacles",
        "goal_reachability/msg/ObstacleArray",
        QUEUE_DEPTH,
        incoming::obstacles,
    )?;
    listen_for_questions(intake)
}

fn listen_for_questions(intake: &mut Intake) -> Result<(), String> {
    let goal = |pose| Question::Goal(incoming::pose_stamped(pose));
    intake.listen("goal_pose", reliable(QUEUE_DEPTH), move |pose, _, outlet| outlet.ask(goal(pose)))?;
    intake.listen("clicked_point", reliable(QUEUE_DEPTH), move |PointStamped { header, point }, _, outlet| {
        let pose = PoseStamped { header, pose: Pose { position: point, ..Pose::default() } };
        outlet.ask(Question::Point(incoming::pose_stamped(pose)));
    })?;
    intake.service::<FindApproach::Service>("~/approach", |mut request, _, outlet| {
        let asked = incoming::approach_request(std::mem::take(&mut request.message));
        let id = outlet.register(Client::Approach(request));
        outlet.ask(Question::Approach(id, asked));
    })?;
    intake.service::<AdviseGoals::Service>("~/advise", |mut request, _, outlet| {
        let AdviseGoals::Request { start, use_start, goals, fixed } = std::mem::take(&mut request.message);
        let asked =
            incoming::check_request(CheckGoals::Request { start, use_start, goals, explain: true }, Some(fixed));
        let id = outlet.register(Client::Advise(request));
        outlet.ask(Question::Check(id, asked));
    })?;
    intake.service::<CheckGoals::Service>("~/check", |mut request, _, outlet| {
        let asked = incoming::check_request(std::mem::take(&mut request.message), None);
        let id = outlet.register(Client::Check(request));
        outlet.ask(Question::Check(id, asked));
    })
}

/// Fetches the whole costmap from Nav2, when the monitor asks for it.
struct CostmapService {
    name: String,
    /// Made when first wanted, since most grids are no costmaps. `Some(None)` if that failed.
    remote: Option<Option<Remote<GetCostmap::Service>>>,
    /// What it fetches counts as a message on this.
    topic: Topic,
}

fn fetch_costmaps(intake: &mut Intake, map_topic: &str) {
    let (name, topic) = (intake.names.costmap_service(map_topic), intake.names.resolve(map_topic));
    intake.add(CostmapService { name, remote: None, topic }, 0);
}

impl Source for CostmapService {
    fn drain(&mut self, _: &mut Node, outlet: &mut Outlet) -> bool {
        let Some(Some(remote)) = &mut self.remote else { return false };
        if let Some(response) = remote.response() {
            outlet.inbox.wants_costmap.store(false, Ordering::Relaxed);
            outlet.deliver(&self.topic, incoming::costmap(response.map));
        }
        if remote.is_ready() && outlet.inbox.wants_costmap.swap(false, Ordering::Relaxed) {
            remote.request(&GetCostmap::Request::default());
        }
        false
    }

    fn survey(&mut self, node: &mut Node, outlet: &mut Outlet) {
        if self.remote.is_none() && outlet.inbox.wants_costmap.load(Ordering::Relaxed) {
            self.remote = Some(Remote::new(node, &self.name).map_err(log::warn).ok());
        }
        self.remote.iter_mut().flatten().for_each(Remote::survey);
    }
}

/// How the plans of Nav2's planner server end, from the status that its actions publish to all.
fn listen_to_plans(intake: &mut Intake) -> Result<(), String> {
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
