//! Imports point one way, between files as between folders, and only the node's shell knows of ROS.

mod graph;
mod source;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use graph::{Graph, circles};

/// A folder imports from its own layer and from those after it.
const LAYERS: &[&[&str]] = &[
    &["bin", "python"],
    &["ros", "cli"],
    &["monitor", "files", "picture"],
    &["nav2"],
    &["world"],
    &["footprint", "grid", "convex", "subdivision"],
    &["parity", "status"],
    &["lib"],
];

type Files = BTreeMap<String, String>;

fn folder_of(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap()
}

fn source_files() -> Files {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut files, mut paths) = (Files::new(), vec![root.clone()]);
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
            files.insert(name, fs::read_to_string(path).unwrap());
        }
    }
    files
}

fn faults_of_imports(files: &Files) -> Vec<String> {
    let layer = |folder| {
        let layer = LAYERS.iter().position(|layer| layer.contains(&folder));
        layer.unwrap_or_else(|| panic!("src/{folder} needs a place in LAYERS"))
    };
    let graph = graph::of_files(files);
    let (mut faults, mut folders) = (circles(&graph), Graph::new());
    for (file, (needed, name)) in graph.iter().flat_map(|(file, needs)| needs.iter().map(move |need| (file, need))) {
        let (from, to) = (folder_of(file), folder_of(needed));
        if layer(from) > layer(to) {
            faults.push(format!("{file} takes {name} from {needed}, which is in a layer above"));
        } else if from != to {
            folders.entry(from.to_owned()).or_default().insert(to.to_owned(), name.clone());
        }
    }
    [faults, circles(&folders)].concat()
}

fn mentions_of_ros(files: &Files) -> Vec<String> {
    let is_inside = |file: &str| ["ros", "bin"].contains(&folder_of(file));
    let mut mentions = Vec::new();
    for (file, text) in files.iter().filter(|(file, _)| !is_inside(file)) {
        let lines: Vec<&str> = text.lines().collect();
        for (index, line) in lines.iter().enumerate() {
            let item = lines[index..].iter().find(|line| !line.starts_with("#["));
            let is_the_switch = file == "lib.rs" && item.is_some_and(|item| item.ends_with("mod ros;"));
            let names_r2r = line.split(|letter: char| !letter.is_alphanumeric()).any(|word| word == "r2r");
            if names_r2r || (line.contains(r#"feature = "ros""#) && !is_the_switch) {
                mentions.push(format!("{file}:{}: {}", index + 1, line.trim()));
            }
        }
    }
    mentions
}

#[test]
fn imports_point_one_way() {
    let faults = faults_of_imports(&source_files());
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn only_the_nodes_shell_names_r2r_or_the_ros_feature() {
    let mentions = mentions_of_ros(&source_files());
    assert!(mentions.is_empty(), "\n{}", mentions.join("\n"));
}

#[test]
fn each_kind_of_fault_is_found_and_a_re_export_is_none() {
    let sound = [
        ("lib.rs", "mod grid;\nmod world;\n#[cfg(feature = \"ros\")]\n#[doc(hidden)]\npub mod ros;"),
        ("grid/mod.rs", "mod a; mod b; pub use a::A; pub use b::*;"),
        ("grid/a.rs", "pub struct A;"),
        ("grid/b.rs", "use super::A; pub struct B; impl A { pub fn far(&self) {} }"),
        ("convex/mod.rs", "pub struct Shape(crate::grid::B);"),
        ("world/mod.rs", "pub struct World(crate::grid::A);"),
    ];
    let faults_with = |file: &str, more: &str| {
        let add =
            |(name, text): (&str, &str)| (name.into(), format!("{text}\n{}", if name == file { more } else { "" }));
        let files: Files = sound.map(add).into();
        [faults_of_imports(&files), mentions_of_ros(&files)].concat().join("\n")
    };
    assert_eq!(faults_with("grid/a.rs", "#[cfg(test)] mod tests { use crate::world::World; }"), "");
    for (file, more, fault) in [
        ("grid/a.rs", "use super::B;", "grid/b.rs takes A from grid/a.rs takes B from grid/b.rs"),
        ("grid/a.rs", "use super::{b as c}; fn f() { dbg!(c::B); }", "grid/a.rs takes B from"),
        ("grid/a.rs", "fn f() { use crate::grid::{B}; }", "grid/a.rs takes B from"),
        ("grid/a.rs", "impl A { fn near(&self) { self.far() } }", "grid/a.rs takes far from grid/b.rs"),
        ("grid/mod.rs", "pub struct C(crate::convex::Shape);", "convex takes B from grid takes Shape from convex"),
        ("grid/mod.rs", "type W = super::world::World;", "takes World from world/mod.rs, which is in a layer above"),
        ("grid/a.rs", "#[cfg(feature = \"ros\")]\nfn f() {}", "grid/a.rs:2"),
        ("grid/a.rs", "use r2r::Node;", "grid/a.rs:2"),
    ] {
        assert!(faults_with(file, more).contains(fault), "{more}: {}", faults_with(file, more));
    }
}
