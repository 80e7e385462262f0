//! What comes out of the monitor.

use std::time::Duration;

use super::drawing::Drawing;
use super::event::{Event, JobEnd, Lane, RequestId};
use super::log::Severity;
use super::message::{Header, ObstacleArray, PoseStamped};
use super::verdict::Report;
use crate::Point;
use crate::grid::Geometry;
use crate::world::{self, ApproachPose, Snapshot, World};

pub enum Effect {
    /// The watched goal's, for `~/verdict` and `~/reachable`.
    Verdict(Box<Report>),
    /// For `~/markers`.
    Drawing(Drawing),
    /// For `~/reachable_goal`.
    ReachableGoal(PoseStamped),
    /// For `~/reachable_map`.
    ReachableMap(Box<ReachableMap>),
    /// The next verdict of a reply from `~/check` or `~/advise`. They come one by one, so that each can be timed.
    /// The verdict at `cycle_index`, mostly this one, is the one to carry its cycle and blockers.
    Checked {
        report: Box<Report>,
        cycle_index: u32,
    },
    /// The verdicts since the last such effect are the reply to this request.
    CheckDone(RequestId),
    /// The reply from `~/approach`.
    Approached(RequestId, Vec<Approached>),
    /// For `~/approach_markers`.
    ApproachDrawing(Drawing),
    GateResult(RequestId, GateResult),
    /// For `~/blockage`. `None` while nothing holds the robot up.
    Blockage(Option<Box<Blockage>>),
    /// For `~/obstacles`.
    Obstacles(ObstacleArray),
    /// Run it on its lane's thread, and hand in the event that it returns.
    Job(Box<Job>),
    /// Ask Nav2's service for the whole costmap, and hand it in as a grid.
    FetchCostmap,
    /// Listen to these in place of the last, for [`Nav2Event`](super::Nav2Event)s.
    ListenTo(Interests),
    Diagnostics(Diagnostics),
    Log(Severity, String),
}

/// Long work. Its lane gets no other job until the monitor has been told of its end.
pub struct Job {
    pub lane: Lane,
    pub(super) snapshot: Snapshot,
    pub(super) work: Work,
}

type Work = Box<dyn FnOnce(&mut World, Effects<'_>) + Send>;

/// What a lane keeps from one job to the next.
#[derive(Default)]
pub struct Mirror(world::Mirror);

impl Job {
    pub fn run(self, mirror: &mut Mirror, effects: &mut dyn FnMut(Effect)) -> Event {
        mirror.0.ask(self.snapshot, |world| {
            let before = world.statistics();
            (self.work)(world, effects);
            let after = world.statistics();
            let (labellings, tile_visits) = (
                after.labellings.saturating_sub(before.labellings),
                after.tile_visits.saturating_sub(before.tile_visits),
            );
            Event::JobEnded(JobEnd { lane: self.lane, labellings, tile_visits })
        })
    }
}

/// What holds the robot up.
#[derive(Clone, Debug)]
pub struct Blockage {
    /// If not, the robot waits.
    pub is_given_up: bool,
    pub report: Report,
    pub openings: Vec<Point>,
    pub waited: Duration,
    pub patience: Duration,
}

/// The answer for one target.
#[derive(Clone, Debug)]
pub struct Approached {
    pub report: Report,
    /// False if the response is large, and an earlier target has the same cycle.
    pub carries_proof: bool,
    pub poses: Vec<(PoseStamped, ApproachPose)>,
}

/// The names that Nav2's settings lead to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Interests {
    /// The topics of static maps and keep-out masks.
    pub maps: Vec<String>,
    pub filter_infos: Vec<String>,
    /// The services that switch a filter on and off.
    pub switches: Vec<String>,
}

/// Takes each effect as soon as it is known, so that no verdict waits for its drawing.
pub(super) type Effects<'a> = &'a mut dyn FnMut(Effect);

#[derive(Clone, Debug, PartialEq)]
pub struct GateResult {
    /// Nav2's error code. 0 succeeds, and any other aborts.
    pub code: u16,
    pub message: String,
    pub header: Header,
}

/// 0 where the robot can get to, 100 where it cannot, and -1 throughout while there is no verdict.
#[derive(Clone, Debug)]
pub struct ReachableMap {
    pub header: Header,
    pub geometry: Geometry,
    pub values: Vec<i8>,
}

/// The node's entry on `/diagnostics`.
#[derive(Clone, Debug)]
pub struct Diagnostics {
    pub header: Header,
    pub name: String,
    /// None if all is well.
    pub problems: Vec<String>,
    pub values: Vec<(String, String)>,
}
