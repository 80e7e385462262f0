"""The flags of `reachability`, and its answers on the released maps, scenes and goal lists."""

import json
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .commit import STORED

_COMMANDS = [
    "",
    "check",
    "scene",
    "subdivide",
    "bench",
    "completions",
    "survey",
    "nav2 settings",
    "nav2 setup",
    "nav2 tree",
]
_OFFICE = "examples/office.yaml --start 1.5,1"
# The other values may change: any cycle that separates is right.
_HELD_VALUES = {"status", "decided_at", "goal", "name"}


def facts(executable: Path, released: Path) -> set[str]:
    def call(arguments: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run(
            [executable, *(word.replace("STORED", str(STORED)) for word in arguments.split())],
            cwd=released,
            capture_output=True,
            text=True,
            check=False,
        )

    found = set()
    for command in _COMMANDS:
        found |= {f"{command or 'reachability'} {fact}" for fact in _flags(call(f"{command} --help").stdout)}
    for question in _questions(released):
        done = call(f"{question} --json")
        found.add(f"{question}: exits with {done.returncode}")
        if not done.stderr:
            found.add(f"{question}: warns of nothing")
        found |= {f"{question}: {fact}" for line in done.stdout.splitlines() for fact in _keys(line)}
    return found


def _questions(released: Path) -> Iterator[str]:
    for goal in ("2,1", "14,6.5"):
        yield f"check {_OFFICE} --goal {goal} --robot-radius 0.22 --explain"
        yield f"subdivide {_OFFICE} --goal {goal} --robot-radius 0.22"
    yield f"check {_OFFICE} --goal 14,6.5"
    yield f"check {_OFFICE} --goal -400,0"
    yield f"bench {_OFFICE} --goal 14,6.5"
    yield f"survey {_OFFICE} --robot-radius 0.22"
    cart = "[[0.9,0.3],[-0.9,0.3],[-0.9,-0.3],[0.9,-0.3]]"
    yield f"check examples/bend.yaml --start 2,1.5,0 --goal 10,7 --footprint {cart}"
    yield from (f"nav2 settings {file}" for file in ("examples/nav2_params.yaml", "STORED/nav2_params.yaml"))
    for goals in ["examples/stations.csv", *sorted(f"STORED/goals/{file.name}" for file in STORED.glob("goals/*"))]:
        yield f"check {_OFFICE} --robot-radius 0.22 --goals {goals}"
    for file in sorted([*released.glob("examples/*.yaml"), *released.glob("fuzz/seeds/*.yaml")]):
        if "obstacles:" in file.read_text():
            yield f"scene {file.relative_to(released)}"
            yield f"subdivide {file.relative_to(released)} --max-steps 10000"


def _flags(text: str) -> Iterator[str]:
    """Reads clap's help, in which an entry runs to the next one or to the next heading."""
    entry = r"^ {2,6}(?:(-\w), )?(--[\w-]+|<\S+>)( <)?(.*?)(?=^ {2,6}[-<\[]|^\S|\Z)"
    for short, name, has_value, about in re.findall(entry, text, re.MULTILINE | re.DOTALL):
        name, about = ("ARGUMENT" if name.startswith("<") else name), " ".join(about.split())
        yield f"{name}: {'takes a value' if has_value else 'stands alone'}"
        if short:
            yield f"{name}: is also {short}"
        yield from (f"{name}: is {value} by default" for value in re.findall(r"\[default: (\S+)\]", about))
        for values in re.findall(r"\[possible values: (.*?)\]", about):
            yield from (f"{name}: may be {value}" for value in values.split(", "))


def _keys(line: str) -> Iterator[str]:
    for key, value in json.loads(line).items():
        if key in _HELD_VALUES and value is not None:
            yield f"{key} is {json.dumps(value)}"
        elif value not in (None, []):
            yield f"{key} is {_shape(value)}"


def _shape(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(sorted(set(map(_shape, value))))}]"
    return {bool: "bool", str: "string", dict: "object"}.get(type(value), "number")
