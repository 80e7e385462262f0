"""The shipped trees and those that users have stored, run by BehaviorTree.CPP against the node."""

import contextlib

import pytest
from nav2_msgs.action import ComputePathToPose

from door import Door
from house import GOAL, WEST
from release.commit import ROOT, STORED
from rig.navigator.navigation import Navigation

pytestmark = pytest.mark.skipif(not hasattr(ComputePathToPose.Result, "error_code"), reason="Humble has version 3")
TREES = {
    "pose": ROOT / "behavior_trees/navigate_to_pose.xml",
    "poses": ROOT / "behavior_trees/navigate_through_poses.xml",
    "stored_pose": STORED / "navigate_to_pose.xml",
    "stored_poses": STORED / "navigate_through_poses.xml",
    "stored_shipped": STORED / "shipped_navigate_to_pose.xml",
}
only_todays = pytest.mark.parametrize("tree", ["pose", "poses"])


@pytest.fixture(params=TREES)
def tree(request):
    return request.param


@pytest.fixture
def door(robot):
    robot.move_in(is_shut=True, grid_kind="costmap", gate__patience=1000)
    return Door(robot, is_shut=True)


@pytest.fixture
def navigate(robot, tree, door):
    xml = TREES[tree].read_text().replace('hz="1.0"', 'hz="5"').replace('hz="0.333"', 'hz="5"')
    with contextlib.ExitStack() as started:
        yield lambda goal, **how: started.enter_context(contextlib.closing(Navigation(robot, xml, goal, **how)))


def run_until_it_waits(navigation):
    """Two clears have a whole wait between them."""
    before = navigation.steps.count("clear")
    assert navigation.run(until=lambda: navigation.steps.count("clear") >= before + 2) is None


def test_an_open_way_is_planned_and_driven(navigate):
    navigation = navigate(WEST)
    assert (navigation.run(), navigation.steps) == (True, ["plan", "drive"])


def test_the_robot_stops_for_a_door_that_shuts_and_goes_on_when_it_opens(robot, navigate, door):
    door.is_shut = False
    robot.expect("reachable")
    navigation = navigate(GOAL)
    navigation.has_arrived = lambda: navigation.steps.count("drive") == 2
    assert navigation.run(until=lambda: navigation.is_driving) is None
    door.is_shut = True
    run_until_it_waits(navigation)
    assert not navigation.is_driving and navigation.steps[-2:] == ["clear", "clear"]
    door.is_shut = False
    assert navigation.run() and navigation.steps[-2:] == ["plan", "drive"]


def test_a_door_that_stays_shut_gets_the_recoveries_after_the_wait(robot, navigate):
    assert robot.set(gate__patience=1.0).successful
    navigation = navigate(GOAL)
    navigation.finds_path = lambda: "spin" in navigation.steps
    assert navigation.run() and navigation.steps[0] == "clear" and navigation.steps[-1] == "drive"


def test_the_user_may_have_it_given_up_with_no_plan_or_recovery(robot, navigate, tree):
    assert robot.set(gate__patience=1.0, gate__give_up=True).successful
    navigation = navigate(GOAL)
    assert (navigation.run(), set(navigation.steps)) == (False, {"clear"})
    assert navigation.error_code() == (308 if tree.endswith("poses") else 208)


@only_todays
def test_a_drive_that_a_wait_has_halted_starts_again_only_with_a_new_path(robot, navigate, door):
    door.is_shut = False
    robot.expect("reachable")
    assert robot.set(gate__patience=1.0).successful
    navigation = navigate(GOAL)
    navigation.has_arrived = lambda: False
    assert navigation.run(until=lambda: navigation.is_driving) is None
    door.is_shut, navigation.finds_path = True, lambda: "clear" not in navigation.steps
    assert navigation.run() is False and navigation.steps.count("drive") == 1


@only_todays
def test_a_new_goal_ends_the_wait(navigate):
    navigation = navigate(GOAL)
    assert navigation.run(until=lambda: navigation.steps) is None
    navigation.goal = WEST
    assert (navigation.run(), navigation.steps) == (True, ["clear", "plan", "drive"])


@pytest.mark.parametrize("during_the_wait", [False, True])
def test_a_frozen_gate_ends_no_goal_even_on_kilted(robot, navigate, during_the_wait):
    navigation = navigate(GOAL, reports_silence=True)
    if during_the_wait:
        run_until_it_waits(navigation)
    with robot.process.frozen():
        assert navigation.run() and navigation.steps[-2:] == ["plan", "drive"]
