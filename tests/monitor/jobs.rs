//! Long work runs as jobs, which end when a test says so. The gate and the watched goal go on meanwhile.

use goal_reachability::grid::Grid;
use goal_reachability::monitor::message::{Obstacle, ObstacleAction, ObstacleArray};
use goal_reachability::monitor::{ApproachRequest, Content, Event, Lane, Question, Report, RequestId, Stamp};
use goal_reachability::world::{ApproachOptions, Status};

use crate::house::*;
use crate::nav2::{Fate, inflated};
use crate::node::Node;

/// Only an explanation says this of the shut house.
const EXPLAINED: &str = "no gap";

fn holding_jobs(is_shut: bool, parameters: &[(&str, &str)]) -> Node {
    let mut node = Node::in_house(is_shut, parameters);
    node.holds_jobs = true;
    node
}

fn replies(node: &Node) -> Vec<(RequestId, Status)> {
    node.replies.iter().map(|(id, reports)| (*id, reports[0].status().unwrap())).collect()
}

fn statuses(reports: &[Report]) -> Vec<Status> {
    reports.iter().filter_map(Report::status).collect()
}

#[test]
fn no_kind_of_long_work_holds_up_the_gate_the_watched_goal_or_a_small_check() {
    let kinds: [fn(&mut Node); 4] = [
        |node| _ = node.call(vec![pose(GOAL)], true),
        |node| _ = node.call(vec![pose(GOAL); 100], false),
        |node| {
            let (targets, options) = (vec![(vec![pose(GOAL).pose.position], 0.0)], ApproachOptions::default());
            let request = ApproachRequest { header: header("map", 0.0), targets, start: None, options };
            node.take(Event::Question(Question::Approach(RequestId(0), request)));
        },
        |node| {
            node.take(Event::WantsReachableMap(true));
            node.wait(1.1);
        },
    ];
    for begin in kinds {
        let mut node = holding_jobs(OPEN, &[]);
        begin(&mut node);
        assert!(node.has_job(Lane::Bulk));
        assert_eq!(node.gate(GOAL), 0);
        let small = node.call(vec![pose(GOAL)], false);
        assert_eq!(replies(&node), [(small, Status::Reachable)]);

        node.watch(pose(GOAL));
        node.send("map_updates", door(SHUT, 0.0));
        node.end_job(Lane::Goal);
        assert_eq!(statuses(&node.verdicts), [Status::Reachable, Status::Unreachable]);
        let id = node.begin(&[pose(GOAL)], "");
        node.end_job(Lane::Goal);
        assert!(node.result(id).unwrap().message.contains(EXPLAINED) && node.shown().reason().contains(EXPLAINED));

        assert_eq!(node.replies.len() + node.reachable_maps.len(), 1);
        node.end_job(Lane::Bulk);
        assert_eq!(node.replies.len() + node.reachable_maps.len(), 2);
    }
}

#[test]
fn calls_are_answered_in_order_each_on_the_world_as_its_job_found_it() {
    let mut node = holding_jobs(OPEN, &[]);
    let first = node.call(vec![pose(GOAL)], true);
    node.send("map_updates", door(SHUT, 7.0));
    let [second, third] = [(); 2].map(|()| node.call(vec![pose(GOAL)], true));
    node.end_job(Lane::Bulk);
    node.send("map", grid(OPEN, 8.0));
    node.release_jobs();
    assert_eq!(replies(&node), [(first, Status::Reachable), (second, Status::Unreachable), (third, Status::Reachable)]);
    let stamps = node.replies.iter().map(|(_, reports)| reports[0].map_stamp);
    assert!(stamps.eq([0.0, 7.0, 8.0].map(Stamp::from_seconds)));
}

#[test]
fn a_mirror_follows_every_input_and_keeps_its_work_while_there_is_none() {
    let mut node = Node::in_house(OPEN, &[]);
    let removal = Obstacle { id: "cart".into(), action: ObstacleAction::Remove };
    let removal = Content::Obstacles(ObstacleArray { header: header("map", 0.0), obstacles: vec![removal] });
    let larger = Content::Grid(full(cells(70, 40, |x, y| i8::from(x == 40 && y > 4) * 100), 0.0));
    for (topic, content, status) in [
        ("obstacles", barrier("cart", 0.0, 0.0), "unreachable"),
        ("obstacles", removal, "reachable"),
        ("map_updates", door(SHUT, 0.0), "unreachable"),
        ("map", larger, "reachable"),
    ] {
        node.send(topic, content);
        assert_eq!(node.status(GOAL), status);
    }
    let labellings = node.diagnostic("labellings");
    assert_eq!((node.status(WEST), node.diagnostic("labellings")), ("reachable".into(), labellings));
    node.set(&[("robot_radius", "0.7")]);
    assert_eq!(node.status(GOAL), "unreachable");
    node.set(&[("footprint", "'[[0.2, 0.2], [-0.2, 0.2], [-0.2, -0.2], [0.2, -0.2]]'")]);
    assert_eq!(node.status(GOAL), "reachable");
}

