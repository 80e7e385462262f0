//! `nav2 tree`. What its trees do when they run is tested by tests/ros and scripts/nav2-trial.

use crate::{Desk, Run};

const PLAN: &str = r#"<ComputePathToPose goal="{goal}" path="{path}" error_code_id="{code}"/>"#;
const FOLLOW: &str = r#"<FollowPath path="{path}"/>"#;
const WAITS: &str = r#"planner_id="wait""#;

pub const DELIVERY: &str = r#"<?xml version="1.0"?>
<!-- Fetch -- and carry. -->
<root BTCPP_format="4" main_tree_to_execute="Deliver">
	<BehaviorTree ID="Deliver">
		<Sequence>
			<ScriptCondition code="battery > 20 && load < 5"/>
			<RecoveryNode number_of_retries="2">
				<PipelineSequence>
					<RateController hz="2">
						<ComputePathToPose goal='{goal}' path="{path}"
						                   error_code_id="{code}" error_msg="{why}"/>  <!-- größer -->
					</RateController>
					<FollowPath path="{path}"/>
				</PipelineSequence>
				<Wait wait_duration="2"/>
			</RecoveryNode>
			<Unload/>
		</Sequence>
	</BehaviorTree>
</root>
"#;

fn file(format: &str, main: &str, others: &str) -> String {
    format!(
        r#"<root {format} main_tree_to_execute="Main"><BehaviorTree ID="Main">{main}</BehaviorTree>{others}</root>"#
    )
}

