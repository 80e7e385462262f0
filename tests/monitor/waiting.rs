//! A way that is shut for now: the questions, asked as the behaviour tree asks them.

use goal_reachability::grid::Grid;
use goal_reachability::monitor::{Content, GateResult};

use crate::house::*;
use crate::nav2::{Fate, Pairs, inflated};
use crate::node::Node;

const PATIENT: (&str, &str) = ("gate.patience", "10");
const GIVE_UP: (&str, &str) = ("gate.give_up", "true");

fn someone_in_the_doorway() -> Grid {
    inflated(&house(OPEN), |x, y| x == 30 && (18..22).contains(&y))
}

/// Waits as the tree does, while Nav2 publishes a costmap each second. Returns the seconds spent, and the refusal.
fn wait(node: &mut Node, mut first: &str, costmap: impl Fn(f64) -> Grid) -> (f64, Option<GateResult>) {
    let began = node.time();
    node.costmap(costmap(0.0));
    while node.says_yes(GOAL, std::mem::replace(&mut first, "is_blocked")) {
        if node.says_yes(GOAL, "is_hopeless") {
            return (node.time() - began, Some(node.ask(&[pose(GOAL)], "why")));
        }
        let id = node.begin(&[pose(GOAL)], "wait");
        while node.result(id).is_none() {
            node.wait(1.0);
            node.costmap(costmap(node.time() - began));
        }
        assert!(node.time() - began < 1000.0);
    }
    (node.time() - began, None)
}

#[test]
fn the_robot_goes_on_with_the_first_costmap_that_shows_an_opening() {
    let mut node = Node::in_nav2(&house(OPEN), &[PATIENT]);
    let costmap = |seconds| if seconds < 7.5 { someone_in_the_doorway() } else { inflated(&house(OPEN), |_, _| false) };
    let (seconds, refusal) = wait(&mut node, "starts_blocked", costmap);
    assert!(refusal.is_none() && (8.0..8.1).contains(&seconds), "{seconds}");
    assert_eq!([node.logged("waiting up to"), node.logged("going on")], [1, 1]);
    let log = node.log.concat();
    let (x, y) = log.split_once("to open at (").unwrap().1.split_once(')').unwrap().0.split_once(", ").unwrap();
    assert!((x.parse::<f64>().unwrap() - 3.05).hypot(y.parse::<f64>().unwrap() - 2.0) < 0.1, "{x}, {y}");
}

#[test]
fn the_markers_show_the_wait_until_nobody_asks_any_more() {
    let mut node = Node::in_nav2(&house(OPEN), &[PATIENT]);
    let is_drawn =
        |node: &Node| node.drawing.as_ref().unwrap().markers.iter().any(|marker| marker.namespace == "waiting");
    node.costmap(someone_in_the_doorway());
    assert!(node.fate(GOAL) == Fate::Wait && !is_drawn(&node));
    node.begin(&[pose(GOAL)], "wait");
    assert!(is_drawn(&node));
    node.wait(7.0);
    assert!(!is_drawn(&node));
}

#[test]
fn spent_patience_hands_over_to_nav2_and_starts_afresh_only_with_a_new_navigation() {
    let hybrid: Pairs = &[("GridBased.plugin", "nav2_smac_planner/SmacPlannerHybrid")];
    for (own, planner, expected) in
        [(&[][..], &[][..], 2.0..3.1), (&[], hybrid, 7.0..8.1), (&[PATIENT], hybrid, 10.0..11.1)]
    {
        let mut node = Node::in_nav2(&house(OPEN), own);
        node.planner_server(planner);
        let costmap = inflated(&house(OPEN), |x, _| (29..32).contains(&x));
        for _ in 0..2 {
            let (seconds, refusal) = wait(&mut node, "starts_blocked", |_| costmap.clone());
            assert!(expected.contains(&seconds) && refusal.is_none(), "{seconds}");
            // Nav2's longest recovery passes, and it plans again.
            node.wait(12.0);
            assert!(wait(&mut node, "is_blocked", |_| costmap.clone()).0 < 0.01);
        }
    }
}

#[test]
fn giving_up_when_the_patience_ends_is_the_users_choice() {
    let mut node = Node::in_nav2(&house(OPEN), &[PATIENT, GIVE_UP]);
    let (seconds, refusal) = wait(&mut node, "starts_blocked", |_| someone_in_the_doorway());
    let refusal = refusal.unwrap();
    assert!((10.0..11.1).contains(&seconds) && refusal.code == 208 && refusal.message.contains("gate.patience"));
}

