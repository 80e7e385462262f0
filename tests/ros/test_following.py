"""The node beside stand-ins for Nav2's nodes, whose parameters it reads over DDS."""

import pytest
import rclpy
from geometry_msgs.msg import Point32, Polygon, PolygonStamped, PoseWithCovarianceStamped
from nav2_msgs.action import ComputePathToPose
from nav_msgs.msg import OccupancyGrid
from rclpy.action import ActionClient
from rclpy.parameter import Parameter
from std_srvs.srv import Empty

import house
from house import GOAL, START
from release.commit import STORED
from rig import messages
from rig.client import LATCHED
from rig.process import ROOT

NAVFN = {"planner_plugins": ["A"], "A.plugin": "nav2_navfn_planner::NavfnPlanner", "A.tolerance": 0.25}
COSTMAP = {"robot_base_frame": "axle", "robot_radius": 0.05, "footprint_padding": 0.0, "always_send_full_costmap": True}
COSTMAP |= {"static_layer.map_topic": "floor_plan"}
AS_A_PLANNER = ""


@pytest.fixture
def neighbour(robot):
    nodes = []

    def make(name, parameters, answers=True):
        folder, _, name = name.rpartition("/")
        node = rclpy.create_node(name, namespace=f"{robot.namespace}/{folder}".rstrip("/"))
        node.declare_parameters("", list(parameters.items()))
        nodes.append(node)
        if answers:
            robot.executor.add_node(node)
        return node

    yield make
    for node in nodes:
        robot.executor.remove_node(node)
        node.destroy_node()


def launch(robot, file=ROOT / "config/nav2.yaml"):
    robot.launch("--params-file", str(file), map_timeout=0)
    robot.park(START, child="axle")
    robot.send("global_costmap/costmap", house.grid(is_shut=True))


def follows(robot, name, value):
    robot.diagnostics(lambda report: report[name].startswith(value))


def says_yes(robot, question):
    services = ComputePathToPose.Impl
    client = ActionClient(robot.node, ComputePathToPose, "goal_reachability/compute_path_to_pose")
    robot.connect(services.GetResultService, "goal_reachability/compute_path_to_pose/_action/get_result")
    goal = ComputePathToPose.Goal(goal=messages.pose(GOAL), planner_id=question)
    response = robot.result(robot.result(client.send_goal_async(goal)).get_result_async())
    client.destroy()
    return response.status == 4


@pytest.mark.parametrize("nav2_is_first", [True, False])
def test_settings_and_their_changes_are_followed_whichever_starts_first(robot, neighbour, nav2_is_first):
    if not nav2_is_first:
        launch(robot, STORED / "nav2.yaml")
    planner = neighbour("planner_server", NAVFN)
    # A name without a value empties the reply to a request that holds it.
    planner.declare_parameter("A.unset", Parameter.Type.STRING)
    neighbour("global_costmap/global_costmap", COSTMAP)
    if nav2_is_first:
        launch(robot)
    follows(robot, "gate.planner_tolerance", "0.25, from planner_server")
    follows(robot, "robot_frame", '"axle", from global_costmap')
    assert not says_yes(robot, AS_A_PLANNER)
    planner.set_parameters([Parameter("A.tolerance", value=3.0)])
    follows(robot, "gate.planner_tolerance", "3.0")
    assert says_yes(robot, AS_A_PLANNER)

    corners = [Point32(x=START[0] + dx, y=START[1] + dy) for dx, dy in [(1, 0.5), (-1, 0.5), (-1, -0.5), (1, -0.5)]]
    footprint = PolygonStamped(header=messages.header())
    footprint.polygon.points = corners
    robot.send("global_costmap/published_footprint", footprint)
    report = robot.diagnostics(lambda report: "published_footprint" in report["robot_radius"])
    assert float(report["robot_radius"].split(",")[0]) == pytest.approx(0.5, abs=1e-5)


