"""Plays a scene twice from the same seed, with Nav2 alone and with the gate, each in a domain of its own."""

import multiprocessing
import statistics
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

import rclpy

from . import own_domain
from .commander import Outcome
from .scenes import SCENES
from .stack import Setup, Stack


class Play(NamedTuple):
    scene: str
    seed: int
    has_gate: bool
    logs: Path


class Twins(NamedTuple):
    """The outcomes of a scene's goals, in order, or what went wrong."""

    scene: str
    seed: int
    alone: list[Outcome] | str
    gated: list[Outcome] | str

    def pairs(self) -> list[tuple[Outcome, Outcome]]:
        if isinstance(self.alone, str) or isinstance(self.gated, str):
            return []
        return list(zip(self.alone, self.gated, strict=True))

    def has_failed(self) -> bool:
        return not self.pairs() or any(alone.arrived and not gated.arrived for alone, gated in self.pairs())

    def ratios(self) -> list[float]:
        return [gated.seconds / alone.seconds for alone, gated in self.pairs() if alone.arrived and gated.arrived]

    def __str__(self) -> str:
        verdict = "  FAILED" if self.has_failed() else ""
        return f"{self.scene} ({self.seed}): alone {summary(self.alone)}; with the gate {summary(self.gated)}{verdict}"


def summary(outcomes: list[Outcome] | str) -> str:
    if isinstance(outcomes, str):
        return outcomes
    parts = []
    for word, kind in [("arrive", True), ("fail", False)]:
        if seconds := [it.seconds for it in outcomes if it.arrived == kind]:
            codes = sorted({it.error_code for it in outcomes if it.arrived == kind and it.error_code})
            most = f", at most {max(seconds):.2f} s" if seconds[1:] else ""
            parts.append(
                f"{len(seconds)} {word} in {statistics.median(seconds):.2f} s{most}{f' {codes}' if codes else ''}"
            )
    return " and ".join(parts)


@contextmanager
def running(folder: Path, setup: Setup, has_gate: bool = True, seed: int = 1) -> Iterator[Stack]:
    with own_domain(folder), ExitStack() as cleanup:
        rclpy.init(args=["--ros-args", "--log-level", "warn"])
        cleanup.callback(rclpy.shutdown)
        yield Stack(folder, setup, has_gate, seed, cleanup)


def play(one: Play, tries: int = 3) -> list[Outcome] | str:
    setup, scene = SCENES[one.scene]
    folder = one.logs / f"{one.scene}-{one.seed}-{'gate' if one.has_gate else 'alone'}"
    try:
        with running(folder, setup, one.has_gate, one.seed) as stack:
            return list(scene(stack))
    except AssertionError as error:
        # Nav2's own bring-up loses a reply now and then, and AMCL does not depend on the gate.
        is_flaw_of_nav2 = "amcl" in str(error).lower()
        return play(one, tries - 1) if is_flaw_of_nav2 and tries > 1 else f"broke off: {error}"


def play_twins(scenes: Sequence[str], seeds: Sequence[int], logs: Path, jobs: int = 2) -> Iterator[Twins]:
    plays = [Play(scene, seed, has_gate, logs) for scene in scenes for seed in seeds for has_gate in (False, True)]
    with multiprocessing.get_context("spawn").Pool(jobs, maxtasksperchild=1) as pool:
        outcomes = pool.imap(play, plays)
        for one in plays[::2]:
            yield Twins(one.scene, one.seed, next(outcomes), next(outcomes))
