//! Messages from before a jump of the clock, from another floor, or from before the node started.

use goal_reachability::grid::Grid;
use goal_reachability::monitor::message::{Delivery, FullGrid};
use goal_reachability::monitor::{Content, Event, Publishers, Stamp};

use crate::house::*;
use crate::node::Node;

fn simulated(seconds: f64) -> Node {
    let mut node = Node::new(&[("use_sim_time", "true"), ("cloud_topics", "cloud"), ("sensor_lifetime", "0")]);
    node.tick(seconds);
    node.park(START);
    node
}

fn loaded(grid: Grid, seconds: f64) -> Content {
    Content::Grid(Box::new(FullGrid { load_time: Stamp::from_seconds(seconds), ..*full(grid, seconds) }))
}

/// The same door, in a shorter wall.
fn upstairs() -> Grid {
    cells(60, 40, |x, y| i8::from((x == 30 && matches!(y, 10..15 | 25..30)) || matches!(y, 9 | 30)) * 100)
}

#[test]
fn a_patch_from_before_a_jump_is_not_replayed_or_applied() {
    let mut node = simulated(0.1);
    node.send("map", grid(OPEN, 0.3));
    node.tick(90.0);
    node.send("map_updates", door(SHUT, 90.0));
    node.tick(0.2);
    node.send("map", grid(OPEN, 0.4));
    assert_eq!(node.status(GOAL), "reachable");
    node.send("map_updates", door(SHUT, 90.0));
    node.send("map", grid(SHUT, 89.5));
    node.send("cloud", observation("cloud", header("map", 89.9), curtain(1.0)));
    assert_eq!(node.status(GOAL), "reachable");
}

#[test]
fn a_patch_from_after_a_jump_is_not_dropped_as_old() {
    for overtakes_the_clock in [false, true] {
        let mut node = simulated(8.0);
        node.send("map", grid(SHUT, 8.0));
        if !overtakes_the_clock {
            node.tick(0.2);
        }
        node.send("map_updates", door(OPEN, 0.2));
        node.tick(0.25);
        assert_eq!(node.status(GOAL), "reachable");
    }
}

#[test]
fn setting_the_systems_time_back_is_a_jump_too() {
    let mut node = Node::new(&[]);
    node.send("map", grid(SHUT, node.time()));
    node.send("tf", robot_at(START, node.time()));
    node.now.system.0 -= 7_000_000_000;
    assert_eq!(node.status(GOAL), "tf_error");
    node.send("tf", robot_at(START, node.time()));
    node.send("map_updates", door(OPEN, node.time()));
    assert_eq!(node.status(GOAL), "reachable");
}

#[test]
fn an_initial_pose_does_not_outlast_a_jump() {
    let mut node = Node::in_house(SHUT, &[("use_sim_time", "true"), ("start_source", "topic")]);
    node.tick(50.0);
    node.send("initialpose", Content::InitialPose(pose(START)));
    assert_eq!(node.status(GOAL), "unreachable");
    node.tick(1.0);
    assert_eq!(node.status(GOAL), "tf_error");
}

#[test]
fn a_patch_is_not_replayed_on_a_stored_floor() {
    let mut node = Node::in_house(OPEN, &[]);
    for stored in [node.time() - 600.0, node.time() - 300.0, node.time() - 900.0, 0.0] {
        node.send("map_updates", door(SHUT, node.time()));
        assert_eq!(node.status(GOAL), "unreachable");
        node.send("map", grid(OPEN, stored));
        assert_eq!(node.status(GOAL), "reachable");
    }
}

#[test]
fn obstacles_and_hits_stay_on_their_floor() {
    let mut node = simulated(10.0);
    node.send("map", loaded(house(OPEN), 1.0));
    node.send("obstacles", barrier("downstairs", 0.0, 0.0));
    node.send("cloud", observation("cloud", header("map", 9.9), curtain(1.0)));
    node.send("obstacles", barrier("upstairs", 0.0, 10.1));
    node.send("map", loaded(upstairs(), 10.0));
    node.send("obstacles", barrier("late", 0.0, 9.8));
    node.send("cloud", observation("cloud", header("map", 9.95), curtain(1.0)));
    assert_eq!(node.check(pose(GOAL)).answer.unwrap().blockers(), ["upstairs"]);
    assert_eq!(node.logged("removing all obstacles"), 1);
}

#[test]
fn a_change_of_floor_before_a_jump_drops_no_hits_after_it() {
    let mut node = simulated(10.0);
    node.send("map", loaded(upstairs(), 1.0));
    node.send("map", loaded(house(OPEN), 10.0));
    node.tick(15.0);
    node.tick(9.0);
    node.send("cloud", observation("cloud", header("map", 9.0), curtain(1.0)));
    assert_eq!(node.status(GOAL), "unreachable");
}

