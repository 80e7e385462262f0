"""Times GEOS and `Separator` on seeded scenes of random shapes, and checks that they name the same shape.

On the machine of docs/performance.md, with Shapely 2.2.0 and 10,000 convex polygons, `union_all` in a bisection takes
1,600 times our time. On only the components that the segment meets, it takes 210 times. The paper's criterion runs on
GEOS's `STRtree` and SciPy.
"""

from __future__ import annotations

import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import shapely
from ways import WAYS, Scene

ROOT = Path(__file__).resolve().parents[2]
# Square metres for each shape, at which the start is typically shut in by one of the last third.
AREA = 1.9


def random_scene(seed: int, count: int) -> Scene:
    """Convex polygons with no radius, which GEOS holds as they are. The start is in a clearing, the goal outside."""
    rng, half = np.random.default_rng(seed), math.sqrt(AREA * count) / 2
    centres = rng.uniform(-half, half, (2 * count, 2))
    centres = centres[np.hypot(*centres.T) > half / 4][:count]
    corners, groups = rng.integers(3, 7, count), []
    for number in range(3, 7):
        indices = np.flatnonzero(corners == number)
        turns = rng.uniform(0, math.tau, (len(indices), 1)) + np.arange(number) * math.tau / number
        spokes = np.stack([np.cos(turns), np.sin(turns)], axis=2) * rng.uniform(0.5, 1.5, (len(indices), 1, 1))
        groups.append((indices, centres[indices, None] + spokes))
    return Scene((0.0, 0.0), (half + 5, half / 3), groups)


def time_ours(scene: Scene) -> tuple[int, float]:
    outlines = {int(index): one for indices, points in scene.groups for index, one in zip(indices, points, strict=True)}
    obstacles = [{"points": outlines[index].tolist()} for index in sorted(outlines)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scene.yaml")
        path.write_text(json.dumps({"start": scene.start, "goal": scene.goal, "obstacles": obstacles}))
        command = ["cargo", "bench", "--quiet", "--bench", "plane", "--", str(path)]
        index, seconds = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout.split()
    return int(index), float(seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shapes", type=int, default=10_000)
    parser.add_argument("--seeds", type=int, default=5)
    args = parser.parse_args()
    ours: list[float] = []
    theirs: dict[str, list[float]] = {name: [] for name in WAYS}
    for seed in range(1, args.seeds + 1):
        scene = random_scene(seed, args.shapes)
        index, seconds = time_ours(scene)
        ours.append(seconds)
        print(f"seed {seed}: shape {index} separates", file=sys.stderr)
        for name, way in WAYS.items():
            begun = time.perf_counter()
            answer = way(scene)
            theirs[name].append(time.perf_counter() - begun)
            if answer != index:
                print(f"error: {name} says shape {answer}", file=sys.stderr)
                return 1
    print(f"Shapely {shapely.__version__}, GEOS {shapely.geos_version_string}; medians over {args.seeds} scenes\n")
    print("| way | ms | times ours | least |\n| --- | ---: | ---: | ---: |")
    for name, times in {"`Separator`: the answer after every insertion": ours, **theirs}.items():
        ratios = [their / our for their, our in zip(times, ours, strict=True)]
        print(
            f"| {name} | {statistics.median(times) * 1e3:.1f} | {statistics.median(ratios):.0f} | {min(ratios):.0f} |"
        )
    return 0


if __name__ == "__main__":
    sys.exit(main())
