"""A client of one node. It waits for conditions, never for a set time."""

import contextlib
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import rclpy
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from geometry_msgs.msg import PoseStamped
from goal_reachability.msg import Verdict
from goal_reachability.srv import CheckGoals
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.signals import SignalHandlerOptions

from . import messages
from .messages import Xy
from .process import PATIENCE, Process, isolate, new_namespace

RELIABLE = QoSProfile(depth=2000)
LATCHED = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)
AS_MAP_SERVER = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
BEST_EFFORT = QoSProfile(depth=5, reliability=ReliabilityPolicy.BEST_EFFORT)

T = TypeVar("T")


@contextlib.contextmanager
def ros() -> Iterator[None]:
    isolate()
    rclpy.init(args=[], signal_handler_options=SignalHandlerOptions.NO)
    try:
        yield
    finally:
        rclpy.shutdown()


class Client:
    """Names are relative to a namespace of its own, which the node is started in."""

    def __init__(self) -> None:
        self.namespace = new_namespace()
        self.node = rclpy.create_node("client", namespace=self.namespace, start_parameter_services=False)
        self.executor = SingleThreadedExecutor()
        self.executor.add_node(self.node)
        self.process: Process | None = None
        self.publishers: dict[str, Any] = {}
        self._checker: Any = None
        self._reports = self.listen(DiagnosticArray, "/diagnostics")

    def start(self, parameters: Mapping[str, object], arguments: Sequence[str] = ()) -> Process:
        self.process = Process(self.namespace, parameters, arguments)
        self.meet()
        return self.process

    def close(self) -> None:
        if self.process:
            self.process.stop()
        self.executor.shutdown()
        self.node.destroy_node()

    def meet(self) -> None:
        """Returns once the node knows every publisher, subscription and client that was made before.

        Discovery tells of them in order, so the newest is known last. Until then a response can be lost.
        """
        if self.process:
            if self._checker:
                self.node.destroy_client(self._checker)
            self._checker = self.node.create_client(CheckGoals, "goal_reachability/check", qos_profile=RELIABLE)
            self.until(self._checker.service_is_ready, "the node to start")
            self.until(lambda: self.spin(1.0, self._checker.call_async(CheckGoals.Request()).done), "a first response")

    def spin(self, seconds: float, is_done: Callable[[], object] = lambda: False) -> bool:
        deadline = time.monotonic() + seconds
        while not is_done():
            if (left := deadline - time.monotonic()) <= 0:
                return False
            self.executor.spin_once(min(left, 0.02))
        return True

    def until(self, find: Callable[[], T | None], what: object = "a condition") -> T:
        """Returns the first true value. A function for `what` is called if there is none."""
        deadline = time.monotonic() + PATIENCE
        while not (found := find()):
            has_died = self.process and self.process.child.poll() is not None
            if has_died or time.monotonic() > deadline:
                log = self.process.log if self.process else ""
                raise TimeoutError(f"gave up waiting for {what() if callable(what) else what}; the node said:\n{log}")
            self.executor.spin_once(0.02)
        return found

    def result(self, future: Any) -> Any:
        self.until(future.done, "a response")
        return future.result()

    def send(self, topic: str, message: Any, qos: QoSProfile = RELIABLE) -> None:
        """The first message on a topic sets its QoS, and waits for the node if that is running."""
        if topic not in self.publishers:
            self.publishers[topic] = self.node.create_publisher(type(message), topic, qos)
            self.meet()
        self.publishers[topic].publish(message)

    def listen(self, kind: type, topic: str, qos: QoSProfile = RELIABLE) -> list[Any]:
        """A list that grows with each message."""
        heard: list[Any] = []
        self.node.create_subscription(kind, topic, heard.append, qos)
        self.meet()
        return heard

    def connect(self, kind: type, service: str) -> Any:
        client = self.node.create_client(kind, service, qos_profile=RELIABLE)
        self.until(client.service_is_ready, service)
        self.meet()
        return client

    def ask(
        self, goals: Sequence[Xy | PoseStamped], start: Xy | PoseStamped | None = None, explain: bool = False
    ) -> Any:
        """A future of the response of ~/check."""
        request = CheckGoals.Request(goals=[as_pose(goal) for goal in goals], explain=explain)
        if start is not None:
            request.start, request.use_start = as_pose(start), True
        return self._checker.call_async(request)

    def check(self, goal: Xy | PoseStamped, start: Xy | PoseStamped | None = None, explain: bool = False) -> Verdict:
        return self.result(self.ask([goal], start, explain)).verdicts[0]

    def diagnostics(self, is_wanted: Callable[[dict[str, str]], object] = lambda _: True) -> dict[str, str]:
        """The next such report's values, `level` and `message`. Keys lose the namespace."""
        reports, last = self._reports, {}

        def find() -> dict[str, str] | None:
            nonlocal last
            for entry in reports.pop(0).status if reports else []:
                if entry.name.startswith(f"{self.namespace[1:]}/"):
                    last = {pair.key.removeprefix(f"{self.namespace}/"): pair.value for pair in entry.values}
                    last |= {"level": "ok" if entry.level == DiagnosticStatus.OK else "warn", "message": entry.message}
                    return last if is_wanted(last) else None
            return None

        reports.clear()
        return self.until(find, lambda: f"other diagnostics than {last}")


def as_pose(place: Xy | PoseStamped) -> PoseStamped:
    return messages.pose(place) if isinstance(place, tuple) else place
