"""The demo, as a new user runs it."""

import re
import subprocess
import sys

import pytest

from rig import maps
from rig.process import ROOT


def demo(*arguments):
    command = [sys.executable, ROOT / "scripts/demo", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=1200, check=False)


@pytest.mark.parametrize("has_map", [False, True])
def test_the_demo_shuts_a_door_names_an_obstacle_and_leaves_a_picture(tmp_path, has_map):
    plan = maps.rooms(3)
    plan.origin, plan.yaw = (-4.0, 2.0), 0.5
    done = demo(*[plan.save(tmp_path)] * has_map, "--picture", tmp_path / "ring.png")
    assert done.returncode == 0, done.stderr
    assert re.findall(r"\w*REACHABLE", done.stdout) == ["REACHABLE", "UNREACHABLE"] * 2 + ["REACHABLE"]
    assert "blockers: pallet_" in done.stdout
    assert (tmp_path / "ring.png").read_bytes().startswith(b"\x89PNG")


def test_the_demo_names_what_is_wrong_with_a_map(tmp_path):
    (tmp_path / "map.yaml").write_text("resolution: 0.05\n")
    done = demo(tmp_path / "map.yaml")
    assert done.returncode == 2 and "image" in done.stderr and "Traceback" not in done.stderr
