"""Names a scene, and gives it its set-up."""

from collections.abc import Callable, Iterator
from typing import Any

from ..commander import Outcome
from ..stack import Setup, Stack

Outcomes = Iterator[Outcome]
Scene = Callable[[Stack], Outcomes]
SCENES: dict[str, tuple[Setup, Scene]] = {}


def scene(**setup: Any) -> Callable[[Scene], Scene]:
    def register(play: Scene) -> Scene:
        SCENES[play.__name__.replace("_", "-")] = (Setup(**setup), play)
        return play

    return register
