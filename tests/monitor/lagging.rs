//! A seeded Nav2 that shows each change late, and a program that changes things and sends its goal at once.
//!
//! The gate never gives up a goal that the planner reaches once it has caught up. A flood fill says which those are.

use fastrand::Rng;
use goal_reachability::Point;
use goal_reachability::grid::Grid;
use goal_reachability::monitor::message::Footprint;
use goal_reachability::monitor::{Content, Nav2Answer, Nav2Event, Nav2Node};

use crate::house::*;
use crate::nav2::KEEPOUT;
use crate::node::Node;

const TICK: f64 = 0.05;
const PLACES: [[f64; 2]; 3] = [START, [4.55, 3.45], [4.55, 1.05]];

/// All that the robot's program can set.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Setting {
    /// Half the door's width on the map, in cells.
    door: i32,
    place: usize,
    /// Half the side of the robot's square, in metres.
    size: f64,
    has_zone: bool,
    has_walls: bool,
}

fn map(door: i32) -> Grid {
    cells(60, 40, |x, y| i8::from(x == 30 && !(20 - door..20 + door).contains(&y)) * 100)
}

fn zone() -> Grid {
    cells(60, 40, |x, y| i8::from(is_in_zone(x, y)) * 100)
}

/// It parts the goal from the second place.
fn is_in_zone(x: i32, y: i32) -> bool {
    x > 30 && (26..28).contains(&y)
}

fn walls() -> Grid {
    cells(60, 40, |x, _| i8::from(x == 22) * 100)
}

impl Setting {
    fn costmap(self, has_person: bool) -> Grid {
        let near = |x: i32, y: i32, [column, low, high]: [i32; 3]| {
            f64::from(x - column).hypot(f64::from((low - y).max(y - high).max(0))) * 0.1
        };
        let mut lines = vec![[30, 0, 19 - self.door], [30, 20 + self.door, 39]];
        lines.extend(self.has_walls.then_some([22, 0, 39]).into_iter().chain(has_person.then_some([30, 17, 22])));
        cells(60, 40, |x, y| match lines.iter().map(|&line| near(x, y, line)).fold(f64::MAX, f64::min) {
            0.0 => 100,
            _ if self.has_zone && is_in_zone(x, y) => 100,
            clearance => i8::from(clearance <= self.size) * 99,
        })
    }

    fn planner_reaches_goal(self) -> bool {
        let index = |[x, y]: [f64; 2]| (y * 10.0) as usize * 60 + (x * 10.0) as usize;
        let (mut costs, mut front) = (self.costmap(false).into_values(), vec![index(PLACES[self.place])]);
        while let Some(at) = front.pop() {
            if std::mem::replace(&mut costs[at], 101) == 0 {
                let steps = [(at % 60 > 0, -1), (at % 60 < 59, 1), (at >= 60, -60), (at < 39 * 60, 60)];
                front.extend(steps.iter().filter(|step| step.0).map(|step| at.wrapping_add_signed(step.1)));
            }
        }
        costs[index(GOAL)] == 101
    }
}

struct Nav2 {
    node: Node,
    random: Rng,
    set: Setting,
    /// In ticks: now, between two updates, and when the pose and the parameters show.
    ticks: u32,
    update_ticks: u32,
    pose_due: u32,
    parameters_due: u32,
    /// What the update that is running has read.
    updating: Setting,
    has_person: bool,
}

