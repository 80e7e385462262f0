"""One robot with a whole Nav2, started by Nav2's own launch files. The gate is added as docs/nav2.md says."""

import math
import os
import re
import signal
import subprocess
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

import yaml

from ..maps import Map
from ..messages import Xy
from . import floor, parameters
from .commander import SURE, Commander, Outcome
from .parameters import IS_HUMBLE, Parameters, of
from .robot import Robot

KEEPOUT = "keepout"


@dataclass(frozen=True)
class Setup:
    start: Xy = floor.BEFORE_THE_DOOR
    yaw: float = math.pi
    # With no map there is no map server and no AMCL, and the robot knows its pose.
    map: Map | None = field(default_factory=floor.plan)
    # What the laser sees, if that is not the map.
    world: Map | None = None
    # More maps, each on a topic of that name. KEEPOUT is a keep-out filter's mask.
    more_maps: Mapping[str, Map] = field(default_factory=dict)
    edit: Callable[[Parameters], object] = lambda _: None
    # Added to the parameter file as it is.
    more_yaml: str = ""
    namespace: str = ""
    is_composed: bool = True
    # If not, the scene starts the gate and waits for Nav2.
    starts_gate: bool = True
    awaits_nav2: bool = True


class Stack:
    """Each process logs to a file in `folder`."""

    def __init__(self, folder: Path, setup: Setup, has_gate: bool, seed: int, cleanup: ExitStack) -> None:
        self.folder, self.setup, self.has_gate, self.seed, self.cleanup = folder, setup, has_gate, seed, cleanup
        folder.mkdir(parents=True, exist_ok=True)
        self.file = self._write_parameters()
        world = setup.world or setup.map or floor.plan()
        self.robot = Robot(world, setup.start, setup.yaw, setup.namespace, knows_its_pose=not setup.map)
        cleanup.callback(self.robot.close)
        self.commander = Commander(setup.namespace)
        self.gate: subprocess.Popen[bytes] | None = None
        if setup.starts_gate:
            self.start_gate()
        self._start_more_maps()
        self._start_nav2()
        if setup.awaits_nav2:
            self.await_nav2()
            self.commander.pause(4)

    def save(self, name: str, saved: Map) -> str:
        (self.folder / name).mkdir(exist_ok=True)
        return str(saved.save(self.folder / name))

    def start_gate(self) -> None:
        if self.has_gate:
            self.gate = self.start("gate", ["launch", "goal_reachability", "nav2.launch.py", *self._arguments()])

    def signal_gate(self, how: signal.Signals) -> None:
        """Signals the node alone, and not the `ros2 launch` that may start it again."""
        if self.has_gate:
            os.kill(int(re.findall(r"process started with pid \[(\d+)\]", self.log("gate"))[-1]), how)

    def await_nav2(self) -> None:
        commander, setup = self.commander, self.setup
        if setup.map:
            assert commander.until(lambda: commander.is_active("amcl")), "AMCL did not start"
            for _ in range(30):
                commander.set_pose(setup.start, setup.yaw, SURE)
                if commander.until(lambda: commander.initial_pose_received, 1):
                    break
        assert commander.until(lambda: commander.is_active("waypoint_follower"), 90), "Nav2 did not start"

    def warm_up(self) -> Outcome:
        """A goal where the robot is, since the first goal pays for discovery."""
        return self.commander.go(self.commander.stamped(self.robot.position, yaw=self.setup.yaw))

    def tree(self, text: str) -> str:
        """A tree for a goal to name, with the gate if there is one."""
        file = self.folder / f"tree{len(list(self.folder.glob('tree*')))}.xml"
        file.write_text(text)
        if self.has_gate:
            file.write_bytes(subprocess.check_output(["reachability", "nav2", "tree", file]))
        return str(file)

    def log(self, name: str) -> str:
        return (self.folder / f"{name}.log").read_text()

    def start(self, name: str, words: Sequence[str]) -> "subprocess.Popen[bytes]":
        with (self.folder / f"{name}.log").open("w") as log:
            process = subprocess.Popen(
                ["ros2", *words], stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
            )
        self.cleanup.callback(stop, process)
        return process

    def _arguments(self) -> list[str]:
        namespace = [f"namespace:={self.setup.namespace}"] if self.setup.namespace else []
        return [f"params_file:={self.file}", "use_sim_time:=False", *namespace]

    def _write_parameters(self) -> Path:
        values = parameters.stock()
        if KEEPOUT in self.setup.more_maps:
            zones = {"plugin": "nav2_costmap_2d::KeepoutFilter", "filter_info_topic": "/costmap_filter_info"}
            of(values, "global_costmap").update(filters=["zones"], zones=zones)
        self.setup.edit(values)
        text = yaml.safe_dump(values) + self.setup.more_yaml
        if namespace := self.setup.namespace:
            text = re.sub(r"(topic: )/", rf"\1/{namespace}/", text)
        file = self.folder / "nav2_params.yaml"
        file.write_text(text)
        if not self.has_gate:
            return file
        command = ["reachability", "nav2", "setup", str(file), "--out", str(self.folder / "gated")]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        return self.folder / "gated" / file.name

    def _start_nav2(self) -> None:
        setup, arguments = self.setup, self._arguments()
        if setup.map:
            arguments += [f"map:={self.save('map', setup.map)}", f"use_namespace:={bool(setup.namespace)}"]
        # Only bringup_launch.py starts a container.
        arguments.append(f"use_composition:={setup.is_composed and bool(setup.map) and not IS_HUMBLE}")
        self.start(
            "nav2", ["launch", "nav2_bringup", "bringup_launch.py" if setup.map else "navigation_launch.py", *arguments]
        )

    def _start_more_maps(self) -> None:
        servers = {
            f"{topic}_server": ("map_server", {"topic_name": topic, "yaml_filename": self.save(topic, more)})
            for topic, more in self.setup.more_maps.items()
        }
        if KEEPOUT in self.setup.more_maps:
            servers["info_server"] = ("costmap_filter_info_server", {"mask_topic": f"/{KEEPOUT}"})
        for name, (program, values) in servers.items():
            self._run(name, "nav2_map_server", program, values)
        if servers:
            manager = {"autostart": "true", "node_names": str(list(servers)), "bond_timeout": "0.0"}
            self._run("maps_manager", "nav2_lifecycle_manager", "lifecycle_manager", manager)

    def _run(self, name: str, package: str, program: str, values: Mapping[str, str]) -> None:
        rules = [word for key, value in values.items() for word in ("-p", f"{key}:={value}")]
        self.start(name, ["run", package, program, "--ros-args", "-r", f"__node:={name}", *rules])


def stop(process: "subprocess.Popen[bytes]") -> None:
    """Ends the process and its children, politely first, so that DDS removes its shared memory."""
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGCONT)
        os.killpg(process.pid, signal.SIGINT)
        try:
            process.wait(5)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
