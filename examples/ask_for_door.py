"""Drives to a goal, asks for a shut door to be cleared, and turns away after ten seconds.

Usage: python3 ask_for_door.py X Y

Set the node's gate.patience to more than ten seconds, or Nav2's recoveries begin sooner.
"""

import sys

import rclpy
from geometry_msgs.msg import PoseStamped
from goal_reachability.msg import Blockage
from nav2_simple_commander.robot_navigator import BasicNavigator, TaskResult
from rclpy.qos import DurabilityPolicy, QoSProfile


def go(navigator: BasicNavigator, x: float, y: float) -> None:
    heard = [Blockage()]
    latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    navigator.create_subscription(Blockage, "goal_reachability/blockage", heard.append, latched)
    goal = PoseStamped()
    goal.header.frame_id, goal.pose.position.x, goal.pose.position.y = "map", x, y
    navigator.goToPose(goal)

    has_asked = False
    while not navigator.isTaskComplete():
        blockage = heard[-1]
        if blockage.state == Blockage.WAITING and not has_asked:
            for door in blockage.openings:
                print(f"Please clear the door at ({door.x:.1f}, {door.y:.1f})")
        has_asked = blockage.state == Blockage.WAITING
        if has_asked and blockage.waited.sec >= 10:
            navigator.cancelTask()
            sys.exit("The way stays shut, so the robot turns to another task")

    if navigator.getResult() != TaskResult.SUCCEEDED:
        # Jazzy's navigator passes on only an error code. The reason is here.
        rclpy.spin_once(navigator, timeout_sec=0.5)
        is_given_up = heard[-1].state == Blockage.GIVEN_UP
        sys.exit(heard[-1].advice.verdict.reason if is_given_up else "Nav2 did not get there")


if __name__ == "__main__":
    rclpy.init()
    go(BasicNavigator(), *map(float, rclpy.utilities.remove_ros_args()[1:]))
