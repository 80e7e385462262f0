"""The scenes of the twin trials. Each yields the outcomes of its goals, and asserts only what the gate must show."""

from . import changes, doors, launches, localisation, maps, planners, walls
from .registry import SCENES

__all__ = ["SCENES", "changes", "doors", "launches", "localisation", "maps", "planners", "walls"]
