"""How a script gets into ROS."""

import os
import sys

from rig.process import enter_ros


def test_a_worker_does_not_run_its_script_again(monkeypatch):
    started = []
    monkeypatch.setattr(os, "execv", lambda *command: started.append(command))
    monkeypatch.setenv("GOAL_REACHABILITY_SCRIPT", "")
    for path in ("scripts/nav2-trial", os.path.abspath("scripts/nav2-trial")):
        monkeypatch.setattr(sys, "argv", [path])
        enter_ros()
    assert len(started) == 1