#[test]
fn another_clients_goal_changes_neither_the_patience_nor_the_reason() {
    let mut node = Node::in_nav2(&house(OPEN), &[PATIENT, GIVE_UP]);
    for second in 0..=10 {
        node.costmap(someone_in_the_doorway());
        assert_eq!(node.says_yes(GOAL, "is_hopeless"), second == 10);
        let others = [WEST, [5.05, 3.05], [9.0, 1.0]].map(|goal| node.fate(goal));
        assert_eq!(others, [Fate::Plan, Fate::Wait, Fate::GiveUp(204)]);
        node.wait(1.0);
    }
    assert_eq!(node.ask(&[pose(GOAL)], "why").code, 208);
}

#[test]
fn a_goal_that_is_sent_again_and_again_still_gets_to_nav2s_recoveries() {
    let mut node = Node::in_nav2(&house(OPEN), &[]);
    let mut is_blocked = |second: u8| {
        node.wait(1.0);
        node.costmap(someone_in_the_doorway());
        node.says_yes([5.05, 1.0 + 0.3 * f64::from(second)], "is_blocked")
    };
    assert_eq!([0, 1, 2, 3, 4].map(&mut is_blocked), [true, true, true, false, false]);
}

#[test]
fn a_robot_that_is_not_sure_of_its_pose_does_not_stand_still() {
    let mut node = Node::in_nav2(&house(OPEN), &[PATIENT]);
    node.costmap(someone_in_the_doorway());
    for (deviation, fate) in [(0.1, Fate::Wait), (0.5, Fate::Plan)] {
        node.send("amcl_pose", Content::PoseDeviation(deviation));
        assert_eq!(node.fate(GOAL), fate);
    }
}

#[test]
fn two_shut_doors_end_the_goal_only_if_the_user_asks_for_that() {
    let doors = [20, 100];
    let map = cells(60, 120, |x, y| i8::from(x == 30 && doors.iter().all(|door: &i32| (y - door).abs() > 4)) * 100);
    let shut = |these: &[i32]| inflated(&map, |x, y| x == 30 && these.iter().any(|door| (y - door).abs() <= 4));
    for own in [&[][..], &[GIVE_UP]] {
        let mut node = Node::in_nav2(&map, own);
        let ending = (1..20).find_map(|visit| {
            let door = doors[visit % 2];
            node.wait(20.0);
            node.park([1.5, f64::from(door) * 0.1]);
            // Each clear forgets the door that is out of sight.
            let costmap = |seconds| if seconds == 0.0 { shut(&doors) } else { shut(&[door]) };
            wait(&mut node, "is_blocked", costmap).1.map(|refusal| (visit, refusal))
        });
        assert_eq!(ending.as_ref().map(|(visit, refusal)| (*visit, refusal.code)), own.first().map(|_| (5, 208)));
        assert!(
            ending.iter().all(|(_, refusal)| [", 2.05)", ", 10.05)"].iter().all(|door| refusal.message.contains(door)))
        );
    }
}

#[test]
fn a_patrol_that_gets_past_its_waypoints_is_not_going_to_and_fro() {
    let map = cells(90, 40, |x, y| i8::from([30, 60].contains(&x) && !(15..25).contains(&y)) * 100);
    let (mut node, ends) = (Node::in_nav2(&map, &[GIVE_UP]), [START, [8.05, 2.05]]);
    let route: Vec<_> = (0..12).map(|leg| pose(ends[(leg + 1) % 2])).collect();
    for leg in 0..10 {
        node.park(ends[leg % 2]);
        node.settle(inflated(&map, |x, _| x == [30, 60][leg % 2]));
        assert_eq!(["is_blocked", "is_hopeless"].map(|it| node.ask(&route[leg..], it).code == 0), [true, false]);
    }
}

#[test]
fn one_door_that_shuts_again_and_again_does_not_end_the_goal() {
    let mut node = Node::in_nav2(&house(OPEN), &[PATIENT, GIVE_UP]);
    for x in [0.5, 2.0, 0.5, 2.0, 0.5, 2.0, 0.5] {
        node.park([x, 2.05]);
        let costmap =
            |seconds| if seconds < 2.5 { someone_in_the_doorway() } else { inflated(&house(OPEN), |_, _| false) };
        assert_eq!(wait(&mut node, "is_blocked", costmap).1, None);
        node.wait(30.0);
    }
}

#[test]
fn a_change_or_a_clear_that_no_patch_shows_makes_the_node_ask_for_the_costmap() {
    let mut node = Node::in_nav2(&house(OPEN), &[PATIENT]);
    node.global_costmap(&[("always_send_full_costmap", "false")]);
    node.wait(2.1);
    assert_eq!(node.fetches, 1);
    node.costmap(someone_in_the_doorway());
    node.begin(&[pose(GOAL)], "wait");
    node.wait(1.0);
    assert_eq!(node.fetches, 1);
    node.wait(1.0);
    assert_eq!(node.fetches, 2);
}
