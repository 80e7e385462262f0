"""Ways that are shut for now."""

import math
import random
import signal

from ament_index_python.packages import get_package_share_path

from .. import floor
from ..commander import SURE
from ..parameters import IS_HUMBLE, Parameters, of
from ..stack import Stack
from .registry import Outcomes, scene

NEAR_BY = (6.5, 5.0)
# A second wall with a door, and someone in that door.
INNER_WALL: list[floor.Box] = [(1.8, 0, 1.9, 4.55), (1.8, 5.45, 1.9, 10)]
IN_THE_INNER_DOOR: floor.Box = (1.65, 4.8, 2.05, 5.2)


def patient(file: Parameters) -> None:
    of(file, "goal_reachability")["gate.patience"] = 60.0


def stand_at_the_door(stack: Stack, tree: str = "") -> None:
    stack.robot.put(floor.PERSON)
    stack.commander.pause(3 + stack.seed * 0.618 % 2)  # to meet any phase of the costmap's cycle
    stack.commander.send(floor.IN_THE_ROOM, tree)


@scene()
def doorway(stack: Stack) -> Outcomes:
    """Someone stands in the only door for 8 s."""
    stand_at_the_door(stack)
    stack.commander.pause(8)
    stack.robot.put()
    yield stack.commander.finish()


@scene(edit=patient, start=(7.5, 5.0))
def doorway_with_patience(stack: Stack) -> Outcomes:
    """They step in as the robot nears, and stay longer than Nav2 tries."""
    stack.commander.send(floor.IN_THE_ROOM)
    stack.commander.until(lambda: stack.robot.position[0] < 6.5)
    stack.robot.put(floor.PERSON)
    stack.commander.pause(10)
    recoveries = stack.commander.feedback.number_of_recoveries
    stack.commander.pause(20)
    counts_clears = stack.has_gate and not IS_HUMBLE and stack.commander.feedback.number_of_recoveries > recoveries
    assert not counts_clears, "the gate's clears count as recoveries"
    stack.robot.put()
    yield stack.commander.finish()


@scene(start=(7.5, 5.0))
def doorway_shuts_ahead(stack: Stack) -> Outcomes:
    stack.commander.send(floor.IN_THE_ROOM)
    stack.commander.until(lambda: stack.robot.position[0] < 6.5)
    stack.robot.put(floor.PERSON)
    stack.commander.pause(10)
    stack.robot.put()
    yield stack.commander.finish()


@scene()
def blocked_for_good(stack: Stack) -> Outcomes:
    stand_at_the_door(stack)
    yield stack.commander.finish()


@scene(start=floor.HALL)
def two_doors(stack: Stack) -> Outcomes:
    """Both doors of a room are shut, the robot sees one at a time, and one opens after 90 s."""
    stack.robot.put(*floor.TWO_DOORS)
    stack.commander.send(floor.BEHIND_TWO_DOORS)
    stack.commander.until(stack.commander.has_ended, 90)
    stack.robot.put(floor.TWO_DOORS[0])
    yield stack.commander.finish(180)


@scene(map=floor.plan(shut=INNER_WALL))
def patrol(stack: Stack) -> Outcomes:
    """To and fro through two doors. Someone stands for 3 s in each that the robot has passed."""
    commander, robot = stack.commander, stack.robot
    commander.send_through([(0.8, 4.0), (5.4, 4.0), (0.8, 6.0), (5.4, 6.0), (0.8, 3.0), (5.4, 7.0)])
    doors, side = {4.05: floor.PERSON, 1.85: IN_THE_INNER_DOOR}, {4.05: 1.0, 1.85: 1.0}

    def passed() -> list[float]:
        return [x for x in doors if (robot.position[0] - x) * side[x] < -0.6]

    while commander.until(lambda: passed() or commander.has_ended(), 60) and not commander.has_ended():
        door = passed()[0]
        side[door] *= -1
        robot.put(doors[door])
        commander.pause(3)
        robot.put()
    yield commander.finish(240)


