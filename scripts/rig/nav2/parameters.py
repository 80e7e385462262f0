"""nav2_bringup's own parameter file, and what the trials change in it."""

import json
import math
import os
from collections.abc import Sequence
from typing import Any

import yaml
from ament_index_python.packages import get_package_share_path

from ..messages import Xy

Parameters = dict[str, Any]

IS_HUMBLE = os.environ.get("ROS_DISTRO") == "humble"
TOLERANCE = 0.5


def planner(package: str, name: str, **values: object) -> dict[str, object]:
    return {"plugin": f"{package}{'/' if IS_HUMBLE else '::'}{name}", **values}


NAVFN = planner("nav2_navfn_planner", "NavfnPlanner", tolerance=TOLERANCE)
SMAC = planner("nav2_smac_planner", "SmacPlanner2D", tolerance=TOLERANCE)
TIRELESS = {**SMAC, "max_iterations": -1, "max_planning_time": 100.0}
HYBRID = planner("nav2_smac_planner", "SmacPlannerHybrid", tolerance=TOLERANCE, motion_model_for_search="REEDS_SHEPP")
THETA_STAR = planner("nav2_theta_star_planner", "ThetaStarPlanner")


def stock() -> Parameters:
    """With the cheapest of Nav2's controllers, and time limits that a busy machine can keep."""
    file: Parameters = yaml.safe_load((get_package_share_path("nav2_bringup") / "params/nav2_params.yaml").read_text())
    of(file, "controller_server")["FollowPath"] = {
        "plugin": "nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController",
        "desired_linear_vel": 0.5,
    }
    of(file, "bt_navigator")["default_server_timeout"] = 200
    for node in [name for name in file if "ros__parameters" in file[name]]:
        of(file, node)["bond_heartbeat_period"] = 1.0
    return file


def of(file: Parameters, node: str) -> Parameters:
    section = file.setdefault(node, {})
    found: Parameters = section.get(node, section).setdefault("ros__parameters", {})
    return found


def use_planners(file: Parameters, **planners: dict[str, object]) -> None:
    of(file, "planner_server").update(planner_plugins=list(planners), **planners)


def use_footprint(file: Parameters, footprint: Sequence[Xy]) -> None:
    for costmap in (of(file, "global_costmap"), of(file, "local_costmap")):
        costmap["footprint"] = json.dumps(footprint)
        # Smac Hybrid wants it to hold the whole robot.
        costmap["inflation_layer"]["inflation_radius"] = max(0.7, *(math.hypot(*corner) + 0.15 for corner in footprint))


def rectangle(length: float, width: float) -> list[Xy]:
    x, y = length / 2, width / 2
    return [(x, y), (-x, y), (-x, -y), (x, -y)]
