"""What scripts/demo shows. Every verdict is the node's; the script only chooses a room and its doors."""

import contextlib
import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from goal_reachability.msg import Verdict

from . import messages
from .client import LATCHED, Client, ros
from .maps import Map
from .messages import Xy, status, xy

Cell = tuple[int, int]
# The first and the last cell of a straight run.
Door = tuple[Cell, Cell]

LIFETIME = 2.0


@dataclass
class Scene:
    start: Xy
    goal: Xy
    doors: list[Door]


def play(path: Path, radius: float, picture: Path) -> None:
    plan = Map.load(path)
    with ros(), contextlib.closing(Client()) as client:
        verdicts = client.listen(Verdict, "goal_reachability/verdict", LATCHED)
        client.start({"robot_radius": radius, "allow_unknown": False})

        def show(wanted: str) -> None:
            client.until(lambda: verdicts and status(verdicts[0]) == wanted, lambda: f"{wanted}, not {verdicts}")
            print(describe(verdicts.pop(0)), flush=True)

        height, width = plan.cells.shape
        print(f"The node is up. Sending it {path.name}: {width} x {height} cells of {plan.resolution:g} m.")
        client.send("map", plan.message())
        client.until(lambda: status(client.check((0, 0), (0, 0))) != "no_map", "the map to arrive")
        scene = choose_scene(client, plan, radius)
        client.send("tf_static", messages.transform(scene.start), LATCHED)
        client.until(lambda: status(client.check(scene.goal)) != "tf_error", "the robot's pose to arrive")
        doors = "the door" if len(scene.doors) == 1 else f"{len(scene.doors)} ways in"

        print(f"\n1. A robot of radius {radius:g} m at {place(scene.start)} is sent to {place(scene.goal)}.")
        client.send("goal_pose", messages.pose(scene.goal))
        show("reachable")

        print(f"\n2. A new map shows {doors} shut.")
        shut = Map(plan.cells.copy(), plan.resolution, plan.origin, plan.yaw)
        for (top, left), (bottom, right) in scene.doors:
            shut.cells[top : bottom + 1, left : right + 1] = 100
        client.send("map", shut.message())
        show("unreachable")

        print(f"\n3. The next map shows {doors} open.")
        client.send("map", plan.message())
        show("reachable")

        print(f"\n4. An obstacle with a lifetime of {LIFETIME:g} s is left in the way.")
        pallets = [
            messages.shape(f"pallet_{number}", [plan.centre(*cell) for cell in door], 0.0, LIFETIME)
            for number, door in enumerate(scene.doors, 7)
        ]
        client.send("obstacles", messages.obstacles(*pallets))
        show("unreachable")

        print("\n5. Nothing more is sent, and it expires.")
        show("reachable")
    draw(shut, scene, radius, picture)
    print(f"\nThe ring of step 2 is drawn in {picture}")


def describe(verdict: Verdict) -> str:
    milliseconds = verdict.compute_time.sec * 1e3 + verdict.compute_time.nanosec / 1e6
    lines = [f"{status(verdict).upper()} in {milliseconds:.2f} ms: {verdict.reason}"]
    if verdict.cycle:
        corners = [place(xy(point)) for point in verdict.cycle]
        lines.append(f"ring of {len(corners)} corners: {' '.join(corners[:5])}{' ...' if corners[5:] else ''}")
    if verdict.blockers:
        lines.append(f"blockers: {', '.join(verdict.blockers)}")
    return "\n".join(f"   {line}" for line in lines)


def place(at: Xy) -> str:
    return f"({at[0]:.2f}, {at[1]:.2f})"


def choose_scene(client: Client, plan: Map, radius: float) -> Scene:
    """Of the squares round places that the robot can reach, the one with the least open side, and a start outside."""
    cells = plan.roomy_cells(radius + plan.resolution, 300)
    places = [plan.centre(*cell) for cell in cells]

    def joined_to(start: Xy) -> list[Cell]:
        verdicts = client.result(client.ask(places, start)).verdicts
        return [cell for cell, verdict in zip(cells, verdicts, strict=True) if status(verdict) == "reachable"]

    joined = max(map(joined_to, places[:5]), key=len, default=[])
    squares = []
    for goal in joined:
        start = max(joined, key=lambda cell: math.dist(cell, goal))
        room_to_start = max(abs(start[0] - goal[0]), abs(start[1] - goal[1])) * plan.resolution - radius - 0.5
        for metres in np.arange(radius + 0.5, min(room_to_start, 6.0), 0.25):
            half = math.ceil(metres / plan.resolution)
            doors = list(openings(plan, goal, half))
            if doors:
                squares.append((sum(math.dist(*door) + 1 for door in doors) * len(doors), goal, start, doors))
    if not squares:
        print(f"error: the map has too little free space for a robot of radius {radius:g} m", file=sys.stderr)
        sys.exit(2)
    _, goal, start, doors = min(squares)
    return Scene(plan.centre(*start), plan.centre(*goal), doors)


def openings(plan: Map, centre: Cell, half: int) -> Iterator[Door]:
    """The runs of open cells along the sides of a square. The map's edge is a wall."""
    height, width = plan.cells.shape
    top, bottom, left, right = centre[0] - half, centre[0] + half, centre[1] - half, centre[1] + half
    rows, columns = slice(max(top, 0), bottom + 1), slice(max(left, 0), right + 1)
    for row in (row for row in (top, bottom) if 0 <= row < height):
        yield from (((row, first), (row, last)) for first, last in runs(plan.cells[row, columns], columns.start))
    for column in (column for column in (left, right) if 0 <= column < width):
        yield from (((first, column), (last, column)) for first, last in runs(plan.cells[rows, column], rows.start))


def runs(line: messages.Cells, offset: int) -> list[list[int]]:
    edges = np.flatnonzero(np.diff((line >= 0) & (line < 100), prepend=False, append=False)) + offset
    return (edges.reshape(-1, 2) - [0, 1]).tolist()


def draw(plan: Map, scene: Scene, radius: float, picture: Path) -> None:
    picture.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        ends = [f"--{name}={x},{y}" for name, (x, y) in [("start", scene.start), ("goal", scene.goal)]]
        options = [f"--robot-radius={radius}", "--allow-unknown=false", "--explain", f"--picture={picture}"]
        command = ["reachability", "check", str(plan.save(Path(folder))), *ends, *options]
        # 1 is the status for an unreachable goal.
        if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode != 1:
            sys.exit(2)
