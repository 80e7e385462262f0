"""Costmaps that are made from more, or less, than one fixed map."""

import math
import time
from collections.abc import Callable

from nav_msgs.msg import OccupancyGrid

from ...client import LATCHED
from ...maps import Map
from .. import floor
from ..parameters import Parameters, of
from ..stack import KEEPOUT, Stack
from .registry import Outcomes, scene
from .walls import hopeless

ROOM_IS_A_ZONE = {KEEPOUT: floor.boxes([(0.0, 3.0, 4.0, 7.0)])}
# Where the ghost is, the laser sees the floor.
GHOST: floor.Box = (3.9, 4.5, 4.2, 5.5)


def second_layer(file: Parameters) -> None:
    costmap = of(file, "global_costmap")
    costmap["plugins"].insert(1, "walls")
    costmap.update(use_maximum=True, walls={"plugin": "nav2_costmap_2d::StaticLayer", "map_topic": "/walls"})


def rolling(file: Parameters) -> None:
    of(file, "global_costmap").update(rolling_window=True, width=6, height=6)


def map_as_a_slam_does(stack: Stack, first: Map) -> Callable[[Map], None]:
    publisher = stack.robot.create_publisher(OccupancyGrid, "map", LATCHED)
    publisher.publish(first.message(time.time()))
    stack.await_nav2()
    return lambda new: publisher.publish(new.message(time.time()))


@scene(more_maps=ROOM_IS_A_ZONE)
def keepout(stack: Stack) -> Outcomes:
    yield from hopeless(stack, floor.IN_THE_ROOM)


@scene(more_maps={"walls": floor.boxes([floor.DOOR])}, edit=second_layer)
def second_static_layer(stack: Stack) -> Outcomes:
    yield from hopeless(stack, floor.IN_THE_ROOM)


@scene(start=(9.0, 4.9), yaw=math.pi / 2, edit=rolling)
def rolling_window(stack: Stack) -> Outcomes:
    """The doors lie outside the window, and then the robot goes nearer to one."""
    yield stack.commander.go((11.0, 5.0))
    assert not stack.has_gate or "rolling window" in stack.log("gate"), "the gate did not say why"
    yield stack.commander.go((9.0, 7.0))
    yield stack.commander.go((11.0, 7.0))


@scene(map=None, awaits_nav2=False)
def growing_map(stack: Stack) -> Outcomes:
    """The goal lies past the map's edge until just before it is sent."""
    whole = floor.plan()
    publish = map_as_a_slam_does(stack, Map(whole.cells[:, :140], whole.resolution))
    for goal, columns in [((8.0, 5.0), 230), ((12.5, 2.0), 280)]:
        stack.commander.pause(3)
        publish(Map(whole.cells[:, :columns], whole.resolution))
        stack.commander.pause(1.2)
        yield stack.commander.go(goal)


@scene(map=None, awaits_nav2=False)
def map_that_changes_on_motion(stack: Stack) -> Outcomes:
    """It has a ghost in the door, and has rested for a long time."""
    publish = map_as_a_slam_does(stack, floor.plan(shut=[GHOST]))
    stack.commander.pause(32)
    stack.commander.send(floor.IN_THE_ROOM)
    stack.commander.until(lambda: math.cos(stack.robot.getLaserPose()[2]) > -0.9 or stack.commander.has_ended())
    publish(floor.plan())
    yield stack.commander.finish()
