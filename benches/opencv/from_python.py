"""Times the Python package from an array to an answer, beside OpenCV, SciPy and the same work in Rust."""

from __future__ import annotations

import statistics
import sys
import tempfile
from pathlib import Path

import cases
import cv2
import numpy as np
from compare import median_ms, time_ours
from report import written
from scipy import ndimage

from reachability import World

GOALS = 100_000
ROUNDS = 15


def measure(case: cases.Case, folder: Path) -> list[float]:
    """Each call starts from the array, and allocates what it needs, as a script's would."""
    cells, disc = case.values.view(np.int8), cases.disc(case.robot_radius, case.resolution)
    start, *goals = [((x + 0.5) * case.resolution, (y + 0.5) * case.resolution) for x, y in (case.start, *case.goals)]
    many = np.random.default_rng(0).random((GOALS, 2)) * cells.shape[::-1] * case.resolution

    def world() -> World:
        return World(cells, case.resolution, robot_radius=case.robot_radius)

    def free() -> cv2.typing.MatLike:
        mask = (cells < 100).view(np.uint8)
        return cv2.erode(mask, disc) if case.robot_radius else mask

    labels = cv2.connectedComponents(free(), connectivity=8)[1]
    expected = labels[tuple((many[:, ::-1] / case.resolution).astype(int).T)] == labels[case.start[::-1]]
    if not np.array_equal(world().reachable(start, many), expected):
        raise SystemExit(f"{case.name} ({case.kind}): the answers disagree")
    bench = [
        str(Path(sys.executable).with_name("reachability")),
        "bench",
        str(case.save(folder)),
        "--json",
        "--cold-only",
    ]
    rounds = [
        (
            max(median_ms(lambda goal=goal: world().check(start, goal).status) for goal in goals),  # type: ignore[misc]
            max(run["cold_ms"] for run in time_ours(case, bench)),
            median_ms(lambda: cv2.connectedComponents(free(), connectivity=8)),
            median_ms(lambda: ndimage.label(free(), np.ones((3, 3)))),
            median_ms(lambda: world().reachable(start, many)),
        )
        for _ in range(ROUNDS)
    ]
    # The machine's speed drifts, so times are compared within a round.
    figures = [
        (ours, rust / ours, opencv / ours, scipy / ours, more - ours) for ours, rust, opencv, scipy, more in rounds
    ]
    return list(map(statistics.median, zip(*figures, strict=True)))


def main() -> None:
    cv2.setNumThreads(1)
    print(f"| map | cells | grid | ms | Rust / Python | OpenCV / Python | SciPy / Python | {GOALS:,} goals, ms more |")
    print("| --- " * 8 + "|")
    for case in (case for path in sys.argv[1:] for case in cases.of_map(Path(path), False)):
        with tempfile.TemporaryDirectory() as folder:
            figures = " | ".join(map(written, measure(case, Path(folder))))
        print(f"| {case.name} | {case.values.size:,} | {case.kind} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
