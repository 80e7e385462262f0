"""Puts hard goals to the gate, and those that it refuses to Nav2's planners."""

import itertools
import sys
import time
import uuid
from collections import Counter
from typing import Any

from action_msgs.msg import GoalStatus
from geometry_msgs.msg import PoseStamped
from goal_reachability.msg import Verdict
from goal_reachability.srv import CheckGoals
from nav2_msgs.action import ComputePathToPose
from unique_identifier_msgs.msg import UUID

from ..messages import Xy, pose, xy
from .commander import Commander
from .places import Places

GATE = "goal_reachability/compute_path_to_pose"
START_OCCUPIED = 205
# So many goals that the gate passed are planned too, to show that each planner can reach one.
CONTROLS = 20


def ask(commander: Commander, server: str, start: PoseStamped, goal: PoseStamped, planner: str) -> tuple[bool, Any]:
    """Whether the action succeeded, and its result."""
    action, goal_id = ComputePathToPose.Impl, UUID(uuid=list(uuid.uuid4().bytes))
    asked = ComputePathToPose.Goal(start=start, use_start=True, goal=goal, planner_id=planner)
    commander.call(f"{server}/_action/send_goal", action.SendGoalService, goal_id=goal_id, goal=asked)
    reply = commander.call(f"{server}/_action/get_result", action.GetResultService, goal_id=goal_id)
    return reply.status == GoalStatus.STATUS_SUCCEEDED, reply.result


def is_refused(commander: Commander, start: PoseStamped, goal: PoseStamped) -> bool:
    """By either question: that of `nav2 tree`, or a plain request, which needs error codes."""
    # On a stale costmap the gate would pass anything.
    question = {"start": start, "use_start": True, "goals": [goal]}
    commander.until(
        lambda: commander.call("goal_reachability/check", CheckGoals, **question).verdicts[0].status < Verdict.NO_MAP
    )
    is_blocked, _ = ask(commander, GATE, start, goal, "starts_blocked")
    passes, result = ask(commander, GATE, start, goal, "")
    return is_blocked or (not passes and getattr(result, "error_code", START_OCCUPIED) != START_OCCUPIED)


def plan(commander: Commander, places: Places, start: Xy, goal: Xy, planner: str, limit: float) -> str:
    """How the planner fared."""
    time.sleep(0.03)  # Nav2 can lose a goal that comes while the last one's thread is ending
    began = time.monotonic()
    succeeded, result = ask(commander, "compute_path_to_pose", pose(start), pose(goal), planner)
    path = [xy(each.pose.position) for each in result.path.poses]
    if not (succeeded and path):
        return "out of time" if time.monotonic() - began >= limit else "no path"
    return "through an obstacle" if places.crosses_an_obstacle([start, *path]) else "reached"


def count_wrong_refusals(commander: Commander, places: Places, goals: int, planners: dict[str, float]) -> int:
    """`planners` has each one's time limit. Put last those that clear the start's cell in the costmap."""
    trips = list(itertools.islice(places.trips(), goals))
    refused = [trip for trip in trips if is_refused(commander, pose(trip.start), pose(trip.goal))]
    controls = [trip for trip in trips if trip not in refused][:CONTROLS]
    print(f"{len(trips)} goals, from {dict(Counter(trip.start_kind for trip in trips))}")
    print(f"{len(refused)} refused: {dict(Counter(trip.goal_kind for trip in refused))}", flush=True)
    wrong = 0
    for planner, limit in planners.items():
        counts: Counter[str] = Counter()
        for done, (start, goal, *_) in enumerate(refused):
            print(f"{done} of {len(refused)}", end="\r", file=sys.stderr)
            outcome = plan(commander, places, start, goal, planner, limit)
            counts[outcome] += 1
            if outcome == "reached":
                print(f"wrong: {planner} leads from {start} to {goal}")
        reached = sum(plan(commander, places, it.start, it.goal, planner, limit) == "reached" for it in controls)
        print(f"  {planner}: {dict(counts)}; it reached {reached} of {len(controls)} that passed", flush=True)
        wrong += counts["reached"]
    return wrong
