//! When the gate gives a goal up: only by a proof on a fixed map, in a Nav2 that it knows, with nothing on its way.

use goal_reachability::grid::Grid;
use goal_reachability::monitor::message::PoseStamped;
use goal_reachability::monitor::{Content, Event, Nav2Event, Publishers};

use crate::house::*;
use crate::nav2::{Fate, Pairs, inflated, with_zones};
use crate::node::Node;

const OFF_THE_MAP: [f64; 2] = [9.0, 1.0];

fn costmap(is_shut: bool) -> Grid {
    inflated(&house(is_shut), |_, _| false)
}

fn door_alone() -> Grid {
    cells(60, 40, |x, y| i8::from(x == 30 && (15..25).contains(&y)) * 100)
}

#[test]
fn what_the_fixed_map_shuts_or_lacks_is_given_up_at_once() {
    let mut node = Node::in_nav2(&house(SHUT), &[]);
    assert_eq!(
        [GOAL, OFF_THE_MAP, WEST].map(|goal| node.fate(goal)),
        [Fate::GiveUp(208), Fate::GiveUp(204), Fate::Plan]
    );
}

#[test]
fn a_change_that_may_be_on_its_way_defers_giving_up_until_a_later_costmap() {
    let changes: [fn(&mut Node); 4] = [
        |node| node.hear(Nav2Event::PoseWasSet),
        |node| node.global_costmap(&[("robot_radius", "0.21")]),
        |node| node.hear(Nav2Event::InUse("/global_costmap/footprint".into(), true)),
        |node| {
            node.hear(Nav2Event::InUse("/set_initial_pose".into(), true));
            node.settle(costmap(SHUT));
        },
    ];
    for change in changes {
        let mut node = Node::in_nav2(&house(SHUT), &[("gate.patience", "0")]);
        change(&mut node);
        assert_eq!(node.fate(GOAL), Fate::Wait);
        node.costmap(costmap(SHUT));
        assert!(!node.says_yes(GOAL, "is_hopeless"), "that costmap may have been begun before the change");
        node.settle(costmap(SHUT));
        assert!(node.says_yes(GOAL, "is_hopeless"));
    }
}

#[test]
fn a_change_that_no_costmap_shows_is_left_to_the_planner() {
    let mut node = Node::in_nav2(&house(SHUT), &[("map_timeout", "0")]);
    node.hear(Nav2Event::PoseWasSet);
    for _ in 0..3 {
        assert!(node.says_yes(GOAL, "is_blocked"));
        node.wait(2.1);
    }
    assert!(!node.says_yes(GOAL, "is_blocked"));
}

#[test]
fn a_wall_that_the_robot_may_be_beyond_rules_nothing_out() {
    for (deviation, fate) in [(0.2, Fate::GiveUp(208)), (0.3, Fate::Plan), (f64::INFINITY, Fate::Plan)] {
        let mut node = Node::in_nav2(&house(SHUT), &[]);
        node.park([2.55, 2.05]);
        node.send("amcl_pose", Content::PoseDeviation(deviation));
        assert_eq!(node.fate(GOAL), fate);
    }
}

#[test]
fn a_map_that_has_not_come_rules_nothing_out() {
    let mut node = Node::gate_with(&[]);
    node.planner_server(&[]);
    node.global_costmap(&[]);
    node.settle(cells(50, 50, |_, _| 0));
    assert_eq!((node.fate(OFF_THE_MAP), node.gate(OFF_THE_MAP)), (Fate::Plan, 0));
}

#[test]
fn a_map_is_fixed_by_its_source_and_not_by_a_name_or_a_rest() {
    let vouched: Pairs = &[("gate.fixed_maps", "[map]")];
    for (publisher, own, is_fixed) in [
        ("slam_toolbox", &[][..], false),
        ("octomap_server", &[], false),
        ("map_server", &[], false),
        ("fleet", vouched, true),
    ] {
        let mut node = Node::in_nav2(&house(OPEN), own);
        node.live_map(&house(SHUT), publisher);
        node.wait(100.0);
        node.settle(costmap(SHUT));
        let fates = [GOAL, OFF_THE_MAP].map(|goal| node.fate(goal));
        assert_eq!(fates, if is_fixed { [208, 204].map(Fate::GiveUp) } else { [Fate::Plan; 2] }, "{publisher}");
    }
    let mut node = Node::in_nav2(&house(SHUT), &[]);
    node.take(Event::Publishers(
        "/map_updates".into(),
        Publishers { nodes: vec!["doors".into()], ..Publishers::default() },
    ));
    assert_eq!(node.fate(GOAL), Fate::Plan);
}

#[test]
fn a_planner_layer_or_filter_that_is_not_known_leaves_every_goal_to_the_planner() {
    let strangers: [(Pairs, Pairs); 3] = [
        (&[("planner_plugins", "[GridBased, Line]"), ("Line.plugin", "acme::Thing")], &[]),
        (&[], &[("obstacle_layer.plugin", "acme::Thing")]),
        (&[], &[("filters", "[own]"), ("own.plugin", "acme::Thing")]),
    ];
    for (planners, layers) in strangers {
        let mut node = Node::in_nav2(&house(SHUT), &[]);
        node.planner_server(planners);
        node.global_costmap(layers);
        node.settle(costmap(SHUT));
        assert_eq!([GOAL, OFF_THE_MAP].map(|goal| (node.fate(goal), node.gate(goal))), [(Fate::Plan, 0); 2]);
        assert!(node.diagnostics().problems.concat().contains("acme::Thing"));
    }
}

