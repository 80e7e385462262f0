//! `--goals`, footprints and yaws.

use serde_json::json;

use crate::Desk;

const CHECK: &str = "check office.yaml --start 1.5,1 --robot-radius 0.22";
const CART: &str = "check bend.yaml --footprint '[[0.9, 0.3], [-0.9, 0.3], [-0.9, -0.3], [0.9, -0.3]]' --start 2,1.5,0";

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let desk = Desk::new();
    let utf16 = |text: &str| [0xFF, 0xFE].into_iter().chain(text.encode_utf16().flat_map(u16::to_le_bytes)).collect();
    let texts = [
        "name,x,y\nKüche 1,2.5,1\ndock,14,6.5\n",
        "\u{FEFF}sep=;\r\nStations, 2 floors;;\r\n;;\r\nY (m);Station;X (m);note\r\n1;Küche 1;2,5;\"a;\r\nb\"\r\n;;\r\n6,5;dock;14\r\n",
        "```csv\nname,x,y\nKüche 1,2.5,1\ndock,14,6.5\n```\n",
        "# exported\n\nKüche 1\t2.5\t1\ndock\t14\t6.5\t\t\n",
        "\"Küche 1\"  2.5  1   # first\ndock 14 6.5\n",
        "| id | name | pos_x_mm | pos_y_mm |\n|---|---|---|---|\n| 1 | Küche 1 | 2500 | 1000 |\n| 2 | dock | 14000 | 6500 |\n",
        "2.5, 1, 0, Küche 1\n14, 6.5, -1.57, dock\n",
        "# x,y,name\n\"2,5\",1,Küche 1\n14,\"6,5\",dock\n",
        "waypoints:\n  Küche 1:\n    pose: [2.5, 1, 0]\n    orientation: [1, 0, 0, 0]\n  dock:\n    pose:\n      - 14\n      - 6.5\n      - 0\n",
        r#"[{"name": "Küche 1", "x": 2.5, "y": 1}, {"name": "dock", "x": 14, "y": 6.5}]"#,
    ];
    let legacy = b"name;x;y\rK\xFCche 1;2,5;1\rdock;14;6,5".to_vec();
    for bytes in texts.iter().map(|text| text.as_bytes().to_vec()).chain([utf16(texts[3]), legacy]) {
        desk.write("goals", &bytes);
        let lines = desk.run(&format!("{CHECK} --json --goals - < goals")).json(1);
        let read: Vec<_> = lines.iter().map(|line| json!([line["name"], line["goal"]])).collect();
        assert_eq!(
            read,
            [json!(["Küche 1", [2.5, 1.0]]), json!(["dock", [14.0, 6.5]])],
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
    let run = desk.run(&format!("{CHECK} --goal 2,1 --goals goals"));
    run.assert_says(1, "\ndock (14, 6.5): unreachable.");
    assert!(run.stdout.ends_with("2 of 3 goals reachable. Not reachable: dock.\n"), "{run:?}");
}

#[test]
fn what_is_ambiguous_or_broken_is_refused_with_its_line() {
    let desk = Desk::new();
    for (text, cause) in [
        ("", "holds no goal"),
        ("x,y\n", "holds no goal"),
        ("2,5,1,0\n", "line 1: has 4 numbers"),
        ("x,y\n2,5,1\n", "line 2: has 3 cells, and the header 2"),
        ("1,2.5,1\n2,14,6\n", "line 1: its three numbers may be"),
        ("2.5 1 90\n", "line 1: its third number is no yaw"),
        ("name,x,y\na,2,1\nb,,1\n", "line 3: has no x"),
        ("a,2,1\nb,two,1\nc,2,1\n", "line 2: x is \"two\""),
        (",1\n2,1\n3,1\n", "line 1: has no two numbers"),
        ("a,2,\nb,2,1\n", "line 1: has no two numbers"),
        ("#DIV/0!,1\n2,1\n3,1\n", "line 1: has no two numbers"),
        ("x,y\n2,1\n#N/A,1\n", "line 3: x is \"#N/A\""),
        ("a,two,1\nb,2,1\n", "line 1: has no two numbers"),
        ("x;y\n1,5;2\n1.234;2\n", "line 2: \"1,5\" has a decimal comma"),
        ("x,y\n\"1,234\",2\n", "line 2: \"1,234\" may have"),
        ("east,north\n2,1\n", "line 1: names no column x"),
        ("start_x,goal_x,y\n1,2,1\n", "line 1: both"),
        ("x,y\nnan,1\n", "line 2: x is \"nan\""),
        ("waypoints:\n  a:\n    pose: [1]\n", "a: a goal needs"),
        ("name,x,y,note\na,2,1,\"19 in\nb,7,7,\n", "line 2: has a quote that is not closed"),
        ("```yaml\na: [2, 1]\n```\n", "is not valid YAML"),
        ("PK\x03\x04", "is a spreadsheet's own file"),
    ] {
        desk.write("goals.csv", text);
        desk.run(&format!("{CHECK} --goals goals.csv")).assert_refused(&format!("goals.csv: {cause}"));
    }
}

#[test]
fn a_yaw_is_read_in_each_of_its_forms() {
    let desk = Desk::new();
    for (text, statuses) in [
        ("x,y,yaw\n5,3.5,0\n5,3.5,1.57\n5,3.5,\n", &["reachable", "goal_occupied", "reachable"][..]),
        ("x,y,heading (deg)\n5,3.5,180\n5,3.5,90\n", &["reachable", "goal_occupied"]),
        ("x,y,qz,qw\n5,3.5,0,1\n5,3.5,0.7,0.7\n", &["reachable", "goal_occupied"]),
        (
            "waypoints:\n  a: {pose: [5, 3.5, 0], orientation: [0.7, 0, 0, 0.7]}\n  b: {pose: [5, 3.5, 3.14]}\n",
            &["goal_occupied", "reachable"],
        ),
    ] {
        desk.write("goals", text);
        let lines = desk.run(&format!("{CART} --goals goals --json")).json(1);
        assert_eq!(lines.iter().map(|line| line["status"].as_str().unwrap()).collect::<Vec<_>>(), statuses, "{text}");
    }
}

#[test]
fn poses_are_found_in_any_nesting_beside_other_settings() {
    let desk = Desk::new();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/goal_lists")).unwrap().flatten() {
        let run = desk.run(&format!("{CHECK} --json --goals {}", file.path().display()));
        let read = run.stdout.lines().map(|line| {
            let line: serde_json::Value = serde_json::from_str(line).unwrap();
            json!([line["name"], line["goal"], line["goal_yaw"].as_f64().map(|yaw| (yaw * 100.0).round())])
        });
        let yaws =
            if file.file_name().to_string_lossy().starts_with("graph") { [None; 2] } else { [157.0, 0.0].map(Some) };
        assert_eq!(
            json!(Vec::from_iter(read)),
            json!([["press", [7.0, 7.0], yaws[0]], ["dock", [2.0, 1.0], yaws[1]]]),
            "{file:?} {run:?}"
        );
    }
}

