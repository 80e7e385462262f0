//! `nav2 setup`, on a desk that is also a sourced workspace.

use std::fs;

use crate::nav2_tree::DELIVERY;
use crate::{Desk, Run};

const TREES: &str = "share/nav2_bt_navigator/behavior_trees";
const PARAMS: &str = "\
# Our robot.
bt_navigator:
  ros__parameters:
    # Quick.
    bt_loop_duration: 10
    wait_for_service_timeout: 1000  # ms

amcl:
  ros__parameters: {alpha1: 0.20}
";

fn workspace(params: &str) -> Desk {
    let desk = Desk::new();
    fs::create_dir_all(desk.path(TREES)).unwrap();
    desk.write(&format!("{TREES}/navigate_to_pose_w_replanning_and_recovery.xml"), DELIVERY);
    let through_poses = DELIVERY.replace("ToPose goal=", "ThroughPoses goals=").replace("Deliver", "Tour");
    desk.write(&format!("{TREES}/navigate_through_poses_w_replanning_and_recovery.xml"), through_poses);
    desk.write("mine.xml", DELIVERY.replace("Deliver", "Mine"));
    desk.write("params.yaml", params);
    desk
}

fn with_navigator(lines: &str) -> Desk {
    workspace(&PARAMS.replace("bt_loop_duration: 10", lines))
}

fn set_up(desk: &Desk, arguments: &str) -> Run {
    desk.run_after("export AMENT_PREFIX_PATH=/nowhere:$PWD", &format!("nav2 setup {arguments}"))
}

/// The new parameter file, with the desk's own path left out.
#[track_caller]
fn written(desk: &Desk, flags: &str) -> String {
    set_up(desk, &format!("params.yaml --out gated {flags}")).assert_says(0, "nav2.launch.py params_file:=/");
    let text = desk.read("gated/params.yaml");
    text.replace(fs::canonicalize(desk.path("")).unwrap().to_str().unwrap(), "")
}

#[test]
fn nav2s_own_trees_get_the_gate_and_the_file_keeps_its_comments() {
    let desk = workspace(PARAMS);
    let trees = "# Quick.
    default_nav_through_poses_bt_xml: \"/gated/navigate_through_poses.xml\"
    default_nav_to_pose_bt_xml: \"/gated/navigate_to_pose.xml\"";
    let expected = PARAMS.replace("# Quick.", trees).replace("1000", "60000");
    assert_eq!(written(&desk, "").split_once('\n').unwrap().1, expected);
    assert!(desk.read("gated/navigate_to_pose.xml").contains("goal_reachability/compute_path_to_pose"));
    assert!(desk.read("gated/navigate_through_poses.xml").contains("goal_reachability/compute_path_through_poses"));
    assert_eq!(desk.read("params.yaml"), PARAMS);
}

#[test]
fn a_second_run_changes_nothing() {
    let desk = workspace(PARAMS);
    assert_eq!(written(&desk, ""), written(&desk, ""));
    set_up(&desk, "gated/params.yaml --out again").assert_says(0, "Wrote");
    assert_eq!(desk.read("again/params.yaml").replace("/again/", "/gated/"), desk.read("gated/params.yaml"));
    assert_eq!(desk.read("again/navigate_to_pose.xml"), desk.read("gated/navigate_to_pose.xml"));
}

#[test]
fn the_users_tree_is_found_however_it_is_named() {
    for (name, flags) in [
        ("mine.xml", ""),
        ("$(env PWD)/mine.xml", ""),
        ("'$(find-pkg-share nav2_bt_navigator)/../../mine.xml'", ""),
        ("Mine\n    bt_search_directories: [$(env PWD)]", ""),
        ("$(var tree)", "--to-pose mine.xml"),
        ("", "--to-pose mine.xml"),
    ] {
        let desk = with_navigator(&format!("default_nav_to_pose_bt_xml: {name}"));
        assert!(written(&desk, flags).contains("default_nav_to_pose_bt_xml: \"/gated/navigate_to_pose.xml\""));
        assert!(desk.read("gated/navigate_to_pose.xml").contains("MineGate"), "{name}");
    }
}

#[test]
fn a_tree_that_is_not_found_stops_it_before_anything_is_written() {
    for (name, cause) in [
        ("gone.xml", "there is no file gone.xml"),
        ("$(find-pkg-share gone)/a.xml", "the package gone is not found"),
        ("$(var tree)", "$(var tree)"),
        ("7", "should name a file"),
    ] {
        let desk = with_navigator(&format!("default_nav_through_poses_bt_xml: {name}"));
        let run = set_up(&desk, "params.yaml --out gated");
        run.assert_refused(cause);
        run.assert_refused("--through-poses");
        assert!(!desk.path("gated").exists());
    }
    workspace(PARAMS)
        .run_after("unset AMENT_PREFIX_PATH", "nav2 setup params.yaml --out gated")
        .assert_refused("source");
}

#[test]
fn a_tree_without_a_planner_stays_the_users() {
    let desk = with_navigator("default_nav_through_poses_bt_xml: mine.xml");
    desk.write("mine.xml", "<root><BehaviorTree><Spin/></BehaviorTree></root>");
    assert!(set_up(&desk, "params.yaml --out gated").stderr.contains("there is no place for the gate"));
    assert!(written(&desk, "").contains("default_nav_through_poses_bt_xml: mine.xml"));
}

