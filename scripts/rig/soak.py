"""What scripts/soak runs."""

import contextlib
import itertools
import math
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import rclpy
from goal_reachability.msg import Verdict
from nav_msgs.msg import OccupancyGrid

from . import maps, messages
from .client import AS_MAP_SERVER, BEST_EFFORT, LATCHED, Client, ros
from .messages import Xy, status

GOAL = (42.5, 42.5)
PEN = [(41.0, 41.0), (44.0, 41.0), (44.0, 44.0), (41.0, 44.0), (41.0, 41.0)]
# How much memory may grow from the second tenth to the last, in megabytes.
MOST_GROWTH = 5.0


class Load:
    """The robot drives up and down a row of rooms. Each second, a fence round its goal is put up or taken down."""

    def __init__(self, client: Client, grids: Any) -> None:
        self.client, self.grids = client, grids
        self.plan = maps.rooms(10)
        self.random = np.random.default_rng(1)
        self.verdicts = client.listen(Verdict, "goal_reachability/verdict", LATCHED)
        self.serials = itertools.count()
        self.is_fenced = False
        self.fenced_at: float | None = None
        self.latencies: dict[str, list[float]] = {"verdict": [], "check": []}
        self.wrong = 0
        self.jobs = {self.drive: 50.0, self.scan: 20.0, self.grid: 5.0, self.litter: 10.0, self.fence: 1.0}

    def drive(self) -> None:
        now = time.time()
        self.client.send("tf", messages.transform((25 + 22 * math.sin(now / 30), 2.5), stamp=now))

    def scan(self) -> None:
        """People about the robot, who leave it a way out."""
        ranges = np.where(np.arange(720) % 120 < 15, self.random.uniform(1.5, 1.6, 720), math.inf)
        self.client.send("scan", messages.scan(ranges.tolist(), stamp=time.time()), BEST_EFFORT)

    def grid(self) -> None:
        noisy = maps.Map(self.plan.cells.copy(), self.plan.resolution)
        noisy.cells[self.random.integers(200, 700, 50), self.random.integers(0, 1000, 50)] = 100
        self.grids.publish(noisy.message(time.time()))

    def litter(self) -> None:
        at: Xy = (self.random.uniform(0, 50), self.random.uniform(10, 35))
        box = messages.shape(f"box_{next(self.serials)}", [at], 0.3, self.random.uniform(1, 10))
        self.client.send("obstacles", messages.obstacles(box))
        if self.fenced_at is None:
            began, expected = time.perf_counter(), self.expected()

            def record(future: Any) -> None:
                self.latencies["check"].append(time.perf_counter() - began)
                if expected == self.expected():
                    self.is_right(future.result().verdicts[0])

            self.client.ask([GOAL]).add_done_callback(record)

    def fence(self) -> None:
        if self.fenced_at is None:
            self.is_fenced = not self.is_fenced
            sides = enumerate(itertools.pairwise(PEN))
            changes = [
                messages.shape(f"fence_{index}", side) if self.is_fenced else messages.removal(f"fence_{index}")
                for index, side in sides
            ]
            self.fenced_at = time.perf_counter()
            self.client.send("obstacles", messages.obstacles(*changes))

    def expected(self) -> str:
        return "unreachable" if self.is_fenced else "reachable"

    def is_right(self, verdict: Verdict) -> bool:
        if status(verdict) != self.expected():
            self.wrong += 1
            print(f"wrong: {status(verdict)} in place of {self.expected()}: {verdict.reason}", flush=True)
        return status(verdict) == self.expected()

    def read_verdicts(self) -> None:
        while self.verdicts:
            if self.is_right(self.verdicts.pop(0)) and self.fenced_at is not None:
                self.latencies["verdict"].append(time.perf_counter() - self.fenced_at)
                self.fenced_at = None

    def run(self, seconds: float) -> None:
        due = dict.fromkeys(self.jobs, time.monotonic())
        end = time.monotonic() + seconds
        while (now := time.monotonic()) < end:
            job = min(due, key=due.__getitem__)
            if due[job] <= now:
                job()
                due[job] += 1 / self.jobs[job]
            self.client.executor.spin_once(max(min(due.values()) - time.monotonic(), 0))
            self.read_verdicts()


@contextlib.contextmanager
def grid_publisher(namespace: str) -> Iterator[Any]:
    """In a DDS participant of its own. Fast DDS lets a large message overwrite the unread ones of the same sender."""
    context = rclpy.Context()
    context.init(args=[], initialize_logging=False)
    try:
        node = rclpy.create_node("costmap", namespace=namespace, context=context)
        yield node.create_publisher(OccupancyGrid, "map", AS_MAP_SERVER)
    finally:
        context.shutdown()


def run(seconds: float) -> int:
    with ros(), contextlib.closing(Client()) as client, grid_publisher(client.namespace) as grids:
        load = Load(client, grids)
        process = client.start({"robot_radius": 0.22, "scan_topics": ["scan"]})
        # A topic's first message waits for discovery, which is not to be timed.
        client.send("obstacles", messages.obstacles())
        for job in (load.grid, load.drive, load.scan):
            job()
        client.until(lambda: status(client.check(GOAL)) == "reachable")
        client.send("goal_pose", messages.pose(GOAL))
        client.until(lambda: load.verdicts)

        print("| seconds | memory, MB | CPU, % | obstacle to verdict, ms: median, worst | check, ms: median, 99% |")
        print("| --- | --- | --- | --- | --- |")
        memory = []
        for tenth in range(1, 11):
            load.latencies, cpu = {"verdict": [], "check": []}, process.cpu_seconds()
            load.run(seconds / 10)
            if not all(load.latencies.values()):
                print(f"the node has stopped answering; it said:\n{process.log}")
                return 1
            memory.append(process.megabytes())
            busy = (process.cpu_seconds() - cpu) / (seconds / 10) * 100
            verdict = np.percentile(load.latencies["verdict"], [50, 100]) * 1e3
            check = np.percentile(load.latencies["check"], [50, 99]) * 1e3
            times = " | ".join(f"{typical:.2f}, {high:.1f}" for typical, high in (verdict, check))
            print(f"| {seconds * tenth / 10:.0f} | {memory[-1]:.1f} | {busy:.1f} | {times} |", flush=True)
        load.drive()
        report = client.diagnostics()
    counters = [key for key in report if key.endswith("received")] + ["insertions", "rebuilds", "messages refused"]
    print("\n" + ", ".join(f"{key} {report[key]}" for key in counters) + f", wrong answers {load.wrong}")
    for key in (key for key in report if key.endswith("last refusal")):
        print(f"{key}: {report[key]}")
    return int(load.wrong > 0 or report["messages refused"] != "0" or memory[-1] - memory[1] > MOST_GROWTH)
