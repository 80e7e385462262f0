"""What the manual tells a Python user to do."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

PAGES = ["README.md", "docs/python.md"]


def program_of(page, examples, folder):
    blocks = re.findall(r"^```python\n(.*?)^```", (examples.parent / page).read_text(), re.M | re.S)
    shutil.copytree(examples, folder / "examples")
    (folder / "example.py").write_text("".join(blocks[:1] if page == "README.md" else blocks))
    return folder / "example.py"


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_run(page, examples, run_python, tmp_path):
    done = run_python("-W", "error", program_of(page, examples, tmp_path), cwd=tmp_path)
    assert done.returncode == 0 and done.stdout.startswith("unreachable"), done.stderr


@pytest.mark.parametrize("page", PAGES)
def test_mypy_passes_on_the_examples(page, examples, run_python, tmp_path):
    done = run_python("-m", "mypy", "--strict", program_of(page, examples, tmp_path), cwd=tmp_path)
    assert done.returncode == 0, done.stdout


def test_mypy_finds_the_stubs_true_and_strict(run_python, tmp_path):
    for arguments in (["mypy.stubtest", "reachability._native"], ["mypy", "--strict", "-p", "reachability"]):
        done = run_python("-m", *arguments, cwd=tmp_path)
        assert done.returncode == 0, done.stdout


def test_the_installed_command_surveys_a_map(examples, tmp_path):
    assert shutil.which("cargo") is None
    flags = ["--robot-radius", "0.22", "--html", "site.html"]
    done = subprocess.run(
        ["reachability", "survey", examples / "office.yaml", *flags], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 1 and "cut off" in done.stdout and Path(tmp_path, "site.html").stat().st_size > 1000
