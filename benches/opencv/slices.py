"""Times a robot of 1.2 by 0.6 m beside OpenCV, which dilates the map and labels it for each of 72 headings.

The map is raw. The worst case is the hardest of 300 goals near walls, or a tight bend that divides the map.
On the machine of docs/performance.md:

| map | easy goal / a round robot's | headings decide, ms | worst case, ms | OpenCV / worst | peak memory, in grids |
| --- | --- | --- | --- | --- | --- |
| depot | 2.9 | 0.16 | 0.25 | 310 | 3.9 |
| tsudanuma_all | 2.5 | 9.3 | 12 | 730 | 1.7 |
"""

from __future__ import annotations

import json
import math
import subprocess
import sys
import time
from pathlib import Path

import cases
import cv2
import numpy as np
import report

HEADINGS = ["map", "two discs / one", "headings, median ms", "hardest of 300, ms", "parted, ms", "peak, grids"]


def opencv_ms(path: Path) -> float:
    """Every ninth slice is timed, and counted nine times. The slices are not even linked to each other."""
    values, resolution = cases.load(path)
    free, reach = (values != 100).astype(np.uint8), math.ceil(0.68 / resolution)
    grown, labels = np.empty_like(free), np.empty(free.shape, np.int32)
    y, x = np.mgrid[-reach : reach + 1, -reach : reach + 1] * resolution
    began = time.perf_counter()
    for angle in np.arange(0, 72, 9) * math.tau / 72:
        along, across = x * math.cos(angle) + y * math.sin(angle), y * math.cos(angle) - x * math.sin(angle)
        cv2.erode(free, ((abs(along) <= 0.6) & (abs(across) <= 0.3)).astype(np.uint8), dst=grown)
        cv2.connectedComponents(grown, labels=labels, connectivity=8)
    return (time.perf_counter() - began) * 9e3


def main(manifest: str, maps: list[str]) -> None:
    cv2.setNumThreads(1)
    headings = [*HEADINGS, "OpenCV, ms", "OpenCV / hardest", "OpenCV / parted"]
    print(f"| {' | '.join(headings)} |\n|{' --- |' * len(headings)}")
    for path in (Path(name).resolve() for name in maps):
        command = ["cargo", "bench", "--quiet", "--manifest-path", manifest, "--bench", "footprint", "--", str(path)]
        ours = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
        row = [ours[key] or math.nan for key in ("settled", "median_ms", "hardest_ms", "parted_ms", "grids")]
        theirs = opencv_ms(path)
        row += [theirs, theirs / row[2], theirs / row[3]]
        print(f"| {path.parent.name}/{path.stem} | {' | '.join(map(report.written, row))} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
