"""`~/advise`, `~/blockage`, the list of obstacles and their file, and the example that asks for a door."""

import math
import os

import pytest
from goal_reachability.msg import Blockage, ObstacleArray
from goal_reachability.srv import AdviseGoals

from house import DOORWAY, GOAL, WEST, barrier
from rig import messages
from rig.client import LATCHED
from test_approach import example

# It asks the gate as a tree that waits does.
COMMANDER = """
import rclpy
from nav2_msgs.action import ComputePathToPose
from rclpy.action import ActionClient
from rclpy.node import Node

TaskResult = None

class BasicNavigator(Node):
    def __init__(self):
        super().__init__("navigator")
        self.gate, self.asked = ActionClient(self, ComputePathToPose, "goal_reachability/compute_path_to_pose"), 0
    def goToPose(self, goal): self.goal = ComputePathToPose.Goal(goal=goal, planner_id="wait")
    def cancelTask(self): print("cancelled")
    def isTaskComplete(self):
        now = self.get_clock().now().nanoseconds
        if now > self.asked + 1e9:
            self.gate.send_goal_async(self.goal)
            self.asked = now
        rclpy.spin_once(self, timeout_sec=0.1)
"""


def test_advice_is_data_and_spares_what_is_fixed(robot):
    robot.move_in()
    robot.send("obstacles", messages.obstacles(barrier()))
    robot.expect("unreachable")
    client = robot.connect(AdviseGoals, "goal_reachability/advise")
    goals = [messages.pose(GOAL), messages.pose(WEST)]
    shut, open_ = robot.result(client.call_async(AdviseGoals.Request(goals=goals))).advice
    assert shut.to_move == ["pallet_7"] and shut.to_move_is_fewest and not open_.to_move
    assert messages.xy(shut.positions[0]) == pytest.approx((3.05, 2.0)) and shut.verdict.cycle
    spared = robot.result(client.call_async(AdviseGoals.Request(goals=goals, fixed=["pallet_7"]))).advice[0]
    assert messages.status(spared.verdict) == "unreachable" and not spared.to_move


def test_a_node_that_starts_again_has_the_obstacles_that_last(new_robot, tmp_path):
    file, first, second = tmp_path / "obstacles.json", new_robot(), new_robot()
    first.move_in(obstacles_file=str(file))
    first.send("obstacles", messages.obstacles(barrier("door")))
    first.send("obstacles", messages.obstacles(barrier("person", lifetime=100.0)))
    listed = first.listen(ObstacleArray, "goal_reachability/obstacles", LATCHED)
    first.until(lambda: listed and len(listed[-1].obstacles) == 2)

    second.move_in(is_shut=True, obstacles_file=str(file))
    listed = second.listen(ObstacleArray, "goal_reachability/obstacles", LATCHED)
    second.until(lambda: listed and listed[-1].obstacles)
    (door,) = listed[-1].obstacles
    assert door.id == "door" and [messages.xy(point) for point in door.points] == DOORWAY


def test_a_file_that_is_something_else_is_left_alone(robot, tmp_path):
    (file := tmp_path / "notes.txt").write_text("my notes")
    robot.move_in(obstacles_file=str(file))
    robot.send("obstacles", messages.obstacles(barrier()))
    listed = robot.listen(ObstacleArray, "goal_reachability/obstacles", LATCHED)
    robot.until(lambda: listed and listed[-1].obstacles)
    assert file.read_text() == "my notes" and "not a file of obstacles" in robot.process.log


def test_the_example_asks_for_the_door_and_turns_away_after_ten_seconds(robot, tmp_path):
    (tmp_path / "nav2_simple_commander").mkdir()
    (tmp_path / "nav2_simple_commander/robot_navigator.py").write_text(COMMANDER)
    robot.move_in(gate__patience=60.0, robot_radius=0.2)
    robot.send("obstacles", messages.obstacles(messages.shape("pallet", [(3.05, 2.0)], 0.3)))
    robot.expect("unreachable")
    heard = robot.listen(Blockage, "goal_reachability/blockage", LATCHED)
    done = example(robot, "ask_for_door.py", *map(str, GOAL), PYTHONPATH=f"{tmp_path}:{os.environ['PYTHONPATH']}")
    asked, cancelled = done.stdout.splitlines()
    assert (
        asked.startswith("Please clear the door at (3.") and cancelled == "cancelled" and "another task" in done.stderr
    )
    robot.until(lambda: any(it.state == Blockage.WAITING for it in heard) and heard[-1].state == Blockage.CLEAR)
    wait = next(it for it in heard if it.state == Blockage.WAITING)
    assert wait.advice.to_move == ["pallet"] and math.dist(messages.xy(wait.openings[0]), (3.05, 2.0)) < 0.6