impl Nav2 {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let (door, size) = ([0, 3, 7][random.usize(..3)], [0.15, 0.45][random.usize(..2)]);
        let set = Setting { door, place: 0, size, has_zone: random.f64() < 0.8, has_walls: random.f64() < 0.3 };
        let (node, update_ticks) = (Node::gate_with(&[]), [4, 20, 40][random.usize(..3)]);
        let mut nav2 = Self {
            node,
            random,
            set,
            ticks: 0,
            update_ticks,
            pose_due: 0,
            parameters_due: 0,
            updating: set,
            has_person: false,
        };
        nav2.node.planner_server(&[]);
        nav2.tell_parameters();
        nav2.node.hear(Nav2Event::FilterInfo("/info".into(), "/mask".into()));
        nav2.node.serve("/mask", &zone());
        nav2.node.serve("/map", &map(door));
        nav2
    }

    fn tell_parameters(&mut self) {
        let (rate, has_walls) =
            (format!("{:?}", 1.0 / (f64::from(self.update_ticks) * TICK)), self.set.has_walls.to_string());
        let layers = [
            ("plugins", "[static_layer, walls, obstacle_layer, inflation_layer]"),
            ("use_maximum", "true"),
            ("walls.plugin", "nav2_costmap_2d::StaticLayer"),
            ("walls.map_topic", "/walls"),
            ("walls.enabled", &has_walls),
            ("update_frequency", &rate),
            ("publish_frequency", &rate),
        ];
        self.node.global_costmap(&[KEEPOUT, &layers].concat());
        self.node.serve("/walls", &walls());
    }

    /// The gate hears at once only what DDS would bring it at once.
    fn change(&mut self) {
        let Self { node, random, set, .. } = self;
        match random.u8(..6) {
            0 => {
                set.door = [0, 3, 7][random.usize(..3)];
                node.serve("/map", &map(set.door));
            }
            kind @ (1 | 2) => {
                node.hear(if kind == 1 {
                    Nav2Event::PoseWasSet
                } else {
                    Nav2Event::InUse("/set_initial_pose".into(), true)
                });
                (set.place, self.pose_due) = (random.usize(..3), self.ticks + random.u32(1..=20));
            }
            3 => {
                node.hear(Nav2Event::InUse("/global_costmap/footprint".into(), true));
                set.size = 0.6 - set.size;
            }
            4 => {
                node.hear(Nav2Event::InUse("/global_costmap/zones/toggle_filter".into(), true));
                set.has_zone ^= true;
            }
            _ => {
                node.hear(Nav2Event::Answer(Nav2Node::GlobalCostmap, Nav2Answer::Awaited));
                (set.has_walls, self.parameters_due) = (!set.has_walls, self.ticks + random.u32(1..=6));
            }
        }
    }

    fn tick(&mut self) {
        self.node.wait(TICK);
        self.ticks += 1;
        if self.ticks >= self.pose_due {
            self.node.park(PLACES[self.set.place]);
        }
        if self.ticks == self.parameters_due {
            self.tell_parameters();
        }
        // An update takes three ticks, and every second one is published.
        match self.ticks % self.update_ticks {
            0 => self.updating = self.set,
            3 => {
                self.publish_footprint();
                if (self.ticks / self.update_ticks).is_multiple_of(2) {
                    self.node.costmap(self.updating.costmap(self.has_person));
                }
            }
            _ => {}
        }
    }

    fn publish_footprint(&mut self) {
        let corners = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]];
        let points = corners.map(|corner| Point::from(corner) * self.updating.size).into();
        let footprint = Footprint { header: header("base_link", 0.0), points };
        self.node.send("global_costmap/published_footprint", Content::Footprint(footprint));
    }

    /// Asks as a tree does, today's or a released one, for as long as Nav2's recoveries would run.
    fn gives_up(&mut self) -> Option<u32> {
        let (mut questions, began) =
            (if self.random.bool() { ["starts_blocked", "is_hopeless"] } else { ["is_blocked", "begin"] }, self.ticks);
        while self.ticks < began + 200 {
            let is_blocked = self.node.says_yes(GOAL, std::mem::replace(&mut questions[0], "is_blocked"));
            if is_blocked && self.node.says_yes(GOAL, std::mem::replace(&mut questions[1], "is_hopeless")) {
                self.node.ask(&[pose(GOAL)], "why");
                return Some(self.ticks - began);
            }
            (0..self.random.u32(1..8)).for_each(|_| self.tick());
        }
        None
    }
}

#[test]
fn no_goal_is_given_up_that_the_lagging_planner_would_reach() {
    let (mut just_opened, mut at_once, mut later) = (0, 0, 0);
    for seed in 0..120 {
        let mut nav2 = Nav2::new(seed);
        (0..nav2.random.u32(..200)).for_each(|_| nav2.tick());
        for _ in 0..3 {
            let was_reached = nav2.set.planner_reaches_goal();
            nav2.has_person = nav2.random.f64() < 0.2;
            for _ in 0..nav2.random.u32(..3) {
                nav2.change();
                (0..nav2.random.u32(..3).pow(3)).for_each(|_| nav2.tick());
            }
            let (ticks, is_reached) = (nav2.gives_up(), nav2.set.planner_reaches_goal());
            // While a filter is switched off, the costmap does not show the fixed map, and nothing is given up.
            assert_eq!(ticks.is_some(), !is_reached && nav2.set.has_zone, "seed {seed}: {:?}", nav2.set);
            just_opened += u32::from(is_reached && !was_reached);
            at_once += u32::from(ticks == Some(0));
            later += u32::from(ticks > Some(0));
        }
    }
    assert!(just_opened > 30 && at_once > 20 && later > 30, "{just_opened}, {at_once}, {later}");
}
