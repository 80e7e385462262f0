"""These tests run against the installed package. scripts/check-wheel installs it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def examples():
    return ROOT / "examples"


@pytest.fixture
def run_python():
    """Under an emulator, PYTHON_RUNNER names it."""

    def run(*arguments, **keywords):
        command = [*os.environ.get("PYTHON_RUNNER", "").split(), sys.executable, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=False, **keywords)

    return run


@pytest.fixture
def command(run_python):
    """The command's JSON lines. Keywords become flags."""

    def run(*arguments, **keywords):
        for name, values in keywords.items():
            for value in values if name in ("goal", "target") else [values]:
                text = ",".join(map(repr, value)) if isinstance(value, tuple) else str(value).lower()
                arguments += (f"--{name.replace('_', '-')}={value if isinstance(value, Path) else text}",)
        done = run_python("-m", "reachability", *arguments, "--json")
        assert done.returncode in (0, 1), done.stderr
        return [json.loads(line) for line in done.stdout.splitlines()]

    return run
