//! What programs and the log are told of a wait, and of a refusal.

use goal_reachability::Point;
use goal_reachability::monitor::{Event, RequestId};

use crate::house::*;
use crate::nav2::{Fate, inflated, with_zones};
use crate::node::Node;

fn at_a_shut_door() -> Node {
    let mut node = Node::in_nav2(&house(OPEN), &[("gate.patience", "10")]);
    node.costmap(inflated(&house(OPEN), |x, _| x == 30));
    node
}

/// One round of the tree's wait, up to the question that the gate holds back.
fn stand(node: &mut Node) -> RequestId {
    assert!(
        node.says_yes(GOAL, "is_blocked") && !node.says_yes(GOAL, "is_hopeless") && !node.says_yes(GOAL, "GridBased")
    );
    node.begin(&[pose(GOAL)], "wait")
}

#[test]
fn a_wait_is_published_each_second_and_logged_twice() {
    let mut node = at_a_shut_door();
    node.log.clear();
    for _ in 0..3 {
        stand(&mut node);
        node.wait(2.05);
        node.costmap(inflated(&house(OPEN), |x, _| x == 30));
    }
    let waits = Vec::from_iter(node.blockages.iter().flatten());
    assert_eq!(
        Vec::from_iter(waits.iter().map(|it| it.waited.as_secs_f64().round())),
        [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0]
    );
    assert!(
        waits.iter().all(|it| it.patience.as_secs() == 10 && (it.openings[0] - Point::new(3.05, 2.0)).norm() < 0.1)
    );
    stand(&mut node);
    node.costmap(inflated(&house(OPEN), |_, _| false));
    assert!(node.blockages.last().unwrap().is_none());
    assert_eq!(["waiting up to 10.0 s", "has ended after 6.", "refusing"].map(|text| node.logged(text)), [1, 1, 0]);
}

#[test]
fn a_cancel_clears_the_blockage_unless_the_goal_is_sent_again() {
    let mut node = at_a_shut_door();
    let mut id = stand(&mut node);
    for is_sent_again in [true, false] {
        node.take(Event::Cancel(id));
        node.wait(0.1);
        id = if is_sent_again { stand(&mut node) } else { id };
        node.wait(0.3);
        assert_eq!(node.blockages.last().unwrap().is_some(), is_sent_again);
    }
    assert_eq!([node.logged("waiting up to"), node.logged("cancelled or replaced")], [1, 1]);
}

#[test]
fn a_tree_that_never_waits_is_not_said_to() {
    let mut node = at_a_shut_door();
    assert!(!node.says_yes(GOAL, "begin"));
    assert!(node.logged("waiting") == 0 && node.blockages.iter().all(Option::is_none));
}

#[test]
fn a_goal_that_is_given_up_is_named_until_the_next_goal() {
    let mut node = Node::in_nav2(&house(SHUT), &[]);
    assert_eq!(node.fate(GOAL), Fate::GiveUp(208));
    assert!(node.blockages.last().unwrap().as_ref().is_some_and(|it| it.is_given_up && it.report.goal == pose(GOAL)));
    assert_eq!(node.logged("refusing the goal (5.05, 2.05)"), 1);
    node.fate(WEST);
    assert!(node.blockages.last().unwrap().is_none());
}

#[test]
fn a_keep_out_zone_is_called_so() {
    let (mut node, mask) =
        (Node::in_nav2(&house(OPEN), &[]), cells(60, 40, |x, _| i8::from((32..46).contains(&x)) * 100));
    node.keep_out(&mask, &[]);
    node.settle(with_zones(&inflated(&house(OPEN), |_, _| false), &mask));
    for (goal, words) in [([3.9, 2.0], "(3.9, 2) is in a keep-out zone"), (GOAL, "through a keep-out zone at (")] {
        node.wait(1.0);
        assert!(matches!(node.fate(goal), Fate::GiveUp(_)) && node.logged(words) == 1, "{:?}", node.log);
    }
}

#[test]
fn the_patience_is_that_of_the_planner_that_the_tree_asks_for() {
    let planners = [
        ("planner_plugins", "[GridBased, Slow]"),
        ("Slow.plugin", "nav2_smac_planner/SmacPlanner2D"),
        ("Slow.max_planning_time", "100.0"),
    ];
    for (planner, seconds) in [("GridBased", 2), ("Slow", 102), ("", 2)] {
        let mut node = Node::in_nav2(&house(OPEN), &[]);
        node.planner_server(&planners);
        node.settle(inflated(&house(OPEN), |x, _| x == 30));
        assert!(node.says_yes(GOAL, "is_blocked") && !node.says_yes(GOAL, planner));
        node.begin(&[pose(GOAL)], "wait");
        assert_eq!(node.blockages.last().unwrap().as_ref().unwrap().patience.as_secs(), seconds);
    }
}
