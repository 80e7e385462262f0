"""Proves whether a robot can reach a goal, and shows the cycle of obstacles if it cannot.

Start at `World`. Lengths are in metres and angles in radians, in the map's frame.

>>> from reachability import World
>>> world = World([[0, 100, 0]], resolution=1.0)
>>> world.check(start=(0.5, 0.5), goal=(2.5, 0.5)).status
'unreachable'
"""

from ._inputs import OccupancyGrid, Options
from ._native import VERSION
from ._results import Approach, ApproachPose, Area, Gap, Picture, Results, Status, Survey, ToMove, Verdict
from ._world import World

__version__: str = VERSION
__all__ = [
    "Approach",
    "ApproachPose",
    "Area",
    "Gap",
    "OccupancyGrid",
    "Options",
    "Picture",
    "Results",
    "Status",
    "Survey",
    "ToMove",
    "Verdict",
    "World",
]
