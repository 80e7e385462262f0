//! Finding the image that a map names.

use goal_reachability::files::{FileError, Map, load_map};

use crate::{Folder, assert_plan, assert_refused, edited, plan_image};

/// Loads `maps/map.yaml`, with the plan saved as `stored` in the same folder.
fn load_named(named: &str, stored: &str) -> Result<Map, FileError> {
    let folder = Folder::new();
    folder.write(format!("maps/{stored}"), plan_image("binary.pgm"));
    load_map(folder.write("maps/map.yaml", edited("map.pgm", named)))
}

#[test]
fn names_may_hold_spaces_accents_and_punctuation() {
    for name in
        ["first floor.pgm", "étage 2/Büro.pgm", "地図.pgm", "it's #1.pgm", "a\\b.pgm", "../up.pgm", "no-extension"]
    {
        assert_plan(load_named(&format!("'{}'", name.replace('\'', "''")), name), None);
    }
    assert_plan(load_named("./étage 2.pgm", "étage 2.pgm"), None);
    assert_plan(load_named(r#""\xE9tage.pgm""#, "étage.pgm"), None);
}

#[test]
fn a_name_in_latin_1_finds_the_file() {
    let folder = Folder::new();
    folder.write("é.pgm", plan_image("binary.pgm"));
    let latin_1: Vec<u8> = edited("map.pgm", "é.pgm").chars().map(|character| character as u8).collect();
    assert_plan(load_map(folder.write("map.yaml", latin_1)), None);
}

#[test]
fn an_absolute_path_that_exists_wins_over_the_file_beside_the_yaml() {
    let folder = Folder::new();
    let image = folder.write("elsewhere/map.pgm", plan_image("binary.pgm"));
    folder.write("map.pgm", "P2 1 1 255 0");
    assert_plan(load_map(folder.write("map.yaml", edited("map.pgm", image.to_str().unwrap()))), None);
}

#[test]
fn a_path_from_another_machine_finds_the_image_beside_the_yaml_with_a_warning() {
    for named in [
        "/home/someone else/robot/map.pgm",
        r"C:\Users\robot\map.pgm",
        r#""C:\Users\new\map.pgm""#,
        r#""C:\\Users\\robot\\map.pgm""#,
        r"'\\server\share\map.pgm'",
        r".\map.pgm",
        "~/map.pgm",
        "package://robot/maps/map.pgm",
        "$(find robot)/maps/map.pgm",
    ] {
        assert_plan(load_named(named, "map.pgm"), Some("maps/map.pgm instead"));
    }
    assert_plan(load_named(r"D:\site\images\map.pgm", "images/map.pgm"), Some("images/map.pgm instead"));
}

#[test]
fn a_path_that_repeats_the_yamls_folder_finds_the_image_with_a_warning() {
    assert_plan(load_named("maps/map.pgm", "map.pgm"), Some("maps/maps/map.pgm does not exist"));
    assert_plan(load_named("./src/maps/map.pgm", "map.pgm"), Some("instead"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_windows_or_macos_would_open_is_found_unless_it_is_ambiguous() {
    assert_plan(load_named("Map.PGM", "map.pgm"), Some("instead"));
    assert_plan(load_named("\u{E9}.pgm", "e\u{301}.pgm"), Some("instead"));

    let folder = Folder::new();
    for name in ["MAP.pgm", "Map.pgm"] {
        folder.write(name, plan_image("binary.pgm"));
    }
    assert_refused(load_map(folder.write("map.yaml", crate::CLEAN)), "map.yaml", Some("image"), "could be");
}

#[test]
fn an_image_that_is_missing_or_is_a_folder_is_refused() {
    assert_refused(load_named("other.pgm", "map.pgm"), "map.yaml", Some("image"), "other.pgm does not exist");
    assert_refused(load_named("inner", "inner/map.pgm"), "map.yaml", Some("image"), "not a regular file");
}
