"""A localiser that is wrong, so that the scan and the map together shut an empty door."""

import math

from .. import floor
from ..commander import ROUGH, SURE
from ..stack import Stack
from .registry import Outcomes, scene


def through_the_door(stack: Stack, offset: float, turn: float, variances: tuple[float, float]) -> Outcomes:
    x, y = floor.BEFORE_THE_DOOR
    side = 1 if stack.seed % 2 else -1
    stack.commander.set_pose((x, y + side * offset), math.pi + side * turn, variances)
    stack.commander.pause(5)
    yield stack.commander.go(floor.IN_THE_ROOM)


@scene()
def rough_pose(stack: Stack) -> Outcomes:
    yield from through_the_door(stack, 0.5 + 0.2 * (stack.seed * 0.618 % 1), 0.0, ROUGH)


@scene()
def wrong_and_sure(stack: Stack) -> Outcomes:
    yield from through_the_door(stack, 0.5, 0.0, (0.04, 0.01))


@scene()
def wrong_heading(stack: Stack) -> Outcomes:
    yield from through_the_door(stack, 0.0, 0.4, (SURE[0], ROUGH[1]))


@scene(start=floor.HALL)
def slipping_wheels(stack: Stack) -> Outcomes:
    stack.robot.slip = (0.0, 0.08)
    yield stack.commander.go(floor.IN_THE_ROOM)


@scene(start=(5.5, 1.0), yaw=math.pi / 2)
def wrong_side_of_a_wall(stack: Stack) -> Outcomes:
    stack.commander.set_pose((6.4, 1.0), math.pi / 2)
    stack.commander.pause(5)
    yield stack.commander.go((5.0, 3.5))
