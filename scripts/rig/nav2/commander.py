"""The robot's program: nav2_simple_commander, with a stopwatch."""

import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import rclpy
from action_msgs.msg import GoalStatus
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from lifecycle_msgs.srv import GetState
from nav2_simple_commander.robot_navigator import BasicNavigator

from ..messages import Xy, pose
from ..process import PATIENCE

# The variances of x and y, and of the yaw, that RViz's "2D Pose Estimate" sends.
ROUGH = (0.25, 0.0685)
SURE = (0.0025, 0.0025)


class Outcome(NamedTuple):
    arrived: bool
    seconds: float
    error_code: int = 0  # Humble has none


class Commander(BasicNavigator):
    def __init__(self, namespace: str) -> None:
        super().__init__(namespace=namespace)
        self._sent_at, self._ended_at = 0.0, 0.0
        self._known_clients: dict[str, Any] = {}

    def until(self, condition: Callable[[], object], limit: float = 2 * PATIENCE) -> bool:
        """Nav2's feedback would take a fifth of a core, so after the first second most of it is dropped."""
        began = time.monotonic()
        while not condition() and time.monotonic() < began + limit:
            rclpy.spin_once(self, timeout_sec=0.02)
            if time.monotonic() > began + 1:
                time.sleep(0.04)
        return bool(condition())

    def pause(self, seconds: float) -> None:
        self.until(lambda: False, seconds)

    def client(self, name: str, kind: Any) -> Any:
        if name not in self._known_clients:
            self._known_clients[name] = self.create_client(kind, name)
            assert self._known_clients[name].wait_for_service(PATIENCE), f"there is no service {name}"
            time.sleep(0.3)  # the server may discover us later than we it
        return self._known_clients[name]

    def call(self, name: str, kind: Any, **fields: object) -> Any:
        reply = self.client(name, kind).call_async(kind.Request(**fields))
        assert self.until(reply.done), f"{name} did not answer"
        return reply.result()

    def is_active(self, node: str) -> bool:
        reply = self.client(f"{node}/get_state", GetState).call_async(GetState.Request())
        self.until(reply.done, 1)
        time.sleep(0.05)
        return reply.done() and reply.result().current_state.label == "active"

    def set_pose(self, position: Xy, yaw: float, variances: tuple[float, float] = ROUGH) -> None:
        message = PoseWithCovarianceStamped(header=self.stamped(position).header)
        message.pose.pose = pose(position, yaw=yaw).pose
        message.pose.covariance[[0, 7, 35]] = variances[0], variances[0], variances[1]
        self.initial_pose_pub.publish(message)

    def stamped(self, position: Xy, frame: str = "map", yaw: float = 0.0) -> PoseStamped:
        return pose(position, frame, time.time(), yaw)

    def send(self, goal: Xy | PoseStamped, tree: str = "") -> None:
        self._start(lambda: self.goToPose(goal if isinstance(goal, PoseStamped) else self.stamped(goal), tree))

    def send_through(self, goals: Sequence[Xy], tree: str = "") -> None:
        self._start(lambda: self.goThroughPoses([self.stamped(goal) for goal in goals], tree))

    def send_waypoints(self, goals: Sequence[Xy]) -> None:
        self._start(lambda: self.followWaypoints([self.stamped(goal) for goal in goals]))

    def has_ended(self) -> bool:
        return self._ended_at > 0

    def finish(self, limit: float = 90) -> Outcome:
        """Cancels the goal if it has run for `limit` seconds."""
        if not self.until(self.has_ended, self._sent_at + limit - time.monotonic()):
            self.goal_handle.cancel_goal_async()
            self.until(self.has_ended, 5)
            return Outcome(False, limit)
        reply = self.result_future.result() if self.goal_handle.accepted else None
        arrived = reply is not None and reply.status == GoalStatus.STATUS_SUCCEEDED
        return Outcome(arrived, self._ended_at - self._sent_at, getattr(reply and reply.result, "error_code", 0))

    def go(self, goal: Xy | PoseStamped, tree: str = "", limit: float = 90) -> Outcome:
        self.send(goal, tree)
        return self.finish(limit)

    def _start(self, send: Callable[[], bool]) -> None:
        def end(future: Any) -> None:
            if future is self.result_future:
                self._ended_at = time.monotonic()

        # nav2_simple_commander would wait for ever.
        assert self.nav_to_pose_client.wait_for_server(PATIENCE), "Nav2 has ended"
        self._sent_at, self._ended_at = time.monotonic(), 0.0
        if send():
            self.result_future.add_done_callback(end)
        else:
            self._ended_at = time.monotonic()
