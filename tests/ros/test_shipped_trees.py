"""The trees of behavior_trees/, run by BehaviorTree.CPP against the node."""

import contextlib

import pytest
from nav2_msgs.action import ComputePathToPose

from door import Door
from house import GOAL, WEST
from rig.navigator.navigation import Navigation
from rig.process import ROOT

pytestmark = pytest.mark.skipif(not hasattr(ComputePathToPose.Result, "error_code"), reason="Humble cannot load them")
CODES = {"navigate_to_pose": 200, "navigate_through_poses": 300}


@pytest.fixture(params=CODES)
def tree(request):
    return request.param


@pytest.fixture
def navigate(robot, tree):
    xml = (ROOT / f"behavior_trees/{tree}.xml").read_text()
    robot.move_in(is_shut=True)
    with contextlib.ExitStack() as started:
        yield lambda goal, **keywords: started.enter_context(
            contextlib.closing(Navigation(robot, xml, goal, **keywords))
        )


def test_a_goal_that_can_be_reached_is_planned_and_driven_to(navigate):
    navigation = navigate(WEST)
    assert (navigation.run(), navigation.steps) == (True, ["plan", "drive"])


def test_with_no_patience_a_goal_behind_a_wall_fails_after_one_clear_with_no_plan(robot, tree, navigate):
    assert robot.set(gate__patience=0.0).successful
    navigation = navigate(GOAL)
    Door(robot, is_shut=True)
    assert (navigation.run(), navigation.steps, navigation.error_code()) == (False, ["clear"], CODES[tree] + 8)


def test_a_way_that_the_clear_opens_is_taken(robot, navigate):
    navigation = navigate(GOAL)
    assert navigation.run(until=lambda: "clear" in navigation.steps) is None
    Door(robot, is_shut=False)
    assert (navigation.run(), navigation.steps) == (True, ["clear", "plan", "drive"])


def test_a_door_that_stays_shut_is_waited_at_and_then_given_up(robot, tree, navigate):
    assert robot.set(gate__patience=3.0).successful
    navigation = navigate(GOAL)
    Door(robot, is_shut=True)
    assert (navigation.run(), set(navigation.steps), navigation.error_code()) == (False, {"clear"}, CODES[tree] + 8)
    assert len(navigation.steps) > 1


def test_a_goal_off_the_map_is_not_waited_for(robot, tree, navigate):
    navigation = navigate((9.0, 2.0))
    Door(robot, is_shut=True)
    assert (navigation.run(), navigation.steps, navigation.error_code()) == (False, ["clear"], CODES[tree] + 4)


def test_someone_in_the_doorway_stops_the_robot_and_ends_no_goal(robot, navigate):
    navigation, door = navigate(GOAL), Door(robot, is_shut=False)
    robot.expect("reachable")
    navigation.has_arrived = lambda: navigation.steps.count("drive") == 2
    assert navigation.run(until=lambda: navigation.is_driving) is None
    door.is_shut = True
    assert navigation.run(until=lambda: navigation.steps.count("clear") == 2) is None
    assert not navigation.is_driving
    door.is_shut = False
    assert navigation.run() and navigation.steps[-2:] == ["plan", "drive"]


def test_a_planner_that_fails_gets_the_usual_recoveries(navigate):
    navigation = navigate(WEST)
    navigation.finds_path = lambda: "backup" in navigation.steps
    assert navigation.run()
    assert [step for step in navigation.steps if step not in ("plan", "clear")] == ["spin", "wait", "backup", "drive"]


@pytest.mark.parametrize("reports_silence", [False, True], ids=["jazzy", "kilted"])
def test_a_frozen_gate_ends_no_goal(robot, navigate, reports_silence):
    navigation = navigate(GOAL, reports_silence=reports_silence)
    with robot.process.frozen():
        assert (navigation.run(), navigation.steps) == (True, ["plan", "drive"])
