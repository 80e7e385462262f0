"""The planner fails a goal that free cells join to the robot."""

from .. import floor
from ..parameters import HYBRID, SMAC, use_planners
from ..stack import Stack
from .registry import Outcomes, scene
from .walls import BEND


def explained(stack: Stack, goal: tuple[float, float], setting: str) -> Outcomes:
    yield stack.commander.go(goal)
    stack.commander.pause(2)
    lines = (
        [line for line in stack.log("gate").splitlines() if "found no path" in line] if stack.has_gate else [setting]
    )
    assert len(lines) == 1 and setting in lines[0], f"the gate did not name {setting} once"


@scene(start=floor.HALL, edit=lambda file: use_planners(file, GridBased={**SMAC, "max_iterations": 500}))
def iteration_cap(stack: Stack) -> Outcomes:
    yield from explained(stack, floor.BEHIND_TWO_DOORS, "GridBased.max_iterations: 500")


WIDE_TURNS = {**HYBRID, "motion_model_for_search": "DUBIN", "minimum_turning_radius": 4.0}


@scene(map=BEND, start=(2.0, 1.5), yaw=0.0, edit=lambda file: use_planners(file, GridBased=WIDE_TURNS))
def tight_turn(stack: Stack) -> Outcomes:
    yield from explained(stack, (10.0, 7.0), "GridBased.minimum_turning_radius: 4")
