"""Ways to learn with GEOS which shape is the first to separate the start from the goal.

Each starts from arrays of coordinates, and returns that shape's index.
"""

from __future__ import annotations

import bisect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components


@dataclass
class Scene:
    start: tuple[float, float]
    goal: tuple[float, float]
    # For each number of corners: the indices of the polygons that have so many, and their corners.
    groups: list[tuple[np.ndarray, np.ndarray]]

    def bodies(self) -> np.ndarray:
        bodies = np.empty(sum(len(indices) for indices, _ in self.groups), dtype=object)
        for indices, corners in self.groups:
            bodies[indices] = shapely.polygons(corners)
        return bodies

    def is_split_by(self, union: shapely.Geometry) -> bool:
        holes = shapely.polygons(shapely.get_rings(shapely.get_parts(union)))
        return bool((shapely.contains_xy(holes, *self.start) != shapely.contains_xy(holes, *self.goal)).any())


def bisect_unions(scene: Scene) -> int:
    bodies = scene.bodies()
    return bisect.bisect_left(
        range(len(bodies)), True, key=lambda i: scene.is_split_by(shapely.union_all(bodies[: i + 1]))
    )


def bisect_components(scene: Scene) -> int:
    """Unites only the components that meet the segment, and keeps the union of the shapes known not to separate."""
    bodies = scene.bodies()
    tree = shapely.STRtree(bodies)
    pairs = tree.query(bodies, "intersects")
    on_segment = tree.query(shapely.LineString([scene.start, scene.goal]), "intersects")
    low, high, union = -1, len(bodies), shapely.Polygon()
    united: Any = np.zeros(len(bodies), bool)
    while high - low > 1:
        middle = (low + high) // 2
        labels = components(pairs[:, pairs.max(axis=0) <= middle], len(bodies))
        wanted = np.isin(labels, labels[on_segment[on_segment <= middle]])
        trial = shapely.union(union, shapely.union_all(bodies[wanted & ~united]))
        if scene.is_split_by(trial):
            high = middle
        else:
            low, union, united = middle, trial, wanted
    return high


def bisect_parities(scene: Scene) -> int:
    """The paper's own criterion on arrays: GEOS finds the pairs, and SciPy looks for an odd cycle."""
    bodies, segment = scene.bodies(), shapely.LineString([scene.start, scene.goal])
    tree, count = shapely.STRtree(bodies), len(bodies)
    a, b = tree.query(bodies)
    a, b = a[a < b], b[a < b]
    touching = shapely.intersects(bodies[a], bodies[b])
    a, b = a[touching], b[touching]
    meets = np.zeros(count, bool)
    meets[tree.query(segment, "intersects")] = True
    odd = meets[a] != meets[b]
    contacts = shapely.get_coordinates(shapely.point_on_surface(shapely.intersection(bodies[a[odd]], bodies[b[odd]])))
    along, to_contact = np.subtract(scene.goal, scene.start), (contacts - scene.start).T
    odd[odd] = along[0] * to_contact[1] > along[1] * to_contact[0]
    # Each shape twice, and an odd link changes sides: an odd cycle joins a shape to its twin.
    links = np.hstack([[a, b + count * odd], [a + count, b + count * ~odd]])

    def separates(last: int) -> bool:
        labels = components(links[:, np.tile(b <= last, 2)], 2 * count)
        return bool((labels[:count] == labels[count:]).any())

    return bisect.bisect_left(range(count), True, key=separates)


def components(pairs: np.ndarray, count: int) -> np.ndarray:
    return connected_components(coo_array((np.ones(pairs.shape[1], bool), pairs), (count, count)), directed=False)[1]


WAYS: dict[str, Callable[[Scene], int]] = {
    "`union_all` in a bisection": bisect_unions,
    "the same, on the components that the segment meets, keeping the union": bisect_components,
    "the paper's criterion, with `STRtree` and SciPy": bisect_parities,
}