def test_a_nav2_that_is_there_and_silent_refuses_nothing(robot, neighbour):
    planner = neighbour("planner_server", NAVFN, answers=False)
    neighbour("global_costmap/global_costmap", COSTMAP)
    launch(robot)
    robot.diagnostics(lambda report: "planner_server has not answered" in report["message"])
    robot.expect("unreachable")
    assert says_yes(robot, AS_A_PLANNER)
    robot.executor.add_node(planner)
    follows(robot, "gate.planner_tolerance", "0.25")
    assert not says_yes(robot, AS_A_PLANNER)


def beside_a_map_server(robot, neighbour, is_shut):
    """The server is known by its service, not its name. The costmap has the door shut."""
    server = neighbour("floors", {})
    server.create_service(Empty, "floors/load_map", lambda _, reply: reply)
    server.create_publisher(OccupancyGrid, "floor_plan", LATCHED).publish(messages.grid(house.cells(is_shut=is_shut)))
    neighbour("planner_server", NAVFN)
    neighbour("global_costmap/global_costmap", COSTMAP)
    launch(robot)
    follows(robot, "static map", "is static")
    follows(robot, "gate.planner_tolerance", "0.25")
    publish_until(robot, lambda: says_yes(robot, "starts_blocked"))


def publish_until(robot, condition):
    def holds():
        robot.publishers["global_costmap/costmap"].publish(house.grid(is_shut=True))
        robot.spin(0.1)
        return condition()

    robot.until(holds)


def test_what_only_the_costmap_shuts_is_waited_at(robot, neighbour):
    beside_a_map_server(robot, neighbour, is_shut=False)
    assert not says_yes(robot, "is_hopeless") and says_yes(robot, "wait")
    robot.logged("for the way to open at (3.05, 2)")


@pytest.mark.parametrize("change", ["pose", "pose_service", "footprint", "covariance"])
def test_what_the_map_shuts_is_given_up_at_once_only_while_nothing_can_be_on_its_way(robot, neighbour, change):
    beside_a_map_server(robot, neighbour, is_shut=True)
    publish_until(robot, lambda: says_yes(robot, "begin"))
    estimate = PoseWithCovarianceStamped()
    estimate.pose.covariance[0] = 1.0
    if change == "pose_service":
        robot.node.create_client(Empty, "set_initial_pose")
    elif change == "footprint":
        robot.node.create_publisher(Polygon, "global_costmap/footprint", 1)
    else:
        robot.send("initialpose" if change == "pose" else "amcl_pose", estimate)
    publish_until(robot, lambda: not says_yes(robot, "begin"))
    if change != "covariance":
        publish_until(robot, lambda: says_yes(robot, "is_hopeless"))


@pytest.mark.parametrize("fault", ["robot_radius: wide", "scan_topics: ['no topic']", "robot_radius: [", None])
def test_a_gate_stays_up_and_passes_every_goal_whatever_its_parameters(robot, tmp_path, fault):
    file = tmp_path / "nav2_params.yaml"
    if fault:
        file.write_text(f"goal_reachability:\n  ros__parameters:\n    {fault}\n")
    robot.launch("--params-file", str(ROOT / "config/nav2.yaml"), "--params-file", str(file))
    robot.diagnostics(lambda report: "parameters cannot be used" in report["message"])
    robot.logged("letting every goal through")
    assert not says_yes(robot, "is_blocked") and says_yes(robot, "")


def test_a_parameter_file_with_aliases_and_empty_values_is_read_as_nav2_reads_it(robot, tmp_path):
    file = tmp_path / "nav2_params.yaml"
    others = "amcl:\n  ros__parameters:\n    radius: &radius 0.3\n    nothing:\n    none: []\n"
    file.write_text(f"{others}goal_reachability:\n  ros__parameters:\n    robot_radius: *radius\n")
    robot.launch("--params-file", str(ROOT / "config/nav2.yaml"), "--params-file", str(file))
    follows(robot, "robot_radius", "0.3, from the user")
