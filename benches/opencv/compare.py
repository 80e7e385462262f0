"""Times `reachability bench` beside a scan of two rows at a time and OpenCV, and checks that the answers agree."""

from __future__ import annotations

import argparse
import ctypes
import functools
import itertools
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import cases
import cv2
import numpy as np
import report


def median_ms(work: Callable[[], object]) -> float:
    samples: list[float] = []
    deadline = time.perf_counter() + 0.15
    while len(samples) < 5 or time.perf_counter() < deadline:
        began = time.perf_counter()
        work()
        samples.append(time.perf_counter() - began)
    return statistics.median(samples) * 1e3


@functools.cache
def two_rows() -> Any:
    """Compiled for this very processor."""
    with tempfile.TemporaryDirectory() as folder:
        source, library = Path(__file__).with_name("two_rows.cpp"), Path(folder, "two_rows.so")
        subprocess.run(["c++", "-O3", "-march=native", "-shared", "-fPIC", "-o", library, source], check=True)
        are_joined = ctypes.CDLL(str(library)).are_joined
    are_joined.restype = ctypes.c_bool
    return are_joined


def time_two_rows(case: cases.Case) -> tuple[float, list[bool]]:
    """It cannot inflate. Its time is the same for every goal. The time of an empty call from Python is taken off."""
    values, parents = np.append(case.values, np.zeros(64, np.uint8)), np.zeros(case.values.size, np.int32)
    grid, room = (ctypes.c_void_p(array.ctypes.data) for array in (values, parents))
    height, width = case.values.shape
    all_ends = [(ctypes.c_int * 4)(*case.start, *goal) for goal in case.goals]
    calls = [functools.partial(two_rows(), grid, width, height, ends, room) for ends in all_ends]
    empty_call = functools.partial(two_rows(), grid, 0, 0, all_ends[0], room)
    return median_ms(calls[0]) - median_ms(empty_call), [call() for call in calls]


def time_peers(case: cases.Case) -> dict[str, Any]:
    """Every buffer is allocated beforehand, as ours are."""
    mask, grown = np.empty_like(case.values), np.empty_like(case.values)
    labels = np.empty(case.values.shape, np.int32)
    disc = cases.disc(case.robot_radius, case.resolution)
    # A threshold needs unknown cells to lie below obstacles. OpenCV is given them so, for nothing.
    values = np.where(case.values == cases.UNKNOWN, np.uint8(0), case.values)

    def free() -> Any:
        cv2.threshold(values, 99, 1, cv2.THRESH_BINARY_INV, dst=mask)
        return cv2.erode(mask, disc, dst=grown) if case.robot_radius else mask

    def label() -> list[bool]:
        cv2.connectedComponents(free(), labels=labels, connectivity=8)
        return [bool(labels[case.start[::-1]] == labels[goal[::-1]]) for goal in case.goals]

    def fill() -> list[bool]:
        image = free()
        cv2.floodFill(image, None, case.start, (2,), flags=8)  # type: ignore[call-overload,unused-ignore]
        return [bool(image[goal[::-1]] == 2) for goal in case.goals]

    figures: dict[str, Any] = {"label_ms": median_ms(label), "fill_ms": median_ms(fill), "answers": [label(), fill()]}
    if not case.robot_radius:
        figures["rows_ms"], answers = time_two_rows(case)
        figures["answers"].append(answers)
    return figures


def time_ours(case: cases.Case, command: list[str]) -> list[dict[str, Any]]:
    runs = []
    for goal in case.goals:
        done = subprocess.run([*command, *case.flags(goal)], capture_output=True, text=True, check=False)
        if done.returncode not in (0, 1):
            raise SystemExit(f"{case.name} ({case.kind}): {done.stderr.strip()}")
        runs.append(json.loads(done.stdout))
    return runs


def medians(runs: Sequence[dict[str, Any]]) -> dict[str, float]:
    numbers = [key for key in runs[0] if all(isinstance(run[key], float) for run in runs)]
    return {key: statistics.median(run[key] for run in runs) for key in numbers}


def measure(case: cases.Case, executable: str, rounds: int) -> report.Result:
    """The two sides take turns, so that a busy spell of the machine falls on both."""
    ours, theirs = [], []
    with tempfile.TemporaryDirectory() as folder:
        command = [executable, "bench", str(case.save(Path(folder))), "--json"] + ["--cold-only"] * (
            case.kind != "warm"
        )
        for _ in range(rounds):
            ours.append(time_ours(case, command))
            theirs.append(time_peers(case))
            if any(it != [run["status"] == "reachable" for run in ours[-1]] for it in theirs[-1]["answers"]):
                raise SystemExit(f"{case.name} ({case.kind}): the answers disagree: {ours[-1]} {theirs[-1]}")
    slowest = max(map(medians, zip(*ours, strict=True)), key=lambda figures: figures["cold_ms"])
    return report.Result(case.name, case.kind, case.values.shape, ours[0][0]["kernels"], slowest | medians(theirs))


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("maps", nargs="*", type=Path, help="map_server YAML files")
    parser.add_argument("--executable", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--synthetic", action="store_true", help="also a maze and noise, or with --warm a fence")
    parser.add_argument("--warm", action="store_true", help="time changes to a grid, not cold verdicts")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--plot", type=Path, metavar="FILE.png")
    args = parser.parse_args()
    if not (args.maps or args.synthetic):
        parser.error("give some maps, or --synthetic")
    cv2.setNumThreads(1)
    chosen = itertools.chain.from_iterable(cases.of_map(path, args.warm) for path in args.maps)
    if args.synthetic:
        chosen = itertools.chain(chosen, [cases.fence()] if args.warm else cases.synthetic())
    results = [measure(case, args.executable, args.rounds) for case in chosen]
    if not results:
        raise SystemExit("there is nothing to time")
    print(f"Kernels: {results[0].kernels}. OpenCV: {cv2.__version__}. All {len(results)} cases had the same answers.")
    report.print_tables(results)
    if args.plot and args.maps and not args.warm:
        report.plot(results, args.plot)


if __name__ == "__main__":
    main()
