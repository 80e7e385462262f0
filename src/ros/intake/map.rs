//! The topics of a grid and of its patches.

use std::hash::BuildHasher;

use futures::stream::BoxStream;
use r2r::Node;
use r2r::map_msgs::msg::OccupancyGridUpdate;
use r2r::nav_msgs::msg::OccupancyGrid;
use rustc_hash::FxBuildHasher;

use super::outlet::Outlet;
use super::publishers::Publishers;
use super::spin::{Intake, QUEUE_DEPTH, Source, next, reliable, subscribe};
use crate::monitor::message::{Delivery, FullGrid};
use crate::monitor::{Content, Event, Names, Topic};
use crate::ros::incoming;

const GRID_DEPTH: usize = 2;

type GridEvent = fn(Topic, Result<Box<FullGrid>, String>) -> Event;

pub(super) struct MapSource {
    grid_publishers: Publishers,
    patch_publishers: Publishers,
    live: BoxStream<'static, OccupancyGrid>,
    latched: Option<Latched>,
    patches: Option<BoxStream<'static, OccupancyGridUpdate>>,
    event: GridEvent,
}

/// Open only until live grids flow, since it has every grid copied out of DDS a second time.
struct Latched {
    grids: BoxStream<'static, OccupancyGrid>,
    has_delivered: bool,
    last_fingerprint: Option<u64>,
}

pub(super) fn subscribe_to(intake: &mut Intake, name: &str) -> Result<(), String> {
    let event = |topic, grid: Result<_, _>| Event::Message(topic, grid.map(Content::Grid));
    let mut source = MapSource::new(&mut intake.node, &intake.names, name, event)?;
    // A latched patch may be older than the grid, so only new ones are taken.
    source.patches = Some(subscribe(&mut intake.node, &format!("{name}_updates"), reliable(QUEUE_DEPTH))?);
    intake.add(source, QUEUE_DEPTH);
    Ok(())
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
            outlet.send((self.event)(self.grid_publishers.topic.clone(), incoming::grid(message, Delivery::Live)));
            took_any = true;
        }
        if let Some(latched) = &mut self.latched
            && let Some(message) = next(&mut latched.grids)
        {
            latched.has_delivered = true;
            // Whether it can have missed patches depends on this.
            self.patch_publishers.survey(node, outlet);
            if latched.last_fingerprint.take().is_none_or(|last| last != fingerprint(&message)) {
                outlet
                    .send((self.event)(self.grid_publishers.topic.clone(), incoming::grid(message, Delivery::Latched)));
            }
            took_any = true;
        }
        if let Some(message) = self.patches.as_mut().and_then(next) {
            outlet.deliver(&self.patch_publishers.topic, incoming::patch(message));
            took_any = true;
        }
        took_any
    }

    fn survey(&mut self, node: &mut Node, outlet: &mut Outlet) {
        self.survey_grids(node, outlet);
        self.patch_publishers.survey(node, outlet);
    }
}

impl MapSource {
    /// It takes no patches, but reports who publishes them.
    pub fn new(node: &mut Node, names: &Names, name: &str, event: GridEvent) -> Result<Self, String> {
        let updates = format!("{name}_updates");
        Ok(Self {
            grid_publishers: Publishers::new(names, name, "nav_msgs/msg/OccupancyGrid"),
            patch_publishers: Publishers::new(names, &updates, "map_msgs/msg/OccupancyGridUpdate"),
            live: subscribe(node, name, reliable(GRID_DEPTH))?,
            latched: None,
            patches: None,
            event,
        })
    }

    fn survey_grids(&mut self, node: &mut Node, outlet: &mut Outlet) {
        if self.grid_publishers.survey(node, outlet) {
            let grids = self.grid_publishers.subscribe_latched(node, 1);
            self.latched = grids.map(|grids| Latched { grids, has_delivered: false, last_fingerprint: None });
        } else if !self.grid_publishers.any_latches() {
            self.latched.take_if(|latched| latched.has_delivered);
        }
    }
}

fn fingerprint(message: &OccupancyGrid) -> u64 {
    let bytes: &[u8] = bytemuck::cast_slice(&message.data);
    FxBuildHasher.hash_one((format!("{:?} {:?}", message.header, message.info), bytes))
}
