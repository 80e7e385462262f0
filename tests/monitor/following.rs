//! Taking the settings from a running Nav2, and allowing for what its planners do.

use goal_reachability::Point;
use goal_reachability::monitor::message::Footprint;
use goal_reachability::monitor::{Content, Nav2Answer, Nav2Event, Nav2Node};

use crate::house::*;
use crate::nav2::{NAVFN, inflated};
use crate::node::{Node, parameters};

const HYBRID: (&str, &str) = ("GridBased.plugin", "nav2_smac_planner::SmacPlannerHybrid");

#[test]
fn no_value_of_the_shipped_file_counts_as_the_users() {
    let mut node = Node::in_nav2(&house(OPEN), &[]);
    node.planner_server(&[HYBRID]);
    let sources: Vec<_> =
        node.diagnostics().values.into_iter().filter(|(_, value)| value.contains(", from ")).collect();
    assert!(sources.len() >= 10 && sources.iter().all(|(_, value)| !value.contains("user")), "{sources:?}");
    assert_eq!((node.diagnostics().problems.len(), &node.interests.maps[..]), (0, &["map".to_owned()][..]));
}

#[test]
fn a_value_beside_follow_nav2_is_the_users_choice_unless_it_is_one_of_the_defaults() {
    for (name, source) in
        [("goal_tolerance", "0.0, from the user"), ("defaults.goal_tolerance", "0.5, from planner_server")]
    {
        let mut node = Node::new(&[("follow_nav2", "true"), (name, "0.0")]);
        node.planner_server(&[]);
        assert_eq!(node.diagnostic("goal_tolerance"), source);
    }
}

#[test]
fn a_stored_copy_of_the_released_file_follows_nav2_but_for_what_was_edited() {
    let released = [
        ("follow_nav2", "true"),
        ("robot_frame", "base_link"),
        ("robot_radius", "0.22"),
        ("connectivity", "8"),
        ("allow_unknown", "true"),
        ("goal_tolerance", "0.5"),
        ("map_timeout", "5.0"),
        ("gate.planner_tolerance", "0.5"),
        ("gate.fresh_timeout", "6.0"),
    ];
    for (edit, source) in [(("goal_tolerance", "0.5"), "planner_server"), (("goal_tolerance", "0.0"), "the user")] {
        let mut node = Node::new(&[&released[..], &[edit]].concat());
        node.planner_server(&[("GridBased.tolerance", "0.125")]);
        node.global_costmap(&[]);
        assert!(node.diagnostic("goal_tolerance").ends_with(source));
        assert_eq!(node.diagnostic("gate.planner_tolerance"), "0.125, from planner_server");
        assert!(node.diagnostic("robot_radius").ends_with("global_costmap"));
    }
}

#[test]
fn the_planners_tolerance_is_followed_up_and_down() {
    let mut node = Node::in_nav2(&house(SHUT), &[]);
    for (tolerance, codes) in [("0.5", [0, 208]), ("3.0", [0, 0]), ("0.125", [206, 208])] {
        node.planner_server(&[("GridBased.tolerance", tolerance)]);
        assert_eq!([[3.1, 2.05], GOAL].map(|goal| node.gate(goal)), codes);
        assert_eq!(node.diagnostic("gate.planner_tolerance"), format!("{tolerance}, from planner_server"));
    }
}

#[test]
fn the_user_wins_unless_that_would_refuse_what_a_planner_reaches() {
    let own =
        [("gate.planner_tolerance", "0.5"), ("allow_unknown", "false"), ("connectivity", "4"), ("map_timeout", "20")];
    let mut node = Node::in_nav2(&house(SHUT), &own);
    node.planner_server(&[("GridBased.tolerance", "0.1"), ("GridBased.allow_unknown", "false")]);
    assert!(own.iter().all(|(name, _)| node.diagnostic(name).ends_with("from the user")));
    node.log.clear();
    node.planner_server(&[HYBRID, ("GridBased.tolerance", "3.0")]);
    assert!(own[..3].iter().all(|(name, _)| node.diagnostic(name).ends_with("from planner_server")));
    assert_eq!((node.gate(GOAL), node.logged("would refuse goals that a planner reaches")), (0, 3));
}

#[test]
fn the_robot_is_where_nav2s_frame_is() {
    for (own, offset, source) in [
        (None, 0.0, "global_costmap"),
        (Some("base_link"), 0.0, "the user"),
        (Some("base_link"), 3.0, "global_costmap"),
    ] {
        let mut node = Node::in_nav2(&house(SHUT), &Vec::from_iter(own.map(|frame| ("robot_frame", frame))));
        node.send("tf_static", link("base_link", "axle", pose([offset, 0.0]).pose, None));
        node.global_costmap(&[("robot_base_frame", "axle")]);
        assert!(node.diagnostic("robot_frame").ends_with(source));
        assert_eq!(node.gate(GOAL) == 0, offset > 0.0);
    }
}