#[test]
fn nothing_is_left_out_or_guessed_in_silence() {
    let desk = Desk::new();
    for (text, counts, warning) in [
        ("name,x,y\na,2,1\n#2 press,7,7\nConsumables,9,8\n", "3 goals, 0", ""),
        (r#"[{"name": "Lift \ud83d\uded7", "x": 7, "y": 7}]"#, "1 goal, 0", ""),
        ("name,x,y\na,2,1\nb,7,7\nTotal,9,8\n", "2 goals, 0", "Total: is the sum"),
        ("name,x,y\na,2,1\n#b,7,7\n", "1 goal, 0", "line 3: is a comment"),
        ("x,y\n2,1\n\npath,stops\n1,2\n", "1 goal, 0", "line 4: begins another table"),
        ("x,y,yaw\n2,1,north\n7,7,1\n", "2 goals, 1", "goal 1: the heading cannot be read"),
        ("x,y,yaw\n2,1,90\n", "1 goal, 1", "read as degrees"),
        ("- {x: 2, y: 1, yaw: 10}\n", "1 goal, 0", "may be radians or degrees"),
        ("a: {position: [2, 1, 0], orientation: [0, 0, 0, 1]}\n", "1 goal, 0", "w first or last"),
        ("waypoints: [2, 1, 0, 7, 7, 1.57, 3, 1, 0]\n", "3 goals, 3", "read as x, y and yaw"),
        ("goals:\n- [2, 1]\n- [7, seven]\n", "1 goal, 0", "goals 2: not taken for a goal"),
        ("pid: [1, 2, 0]\ngoals:\n- [2, 1]\n- [7, 7]\n", "2 goals, 0", "pid: not taken for a goal"),
        ("max_velocity: [1, 0, 1]\nminibar: [2, 1]\n", "2 goals, 1", "goals: max_velocity: is named like a setting"),
        ("- {frame_id: odom, x: 2, y: 1}\n", "1 goal, 0", "odom: this frame"),
    ] {
        desk.write("goals", text);
        let run = desk.run(&format!("{CHECK} --goals goals"));
        assert!(run.stdout.starts_with(&format!("Read {counts} with a heading.")), "{text}: {run:?}");
        assert!(run.stderr.contains(warning) && run.stderr.is_empty() == warning.is_empty(), "{text}: {run:?}");
    }
}

#[test]
fn a_footprint_gives_a_cage_and_no_cycle_and_a_bad_one_is_refused() {
    let desk = Desk::new();
    let answer = &desk.run(&format!("{CART} --goal 10,7 --explain --json --picture cage.png")).json(1)[0];
    assert!(
        answer["cycle"].is_null() && answer["cage"].as_array().unwrap().len() >= 4 && answer["pinch"].is_array(),
        "{answer}"
    );
    desk.run("check bend.yaml --start 2,1.5,0 --goal 10,7 --robot-radius 0.3").assert_says(0, "reachable");
    desk.run(&format!("{CART} --goal 10,7,90")).assert_refused("radians");
    for (polygon, cause) in
        [("[[0, 0], [1, 1]]", "fewer than three"), ("[[99, 0], [0, 1], [0, -1]]", "too large"), ("0.3", "brackets")]
    {
        desk.run(&format!("check bend.yaml --start 2,1.5 --goal 10,7 --footprint '{polygon}'")).assert_refused(cause);
    }
}

#[test]
fn a_scene_says_what_to_move_only_when_asked() {
    let desk = Desk::new();
    assert!(desk.run("scene yard.yaml --json").json(1)[0].get("to_move").is_none());
    let answer = &desk.run("scene yard.yaml --explain --json --picture yard.svg").json(1)[0];
    assert_eq!((answer["to_move"].as_array().unwrap().len(), &answer["to_move_is_fewest"]), (1, &json!(true)));
    assert!(desk.read("yard.svg").contains(&format!(">move {}<", answer["to_move"][0])));
}

#[test]
fn a_damaged_list_is_read_or_refused_and_never_panics() {
    let lists = [
        "Site 4\nname;x (mm);y (mm);yaw_deg\n\"dock; east\";1500,5;1000;90\n#3;7000;7000;\n",
        "# x y\n1.5 1 0.3\n(7, 7)\n",
        "waypoints:\n  a:\n    pose: [1.5, 1, 0]\n    orientation: [1, 0, 0, 0]\n",
    ];
    let words: Vec<&str> =
        "\"|,|;|\t| |\n|#|// |-|\u{2212}|\u{b0}|e999|.|[|]|(|{|: |x|\u{feff}|\u{a0}|='".split('|').collect();
    let (desk, mut codes) = (Desk::new(), [0; 3]);
    for seed in 0..150 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut parts: Vec<String> = lists[seed as usize % 3].chars().map(String::from).collect();
        for _ in 0..rng.usize(1..5) {
            let at = rng.usize(..parts.len());
            parts[at] = [words[rng.usize(..words.len())], &parts[at]][..rng.usize(..3)].concat();
        }
        desk.write("goals.csv", parts.concat());
        let run = desk.run(&format!("{CHECK} --goals goals.csv --footprint [[.1,0],[0,.1],[-.1,-.1]]"));
        assert!(run.code < Some(2) || run.stderr.starts_with("error: goals.csv: "), "seed {seed}: {run:?}");
        codes[run.code.unwrap() as usize] += 1;
    }
    assert!(codes[0] > 10 && codes[2] > 10, "{codes:?}");
}
