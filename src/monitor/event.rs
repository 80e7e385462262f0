//! What goes into the monitor.

use std::sync::Arc;
use std::time::Duration;

use nalgebra::Point3;

use super::clock::{Instant, Stamp};
use super::message::{Footprint, FullGrid, GridPatch, Header, Observation, ObstacleArray, PoseStamped, Transform};
use super::names::Topic;
use super::settings::Settings;
use crate::nav2::Parameters;
use crate::world::ApproachOptions;

/// Pairs a request with its reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RequestId(pub u64);

#[derive(Clone, Debug)]
pub enum Event {
    /// What a message holds, or why it was refused.
    Message(Topic, Result<Content, String>),
    Nav2(Nav2Event),
    Publishers(Topic, Publishers),
    Settings(Box<Settings>),
    Question(Question),
    /// Nobody waits for this reply any more.
    Cancel(RequestId),
    /// Whether anyone listens to `~/reachable_map`.
    WantsReachableMap(bool),
    /// How long the last answer took. The monitor cannot tell, and only reports it.
    ComputeTime(Duration),
    /// Nav2's planner has ended a plan.
    Plan(Plan),
    JobEnded(JobEnd),
}

/// Where a [`Job`](super::Job) runs. Each lane has a thread and a mirror of the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lane {
    /// Explains and draws the gate's goal and the watched one.
    Goal,
    /// Does the rest: the services, the reachable map, and what can wait.
    Bulk,
}

impl Lane {
    pub const ALL: [Self; 2] = [Self::Goal, Self::Bulk];
}

/// With the work that the job has done, for diagnostics.
#[derive(Clone, Copy, Debug)]
pub struct JobEnd {
    pub lane: Lane,
    pub(super) labellings: u64,
    pub(super) tile_visits: u64,
}

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// When the planner took the goal.
    pub accepted: Stamp,
    pub has_failed: bool,
}

/// What is heard of the Nav2 that the node follows.
#[derive(Clone, Debug)]
pub enum Nav2Event {
    Answer(Nav2Node, Nav2Answer),
    /// A static map or a keep-out mask, or why it was refused.
    Map(Topic, Result<Box<FullGrid>, String>),
    /// A filter's info, with the topic of its mask.
    FilterInfo(Topic, String),
    /// Someone has given the localiser a new pose.
    PoseWasSet,
    /// Whether some program is connected to this topic or service, through which it can change Nav2 unseen.
    InUse(Topic, bool),
}

/// The nodes of Nav2 whose parameters are followed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Nav2Node {
    PlannerServer,
    GlobalCostmap,
}

impl Nav2Node {
    pub const ALL: [Self; 2] = [Self::PlannerServer, Self::GlobalCostmap];

    /// In the robot's namespace.
    pub fn name(self) -> &'static str {
        match self {
            Self::PlannerServer => "planner_server",
            Self::GlobalCostmap => "global_costmap/global_costmap",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Nav2Answer {
    Absent,
    /// The node is there, and has not answered since it came or since it announced a change.
    Awaited,
    /// All that it has declared.
    Parameters(Parameters),
}

/// Who publishes a topic now.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Publishers {
    /// Their nodes' names, without the namespaces.
    pub nodes: Vec<String>,
    /// Whether each has the service `load_map` of Nav2's map server.
    pub load_maps: bool,
    /// Why one of them cannot be heard.
    pub fault: Option<String>,
}

#[derive(Clone, Debug)]
pub enum Content {
    Grid(Box<FullGrid>),
    Patch(Arc<GridPatch>),
    Obstacles(ObstacleArray),
    Observation(Observation),
    /// A broken entry does not spoil the others, as in tf2.
    Transforms(Vec<Transform>),
    InitialPose(PoseStamped),
    /// The standard deviation of the robot's position along its least certain direction, in metres.
    PoseDeviation(f64),
    Footprint(Footprint),
    Clock(Stamp),
    /// Newer messages have made this one moot.
    Superseded,
}

impl Content {
    /// When it was made, if it says so and tells of a state that a jump back of the clock ends.
    pub(super) fn stamp(&self) -> Option<Stamp> {
        let header = match self {
            Self::Grid(full) => &full.header,
            Self::Patch(patch) => &patch.header,
            Self::Observation(observation) => &observation.header,
            Self::Transforms(transforms) => &transforms.iter().find(|transform| !transform.is_static)?.header,
            Self::InitialPose(pose) => &pose.header,
            _ => return None,
        };
        Some(header.stamp).filter(|stamp| !stamp.is_zero())
    }
}

#[derive(Clone, Debug)]
pub enum Question {
    /// A goal to watch.
    Goal(PoseStamped),
    /// A goal whose orientation is only a stand-in.
    Point(PoseStamped),
    Check(RequestId, CheckRequest),
    Approach(RequestId, ApproachRequest),
    Gate(RequestId, GateRequest),
}

/// A call of `~/approach`.
#[derive(Clone, Debug)]
pub struct ApproachRequest {
    pub header: Header,
    /// The points and the radius of each.
    pub targets: Vec<(Vec<Point3<f64>>, f64)>,
    /// `None`: where the robot is.
    pub start: Option<PoseStamped>,
    pub options: ApproachOptions,
}

/// A call of `~/check` or `~/advise`.
#[derive(Clone, Debug)]
pub struct CheckRequest {
    /// `None`: where the robot is.
    pub start: Option<PoseStamped>,
    pub goals: Vec<PoseStamped>,
    pub explain: bool,
    /// For `~/advise`: the ids of what cannot be moved.
    pub fixed: Option<Vec<String>>,
}

/// A goal of either action.
#[derive(Clone, Debug)]
pub struct GateRequest {
    /// `None`: where the robot is.
    pub start: Option<PoseStamped>,
    pub goals: Vec<PoseStamped>,
    /// Whether it came by the action for waypoints.
    pub has_waypoints: bool,
    pub planner_id: String,
    /// The uptime and the stamp just before it was acknowledged. Later grids may overtake it on the way to the monitor.
    pub accepted: Instant,
}
