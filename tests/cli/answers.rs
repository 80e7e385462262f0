//! Sentences, JSON and exit codes.

use goal_reachability::Point;
use goal_reachability::files::load_map;
use goal_reachability::grid::{Options, verify_cycle};
use serde_json::{Value, json};

use crate::{Desk, SHUT_IN};

fn point(pair: &Value) -> Point {
    Point::new(pair[0].as_f64().unwrap(), pair[1].as_f64().unwrap())
}

#[test]
fn check_prints_a_line_for_each_goal_in_order() {
    let desk = Desk::new();
    let answers = desk.run(&format!("{SHUT_IN} --goal 7,7 --goal 2.5,2.2 --goal -3.5,-2 --json")).json(1);
    let statuses: Vec<_> = answers.iter().map(|answer| &answer["status"]).collect();
    assert_eq!(statuses, ["unreachable", "reachable", "goal_occupied", "goal_outside_map"]);
    assert_eq!(answers[3]["goal"], json!([-3.5, -2.0]));
    assert!(answers[0].get("pinch").is_none() && answers[1]["cycle"].is_null());

    let mut options = Options::default();
    options.robot_radius = 0.22;
    let cycle: Vec<Point> = answers[0]["cycle"].as_array().unwrap().iter().map(point).collect();
    let [start, goal] = ["start_used", "goal_used"].map(|key| point(&answers[0][key]));
    verify_cycle(&load_map(desk.path("office.yaml")).unwrap().grid, &options, &cycle, start, goal).unwrap();
}

#[test]
fn a_robot_under_the_passable_radius_gets_through() {
    let desk = Desk::new();
    let answer = &desk.run(&format!("{SHUT_IN} --explain --json")).json(1)[0];
    assert_eq!(answer["may_open"], false);
    assert!((point(&answer["pinch"]) - Point::new(13.0, 5.0)).norm() < 0.2);
    assert!(answer["nearest_reachable"].is_array());
    let radius = answer["passable_radius"].as_f64().unwrap();
    desk.run(&SHUT_IN.replace("0.22", &(radius - 0.001).to_string())).assert_says(0, "Goal (14, 6.5): reachable.");
    desk.run(&SHUT_IN.replace("0.22", &radius.to_string())).assert_says(1, "Goal (14, 6.5): unreachable.");
}

#[test]
fn each_model_option_reaches_the_model() {
    let desk = Desk::new();
    for (pixels, flags, without, with) in [
        ("0 0 100 0  0 100 0 0", "--connectivity 4", "reachable", "unreachable"),
        ("0 255 0 0  0 255 0 0", "--allow-unknown false", "reachable", "unreachable"),
        ("0 99 0 0  0 99 0 100", "--grid-kind costmap --goal-tolerance 1", "goal_occupied", "unreachable"),
        ("0 70 0 100  0 70 0 0", "--lethal-threshold 70", "reachable", "unreachable"),
        ("0 0 0 0  100 0 0 0", "--start-tolerance 1", "start_occupied", "reachable"),
        ("0 0 0 0  0 0 0 100", "--goal-tolerance 1", "goal_occupied", "reachable"),
        ("0 100 0 0  0 0 0 0", "--robot-radius 1", "reachable", "unreachable"),
    ] {
        desk.write_map("raw", format!("P2 4 2 255 {pixels}"));
        for (flags, status) in [("", without), (flags, with)] {
            let answers = desk.run(&format!("check map.yaml --start 0.5,0.5 --goal 3.5,0.5 --json {flags}"));
            assert_eq!(answers.json(i32::from(status != "reachable"))[0]["status"], status, "{pixels} {flags}");
        }
    }
}

#[test]
fn grey_walls_that_are_no_obstacles_get_a_warning() {
    let desk = Desk::new();
    let check = "check map.yaml --start 0.5,0.5 --goal 2.5,0.5";
    for (mode, remedy) in [("scale", "the highest value is 82"), ("trinary", "lower occupied_thresh")] {
        desk.write_map(mode, "P2 3 1 255  254 110 254");
        let run = desk.run(check);
        run.assert_says(0, ": reachable");
        assert!(run.stderr.starts_with("warning: map.yaml: no cell reaches lethal_threshold"), "{run:?}");
        assert!(run.stderr.contains(remedy), "{run:?}");
    }
    desk.write_map("scale", "P2 3 1 255  254 110 254");
    assert_eq!(desk.run(&format!("{check} --lethal-threshold 80 --json")).json(1)[0]["status"], "unreachable");
    desk.write_map("trinary", "P2 3 1 255  254 205 254");
    assert_eq!(desk.run(&format!("{check} --json")).json(0).len(), 1);
}

#[test]
fn scene_names_the_obstacle_that_decided() {
    let desk = Desk::new();
    let answer = &desk.run("scene yard.yaml --json").json(1)[0];
    assert_eq!([&answer["status"], &answer["decided_at"]], [&json!("unreachable"), &json!(7)]);
    assert_eq!(answer["blockers"], json!([0, 1, 2, 3, 4, 7]));
    desk.run("scene yard.yaml").assert_says(1, "Unreachable: obstacle 7");
    desk.run("scene slalom.yaml").assert_says(0, "Reachable");

    desk.write("on.yaml", "{start: [0, 0], goal: [1, 1], obstacles: [{points: [[5, 5]]}, {points: [[1, 1]]}]}");
    desk.run("scene on.yaml").assert_says(1, "Goal occupied: the robot at the goal would touch obstacle 1");
    desk.write("out.yaml", "{start: [0, 0], goal: [1, 1], bounds: [[0, 0], [2, 2]], obstacles: []}");
    desk.run("scene out.yaml").assert_says(1, "Start occupied: the start is not strictly inside the bounds");
}

#[test]
fn subdivide_gives_a_path_a_cycle_or_the_limit_that_stopped_it() {
    let desk = Desk::new();
    let path = &desk.run("subdivide slalom.yaml --json").json(0)[0]["path"];
    assert_eq!([&path[0], path.as_array().unwrap().last().unwrap()], [&json!([1.0, 1.0]), &json!([9.0, 9.0])]);
    assert!(desk.run("subdivide yard.yaml --json").json(1)[0]["cycle"].is_array());

    let stopped = &desk.run("subdivide yard.yaml --max-steps 5 --json").json(1)[0];
    assert_eq!([&stopped["status"], &stopped["steps"]], [&json!("undecided"), &json!(5)]);
    desk.run("subdivide yard.yaml --max-steps 5").assert_says(1, "higher --max-steps");
    desk.run("subdivide yard.yaml --min-box 2").assert_says(1, "lower --min-box");

    let on_map = SHUT_IN.replace("check", "subdivide");
    desk.run(&on_map).assert_says(1, "Unreachable");
    desk.run(&on_map.replace("0.22", "0.1")).assert_says(0, "Reachable");
}
