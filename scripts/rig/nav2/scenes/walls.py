"""Goals that the map rules out, and some that it only seems to."""

import math

from ...maps import Map
from ...process import ROOT
from .. import floor
from ..parameters import HYBRID, Parameters, rectangle, use_footprint, use_planners
from ..stack import KEEPOUT, Stack
from .registry import Outcomes, scene

BEND = Map.load(ROOT / "examples/bend.yaml")


def hopeless(stack: Stack, goal: tuple[float, float]) -> Outcomes:
    stack.warm_up()
    for run in range(3):
        stack.commander.pause(0.5 + run * 0.618 % 1)
        yield stack.commander.go(goal)


@scene(start=floor.HALL)
def ordinary(stack: Stack) -> Outcomes:
    for goal in [(5.5, 5.0), floor.IN_THE_ROOM, floor.HALL]:
        yield stack.commander.go(goal)


@scene(start=floor.HALL)
def walled_off(stack: Stack) -> Outcomes:
    yield from hopeless(stack, floor.IN_THE_CUPBOARD)


@scene(start=floor.HALL)
def waypoints(stack: Stack) -> Outcomes:
    """One of three is walled off. FollowWaypoints passes over it, and NavigateThroughPoses fails."""
    goals = [(7.0, 5.0), floor.IN_THE_CUPBOARD, (7.0, 4.0)]
    stack.commander.send_waypoints(goals)
    yield stack.commander.finish()
    stack.commander.send_through([(8.0, 5.0), *goals[1:]])
    yield stack.commander.finish()


@scene()
def goal_in_the_robots_frame(stack: Stack) -> Outcomes:
    """If it slid ahead of the robot, it would end up in the cupboard. Humble loses it after ten seconds."""
    stack.commander.go(stack.commander.stamped((7.0, 4.6), yaw=-math.pi / 2))
    yield stack.commander.go(stack.commander.stamped((1.7, 0.0), "base_link"))


def cart(length: float, width: float) -> object:
    def edit(file: Parameters) -> None:
        use_planners(file, GridBased=HYBRID)
        use_footprint(file, rectangle(length, width))

    return edit


@scene(map=BEND, start=(2.0, 1.5), yaw=0.0, edit=cart(1.8, 0.6))
def long_cart(stack: Stack) -> Outcomes:
    yield stack.commander.go((10.0, 7.0), limit=120)


@scene(
    start=(5.2, 5.0),
    yaw=0.0,
    edit=cart(0.9, 0.6),
    more_maps={KEEPOUT: floor.boxes([(6.5, 0, 7.5, 4.8), (6.5, 5.2, 7.5, 10)])},
)
def lane_between_zones(stack: Stack) -> Outcomes:
    """The lane is narrower than the cart, but zones are not inflated."""
    yield stack.commander.go((8.8, 5.0))