#[test]
fn hits_from_before_the_first_grids_floor_was_loaded_are_dropped() {
    let mut node = simulated(10.0);
    node.send("cloud", observation("cloud", header("map", 9.8), curtain(1.0)));
    node.send("map", loaded(house(OPEN), 10.0));
    assert_eq!(node.status(GOAL), "reachable");
}

#[test]
fn obstacles_outlast_an_edit_of_the_map() {
    let mut node = simulated(10.0);
    node.send("map", loaded(house(OPEN), 1.0));
    node.send("obstacles", barrier("pallet_7", 0.0, 0.0));
    node.send("map", loaded(cells(70, 40, |x, y| i8::from(x == 30 && !(15..27).contains(&y)) * 100), 10.0));
    node.send("obstacles", barrier("pallet_8", 0.0, 0.0));
    assert!(node.diagnostics().values.contains(&("obstacles".into(), "2".into())));
}

#[test]
fn a_late_transform_is_history() {
    for lateness in [0.5, 3.0, 9.0, 60.0] {
        let mut node = Node::new(&[]);
        node.send("map", grid(SHUT, 0.0));
        node.send("tf", robot_at([4.05, 1.05], node.time()));
        for step in 0..5 {
            node.send("tf", robot_at(START, node.time() - lateness + 0.05 * f64::from(step)));
            node.send("tf", link("lift", "base_link", pose(START).pose, Some(node.time() - lateness)));
        }
        assert_eq!(node.status(GOAL), "reachable");
    }
}

#[test]
fn late_transforms_do_not_keep_a_pose_alive() {
    let mut node = Node::new(&[]);
    node.send("map", grid(SHUT, 0.0));
    let last = node.time();
    node.send("tf", robot_at(START, last));
    node.wait(4.0);
    node.send("tf", robot_at(START, last - 0.1));
    node.wait(2.0);
    assert_eq!(node.status(GOAL), "tf_error");
}

/// A node that starts long after a Nav2 that sends patches.
fn late_starter() -> Node {
    let mut node = Node::new(&[("grid_kind", "costmap")]);
    node.park(START);
    node.take(Event::Publishers(
        "/map_updates".into(),
        Publishers { nodes: vec!["global_costmap".into()], ..Publishers::default() },
    ));
    node.send("map", latched(house(SHUT), node.time() - 600.0));
    node
}

#[test]
fn a_whole_patch_does_not_prove_an_old_latched_costmaps_origin() {
    let mut node = late_starter();
    node.watch(pose(GOAL));
    for _ in 0..2 {
        node.send("map_updates", whole_patch(SHUT, node.time()));
        assert_eq!((node.status(GOAL), node.gate(GOAL)), ("stale_map".into(), 0));
    }
    assert!(node.shown().reason().contains("/get_map"));
    node.send("map", grid(SHUT, node.time()));
    assert_eq!(node.gate(GOAL), 208);
}

#[test]
fn nav2_is_asked_for_its_costmap_until_it_answers() {
    let mut node = late_starter();
    node.wait(3.1);
    assert!(node.fetches >= 3);
    // As Humble's, with no stamp. It overtakes the response.
    node.send("map_updates", door(OPEN, 0.0));
    node.send(
        "map",
        Content::Grid(Box::new(FullGrid { delivery: Delivery::Fetched, ..*full(house(SHUT), node.time()) })),
    );
    node.fetches = 0;
    node.wait(3.0);
    assert_eq!((node.status(GOAL), node.fetches), ("reachable".into(), 0));
}

#[test]
fn a_latched_costmap_serves_if_it_is_new_or_nobody_patches_it() {
    let mut node = late_starter();
    node.send("map", latched(house(SHUT), node.time() - 1.0));
    node.wait(30.0);
    assert_eq!(node.status(GOAL), "unreachable");
    let mut node = Node::new(&[("grid_kind", "costmap")]);
    node.park(START);
    node.send("map", latched(house(SHUT), node.time() - 600.0));
    assert_eq!(node.status(GOAL), "unreachable");
}

#[test]
fn the_watched_goal_follows_the_gates_when_frames_drift() {
    let mut node = Node::in_house(SHUT, &[("gate.watch", "true")]);
    for (drift, is_reachable) in [(0.0, true), (2.0, false), (0.1, true)] {
        node.send("tf_static", link("map", "earth", pose([drift, 0.0]).pose, None));
        assert_eq!(node.ask(&[pose_in("earth", WEST)], "").code == 0, is_reachable);
        assert_eq!(node.shown().is_reachable(), is_reachable);
    }
}
