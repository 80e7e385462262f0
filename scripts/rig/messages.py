"""Messages, from plain numbers and arrays."""

import array
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from builtin_interfaces.msg import Duration, Time
from geometry_msgs.msg import Point, Pose, PoseStamped, Quaternion, TransformStamped, Vector3
from goal_reachability.msg import Obstacle, ObstacleArray, Verdict
from map_msgs.msg import OccupancyGridUpdate
from nav_msgs.msg import OccupancyGrid
from sensor_msgs.msg import LaserScan
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage

Xy = tuple[float, float]
# Rows of int8, the first at the origin.
Cells = Any

_STATUSES = {getattr(Verdict, name): name.lower() for name in dir(type(Verdict)) if name.isupper() and name[0] != "_"}


def status(verdict: Verdict) -> str:
    return _STATUSES[verdict.status]


def xy(point: Point) -> Xy:
    return point.x, point.y


def header(frame: str = "map", stamp: float = 0.0) -> Header:
    return Header(frame_id=frame, stamp=Time(sec=int(stamp), nanosec=int(stamp % 1 * 1e9)))


def pose(at: Xy, frame: str = "map", stamp: float = 0.0, yaw: float = 0.0) -> PoseStamped:
    turn = Quaternion(z=math.sin(yaw / 2), w=math.cos(yaw / 2))
    return PoseStamped(header=header(frame, stamp), pose=Pose(position=_point(at), orientation=turn))


def grid(
    cells: Cells, resolution: float = 0.1, origin: Xy = (0, 0), yaw: float = 0.0, frame: str = "map", stamp: float = 0.0
) -> OccupancyGrid:
    message = OccupancyGrid(header=header(frame, stamp), data=_bytes(cells))
    message.info.height, message.info.width = np.shape(cells)
    message.info.resolution = float(resolution)
    message.info.origin = pose(origin, yaw=yaw).pose
    return message


def patch(column: int, row: int, cells: Cells, frame: str = "map", stamp: float = 0.0) -> OccupancyGridUpdate:
    height, width = np.shape(cells)
    return OccupancyGridUpdate(
        header=header(frame, stamp), x=column, y=row, width=width, height=height, data=_bytes(cells)
    )


def shape(name: str, points: Iterable[Xy], radius: float = 0.0, lifetime: float = 0.0) -> Obstacle:
    lasts = Duration(sec=int(lifetime), nanosec=int(lifetime % 1 * 1e9))
    return Obstacle(id=name, points=[_point(at) for at in points], radius=float(radius), lifetime=lasts)


def removal(name: str | None = None) -> Obstacle:
    """Removes one obstacle, or all."""
    return Obstacle(action=Obstacle.REMOVE_ALL) if name is None else Obstacle(id=name, action=Obstacle.REMOVE)


def obstacles(*changes: Obstacle, frame: str = "map", stamp: float = 0.0) -> ObstacleArray:
    return ObstacleArray(header=header(frame, stamp), obstacles=changes)


def transform(
    at: Xy, yaw: float = 0.0, stamp: float = 0.0, parent: str = "map", child: str = "base_link", z: float = 0.0
) -> TFMessage:
    entry = TransformStamped(header=header(parent, stamp), child_frame_id=child)
    entry.transform.translation = Vector3(x=float(at[0]), y=float(at[1]), z=z)
    entry.transform.rotation = pose(at, yaw=yaw).pose.orientation
    return TFMessage(transforms=[entry])


def scan(ranges: Sequence[float], frame: str = "base_link", stamp: float = 0.0) -> LaserScan:
    """Beams all the way round, the first straight ahead."""
    step = math.tau / len(ranges)
    message = LaserScan(header=header(frame, stamp), angle_increment=step, angle_max=math.tau - step, range_max=30.0)
    message.ranges = array.array("f", ranges)
    return message


def _point(at: Xy) -> Point:
    return Point(x=float(at[0]), y=float(at[1]))


def _bytes(cells: Cells) -> "array.array[int]":
    # rclpy takes an array as it is, and would check a list's items one by one.
    return array.array("b", np.asarray(cells, np.int8).tobytes())
