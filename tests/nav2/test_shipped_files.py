"""What the parameter file and the RViz view must agree on. It needs no Nav2."""

import yaml

from rig.process import ROOT

CONFIG = yaml.safe_load((ROOT / "config/nav2.yaml").read_text())["/**"]["ros__parameters"]
RVIZ = yaml.safe_load((ROOT / "rviz/reachability.rviz").read_text())["Visualization Manager"]


def test_rviz_receives_latched_topics_in_any_namespace():
    topics = {display["Topic"]["Value"]: display["Topic"]["Durability Policy"] for display in RVIZ["Displays"]}
    own = [f"goal_reachability/{name}" for name in ("markers", "approach_markers", "reachable_map")]
    assert topics == dict.fromkeys(["map", CONFIG["map_topic"], *own], "Transient Local")
    tools = {tool["Topic"]["Value"] for tool in RVIZ["Tools"] if "Topic" in tool}
    assert tools == {"initialpose", "goal_pose", "clicked_point"}
