//! Help, completions and bad arguments.

use crate::{Desk, SHUT_IN};

#[test]
fn the_version_is_the_packages() {
    Desk::new().run("--version").assert_says(0, &format!("reachability {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn every_help_has_an_example_and_the_manual_has_every_flag() {
    let (desk, manual) = (Desk::new(), include_str!("../../docs/command-line.md"));
    for command in ["", "check", "survey", "approach", "scene", "subdivide", "bench", "completions"] {
        let help = desk.run(&format!("{command} --help"));
        help.assert_says(0, "Example");
        let words = help.stdout.split(|letter: char| !letter.is_alphanumeric() && letter != '-');
        words.filter(|word| word.starts_with("--")).for_each(|flag| assert!(manual.contains(flag), "{flag}"));
    }
}

#[test]
fn the_manuals_examples_print_what_it_shows() {
    let (desk, manual) = (Desk::new(), include_str!("../../docs/command-line.md"));
    let sessions = manual.split("```").filter_map(|block| block.strip_prefix("console"));
    let examples: Vec<_> = sessions.flat_map(|session| session.split("\n$ reachability ").skip(1)).collect();
    assert!(examples.len() >= 3);
    for (arguments, shown) in examples.iter().map(|example| example.split_once('\n').unwrap()) {
        let run = desk.run(&arguments.replace("examples/", ""));
        let printed = run.stdout + &run.stderr;
        assert_eq!(printed.lines().count(), shown.lines().count(), "{printed}");
        for (printed, shown) in printed.lines().zip(shown.lines()) {
            assert!(printed.starts_with(shown.trim_end_matches(" ...")), "{printed}");
        }
    }
}

#[test]
fn each_shell_gets_a_script_that_knows_the_flags() {
    let desk = Desk::new();
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        desk.run(&format!("completions {shell}")).assert_says(0, "robot-radius");
    }
    assert!(!desk.run("completions fish").stdout.contains("-a \"cells\""));
    desk.run("completions cmd").assert_refused("possible values");
}

#[test]
fn a_point_may_be_negative_or_pasted_from_an_answer() {
    let desk = Desk::new();
    for goal in ["--goal -0.25,-0.25", "--goal=-.25,-25e-2", "--goal '(-0.25, -0.25)'", "--goal '[-0.25,-0.25]'"] {
        desk.run(&format!("check office.yaml --start -0.4,-0.4 {goal}")).assert_says(0, "Goal (-0.25, -0.25)");
    }
}

#[test]
fn a_bad_argument_is_refused_with_its_cause() {
    let desk = Desk::new();
    for (old, new, cause) in [
        ("14,6.5", "14", "expected X,Y"),
        ("14,6.5", "14, 6.5", "unexpected argument"),
        ("14,6.5", "14,6,5", "decimal comma"),
        ("14,6.5", "nan,6", "not a finite number"),
        ("--goal 14,6.5", "", "--goal"),
        ("0.22", "0,22", "decimal comma"),
        ("0.22", "-1", "negative"),
        ("0.22", "1e9", "robot_radius"),
        ("0.22", "0 --connectivity 6", "4, 8"),
        ("0.22", "0 --lethal-threshold 0", "1..=100"),
        ("office.yaml", "office.png", "give the YAML file that describes it: office.yaml"),
        ("office.yaml", "yard.yaml", "looks like a scene"),
        ("office.yaml", "absent.yaml", "absent.yaml: cannot be read"),
    ] {
        desk.run(&SHUT_IN.replace(old, new)).assert_refused(cause);
    }
    desk.run("").assert_refused("Usage");
    desk.run("scene office.yaml").assert_refused("looks like a map");
    desk.run("subdivide office.yaml --start 1,1").assert_refused("--goal");
    desk.run("subdivide yard.yaml --start 1,1").assert_refused("for maps only");
}
