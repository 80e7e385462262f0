"""Run these with scripts/test. Without ROS they fail at the imports; they never skip."""

import pytest

from house import Robot
from rig.client import ros


@pytest.fixture(scope="session")
def context():
    with ros():
        yield


@pytest.fixture
def new_robot(context):
    """Makes clients. Each one's node must have lasted the test, and end with status 0."""
    robots = []

    def make():
        robots.append(Robot())
        return robots[-1]

    yield make
    processes = [robot.process for robot in robots if robot.process]
    lasted = [process.child.poll() is None for process in processes]
    for robot in robots:
        robot.close()
    for process, has_lasted in zip(processes, lasted, strict=True):
        assert has_lasted and process.child.returncode == 0, process.log


@pytest.fixture
def robot(new_robot):
    return new_robot()
