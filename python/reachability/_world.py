"""A map with a robot on it, and the questions about them."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, TypedDict, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _inputs as inputs
from ._inputs import MapOptions, Numbers, OccupancyGrid, Options, Path, pose_of
from ._native import Core, load_goals
from ._results import Approach, Area, Drawn, Gap, Results, Survey, ToMove, Verdict

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

PICKLE_VERSION = 1
DEFAULT_APPROACH = {
    "min_distance": 0.0,
    "max_distance": 1.5,
    "line_of_sight": True,
    "margin": 0.1,
    "facing": 0.0,
    "count": 1,
}


class ApproachOptions(TypedDict, total=False):
    """The keywords of `World.approach`."""

    target_radius: float
    min_distance: float
    max_distance: float
    line_of_sight: bool
    margin: float
    facing: float
    count: int
    explain: bool


class World(Drawn):
    """A map, a robot and live obstacles. It answers whether goals can be reached.

    A start or a goal is `(x, y)` or `(x, y, yaw)`. The yaw matters only to a footprint.

    Bad input raises `ValueError` or `TypeError`, and leaves the world as it was. Threads may share a world, and it
    computes without the GIL. It can be pickled and copied.
    """

    def __init__(
        self,
        cells: ArrayLike | OccupancyGrid,
        resolution: float | None = None,
        origin: Numbers | None = None,
        **options: Unpack[MapOptions],
    ) -> None:
        """Makes a world from an array or from an `OccupancyGrid` message. The world keeps a copy of the cells.

        cells: `cells[row, column]`, with row 0 at the origin. The values are 0 (free) to 100 (occupied) and -1
            (unknown), or bools with True for an obstacle. A message has its own resolution and origin.
        resolution: the side of a cell.
        origin: the outer corner of cell [0, 0], as `(x, y)` or `(x, y, yaw)`. Default (0, 0).
        options: see `Options`, and `World.load` for the keywords that name files.
        """
        self._core = _core_of(options)
        _warn(self._set_cells(cells, resolution, origin))

    @classmethod
    def load(cls, path: Path, **options: Unpack[MapOptions]) -> Self:
        """Makes a world from map_server's YAML file. It takes the keywords of `Options`, and these.

        keepout: keep-out masks, as YAML files or messages. Their black pixels are blocked, and not inflated.
        nav2_params: Nav2's parameter files. They give each option that you leave out.
        namespace, var: Nav2's namespace, and a dict of what its launch file fills in.
        """
        world = cls.__new__(cls)
        world._core = _core_of(options)
        _warn(world._core.load(inputs.existing(path)))
        return world

    @classmethod
    def open_plane(cls, robot_radius: float = 0.0) -> Self:
        """Makes a world with no map: a round robot among live obstacles, in the unbounded plane."""
        world = cls.__new__(cls)
        world._core = Core({"robot_radius": robot_radius}, True)
        return world

    def check(self, start: Numbers, goal: Numbers, *, explain: bool = False, travel: bool = False) -> Verdict:
        """Whether the robot can reach the goal, with a proof if it cannot.

        explain: also find the tightest gap, the nearest reachable point, and what depends on unknown cells.
        travel: for a reachable goal, also find the length of the way and its narrowest place.
        """
        pose = pose_of(start, "start")
        lines, drawing = self._core.check(pose, [(None, pose_of(goal, "goal"))], explain, travel)
        return Verdict(lines[0], pose, partial(self._core.draw, drawing))

    def check_all(
        self, start: Numbers, goals: Iterable[Numbers] | Path, *, explain: bool = False, travel: bool = False
    ) -> Results[Verdict]:
        """`check` for many goals, or for a file of goals as the command's `--goals` reads it."""
        pose = pose_of(start, "start")
        if isinstance(goals, str | os.PathLike):
            named = _goals_in(goals)
        else:
            named = [(None, pose_of(goal, f"goal {index}")) for index, goal in enumerate(goals)]
        lines, drawing = self._core.check(pose, named, explain, travel)
        draw = partial(self._core.draw, drawing)
        return Results((Verdict(line, pose, draw) for line in lines), draw)

    def reachable(self, start: Numbers, goals: ArrayLike) -> NDArray[np.bool_]:
        """One bool for each row of `goals`, whose shape is (n, 2) or (n, 3). It is the quickest way to ask."""
        return self._core.reachable(self._start(start), inputs.rows_of(goals, "goals", (2, 3)))

    def reachable_mask(self, start: Numbers) -> NDArray[np.bool_]:
        """True for each cell that the robot can reach. It has the shape of `cells`."""
        mask, (shape, _, _) = self._core.mask(self._start(start))
        return mask.reshape(shape)

    def blocked_mask(self) -> NDArray[np.bool_]:
        """True for each cell that the robot's centre may not be in. It has the shape of `cells`."""
        mask, (shape, _, _) = self._core.mask(None)
        return mask.reshape(shape)

    def approach(self, start: Numbers, target: ArrayLike, **options: Unpack[ApproachOptions]) -> Approach:
        """Poses near a target that the robot can reach. The target is a point, or the vertices of a polygon.

        target_radius: how far the target reaches beyond its points. Default 0.
        min_distance, max_distance: from the robot's origin to the target. Default 0 and 1.5.
        line_of_sight: whether no obstacle may stand between the two. Default True.
        margin: prefer places with no blocked cell this near. Default 0.1.
        facing: where the robot has the target; 0 is ahead, and pi/2 is on its left. Default 0.
        count: the most poses. Default 1.
        explain: for a target that is cut off, also find the tightest gap. Default False.
        """
        return self.approach_all(start, [target], **options)[0]

    def approach_all(
        self, start: Numbers, targets: Iterable[ArrayLike] | Path, **options: Unpack[ApproachOptions]
    ) -> Results[Approach]:
        """`approach` for many targets, which share one search, or for a file of points."""
        pose, radius, explain = pose_of(start, "start"), options.pop("target_radius", 0), options.pop("explain", False)
        if unknown := set(options) - set(DEFAULT_APPROACH):
            raise TypeError(f"{min(unknown)}: there is no such keyword; help(World.approach) lists them")
        if isinstance(targets, str | os.PathLike):
            shapes = [(name, [[x, y]], radius) for name, (x, y, _) in _goals_in(targets)]
        else:
            shapes = [(None, inputs.points_of(target, "a target"), radius) for target in targets]
        values: Any = tuple({**DEFAULT_APPROACH, **options}.values())
        lines, drawing = self._core.approach(pose, shapes, values, explain)
        draw = partial(self._core.draw, drawing)
        return Results((Approach(line, pose, draw) for line in lines), draw)

    def survey(
        self, start: Numbers | None = None, *, min_area: float = 0.25, before: Path | OccupancyGrid | None = None
    ) -> Survey:
        """Every area of the map that the robot cannot reach.

        start: by default, the widest spot of the largest region.
        min_area: leave out smaller areas. It is in square metres.
        before: an earlier map, as a YAML file or a message. List only the areas that were lost or gained since.
        """
        given, earlier = _optional_pose(start), None if before is None else _grid_of(before)
        pose, reached, summary, lines, drawing = self._core.survey(given, min_area, earlier)
        draw = partial(self._core.draw, drawing)
        used = tuple(number for number in pose if number is not None)
        return Survey(used, reached, summary, [Area(line, pose, draw) for line in lines], draw)

    def gaps(self, start: Numbers | None = None, *, min_area: float = 0.25) -> list[Gap]:
        """The gaps to widen, so that the robot reaches every area that a point reaches."""
        all_keys = map(json.loads, self._core.gaps(_optional_pose(start), min_area))
        return [Gap(**keys | {"gap": tuple(keys["gap"])}) for keys in all_keys]

    def fewest_to_move(self, start: Numbers, goal: Numbers, *, fixed: str | Iterable[str] = ()) -> ToMove:
        """The fewest live obstacles whose removal makes the goal reachable. Those with a `fixed` id stay."""
        return ToMove(*self._core.to_move(pose_of(start, "start"), pose_of(goal, "goal"), inputs.listed(fixed)))

    def verify(self, verdict: Verdict) -> None:
        """Raises `ValueError` unless the verdict's cycle or cage holds in the world as it is now.

        The checker shares no code with the search.
        """
        self._core.verify(verdict._json(), verdict._start, (*verdict.goal, verdict._get("goal_yaw")))

    def set_cells(
        self, cells: ArrayLike | OccupancyGrid, resolution: float | None = None, origin: Numbers | None = None
    ) -> None:
        """Takes a whole new map, as `World()` does. The resolution and the origin stay unless you give them."""
        if not inputs.is_message(cells):
            _, old_resolution, old_origin = self._core.placement() or (None, None, None)
            resolution = old_resolution if resolution is None else resolution
            origin = old_origin if origin is None else origin
        _warn(self._set_cells(cells, resolution, origin))

    def patch(self, cells: ArrayLike, row: int, column: int) -> None:
        """Overwrites a rectangle of the map. `cells[0, 0]` goes to this row and column."""
        if not (0 <= row < inputs.MAX_SIDE and 0 <= column < inputs.MAX_SIDE):
            raise ValueError(f"the patch's corner, row {row} and column {column}, is outside the map")
        self._core.patch(inputs.cells_of(cells), row, column)

    def set_options(self, **options: Unpack[Options]) -> None:
        """Changes these options, and keeps the others. `footprint=None` makes the robot a disc again."""
        self._core.set_options(options)

    def add_obstacle(self, id: str, points: ArrayLike, radius: float = 0.0, *, expires: float | None = None) -> None:
        """Adds a live obstacle, or replaces the one with this id.

        points: one point is a disc of `radius`, two are a capsule, and more are a polygon.
        expires: a time in seconds, on a clock of your own. See `expire`.
        """
        self._core.add_obstacle((id, inputs.points_of(points, "points"), float(radius), expires))

    def set_hits(self, sensor: str, points: ArrayLike, *, expires: float | None = None) -> None:
        """Replaces the points that a sensor has hit. They count as one live obstacle. No points remove the sensor."""
        self._core.add_obstacle((sensor, inputs.points_of(points, "points"), None, expires))

    def remove_obstacle(self, id: str) -> None:
        """Removes the obstacle with this id, if there is one."""
        if not isinstance(id, str):
            raise TypeError(f"id must be a str, not {type(id).__name__}")
        self._core.remove_obstacle(id)

    def clear_obstacles(self) -> None:
        """Removes all that `add_obstacle` added. The sensors' hits stay."""
        self._core.remove_obstacle(None)

    def expire(self, now: float) -> bool:
        """Removes the live obstacles that expire at `now` or before. Returns whether there were any."""
        return self._core.expire(now)

    @property
    def obstacles(self) -> list[str]:
        """The ids of the live obstacles and of the sensors."""
        return [id for id, *_ in self._core.obstacles()]

    @property
    def options(self) -> Options:
        """Every option with its value. `robot_radius` is the disc's, even while a footprint overrides it."""
        return cast(Options, self._core.options())

    @property
    def cells(self) -> NDArray[np.int8]:
        """A read-only copy of the map, with every patch in it."""
        self._placement()
        cells = _grids_of(self._core)[0][0]
        cells.flags.writeable = False
        return cells

    @property
    def shape(self) -> tuple[int, int]:
        """The map's rows and columns."""
        return self._placement()[0]

    @property
    def resolution(self) -> float:
        """The side of a cell."""
        return self._placement()[1]

    @property
    def origin(self) -> tuple[float, float, float]:
        """The x and y of the outer corner of cell [0, 0], and the map's yaw."""
        return self._placement()[2]

    def _placement(self) -> tuple[tuple[int, int], float, tuple[float, float, float]]:
        if (placement := self._core.placement()) is None:
            raise AttributeError("the open plane has no map")
        return placement

    def _set_cells(self, cells: Any, resolution: float | None, origin: Numbers | None) -> list[str]:
        if inputs.is_message(cells):
            if resolution is not None or origin is not None:
                raise TypeError("a message has its own resolution and origin")
            return self._core.set_grid(inputs.grid_of_message(cells), False)
        if resolution is None:
            inputs.cells_of(cells)
            raise TypeError("an array needs a resolution: the side of a cell, in metres")
        return self._core.set_grid(inputs.grid_of(cells, resolution, origin), True)

    def _start(self, start: Numbers) -> inputs.Pose:
        """An answer of bools has no status, so a start that the robot cannot leave gets a warning."""
        pose = pose_of(start, "start")
        if fault := self._core.start_fault(pose):
            warnings.warn(f"nothing is reachable: {fault}", stacklevel=3)
        return pose

    def _repr_png_(self) -> bytes | None:
        return self._core.draw_map(self._map_in_words().upper())

    def _map_in_words(self) -> str:
        if (placement := self._core.placement()) is None:
            return "the open plane"
        (rows, columns), resolution, _ = placement
        return f"{columns} x {rows} cells of {resolution:g} m"

    def __repr__(self) -> str:
        options, count = self.options, len(self.obstacles)
        footprint = options["footprint"]
        robot = f"radius {options['robot_radius']:g} m" if footprint is None else f"{len(footprint)} vertices"
        live = f", {count} live obstacle{'s' * (count > 1)}" if count else ""
        return f"<World: {self._map_in_words()}, a robot of {robot}{live}>"

    def __getstate__(self) -> dict[str, Any]:
        core = self._core
        parts = {"options": core.options(), "grids": _grids_of(core), "obstacles": core.obstacles()}
        return {"version": PICKLE_VERSION, **parts, "attributes": vars(self) | {"_core": None}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > PICKLE_VERSION:
            raise ValueError("this World was pickled by a newer version of goal-reachability")
        vars(self).update(state["attributes"])
        grids = [inputs.grid_of(*grid) for grid in state["grids"]]
        self._core = Core(state["options"], not grids)
        if grids:
            self._core.set_keepout(grids[1:])
            self._core.set_grid(grids[0], False)
        for obstacle in state["obstacles"]:
            self._core.add_obstacle(obstacle)


def _core_of(options: MapOptions) -> Core:
    """With no map yet."""
    masks, files = options.pop("keepout", ()), options.pop("nav2_params", ())
    namespace, variables = options.pop("namespace", None), options.pop("var", {})
    core = Core(options, False)
    if masks:
        core.set_keepout([_grid_of(mask) for mask in inputs.listed(masks)])
    if files:
        paths = [inputs.existing(file) for file in inputs.listed(files)]
        _warn(core.follow_nav2((paths, namespace, list(variables.items())), list(options)), stacklevel=4)
    elif namespace or variables:
        raise TypeError("namespace and var need nav2_params")
    return core


def _grids_of(core: Core) -> list[inputs.Grid]:
    return [(values.reshape(shape), resolution, origin) for values, (shape, resolution, origin) in core.grids()]


def _grid_of(source: Any) -> inputs.Grid:
    """Of a YAML file or a message."""
    if inputs.is_message(source):
        return inputs.grid_of_message(source)
    core = Core({}, False)
    core.load(inputs.existing(source))
    return _grids_of(core)[0]


def _goals_in(path: Path) -> list[tuple[str | None, inputs.Pose]]:
    goals, doubts = load_goals(inputs.existing(path))
    _warn(doubts, stacklevel=4)
    return goals


def _optional_pose(start: Numbers | None) -> inputs.Pose | None:
    return None if start is None else pose_of(start, "start")


def _warn(sentences: list[str], stacklevel: int = 3) -> None:
    for sentence in sentences:
        warnings.warn(sentence, stacklevel=stacklevel)
