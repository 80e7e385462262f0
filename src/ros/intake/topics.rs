//! The topics that the node listens to, and its services.

use r2r::QosProfile;
use r2r::geometry_msgs::msg::{PointStamped, Pose, PoseStamped};
use r2r::goal_reachability::srv::{AdviseGoals, CheckGoals, FindApproach};
use r2r::rosgraph_msgs::msg::Clock;

use super::spin::{Intake, QUEUE_DEPTH, reliable};
use super::{changes, costmap, latched, map, nav2, plans};
use crate::monitor::settings::{Settings, StartSource};
use crate::monitor::{CheckRequest, Content, Question};
use crate::ros::inbox::Client;
use crate::ros::incoming;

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
        costmap::connect(intake, &settings.map_topic);
    }
    if settings.follow_nav2 {
        nav2::follow(intake)?;
        changes::listen(intake)?;
        plans::listen(intake)?;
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
        let start = use_start.then(|| incoming::pose_stamped(start));
        let goals = goals.into_iter().map(incoming::pose_stamped).collect();
        let id = outlet.register(Client::Advise(request));
        outlet.ask(Question::Check(id, CheckRequest { start, goals, explain: true, fixed: Some(fixed) }));
    })?;
    intake.service::<CheckGoals::Service>("~/check", |mut request, _, outlet| {
        let CheckGoals::Request { start, use_start, goals, explain } = std::mem::take(&mut request.message);
        let start = use_start.then(|| incoming::pose_stamped(start));
        let goals = goals.into_iter().map(incoming::pose_stamped).collect();
        let id = outlet.register(Client::Check(request));
        outlet.ask(Question::Check(id, CheckRequest { start, goals, explain, fixed: None }));
    })
}
