"""Starts and goals for the trial, drawn from Nav2's own costmap so that most are hard."""

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from nav2_msgs.srv import GetCostmap
from scipy import ndimage

from ..messages import Xy
from .parameters import TOLERANCE
from .stack import Stack

INSCRIBED, LETHAL = 253, 254
NOOK_CELLS = 25


class Trip(NamedTuple):
    start: Xy
    goal: Xy
    start_kind: str
    goal_kind: str


class Places:
    def __init__(self, stack: Stack) -> None:
        costmap = stack.commander.call("global_costmap/get_costmap", GetCostmap).map
        meta = costmap.metadata
        self.resolution, self.origin = meta.resolution, np.array([meta.origin.position.x, meta.origin.position.y])
        self.cost = np.array(costmap.data).reshape(meta.size_y, meta.size_x)
        self.free = ~np.isin(self.cost, [INSCRIBED, LETHAL])
        self.regions = ndimage.label(self.free, np.ones((3, 3)))[0]
        x, y = ((stack.robot.position - self.origin) / self.resolution).astype(int)
        self.main = self.regions == self.regions[y, x]
        self.random = np.random.default_rng(stack.seed)

    def point_in(self, cells: Any) -> Xy:
        cell = self.random.choice(np.argwhere(cells))[::-1]
        x, y = self.origin + (cell + self.random.random(2)) * self.resolution
        return float(x), float(y)

    def trips(self) -> Iterator[Trip]:
        """Without end."""
        band, pocket = self.cost == INSCRIBED, self.free & ~self.main
        rim = np.ones_like(band)
        rim[2:-2, 2:-2] = False
        near_wall = ndimage.distance_transform_edt(self.cost != LETHAL) * self.resolution < 0.35
        band_edge = band & ndimage.binary_dilation(self.free, iterations=2)
        nook = pocket & (np.bincount(self.regions.ravel())[self.regions] <= NOOK_CELLS)
        # A planner that can hop a wall finds that out soonest from near by.
        beside_a_pocket = self.main & (ndimage.distance_transform_edt(~pocket) * self.resolution < 1.5)
        start_kinds = {
            "main space": self.main,
            "nook": nook,
            "band's edge": band_edge,
            "beside a pocket": beside_a_pocket,
            "pocket": pocket,
            "inflated band": band,
        }
        while True:
            for start_kind, starts in start_kinds.items():
                if not starts.any():
                    continue
                start = self.point_in(starts)
                x, y = ((start - self.origin) / self.resolution).astype(int)
                beside = self.regions[max(y - 2, 0) : y + 3, max(x - 2, 0) : x + 3]
                own = np.isin(self.regions, beside[beside > 0])
                own[y, x] = True
                beyond = ndimage.distance_transform_cdt(~own, "chessboard") - TOLERANCE / self.resolution
                kinds = {
                    "anywhere": np.ones_like(band),
                    "near a wall": near_wall,
                    "inflated band": band,
                    "pocket": self.free & ~own,
                    "map's edge": rim,
                    "just beyond": self.free & (beyond > 0) & (beyond * self.resolution < 1.0),
                }
                edge = ("edge of tolerance", np.abs(beyond - 0.5) <= 2)
                for kind, cells in [*kinds.items(), *[edge] * 4]:
                    if cells.any():
                        yield Trip(start, self.point_in(cells), start_kind, kind)

    def crosses_an_obstacle(self, path: list[Xy]) -> bool:
        """Whether the polyline passes through an obstacle cell, by more than a corner."""
        points = (np.array(path) - self.origin) / self.resolution
        steps = (np.linspace(a, b, 2 + int(4 * np.linalg.norm(b - a))) for a, b in itertools.pairwise(points))
        columns, rows = np.concatenate([points, *steps]).astype(int).T
        height, width = self.cost.shape
        return bool((self.cost[rows.clip(0, height - 1), columns.clip(0, width - 1)] == LETHAL).any())
