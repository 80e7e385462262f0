//! What Nav2's costmap is made from, and the ways in which a program can change that.

use std::collections::BTreeMap;

use futures::stream::BoxStream;
use r2r::geometry_msgs::msg::PoseWithCovarianceStamped;
use r2r::nav2_msgs::msg::CostmapFilterInfo;
use r2r::{Node, QosProfile};

use super::latched;
use super::map::MapSource;
use super::outlet::Outlet;
use super::publishers::has_clients;
use super::spin::{Intake, QUEUE_DEPTH, Source, next, reliable, subscribe};
use crate::monitor::{Event, Interests, Names, Nav2Event, Topic};
use crate::ros::inbox::lock;
use crate::ros::{incoming, log};

/// Its type differs between distributions, and a subscriber would make a publisher think that Nav2 hears it.
const FOOTPRINT_TOPIC: &str = "global_costmap/footprint";
const POSE_SERVICE: &str = "set_initial_pose";

/// Follows the names that the monitor gives. `None` for one that cannot be subscribed to.
struct Changes {
    names: Names,
    maps: BTreeMap<String, Option<MapSource>>,
    filter_infos: BTreeMap<String, Option<BoxStream<'static, CostmapFilterInfo>>>,
    in_use: Vec<Topic>,
}

pub(super) fn listen(intake: &mut Intake) -> Result<(), String> {
    let (maps, filter_infos, in_use) = Default::default();
    intake.add(Changes { names: intake.names.clone(), maps, filter_infos, in_use }, QUEUE_DEPTH);
    // Best effort matches every publisher, as AMCL's own subscription does.
    intake.listen("initialpose", QosProfile::sensor_data(), |_: PoseWithCovarianceStamped, _, outlet| {
        outlet.send(Event::Nav2(Nav2Event::PoseWasSet));
    })?;
    latched::subscribe_to(intake, "amcl_pose", "geometry_msgs/msg/PoseWithCovarianceStamped", 1, incoming::deviation)
}

impl Source for Changes {
    fn drain(&mut self, node: &mut Node, outlet: &mut Outlet) -> bool {
        // A program may connect, make its change and send a goal between two surveys.
        if outlet.held.back().is_some_and(|(asked, _)| asked + 1 == outlet.spins) {
            self.survey_use(node, outlet);
        }
        let mut took_any = false;
        for source in self.maps.values_mut().flatten() {
            took_any |= source.drain(node, outlet);
        }
        for (name, infos) in &mut self.filter_infos {
            if let Some(info) = infos.as_mut().and_then(next) {
                outlet.send(Event::Nav2(Nav2Event::FilterInfo(self.names.resolve(name), info.filter_mask_topic)));
                took_any = true;
            }
        }
        took_any
    }

    fn survey(&mut self, node: &mut Node, outlet: &mut Outlet) {
        let Interests { maps, filter_infos, .. } = lock(&outlet.inbox.interests).clone();
        let event = |topic, grid| Event::Nav2(Nav2Event::Map(topic, grid));
        follow(&mut self.maps, maps, |name| MapSource::new(node, &self.names, name, event));
        follow(&mut self.filter_infos, filter_infos, |name| subscribe(node, name, reliable(1).transient_local()));
        self.maps.values_mut().flatten().for_each(|source| source.survey(node, outlet));
        self.survey_use(node, outlet);
    }
}

impl Changes {
    fn survey_use(&mut self, node: &Node, outlet: &mut Outlet) {
        let switches = lock(&outlet.inbox.interests).switches.clone();
        let services = switches.iter().map(String::as_str).chain([POSE_SERVICE]).map(|name| self.names.resolve(name));
        let is_published =
            |topic: &Topic| node.get_publishers_info_by_topic(topic, false).is_ok_and(|all| !all.is_empty());
        let footprint = Some(self.names.resolve(FOOTPRINT_TOPIC)).filter(is_published);
        let in_use: Vec<Topic> = services.filter(|name| has_clients(node, name)).chain(footprint).collect();
        let old = std::mem::replace(&mut self.in_use, in_use);
        for name in old.iter().chain(&self.in_use).filter(|name| old.contains(name) != self.in_use.contains(name)) {
            outlet.send(Event::Nav2(Nav2Event::InUse(name.clone(), self.in_use.contains(name))));
        }
    }
}

fn follow<T>(
    open: &mut BTreeMap<String, Option<T>>,
    wanted: Vec<String>,
    mut subscribe: impl FnMut(&str) -> Result<T, String>,
) {
    open.retain(|name, _| wanted.contains(name));
    for name in wanted {
        open.entry(name).or_insert_with_key(|name| subscribe(name).map_err(log::warn).ok());
    }
}
