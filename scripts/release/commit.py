"""The released commits, and the checks that only compare files."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

from runtime.cache import SetupError, run
from runtime.interfaces import fields

RELEASES = ["e5230048b41508ac12acb8a261149e8f7d21b0af", "43630fc7816ce160105935bf99c6fbccd960cef4"]
ROOT = Path(__file__).resolve().parents[2]
# Files as users hold them: what a release wrote, shipped or read.
STORED = ROOT / "tests/release/stored"


def unpack(commit: str, folder: Path) -> None:
    if subprocess.run(["git", "-C", ROOT, "cat-file", "-e", commit], check=False).returncode != 0:
        raise SetupError(f"this clone lacks the released commit {commit}; `git fetch --unshallow` brings it")
    archive = folder / "released.tar"
    run("git", "-C", ROOT, "archive", "--output", archive, commit)
    run("tar", "-xf", archive, "-C", folder)
    archive.unlink()


def broken_files(released: Path, today: Path) -> Iterator[str]:
    """An added field or constant breaks a type too: its hash changes, and bags no longer play."""
    for folder in ("msg", "srv", "behavior_trees", "config", "launch", "rviz"):
        for file in sorted(released.glob(f"{folder}/*.*")):
            name = file.relative_to(released)
            if not (today / name).exists():
                yield f"{name} is gone"
            elif folder in ("msg", "srv") and fields(file) != fields(today / name):
                yield f"{name} has other fields"
