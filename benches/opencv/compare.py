"""Times `reachability bench` beside OpenCV, on one thread, and checks that the answers agree."""

from __future__ import annotations

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cases
import cv2
import numpy as np
import report


def median_ms(work: Callable[[], object]) -> float:
    samples: list[float] = []
    while len(samples) < 5 or sum(samples) < 0.15:
        began = time.perf_counter()
        work()
        samples.append(time.perf_counter() - began)
    return statistics.median(samples) * 1e3


def time_opencv(case: cases.Case) -> dict[str, Any]:
    """Every buffer is allocated beforehand, as ours are."""
    mask, grown = np.empty_like(case.values), np.empty_like(case.values)
    labels = np.empty(case.values.shape, np.int32)
    disc = cases.disc(case.robot_radius, case.resolution)
    # A threshold needs unknown cells to lie below obstacles. OpenCV is given them so, for nothing.
    values = np.where(case.values == cases.UNKNOWN, np.uint8(0), case.values)

    def free() -> Any:
        cv2.threshold(values, 99, 1, cv2.THRESH_BINARY_INV, dst=mask)
        return cv2.erode(mask, disc, dst=grown) if case.robot_radius else mask

    def label() -> bool:
        cv2.connectedComponents(free(), labels=labels, connectivity=8)
        return bool(labels[case.start[::-1]] == labels[case.goal[::-1]])

    def fill() -> bool:
        image = free()
        cv2.floodFill(image, None, case.start, (2,), flags=8)  # type: ignore[call-overload,unused-ignore]
        return bool(image[case.goal[::-1]] == 2)

    return {"label_ms": median_ms(label), "fill_ms": median_ms(fill), "answers": {label(), fill()}}


def measure(case: cases.Case, executable: str, rounds: int) -> report.Result:
    """The two sides take turns, so that a busy spell of the machine falls on both."""
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        command = [executable, "bench", str(case.save(Path(folder))), *case.flags(), "--json"]
        for _ in range(rounds):
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            if done.returncode not in (0, 1):
                raise SystemExit(f"{case.name} ({case.kind}): {done.stderr.strip()}")
            runs.append({**json.loads(done.stdout), **time_opencv(case)})
            if runs[-1]["answers"] != {runs[-1]["status"] == "reachable"}:
                raise SystemExit(f"{case.name} ({case.kind}): the answers disagree: {runs[-1]}")
    numbers = [key for key in runs[0] if all(isinstance(run[key], float) for run in runs)]
    figures = {key: statistics.median(run[key] for run in runs) for key in numbers}
    return report.Result(case.name, case.kind, case.values.shape, figures)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("maps", nargs="*", type=Path, help="map_server YAML files")
    parser.add_argument("--executable", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--synthetic", action="store_true", help="also a maze and noise")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--plot", type=Path, metavar="FILE.png")
    args = parser.parse_args()
    if not (args.maps or args.synthetic):
        parser.error("give some maps, or --synthetic")
    cv2.setNumThreads(1)
    results = [measure(case, args.executable, args.rounds) for path in args.maps for case in cases.of_map(path)]
    if args.synthetic:
        results += [measure(case, args.executable, args.rounds) for case in cases.synthetic()]
    print(f"OpenCV {cv2.__version__} gave the same answer in all {len(results)} cases.")
    report.print_tables(results)
    if args.plot and args.maps:
        report.plot(results, args.plot)


if __name__ == "__main__":
    main()
