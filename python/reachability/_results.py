"""What a world answers. `to_dict()` gives the keys of the command's JSON."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar, cast

from ._native import Line

Status: TypeAlias = Literal[
    "reachable", "unreachable", "start_occupied", "goal_occupied", "start_outside_map", "goal_outside_map"
]
Point: TypeAlias = tuple[float, float]
Draw: TypeAlias = Callable[[], bytes | None]


@dataclass(frozen=True, repr=False)
class Picture:
    """A PNG image. A notebook shows it."""

    png: bytes

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the PNG file."""
        with open(path, "wb") as file:
            file.write(self.png)

    def _repr_png_(self) -> bytes:
        return self.png

    def __repr__(self) -> str:
        width, height = (int.from_bytes(self.png[at : at + 4], "big") for at in (16, 20))
        return f"<Picture of {width} x {height} pixels>"


class Drawn:
    """An answer that can draw itself on its map."""

    _draw: Draw | None = None

    def picture(self) -> Picture:
        """The picture that the command draws. Ask for it before you change the world."""
        if (png := self._repr_png_()) is None:
            raise RuntimeError("a picture needs the map that gave this answer, unchanged; ask the world again")
        return Picture(png)

    def _repr_png_(self) -> bytes | None:
        return self._draw() if self._draw else None

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_draw"}


class Verdict(Drawn):
    """The answer about one goal. It is true if the goal is reachable. What does not apply is None, or empty."""

    def __init__(self, line: Line, start: tuple[float, float, float | None], draw: Draw | None) -> None:
        self._status, self._start, self._draw = line.status(), start, draw
        # A long cycle takes longer to convert than to find, so that waits until it is read.
        self._line: Line | str = line
        self._keys: dict[str, Any] | None = None

    def _json(self) -> str:
        return self._line if isinstance(self._line, str) else self._line.json()

    def _get(self, key: str) -> Any:
        self._keys = self._keys or self.to_dict()
        return self._keys.get(key)

    def _point(self, key: str) -> Any:
        return None if (numbers := self._get(key)) is None else tuple(numbers)

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        keys: dict[str, Any] = json.loads(self._json())
        return keys

    @property
    def status(self) -> Status:
        """`"reachable"`, `"unreachable"`, or what is wrong with the start or the goal."""
        return cast(Status, self._status)

    @property
    def reachable(self) -> bool:
        """Whether no wall rules the goal out."""
        return self._status == "reachable"

    @property
    def reason(self) -> str:
        """A sentence that an operator can act on. It says more with `explain=True`."""
        return cast(str, self._get("reason"))

    @property
    def name(self) -> str | None:
        """The goal's name, if it came from a file that has one."""
        return cast("str | None", self._get("name"))

    @property
    def goal(self) -> Point:
        """The goal that was asked about. For a target or an area, a point of it."""
        return cast(Point, self._point("goal"))

    @property
    def start_used(self) -> Point | None:
        """The centre of the start cell that the answer is about."""
        return cast("Point | None", self._point("start_used"))

    @property
    def goal_used(self) -> Point | None:
        """The centre of the goal cell that the answer is about."""
        return cast("Point | None", self._point("goal_used"))

    @property
    def cycle(self) -> list[Point]:
        """The proof: a closed line through obstacles, which separates `start_used` from `goal_used`."""
        return [(x, y) for x, y in self._get("cycle") or ()]

    @property
    def cage(self) -> list[Point]:
        """The proof where only a footprint's turns rule the goal out: the outline of all that one end can reach."""
        return [(x, y) for x, y in self._get("cage") or ()]

    @property
    def blockers(self) -> list[str]:
        """The ids of the live obstacles that are part of the proof, or that stand on the start or the goal."""
        return list(self._get("blockers") or ())

    @property
    def nearest_reachable(self) -> Point | None:
        """With `explain=True`: the point nearest the goal that the robot can reach."""
        return cast("Point | None", self._point("nearest_reachable"))

    @property
    def passable_radius(self) -> float | None:
        """With `explain=True`: any robot with a smaller radius reaches the goal."""
        return cast("float | None", self._get("passable_radius"))

    @property
    def pinch(self) -> Point | None:
        """With `explain=True`: the place that stops the robot."""
        return cast("Point | None", self._point("pinch"))

    @property
    def stuck_at(self) -> tuple[float, float, float] | None:
        """With `explain=True`, for a cage: the last pose that the robot reaches."""
        return cast("tuple[float, float, float] | None", self._point("stuck_at"))

    @property
    def may_open(self) -> bool | None:
        """With `explain=True`: whether more mapping may find a way."""
        return cast("bool | None", self._get("may_open"))

    @property
    def needs_unknown(self) -> bool | None:
        """With `explain=True`: whether every way to the goal leads through unknown cells."""
        return cast("bool | None", self._get("needs_unknown"))

    @property
    def travel(self) -> float | None:
        """With `travel=True`: about how long the shortest way is."""
        return cast("float | None", self._get("travel"))

    @property
    def largest_radius(self) -> float | None:
        """With `travel=True`: any robot with a smaller radius reaches the goal."""
        return cast("float | None", self._get("largest_radius"))

    @property
    def narrowest(self) -> Point | None:
        """With `travel=True`: the place that sets `largest_radius`."""
        return cast("Point | None", self._point("narrowest"))

    def __bool__(self) -> bool:
        return self.reachable

    def __eq__(self, other: object) -> bool:
        return self._json() == other._json() if isinstance(other, Verdict) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._json())

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_line": self._json(), "_keys": None}

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<{type(self).__name__}{name} {self.status}: {self.reason}>"