#[test]
fn no_input_is_overwritten_nor_a_file_of_the_users() {
    let desk = workspace(PARAMS);
    set_up(&desk, "params.yaml --out .").assert_refused("params.yaml: cannot write it: it would overwrite an input");
    set_up(&desk, "params.yaml --out new/..")
        .assert_refused("params.yaml: cannot write it: it would overwrite an input");
    std::fs::create_dir(desk.path("new")).unwrap();
    std::os::unix::fs::symlink("../mine.xml", desk.path("new/navigate_to_pose.xml")).unwrap();
    set_up(&desk, "params.yaml --out new --to-pose mine.xml")
        .assert_refused("navigate_to_pose.xml: cannot write it: it would overwrite an input");
    set_up(&desk, "params.yaml --out new").assert_refused("is not from an earlier run");
    assert_eq!((desk.read("params.yaml"), desk.path("navigate_to_pose.xml").exists()), (PARAMS.to_owned(), false));
}

#[test]
fn a_tree_that_the_user_has_edited_is_never_lost() {
    let (desk, tree) = (workspace(PARAMS), "gated/navigate_to_pose.xml");
    assert_eq!(set_up(&desk, "params.yaml --out new/../gated").code, Some(0));
    assert!(!desk.read("gated/params.yaml").contains(".."));
    let edited = desk.read(tree) + "<!-- mine -->";
    desk.write(tree, &edited);
    set_up(&desk, "params.yaml --out gated").assert_refused("has been edited");
    // An earlier release left no checksums.
    std::fs::remove_file(desk.path("gated/.reachability-setup.json")).unwrap();
    assert_eq!(set_up(&desk, "params.yaml --out gated").code, Some(0));
    assert_eq!(desk.read(&format!("{tree}.1.old")), edited);
}

#[test]
fn of_several_files_the_last_with_the_navigator_is_copied() {
    let desk = workspace(PARAMS);
    desk.write("own.yaml", "bt_navigator:\n  ros__parameters:\n    default_nav_to_pose_bt_xml: mine.xml\n");
    desk.write("other.yaml", "goal_reachability:\n  ros__parameters:\n    gate.patience: 30\n");
    set_up(&desk, "params.yaml own.yaml other.yaml --out gated").assert_says(0, "waits 30 s");
    assert!(
        desk.read("gated/own.yaml").contains("gated/navigate_through_poses.xml")
            && !desk.path("gated/params.yaml").exists()
    );
}

#[test]
fn only_a_list_in_humbles_manner_gains_libraries() {
    let stock = "nav2_compute_path_to_pose_action_bt_node";
    for list in
        [format!("[{stock}, nav2_recovery_node_bt_node]"), format!("\n    - {stock}\n    - nav2_recovery_node_bt_node")]
    {
        let text = written(&with_navigator(&format!("plugin_lib_names: {list}")), "");
        for library in ["recovery_node", "globally_updated_goal", "pipeline_sequence", "clear_costmap", stock] {
            assert_eq!(text.matches(library).count(), 1, "{library} in {text}");
        }
    }
    assert!(written(&with_navigator("plugin_lib_names: [our_nodes]"), "").contains("plugin_lib_names: [our_nodes]\n"));
}

#[test]
fn the_id_that_nav2_logs_for_a_navigator_says_what_it_waits_for() {
    let file = written(&with_navigator("navigators: [a, b]\n    a.plugin: ours::Navigator"), "");
    let id = "a_which_waits_for_the_node_goal_reachability";
    assert!(
        file.contains(&format!("navigators: [\"{id}\", b]"))
            && file.contains(&format!("{id}.plugin: \"ours::Navigator\"")),
        "{file}"
    );
    assert!(!written(&workspace(PARAMS), "").contains("navigators"));
}

#[test]
fn every_shape_of_section_takes_the_values() {
    for params in [
        "amcl:\n  ros__parameters:\n    alpha1: 0.2",
        "bt_navigator:\n  ros__parameters:\n",
        "bt_navigator: {ros__parameters: {}}\n",
        "{amcl: {ros__parameters: {né: 1}}}\n",
        "/**:\n  ros__parameters:\n    use_sim_time: true\n",
        "/**:\n  bt_navigator:\n    ros__parameters:\n      a: 1\n",
        "amcl:\n  ros__parameters: &all\n    a: 1\nbt_navigator:\n  ros__parameters: *all\n",
    ] {
        let text = written(&workspace(params), "");
        let file: serde_yaml::Value = serde_yaml::from_str(&text).unwrap();
        let node = file.get("bt_navigator").unwrap_or(&file["/**"]["bt_navigator"]);
        assert_eq!(node["ros__parameters"]["default_nav_to_pose_bt_xml"], "/gated/navigate_to_pose.xml", "{text}");
        assert_eq!(node["ros__parameters"]["wait_for_service_timeout"], 60_000, "{text}");
    }
}

#[test]
fn only_the_namespaces_own_navigator_changes() {
    let robot = |name| format!("{name}:\n  bt_navigator:\n    ros__parameters:\n      wait_for_service_timeout: 5\n");
    let desk = workspace(&(robot("/r1") + &robot("/r2")));
    let text = written(&desk, "--namespace r2");
    assert!(text.contains(&robot("/r1")) && !text.contains(&robot("/r2")), "{text}");
    set_up(&desk, "params.yaml --out gated --namespace r2").assert_says(0, "namespace:=r2");
}

#[test]
fn a_value_that_an_alias_shares_is_not_changed_for_both() {
    let desk = workspace(&PARAMS.replace("1000", "&ms 1000").replace("0.20", "*ms"));
    set_up(&desk, "params.yaml --out gated").assert_refused("wait_for_service_timeout cannot be set alone");
}
