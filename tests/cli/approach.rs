//! `approach`. The poses themselves are judged in tests/approach.rs.

use serde_json::json;

use crate::Desk;

const APPROACH: &str = "approach office.yaml --start 1.5,1 --robot-radius 0.22";

#[test]
fn each_target_gets_a_line_in_order_with_its_poses_or_its_proof() {
    let desk = Desk::new();
    let lines = desk
        .run(&format!(
            "{APPROACH} --json --count 2 --target '[[6, 7], [7, 7]]' --targets stations.csv --max-distance 0.8"
        ))
        .json(1);
    let read = Vec::from_iter(
        lines.iter().map(|line| json!([line["name"], line["status"], line["poses"].as_array().unwrap().len()])),
    );
    let expected = json!([
        [null, "reachable", 2],
        ["charger", "reachable", 2],
        ["kitchen", "reachable", 2],
        ["store room", "unreachable", 0]
    ]);
    assert_eq!(json!(read), expected);
    assert_eq!(json!([lines[0]["target"], lines[2]["target"]]), json!([[[6.0, 7.0], [7.0, 7.0]], [7.0, 7.0]]));
    assert!(lines[3]["cycle"].is_array() && lines[2]["poses"][0]["travel"].as_f64() > Some(7.0));
}

#[test]
fn sentences_say_where_to_stand_and_a_picture_shows_it() {
    let desk = Desk::new();
    desk.run(&format!("{APPROACH} --target 7,7 --picture one.png")).assert_says(0, "reachable.\n  Stand at (");
    desk.run(&format!("{APPROACH} --target 14,6.5 --target -90,0 --max-distance 0.5 --picture two.png"))
        .assert_says(1, "Every place to stand is cut off");
    assert!(["one.png", "two.png"].iter().all(|name| std::fs::read(desk.path(name)).unwrap().starts_with(b"\x89PNG")));
}

#[test]
fn bad_input_is_named_and_a_bad_target_leaves_the_others_answered() {
    let desk = Desk::new();
    for (arguments, cause) in [
        ("--target 7,7 --min-distance 2", "min_distance, 2, is above max_distance"),
        ("--target 7,7 --count 101", "from 1 to 100"),
        ("--target nan,7", "not a finite number"),
        ("--target '[[1, 2], [3]]'", "a vertex is not two numbers"),
        ("--targets stations.csv --picture office.png", "office.png"),
        ("", "--target"),
    ] {
        let run = desk.run(&format!("{APPROACH} {arguments}"));
        assert!(run.code == Some(2) && run.stderr.contains(cause), "{run:?}");
    }
    let run = desk.run(&format!(
        "{APPROACH} --target '[[0, 0], [1, 1], [1, 0], [0, 1]]' --target '[]' --target 7,7 --picture it.png"
    ));
    assert!(run.code == Some(2) && run.stderr.contains("target 1: ") && run.stdout.contains("Stand at"), "{run:?}");
}
