"""Starts the reachability node and, on request, RViz."""

import json
from pathlib import Path

from ament_index_python.packages import get_package_share_directory
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.conditions import IfCondition
from launch.launch_context import LaunchContext
from launch.launch_description import LaunchDescription
from launch.logging import launch_config
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node


def file_argument(context: LaunchContext, argument: str) -> list[str]:
    """The node reads the files itself, and says what is wrong with one. launch_ros would skip a missing file."""
    name = LaunchConfiguration(argument).perform(context)
    return ["--params-file", str(Path(name).expanduser())] if name else []


def obstacles_argument(context: LaunchContext) -> list[str]:
    """Where a node that this launch starts again finds its obstacles."""
    robot = f"{context.launch_configurations.get('ros_namespace', '')}/{own_namespace(context)}".replace("/", "_")
    file = Path(launch_config.log_dir, f"obstacles{robot}.json")
    return ["-p", f"obstacles_file:={json.dumps(str(file), ensure_ascii=False)}"]


def parameter_arguments(context: LaunchContext) -> list[str]:
    base, own = file_argument(context, "base_params_file"), file_argument(context, "params_file")
    arguments = [*base, *obstacles_argument(context), *own]
    use_sim_time = LaunchConfiguration("use_sim_time")
    if use_sim_time.perform(context):
        arguments += ["-p", f"use_sim_time:={str(IfCondition(use_sim_time).evaluate(context)).lower()}"]
    return arguments


def own_namespace(context: LaunchContext) -> str:
    """Nav2's bringup_launch.py pushes `namespace` itself, and the files that it includes see the argument too."""
    name = LaunchConfiguration("namespace").perform(context)
    pushed = context.launch_configurations.get("ros_namespace", "")
    return "" if not name.startswith("/") and f"/{pushed}".endswith(f"/{name.strip('/')}") else name


def nodes(context: LaunchContext) -> list[Node]:
    namespace = own_namespace(context) or None
    use_sim_time = LaunchConfiguration("use_sim_time")
    clock = [{"use_sim_time": IfCondition(use_sim_time).evaluate(context)}] if use_sim_time.perform(context) else []
    return [
        Node(
            package="goal_reachability",
            executable="reachability_node",
            name="goal_reachability",
            namespace=namespace,
            ros_arguments=parameter_arguments(context),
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
