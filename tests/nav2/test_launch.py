"""The launch files: under the real `ros2 launch` if there is one, and their parameter files in any case."""

import shutil
import signal
import subprocess
import time
from contextlib import contextmanager

import pytest
import rclpy
import yaml
from rcl_interfaces.srv import GetParameters
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import parameter_value_to_python

from rig.nav2 import own_domain
from rig.process import ROOT

needs_launch = pytest.mark.skipif(not shutil.which("ros2"), reason="this ROS has no `ros2 launch`")


@pytest.fixture(autouse=True)
def domain(tmp_path):
    with own_domain(tmp_path):
        yield


def launch(file, *arguments):
    return ["ros2", "launch", "goal_reachability", file, *arguments]


@contextmanager
def running(command):
    with subprocess.Popen(command, stdin=subprocess.DEVNULL) as process:
        try:
            yield
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == 0


def parameters_of(name, keys):
    context = rclpy.Context()
    context.init(args=[])
    node = rclpy.create_node("reader", context=context)
    try:
        client = node.create_client(GetParameters, f"{name}/get_parameters")
        assert client.wait_for_service(30), f"{name} did not start"
        time.sleep(0.3)  # the server may discover us later than we it
        reply = client.call_async(GetParameters.Request(names=list(keys)))
        rclpy.spin_until_future_complete(node, reply, SingleThreadedExecutor(context=context), 10)
        return dict(zip(keys, map(parameter_value_to_python, reply.result().values), strict=True))
    finally:
        node.destroy_node()
        context.shutdown()


def test_node_takes_every_value_of_the_nav2_parameter_file():
    file = ROOT / "config/nav2.yaml"
    values = yaml.safe_load(file.read_text())["/**"]["ros__parameters"]
    defaults = values.pop("defaults")
    values |= {f"gate.{key}": value for key, value in (values.pop("gate") | defaults.pop("gate")).items()} | defaults
    with running(["reachability_node", "--ros-args", "--params-file", file]):
        assert parameters_of("goal_reachability", values) == values


@needs_launch
@pytest.mark.parametrize(("file", "kind"), [("reachability.launch.py", "map"), ("nav2.launch.py", "costmap")])
def test_starts_with_its_own_parameters(file, kind):
    with running(launch(file)):
        expected = {"grid_kind": kind, "use_sim_time": False}
        assert parameters_of("goal_reachability", expected) == expected


@needs_launch
@pytest.mark.parametrize("key", ["/**", "goal_reachability", "/robot1/goal_reachability"])
@pytest.mark.parametrize(("arguments", "simulated"), [([], True), (["use_sim_time:=False"], False)])
def test_users_file_overrides_ours_and_arguments_override_both(tmp_path, key, arguments, simulated):
    file = tmp_path / "nav2_params.yaml"
    sections = {key: {"robot_frame": "base", "use_sim_time": True}, "amcl": {"grid_kind": "other"}}
    file.write_text(yaml.safe_dump({name: {"ros__parameters": values} for name, values in sections.items()}))
    with running(launch("nav2.launch.py", "namespace:=robot1", f"params_file:={file}", *arguments)):
        expected = {"robot_frame": "base", "grid_kind": "costmap", "use_sim_time": simulated}
        assert parameters_of("robot1/goal_reachability", expected) == expected


@needs_launch
def test_missing_parameter_file_is_named(tmp_path):
    command = launch("reachability.launch.py", f"params_file:={tmp_path}/typo.yaml")
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert f"{tmp_path}/typo.yaml: cannot be read" in done.stdout + done.stderr
