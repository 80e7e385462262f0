//! A robot with a footprint: its verdicts, its own body, and the gate. The cart is 1.4 by 0.5 m.

use goal_reachability::Point;
use goal_reachability::grid::Grid;
use goal_reachability::monitor::message::{Footprint, PoseStamped};
use goal_reachability::monitor::settings::Settings;
use goal_reachability::monitor::{Content, Event, Question};
use goal_reachability::nav2::Value;
use nalgebra::UnitQuaternion;

use crate::house::*;
use crate::nav2::{Fate, inflated};
use crate::node::Node;

const CART: (&str, &str) = ("footprint", "'[[0.7, 0.25], [-0.7, 0.25], [-0.7, -0.25], [0.7, -0.25]]'");
const HYBRID: (&str, &str) = ("GridBased.plugin", "nav2_smac_planner::SmacPlannerHybrid");
const ALONG: [f64; 2] = [4.05, 2.05];
const ROUND_THE_BEND: [f64; 2] = [5.55, 5.05];

/// A corridor of 0.7 m from the start, with a bend.
fn bend() -> Grid {
    let is_free =
        |x, y| (1..59).contains(&x) && (17..24).contains(&y) || (52..59).contains(&x) && (17..69).contains(&y);
    cells(70, 70, |x, y| if is_free(x, y) { 0 } else { 100 })
}

fn at_the_bend(parameters: &[(&str, &str)]) -> Node {
    let mut node = Node::new(parameters);
    node.park(START);
    node.send("map", Content::Grid(full(bend(), 0.0)));
    node
}

fn turned_about(at: [f64; 2]) -> PoseStamped {
    let mut goal = pose(at);
    goal.pose.orientation = *UnitQuaternion::from_euler_angles(0.0, 0.0, 3.1);
    goal
}

#[test]
fn a_goals_heading_counts_only_with_a_yaw_tolerance_and_never_for_a_clicked_point() {
    let mut node = at_the_bend(&[CART]);
    node.watch(turned_about(ALONG));
    assert!(node.shown().is_reachable());
    node.set(&[("yaw_tolerance", "0.25")]);
    assert!(node.shown().reason().contains("not facing that way"), "{}", node.shown().reason());
    node.take(Event::Question(Question::Point(turned_about(ALONG))));
    assert!(node.shown().is_reachable());
}

#[test]
fn the_cage_and_the_robot_where_it_sticks_are_drawn_until_the_footprint_goes() {
    let mut node = at_the_bend(&[CART]);
    node.watch(pose(ROUND_THE_BEND));
    let is_drawn = |node: &Node, name| node.drawing.as_ref().unwrap().markers.iter().any(|it| it.namespace == name);
    assert_eq!(["cage", "footprint", "pinch", "cycle"].map(|name| is_drawn(&node, name)), [true, true, true, false]);
    for step in 1..10 {
        node.park([START[0] + 0.1 * f64::from(step), START[1]]);
    }
    assert_eq!(node.verdicts.len(), 1);
    node.set(&[("footprint", "''"), ("robot_radius", "0.25")]);
    assert!(node.shown().is_reachable() && !is_drawn(&node, "cage"));
}

