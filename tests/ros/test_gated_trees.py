"""A user's tree after `reachability nav2 tree`, run by BehaviorTree.CPP against the node."""

import contextlib
import subprocess

import pytest
from nav2_msgs.action import ComputePathToPose

from door import Door
from house import GOAL, WEST
from rig.navigator.navigation import Navigation

pytestmark = pytest.mark.skipif(not hasattr(ComputePathToPose.Result, "error_code"), reason="Humble has version 3")
PLANNERS = {'ComputePathToPose goal="{goal}"': 200, 'ComputePathThroughPoses goals="{goals}"': 300}
TREE = """<root BTCPP_format="4" main_tree_to_execute="Deliver">
  <BehaviorTree ID="Deliver">
    <RecoveryNode number_of_retries="2">
      <PipelineSequence>
        <RateController hz="5">
          <PLANNER path="{path}" error_code_id="{compute_path_error_code}"/>
        </RateController>
        <FollowPath path="{path}"/>
      </PipelineSequence>
      <RoundRobin><Spin/><BackUp/></RoundRobin>
    </RecoveryNode>
  </BehaviorTree>
</root>
"""


@pytest.fixture(params=PLANNERS, ids=["pose", "poses"])
def planner(request):
    return request.param


@pytest.fixture
def door(robot):
    robot.move_in(is_shut=True, grid_kind="costmap", gate__patience=1000)
    return Door(robot, is_shut=True)


@pytest.fixture
def navigate(robot, planner, door, tmp_path):
    (tmp_path / "tree.xml").write_text(TREE.replace("PLANNER", planner))
    xml = subprocess.check_output(["reachability", "nav2", "tree", tmp_path / "tree.xml"], text=True)
    with contextlib.ExitStack() as started:
        yield lambda goal, **how: started.enter_context(contextlib.closing(Navigation(robot, xml, goal, **how)))


def run_until_it_waits(navigation):
    """Two clears have a whole wait between them."""
    before = navigation.steps.count("clear")
    assert navigation.run(until=lambda: navigation.steps.count("clear") >= before + 2) is None


def test_an_open_way_is_planned_and_driven(navigate):
    navigation = navigate(WEST)
    assert (navigation.run(), navigation.steps) == (True, ["plan", "drive"])


def test_a_goal_off_the_map_fails_with_no_plan_clear_or_recovery(navigate, planner):
    navigation = navigate((9.0, 2.0))
    assert (navigation.run(), navigation.steps, navigation.error_code()) == (False, [], PLANNERS[planner] + 4)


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


def test_a_door_that_stays_shut_is_given_up_with_no_plan_or_recovery(robot, navigate, planner):
    assert robot.set(gate__patience=1.0).successful
    navigation = navigate(GOAL)
    assert (navigation.run(), set(navigation.steps)) == (False, {"clear"})
    assert navigation.error_code() == PLANNERS[planner] + 8


def test_a_new_goal_ends_the_wait(navigate):
    navigation = navigate(GOAL)
    assert navigation.run(until=lambda: navigation.steps) is None
    navigation.goal = WEST
    assert (navigation.run(), navigation.steps) == (True, ["clear", "plan", "drive"])


def test_a_planner_that_fails_gets_the_users_recoveries(navigate):
    navigation = navigate(WEST)
    navigation.finds_path = lambda: "backup" in navigation.steps
    assert (navigation.run(), navigation.steps) == (True, ["plan", "spin", "plan", "backup", "plan", "drive"])


@pytest.mark.parametrize("during_the_wait", [False, True])
def test_a_frozen_gate_ends_no_goal_even_on_kilted(robot, navigate, during_the_wait):
    navigation = navigate(GOAL, reports_silence=True)
    if during_the_wait:
        run_until_it_waits(navigation)
    with robot.process.frozen():
        assert navigation.run() and navigation.steps[-2:] == ["plan", "drive"]
