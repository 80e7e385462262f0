"""The ways in which Nav2 and the gate are started and stopped."""

import signal
from dataclasses import replace

from nav2_msgs.srv import ManageLifecycleNodes

from .. import floor
from ..parameters import IS_HUMBLE, Parameters, of
from ..stack import Stack, stop
from .registry import Outcomes, scene

PLAIN_TREE = f"""<root {"" if IS_HUMBLE else 'BTCPP_format="4"'} main_tree_to_execute="Main"><BehaviorTree ID="Main">
<Sequence><ComputePathToPose goal="{{goal}}" path="{{path}}" planner_id="GridBased"/>
<FollowPath path="{{path}}"/></Sequence>
</BehaviorTree></root>"""
# As a user's own bring-up includes the gate, where the namespace is pushed already.
PUSHED = """<launch><arg name="namespace"/><group><push-ros-namespace namespace="$(var namespace)"/>
<include file="$(find-pkg-share goal_reachability)/launch/nav2.launch.py"/></group></launch>"""


def there_and_nowhere(stack: Stack) -> Outcomes:
    yield stack.commander.go(floor.HALL)
    yield (hopeless := stack.commander.go(floor.IN_THE_CUPBOARD))
    assert not stack.has_gate or hopeless.seconds < 8, "the gate did not give the walled-off goal up"


def with_a_wrong_value(file: Parameters) -> None:
    of(file, "goal_reachability")["robot_radius"] = "wide"


@scene(is_composed=False)
def separate_processes(stack: Stack) -> Outcomes:
    yield from there_and_nowhere(stack)


@scene(more_yaml="notes:\n  ros__parameters: {radius: &radius 0.22, again: *radius, nothing: }\n")
def aliases(stack: Stack) -> Outcomes:
    yield from there_and_nowhere(stack)


@scene(edit=with_a_wrong_value)
def misconfigured_gate(stack: Stack) -> Outcomes:
    yield stack.commander.go(floor.HALL)
    assert not stack.has_gate or "robot_radius" in stack.log("gate"), "the gate did not name the parameter"


@scene(namespace="r1", starts_gate=False, awaits_nav2=False)
def two_robots(stack: Stack) -> Outcomes:
    """The first one's gate is included in a launch file that has pushed the namespace."""
    if stack.has_gate:
        (stack.folder / "pushed.launch.xml").write_text(PUSHED)
        stack.start(
            "gate", ["launch", str(stack.folder / "pushed.launch.xml"), "namespace:=r1", f"params_file:={stack.file}"]
        )
    stack.await_nav2()
    setup = replace(stack.setup, namespace="r2", start=(8.0, 7.0), starts_gate=True, awaits_nav2=True)
    other = Stack(stack.folder / "r2", setup, stack.has_gate, stack.seed, stack.cleanup)
    yield from there_and_nowhere(stack)
    yield from there_and_nowhere(other)


@scene(starts_gate=False, awaits_nav2=False)
def late_gate(stack: Stack) -> Outcomes:
    stack.commander.until(lambda: stack.commander.is_active("amcl"))
    stack.commander.set_pose(stack.setup.start, stack.setup.yaw)
    stack.commander.pause(25)
    assert not stack.has_gate or IS_HUMBLE or "goal_reachability" in stack.log("nav2"), (
        "Nav2's log does not name the gate"
    )
    stack.start_gate()
    stack.await_nav2()
    yield from there_and_nowhere(stack)


@scene()
def tree_loaded_while_the_gate_is_away(stack: Stack) -> Outcomes:
    """First it is only starting again. Then it is gone, and the goal must end with a line that names it."""
    yield stack.commander.go((6.5, 5.0), stack.tree(PLAIN_TREE))
    stack.signal_gate(signal.SIGINT)
    stack.commander.pause(0.5)
    yield stack.commander.go(floor.HALL)
    if stack.gate:
        stop(stack.gate)
        stack.commander.pause(1)
        stack.commander.go((6.5, 5.0), stack.tree(PLAIN_TREE))
        assert 'goal_reachability/compute_path_to_pose" action server not available' in stack.log("nav2")


@scene()
def paused_and_resumed(stack: Stack) -> Outcomes:
    for command in (ManageLifecycleNodes.Request.PAUSE, ManageLifecycleNodes.Request.RESUME):
        stack.commander.call("lifecycle_manager_navigation/manage_nodes", ManageLifecycleNodes, command=command)
    yield from there_and_nowhere(stack)
