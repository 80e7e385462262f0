//! Who publishes a topic, and who uses a service.
//!
//! No one subscription serves both kinds of publisher: a volatile one misses what was latched, and a latching one
//! matches no volatile publisher and makes it log a warning. So the second is opened only when the graph calls for it.

use std::sync::Arc;

use futures::stream::BoxStream;
use r2r::qos::{DurabilityPolicy, ReliabilityPolicy};
use r2r::{Node, WrappedTypesupport};

use super::outlet::Outlet;
use super::spin::{reliable, subscribe};
use crate::monitor::{self, Event, Names, Topic};
use crate::ros::log;

pub(super) struct Publishers {
    /// As it is subscribed to, before remapping.
    name: String,
    pub(super) topic: Topic,
    type_name: &'static str,
    latching: Vec<Vec<u8>>,
    reported: monitor::Publishers,
}

impl Publishers {
    pub(super) fn new(names: &Names, name: &str, type_name: &'static str) -> Self {
        Self {
            name: name.into(),
            topic: names.resolve(name),
            type_name,
            latching: Vec::new(),
            reported: Default::default(),
        }
    }

    /// Reports them if they have changed, and tells whether one that latches has appeared.
    pub(super) fn survey(&mut self, node: &Node, outlet: &mut Outlet) -> bool {
        let Ok(all) = node.get_publishers_info_by_topic(&self.topic, false) else { return false };
        let fault = all.iter().find_map(|publisher| {
            if publisher.topic_type != self.type_name {
                Some(format!("it is published as {}, not as {}", publisher.topic_type, self.type_name))
            } else {
                let is_lossy = publisher.qos_profile.reliability == ReliabilityPolicy::BestEffort;
                is_lossy.then(|| "its publisher is best-effort, and must be reliable".to_owned())
            }
        });
        let mut services =
            all.iter().map(|it| format!("{}/{}/load_map", it.node_namespace.trim_end_matches('/'), it.node_name));
        let load_maps = self.type_name.ends_with("/OccupancyGrid") && services.all(|name| has_server(node, &name));
        let found =
            monitor::Publishers { nodes: all.iter().map(|it| it.node_name.clone()).collect(), load_maps, fault };
        if found != self.reported {
            outlet.send(Event::Publishers(Arc::clone(&self.topic), found.clone()));
            self.reported = found;
        }
        let latching = all.iter().filter(|it| it.qos_profile.durability == DurabilityPolicy::TransientLocal);
        let known = std::mem::replace(&mut self.latching, latching.map(|it| it.endpoint_gid.to_vec()).collect());
        self.latching.iter().any(|id| !known.contains(id))
    }

    pub(super) fn any_latches(&self) -> bool {
        !self.latching.is_empty()
    }

    pub(super) fn subscribe_latched<T: WrappedTypesupport + Send + 'static>(
        &self,
        node: &mut Node,
        depth: usize,
    ) -> Option<BoxStream<'static, T>> {
        subscribe(node, &self.name, reliable(depth).transient_local()).map_err(log::warn).ok()
    }
}

/// r2r cannot list services. Under DDS each is two topics: clients publish requests, and servers publish replies.
pub(super) fn has_clients(node: &Node, service: &str) -> bool {
    node.get_publishers_info_by_topic(&format!("rq{service}Request"), true).is_ok_and(|all| !all.is_empty())
}

fn has_server(node: &Node, service: &str) -> bool {
    node.get_publishers_info_by_topic(&format!("rr{service}Reply"), true).is_ok_and(|all| !all.is_empty())
}