class ApproachPose(NamedTuple):
    """A pose that the robot can reach. `distance` is to the target, and `travel` is the length of the way there."""

    x: float
    y: float
    yaw: float
    distance: float
    travel: float

    def __repr__(self) -> str:
        numbers = (f"{name}={round(value, 3) + 0.0}" for name, value in zip(self._fields, self, strict=True))
        return f"ApproachPose({', '.join(numbers)})"


class Approach(Verdict):
    """Where to stand at one target. It is true if there is a pose."""

    @property
    def poses(self) -> list[ApproachPose]:
        """The best pose is first."""
        return [ApproachPose._make((*it["pose"], it["distance"], it["travel"])) for it in self._get("poses")]


class Area(Verdict):
    """A part of the map that the robot cannot reach, with the explained verdict for its widest spot."""

    @property
    def area_m2(self) -> float:
        """Its size, in square metres."""
        return cast(float, self._get("area_m2"))

    @property
    def change(self) -> Literal["lost", "gained"] | None:
        """With `before=`: what has happened to the area since that map."""
        return cast("Literal['lost', 'gained'] | None", self._get("change"))

    @property
    def changed_at(self) -> Point | None:
        """With `before=`: a changed cell that is the cause."""
        return cast("Point | None", self._point("changed_at"))

    def __repr__(self) -> str:
        x, y = self.goal
        return f"<Area of {self.area_m2:.2f} m2 at ({x:.2f}, {y:.2f}), {self.change or 'cut off'}: {self.reason}>"


Result = TypeVar("Result", bound=Verdict)


class Results(Drawn, list[Result]):
    """A list of answers, with one picture of them all."""

    def __init__(self, results: Iterable[Result] = (), draw: Draw | None = None) -> None:
        super().__init__(results)
        self._draw = draw

    def to_dicts(self) -> list[dict[str, Any]]:
        """The lines that the command prints with `--json`."""
        return [result.to_dict() for result in self]


@dataclass(repr=False)
class Survey(Drawn):
    """Every area that the robot cannot reach.

    start: where the robot is.
    reached_m2: the size of what it reaches, in square metres.
    summary: both in a sentence.
    areas: the largest is first.
    """

    start: tuple[float, ...]
    reached_m2: float
    summary: str
    areas: list[Area]
    _draw: Draw | None = field(default=None, compare=False)

    def to_dicts(self) -> list[dict[str, Any]]:
        """The lines that the command prints with `--json`."""
        return [area.to_dict() for area in self.areas]

    def __repr__(self) -> str:
        return f"<Survey: {self.summary}>"


@dataclass(frozen=True)
class Gap:
    """A gap that is too narrow for the robot.

    gap: its middle.
    width, needed: how wide it is, and how wide it must be.
    length: how much of the way must be widened.
    opens_m2: the size of the areas behind it.
    """

    gap: Point
    width: float
    needed: float
    length: float
    opens_m2: float

    def to_dict(self) -> dict[str, Any]:
        """What `survey --gaps` prints with `--json`."""
        return vars(self) | {"gap": list(self.gap)}


@dataclass(frozen=True)
class ToMove:
    """The live obstacles to move, so that a goal is reachable.

    obstacles: their ids. It is empty if the goal is reachable already, or if no removal helps.
    opens_way: False only if no removal helps.
    is_fewest: whether it is proved that fewer would not do.
    """

    obstacles: list[str]
    opens_way: bool
    is_fewest: bool
