"""A rectangular robot with Smac Hybrid: every goal goes to the gate and to the planner."""

import itertools
import math
import sys
import time
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from geometry_msgs.msg import Pose
from scipy import ndimage

from ..messages import pose, xy
from .places import LETHAL, Places
from .refusals import ask, is_refused
from .stack import Stack

PADDING = 0.01  # Nav2's default
XyYaw = tuple[float, float, float]


class Cart(NamedTuple):
    length: float
    width: float

    def collides(self, places: Places, at: XyYaw) -> bool:
        """Whether the padded rectangle overlaps an obstacle cell: no axis of either parts the two."""
        half, side = np.array(self) / 2 + PADDING, places.resolution
        centre = (at[:2] - places.origin) / side
        left, bottom = np.maximum(centre - math.hypot(*half) / side - 1, 0).astype(int)
        right, top = (centre + math.hypot(*half) / side + 2).astype(int)
        offsets = (np.argwhere(places.cost[bottom:top, left:right] == LETHAL)[:, ::-1] + [left, bottom] + 0.5) - centre
        axes = np.array([[math.cos(at[2]), math.sin(at[2])], [-math.sin(at[2]), math.cos(at[2])]])
        along_cart = abs(offsets @ axes.T) < half / side + abs(axes).sum(axis=1) / 2
        along_grid = abs(offsets) < 0.5 + half / side @ abs(axes)
        return bool((along_cart & along_grid).all(axis=1).any())

    def collides_along(self, places: Places, path: list[XyYaw]) -> bool:
        """Also between the poses, in steps that move no corner by more than half a cell."""
        for before, after in itertools.pairwise(path):
            change = np.subtract(after, before)
            change[2] = math.remainder(change[2], math.tau)
            travel = math.hypot(*change[:2]) + abs(change[2]) * math.hypot(*self) / 2
            parts = np.linspace(0, 1, 2 + int(2 * travel / places.resolution))
            if any(self.collides(places, tuple(before + change * part)) for part in parts):
                return True
        return False

    def trips(self, places: Places) -> Iterator[tuple[XyYaw, XyYaw]]:
        """Pairs of poses that touch nothing, 2 to 8 m apart and joined for the inscribed disc.

        One is in a side room or an aisle: over 1 m from the largest space in which the cart can always turn.
        """
        clearance = ndimage.distance_transform_edt(places.cost != LETHAL) * places.resolution
        known = places.main & (places.cost < LETHAL)
        wide = ndimage.label(known & (clearance > math.hypot(*self) / 2))[0]
        aside = np.ones_like(known)
        if wide.any():
            aside = ndimage.distance_transform_edt(wide != np.bincount(wide[wide > 0]).argmax()) * places.resolution > 1
        roomy, tight = np.argwhere(known), np.argwhere(known & aside)

        def free_pose(cells: Any) -> XyYaw:
            while True:
                x, y = places.origin + (places.random.choice(cells)[::-1] + places.random.random(2)) * places.resolution
                at = float(x), float(y), places.random.uniform(-math.pi, math.pi)
                if not self.collides(places, at):
                    return at

        for is_start_tight in itertools.cycle([True, False]):
            one, other = free_pose(tight), free_pose(roomy)
            while not 2 < math.dist(one[:2], other[:2]) < 8:
                other = free_pose(roomy)
            yield (one, other) if is_start_tight else (other, one)


def placed(message: Pose) -> XyYaw:
    return *xy(message.position), 2 * math.atan2(message.orientation.z, message.orientation.w)


def count_wrong_refusals(cart: Cart, stack: Stack, places: Places, goals: int, limit: float) -> int:
    counts: Counter[tuple[bool, str]] = Counter()
    for done, (start, goal) in enumerate(itertools.islice(cart.trips(places), goals)):
        print(f"{done} of {goals}", end="\r", file=sys.stderr)
        ends = pose(start[:2], yaw=start[2]), pose(goal[:2], yaw=goal[2])
        refused, began = is_refused(stack.commander, *ends), time.monotonic()
        succeeded, result = ask(stack.commander, "compute_path_to_pose", *ends, "GridBased")
        path = [start, *(placed(each.pose) for each in result.path.poses)]
        if succeeded and path[1:]:
            outcome = "a path that collides" if cart.collides_along(places, path) else "a free path"
        else:
            outcome = "out of time" if time.monotonic() - began >= limit else "no path"
        counts[refused, outcome] += 1
        if refused and outcome == "a free path":
            print(f"wrong: Smac Hybrid leads from {start} to {goal}")
    for refused, name in [(True, "refused"), (False, "passed")]:
        print(f"{name}: { {outcome: count for (was, outcome), count in counts.items() if was == refused} }")
    return counts[True, "a free path"]