fn v4(main: &str) -> String {
    file(r#"BTCPP_format="4""#, main, "")
}

fn drive_or(retries: &str, recovery: &str) -> String {
    let drive = format!("<PipelineSequence>{PLAN}{FOLLOW}</PipelineSequence>");
    format!(r#"<RecoveryNode number_of_retries="{retries}">{drive}{recovery}</RecoveryNode>"#)
}

fn run(tree: impl AsRef<[u8]>) -> Run {
    let desk = Desk::new();
    desk.write("tree.xml", tree);
    desk.run_after("unset AMENT_PREFIX_PATH", "nav2 tree tree.xml")
}

/// The tree with the gate, which a second run must leave as it is.
#[track_caller]
fn gated(tree: &str, warning: &str) -> String {
    let first = run(tree);
    assert!(first.code == Some(0) && first.stderr.contains(warning), "{first:?}");
    assert_eq!(first.stderr.is_empty(), warning.is_empty(), "{first:?}");
    assert_eq!(run(&first.stdout).stdout, first.stdout);
    first.stdout
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    parts.iter().fold(text, |rest, part| rest.split_once(part).unwrap_or_else(|| panic!("no {part} in {rest}")).1);
}

#[test]
fn every_line_of_the_users_stays_as_it_is() {
    let tree = gated(DELIVERY, "");
    let mut lines = tree.lines();
    assert!(DELIVERY.lines().all(|own| lines.any(|line| line == own)), "{tree}");
}

#[test]
fn windows_line_ends_and_a_byte_order_mark_change_nothing() {
    assert_eq!(gated(&format!("\u{feff}{}", DELIVERY.replace('\n', "\r\n")), ""), gated(DELIVERY, ""));
}

#[test]
fn the_scope_takes_in_the_recoveries_and_only_the_drive_is_held() {
    let order = ["UnlessHopeless", "<RecoveryNode", "<SubTree", "<ComputePathToPose", "UnlessShut", "<FollowPath"];
    let rest = ["</Switch2>", "<Wait ", "<Unload/>", "== 'give_up'"];
    assert_in_order(&gated(DELIVERY, ""), &[&order[..], &rest].concat());
}

#[test]
fn only_the_reason_for_giving_up_reaches_the_users_error_ports() {
    let tree = gated(DELIVERY, "");
    let writers: Vec<_> = tree.lines().filter(|line| line.contains("planner_id") && line.contains("error_")).collect();
    assert_eq!(writers.len(), 1);
    assert_in_order(writers[0], &[r#""why""#, r#"error_code_id="{code}""#, r#"error_msg="{why}""#]);
    assert_eq!(tree.matches(r#"path="{path}""#).count(), 2);
}

#[test]
fn version_3_gets_nothing_that_humble_lacks() {
    let plan = r#"<Action ID="ComputePathThroughPoses" goals="{goals}" path="{path}"/>"#;
    let tree = gated(&file("", &format!(r#"<Control ID="PipelineSequence">{plan}{FOLLOW}</Control>"#), ""), "");
    for word in ["Script", "Precondition", "_autoremap", "success_count", "error_code_id", "ComputePathToPose"] {
        assert!(!tree.contains(word), "{word} in {tree}");
    }
    assert_in_order(&tree, &[plan, "UnlessShut", "goal_reachability/compute_path_through_poses"]);
}

#[test]
fn a_file_without_a_version_is_judged_by_its_nodes_or_by_the_flag() {
    let scripted = file("", &format!(r#"<Sequence><Script code="a := 1"/>{PLAN}</Sequence>"#), "");
    assert!(gated(&scripted, "").contains("success_count"));
    let desk = Desk::new();
    desk.write("tree.xml", file("", PLAN, ""));
    desk.run("nav2 tree tree.xml --format 4").assert_says(0, "success_count");
    desk.run("nav2 tree tree.xml --format 3").assert_says(0, "success_threshold");
}

#[test]
fn a_lone_unnamed_tree_becomes_the_main_one() {
    let tree = gated(&format!("<root><BehaviorTree>{PLAN}</BehaviorTree></root>"), "");
    assert!(tree.starts_with(r#"<root main_tree_to_execute="MainTree"><BehaviorTree ID="MainTree">"#), "{tree}");
}

#[test]
fn each_planner_is_asked_about_its_own_trip() {
    let second = r#"<ComputePathToPose start="{lift}" goal="{dock}" path="{path}"/>"#;
    let tree = gated(&v4(&format!("<Sequence>{PLAN}{FOLLOW}{second}{FOLLOW}</Sequence>")), "");
    let ids = [r#"<BehaviorTree ID="MainGate">"#, r#"<BehaviorTree ID="MainGate2">"#];
    assert_in_order(&tree, &[ids[0], r#""wait" goal="{goal}""#, ids[1], r#""wait" goal="{dock}" start="{lift}""#]);
    assert_eq!(tree.matches("UnlessHopeless").count(), 1);
}

#[test]
fn a_subtree_with_its_own_blackboard_is_passed_the_gates_entries() {
    let planning = format!(r#"<BehaviorTree ID="Plan">{PLAN}</BehaviorTree>"#);
    for (format, call, added) in [
        (r#"BTCPP_format="4""#, r#"SubTree goal="{goal}""#, Some("{reachability_drive}")),
        (r#"BTCPP_format="4""#, r#"SubTree _autoremap="true""#, None),
        ("", r#"SubTree goal="goal""#, Some("reachability_drive")),
        ("", r#"SubTreePlus goal="{goal}""#, Some("{reachability_drive}")),
        ("", r#"SubTree __shared_blackboard="true""#, None),
    ] {
        let main = format!(r#"<Sequence><{call} ID="Plan"/>{FOLLOW}<{call} ID="Plan"/></Sequence>"#);
        let tree = gated(&file(format, &main, &planning), "");
        let passed: Vec<_> =
            tree.split(r#" reachability_drive=""#).skip(1).map(|rest| rest.split('"').next()).collect();
        assert_eq!(passed, if added.is_some() { vec![added; 2] } else { vec![] }, "{tree}");
        assert_eq!(tree.matches("GateThenPlan").count(), 1);
    }
}

#[test]
fn included_files_are_copied_in() {
    let desk = Desk::new();
    let main = |include: &str| file(r#"BTCPP_format="4""#, r#"<SubTree ID="Go" _autoremap="true"/>"#, include);
    std::fs::create_dir_all(desk.path("share/parts")).unwrap();
    desk.write("share/parts/all.xml", r#"<root><include path="go.xml"/></root>"#);
    desk.write("share/parts/go.xml", format!(r#"<root><BehaviorTree ID="Go">{PLAN}</BehaviorTree></root>"#));
    for include in [r#"<include path="share/parts/all.xml"/>"#, r#"<include ros_pkg="parts" path="all.xml"/>"#] {
        desk.write("tree.xml", main(include));
        let run = desk.run_after("export AMENT_PREFIX_PATH=$PWD", "nav2 tree tree.xml");
        run.assert_says(0, WAITS);
        assert!(!run.stdout.contains("<include"));
    }
    run(main(r#"<include path="gone.xml"/>"#)).assert_refused("cannot include gone.xml");
    run(main(r#"<include ros_pkg="gone" path="a.xml"/>"#)).assert_refused("the package gone is not found");
    run(main(r#"<include path="tree.xml"/>"#)).assert_refused("it includes itself");
}

#[test]
fn a_tree_that_may_do_better_than_wait_keeps_its_own_way() {
    let other = r#"<ComputePathToPose goal="{spare}" path="{path}"/>"#;
    for (main, reason) in [
        (drive_or("3", "<Sequence><Wait/><OpenDoor/></Sequence>"), "the tree runs OpenDoor"),
        (drive_or("3", r#"<SubTree ID="Elsewhere"/>"#), "the tree runs Elsewhere"),
        (drive_or("{tries}", "<Wait/>"), "does not say for how long"),
        (format!(r#"<RetryUntilSuccessful num_attempts="-1">{PLAN}</RetryUntilSuccessful>"#), "for how long"),
        (format!("<ForceSuccess>{PLAN}</ForceSuccess>"), "its failure goes to ForceSuccess"),
        (format!(r#"<Sequence _onFailure="lost := true">{PLAN}</Sequence>"#), "has a script, _onFailure"),
        (format!("<PipelineSequence>{PLAN}{other}</PipelineSequence>"), "another goal at the same time"),
        (format!("<Fallback>{PLAN}<ForceSuccess>{other}</ForceSuccess></Fallback>"), "plans another way"),
    ] {
        let tree = gated(&v4(&main), reason);
        assert!(tree.contains(r#"planner_id="begin""#), "{tree}");
        assert!(!tree.contains(WAITS) && !tree.contains("UnlessHopeless") && !tree.contains("<Clear"), "{tree}");
    }
}

#[test]
fn what_follows_the_spent_recoveries_still_runs() {
    let tree = gated(&v4(&format!("<Fallback>{}<CallForHelp/></Fallback>", drive_or("2", "<Spin/>"))), "");
    assert_in_order(&tree, &["<Fallback>", "UnlessHopeless", "== 'give_up'", "<CallForHelp/>", WAITS]);
}

#[test]
fn what_each_new_try_runs_before_the_planner_is_not_cut_short() {
    let retried = |drive: String| format!(r#"<RecoveryNode number_of_retries="3">{drive}<Wait/></RecoveryNode>"#);
    for (drive, cause) in [
        (format!("<Sequence><TakeNextGoal/>{PLAN}{FOLLOW}</Sequence>"), "runs TakeNextGoal"),
        (
            format!("<PipelineSequence><Inverter><OpenDoor/></Inverter>{PLAN}{FOLLOW}</PipelineSequence>"),
            "runs OpenDoor",
        ),
        (format!("<Sequence><GoalUpdater>{PLAN}</GoalUpdater>{FOLLOW}</Sequence>"), "runs GoalUpdater"),
        (format!("<Fallback><ComputeRoute/><Sequence>{PLAN}</Sequence></Fallback>"), "runs ComputeRoute"),
        (format!(r#"<Sequence><Script code="goal := next"/>{PLAN}</Sequence>"#), "runs Script"),
        (format!("<PipelineSequence><Fallback>{PLAN}<Wait/></Fallback>{FOLLOW}</PipelineSequence>"), "without a plan"),
    ] {
        assert!(!gated(&v4(&retried(drive)), cause).contains("UnlessHopeless"));
    }
    let selected = format!("<PipelineSequence><PlannerSelector/>{PLAN}{FOLLOW}<Honk/></PipelineSequence>");
    assert!(gated(&v4(&format!("<Sequence><TakeNextGoal/>{}</Sequence>", retried(selected))), "").contains(WAITS));
}

#[test]
fn the_users_own_clear_is_the_one_that_the_wait_uses() {
    let tree = gated(&v4(&drive_or("1", r#"<ClearEntireCostmap service_name="/r1/global/wipe"/>"#)), "");
    assert_in_order(&tree, &["ClearAndWait", r#"service_name="/r1/global/wipe""#]);
}

#[test]
fn a_tree_without_a_place_says_why() {
    for (main, reason) in [
        ("<Spin/>", "the tree runs no ComputePathToPose"),
        (r#"<SubTree ID="Go"/>"#, r#"the subtree "Go" is not in this file"#),
        (r#"<ComputePathToPose goal="{goal}" server_name="outdoors"/>"#, "it calls outdoors"),
        (r#"<ComputePathToPose goal="{goal}" _skipIf="docked"/>"#, "it has a script, _skipIf"),
        (r#"<ComputePathToPose goal="{_goal}"/>"#, "{_goal} is private"),
        ("<ComputePathToPose/>", "it names no goal"),
    ] {
        let run = run(v4(main));
        run.assert_refused("tree.xml: there is no place for the gate");
        run.assert_refused(reason);
    }
}

#[test]
fn a_broken_file_is_named_with_its_fault() {
    let deep = format!("<root>{}", "<Inverter>".repeat(100_000));
    for (tree, fault) in [
        ("", "it has no XML element"),
        ("<launch/>", "starts with <root>, not <launch>"),
        ("<root>\n<BehaviorTree>\n</root>", "line 3"),
        ("<root>\n<BehaviorTree>", "line 2: <BehaviorTree> is never closed"),
        ("<root>\n\n<Wait for=3/></root>", "line 3: in <Wait>"),
        ("<root/>", "there is no <BehaviorTree>"),
        (r#"<root main_tree_to_execute="A"><BehaviorTree ID="B"/></root>"#, "no tree has that ID"),
        (r#"<root><BehaviorTree ID="A"/><BehaviorTree ID="B"/></root>"#, "no main_tree_to_execute"),
        (&v4(""), "must have one node at its top, not 0"),
        (&v4(r#"<SubTree ID="Main"/>"#), "a subtree calls itself"),
        (&deep, "nested more than 500 deep"),
    ] {
        run(tree).assert_refused(fault);
    }
}

#[test]
fn the_shipped_trees_are_the_plain_ones_with_the_gate() {
    let read = |name: String| std::fs::read_to_string(format!("{}/behavior_trees/{name}", env!("CARGO_MANIFEST_DIR")));
    for name in ["navigate_to_pose.xml", "navigate_through_poses.xml"] {
        assert_eq!(gated(&read(format!("plain/{name}")).unwrap(), ""), read(name.into()).unwrap());
    }
}

#[test]
fn a_tree_with_the_gate_in_its_first_form_stays_as_it_is() {
    let tree = v4(r#"<ComputePathToPose goal="{goal}" server_name="goal_reachability/compute_path_to_pose"/>"#);
    assert_eq!(gated(&tree, "an older form"), tree);
}

#[test]
fn a_tree_in_a_legacy_encoding_keeps_its_names() {
    let (desk, tree) = (Desk::new(), v4(r#"<Sequence name="@"><ComputePathToPose goal="{goal}"/></Sequence>"#));
    let (before, after) = tree.split_once('@').unwrap();
    for (encoding, bytes, name) in
        [("ISO-8859-1", &b"Entr\xE9e"[..], "Entrée"), ("Shift_JIS", b"\x93\xFC\x8C\xFB", "入口")]
    {
        let declaration = format!("<?xml version=\"1.0\" encoding=\"{encoding}\"?>\n");
        desk.write("tree.xml", [declaration.as_bytes(), before.as_bytes(), bytes, after.as_bytes()].concat());
        let run = desk.run("nav2 tree tree.xml");
        assert!(run.stdout.contains(name) && run.stdout.contains("encoding=\"UTF-8\""), "{run:?}");
    }
}
