"""Drops the frontiers that are cut off, and takes the nearest of the rest. Usage: python3 nearest_frontier.py X,Y..."""

import sys

import rclpy
from geometry_msgs.msg import Point
from goal_reachability.msg import Target
from goal_reachability.srv import FindApproach


def main() -> None:
    rclpy.init()
    frontiers = [tuple(map(float, word.split(","))) for word in rclpy.utilities.remove_ros_args()[1:]]
    node = rclpy.create_node("nearest_frontier")
    client = node.create_client(FindApproach, "goal_reachability/approach")
    client.wait_for_service()
    # One request for all of them costs little more than one for the farthest.
    targets = [Target(points=[Point(x=x, y=y)]) for x, y in frontiers]
    reply = client.call_async(FindApproach.Request(targets=targets, max_distance=0.8))
    rclpy.spin_until_future_complete(node, reply)

    answers = zip(frontiers, reply.result().approaches, strict=True)
    open_ones = [(approach.travels[0], frontier) for frontier, approach in answers if approach.poses]
    if not open_ones:
        sys.exit("every frontier is cut off")
    travel, frontier = min(open_ones)
    print(f"{len(open_ones)} of {len(frontiers)} can be reached; the nearest is {frontier}, after {travel:.1f} m")


if __name__ == "__main__":
    main()
