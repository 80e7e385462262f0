"""The node's process, and a corner of ROS in which no robot hears it."""

import contextlib
import itertools
import os
import random
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# Generous, as it is only reached when something is wrong.
PATIENCE = 60.0

_serials = itertools.count()


def enter_ros() -> None:
    """Runs the calling script again under scripts/ros, unless it is there already."""
    # A worker of multiprocessing imports the script again, by its absolute path.
    script = str(Path(sys.argv[0]).resolve())
    if os.environ.get("GOAL_REACHABILITY_SCRIPT") != script:
        os.environ["GOAL_REACHABILITY_SCRIPT"] = script
        os.execv(sys.executable, [sys.executable, str(ROOT / "scripts/ros"), "python", *sys.argv])


def isolate() -> None:
    """Keeps this process and its children on loopback, in a domain that robots seldom use."""
    for name in ("ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER", "ROS_LOCALHOST_ONLY"):
        os.environ.pop(name, None)
    if os.environ.get("ROS_DISTRO") == "humble":
        os.environ["ROS_LOCALHOST_ONLY"] = "1"
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    os.environ["ROS_DOMAIN_ID"] = str(random.SystemRandom().randint(70, 100))


def new_namespace() -> str:
    return f"/run_{os.getpid()}_{next(_serials)}"


def megabytes(pid: int, field: str = "VmRSS") -> float:
    """Resident memory; with VmHWM, the peak."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) * 1024 / 1e6


class Process:
    """A `reachability_node`, with its output in a file."""

    def __init__(self, namespace: str, parameters: Mapping[str, object], arguments: Sequence[str] = ()) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="goal_reachability_")
        self._output = Path(self._folder.name, "output")
        command = ["reachability_node", "--ros-args", "-r", f"__ns:={namespace}", *arguments]
        for name, value in parameters.items():
            command += ["-p", f"{name}:={value!r}"]
        with self._output.open("wb") as output:
            env = {**os.environ, "ROS_LOG_DIR": self._folder.name}
            self.child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, env=env)

    @property
    def log(self) -> str:
        return self._output.read_text(errors="replace")

    def megabytes(self, field: str = "VmRSS") -> float:
        return megabytes(self.child.pid, field)

    def cpu_seconds(self) -> float:
        tasks = Path(f"/proc/{self.child.pid}/task").glob("*/schedstat")
        return sum(int(task.read_text().split()[0]) for task in tasks) / 1e9

    @contextlib.contextmanager
    def frozen(self) -> Iterator[None]:
        self.child.send_signal(signal.SIGSTOP)
        os.waitpid(self.child.pid, os.WUNTRACED)  # its threads run on until each has had the signal
        try:
            yield
        finally:
            self.child.send_signal(signal.SIGCONT)

    def stop(self, how: signal.Signals = signal.SIGINT) -> int:
        self.child.send_signal(how)
        try:
            return self.child.wait(PATIENCE)
        except subprocess.TimeoutExpired:
            self.child.kill()
            return self.child.wait()
