//! Full grids and their patches, put in the order in which they were made.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures::stream::BoxStream;
use r2r::Node;
use r2r::map_msgs::msg::OccupancyGridUpdate;
use r2r::nav_msgs::msg::OccupancyGrid;
use rustc_hash::FxBuildHasher;

use super::publishers::Publishers;
use super::{Intake, Outlet, Source, next, reliable, subscribe};
use crate::ros::clock::Stamp;
use crate::ros::convert;
use crate::ros::inbox::{Content, FullGrid};
use crate::ros::limits::QUEUE_DEPTH;

const GRID_DEPTH: usize = 2;
/// DDS keeps no order between topics. Stamps order a grid and a patch that arrive within this time of each other.
const OVERTAKING: Duration = Duration::from_secs(2);
/// A patch stamped longer than this before the grid that it follows is not late: it is on another clock.
const SAME_CLOCK_SECONDS: f64 = 10.0;

struct MapSource {
    grid_publishers: Publishers,
    patch_publishers: Publishers,
    live: BoxStream<'static, OccupancyGrid>,
    latched: Option<Latched>,
    patches: BoxStream<'static, OccupancyGridUpdate>,
    /// The last full grid's arrival and stamp.
    last_grid: Option<(Instant, Stamp)>,
    recent_patches: VecDeque<(Instant, Arc<OccupancyGridUpdate>)>,
}

/// Open only until live grids flow, since it has every grid copied out of DDS a second time.
struct Latched {
    grids: BoxStream<'static, OccupancyGrid>,
    has_delivered: bool,
    last_fingerprint: Option<u64>,
}

impl Intake {
    pub(super) fn subscribe_to_map(&mut self, name: &str, updates: &str) -> Result<(), String> {
        let source = MapSource {
            grid_publishers: Publishers::new(&self.names, name, "nav_msgs/msg/OccupancyGrid"),
            patch_publishers: Publishers::new(&self.names, updates, "map_msgs/msg/OccupancyGridUpdate"),
            live: subscribe(&mut self.node, name, reliable(GRID_DEPTH))?,
            latched: None,
            // A latched patch may be older than the grid, so only new ones are taken.
            patches: subscribe(&mut self.node, updates, reliable(QUEUE_DEPTH))?,
            last_grid: None,
            recent_patches: VecDeque::new(),
        };
        self.add(source, QUEUE_DEPTH);
        Ok(())
    }
}

impl Source for MapSource {
    fn drain(&mut self, node: &mut Node, outlet: &mut Outlet) -> bool {
        let mut took_any = false;
        if let Some(message) = next(&mut self.live) {
            // The publisher may be new, and then its latched copy of this grid must be known for what it is.
            self.survey_grids(node, outlet);
            self.latched.take_if(|latched| latched.has_delivered);
            if let Some(latched) = &mut self.latched {
                latched.last_fingerprint = Some(fingerprint(&message));
            }
            self.take_grid(message, true, outlet);
            took_any = true;
        }
        if let Some(latched) = &mut self.latched
            && let Some(message) = next(&mut latched.grids)
        {
            latched.has_delivered = true;
            if latched.last_fingerprint.take().is_none_or(|last| last != fingerprint(&message)) {
                self.take_grid(message, false, outlet);
            }
            took_any = true;
        }
        if let Some(message) = next(&mut self.patches) {
            self.take_patch(Arc::new(message), outlet);
            took_any = true;
        }
        took_any
    }

    fn survey(&mut self, node: &mut Node, outlet: &mut Outlet) {
        self.survey_grids(node, outlet);
        self.patch_publishers.survey(node, outlet);
        self.forget_old_patches();
    }
}

impl MapSource {
    fn survey_grids(&mut self, node: &mut Node, outlet: &mut Outlet) {
        if self.grid_publishers.survey(node, outlet) {
            let grids = self.grid_publishers.subscribe_latched(node, 1);
            self.latched = grids.map(|grids| Latched { grids, has_delivered: false, last_fingerprint: None });
        } else if !self.grid_publishers.any_latches() {
            self.latched.take_if(|latched| latched.has_delivered);
        }
    }

    fn take_grid(&mut self, OccupancyGrid { header, info, data }: OccupancyGrid, is_live: bool, outlet: &mut Outlet) {
        let content = convert::grid(&info, data).map(|grid| {
            let stamp = Stamp::from(&header.stamp);
            // A stamp that does not advance, as of a message sent over and over, orders nothing.
            let advances = stamp > self.last_grid.map_or(Stamp(0), |(_, last)| last);
            self.last_grid = Some((Instant::now(), stamp));
            self.forget_old_patches();
            self.recent_patches.retain(|(_, patch)| advances && Stamp::from(&patch.header.stamp) > stamp);
            let overtakers = self.recent_patches.iter().map(|(_, patch)| Arc::clone(patch)).collect();
            Content::Grid(Box::new(FullGrid { grid, header, is_live, overtakers }))
        });
        outlet.deliver(&self.grid_publishers.topic, content);
    }

    fn take_patch(&mut self, patch: Arc<OccupancyGridUpdate>, outlet: &mut Outlet) {
        let stamp = Stamp::from(&patch.header.stamp);
        let is_overtaken = |(arrived, grid): (Instant, Stamp)| {
            stamp < grid && grid.seconds_since(stamp) < SAME_CLOCK_SECONDS && arrived.elapsed() < OVERTAKING
        };
        let content = if stamp.is_zero() {
            Content::Patch(patch)
        } else if self.last_grid.is_some_and(is_overtaken) {
            Content::Superseded(None)
        } else {
            self.recent_patches.push_back((Instant::now(), Arc::clone(&patch)));
            Content::Patch(patch)
        };
        outlet.deliver(&self.patch_publishers.topic, Ok(content));
    }

    fn forget_old_patches(&mut self) {
        let old = self.recent_patches.partition_point(|(arrived, _)| arrived.elapsed() > OVERTAKING);
        self.recent_patches.drain(..old);
    }
}

fn fingerprint(message: &OccupancyGrid) -> u64 {
    let bytes: &[u8] = bytemuck::cast_slice(&message.data);
    FxBuildHasher.hash_one((format!("{:?} {:?}", message.header, message.info), bytes))
}
