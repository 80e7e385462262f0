//! The gate's rulings, and its wait for a fresh grid.

use goal_reachability::monitor::Event;

use crate::house::*;
use crate::node::Node;

#[test]
fn without_a_proof_fail_open_decides() {
    for fail_open in [true, false] {
        let mut node = Node::new(&[("gate.fail_open", &fail_open.to_string()), ("map_timeout", "10")]);
        let assert_undecided = |node: &mut Node, code: u16, cause: &str| {
            for (goals, hundreds) in [(vec![pose(GOAL)], 200), (vec![pose(WEST), pose(GOAL)], 300)] {
                let result = node.ask(&goals, "");
                assert_eq!(result.code, if fail_open { 0 } else { hundreds + code });
                assert!(result.message.contains(cause), "{}", result.message);
            }
        };
        assert_undecided(&mut node, 7, "no grid has arrived");
        node.send("map", grid(SHUT, 0.0));
        assert_undecided(&mut node, 2, "base_link");
        node.park(START);
        assert_eq!(node.gate(GOAL), 208);
        node.wait(11.0);
        assert_undecided(&mut node, 7, "map_timeout");
        assert!(node.logged(if fail_open { "letting a goal through unchecked" } else { "refusing the goal" }) > 0);
    }
}

#[test]
fn a_waypoint_that_cannot_be_placed_does_not_hide_an_earlier_refusal() {
    let mut node = Node::in_house(SHUT, &[]);
    assert_eq!(node.ask(&[pose(GOAL), pose_in("nowhere", WEST)], "").code, 308);
    assert_eq!(node.ask(&[pose(WEST), pose_in("nowhere", WEST)], "").code, 0);
}

#[test]
fn a_goal_within_the_planners_tolerance_passes() {
    let mut node = Node::in_house(SHUT, &[("gate.planner_tolerance", "0.5")]);
    assert_eq!([[3.05, 0.55], [3.45, 2.05], [3.75, 2.05]].map(|goal| node.gate(goal)), [0, 0, 208]);
}

#[test]
fn the_gates_goal_becomes_the_watched_one_once() {
    let mut node = Node::in_house(SHUT, &[("gate.watch", "true")]);
    for _ in 0..3 {
        node.ask(&[WEST, GOAL, START].map(pose), "");
    }
    node.gate(WEST);
    assert_eq!(node.verdicts.iter().map(|report| &report.goal).collect::<Vec<_>>(), [&pose(GOAL), &pose(WEST)]);
}

#[test]
fn fresh_never_refuses_on_an_old_latched_grid() {
    let mut node = Node::new(&[]);
    node.park(START);
    node.send("map", latched(house(SHUT), 0.0));
    assert_eq!(node.gate(GOAL), 208);
    let id = node.begin(&[pose(GOAL)], "fresh");
    node.wait(5.9);
    assert_eq!(node.code(id), None);
    node.wait(0.2);
    assert!(node.code(id) == Some(0) && node.result(id).unwrap().message.contains("no fresh grid"));
}

#[test]
fn fresh_passes_as_soon_as_the_way_opens() {
    let mut node = Node::in_house(SHUT, &[]);
    let [kept, cancelled] = [(); 2].map(|()| node.begin(&[pose(GOAL)], "fresh"));
    node.take(Event::Cancel(cancelled));
    assert_eq!(node.code(kept), None);
    node.send("map_updates", door(OPEN, 0.0));
    assert_eq!([node.code(kept), node.code(cancelled)], [Some(0), None]);
}

#[test]
fn fresh_refuses_once_every_cell_is_newer_than_the_request() {
    for (topic, rewrite) in [("map", grid as fn(_, _) -> _), ("map_updates", whole_patch)] {
        let mut node = Node::in_house(SHUT, &[("use_sim_time", "true")]);
        node.tick(100.0);
        let id = node.begin(&[pose(GOAL)], "fresh");
        node.send("map_updates", door(SHUT, 0.0));
        node.send("map_updates", door(SHUT, 0.0));
        node.send(topic, rewrite(SHUT, 99.0));
        assert_eq!(node.code(id), None);
        node.send("map_updates", door(SHUT, 0.0));
        assert_eq!(node.code(id), Some(208));

        let id = node.begin(&[pose(GOAL)], "fresh");
        node.send(topic, rewrite(SHUT, 101.0));
        assert_eq!(node.code(id), Some(208));
    }
}

#[test]
fn a_changed_setting_takes_effect_at_once() {
    let mut node = Node::in_house(OPEN, &[]);
    node.watch(pose(GOAL));
    node.set(&[("robot_radius", "1")]);
    assert!(!node.shown().is_reachable() && node.gate(GOAL) == 208);
}

#[test]
fn a_grid_that_overtakes_an_acknowledged_request_is_fresh() {
    let mut node = Node::in_house(SHUT, &[]);
    let accepted = node.instant();
    node.wait(0.001);
    node.send("map", grid(SHUT, node.time()));
    let id = node.begin_as_of(accepted, &[pose(GOAL)], "fresh");
    assert_eq!(node.code(id), Some(208));
}
