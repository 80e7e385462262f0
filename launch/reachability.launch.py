"""Starts the reachability node and, on request, RViz."""

from pathlib import Path

from ament_index_python.packages import get_package_share_directory
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.conditions import IfCondition
from launch.launch_context import LaunchContext
from launch.launch_description import LaunchDescription
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node


def parameter_files(context: LaunchContext) -> list[Path]:
    """The files to load, in order. Left to itself, launch would skip a missing one."""
    files = []
    for argument in ("base_params_file", "params_file"):
        if name := LaunchConfiguration(argument).perform(context):
            path = Path(name).expanduser()
            if not path.is_file():
                raise FileNotFoundError(f"{argument}: there is no file {path}")
            files.append(path)
    return files


def nodes(context: LaunchContext) -> list[Node]:
    namespace = LaunchConfiguration("namespace")
    use_sim_time = LaunchConfiguration("use_sim_time")
    clock = [{"use_sim_time": IfCondition(use_sim_time).evaluate(context)}] if use_sim_time.perform(context) else []
    return [
        Node(
            package="goal_reachability",
            executable="reachability_node",
            name="goal_reachability",
            namespace=namespace,
            parameters=[*parameter_files(context), *clock],
            respawn=IfCondition(LaunchConfiguration("use_respawn")).evaluate(context),
            respawn_delay=2.0,
            output="screen",
        ),
        Node(
            condition=IfCondition(LaunchConfiguration("use_rviz")),
            package="rviz2",
            executable="rviz2",
            namespace=namespace,
            arguments=["-d", LaunchConfiguration("rviz_config_file")],
            parameters=clock,
            # Like the node and Nav2, read the transforms of this namespace.
            remappings=[("/tf", "tf"), ("/tf_static", "tf_static")],
        ),
    ]


def generate_launch_description() -> LaunchDescription:
    share = Path(get_package_share_directory("goal_reachability"))
    arguments = [
        ("namespace", "", "The robot's namespace"),
        ("params_file", "", "Your parameters: only those that differ from base_params_file"),
        ("base_params_file", str(share / "config" / "reachability.yaml"), "Loaded first"),
        ("use_sim_time", "", "Whether to take the time from /clock; if empty, the parameter files say"),
        ("use_respawn", "false", "Start the node again if it ends"),
        ("use_rviz", "false", "Start RViz too"),
        ("rviz_config_file", str(share / "rviz" / "reachability.rviz"), "What RViz shows"),
    ]
    return LaunchDescription(
        [
            *(
                DeclareLaunchArgument(name, default_value=default, description=description)
                for name, default, description in arguments
            ),
            OpaqueFunction(function=nodes),
        ]
    )
