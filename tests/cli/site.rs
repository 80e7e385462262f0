//! A site as it comes: keep-out zones, a footprint, an edit of the map, the gaps to widen, and misleading greys.

use serde_json::{Value, json};

use crate::Desk;

const CART: &str = "--footprint '[[0.9, 0.3], [-0.9, 0.3], [-0.9, -0.3], [0.9, -0.3]]' --start 2,1.5,0";
const ROBOT: &str = "--start 1,2 --robot-radius 0.3";

/// Cells of 0.1 m, from the origin. `grey` is asked about each column and row.
fn write(desk: &Desk, name: &str, (size, origin): ([i32; 2], f64), free: f64, grey: impl Fn(i32, i32) -> u8) {
    let keys = format!(
        "resolution: 0.1\norigin: [{origin}, {origin}, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: {free}"
    );
    desk.write(&format!("{name}.yaml"), format!("image: {name}.pgm\n{keys}\n"));
    let pixels = (0..size[1]).rev().flat_map(|y| (0..size[0]).map(move |x| (x, y))).map(|(x, y)| grey(x, y));
    desk.write(
        &format!("{name}.pgm"),
        Vec::from_iter(format!("P5 {} {} 255\n", size[0], size[1]).bytes().chain(pixels)),
    );
}

/// Four rooms in a row, each 3 m long. Each wall has a door of so many cells from row 15, and the first has a crack too.
fn rooms(doors: [i32; 3]) -> impl Fn(i32, i32) -> u8 {
    move |x, y| {
        let is_open =
            x == 30 && y == 3 || (1..4).contains(&(x / 30)) && (15..15 + doors[x as usize / 30 - 1]).contains(&y);
        if x % 30 == 0 && !is_open || y == 0 || y == 39 || x == 119 { 0 } else { 254 }
    }
}

fn write_rooms(desk: &Desk, name: &str, doors: [i32; 3]) {
    write(desk, name, ([120, 40], 0.0), 0.196, rooms(doors));
}

fn is_near(point: &Value, [x, y]: [f64; 2], reach: f64) -> bool {
    (point[0].as_f64().unwrap() - x).hypot(point[1].as_f64().unwrap() - y) < reach
}

#[test]
fn a_mask_of_any_size_blocks_its_cells_and_is_not_inflated() {
    let desk = Desk::new();
    write_rooms(&desk, "map", [10; 3]);
    // It covers x from 4 to 5, but for a lane of one cell.
    for (lane, status) in [(20, "reachable"), (-1, "unreachable")] {
        write(&desk, "mask", ([70, 70], -1.0), 0.196, |x, y| if (50..60).contains(&x) && y != lane { 0 } else { 254 });
        let lines = desk
            .run(&format!("check map.yaml {ROBOT} --keepout mask.yaml --goal 7,2 --goal 4.5,3 --explain --json"))
            .json(1);
        assert_eq!(json!([lines[0]["status"], lines[1]["status"]]), json!([status, "goal_occupied"]));
        assert!(lines[1]["reason"].as_str().unwrap().contains("in a keep-out zone"));
    }
    desk.run(&format!("survey map.yaml {ROBOT} --keepout mask.yaml --picture it.png"))
        .assert_says(1, "no robot of any size");
    desk.run(&format!("approach map.yaml {ROBOT} --keepout mask.yaml --target 8,2"))
        .assert_says(1, "through a keep-out zone");
}

#[test]
fn a_filter_or_a_layer_that_was_not_given_is_named() {
    let desk = Desk::new();
    let zones = "filters: [zones], zones: {plugin: 'nav2_costmap_2d::KeepoutFilter', filter_info_topic: /info}";
    let layers = "plugins: [a, b], use_maximum: true, a.plugin: 'nav2_costmap_2d::StaticLayer', b.plugin: 'nav2_costmap_2d::StaticLayer'";
    desk.write("more.yaml", format!("global_costmap/global_costmap: {{ros__parameters: {{{zones}, {layers}}}}}"));
    let check = "check office.yaml --nav2-params nav2_params.yaml --nav2-params more.yaml --start 1.5,1 --goal 7,7";
    let said = desk.run(check).stderr;
    assert!(said.contains("keep-out filter zones") && said.contains("second static layer, b"), "{said}");
    assert!(!desk.run(&format!("{check} --keepout office.yaml")).stderr.contains("keep-out filter"));
}

#[test]
fn a_survey_lists_what_only_a_footprints_headings_cut_off() {
    let desk = Desk::new();
    let areas = desk.run(&format!("survey bend.yaml {CART} --json")).json(1);
    assert!(areas[0]["area_m2"].as_f64() > Some(5.0) && areas.iter().all(|area| area["cage"].is_array()));
    for area in areas {
        desk.run(&format!("check bend.yaml {CART} --goal {},{}", area["goal"][0], area["goal"][1]))
            .assert_says(1, "unreachable");
    }
    desk.run("survey bend.yaml --start 2,1.5 --robot-radius 0.3").assert_says(0, "No area");
}

