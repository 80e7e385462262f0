//! Stands in for a Nav2 that the node follows: its parameters, its static map and its costmap.

use goal_reachability::files::parameters::load_sections;
use goal_reachability::grid::{Cell, Grid};
use goal_reachability::monitor::{Content, Event, Nav2Answer, Nav2Event, Nav2Node, Publishers};
use goal_reachability::nav2::Parameters;

use crate::house::{START, cells, full, pose};
use crate::node::{Node, parameters};

pub type Pairs<'a> = &'a [(&'a str, &'a str)];

pub const NAVFN: Pairs = &[
    ("planner_plugins", "[GridBased]"),
    ("GridBased.plugin", "nav2_navfn_planner/NavfnPlanner"),
    ("GridBased.tolerance", "0.5"),
];

pub const KEEPOUT: Pairs =
    &[("filters", "[zones]"), ("zones.plugin", "nav2_costmap_2d::KeepoutFilter"), ("zones.filter_info_topic", "/info")];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Plan,
    Wait,
    GiveUp(u16),
}

/// The costmap as a keep-out filter leaves it.
pub fn with_zones(costmap: &Grid, mask: &Grid) -> Grid {
    let values = costmap.values().iter().zip(mask.values()).map(|(&own, &zone)| own.max(zone));
    Grid::new(*costmap.geometry(), values.collect()).unwrap()
}

pub fn shipped(name: &str) -> Parameters {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("config").join(name);
    load_sections(&path).unwrap().remove(0).parameters.into_iter().collect()
}

/// As Nav2 inflates for a robot of 0.22 m, in cells of 0.1 m.
pub fn inflated(map: &Grid, is_marked: impl Fn(i32, i32) -> bool) -> Grid {
    let is_lethal = |x, y| map.value(Cell::new(x, y)).is_some_and(|value| value == 100 || is_marked(x, y));
    let near = (-2..=2).flat_map(|dx| (-2..=2).map(move |dy| (dx, dy))).filter(|(dx, dy)| dx * dx + dy * dy <= 5);
    cells(map.geometry().width(), map.geometry().height(), |x, y| match () {
        () if is_lethal(x, y) => 100,
        () if near.clone().any(|(dx, dy)| is_lethal(x + dx, y + dy)) => 99,
        () => map.value(Cell::new(x, y)).unwrap(),
    })
}

impl Node {
    /// As nav2.launch.py starts it, with the user's own parameters on top.
    pub fn gate_with(own: Pairs) -> Self {
        let mut node = Self::start(&[shipped("nav2.yaml"), parameters(own)], &[]);
        node.park(START);
        node
    }

    /// With NavFn, and this map from a map server, all at rest.
    pub fn in_nav2(map: &Grid, own: Pairs) -> Self {
        let mut node = Self::gate_with(own);
        node.planner_server(&[]);
        node.global_costmap(&[]);
        node.serve("/map", map);
        node.settle(inflated(map, |_, _| false));
        node
    }

    /// Time passes, and then a costmap comes that shows all changes.
    pub fn settle(&mut self, costmap: Grid) {
        self.wait(1.5);
        self.costmap(costmap);
    }

    pub fn hear(&mut self, event: Nav2Event) {
        self.take(Event::Nav2(event));
    }

    pub fn planner_server(&mut self, changes: Pairs) {
        let answer = Nav2Answer::Parameters(parameters(&[NAVFN, changes].concat()));
        self.hear(Nav2Event::Answer(Nav2Node::PlannerServer, answer));
    }

    pub fn global_costmap(&mut self, changes: Pairs) {
        let usual = [("robot_radius", "0.22"), ("always_send_full_costmap", "true")];
        let answer = Nav2Answer::Parameters(parameters(&[&usual, changes].concat()));
        self.hear(Nav2Event::Answer(Nav2Node::GlobalCostmap, answer));
    }

    /// From one of Nav2's map servers.
    pub fn serve(&mut self, topic: &str, map: &Grid) {
        self.map_from(topic, map, Publishers { nodes: vec!["server".into()], load_maps: true, fault: None });
    }

    /// From a node that is no map server, whatever its name.
    pub fn live_map(&mut self, map: &Grid, publisher: &str) {
        self.map_from("/map", map, Publishers { nodes: vec![publisher.into()], ..Publishers::default() });
    }

    fn map_from(&mut self, topic: &str, map: &Grid, publishers: Publishers) {
        self.take(Event::Publishers(topic.into(), publishers));
        self.hear(Nav2Event::Map(topic.into(), Ok(full(map.clone(), self.time()))));
    }

    /// The costmap then has a keep-out filter with this mask.
    pub fn keep_out(&mut self, mask: &Grid, changes: Pairs) {
        self.global_costmap(&[KEEPOUT, changes].concat());
        self.hear(Nav2Event::FilterInfo("/info".into(), "/mask".into()));
        self.serve("/mask", mask);
    }

    pub fn says_yes(&mut self, goal: [f64; 2], question: &str) -> bool {
        self.ask(&[pose(goal)], question).code == 0
    }

    /// What a tree does first with a new goal.
    pub fn fate(&mut self, goal: [f64; 2]) -> Fate {
        match self.says_yes(goal, "starts_blocked") {
            false => Fate::Plan,
            true if self.says_yes(goal, "is_hopeless") => Fate::GiveUp(self.ask(&[pose(goal)], "why").code),
            true => Fate::Wait,
        }
    }

    pub fn costmap(&mut self, costmap: Grid) {
        self.wait(0.001);
        self.send("global_costmap/costmap", Content::Grid(full(costmap, self.time())));
    }

    pub fn diagnostic(&mut self, key: &str) -> String {
        self.diagnostics().values.into_iter().find(|(name, _)| name == key).unwrap().1
    }
}
