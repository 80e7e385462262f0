"""Runs a whole sourced Nav2, alone or with the gate. The tests and scripts/nav2-trial share it."""

import contextlib
import fcntl
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from unittest import mock

from ament_index_python.packages import get_packages_with_prefixes

from ..process import isolate


def is_sourced() -> bool:
    needed = {"nav2_bringup", "nav2_loopback_sim", "nav2_simple_commander", "ros2launch"}
    return needed <= set(get_packages_with_prefixes())


@contextlib.contextmanager
def own_domain(logs: Path) -> Iterator[None]:
    """Puts what starts inside on loopback, alone in a domain: Nav2's names have no namespace here."""
    for domain in range(61, 70):
        with Path(tempfile.gettempdir(), f"goal_reachability_{os.getuid()}_domain_{domain}").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                continue
            with mock.patch.dict(os.environ):
                isolate()
                os.environ.update(ROS_DOMAIN_ID=str(domain), ROS_LOG_DIR=str(logs))
                yield
            return
    raise RuntimeError("other runs hold all of the domains 61 to 69")
