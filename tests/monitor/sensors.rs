//! What a sensor reports that is no obstacle.

use goal_reachability::monitor::Content;

use crate::house::*;
use crate::node::{Node, parameters};

const SENSORS: [(&str, &str); 3] = [("cloud_topics", "cloud"), ("scan_topics", "scan"), ("robot_radius", "0.1")];

fn standing(z: f64, pitch: f64, more: &[(&str, &str)]) -> Node {
    let mut node = Node::in_house(OPEN, &[&SENSORS[..], more].concat());
    node.send("tf_static", link("map", "base_link", tilted([START[0], START[1], z], pitch), None));
    node
}

/// Whether these points of the map's frame shut the door.
fn shuts(node: &mut Node, points: impl IntoIterator<Item = [f64; 3]>) -> bool {
    node.send("cloud", observation("cloud", header("map", 0.0), points));
    node.status(GOAL) == "unreachable"
}

/// A scanner on the robot sees a straight line, this far ahead in its own plane, from the south wall to the north one.
fn scan_shuts(node: &mut Node, z: f64, pitch: f64, ahead: f64) -> bool {
    node.send("tf_static", link("base_link", "laser", tilted([0.0, 0.0, z], pitch), None));
    let line = (-50..50).map(|step| [ahead, 0.05 * f64::from(step), 0.0]);
    node.send("scan", observation("scan", header("laser", 0.0), line));
    node.status(GOAL) == "unreachable"
}

#[test]
fn the_floor_is_where_the_robot_stands() {
    for storey in [0.0, 0.3, 3.0, -3.0] {
        let mut node = standing(storey, 0.0, &[]);
        assert_eq!([0.02, 0.5, 2.4].map(|height| shuts(&mut node, curtain(storey + height))), [false, true, false]);
    }
}

#[test]
fn a_ramp_is_floor_and_so_is_level_ground_under_a_robot_that_leans() {
    let rise = 2.0 * 10_f64.to_radians().tan();
    let mut uphill = standing(0.0, -10.0, &[]);
    assert_eq!([rise, rise + 0.4].map(|z| shuts(&mut uphill, curtain(z))), [false, true]);
    let mut leaning = standing(0.0, 10.0, &[]);
    assert_eq!([0.0, -rise, 0.4].map(|z| shuts(&mut leaning, curtain(z))), [false, false, true]);
}

#[test]
fn the_floor_is_at_base_footprint_if_there_is_one() {
    let mut node = standing(0.4, 0.0, &[]);
    assert!(!shuts(&mut node, curtain(0.3)));
    node.send("tf_static", link("base_link", "base_footprint", tilted([0.0, 0.0, -0.4], 0.0), None));
    assert_eq!([0.02, 0.3].map(|z| shuts(&mut node, curtain(z))), [false, true]);
}

#[test]
fn heights_that_the_user_set_stay_in_the_grids_frame() {
    let heights = [("cloud_min_height", "0.1"), ("cloud_max_height", "2.0")];
    // The lines by which a stored copy of a released reachability.yaml is known.
    let others = [
        ("heights_from", "auto"),
        ("robot_frame", "base_link"),
        ("global_frame", "map"),
        ("robot_radius", "0.0"),
        ("connectivity", "8"),
        ("allow_unknown", "true"),
        ("goal_tolerance", "0.0"),
        ("map_timeout", "0.0"),
        ("gate.fresh_timeout", "6.0"),
    ];
    let shipped = parameters(&[&others[..], &SENSORS, &heights].concat());
    for (sections, is_from_floor) in [
        (vec![shipped.clone()], true),
        (vec![parameters(&SENSORS), parameters(&heights)], false),
        (vec![shipped.clone(), parameters(&heights[..1])], false),
        (vec![shipped, parameters(&[("cloud_max_height", "1.0"), ("heights_from", "floor")])], true),
    ] {
        let mut node = Node::start(&sections, &[]);
        node.send("map", grid(OPEN, 0.0));
        node.send("tf_static", link("map", "base_link", tilted([START[0], START[1], 3.0], 0.0), None));
        assert_eq!([3.5, 0.5].map(|z| shuts(&mut node, curtain(z))), [is_from_floor, !is_from_floor]);
        assert!(scan_shuts(&mut node, 0.2, 0.0, 1.0));
    }
}

#[test]
fn a_tilted_scanner_sees_no_wall_in_the_floor_or_the_ceiling() {
    let to_floor = 0.2 / 6_f64.to_radians().sin();
    assert!(!scan_shuts(&mut standing(0.0, 6.0, &[]), 0.2, 0.0, to_floor));
    assert!(!scan_shuts(&mut standing(0.0, 0.0, &[]), 0.2, 6.0, to_floor));
    assert!(!scan_shuts(&mut standing(0.0, 0.0, &[]), 0.2, -60.0, 3.0));
    assert!(scan_shuts(&mut standing(0.0, 0.0, &[]), 1.0, 6.0, 1.0));
}

#[test]
fn a_level_scanner_sees_walls_at_any_height() {
    for z in [-0.1, 0.0, 0.05, 0.3, 2.6] {
        assert!(scan_shuts(&mut standing(0.0, 0.0, &[]), z, 0.0, 1.0), "{z}");
    }
}

#[test]
fn points_outside_the_ranges_are_dropped() {
    let mut node = standing(0.0, 0.0, &[("obstacle_min_range", "0.6"), ("obstacle_max_range", "2.5")]);
    assert_eq!([0.4, 1.0, 2.6].map(|ahead| scan_shuts(&mut node, 0.2, 0.0, ahead)), [false, true, false]);
}

#[test]
fn a_sensor_that_is_turned_off_leaves_no_hits_and_no_complaint() {
    let mut node = standing(0.0, 0.0, &[("sensor_lifetime", "0")]);
    assert!(shuts(&mut node, curtain(1.0)));
    node.set(&[("cloud_topics", "['']")]);
    assert_eq!(node.status(GOAL), "reachable");
    assert!(!shuts(&mut node, curtain(1.0)));
    assert!(node.diagnostics().values.iter().all(|(key, _)| !key.contains("cloud")));
    node.set(&[("cloud_topics", "[cloud]")]);
    assert!(shuts(&mut node, curtain(1.0)));
}

#[test]
fn the_robot_is_no_obstacle_to_itself() {
    let mut node = Node::in_house(OPEN, &[]);
    node.send("obstacles", barrier("robot_3", 0.0, 0.0));
    node.set(&[("own_obstacle_id", "robot_3")]);
    assert_eq!(node.status(GOAL), "reachable");
    let [Content::Obstacles(mut fleet), Content::Obstacles(other)] =
        ["robot_3", "robot_4"].map(|id| barrier(id, 0.0, 0.0))
    else {
        unreachable!()
    };
    fleet.obstacles.extend(other.obstacles);
    node.send("obstacles", Content::Obstacles(fleet));
    assert_eq!(node.check(pose(GOAL)).answer.unwrap().blockers(), ["robot_4"]);
}
