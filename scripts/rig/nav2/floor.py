"""A floor of 14 by 10 m to drive on: a hall, a room with one door, a room with two, a cupboard with none, and nooks."""

from collections.abc import Sequence

import numpy as np

from ..maps import Map
from ..messages import Xy

RESOLUTION = 0.05
Box = tuple[float, float, float, float]  # left, bottom, right, top

HALL, BEFORE_THE_DOOR, IN_THE_ROOM = (8.0, 5.0), (5.5, 5.0), (2.5, 5.0)
BEHIND_TWO_DOORS, IN_THE_CUPBOARD = (12.0, 5.0), (7.0, 0.9)
DOOR: Box = (4.0, 4.5, 4.1, 5.5)
CUPBOARD_DOOR: Box = (6.4, 1.9, 7.6, 2.0)
PERSON: Box = (3.85, 4.8, 4.25, 5.2)
TWO_DOORS: list[Box] = [(10.0, 1.0, 10.1, 2.0), (10.0, 8.0, 10.1, 9.0)]
# Four posts stand round each, so close that their inflation meets. The number is the posts' offset, in cells.
NOOKS: dict[Xy, tuple[int, int]] = {(5.525, 8.025): (4, 4), (7.025, 8.025): (3, 4), (8.525, 8.025): (4, 3)}

_WALLS: list[Box] = [(0, 0, 14, 0.1), (0, 9.9, 14, 10), (0, 0, 0.1, 10), (13.9, 0, 14, 10)]
_WALLS += [(4, 0, 4.1, 4.55), (4, 5.45, 4.1, 10), (10, 0, 10.1, 1), (10, 2, 10.1, 8), (10, 9, 10.1, 10)]
_WALLS += [(6, 0, 6.1, 2), (7.9, 0, 8, 2), (6, 1.9, 8, 2)]


def plan(shut: Sequence[Box] = (), opened: Sequence[Box] = ()) -> Map:
    floor = boxes([*_WALLS, *shut])
    for (x, y), (across, up) in NOOKS.items():
        column, row = int(x / RESOLUTION), int(y / RESOLUTION)
        floor.cells[np.ix_([row - up, row + up], [column - across, column + across])] = 100
    floor.cells[boxes(opened).cells > 0] = 0
    return floor


def boxes(filled: Sequence[Box], like: Map | None = None) -> Map:
    """A map with nothing else on it, of the floor's size or another map's."""
    cells = np.zeros(like.cells.shape if like else (200, 280), np.int8)
    for box in filled:
        left, bottom, right, top = (round(metres / RESOLUTION) for metres in box)
        cells[bottom:top, left:right] = 100
    return Map(cells, RESOLUTION)
