"""Clocks, the robot's pose, namespaces and diagnostics."""

import math

from geometry_msgs.msg import PoseWithCovarianceStamped

import house
from house import GOAL, START, WEST
from rig import messages
from rig.client import LATCHED
from rig.messages import status


def estimate(at):
    message = PoseWithCovarianceStamped(header=messages.header())
    message.pose.pose = messages.pose(at).pose
    return message


def test_the_start_can_come_from_a_latched_topic_and_grow_old(robot):
    robot.launch("-r", "initialpose:=amcl_pose", start_source="topic", initialpose_timeout=5, use_sim_time=True)
    robot.tick(1)
    robot.send("map", house.grid(is_shut=True))
    robot.expect("tf_error", saying=f"{robot.namespace}/amcl_pose")
    robot.send("amcl_pose", estimate(START), LATCHED)
    robot.expect("unreachable")
    robot.send("amcl_pose", estimate((4.0, 1.0)))
    robot.expect("reachable")
    robot.send("amcl_pose", estimate((math.nan, 1.0)))
    robot.diagnostics(lambda report: "NaN" in report["message"])
    assert status(robot.check(GOAL)) == "reachable"
    robot.tick(7)
    robot.expect("tf_error", saying="initialpose_timeout")


def test_a_parked_robots_pose_from_before_the_node_is_taken(robot):
    robot.send("initialpose", estimate(START), LATCHED)
    robot.launch(start_source="topic")
    robot.send("map", house.grid(is_shut=True))
    robot.expect("unreachable")


def test_a_broken_transform_is_refused_and_the_others_in_its_message_are_kept(robot):
    robot.launch(pose_timeout=0)
    robot.send("map", house.grid())
    message = messages.transform((math.nan, 0), child="arm")
    message.transforms += [*messages.transform((0, 0), child="map").transforms, *messages.transform(START).transforms]
    robot.send("tf", message)
    assert "two different frames" in robot.refused("tf", 2)
    robot.expect("reachable")


def test_nothing_ages_while_the_clock_is_paused(robot):
    robot.launch(use_sim_time=True, map_timeout=0.2, pose_timeout=0.2)
    robot.diagnostics(lambda report: "/clock" in report["message"])
    robot.tick(1_700_000_000)
    robot.send("map", house.grid())
    robot.send("tf", messages.transform(START))
    robot.send("obstacles", messages.obstacles(house.barrier(lifetime=0.1)))
    robot.watch()
    assert robot.shown("unreachable").header.stamp.sec == 1_700_000_000
    for _ in range(2):
        report = robot.diagnostics()
    assert report["map age (s)"] == "0.000" and status(robot.check(GOAL)) == "unreachable"
    robot.tick(1_700_000_000.15)
    robot.shown("reachable")
    robot.tick(1_700_000_001)
    robot.shown("stale_map")


def test_a_looping_bag_starts_the_robot_and_its_sensors_over(robot):
    robot.launch(use_sim_time=True, scan_topics=["scan"], sensor_lifetime=100, pose_timeout=100)
    robot.send("map", house.grid())
    robot.tick(50)
    robot.send("tf", messages.transform(START, stamp=50))
    robot.send("scan", messages.scan([0.8] * 360, stamp=50))
    robot.send("obstacles", messages.obstacles(messages.shape("box", [WEST], lifetime=10)))
    robot.expect("unreachable")
    robot.expect("goal_occupied", WEST)
    robot.tick(55)
    robot.tick(1)
    robot.expect("tf_error")
    robot.send("tf", messages.transform(START, stamp=1))
    robot.expect("reachable")
    assert status(robot.check(WEST)) == "reachable"


def test_two_robots_in_two_namespaces_share_one_map(new_robot):
    west, east = new_robot(), new_robot()
    west.send("map", house.grid(is_shut=True), LATCHED)
    west.launch()
    east.launch("-r", f"map:={west.namespace}/map")
    for robot, at in [(west, START), (east, (4.0, 1.0))]:
        robot.park(at)
        robot.watch()
    west.shown("unreachable")
    east.shown("reachable")
    east.send("obstacles", messages.obstacles(messages.shape("box", [WEST], 0.2)))
    east.expect("goal_occupied", WEST)
    assert status(west.check(WEST)) == "reachable"


def test_diagnostics_tell_what_is_missing_and_then_the_counters(robot):
    robot.launch(scan_topics=["scan"])
    report = robot.diagnostics()
    assert report["level"] == "warn" and "no grid" in report["message"]
    assert [report[f"{topic} age (s)"] for topic in ("map", "tf", "scan")] == ["never"] * 3
    robot.park(START)
    robot.send("map", house.grid())
    robot.watch()
    robot.shown("reachable")
    robot.send("map_updates", house.door(is_shut=True))
    report = robot.diagnostics(lambda report: "shut in" in report["verdict"])
    assert (report["level"], report["rebuilds"], report["messages refused"]) == ("ok", "1", "0")
    assert all(float(report[key]) > 0 for key in ("boxes", "insertions", "last compute time (ms)", "map age (s)"))


def test_an_id_cannot_forge_a_line_of_the_log(robot):
    robot.move_in()
    robot.send("obstacles", messages.obstacles(messages.shape("%s\n[INFO] forged", [])))
    robot.logged("forged")
    assert "\n[INFO] forged" not in robot.process.log
