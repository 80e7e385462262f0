//! The maps and the keep-out masks that Nav2's costmap listens to, and who sends them.

use std::collections::BTreeMap;

use crate::grid::{Geometry, Grid};
use crate::monitor::context::Context;
use crate::monitor::message::{FullGrid, Header};
use crate::monitor::names::Topic;
use crate::monitor::tf::frame_name;

pub(super) struct Map {
    pub grid: Grid,
    pub header: Header,
    /// Whether another map came before it on its topic.
    has_replaced: bool,
}

#[derive(Default)]
pub(super) struct Maps {
    /// The last on each topic.
    maps: BTreeMap<Topic, Map>,
    /// For the topic of each filter's info, that of its mask.
    masks: BTreeMap<Topic, String>,
    /// Counts the changes to either.
    pub revision: u64,
}

impl Maps {
    pub fn get(&self, topic: &Topic) -> Option<&Map> {
        self.maps.get(topic)
    }

    pub fn mask_topic(&self, info: &Topic) -> Option<&str> {
        self.masks.get(info).map(String::as_str)
    }

    pub fn take_filter_info(&mut self, topic: &Topic, mask: String) {
        self.revision += u64::from(self.masks.insert(topic.clone(), mask.clone()) != Some(mask));
    }

    /// Tells whether the map is new.
    pub fn take(&mut self, topic: &Topic, full: FullGrid, context: &Context) -> Result<bool, String> {
        let Some(grid) = full.grid.map(without_yaw).transpose()? else { return Ok(false) };
        let header = Header { frame: frame_name(&full.header.frame).to_owned(), ..full.header };
        let old = self.maps.get(topic);
        let is_late = old.is_some_and(|old| context.clock.is_overtaken(header.stamp, old.header.stamp));
        if is_late || old.is_some_and(|old| old.header.frame == header.frame && old.grid == grid) {
            return Ok(false);
        }
        self.maps.insert(topic.clone(), Map { grid, header, has_replaced: old.is_some() });
        self.revision += 1;
        Ok(true)
    }

    /// Drops the maps that are no longer listened to.
    pub fn keep(&mut self, topics: &[Topic]) {
        self.maps.retain(|topic, _| topics.contains(topic));
    }

    /// Whether the map has come, and only a program can change it. A SLAM's is never fixed, however long it rests:
    /// some change only when the robot moves.
    pub fn is_fixed(&self, topic: &Topic, context: &Context) -> bool {
        let Context { settings, names, health, .. } = context;
        let Some(map) = self.maps.get(topic) else { return false };
        let publishers = |topic: &str| health.inputs.get(topic).map(|input| &input.publishers);
        let is_served = publishers(topic).filter(|it| !it.nodes.is_empty()).is_some_and(|it| {
            // Not every middleware shows a node's services. Then a map server's name counts, until it sends another map.
            let is_named_so = |node: &String| node == "map_server" || node.ends_with("_map_server");
            it.load_maps || !map.has_replaced && it.nodes.iter().all(is_named_so)
        });
        let is_vouched_for = settings.gate.fixed_maps.iter().any(|name| names.resolve(name) == *topic);
        let is_patched = publishers(&format!("{topic}_updates")).is_some_and(|it| !it.nodes.is_empty());
        (is_served || is_vouched_for) && !is_patched
    }
}

/// Nav2's layers never read the origin's orientation.
fn without_yaw(grid: Grid) -> Result<Grid, String> {
    let old = *grid.geometry();
    Geometry::new(old.width(), old.height(), old.resolution(), old.origin(), 0.0)
        .and_then(|geometry| Grid::new(geometry, grid.into_values()))
        .map_err(|error| error.to_string())
}