#[test]
fn a_slow_costmap_is_not_stale() {
    let mut node = Node::in_nav2(&house(SHUT), &[]);
    node.global_costmap(&[("publish_frequency", "0.1")]);
    node.wait(21.0);
    assert_eq!(node.gate(GOAL), 208);
    node.wait(10.0);
    assert_eq!(node.status(GOAL), "stale_map");
}

#[test]
fn a_footprint_that_changes_by_topic_is_followed() {
    let mut node = Node::in_nav2(&house(OPEN), &[]);
    let [x, y] = START;
    let points = [[0.6, 0.4], [-0.6, 0.4], [-0.6, -0.4], [0.6, -0.4]].map(|[dx, dy]| Point::new(x + dx, y + dy)).into();
    node.send(
        "global_costmap/published_footprint",
        Content::Footprint(Footprint { header: header("map", 0.0), points }),
    );
    let radius = node.diagnostic("robot_radius");
    let (metres, source) = radius.split_once(", from ").unwrap();
    assert!((metres.parse::<f64>().unwrap() - 0.4).abs() < 1e-9 && source == "published_footprint");
}

#[test]
fn nothing_is_refused_until_a_nav2_that_is_there_has_answered() {
    let unconfigured = Nav2Answer::Parameters(parameters(&NAVFN[..2]));
    for (answer, code) in [(Nav2Answer::Absent, 208), (Nav2Answer::Awaited, 0), (unconfigured, 0)] {
        let mut node = Node::gate_with(&[("gate.fail_open", "false")]);
        node.costmap(house(SHUT));
        node.hear(Nav2Event::Answer(Nav2Node::PlannerServer, answer));
        assert_eq!([node.gate(GOAL), node.gate([9.0, 1.0])], [code, code.min(204)]);
        assert!(node.diagnostics().problems.concat().contains("planner_server"));
        node.planner_server(&[]);
        assert_eq!(node.gate(GOAL), 208);
    }
}

#[test]
fn a_planner_that_is_not_known_gets_one_warning() {
    let mut node = Node::in_nav2(&house(SHUT), &[]);
    for _ in 0..3 {
        node.planner_server(&[("GridBased.plugin", "acme::Planner"), ("GridBased.tolerance", "2.5")]);
        node.wait(1.1);
    }
    assert_eq!(node.logged("acme::Planner"), 1);
}

#[test]
fn smac_hybrid_may_hop_a_thin_neck() {
    for (thickness, planner, code) in [(2, NAVFN[1], 208), (2, HYBRID, 0), (5, HYBRID, 208)] {
        let mut node = Node::in_nav2(&house(OPEN), &[]);
        node.planner_server(&[planner]);
        node.costmap(cells(60, 40, |x, _| i8::from((30..30 + thickness).contains(&x)) * 99));
        assert_eq!(node.gate(GOAL), code);
    }
}

#[test]
fn a_partial_plan_needs_only_the_first_waypoint() {
    let mut node = Node::in_nav2(&house(SHUT), &[]);
    assert_eq!(node.ask(&[WEST, GOAL].map(pose), "").code, 308);
    node.planner_server(&[("allow_partial_planning", "true")]);
    assert_eq!([[WEST, GOAL], [GOAL, WEST]].map(|goals| node.ask(&goals.map(pose), "").code), [0, 308]);
}

#[test]
fn a_nook_that_only_inflation_closes_is_left_to_the_planner() {
    // A cupboard round the robot, 0.8 m inside, with or without a slit.
    for (slit, code) in [(19..22, 0), (0..0, 208)] {
        let map = cells(60, 40, |x, y| {
            i8::from((x - 10).abs().max((y - 20).abs()) == 5 && !(x == 15 && slit.contains(&y))) * 100
        });
        let mut node = Node::in_nav2(&map, &[]);
        assert_eq!((node.status(GOAL), node.gate(GOAL)), ("unreachable".into(), code));
        assert_eq!(node.ask(&[pose(GOAL)], "is_blocked").code == 0, code != 0);
    }
}

#[test]
fn a_costmap_that_is_older_than_the_static_map_refuses_nothing() {
    let mut node = Node::in_nav2(&house(SHUT), &[]);
    let larger = cells(120, 40, |x, _| i8::from(x == 30) * 100);
    node.serve("/map", &larger);
    assert_eq!([node.gate(GOAL), node.gate([9.0, 1.0])], [0, 0]);
    node.costmap(inflated(&larger, |_, _| false));
    assert_eq!(node.gate([9.0, 1.0]), 208);
}
