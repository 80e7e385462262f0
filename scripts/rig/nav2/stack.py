"""The sourced Nav2's map server, planner server and navigator, with the gate as the launch file starts it."""

import os
import signal
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from action_msgs.msg import GoalStatus
from ament_index_python.packages import get_package_prefix
from lifecycle_msgs.msg import Transition
from lifecycle_msgs.srv import ChangeState
from nav2_msgs.action import NavigateThroughPoses, NavigateToPose

from ..messages import Xy, pose
from ..process import ROOT
from . import own_domain
from .robot import Robot, finished

TREES = ROOT / "behavior_trees"
SERVERS = {"map_server": "nav2_map_server", "planner_server": "nav2_planner", "bt_navigator": "nav2_bt_navigator"}
TOLERANCE = 0.5
NAVFN = {"plugin": "nav2_navfn_planner::NavfnPlanner", "tolerance": TOLERANCE}
SMAC = {"plugin": "nav2_smac_planner::SmacPlanner2D", "tolerance": TOLERANCE}
TIRELESS = {**SMAC, "max_iterations": -1, "max_planning_time": 100.0}


def parameters(map_file: Path, planner: Mapping[str, object], full_costmaps: bool) -> dict[str, object]:
    """The global costmap has the values of nav2_bringup."""
    laser = {"topic": "/scan", "data_type": "LaserScan", "max_obstacle_height": 2.0, "clearing": True}
    costmap = {
        "update_frequency": 1.0,
        "publish_frequency": 1.0,
        "always_send_full_costmap": full_costmaps,
        "robot_radius": 0.22,
        "track_unknown_space": True,
        "plugins": ["static_layer", "obstacle_layer", "inflation_layer"],
        "static_layer": {"plugin": "nav2_costmap_2d::StaticLayer"},
        "obstacle_layer": {"plugin": "nav2_costmap_2d::ObstacleLayer", "observation_sources": "scan", "scan": laser},
        "inflation_layer": {
            "plugin": "nav2_costmap_2d::InflationLayer",
            "inflation_radius": 0.7,
            "cost_scaling_factor": 3.0,
        },
    }
    navigator = {
        "default_nav_to_pose_bt_xml": str(TREES / "navigate_to_pose.xml"),
        "default_nav_through_poses_bt_xml": str(TREES / "navigate_through_poses.xml"),
        "error_code_names": ["compute_path_error_code", "follow_path_error_code"],
        # For the Python servers on a busy machine. The trees set the gate's own limit.
        "default_server_timeout": 2000,
        "wait_for_service_timeout": 20000,
    }
    nodes = {
        "map_server": {"yaml_filename": str(map_file)},
        "planner_server": {"planner_plugins": ["GridBased", "Smac"], "GridBased": dict(planner), "Smac": TIRELESS},
        "global_costmap/global_costmap": costmap,
        "bt_navigator": navigator,
    }
    return {name: {"ros__parameters": values} for name, values in nodes.items()}


@dataclass
class Outcome:
    arrived: bool
    error_code: int
    planner_calls: int
    actions: list[str]
    seconds: float


class Stack:
    """Each process logs to a file in `folder`."""

    def __init__(
        self,
        folder: Path,
        map_file: Path,
        position: Xy,
        planner: Mapping[str, object],
        full_costmaps: bool = True,
        before_gate: Callable[[Robot], None] | None = None,
    ) -> None:
        self._folder, self._file = folder, folder / "nav2_params.yaml"
        self._file.write_text(yaml.safe_dump(parameters(map_file, planner, full_costmaps)))
        with ExitStack() as self._started:
            self._started.enter_context(own_domain(folder))
            self.robot = Robot(position)
            self._started.callback(self.robot.close)
            self._start_server("map_server")
            self._start_server("planner_server")
            if before_gate:
                before_gate(self.robot)
            launch = ["ros2", "launch", "goal_reachability", "nav2.launch.py", f"params_file:={self._file}"]
            self.gate = self._start("gate", launch)
            self._start_server("bt_navigator")
            self._started = self._started.pop_all()

    def __enter__(self) -> "Stack":
        return self

    def __exit__(self, *_: object) -> None:
        self._started.close()

    def send(self, goals: Xy | list[Xy], tree: str = "") -> Any:
        """A list goes to NavigateThroughPoses, one point to NavigateToPose."""
        if isinstance(goals, list):
            poses = [pose(goal) for goal in goals]
            return self.robot.send("navigate_through_poses", NavigateThroughPoses, poses=poses, behavior_tree=tree)
        return self.robot.send("navigate_to_pose", NavigateToPose, pose=pose(goals), behavior_tree=tree)

    def navigate(self, goals: Xy | list[Xy], tree: str = "") -> Outcome:
        robot = self.robot
        calls, actions, began = len(robot.planner_goals), len(robot.actions), time.monotonic()
        reply = finished(robot.result(self.send(goals, tree)))
        seconds = time.monotonic() - began
        time.sleep(0.1)  # for the planner's last status message
        arrived = reply.status == GoalStatus.STATUS_SUCCEEDED
        calls = len(robot.planner_goals) - calls
        return Outcome(arrived, reply.result.error_code, calls, robot.actions[actions:], seconds)

    def _start_server(self, name: str) -> None:
        package = SERVERS[name]
        executable = Path(get_package_prefix(package), "lib", package, name)
        self._start(name, [executable, "--ros-args", "--params-file", self._file])
        for step in (Transition.TRANSITION_CONFIGURE, Transition.TRANSITION_ACTIVATE):
            reply = self.robot.call(f"{name}/change_state", ChangeState, transition=Transition(id=step))
            assert reply.success, (self._folder / f"{name}.log").read_text()

    def _start(self, name: str, command: Sequence[str | Path]) -> "subprocess.Popen[bytes]":
        with (self._folder / f"{name}.log").open("w") as log:
            process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
            )
        self._started.callback(stop, process)
        return process


def stop(process: "subprocess.Popen[bytes]") -> None:
    """Ends the process and its children, politely first, so that DDS removes its shared memory."""
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGCONT)
        process.send_signal(signal.SIGINT)
        try:
            process.wait(5)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
