"""Folders that are built once, shared by all clones, and named for what went into them."""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NoReturn

_DEFAULT = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "goal_reachability"
CACHE = Path(os.environ.get("GOAL_REACHABILITY_CACHE") or _DEFAULT).resolve()
PYTHON = f"{sys.base_prefix} {sys.version}"


class SetupError(Exception):
    """A step of the set-up failed. The message says which, and why."""


def say(text: str) -> None:
    print(f"[goal_reachability] {text}", file=sys.stderr, flush=True)


def run(*command: str | Path, env: Mapping[str, str] | None = None) -> str:
    """Returns a command's output, which the user sees only if it fails."""
    words = [str(word) for word in command]
    try:
        # Children inherit the folder's lock, so nobody wipes a folder that an orphan still writes to.
        done = subprocess.run(
            words,
            env=env,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            close_fds=False,
            check=False,
        )
    except OSError as error:
        raise SetupError(f"cannot run {words[0]}: {error.strerror}") from error
    if done.returncode != 0:
        raise SetupError(f"this command failed: {' '.join(words)}\n{done.stdout[-4000:]}")
    return done.stdout


def cached(name: str, inputs: list[str], doing: str, build: Callable[[Path], None]) -> Path:
    """Returns the folder for these inputs. One that was left half built is built again."""
    digest = hashlib.sha256("\0".join(inputs).encode()).hexdigest()[:10]
    folder = CACHE / f"{name}-{digest}"
    complete = folder / ".complete"
    if complete.exists():
        return folder
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / f"{folder.name}.lock").open("w") as lock:
        os.set_inheritable(lock.fileno(), True)
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            say(f"waiting for another process, which is {doing}")
            fcntl.flock(lock, fcntl.LOCK_EX)
        if not complete.exists():
            say(f"{doing} in {folder}")
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            build(folder)
            complete.touch()
    return folder


def pip_install(venv: Path, *arguments: str | Path) -> None:
    run(venv / "bin/python", "-m", "pip", "install", "--disable-pip-version-check", "--no-compile", *arguments)


def tools(name: str, requirements: list[str]) -> Path:
    """Returns a venv that has these packages."""

    def install(venv: Path) -> None:
        run(sys.executable, "-m", "venv", venv)
        pip_install(venv, *requirements)

    return cached(name, [PYTHON, *requirements], f"installing {', '.join(requirements)}", install)


def run_with_requirements(script: Path) -> NoReturn:
    """Runs it with the caller's arguments, and with the packages of the requirements.txt beside it."""
    try:
        venv = tools(script.parent.name, script.with_name("requirements.txt").read_text().split())
    except SetupError as error:
        sys.exit(f"error: {error}")
    os.execv(venv / "bin/python", [str(venv / "bin/python"), "-B", str(script), *sys.argv[1:]])


def site_packages(prefix: Path) -> Path:
    return prefix / f"lib/python{sys.version_info.major}.{sys.version_info.minor}/site-packages"
