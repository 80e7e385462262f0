"""Map files, read by `reachability` itself so that there is one loader."""

import math
import random
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from nav_msgs.msg import OccupancyGrid

from . import messages
from .messages import Cells, Xy

# The side of a maze's room with one wall, in cells.
MAZE_ROOM = 25


@dataclass
class Map:
    cells: Cells
    resolution: float
    origin: Xy = (0.0, 0.0)
    yaw: float = 0.0

    @classmethod
    def load(cls, path: Path) -> "Map":
        """Exits with status 2, and the loader's message, if the file is broken."""
        done = subprocess.run(["reachability", "cells", path], stdout=subprocess.PIPE, check=False)
        if done.returncode != 0:
            sys.exit(2)
        line, _, data = done.stdout.partition(b"\n")
        width, height, resolution, x, y, yaw = map(float, line.split())
        return cls(np.frombuffer(data, np.int8).reshape(int(height), int(width)).copy(), resolution, (x, y), yaw)

    def save(self, folder: Path) -> Path:
        """In map_server's raw mode, which keeps every value."""
        height, width = self.cells.shape
        (folder / "map.pgm").write_bytes(f"P5 {width} {height} 255\n".encode() + self.cells[::-1].tobytes())
        keys = {"image": "map.pgm", "mode": "raw", "resolution": self.resolution, "origin": [*self.origin, self.yaw]}
        keys |= {"negate": 0, "occupied_thresh": 0.65, "free_thresh": 0.196}
        (folder / "map.yaml").write_text("".join(f"{key}: {value}\n" for key, value in keys.items()))
        return folder / "map.yaml"

    def message(self, stamp: float = 0.0) -> OccupancyGrid:
        return messages.grid(self.cells, self.resolution, self.origin, self.yaw, stamp=stamp)

    def centre(self, row: int, column: int) -> Xy:
        along, across = (float(column) + 0.5) * self.resolution, (float(row) + 0.5) * self.resolution
        cos, sin = math.cos(self.yaw), math.sin(self.yaw)
        return self.origin[0] + cos * along - sin * across, self.origin[1] + sin * along + cos * across

    def roomy_cells(self, margin: float, count: int) -> list[tuple[int, int]]:
        """Rows and columns of up to `count` cells with free space for `margin` metres each way. The same each time."""
        reach, numbers = math.ceil(margin / self.resolution), np.random.default_rng(1)
        found: list[tuple[int, int]] = []
        for row, column in numbers.integers(0, self.cells.shape, (500 * count, 2)).tolist():
            around = self.cells[max(row - reach, 0) : row + reach + 1, max(column - reach, 0) : column + reach + 1]
            if around.size == (2 * reach + 1) ** 2 and not around.any():
                found.append((row, column))
                if len(found) == count:
                    break
        return found


def rooms(across: int) -> Map:
    """A square of rooms of 5 m, each with a door of 1 m in the middle of each wall, in cells of 0.05 m."""
    room = np.zeros((100, 100), np.int8)
    room[:2] = room[:, :2] = 100
    room[:2, 40:60] = room[40:60, :2] = 0
    return Map(np.tile(room, (across, across)), 0.05)


def maze(side: int) -> Map:
    """Corridors of 1.2 m with one way between any two places, in cells of 0.05 m. The same each time."""
    cells, count, numbers = np.zeros((side, side), np.int8), (side - 1) // MAZE_ROOM, random.Random(0)
    cells[::MAZE_ROOM] = cells[:, ::MAZE_ROOM] = 100
    unseen, trail = set(np.ndindex(count, count)) - {(0, 0)}, [(0, 0)]
    while trail:
        x, y = trail.pop()
        if near := [room for room in ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)) if room in unseen]:
            trail += [(x, y), numbers.choice(near)]
            unseen.remove(trail[-1])
            (left, bottom), (right, top) = (np.multiply(room, MAZE_ROOM) for room in sorted(trail[-2:]))
            cells[bottom + 1 : top + MAZE_ROOM, left + 1 : right + MAZE_ROOM] = 0
    return Map(cells, 0.05)
