//! What to move: for every goal, as data, and never stale.

use std::time::Duration;

use goal_reachability::Point;
use goal_reachability::monitor::message::{Obstacle, ObstacleAction, ObstacleArray};
use goal_reachability::monitor::{Content, Limit, Report};
use nalgebra::Point3;

use crate::house::*;
use crate::node::Node;

fn change(node: &mut Node, id: &str, action: ObstacleAction) {
    let obstacles = vec![Obstacle { id: id.into(), action }];
    node.send("obstacles", Content::Obstacles(ObstacleArray { header: header("map", 0.0), obstacles }));
}

fn add(node: &mut Node, id: &str, points: &[[f64; 2]], radius: f64) {
    let points = points.iter().map(|&[x, y]| Point3::new(x, y, 0.0)).collect();
    change(node, id, ObstacleAction::Add { points, radius, lifetime: Some(Duration::ZERO) });
}

fn to_move(report: &Report) -> Vec<&str> {
    report.to_move.iter().flat_map(|it| &it.obstacles).map(String::as_str).collect()
}

#[test]
fn the_watched_verdict_never_names_an_obstacle_that_has_gone() {
    for (points, radius) in [(&[GOAL][..], 0.3), (&[[3.05, 1.4], [3.05, 2.6]], 0.05)] {
        let mut node = Node::in_house(OPEN, &[]);
        node.watch(pose(GOAL));
        ["pallet", "cart"].into_iter().for_each(|id| add(&mut node, id, points, radius));
        change(&mut node, "pallet", ObstacleAction::Remove);
        assert_eq!(
            (node.shown().answer.as_ref().unwrap().blockers(), to_move(node.shown())),
            (&["cart".into()][..], vec!["cart"])
        );
        assert!(node.log.last().unwrap().contains("cart") && !node.log.last().unwrap().contains("pallet"));
    }
}

#[test]
fn the_advice_follows_an_obstacle_that_is_not_on_the_cycle() {
    let mut node = Node::in_house(OPEN, &[]);
    add(&mut node, "door", &[[3.05, 1.4], [3.05, 2.6]], 0.05);
    node.watch(pose(GOAL));
    add(&mut node, "rope", &[[2.05, -0.1], [2.05, 4.1]], 0.02);
    node.wait(2.1);
    assert_eq!(to_move(node.shown()), ["door", "rope"]);
    let other = if node.shown().answer.as_ref().unwrap().blockers() == ["door"] { "rope" } else { "door" };
    change(&mut node, other, ObstacleAction::Remove);
    assert_eq!(to_move(node.shown()).len(), 1);
}

#[test]
fn a_noisy_scan_gives_one_verdict_a_second() {
    let mut node = Node::in_house(OPEN, &[("scan_topics", "[scan]"), ("robot_radius", "0.2")]);
    node.watch(pose(GOAL));
    for step in 0..30 {
        let hits = curtain(0.0).map(|[x, y, z]| [x + 0.1 * f64::from(step % 3), y, z]);
        node.send("scan", observation("scan", header("map", node.time()), hits));
        node.wait(0.1);
    }
    assert!((3..=5).contains(&node.verdicts.len()), "{}", node.verdicts.len());
}

#[test]
fn goals_behind_one_door_share_a_search_and_the_limit_is_reported() {
    for tolerance in ["0.0", "0.2"] {
        let mut node = Node::in_house(OPEN, &[("goal_tolerance", tolerance)]);
        add(&mut node, "shutter", &[[3.05, 1.4], [3.05, 2.6]], 0.05);
        let goals = (0..200).map(|step| pose([4.0 + 0.005 * f64::from(step), 2.0]));
        assert!(node.check_all(goals.collect(), None).iter().all(|report| to_move(report) == ["shutter"]));
    }
    let mut node = Node::in_house(OPEN, &[]);
    add(&mut node, "pallet", &[GOAL], 0.3);
    let reports = node.check_all(vec![pose(GOAL); 65], Some(&[]));
    assert_eq!((to_move(&reports[63]), reports[64].limit), (vec!["pallet"], Some(Limit::Searches)));
    assert!(reports[64].reason().contains("64 searches"));
}

#[test]
fn what_is_fixed_is_spared_on_a_grid_and_in_the_plane() {
    for map_topic in ["map", "''"] {
        let mut node = Node::new(&[("map_topic", map_topic)]);
        node.park(START);
        if map_topic == "map" {
            node.send("map", grid(OPEN, 0.0));
        }
        add(&mut node, "wall", &[[4.5, 1.0], [5.8, 2.0]], 0.05);
        add(&mut node, "fence", &[[4.5, 3.0], [5.8, 2.0]], 0.05);
        ["a", "b"].into_iter().for_each(|id| add(&mut node, id, &[[4.5, 1.0], [4.5, 3.0]], 0.05));
        let mut advise = |fixed| node.check_all(vec![pose(GOAL)], Some(fixed)).remove(0);
        assert_eq!(to_move(&advise(&["wall", "nothing"])), ["fence"]);
        let both = advise(&["wall", "fence"]);
        assert_eq!((to_move(&both), &both.positions[..]), (vec!["a", "b"], &[Point::new(4.5, 2.0); 2][..]));
        assert!(to_move(&advise(&["wall", "fence", "a"])).is_empty());
    }
}

#[test]
fn the_list_has_each_shape_with_what_is_left_of_its_lifetime() {
    let mut node = Node::in_house(OPEN, &[]);
    node.send("obstacles", barrier("door", 5.0, 0.0));
    node.wait(1.5);
    let [Obstacle { id, action: ObstacleAction::Add { lifetime: Some(left), .. } }] = &node.listed.obstacles[..] else {
        panic!()
    };
    assert!(id == "door" && (left.as_secs_f64() - 4.0).abs() < 0.01);
    node.wait(5.0);
    assert!(node.listed.obstacles.is_empty());
}
