"""Drives to a thing and faces it. Usage: python3 face_target.py X Y [RADIUS]"""

import sys

import rclpy
from geometry_msgs.msg import Point
from goal_reachability.msg import Target
from goal_reachability.srv import FindApproach
from nav2_simple_commander.robot_navigator import BasicNavigator, TaskResult


def face(navigator: BasicNavigator, x: float, y: float, radius: float = 0.3) -> None:
    client = navigator.create_client(FindApproach, "goal_reachability/approach")
    client.wait_for_service()
    # The radius covers the thing itself, which the costmap shows as an obstacle.
    request = FindApproach.Request(targets=[Target(points=[Point(x=x, y=y)], radius=radius)], min_distance=0.4)
    reply = client.call_async(request)
    rclpy.spin_until_future_complete(navigator, reply)
    approach = reply.result().approaches[0]
    print(approach.verdict.reason)
    if not approach.poses:
        sys.exit(1)

    navigator.goToPose(approach.poses[0])
    while not navigator.isTaskComplete():
        pass
    if navigator.getResult() != TaskResult.SUCCEEDED:
        sys.exit("Nav2 did not get there")


if __name__ == "__main__":
    rclpy.init()
    face(BasicNavigator(), *map(float, rclpy.utilities.remove_ros_args()[1:]))