@scene(start=next(iter(floor.NOOKS)), yaw=0.0)
def nook(stack: Stack) -> Outcomes:
    """The robot starts in a few free cells that inflation alone shuts in."""
    x, y = stack.setup.start
    yield stack.commander.go((x, y - 1.5))


@scene(edit=patient)
def replaced_and_cancelled(stack: Stack) -> Outcomes:
    commander = stack.commander
    stand_at_the_door(stack)
    commander.pause(1)
    yield commander.go(NEAR_BY)
    commander.send(floor.IN_THE_ROOM)
    commander.finish(limit=3)
    yield commander.go(floor.HALL)


@scene(edit=patient)
def killed_gate(stack: Stack) -> Outcomes:
    """During a wait. Then it comes back, and is frozen during a drive."""
    commander = stack.commander
    stand_at_the_door(stack)
    commander.pause(3)
    stack.signal_gate(signal.SIGKILL)
    stack.robot.put()
    yield commander.finish()
    stack.signal_gate(signal.SIGSTOP)
    yield commander.go(floor.BEFORE_THE_DOOR)


@scene()
def stock_trees(stack: Stack) -> Outcomes:
    """Each of Nav2's trees that drives to a goal, while someone crosses the door."""
    commander, folder = stack.commander, get_package_share_path("nav2_bt_navigator") / "behavior_trees"
    for number, file in enumerate(sorted(folder.glob("nav*replanning*.xml"))):
        tree, goal = stack.tree(file.read_text()), [(2.7, 5.0), (5.4, 5.0)][stack.robot.position[0] < 4]
        stack.robot.put(floor.PERSON if number % 2 else (0, 0, 0, 0))
        commander.pause(3)
        commander.send_through([goal], tree) if "through" in file.name else commander.send(goal, tree)
        commander.pause(1)
        stack.robot.put()
        yield commander.finish()


@scene(start=floor.HALL)
def random_goals(stack: Stack) -> Outcomes:
    """100 goals. Each starts at the same place in both twins, and something stands near its way for a while."""
    commander, dice = stack.commander, random.Random(stack.seed)
    doors = [(4.05, 5.0), (10.05, 1.5), (10.05, 8.5), (7.0, 1.95)]
    cells = stack.robot.world.cells

    def near(x: float, y: float, side: float) -> tuple[float, float]:
        while True:
            at = x + side * dice.uniform(0.7, 1.6), min(max(y + dice.uniform(-1, 1), 0.6), 9.4)
            row, column = (int(metres / floor.RESOLUTION) for metres in reversed(at))
            if not cells[max(row - 8, 0) : row + 9, column - 8 : column + 9].any():
                return at

    for _ in range(100):
        (x, y), side = dice.choices(doors, [4, 2, 2, 0.5])[0], dice.choice([-1, 1])
        start, goal = (near(x, y, side), near(x, y, -side)) if y != 1.95 else (floor.HALL, floor.IN_THE_CUPBOARD)
        yaw, seconds = math.atan2(y - start[1], x - start[0]), dice.choice([0, 1, 2, 3, 5, 8])
        x, y = x + dice.uniform(-0.2, 0.2), y + dice.uniform(-0.8, 0.8)
        stack.robot.put((x - 0.2, y - 0.2, x + 0.2, y + 0.2))
        carry(stack, start, yaw)
        commander.send(commander.stamped(goal, yaw=math.atan2(goal[1] - y, goal[0] - x)))
        commander.until(commander.has_ended, seconds)
        stack.robot.put()
        yield commander.finish()


def carry(stack: Stack, position: tuple[float, float], yaw: float) -> None:
    stack.robot.move_to(position, yaw)
    stack.commander.set_pose(position, yaw, SURE)
    stack.commander.pause(1.3)
    stack.commander.clearAllCostmaps()
    stack.commander.pause(1.2)
