//! Nav2's planner fails a goal that the gate has passed.

use goal_reachability::monitor::{Event, Plan, Stamp};

use crate::house::*;
use crate::nav2::{Fate, Pairs, inflated};
use crate::node::Node;

/// The tree asks the gate and then the planner, which takes so long.
fn plan(node: &mut Node, seconds: f64, has_failed: bool) {
    node.costmap(inflated(&house(OPEN), |_, _| false));
    assert_eq!(node.fate(GOAL), Fate::Plan);
    let accepted = Stamp::from_seconds(node.time() + 0.01);
    node.wait(seconds);
    node.take(Event::Plan(Plan { accepted, has_failed }));
}

fn explanations(node: &mut Node) -> Vec<String> {
    node.wait(2.5);
    node.log.iter().filter(|line| line.contains("found no path")).cloned().collect()
}

#[test]
fn it_is_said_once_in_the_log_and_shown_until_a_plan_succeeds() {
    let mut node = Node::in_nav2(&house(OPEN), &[]);
    let is_shown = |node: &mut Node| {
        let is_drawn = node.drawing.as_ref().unwrap().markers.iter().any(|it| it.namespace == "planner_failure");
        [is_drawn, node.diagnostics().problems.concat().contains("found no path")]
    };
    for _ in 0..3 {
        plan(&mut node, 0.1, true);
        let [text] = &explanations(&mut node)[..] else { panic!("{:?}", node.log) };
        assert!(
            text.contains("about 4.0 m long") && text.contains("narrowest at (3.05, ") && text.contains("under 0.5 m"),
            "{text}"
        );
    }
    assert_eq!(is_shown(&mut node), [true; 2]);
    plan(&mut node, 0.1, false);
    assert_eq!(is_shown(&mut node), [false; 2]);
}

#[test]
fn only_the_settings_that_the_facts_allow_are_named() {
    let hybrid: Pairs =
        &[("GridBased.plugin", "nav2_smac_planner/SmacPlannerHybrid"), ("GridBased.minimum_turning_radius", "2.5")];
    let coarse: Pairs = &[
        ("GridBased.downsample_costmap", "true"),
        ("GridBased.downsampling_factor", "4"),
        ("GridBased.max_iterations", "-1"),
    ];
    let names =
        ["minimum_turning_radius: 2.5", "max_iterations: 1000000", "max_planning_time: 5", "downsampling_factor: 4"];
    for (more, seconds, named) in [(&[][..], 0.2, [true, true, false, false]), (coarse, 5.1, [true, false, true, true])]
    {
        let mut node = Node::in_nav2(&house(OPEN), &[]);
        node.planner_server(&[hybrid, more].concat());
        plan(&mut node, seconds, true);
        let text = explanations(&mut node).concat();
        assert_eq!(names.map(|name| text.split_once("Possible causes").unwrap().1.contains(name)), named, "{text}");
    }
}

#[test]
fn someone_elses_plan_and_a_way_that_has_just_shut_get_no_explanation() {
    let mut node = Node::in_nav2(&house(OPEN), &[]);
    node.fate(GOAL);
    node.wait(2.0);
    node.take(Event::Plan(Plan { accepted: Stamp::from_seconds(node.time()), has_failed: true }));
    assert!(explanations(&mut node).is_empty());
    plan(&mut node, 0.1, true);
    node.costmap(inflated(&house(OPEN), |x, _| x == 30));
    assert!(explanations(&mut node).is_empty());
}
