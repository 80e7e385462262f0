"""`~/approach`, and the examples that use it."""

import math
import os
import subprocess
import sys

import pytest
from geometry_msgs.msg import Point
from goal_reachability.msg import Target
from goal_reachability.srv import FindApproach
from visualization_msgs.msg import MarkerArray

from house import GOAL, WEST
from rig import messages
from rig.client import LATCHED
from rig.process import PATIENCE, ROOT

# Nav2 is not there, so this takes the goal and arrives at once.
COMMANDER = """
import enum
from rclpy.node import Node

TaskResult = enum.Enum("TaskResult", "SUCCEEDED")

class BasicNavigator(Node):
    def __init__(self): super().__init__("navigator")
    def goToPose(self, goal): print(goal.header.frame_id, goal.pose.position.x, goal.pose.position.y)
    def isTaskComplete(self): return True
    def getResult(self): return TaskResult.SUCCEEDED
"""


def approach(robot, *targets, frame="", **fields):
    shapes = [Target(points=[Point(x=float(x), y=float(y)) for x, y in points]) for points in targets]
    request = FindApproach.Request(header=messages.header(frame), targets=shapes, **fields)
    return robot.result(robot.connect(FindApproach, "goal_reachability/approach").call_async(request)).approaches


def example(robot, name, *arguments, **environment):
    command = [sys.executable, ROOT / "examples" / name, *arguments, "--ros-args", "-r", f"__ns:={robot.namespace}"]
    env = {**os.environ, **environment}
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, env=env, check=False)


def test_targets_in_any_frame_get_poses_in_the_grids_and_markers(robot):
    robot.move_in(is_shut=True, robot_radius=0.2)
    drawn = robot.listen(MarkerArray, "goal_reachability/approach_markers", LATCHED)
    wall, far, empty = approach(robot, [(2, 0)], [(4, 0)], [], frame="base_link", count=2, facing=math.pi / 2)
    assert [messages.status(it.verdict) for it in (wall, far, empty)] == ["reachable", "unreachable", "invalid_input"]
    best = wall.poses[0]
    assert best.header.frame_id == "map" and 2.5 < best.pose.position.x < 2.9 and len(wall.travels) == 2
    assert 2 * math.asin(best.pose.orientation.z) == pytest.approx(-math.pi / 2, abs=0.3)
    assert wall.distances[0] == pytest.approx(3.05 - best.pose.position.x, abs=0.05) and far.verdict.cycle
    robot.until(lambda: drawn)
    assert {"target", "target_without_pose", "cycle", "pose"} <= {marker.ns for marker in drawn[-1].markers}


def test_what_cannot_be_asked_gets_a_status_for_each_target(robot):
    robot.move_in()
    for fields, status, cause in [
        ({"frame": "nowhere"}, "tf_error", "nowhere"),
        ({"min_distance": 2.0}, "invalid_input", "min_distance"),
        ({"use_start": True, "start": messages.pose((-5, 0))}, "start_outside_map", "start"),
    ]:
        verdicts = [it.verdict for it in approach(robot, [GOAL], [WEST], **fields)]
        assert [(messages.status(it), cause in it.reason) for it in verdicts] == [(status, True)] * 2


def test_the_example_drives_to_a_thing_or_says_why_not(robot, tmp_path):
    (tmp_path / "nav2_simple_commander").mkdir()
    (tmp_path / "nav2_simple_commander/robot_navigator.py").write_text(COMMANDER)
    robot.move_in(is_shut=True)
    path = f"{tmp_path}:{os.environ.get('PYTHONPATH', '')}"
    near, far = (example(robot, "face_target.py", x, "2.05", PYTHONPATH=path) for x in ("2.5", "5.5"))
    frame, x, y = near.stdout.splitlines()[-1].split()
    assert near.returncode == 0 and frame == "map" and 0.7 <= math.dist((float(x), float(y)), (2.5, 2.05)) < 0.85
    assert far.returncode == 1 and "shut in" in far.stdout


def test_the_example_takes_the_nearest_frontier_that_is_not_cut_off(robot):
    robot.move_in(is_shut=True)
    robot.park((2.85, 0.55))
    robot.until(lambda: robot.check(WEST).start_used.x > 2.8)
    done = example(robot, "nearest_frontier.py", "3.6,0.5", "0.5,3.5", "0.5,0.5")
    assert "2 of 3 can be reached; the nearest is (0.5, 0.5)" in done.stdout, done
