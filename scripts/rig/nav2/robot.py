"""Nav2's own robot without physics, with a laser that also sees the people and the doors that no map has."""

import math
import threading
from typing import Any

import numpy as np
from geometry_msgs.msg import PoseWithCovariance, PoseWithCovarianceStamped
from nav2_loopback_sim.loopback_simulator import LoopbackSimulator
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.parameter import Parameter
from tf2_msgs.msg import TFMessage

from .. import messages
from ..client import LATCHED
from ..maps import Map
from ..messages import Xy
from . import floor

LASER_RANGE = 10.0


class _InNamespace(Node):
    """The simulator hands its node no options, so they come in here."""

    options: dict[str, Any]

    def __init__(self, node_name: str) -> None:
        super().__init__(node_name, **self.options)


class Robot(LoopbackSimulator, _InNamespace):
    def __init__(self, world: Map, start: Xy, yaw: float, namespace: str, knows_its_pose: bool) -> None:
        values = {"publish_map_odom_tf": knows_its_pose, "publish_clock": False, "update_duration": 0.05}
        # An `initialpose` is the localiser's alone. The simulator would move the robot there.
        rules = ["/tf:=tf", "/tf_static:=tf_static", "initialpose:=true_pose"]
        self.options = {
            "namespace": namespace,
            "cli_args": ["--ros-args", *(word for rule in rules for word in ("-r", rule))],
            "parameter_overrides": [Parameter(name, value=value) for name, value in values.items()],
        }
        LoopbackSimulator.__init__(self)
        self.tf_listener.unregister()
        self.mat_base_to_laser = np.identity(4)
        self.world, self._obstacles = world, floor.boxes([], world).cells
        # The wheels slip by so many metres a second while the robot drives.
        self.slip: Xy = (0.0, 0.0)
        links = [("base_footprint", "base_link", 0.0), ("base_link", "base_scan", 0.2)]
        fixed = [messages.transform((0, 0), parent=a, child=b, z=z).transforms[0] for a, b, z in links]
        self.create_publisher(TFMessage, "tf_static", LATCHED).publish(TFMessage(transforms=fixed))
        self.move_to(start, yaw)
        self._spinner, self._is_closed = SingleThreadedExecutor(), False
        self._spinner.add_node(self)
        self._thread = threading.Thread(target=self._spin)
        self._thread.start()

    def close(self) -> None:
        self._is_closed = True
        self._thread.join()

    @property
    def position(self) -> Xy:
        x, y, _ = self.getLaserPose()
        return x, y

    def move_to(self, position: Xy, yaw: float) -> None:
        """As by a lift: the odometry does not show it."""
        where = PoseWithCovariance(pose=messages.pose(position, yaw=yaw).pose)
        self.initialPoseCallback(PoseWithCovarianceStamped(header=messages.header(), pose=where))

    def put(self, *obstacles: floor.Box) -> None:
        """In place of the last ones."""
        self._obstacles = floor.boxes(obstacles, self.world).cells

    def getMap(self) -> None:
        """The laser sees the world, whatever the map server has."""

    def getLaserScan(self, num_samples: int) -> None:
        x, y, yaw = self.getLaserPose()
        world, scan = self.world, self.scan_msg
        angles = yaw + scan.angle_min + scan.angle_increment * np.arange(num_samples)
        ranges = np.arange(0.05, LASER_RANGE, world.resolution * 0.7)
        height, width = world.cells.shape
        columns = ((x - world.origin[0] + np.outer(np.cos(angles), ranges)) / world.resolution).astype(int)
        rows = ((y - world.origin[1] + np.outer(np.sin(angles), ranges)) / world.resolution).astype(int)
        hits = ((world.cells == 100) | (self._obstacles > 0))[rows.clip(0, height - 1), columns.clip(0, width - 1)]
        scan.ranges = np.where(hits.any(axis=1), ranges[hits.argmax(axis=1)], math.inf).tolist()
        if self.curr_cmd_vel and self.curr_cmd_vel.linear.x > 0.1:
            self.t_map_to_odom.transform.translation.x += self.slip[0] * self.scan_publish_dur
            self.t_map_to_odom.transform.translation.y += self.slip[1] * self.scan_publish_dur

    def _spin(self) -> None:
        while not self._is_closed:
            self._spinner.spin_once(0.1)
