"""What `scripts/benchmark-node --gate` runs: the gate's answer on a large maze, idle and beside all other questions."""

import contextlib
import multiprocessing
import os
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from multiprocessing.process import BaseProcess
from multiprocessing.synchronize import Event
from typing import Any

import numpy as np
import rclpy
from goal_reachability.msg import Target, Verdict
from goal_reachability.srv import AdviseGoals, CheckGoals, FindApproach
from nav2_msgs.action import ComputePathToPose
from nav_msgs.msg import OccupancyGrid
from rclpy.action import ActionClient
from rclpy.executors import SingleThreadedExecutor

from . import maps, messages
from .client import AS_MAP_SERVER, LATCHED, RELIABLE, Client, ros
from .messages import Xy

CART = "[[0.55, 0.35], [-0.55, 0.35], [-0.55, -0.35], [0.55, -0.35]]"
START = (0.65, 0.65)
ROUNDS = 3
# In seconds. A loaded phase goes on until each call that it has made is answered.
PHASE = 10.0
# Requests go out at this period, answered or not, so a stall counts for as long as it lasts.
PERIOD = 0.05


class Maze:
    def __init__(self, side: int) -> None:
        self.side, self.rooms = side, (side - 1) // maps.MAZE_ROOM
        self.far = self.room(self.rooms - 1, self.rooms - 1)
        # The rooms past the maze's edge have no door. The side must be a multiple of a room's for them to fit.
        self.shut = self.room(self.rooms, 0)

    def room(self, column: int, row: int) -> Xy:
        return (column + 0.52) * maps.MAZE_ROOM * 0.05, (row + 0.52) * maps.MAZE_ROOM * 0.05


