"""From what users pass to what the compiled part takes. A fault raises an error that names the argument."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

Path: TypeAlias = str | os.PathLike[str]
Numbers: TypeAlias = Sequence[float] | NDArray[Any]
Pose: TypeAlias = tuple[float, float, float | None]
Grid: TypeAlias = tuple[NDArray[np.int8], float, tuple[float, float, float]]

MAX_SIDE = 32_767
INT8 = np.dtype(np.int8)
# As in tf2: how far a quaternion's squared norm may be from 1.
NORM_SLACK = 0.01
# How far a map's z axis may lean, as a cosine.
UPRIGHT = math.cos(0.01)


class OccupancyGrid(Protocol):
    """A `nav_msgs/msg/OccupancyGrid`, or any object with its fields."""

    @property
    def info(self) -> Any:
        """The width, the height, the resolution and the origin."""

    @property
    def data(self) -> Any:
        """The values, row by row."""


class Options(TypedDict, total=False):
    """The keywords for the robot and the model. Each is a flag of the command, with the same default.

    robot_radius: a round robot's radius. Default 0.
    footprint: the robot's polygon, as pairs or as Nav2's text. It overrides the radius. Default None.
    connectivity: 8 lets the robot step diagonally, even between two blocked cells; 4 does not. Default 8.
    allow_unknown: whether the robot may enter unknown cells. Default True.
    grid_kind: a "costmap" is inflated already, so its values 99 and 100 are blocked. Default "map".
    lethal_threshold: the least value of an obstacle cell on a map. Default 100.
    start_tolerance: how far a robot in a blocked cell may step to get out. Default 0.25.
    goal_tolerance: how near the goal is near enough. Default 0.
    yaw_tolerance: how near a goal's yaw is near enough, for a footprint. Default 0.25.
    """

    robot_radius: float
    footprint: str | Sequence[Sequence[float]] | NDArray[Any] | None
    connectivity: int
    allow_unknown: bool
    grid_kind: Literal["map", "costmap"]
    lethal_threshold: int
    start_tolerance: float
    goal_tolerance: float
    yaw_tolerance: float


class MapOptions(Options, total=False):
    """The keywords of a new world: those of `Options`, and those that name files."""

    keepout: Path | OccupancyGrid | Iterable[Path | OccupancyGrid]
    nav2_params: Path | Iterable[Path]
    namespace: str
    var: Mapping[str, str]


def is_message(value: object) -> bool:
    return hasattr(value, "info") and hasattr(value, "data") and not isinstance(value, np.ndarray)


def existing(path: Path) -> str:
    """Raises Python's own error for a file that is missing."""
    os.stat(path := os.fspath(path))
    return os.fsdecode(path)


def listed(value: Any) -> list[Any]:
    """For a keyword that takes one thing or several."""
    return [value] if isinstance(value, str | os.PathLike) or is_message(value) else list(value)


def cells_of(cells: ArrayLike) -> NDArray[np.int8]:
    """Returns a C-ordered int8 array as it is. The compiled part checks the range of its values."""
    array = cells if type(cells) is np.ndarray else _array_of(cells)
    shape, dtype = array.shape, array.dtype
    if dtype.kind not in "biu":
        raise TypeError(f"cells must be integers or bools, not {dtype}")
    if len(shape) != 2 or not (1 <= shape[0] <= MAX_SIDE and 1 <= shape[1] <= MAX_SIDE):
        raise ValueError(f"cells must have 1 to {MAX_SIDE} rows and columns, but its shape is {shape}")
    return np.ascontiguousarray(array) if dtype == INT8 else _converted(array)


def _array_of(cells: ArrayLike) -> NDArray[Any]:
    if isinstance(cells, str | os.PathLike):
        raise TypeError("cells is a path; World.load() reads a map's file")
    if isinstance(cells, np.ma.MaskedArray):
        raise TypeError("cells is a masked array; cells.filled(-1) makes the masked cells unknown")
    return np.asarray(cells)


def _converted(array: NDArray[Any]) -> NDArray[np.int8]:
    if array.dtype.kind == "b":
        return np.ascontiguousarray(np.multiply(array, 100, dtype=np.int8))
    for value in (array.min(), array.max()):
        if not -1 <= int(value) <= 100:
            raise ValueError(f"a cell's value is {value}; it must be -1 (unknown), or from 0 to 100")
    return np.ascontiguousarray(array, dtype=np.int8)


def grid_of(cells: ArrayLike, resolution: float, origin: Numbers | None) -> Grid:
    x, y, yaw = (0.0, 0.0, 0.0) if origin is None else pose_of(origin, "origin")
    return cells_of(cells), resolution, (x, y, yaw or 0.0)


def grid_of_message(message: OccupancyGrid) -> Grid:
    info, data = message.info, message.data
    values = np.frombuffer(data, np.int8) if isinstance(data, bytes | bytearray) else np.asarray(data)
    if values.size != info.width * info.height:
        raise ValueError(f"the message has {values.size} values, which is not {info.width} x {info.height} cells")
    # The field is of signed bytes, whatever type a bag's reader gives it.
    values = values.view(np.int8) if values.dtype == np.uint8 else values
    position = info.origin.position
    origin = (position.x, position.y, _yaw_of(info.origin.orientation))
    return grid_of(values.reshape(info.height, info.width), info.resolution, origin)


def _yaw_of(orientation: Any) -> float:
    x, y, z, w = orientation.x, orientation.y, orientation.z, orientation.w
    norm = x * x + y * y + z * z + w * w
    # A publisher that does not set the orientation means no turn.
    if norm != 0 and not (abs(norm - 1) <= NORM_SLACK and 1 - 2 * (x * x + y * y) / norm >= UPRIGHT):
        raise ValueError(f"the origin's orientation ({x}, {y}, {z}, {w}) is not a turn about the z axis")
    return math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z)


def pose_of(pose: Numbers, name: str) -> Pose:
    try:
        x, y, *yaw = pose
        if len(yaw) <= 1 and all(map(math.isfinite, pose)):
            return float(x), float(y), float(yaw[0]) if yaw else None
    except TypeError:
        raise TypeError(f"{name} must be numbers, (x, y) or (x, y, yaw), not {pose!r:.80}") from None
    except (ValueError, OverflowError):
        pass
    raise ValueError(f"{name} must be finite numbers, (x, y) or (x, y, yaw), not {pose!r:.80}")


def rows_of(rows: ArrayLike, name: str, widths: tuple[int, ...] = (2,)) -> NDArray[np.float64]:
    array = np.asarray(rows)
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must be numbers, not {array.dtype}")
    array = array.reshape(0, 2) if array.shape == (0,) else array
    if array.ndim != 2 or array.shape[1] not in widths:
        shapes = " or ".join(f"(n, {width})" for width in widths)
        raise ValueError(f"{name} must have the shape {shapes}, not {array.shape}")
    if not np.isfinite(array).all():
        raise ValueError(f"row {np.argwhere(~np.isfinite(array))[0, 0]} of {name} is not finite")
    return np.require(array, np.float64, ["C", "A"])


def points_of(points: ArrayLike, name: str) -> list[list[float]]:
    """One point, or several."""
    array = np.asarray(points)
    pairs: list[list[float]] = rows_of(array[None] if array.ndim == 1 and array.size else array, name).tolist()
    return pairs
