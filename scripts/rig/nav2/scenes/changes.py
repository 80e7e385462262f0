"""The robot's program changes something, and sends a goal at once."""

import math

from geometry_msgs.msg import Point32, Polygon
from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter
from std_srvs.srv import SetBool

from .. import floor
from ..commander import SURE
from ..parameters import Parameters, of, rectangle
from ..stack import KEEPOUT, Stack
from .maps import second_layer
from .registry import Outcomes, scene


def loaded(file: Parameters) -> None:
    of(file, "global_costmap")["footprint"] = str([list(corner) for corner in rectangle(1.1, 1.1)])


@scene(awaits_nav2=False)
def after_bring_up(stack: Stack) -> Outcomes:
    stack.await_nav2()
    yield stack.commander.go(floor.HALL)


@scene(map=floor.plan(shut=[floor.DOOR]), world=floor.plan())
def after_load_map(stack: Stack) -> Outcomes:
    stack.warm_up()
    stack.commander.changeMap(stack.save("open", floor.plan()))
    yield stack.commander.go(floor.IN_THE_ROOM)


@scene(start=floor.IN_THE_CUPBOARD)
def after_initial_pose(stack: Stack) -> Outcomes:
    stack.warm_up()
    stack.robot.move_to(floor.HALL, math.pi)
    stack.commander.set_pose(floor.HALL, math.pi, SURE)
    yield stack.commander.go(floor.BEFORE_THE_DOOR)


@scene(edit=loaded)
def after_footprint(stack: Stack) -> Outcomes:
    publisher = stack.commander.create_publisher(Polygon, "global_costmap/footprint", 10)
    stack.warm_up()
    stack.commander.pause(4)
    publisher.publish(Polygon(points=[Point32(x=x, y=y) for x, y in rectangle(0.4, 0.4)]))
    yield stack.commander.go(floor.IN_THE_ROOM)


@scene(more_maps={"walls": floor.boxes([floor.DOOR])}, edit=second_layer)
def after_layer_switch(stack: Stack) -> Outcomes:
    stack.warm_up()
    off = Parameter("walls.enabled", value=False).to_parameter_msg()
    stack.commander.call("global_costmap/global_costmap/set_parameters", SetParameters, parameters=[off])
    yield stack.commander.go(floor.IN_THE_ROOM)


@scene(more_maps={KEEPOUT: floor.boxes([(3.5, 4.0, 4.5, 6.0)])})
def after_filter_switch(stack: Stack) -> Outcomes:
    stack.commander.client("global_costmap/zones/toggle_filter", SetBool)
    stack.warm_up()
    stack.commander.pause(4)
    stack.commander.call("global_costmap/zones/toggle_filter", SetBool, data=False)
    yield stack.commander.go(floor.IN_THE_ROOM)
