"""Holds approach poses to Nav2's planners, and drives to some."""

import math
from collections import Counter
from typing import Any

import numpy as np
from geometry_msgs.msg import Point
from goal_reachability.msg import Target
from goal_reachability.srv import FindApproach
from scipy import ndimage

from ..messages import Xy, xy
from .places import LETHAL, Places
from .refusals import plan
from .stack import Stack

DRIVES = 20
# The stock goal checker's tolerances, 0.25 m and 0.25 rad, leave a target this far to the side, in radians.
FACING = 0.6


def approach(stack: Stack, target: Xy, **options: float) -> Any:
    targets = [Target(points=[Point(x=target[0], y=target[1])])]
    return stack.commander.call("goal_reachability/approach", FindApproach, targets=targets, **options).approaches[0]


def count_missed_poses(stack: Stack, places: Places, count: int, planners: list[str]) -> int:
    """Each target is a random point of an obstacle. The planners have no tolerance."""
    nearest = ndimage.distance_transform_edt(~places.free, return_indices=True)[1]
    outcomes: dict[str, Counter[str]] = {
        f"{name} to the {end}": Counter() for name in planners for end in ("pose", "nearest free cell")
    }
    start, asked, served = stack.setup.start, 0, 0
    while served < count:
        target, asked = places.point_in(places.cost == LETHAL), asked + 1
        for best in approach(stack, target).poses[:1]:
            served += 1
            x, y = ((target - places.origin) / places.resolution).astype(int)
            x, y = places.origin + (nearest[::-1, y, x] + 0.5) * places.resolution
            for name in planners:
                for end, goal in [("pose", xy(best.pose.position)), ("nearest free cell", (float(x), float(y)))]:
                    outcomes[f"{name} to the {end}"][
                        outcome := plan(stack.commander, places, start, goal, name, math.inf)
                    ] += 1
                    if end == "pose" and outcome != "reached":
                        print(f"{name}, to {goal} for {target}: {outcome}", flush=True)
    print(f"{served} of {asked} targets have a pose")
    for name, counts in outcomes.items():
        print(f"  {name}: {dict(counts)}", flush=True)
    return sum(count - outcomes[f"{name} to the pose"]["reached"] for name in planners) + count_missed_drives(
        stack, places
    )


def count_missed_drives(stack: Stack, places: Places) -> int:
    rows, columns = np.indices(places.cost.shape) * places.resolution
    errors: list[float] = []
    while len(errors) < DRIVES:
        x, y = stack.robot.position - places.origin
        target = places.point_in((places.cost == LETHAL) & (np.hypot(columns - x, rows - y) < 4))
        for best in approach(stack, target, min_distance=0.6, margin=0.25).poses[:1]:
            has_arrived = stack.commander.go(best).arrived
            x, y, yaw = stack.robot.getLaserPose()
            errors.append(
                abs(math.remainder(math.atan2(target[1] - y, target[0] - x) - yaw, math.tau))
                if has_arrived
                else math.inf
            )
    print(f"{np.isfinite(errors).sum()} of {DRIVES} drives arrive")
    print(f"the target is {np.median(errors):.2f} rad to the side, at most {max(errors):.2f}")
    return sum(error > FACING for error in errors)