#[test]
fn a_static_map_binds_only_as_far_as_the_layers_make_it() {
    let narrow = cells(60, 40, |x, y| i8::from(x == 30 && !(18..22).contains(&y)) * 100);
    let layers: [(Pairs, bool); 5] = [
        (&[], true),
        (&[("inflation_layer.inflation_radius", "0.1")], false),
        (&[("obstacle_layer.combination_method", "0")], false),
        (&[("static_layer.footprint_clearing_enabled", "true")], false),
        (&[("static_layer.enabled", "false")], false),
    ];
    for (changes, is_hopeless) in layers {
        let mut node = Node::in_nav2(&narrow, &[]);
        node.global_costmap(changes);
        node.settle(inflated(&narrow, |_, _| false));
        assert_eq!(node.says_yes(GOAL, "begin"), is_hopeless, "{changes:?}");
    }
}

#[test]
fn a_map_that_the_costmap_does_not_show_proves_nothing() {
    for width in [60, 61] {
        let mut node = Node::in_nav2(&cells(width, 40, |x, _| i8::from(x == 30) * 100), &[]);
        node.settle(inflated(&house(OPEN), |x, y| x == 30 && (18..22).contains(&y)));
        assert!(!matches!(node.fate(GOAL), Fate::GiveUp(_)));
    }
}

#[test]
fn a_second_static_layer_is_as_fixed_as_its_source() {
    let layers = [
        ("plugins", "[static_layer, walls, inflation_layer]"),
        ("use_maximum", "true"),
        ("walls.plugin", "nav2_costmap_2d::StaticLayer"),
        ("walls.map_topic", "/walls"),
    ];
    let mut node = Node::in_nav2(&house(OPEN), &[]);
    node.global_costmap(&layers);
    node.serve("/walls", &door_alone());
    node.settle(costmap(SHUT));
    assert_eq!((node.fate(GOAL), node.interests.maps.len()), (Fate::GiveUp(208), 2));
    node.take(Event::Publishers(
        "/walls".into(),
        Publishers { nodes: vec!["tracker".into()], ..Publishers::default() },
    ));
    assert_eq!(node.fate(GOAL), Fate::Plan);
}

#[test]
fn a_keepout_zone_is_fixed_while_the_costmap_shows_it() {
    let zone = cells(60, 40, |x, y| i8::from((28..33).contains(&x) && (12..28).contains(&y)) * 100);
    let coarse = goal_reachability::grid::Geometry::new(1, 4, 0.5, [2.8, 1.0].into(), 0.0).unwrap();
    for mask in [zone.clone(), Grid::new(coarse, vec![100; 4]).unwrap()] {
        let mut node = Node::in_nav2(&house(OPEN), &[]);
        node.keep_out(&mask, &[]);
        let shown = cells(60, 40, |x, y| i8::from((28..33).contains(&x) && (10..30).contains(&y)) * 100);
        node.settle(with_zones(&costmap(OPEN), &shown));
        assert_eq!(node.fate(GOAL), Fate::GiveUp(208));
        assert_eq!(node.interests.switches, ["global_costmap/zones/toggle_filter"]);
        // The filter is switched off, and the door is shut.
        node.settle(costmap(SHUT));
        assert!(!matches!(node.fate(GOAL), Fate::GiveUp(_)));
    }
}

#[test]
fn a_rolling_window_says_that_the_way_may_lie_outside_it() {
    let mut node = Node::in_nav2(&cells(60, 90, |x, y| i8::from(x == 30 && y < 70) * 100), &[]);
    node.global_costmap(&[("rolling_window", "true")]);
    node.settle(costmap(SHUT));
    assert_eq!(([GOAL, OFF_THE_MAP].map(|goal| node.fate(goal)), node.logged("rolling window")), ([Fate::Plan; 2], 1));
}

#[test]
fn a_goal_in_the_robots_frame_stays_where_its_stamp_puts_it() {
    let mut node = Node::in_nav2(&house(SHUT), &[]);
    let sent = node.time();
    node.send("tf", link("map", "axle", pose(START).pose, Some(sent)));
    node.wait(1.0);
    node.send("tf", link("map", "axle", pose([2.6, 2.05]).pose, Some(node.time())));
    let ahead = |stamp| [PoseStamped { header: header("axle", stamp), ..pose([1.5, 0.0]) }];
    assert_eq!([sent, node.time()].map(|stamp| node.ask(&ahead(stamp), "begin").code == 0), [false, true]);
    // With no stamp it moves with the robot, and so a recovery may free it.
    assert_ne!(node.ask(&ahead(0.0), "begin").code, 0);
}

#[test]
fn trouble_is_never_a_yes() {
    let troubles: [fn(&mut Node); 4] = [
        |node| node.wait(6.0),
        |node| node.set(&[("robot_frame", "nowhere")]),
        |node| node.costmap(cells(60, 40, |x, _| i8::from(x < 31) * 100)),
        |node| node.park([f64::MAX, 0.0]),
    ];
    for trouble in troubles {
        let mut node = Node::in_nav2(&house(SHUT), &[("gate.fail_open", "false")]);
        trouble(&mut node);
        assert_eq!(["is_blocked", "begin", "is_hopeless", "wait", "why"].map(|it| node.says_yes(GOAL, it)), [false; 5]);
        assert!(!node.says_yes([f64::NAN; 2], "is_blocked"));
    }
}
