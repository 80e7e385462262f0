"""The tables and the plot."""

from __future__ import annotations

import math
import statistics
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

# A heading, and the figure or the two figures whose ratio stands under it.
Column = tuple[str, str, str | None]
COLD: list[Column] = [
    ("read, ms", "read_ms", None),
    ("ours, ms", "cold_ms", None),
    ("labelling, ms", "label_ms", None),
    ("flood fill, ms", "fill_ms", None),
    ("two rows / ours", "rows_ms", "cold_ms"),
    ("labelling / ours", "label_ms", "cold_ms"),
    ("flood fill / ours", "fill_ms", "cold_ms"),
    ("ours / read", "cold_ms", "read_ms"),
]
WARM: list[Column] = [
    ("new goal, us", "new_goal_us", None),
    ("one cell, ns", "insert_ns", None),
    ("with its own verdict, ns", "insert_verdict_ns", None),
    ("patch, us", "patch_us", None),
    ("labelling / patch", "label_us", "patch_us"),
    ("patch with rebuild, us", "patch_rebuild_us", None),
    ("resend / read", "resend_ms", "resend_read_ms"),
]
TABLES = [
    ("Cold, inflated grid", "inflated", COLD),
    (
        "Cold, raw map, robot radius 0.22 m (OpenCV inflates too)",
        "raw",
        [column for column in COLD if column[1] != "rows_ms"],
    ),
    ("Cold, mazes and noise", "synthetic", COLD[1:-1]),
    ("Warm, inflated grid", "warm", WARM),
]


@dataclass(frozen=True)
class Result:
    name: str
    kind: str
    shape: tuple[int, int]
    kernels: str
    figures: dict[str, float]

    def figure(self, column: Column) -> float:
        figures = {**self.figures, "label_us": self.figures["label_ms"] * 1e3}
        return figures.get(column[1], math.nan) / (figures[column[2]] if column[2] else 1)


def written(figure: float) -> str:
    if math.isnan(figure):
        return "-"
    return f"{figure:,.0f}" if figure >= 100 else f"{figure:.3g}"


def print_tables(results: list[Result]) -> None:
    for title, kind, columns in TABLES:
        chosen = [result for result in results if result.kind == kind]
        if not chosen:
            continue
        rows = [["map", "cells", *(column[0] for column in columns)], ["---"] * (len(columns) + 2)]
        for result in chosen:
            size = f"{result.shape[1]} x {result.shape[0]}"
            rows.append([result.name, size, *(written(result.figure(column)) for column in columns)])
        means = [statistics.geometric_mean(result.figure(c) for result in chosen) if c[2] else None for c in columns]
        rows.append(["geometric mean", "", *(f"**{written(mean)}**" if mean else "" for mean in means)])
        print(f"\n### {title}\n", *(f"| {' | '.join(row)} |" for row in rows), sep="\n")


def plot(results: list[Result], path: Path) -> None:
    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes = figure.subplots()
    for kind, key, label, style, colour in [
        ("inflated", "label_ms", "OpenCV labelling", "s", "#D55E00"),
        ("inflated", "fill_ms", "OpenCV flood fill", "^", "#E69F00"),
        ("inflated", "rows_ms", "two rows at a time", "D", "#009E73"),
        ("inflated", "cold_ms", "ours", "o", "#0072B2"),
        ("inflated", "read_ms", "one read of the grid", "+", "#555555"),
    ]:
        points = sorted((math.prod(result.shape), result.figures[key]) for result in results if result.kind == kind)
        axes.loglog(*zip(*points, strict=True), style, color=colour, label=label)
    axes.set(xlabel="cells", ylabel="milliseconds", title="From an inflated grid's bytes to a verdict, on one thread")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=110)
