//! Ages, lifetimes and the order of messages.

use goal_reachability::monitor::NoVerdict;
use goal_reachability::world::Status;

use crate::house::*;
use crate::node::Node;

#[test]
fn an_obstacle_expires_by_itself() {
    let mut node = Node::in_house(OPEN, &[]);
    node.watch(pose(GOAL));
    node.wait(0.3);
    node.send("obstacles", barrier("pallet_7", 2.0, 0.0));
    node.wait(1.99);
    assert_eq!(node.shown().status(), Some(Status::Unreachable));
    node.wait(0.02);
    assert!(node.shown().is_reachable());
}

#[test]
fn hits_expire() {
    let mut node = Node::in_house(OPEN, &[("cloud_topics", "cloud"), ("use_sim_time", "true")]);
    node.tick(10.0);
    node.send("cloud", observation("cloud", header("map", 0.0), curtain(1.0)));
    node.tick(11.5);
    assert_eq!(node.status(GOAL), "unreachable");
    node.tick(12.5);
    assert_eq!(node.status(GOAL), "reachable");
}

#[test]
fn a_map_goes_stale_by_itself_and_a_patch_revives_it() {
    let mut node = Node::in_house(OPEN, &[("map_timeout", "0.5")]);
    node.watch(pose(GOAL));
    node.wait(0.51);
    assert!(matches!(&node.shown().answer, Err(NoVerdict::StaleMap(cause)) if cause.contains("/map")));
    node.send("map_updates", door(SHUT, 0.0));
    assert_eq!(node.shown().status(), Some(Status::Unreachable));
}

#[test]
fn a_pose_that_stops_arriving_is_not_used_for_ever() {
    let mut node = Node::new(&[("pose_timeout", "0.5")]);
    node.send("map", grid(OPEN, 0.0));
    node.send("tf", robot_at(START, 0.0));
    node.watch(pose(GOAL));
    node.wait(1.1);
    assert!(node.shown().reason().contains(r#""map" -> "base_link" has stopped"#));
    node.send("tf", robot_at(START, 0.0));
    assert!(node.shown().is_reachable());
}

#[test]
fn nothing_ages_while_the_clock_is_paused() {
    let mut node = Node::new(&[("use_sim_time", "true"), ("map_timeout", "0.2"), ("pose_timeout", "0.2")]);
    assert!(node.diagnostics().problems.iter().any(|problem| problem.contains("/clock")));
    node.tick(1000.0);
    node.send("map", grid(OPEN, 0.0));
    node.send("tf", robot_at(START, 0.0));
    node.send("obstacles", barrier("pallet_7", 0.1, 0.0));
    node.wait(60.0);
    assert_eq!(node.status(GOAL), "unreachable");
    node.tick(1000.15);
    assert_eq!(node.status(GOAL), "reachable");
    node.tick(1001.0);
    assert_eq!(node.status(GOAL), "stale_map");
}

#[test]
fn stamps_order_a_grid_and_a_patch_that_cross() {
    let mut node = Node::in_house(OPEN, &[]);
    node.send("map_updates", door(SHUT, 101.0));
    node.send("map", grid(OPEN, 100.0));
    assert_eq!(node.status(GOAL), "unreachable");
    node.send("map", grid(SHUT, 111.0));
    node.send("map_updates", door(OPEN, 110.0));
    assert_eq!(node.status(GOAL), "unreachable");
}

#[test]
fn a_patch_stamped_by_another_clock_is_not_taken_for_a_late_one() {
    let mut node = Node::in_house(OPEN, &[]);
    node.send("map", grid(OPEN, node.time()));
    node.send("map_updates", door(SHUT, 5.0));
    assert_eq!(node.status(GOAL), "unreachable");
}

#[test]
fn a_goal_in_an_unknown_frame_waits_for_it() {
    let mut node = Node::in_house(OPEN, &[]);
    node.watch(pose_in("dock", [0.0, 0.0]));
    assert!(matches!(&node.shown().answer, Err(NoVerdict::TfError(cause)) if cause.contains(r#""dock""#)));
    node.send("tf_static", link("map", "dock", pose(GOAL).pose, None));
    assert!(node.shown().is_reachable() && node.passed_on.is_empty());
}

#[test]
fn the_robots_marker_follows_it() {
    let mut node = Node::in_house(OPEN, &[]);
    node.watch(pose(GOAL));
    let robot = |node: &Node| node.drawing.clone().unwrap().markers.into_iter().find(|it| it.namespace == "start");
    let before = robot(&node);
    node.park(WEST);
    node.wait(1.1);
    assert!(before != robot(&node) && node.verdicts.len() == 1);
}

#[test]
fn an_obstacle_with_a_lifetime_ends_when_time_jumps_back() {
    // Its lifetime, its stamp, whether it arrives before the jump, and whether it then blocks.
    for (lifetime, stamp, is_early, blocks) in
        [(60.0, 1000.0, true, false), (60.0, 1000.0, false, false), (0.0, 1000.0, true, true), (60.0, 10.0, true, true)]
    {
        let mut node = Node::in_house(OPEN, &[("use_sim_time", "true")]);
        node.tick(1000.0);
        for is_now in [is_early, !is_early] {
            if is_now {
                node.send("obstacles", barrier("pallet_7", lifetime, stamp));
            }
            node.tick(10.0);
        }
        assert_eq!(node.status(GOAL) == "unreachable", blocks, "{lifetime} {stamp} {is_early}");
    }
}