#[test]
fn a_refusal_waits_a_quarter_of_a_second_for_its_explanation_and_the_next_one_has_it_at_once() {
    let mut node = holding_jobs(SHUT, &[]);
    let id = node.begin(&[pose(GOAL)], "");
    node.wait(0.24);
    assert_eq!((node.code(id), node.gate(WEST)), (None, 0));
    node.wait(0.02);
    let result = node.result(id).unwrap();
    assert!(result.code == 208 && result.message.ends_with("is shut in"), "{result:?}");
    node.end_job(Lane::Goal);
    assert!(node.ask(&[pose(GOAL)], "").message.contains(EXPLAINED));
}

#[test]
fn an_explanation_is_not_used_once_the_map_has_changed() {
    let mut node = holding_jobs(SHUT, &[("robot_radius", "0.6")]);
    let id = node.begin(&[pose(GOAL)], "");
    node.send("map_updates", door(OPEN, 0.0));
    node.set(&[("robot_radius", "0.1")]);
    node.end_job(Lane::Goal);
    assert_eq!(node.code(id), Some(0));

    node.release_jobs();
    node.set(&[("robot_radius", "0.6")]);
    assert!(node.ask(&[pose(GOAL)], "").message.contains("the gap at"));
    node.send("map_updates", door(SHUT, 0.0));
    assert!(!node.ask(&[pose(GOAL)], "").message.contains("the gap at"));
}

#[test]
fn a_tree_is_told_to_wait_or_to_give_up_though_no_job_ends() {
    for (map, fate) in [(house(OPEN), Fate::Wait), (house(SHUT), Fate::GiveUp(208))] {
        let mut node = Node::in_nav2(&map, &[]);
        node.holds_jobs = true;
        node.costmap(inflated(&map, |x, _| x == 30));
        assert!(node.says_yes(GOAL, "starts_blocked"));
        let is_hopeless = node.says_yes(GOAL, "is_hopeless");
        let why = node.begin(&[pose(GOAL)], "why");
        node.wait(0.3);
        assert_eq!(if is_hopeless { Fate::GiveUp(node.code(why).unwrap()) } else { Fate::Wait }, fate);
    }
}

#[test]
fn each_watched_goal_gets_its_verdict_in_order_and_a_late_one_is_put_right() {
    let mut node = holding_jobs(SHUT, &[]);
    [GOAL, WEST, GOAL].into_iter().for_each(|goal| node.watch(pose(goal)));
    node.wait(0.1);
    assert!(node.verdicts.is_empty());
    node.end_job(Lane::Goal);
    node.wait(0.1);
    node.send("map_updates", door(OPEN, 0.0));
    node.end_job(Lane::Goal);
    assert_eq!(statuses(&node.verdicts), [Status::Unreachable, Status::Reachable].repeat(2));
    assert_eq!(node.passed_on, [pose(WEST)]);
    assert!(node.drawing.unwrap().markers.iter().all(|marker| marker.namespace != "cycle"));
}

#[test]
fn a_result_counts_only_from_the_event_that_tells_of_it() {
    let mut node = holding_jobs(SHUT, &[]);
    let id = node.begin(&[pose(GOAL)], "");
    let end = node.run_job(Lane::Goal).unwrap();
    node.wait(0.2);
    assert_eq!(node.code(id), None);
    node.take(end);
    assert_eq!(node.code(id), Some(208));
}

#[test]
fn a_late_blockage_never_follows_the_word_that_the_way_is_clear() {
    let costmap = |is_shut: bool| -> Grid { inflated(&house(OPEN), |x, _| is_shut && x == 30) };
    let mut node = Node::in_nav2(&house(OPEN), &[("gate.patience", "10")]);
    node.costmap(costmap(SHUT));
    let id = node.begin(&[pose(GOAL)], "wait");
    node.holds_jobs = true;
    node.wait(1.1);
    assert!(node.has_job(Lane::Bulk));
    node.costmap(costmap(OPEN));
    assert!(node.code(id).is_some_and(|code| code != 0));
    node.release_jobs();
    assert_eq!(Vec::from_iter(node.blockages.iter().map(Option::is_some)), [false, true, true, false]);
}

#[test]
fn a_slow_reachable_map_and_a_stream_of_calls_take_turns() {
    let mut node = holding_jobs(OPEN, &[]);
    node.take(Event::WantsReachableMap(true));
    (0..10).for_each(|_| _ = node.call(vec![pose(GOAL)], true));
    for turn in 0..8 {
        node.send("map", grid(turn % 4 < 2, 0.0));
        node.wait(1.5);
        node.end_job(Lane::Bulk);
    }
    assert_eq!((node.replies.len(), node.reachable_maps.len()), (4, 4));
}
