"""Times approach poses beside three ways to get the distances alone. Usage: benches/approach/run MAP.yaml...

The peers get an inflated grid. On the machine of docs/performance.md:

| map | ms | dijkstra3d / ours | 100 targets / one | their memory, in grids |
| --- | --- | --- | --- | --- |
| tb3_sandbox | 0.055 | 8.8 | 43 | 1.7 |
| warehouse | 8.3 | 17 | 2.0 to 2.8 | 1.6 |
| tsudanuma_all | 30 | 28 | 1.2 | 0.6 |
| **geometric mean of 8 maps** | | **19** | | |

dijkstra3d is faster on each map than SciPy's Dijkstra and scikit-image's MCP.
Each further target costs us up to 0.1 ms. Ten times the cells take 12 times as long in a hall, and 8 to 11 times in a
maze.
"""

import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import dijkstra3d
import numpy as np
from scipy import sparse
from skimage.graph import MCP_Geometric

MANIFEST = Path(__file__).resolve().parents[2] / "Cargo.toml"
HEADINGS = ["map", "cells", "ours, ms", "SciPy", "MCP", "dijkstra3d", "fastest / ours", "100 targets / one", "grids"]


def ours(*arguments: str) -> Any:
    command = ["cargo", "bench", "--quiet", "--manifest-path", str(MANIFEST), "--bench", "approach", "--", *arguments]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def milliseconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        began = time.perf_counter()
        work()
        times.append((time.perf_counter() - began) * 1e3)
    return statistics.median(times)


def graph_of(free: Any) -> Any:
    """With a frame of blocked cells round the map."""
    flat, width = np.pad(free, 1).ravel(), free.shape[1] + 2
    cells = np.flatnonzero(flat)
    steps = [sign * step for step in (1, width, width - 1, width + 1) for sign in (1, -1)]
    firsts = [cells[flat[cells + step]] for step in steps]
    lengths = np.repeat([1, 1, 1, 1, *[math.sqrt(2)] * 4], list(map(len, firsts)))
    seconds = np.concatenate([first + step for first, step in zip(firsts, steps, strict=True)])
    return sparse.csr_matrix((lengths, (np.concatenate(firsts), seconds)), (flat.size, flat.size))


def peers(free: Any, facts: Any) -> list[float]:
    """Each is given its input ready made, and stops at the target if it can."""
    start, target = tuple(facts["start"]), tuple(facts["target"])
    graph, costs, labels = graph_of(free), np.where(free, 1.0, -1.0), np.asfortranarray(free)
    first, last = ((row + 1) * (free.shape[1] + 2) + column + 1 for row, column in (start, target))
    length = sparse.csgraph.dijkstra(graph, indices=first)[last]
    # Our pose is up to 1.5 m short of the target.
    assert 0.99 * length - 2 / facts["resolution"] < facts["travel"] / facts["resolution"] < 1.07 * length + 4
    return [
        milliseconds(lambda: sparse.csgraph.dijkstra(graph, indices=first, limit=length)),
        milliseconds(lambda: MCP_Geometric(costs).find_costs([start], [target])),
        milliseconds(lambda: dijkstra3d.euclidean_distance_field(labels, start)),
    ]


def main(maps: list[Path]) -> None:
    print(f"| {' | '.join(HEADINGS)} |\n|{' --- |' * len(HEADINGS)}")
    ratios = []
    for path in maps:
        with tempfile.NamedTemporaryFile() as mask:
            facts = ours(str(path.resolve()), mask.name)
            free = np.fromfile(mask.name, bool).reshape(facts["shape"])
        theirs = peers(free, facts)
        ratios.append(min(theirs) / facts["one_ms"])
        row = [facts["one_ms"], *theirs, ratios[-1], facts["hundred_ms"] / facts["one_ms"], facts["grids"]]
        print(f"| {path.stem} | {free.size:,} | {' | '.join(f'{figure:.3g}' for figure in row)} |", flush=True)
    if ratios:
        print(
            f"\nfastest / ours: {statistics.geometric_mean(ratios):.1f} as a geometric mean, {min(ratios):.1f} at least"
        )
    growth = ours()
    print(f"ten times the cells: {growth['hall']:.1f} times the time in a hall, and {growth['maze']:.1f} in a maze")


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