def run(side: int) -> None:
    side = max(side // maps.MAZE_ROOM, 8) * maps.MAZE_ROOM
    maze, plan = Maze(side), maps.maze(side)
    print(f"a maze of {side} x {side} cells, and a cart of 1.1 x 0.7 m\n")
    with ros(), contextlib.closing(Client()) as client:
        verdicts = client.listen(Verdict, "goal_reachability/verdict", LATCHED)
        # After a stall the answers come in a burst, of which rclpy keeps only ten by default.
        queues = {"goal_service_qos_profile": RELIABLE, "result_service_qos_profile": RELIABLE}
        gate = ActionClient(client.node, ComputePathToPose, "goal_reachability/compute_path_to_pose", **queues)
        process = client.start({"footprint": CART})
        client.until(gate.server_is_ready, "the gate")
        client.send("tf_static", messages.transform(START), LATCHED)
        client.send("map", plan.message(), AS_MAP_SERVER)
        client.send("obstacles", messages.obstacles(messages.shape("pallet", [maze.room(*dead_end(plan, maze))], 0.5)))
        client.send("goal_pose", messages.pose(maze.far))
        client.until(lambda: verdicts and messages.status(verdicts[-1]) == "reachable", "a verdict")
        print("| the map | the goal | idle: median, 99th percentile, ms | under load | answers |")
        print("| --- | --- | --- | --- | --- |")
        for name, is_patched in ("stands still", False), ("is patched each second", True):
            compare(Asker(client, gate, maze, is_patched), name)
        print(f"\nthe node's peak memory: {process.megabytes('VmHWM'):.0f} MB")


def dead_end(plan: maps.Map, maze: Maze) -> tuple[int, int]:
    """The column and the row of a room that has one door, and is neither the start's nor the far one."""
    half = maps.MAZE_ROOM // 2

    def doors(column: int, row: int) -> int:
        x, y = column * maps.MAZE_ROOM, row * maps.MAZE_ROOM
        walls = [(y, x + half), (y + half, x), (y + maps.MAZE_ROOM, x + half), (y + half, x + maps.MAZE_ROOM)]
        return sum(plan.cells[wall] == 0 for wall in walls)

    return next((x, y) for x in range(1, maze.rooms - 1) for y in range(maze.rooms) if doors(x, y) == 1)


class Asker:
    """Asks the gate about a goal that passes and one that is refused, in turn."""

    def __init__(self, client: Client, gate: Any, maze: Maze, is_patched: bool) -> None:
        self.client, self.gate, self.maze, self.is_patched = client, gate, maze, is_patched
        self.sent = self.answered = 0

    def until(self, is_over: Callable[[], bool], times: dict[str, list[float]]) -> None:
        due = time.monotonic()
        while not is_over():
            if self.is_patched and self.sent % round(1 / PERIOD) == 0:
                self.patch(self.sent // round(1 / PERIOD) % 2 == 0)
            name, goal, code = [("passes", self.maze.far, 0), ("is refused", self.maze.shut, 208)][self.sent % 2]
            self.ask(goal, code, times[name])
            due += PERIOD
            self.client.spin(due - time.monotonic())
        self.client.until(lambda: self.answered == self.sent, "the gate's answers")

    def patch(self, is_set: bool) -> None:
        """A ledge on the maze's outer wall, far from the robot. It changes the reachable map, and shuts no way."""
        ledge = np.full((1, 5), 100 * is_set)
        self.client.send("map_updates", messages.patch(self.maze.rooms // 2 * maps.MAZE_ROOM + 10, 1, ledge))

    def ask(self, goal: Xy, code: int, times: list[float]) -> None:
        def note(future: Any) -> None:
            times.append((time.perf_counter() - began) * 1e3)
            self.answered += 1
            if future.result().result.error_code != code:
                raise ValueError(f"the gate's answer for {goal} is {future.result().result}")

        self.sent, began = self.sent + 1, time.perf_counter()
        accepted = self.gate.send_goal_async(ComputePathToPose.Goal(goal=messages.pose(goal)))
        accepted.add_done_callback(lambda future: future.result().get_result_async().add_done_callback(note))

    def for_seconds(self, seconds: float, times: dict[str, list[float]]) -> None:
        end = time.monotonic() + seconds
        self.until(lambda: time.monotonic() > end, times)


def compare(asker: Asker, name: str) -> None:
    """Idle and loaded phases take turns, so that both meet the same machine."""
    idle: dict[str, list[float]] = defaultdict(list)
    loaded: dict[str, list[float]] = defaultdict(list)
    context = multiprocessing.get_context("spawn")
    for _ in range(ROUNDS):
        asker.for_seconds(3.0, defaultdict(list))
        asker.for_seconds(PHASE, idle)
        has_begun = [context.Event(), context.Event()]
        has_ended = [context.Event(), context.Event()]
        shares = zip((False, True), has_begun, has_ended, strict=True)
        site = (asker.client.namespace, asker.maze.side)
        others = [context.Process(target=load, args=(*site, *share), daemon=True) for share in shares]
        for process in others:
            process.start()
        for event in has_begun:
            asker.client.until(event.is_set, "the other clients")
        asker.until(partial(are_over, others, has_ended), loaded)
        for process in others:
            process.join()
            if process.exitcode:
                raise RuntimeError("another client has failed")
    for goal in idle:
        figures = [", ".join(f"{it:.1f}" for it in np.percentile(times[goal], [50, 99])) for times in (idle, loaded)]
        print(f"| {name} | {goal} | {' | '.join(figures)} | {len(idle[goal])}; {len(loaded[goal])} |", flush=True)


def are_over(processes: Sequence[BaseProcess], have_ended: list[Event]) -> bool:
    return all(event.is_set() or not process.is_alive() for process, event in zip(processes, have_ended, strict=True))


def load(namespace: str, side: int, is_batch: bool, has_begun: Event, has_ended: Event) -> None:
    """Keeps one call of each kind waiting, and listens to the reachable map.

    The batch has a process to itself, as rclpy takes seconds to pack and unpack it.
    """
    maze = Maze(side)
    rclpy.init(args=[])
    node, executor = rclpy.create_node("batch" if is_batch else "others", namespace=namespace), SingleThreadedExecutor()
    executor.add_node(node)
    pallet = messages.pose(maze.room(*dead_end(maps.maze(side), maze)))
    shut = [messages.pose(maze.room(maze.rooms, row * maze.rooms // 30)) for row in range(30)]
    target = Target(points=[messages.pose(maze.far).pose.position])
    calls = [
        (CheckGoals, "check", CheckGoals.Request(goals=shut, explain=True)),
        (AdviseGoals, "advise", AdviseGoals.Request(goals=[pallet])),
        (FindApproach, "approach", FindApproach.Request(targets=[target])),
    ]
    if is_batch:
        calls = [(CheckGoals, "check", CheckGoals.Request(goals=[messages.pose(START)] * 10_000))]
    clients = [node.create_client(kind, f"goal_reachability/{name}") for kind, name, _ in calls]
    for client in clients:
        client.wait_for_service()
    # Until the node knows of a client, a response to it can be lost.
    time.sleep(1.0)
    # These clients stand for programs on other computers, which take no CPU time from the node.
    os.nice(10)
    has_begun.set()
    if not is_batch:
        node.create_subscription(OccupancyGrid, "goal_reachability/reachable_map", lambda _: None, LATCHED, raw=True)
    end, waiting = time.monotonic() + PHASE, dict[int, Any]()
    while time.monotonic() < end or not all(future.done() for future in waiting.values()):
        for index, (_, _, request) in enumerate(calls):
            if time.monotonic() < end and (index not in waiting or waiting[index].done()):
                waiting[index] = clients[index].call_async(request)
        executor.spin_once(0.1)
    has_ended.set()
    node.destroy_node()
    rclpy.shutdown()
