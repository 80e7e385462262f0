"""Parameters and the command line. The node's own list is held to docs/node.md and to config/."""

import math
import re
import subprocess

import pytest
import yaml
from rcl_interfaces.msg import ParameterEvent
from rcl_interfaces.srv import DescribeParameters, GetParameters, ListParameters, SetParameters
from rclpy.parameter import Parameter, parameter_value_to_python

import house
from house import START
from rig.process import PATIENCE, ROOT


def call(robot, kind, service, **fields):
    return robot.result(robot.connect(kind, f"goal_reachability/{service}").call_async(kind.Request(**fields)))


def values(robot):
    names = call(robot, ListParameters, "list_parameters").result.names
    found = call(robot, GetParameters, "get_parameters", names=names).values
    return dict(zip(names, map(parameter_value_to_python, found), strict=True))


def configured(name):
    """A file's parameters, by their dotted names, with those that are commented out."""
    text = re.sub(r"# ([a-z_]+: \S+)$", r"\1", (ROOT / "config" / name).read_text(), flags=re.MULTILINE)
    keys = yaml.safe_load(text)["/**"]["ros__parameters"]
    defaults = keys.pop("defaults", {"gate": {}})
    gate = {f"gate.{key}": value for key, value in (keys.pop("gate") | defaults.pop("gate")).items()}
    return {key: [] if value == [""] else value for key, value in (keys | defaults | gate).items()}


def test_the_code_the_docs_and_the_configuration_agree(robot):
    robot.launch()
    defaults = values(robot)
    assert configured("reachability.yaml") == defaults
    described = call(robot, DescribeParameters, "describe_parameters", names=list(defaults)).descriptors
    section = (ROOT / "docs/node.md").read_text().split("## Parameters")[1].split("\n## ")[0]
    rows = re.findall(r"^\| `(\S+)`(†?) \| `(.*?)` \| (.*?) \|$", section, re.MULTILINE)
    documented = {name: (yaml.safe_load(value), bool(mark), text.replace("`", "")) for name, mark, value, text in rows}
    assert documented == {it.name: (defaults[it.name], it.read_only, it.description) for it in described}


@pytest.mark.parametrize("name", ["reachability.yaml", "nav2.yaml"])
def test_each_shipped_file_loads(robot, name):
    robot.launch("--params-file", str(ROOT / "config" / name))
    assert configured(name).items() <= values(robot).items()
    assert "ignoring" not in robot.process.log


def test_a_changed_model_parameter_takes_effect_at_once(robot):
    events = robot.listen(ParameterEvent, "/parameter_events")
    robot.move_in()
    robot.watch()
    robot.shown("reachable")
    assert robot.set(robot_radius=1).successful
    assert "needs 1 m" in robot.check(house.GOAL, explain=True).reason
    robot.shown("unreachable")
    (event,) = robot.until(lambda: [it for it in events if it.node == f"{robot.namespace}/goal_reachability"])
    assert [(it.name, it.value.double_value) for it in event.changed_parameters] == [("robot_radius", 1.0)]


def test_a_bad_value_at_run_time_is_refused_with_the_reason(robot):
    robot.launch()
    before = values(robot)
    for changes, reason in [
        ({"robot_radius": -0.1}, "robot_radius is -0.1; it must be"),
        ({"robot_radius": "wide"}, "must be a number"),
        ({"map_timeout": math.nan}, "map_timeout is NaN"),
        ({"goal_tolerance": 1.0, "connectivity": 6}, "4 or 8"),
        ({"lethal_threshold": 0}, "from 1 to 100"),
        ({"cloud_min_height": 3.0}, "above cloud_max_height"),
        ({"robot_frame": ""}, "must name a frame"),
        ({"map_topic": "other"}, "only be set when the node starts"),
        ({"robot_raduis": 0.2}, "did you mean robot_radius"),
    ]:
        result = robot.set(**changes)
        assert not result.successful and reason in result.reason
    assert values(robot) == before
    each = [Parameter(name, value=6).to_parameter_msg() for name in ("connectivity", "goal_tolerance")]
    results = call(robot, SetParameters, "set_parameters", parameters=each).results
    assert [result.successful for result in results] == [False, True]


def test_at_start_an_integer_serves_for_a_length_and_a_misspelt_name_warns(robot):
    robot.launch(robot_radius=1, goal_tolerence=0.5)
    robot.logged("did you mean goal_tolerance")
    robot.send("map", house.grid())
    robot.expect("unreachable", start=START)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--ros-args -p robot_radius:=-1", "robot_radius is -1.0"),
        ("--ros-args -p grid_kind:=voxels", "map or costmap"),
        ("--ros-args -p start_source:=gps", "tf or topic"),
        ("--ros-args -p map_topic:=a//b", 'cannot subscribe to "a//b"'),
        ("--ros-args --params-file missing.yaml", "missing.yaml"),
        ("--ros-args -p", "-p"),
        ("robot_radius:=0.2", "--ros-args"),
    ],
)
def test_a_bad_start_exits_with_2_and_the_cause(context, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.setenv("ROS_LOG_DIR", str(tmp_path))
    command = ["reachability_node", *arguments.split()]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, check=False)
    assert done.returncode == 2 and cause in done.stderr.splitlines()[-1] and "panicked" not in done.stderr
