//! Answers that were once put in words that were not true.

use crate::{Desk, SHUT_IN};

const GOAL_USED: [u8; 3] = [0x8A, 0x5A, 0x00];

#[test]
fn a_goal_that_only_the_tolerance_reaches_says_so_and_is_drawn() {
    let desk = Desk::new();
    for (flags, is_short) in [("--goal-tolerance 2", true), ("--goal-tolerance 2 --start 14,7", false)] {
        let command = if is_short { SHUT_IN.to_owned() } else { SHUT_IN.replace("--start 1.5,1", "") };
        let run = desk.run(&format!("{command} {flags} --picture drawn.png"));
        run.assert_says(
            0,
            if is_short { "cut off from the start, and only its tolerance is reached" } else { "joins" },
        );
        let picture = desk.read_png("drawn.png");
        // The legend's sample alone has under 120.
        assert_eq!(picture.pixels().filter(|pixel| pixel.0 == GOAL_USED).count() > 150, is_short);
    }
}

#[test]
fn needs_unknown_comes_with_the_explanation() {
    let desk = Desk::new();
    let check = "check map.yaml --start 0.5,0.5 --goal 2.5,0.5 --json";
    for (pixels, needs_unknown) in [("0 100 0  0 255 0", true), ("0 255 0  0 0 0", false)] {
        desk.write_map("raw", format!("P2 3 2 255 {pixels}"));
        assert!(desk.run(check).json(0)[0].get("needs_unknown").is_none());
        assert_eq!(desk.run(&format!("{check} --explain")).json(0)[0]["needs_unknown"], needs_unknown);
    }
}

#[test]
fn subdivide_gives_up_soon_on_walls_of_no_thickness_and_advises_what_helps() {
    let desk = Desk::new();
    let walls = "{points: [[-3, -1], [3, -1]]}, {points: [[3, -1], [0, 4]]}, {points: [[0, 4], [-3, -1]]}";
    desk.write("thin.yaml", format!("{{start: [0, 0], goal: [9, 0], obstacles: [{walls}]}}"));
    for flags in ["", "--min-box 1e-9", "--max-steps 5"] {
        let run = desk.run_after("ulimit -v 100000", &format!("subdivide thin.yaml {flags}"));
        run.assert_says(1, "`reachability scene` proves it unreachable");
        assert!(!run.stdout.contains("--m"), "{run:?}");
    }
    desk.run("scene thin.yaml").assert_says(1, "Unreachable");

    // Thin walls that decide nothing do not stop the search for a narrow way, or for a thin but solid cycle.
    desk.write("ajar.yaml", desk.read("thin.yaml").replace("[[0, 4], [-3, -1]]", "[[0, 4], [-3, -0.98]]"));
    desk.run("subdivide ajar.yaml").assert_says(0, "Reachable");
    let solid = walls.replace("]]}", "]], radius: 0.01}");
    desk.write("both.yaml", desk.read("thin.yaml").replace(walls, &format!("{walls}, {solid}")));
    desk.run("subdivide both.yaml").assert_says(1, "Unreachable");
}

#[test]
fn subdivide_says_why_an_end_is_occupied() {
    let desk = Desk::new();
    desk.write("out.yaml", "{start: [1, 1], goal: [5, 1], bounds: [[0, 0], [2, 2]], obstacles: []}");
    desk.run("subdivide out.yaml").assert_says(1, "the goal is not strictly inside the bounds");
}
