//! Grids and patches into the world, and how old the map is.

use std::time::{Duration, Instant};

use r2r::map_msgs::msg::OccupancyGridUpdate;

use super::Situation;
use crate::ros::clock::Stamp;
use crate::ros::inbox::{FullGrid, Topic};
use crate::ros::tf::frame_name;
use crate::ros::verdict::Unanswered;
use crate::ros::{convert, log};

#[derive(Default)]
pub(in crate::ros) struct MapState {
    /// Of the last grid or patch that was applied.
    pub(in crate::ros) stamp: Stamp,
    /// When that arrived, on the node's clock.
    arrived: Option<Duration>,
    /// Why a patch was refused since the last full grid. Until the next, the grid may differ from its publisher's.
    pub(in crate::ros) missed_patch: Option<String>,
    pub(in crate::ros) freshness: Freshness,
}

/// Knows whether every cell was written after some moment. A rewrite is a live full grid, or a patch of the whole grid.
#[derive(Default)]
pub(in crate::ros) struct Freshness {
    last_rewrite: Option<(Instant, Stamp)>,
    /// When the last rewrite arrived that another grid or patch has followed.
    followed_rewrite: Option<Instant>,
}

impl Freshness {
    pub(super) fn record(&mut self, arrived: Instant, stamp: Stamp, is_rewrite: bool) {
        self.followed_rewrite = self.last_rewrite.map(|(arrived, _)| arrived);
        if is_rewrite {
            self.last_rewrite = Some((arrived, stamp));
        }
    }

    /// The first rewrite to arrive may have been on its way already, unless its stamp says otherwise.
    pub(in crate::ros) fn is_newer_than(&self, moment: Instant, stamp: Stamp) -> bool {
        self.followed_rewrite > Some(moment) || self.last_rewrite.is_some_and(|last| last.0 > moment && last.1 > stamp)
    }
}

impl Situation {
    pub(super) fn take_grid(&mut self, FullGrid { grid, header, is_live, overtakers }: FullGrid, since: Instant) {
        let frame = match frame_name(&header.frame_id) {
            "" => frame_name(&self.settings.global_frame),
            frame => frame,
        };
        if self.world.grid().is_none() {
            let (width, height) = (grid.geometry().width(), grid.geometry().height());
            log::info(format_args!("the first grid has {width} x {height} cells, in frame {frame:?}"));
        }
        if frame != self.frame {
            self.frame = frame.to_owned();
            self.forget_sweeps();
            self.unplace_obstacles();
        }
        self.world.set_grid(grid);
        self.map.stamp = Stamp::from(&header.stamp);
        self.map.arrived = Some(self.clock.elapsed());
        self.map.missed_patch = None;
        if is_live {
            self.map.freshness.record(since, self.map.stamp, true);
        }
        for patch in overtakers {
            if let Err(cause) = self.apply(&patch) {
                self.map.missed_patch = Some(cause);
            }
        }
    }

    pub(super) fn take_patch(&mut self, patch: &OccupancyGridUpdate, topic: &Topic, since: Instant) {
        match self.apply(patch) {
            Ok(()) => {
                let is_rewrite = self.world.grid().is_some_and(|grid| grid.values().len() == patch.data.len());
                self.map.freshness.record(since, self.map.stamp, is_rewrite);
            }
            Err(cause) => {
                self.map.missed_patch = Some(cause.clone());
                self.health.refuse(topic, cause);
            }
        }
    }

    fn apply(&mut self, patch: &OccupancyGridUpdate) -> Result<(), String> {
        let frame = frame_name(&patch.header.frame_id);
        if !frame.is_empty() && frame != self.frame && self.world.grid().is_some() {
            return Err(format!("the patch is in frame {frame:?}, and the grid in {:?}", self.frame));
        }
        self.world.apply_patch(convert::patch(patch)?).map_err(|error| error.to_string())?;
        self.map.stamp = Stamp::from(&patch.header.stamp);
        self.map.arrived = Some(self.clock.elapsed());
        Ok(())
    }

    /// Whether there is a map to answer from.
    pub(in crate::ros) fn check_map(&self) -> Result<(), Unanswered> {
        let timeout = self.settings.map_timeout;
        let is_current = self.map.arrived.is_some_and(|arrived| !self.clock.has_timed_out(arrived, timeout));
        if is_current || !self.settings.has_grid() {
            return Ok(());
        }
        let topic = self.names.resolve(&self.settings.map_topic);
        let input = self.health.inputs.get(topic.as_str());
        let fault = input.and_then(|input| input.fault.as_ref()).map_or(String::new(), |fault| format!(": {fault}"));
        Err(match (self.map.arrived, input.and_then(|input| input.last_refusal.as_ref())) {
            (Some(_), _) => Unanswered::StaleMap(format!(
                "no valid grid or patch has arrived on {topic} for map_timeout, {timeout} s{fault}"
            )),
            (None, Some((_, cause))) => Unanswered::NoMap(format!("the grid on {topic} was refused: {cause}")),
            (None, None) => Unanswered::NoMap(format!("no grid has arrived on {topic}{fault}")),
        })
    }

    /// On the node's clock, if that is still to come.
    pub(super) fn goes_stale_at(&self) -> Option<Duration> {
        let timeout = Duration::from_secs_f64(self.settings.map_timeout);
        Some(self.map.arrived? + timeout).filter(|&at| at >= self.clock.elapsed() && !timeout.is_zero())
    }
}