#[test]
fn a_bad_footprint_names_its_fault_and_the_last_good_one_stays() {
    for (text, cause) in [
        ("[[0, 0], [1, 1], [1, 0], [0, 1]]", "crosses or touches itself"),
        ("[[0, 0], [1, 1]]", "fewer than three"),
        ("[[0, 0], [1, nan], [1, 0]]", "not a number"),
    ] {
        let error = Settings::default().changed(&[("footprint", Value::String(text.into()))]).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    let mut node = at_the_bend(&[CART]);
    node.set(&[("footprint", "'[[99, 0], [0, 1], [0, -1]]'")]);
    assert_eq!((node.logged("too large for a resolution"), node.status(ROUND_THE_BEND)), (1, "unreachable".into()));
}

#[test]
fn a_scanner_that_sees_the_posts_of_its_own_top_plate_does_not_shut_the_robot_in() {
    for (robot, status) in [(CART, "reachable"), (("robot_radius", "0.25"), "unreachable")] {
        let mut node = at_the_bend(&[robot, ("scan_topics", "[scan]")]);
        let posts = [[0.68, 0.2], [0.71, -0.2], [-0.68, 0.2], [-0.68, -0.2]].map(|[x, y]| [x, y, 0.3]);
        node.send("scan", observation("scan", header("base_link", 0.0), posts));
        assert_eq!(node.status(ALONG), status);
    }
}

#[test]
fn the_gate_refuses_by_the_footprint_if_every_planner_sees_it_or_the_user_asks() {
    for (planner, choice, code) in
        [(&[HYBRID][..], "auto", 208), (&[], "auto", 0), (&[], "always", 208), (&[HYBRID], "never", 0)]
    {
        let mut node = Node::in_nav2(&bend(), &[("gate.use_footprint", choice)]);
        node.planner_server(planner);
        node.global_costmap(&[CART]);
        node.settle(inflated(&bend(), |_, _| false));
        assert_eq!([node.gate(ROUND_THE_BEND), node.gate(ALONG)], [code, 0], "{planner:?}, {choice}");
        assert_eq!(node.logged("its path cannot be driven"), usize::from(code == 0));
        assert_eq!(node.status(ROUND_THE_BEND), "unreachable");
        // The static map has the bend too, so there is nothing to wait for.
        assert_eq!(node.ask(&[pose(ROUND_THE_BEND)], "begin").code == 0, code != 0);
    }
}

#[test]
fn a_footprint_may_cover_a_keepout_zone() {
    let (floor, mut node) =
        (cells(bend().geometry().width(), bend().geometry().height(), |_, _| 0), Node::in_nav2(&bend(), &[]));
    node.planner_server(&[HYBRID]);
    node.serve("/map", &floor);
    node.keep_out(&bend(), &[CART]);
    node.settle(bend());
    assert_eq!(node.status(ROUND_THE_BEND), "unreachable");
    assert_eq!((node.gate(ROUND_THE_BEND), node.fate(ROUND_THE_BEND)), (0, Fate::Plan));
}

#[test]
fn the_gate_lets_nav2_stop_within_its_tolerance_at_any_heading() {
    let mut node = Node::in_nav2(&bend(), &[("yaw_tolerance", "0.1"), ("goal_tolerance", "0.0")]);
    node.planner_server(&[HYBRID, ("GridBased.tolerance", "1.0")]);
    node.global_costmap(&[CART]);
    for goal in [turned_about(ALONG), pose([5.55, 2.85])] {
        assert!(!node.check(goal.clone()).is_reachable());
        assert_eq!(node.ask(&[goal], "").code, 0);
    }
}

#[test]
fn a_published_footprint_that_lags_behind_a_moving_robot_is_no_new_one() {
    let mut node = Node::in_nav2(&bend(), &[]);
    node.global_costmap(&[CART, ("footprint_padding", "0.0")]);
    let publish = |node: &mut Node, lag: f64, half_length: f64| {
        let corners = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]];
        let points = corners.map(|[x, y]| Point::new(START[0] - lag + x * half_length, START[1] + y * 0.25)).into();
        node.send(
            "global_costmap/published_footprint",
            Content::Footprint(Footprint { header: header("map", 0.0), points }),
        );
    };
    [0.03, 0.05, 0.0, 0.0].into_iter().for_each(|lag| publish(&mut node, lag, 0.7));
    assert!(node.diagnostic("footprint").ends_with("global_costmap"));
    publish(&mut node, 0.0, 0.3);
    assert!(node.diagnostic("footprint").ends_with("published_footprint"));
    assert_eq!(node.status(ROUND_THE_BEND), "reachable");
}