#[test]
fn an_edit_is_blamed_on_the_cell_that_changed_whatever_the_maps_sizes() {
    let desk = Desk::new();
    write_rooms(&desk, "new", [0, 10, 2]);
    // It is larger, and lacks the box that now stands in the second room.
    write(&desk, "old", ([130, 50], -0.5), 0.196, |x, y| {
        if x < 5 || y < 5 || x > 124 || y > 44 { 0 } else { rooms([10, 10, 2])(x - 5, y - 5) }
    });
    write(&desk, "new", ([120, 40], 0.0), 0.196, |x, y| if (x, y) == (45, 30) { 0 } else { rooms([0, 10, 2])(x, y) });
    desk.write("goals.csv", "name,x,y\nnear,2,2\nlost,7,2\nnever,10,2\n");
    for (maps, change, code) in [("new.yaml --before old.yaml", "lost", 1), ("old.yaml --before new.yaml", "gained", 0)]
    {
        let lines = desk.run(&format!("survey {maps} {ROBOT} --goals goals.csv --json")).json(code);
        assert_eq!(json!([lines.len(), lines[0]["area_m2"].is_number(), lines[1]["name"]]), json!([2, true, "lost"]));
        assert!(
            lines.iter().all(|line| line["change"] == change && is_near(&line["changed_at"], [3.05, 2.0], 0.5)),
            "{lines:?}"
        );
    }
    desk.run(&format!("survey old.yaml --before old.yaml {ROBOT}")).assert_says(0, "0 lost, and 0 gained");
}

#[test]
fn widening_the_listed_gaps_opens_everything_and_none_is_spare() {
    let desk = Desk::new();
    for doors in [[4, 10, 5], [6, 3, 2], [10, 0, 2]] {
        write_rooms(&desk, "map", doors);
        let narrow = Vec::from_iter((0..3).take_while(|&at| doors[at] > 0).filter(|&at| doors[at] < 7));
        let gaps = desk.run(&format!("survey map.yaml {ROBOT} --gaps --json")).json(i32::from(!narrow.is_empty()));
        assert_eq!(gaps.len(), narrow.len(), "{gaps:?}");
        let mut widened = doors;
        for (gap, at) in gaps.iter().zip(narrow) {
            let width = f64::from(doors[at]) / 10.0;
            assert!(
                gap["width"] == width && is_near(&gap["gap"], [3.05 + 3.0 * at as f64, 1.5 + width / 2.0], 0.01),
                "{gap}"
            );
            widened[at] = (gap["needed"].as_f64().unwrap() * 10.0).round() as i32;
        }
        write_rooms(&desk, "map", widened);
        assert_eq!(desk.run(&format!("survey map.yaml {ROBOT}")).code, Some(i32::from(doors[1] == 0)));
    }
}

#[test]
fn the_survey_starts_inside_where_the_savers_grey_is_free() {
    let desk = Desk::new();
    let grey = |x: i32, y: i32| [254, 0, 205][((x - 20).abs().max((y - 20).abs()) - 9).clamp(0, 2) as usize];
    write(&desk, "map", ([100, 100], 0.0), 0.25, grey);
    desk.run("survey map.yaml --robot-radius 0.2")
        .assert_says(1, "starts at (2.05, 2.05), the widest spot of the largest region that is white");
}

#[test]
fn a_wall_that_is_too_soft_and_a_robot_of_no_size_get_warnings() {
    let desk = Desk::new();
    for (core, is_soft) in [(120, true), (0, false)] {
        write(&desk, "map", ([60, 40], 0.0), 0.196, |x, y| {
            if y == 0 { 0 } else { [core, 170, 254][(x - 30).unsigned_abs().min(2) as usize] }
        });
        assert_eq!(desk.run(&format!("survey map.yaml {ROBOT}")).stderr.contains("a grey line at (3.05, "), is_soft);
    }
    let warns = |command| desk.run(command).stderr.contains("passes every crack");
    assert!(
        warns("survey office.yaml")
            && warns("check office.yaml --start 1.5,1 --goals stations.csv")
            && !warns("survey office.yaml --robot-radius 0")
    );
}

#[test]
fn no_output_overwrites_any_input() {
    let desk = Desk::new();
    for (flag, original) in [
        ("--nav2-params", "nav2_params.yaml"),
        ("--keepout", "bend.yaml"),
        ("--before", "bend.yaml"),
        ("--goals", "stations.csv"),
    ] {
        desk.write("it.html", desk.read(original));
        desk.run(&format!("survey office.yaml --json {flag} it.html --html ./it.html"))
            .assert_refused("would overwrite an input");
        assert_eq!(desk.read("it.html"), desk.read(original));
    }
}
