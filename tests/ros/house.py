"""The scene of most tests: 6 m by 4 m in cells of 0.1 m, with a wall across it and one door.

The wall is column 30. The door is rows 15 to 24. The robot is in the west room, and the goal in the east one.
"""

import numpy as np
from goal_reachability.msg import Verdict
from rcl_interfaces.srv import SetParametersAtomically
from rclpy.parameter import Parameter
from rosgraph_msgs.msg import Clock

from rig import messages
from rig.client import LATCHED, Client
from rig.messages import status

START, GOAL, WEST = (1.05, 2.05), (5.05, 2.05), (2.05, 1.05)
DOORWAY = [(3.05, 1.4), (3.05, 2.6)]


def cells(is_shut=False):
    house = np.zeros((40, 60), np.int8)
    house[:, 30] = 100
    house[15:25, 30] = 100 if is_shut else 0
    return house


def grid(is_shut=False, **keywords):
    return messages.grid(cells(is_shut), **keywords)


def door(is_shut, **keywords):
    return messages.patch(30, 15, np.full((10, 1), 100 if is_shut else 0), **keywords)


def barrier(name="pallet_7", lifetime=0.0):
    return messages.shape(name, DOORWAY, 0.02, lifetime)


def flood(values, start):
    """The free cells that steps in eight directions reach."""
    free = np.pad(values == 0, 1)
    reached, front = {start}, [start]
    while front:
        row, column = front.pop()
        around = {(row + down, column + across) for down in (-1, 0, 1) for across in (-1, 0, 1)}
        new = [cell for cell in around - reached if free[cell[0] + 1, cell[1] + 1]]
        reached.update(new)
        front += new
    return reached


def encloses(cycle, point):
    x, y = point
    edges = zip(cycle, [*cycle[1:], cycle[0]], strict=True)
    return sum((a.y > y) != (b.y > y) and x < a.x + (y - a.y) * (b.x - a.x) / (b.y - a.y) for a, b in edges) % 2 == 1


def assert_separates(verdict):
    assert status(verdict) == "unreachable"
    ends = [messages.xy(verdict.start_used), messages.xy(verdict.goal_used)]
    assert encloses(verdict.cycle, ends[0]) != encloses(verdict.cycle, ends[1])


def assert_proved(verdict, values, resolution=0.1):
    """The cycle separates, and runs along rows and columns through cells that are occupied or off the map."""
    assert_separates(verdict)
    blocked = np.pad(values == 100, 1, constant_values=True)
    corners = [(int(point.y // resolution) + 1, int(point.x // resolution) + 1) for point in verdict.cycle]
    for a, b in zip(corners, [*corners[1:], corners[0]], strict=True):
        (top, bottom), (left, right) = sorted([a[0], b[0]]), sorted([a[1], b[1]])
        assert top == bottom or left == right
        assert blocked[top : bottom + 1, left : right + 1].all()


def dotted(parameters):
    """A double underscore in a parameter's name is a dot."""
    return {name.replace("__", "."): value for name, value in parameters.items()}


class Robot(Client):
    def __init__(self):
        super().__init__()
        self.verdicts = self.listen(Verdict, "goal_reachability/verdict", LATCHED)

    def launch(self, *arguments, **parameters):
        self.start(dotted(parameters), ["-r", "/clock:=clock", *arguments])

    def set(self, **parameters):
        changes = [Parameter(name, value=value).to_parameter_msg() for name, value in dotted(parameters).items()]
        client = self.connect(SetParametersAtomically, "goal_reachability/set_parameters_atomically")
        return self.result(client.call_async(SetParametersAtomically.Request(parameters=changes))).result

    def tick(self, seconds):
        """Sets the simulated time, and waits until the node has it."""
        now = messages.header(stamp=seconds).stamp
        self.until(lambda: self.send("clock", Clock(clock=now)) or self.check(GOAL).header.stamp == now)

    def move_in(self, is_shut=False, **parameters):
        """Starts the node with the house and a parked robot, and waits until it has both."""
        self.launch(**parameters)
        self.park(START)
        self.send("map", grid(is_shut))
        self.expect("unreachable" if is_shut else "reachable")

    def park(self, at, **keywords):
        self.send("tf_static", messages.transform(at, **keywords), LATCHED)

    def expect(self, wanted, goal=GOAL, start=None, saying="", explain=False):
        """Asks ~/check until it gives this status."""
        verdict = None

        def find():
            nonlocal verdict
            verdict = self.check(goal, start, explain)
            return status(verdict) == wanted and saying in verdict.reason

        self.until(find, lambda: f"{wanted} {saying!r}, not {status(verdict)}: {verdict.reason}")
        return verdict

    def watch(self, goal=GOAL):
        self.send("goal_pose", messages.pose(goal))

    def shown(self, wanted, is_right=lambda _: True):
        """Waits until the last message on ~/verdict has this status."""
        self.until(
            lambda: self.verdicts and status(self.verdicts[-1]) == wanted and is_right(self.verdicts[-1]),
            lambda: f"{wanted} on ~/verdict, after {[(status(it), it.reason) for it in self.verdicts[-5:]]}",
        )
        return self.verdicts[-1]

    def received(self, topic, count):
        return self.diagnostics(lambda report: int(report.get(f"{topic} received", 0)) >= count)

    def refused(self, topic, count):
        """Waits for that many refusals, and returns the last one's cause."""
        report = self.diagnostics(lambda report: int(report.get(f"{topic} refused", 0)) >= count)
        assert int(report[f"{topic} refused"]) == count
        return report[f"{topic} last refusal"]

    def logged(self, text):
        self.until(lambda: text in self.process.log, f"{text!r} in the log")
