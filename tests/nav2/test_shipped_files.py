"""What the trees, the parameter file and the RViz view must agree on. It needs no Nav2."""

from xml.etree import ElementTree

import pytest
import yaml

from rig.process import ROOT

CONFIG = yaml.safe_load((ROOT / "config/nav2.yaml").read_text())["/**"]["ros__parameters"]
RVIZ = yaml.safe_load((ROOT / "rviz/reachability.rviz").read_text())["Visualization Manager"]
TREES = {
    "navigate_to_pose": ("ComputePathToPose", "compute_path_to_pose", 200),
    "navigate_through_poses": ("ComputePathThroughPoses", "compute_path_through_poses", 300),
}
each_tree = pytest.mark.parametrize("name", TREES)


def tree(name):
    return ElementTree.parse(ROOT / f"behavior_trees/{name}.xml").getroot()


@each_tree
def test_gate_shares_no_output_with_the_planner(name):
    node, action, _ = TREES[name]
    planner, gate = tree(name).iter(node)
    assert (planner.get("server_name"), gate.get("server_name")) == (None, f"goal_reachability/{action}")
    assert gate.get("path") != planner.get("path") == tree(name).find(".//FollowPath").get("path")
    assert gate.get("error_code_id") != planner.get("error_code_id")


@each_tree
def test_refusal_follows_a_clear_and_a_fresh_costmap(name):
    steps = tree(name).find("BehaviorTree[@ID='GiveUpIfProvedUnreachable']/Sequence")
    order = [step.get("costmap", step.tag) for step in steps]
    assert order == ["latest", "ClearEntireCostmap", "fresh", "latest", "Script"]


@each_tree
def test_silence_and_an_occupied_start_are_not_refusals(name):
    condition = tree(name).find("BehaviorTree[@ID='GateRefuses']//ScriptCondition")
    base = TREES[name][2]
    assert condition.get("code") == f"gate_error_code > {base} && gate_error_code != {base + 5}"


@each_tree
def test_tree_waits_longer_than_the_gate(name):
    assert int(tree(name).find(".//Timeout").get("msec")) > 1000 * CONFIG["gate"]["fresh_timeout"]


@each_tree
def test_subtrees_exist_and_see_the_navigators_blackboard(name):
    defined = {subtree.get("ID") for subtree in tree(name).iter("BehaviorTree")}
    assert all(call.get("ID") in defined and call.get("_autoremap") == "true" for call in tree(name).iter("SubTree"))


def test_trees_recover_alike():
    to_pose, through_poses = (ElementTree.tostring(tree(name).find(".//Sequence[@name='Recover']")) for name in TREES)
    assert to_pose == through_poses


def test_parameters_allow_all_that_a_stock_planner_does():
    assert (CONFIG["grid_kind"], CONFIG["connectivity"], CONFIG["allow_unknown"]) == ("costmap", 8, True)
    assert CONFIG["gate"]["planner_tolerance"] >= max(0.5, CONFIG["goal_tolerance"])


def test_rviz_receives_latched_topics_in_any_namespace():
    topics = {display["Topic"]["Value"]: display["Topic"]["Durability Policy"] for display in RVIZ["Displays"]}
    assert topics == dict.fromkeys(["map", CONFIG["map_topic"], "goal_reachability/markers"], "Transient Local")
    tools = {tool["Topic"]["Value"] for tool in RVIZ["Tools"] if "Topic" in tool}
    assert tools == {"initialpose", "goal_pose", "clicked_point"}
