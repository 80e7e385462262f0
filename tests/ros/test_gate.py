"""The two actions, called as Nav2's behaviour trees call them."""

import math
import uuid

import pytest
from action_msgs.msg import GoalStatus, GoalStatusArray
from action_msgs.srv import CancelGoal
from nav2_msgs.action import ComputePathThroughPoses, ComputePathToPose
from rclpy.action import ActionClient
from unique_identifier_msgs.msg import UUID

import house
from house import GOAL, START, WEST
from rig import messages
from rig.client import LATCHED, as_pose

TO_POSE = "goal_reachability/compute_path_to_pose"
ON_WALL, OFF_MAP = (3.05, 0.55), (7.0, 2.0)


class Gate:
    def __init__(self, robot):
        self.robot = robot
        self.to_pose = ActionClient(robot.node, ComputePathToPose, TO_POSE)
        self.through = ActionClient(robot.node, ComputePathThroughPoses, "goal_reachability/compute_path_through_poses")

    def submit(self, goal, start=None, planner_id=""):
        """A list is waypoints. Returns a future of the acknowledgement."""
        fields = {"planner_id": planner_id} | ({"start": as_pose(start), "use_start": True} if start else {})
        if isinstance(goal, list):
            client, request = self.through, ComputePathThroughPoses.Goal(goals=list(map(as_pose, goal)), **fields)
        else:
            client, request = self.to_pose, ComputePathToPose.Goal(goal=as_pose(goal), **fields)
        self.robot.until(client.server_is_ready)
        return client.send_goal_async(request)

    def begin(self, *arguments, **keywords):
        """Returns the goal's handle, and a future of its result."""
        handle = self.robot.result(self.submit(*arguments, **keywords))
        assert handle.accepted
        return handle, handle.get_result_async()

    def outcome(self, future):
        response = self.robot.result(future)
        code = response.result.error_code
        assert response.status == (GoalStatus.STATUS_ABORTED if code else GoalStatus.STATUS_SUCCEEDED)
        assert response.result.path.poses == []
        return code, response.result.error_msg

    def ask(self, *arguments, **keywords):
        return self.outcome(self.begin(*arguments, **keywords)[1])

    def is_waiting(self, future):
        """Results come in order, so one that was ready comes before that of a later goal."""
        assert self.ask(WEST) == (0, "")
        return not future.done()


@pytest.fixture
def gate(robot):
    made = Gate(robot)
    yield made
    made.to_pose.destroy()
    made.through.destroy()


def test_each_verdict_has_nav2s_code_and_the_explained_reason(robot, gate):
    robot.move_in(is_shut=True, start_tolerance=0)
    assert gate.ask(WEST) == gate.ask([WEST, START]) == gate.ask(GOAL, start=(4.0, 1.0)) == (0, "")
    cases = [(OFF_MAP, WEST, 3), (None, OFF_MAP, 4), (ON_WALL, WEST, 5), (None, ON_WALL, 6), (None, GOAL, 8)]
    for start, goal, code in cases:
        reason = robot.check(goal, start, explain=True).reason
        assert gate.ask(goal, start) == (200 + code, reason)
        assert gate.ask([WEST, goal, OFF_MAP], start) == (300 + code, reason if start else f"goals[1]: {reason}")
    assert gate.ask([])[0] == 309
    assert gate.ask((math.nan, 0.0))[0] == 200 and gate.ask([WEST, (0.0, math.inf)])[0] == 300
    robot.logged("refusing the goal (2.05, 1.05): the start at (7, 2) is outside the map")
    assert robot.verdicts == []


def test_fresh_never_refuses_on_an_old_latched_grid(robot, gate):
    robot.send("map", house.grid(is_shut=True), LATCHED)
    robot.launch(gate__fresh_timeout=0.5)
    robot.park(START)
    robot.expect("unreachable")
    assert gate.ask(GOAL, planner_id="latest")[0] == 208
    code, message = gate.ask(GOAL, planner_id="fresh")
    assert code == 0 and "no fresh grid" in message
    assert robot.set(gate__fail_open=False).successful
    assert gate.ask([GOAL], planner_id="fresh")[0] == 307


def test_fresh_has_nothing_to_wait_for_in_the_open_plane(robot, gate):
    robot.launch(map_topic="", gate__fresh_timeout=1000)
    robot.send("obstacles", messages.obstacles(messages.shape("pond", [GOAL], 1.0)))
    robot.expect("goal_occupied", start=START)
    assert gate.ask(GOAL, START, "fresh")[0] == 206


def test_goals_are_cancelled_by_id_or_all_at_once(robot, gate):
    robot.move_in(is_shut=True, gate__fresh_timeout=1000)
    cancels = robot.connect(CancelGoal, f"{TO_POSE}/_action/cancel_goal")

    def cancel(goal_id):
        request = CancelGoal.Request()
        request.goal_info.goal_id = goal_id
        return robot.result(cancels.call_async(request))

    (handle, first), (_, second), (_, third) = (gate.begin(GOAL, planner_id="fresh") for _ in range(3))
    assert len(robot.result(handle.cancel_goal_async()).goals_canceling) == 1
    assert robot.result(first).status == GoalStatus.STATUS_CANCELED
    assert gate.is_waiting(second)
    assert cancel(handle.goal_id).return_code == CancelGoal.Response.ERROR_GOAL_TERMINATED
    assert cancel(UUID(uuid=[1] * 16)).return_code == CancelGoal.Response.ERROR_UNKNOWN_GOAL_ID
    assert len(cancel(UUID()).goals_canceling) == 2
    assert robot.result(second).status == robot.result(third).status == GoalStatus.STATUS_CANCELED


def test_concurrent_goals_each_get_their_own_result(robot, gate):
    robot.move_in(is_shut=True)
    # rclpy's action client keeps 10 responses, so 8 goals of each action at a time.
    cases = [(WEST, 0), (GOAL, 208), (ON_WALL, 206), (OFF_MAP, 204), ([START], 0), ([GOAL], 308), ([ON_WALL], 306)] * 2
    for _ in range(10):
        handles = [robot.result(future) for future in [gate.submit(goal) for goal, _ in cases]]
        results = [handle.get_result_async() for handle in handles]
        assert [gate.outcome(result)[0] for result in results] == [code for _, code in cases]


def test_a_goal_is_acknowledged_while_the_worker_cannot_answer(robot, gate):
    robot.move_in(transform_wait=1000)
    robot.send("obstacles", messages.obstacles(house.barrier(), frame="late"))
    robot.received("obstacles", 1)
    _, result = gate.begin(GOAL)
    assert not result.done()
    robot.park((0, 0), child="late")
    assert gate.outcome(result)[0] == 208


def test_10000_goals_leave_no_trail_to_slow_the_next(robot):
    robot.move_in()
    statuses = robot.listen(GoalStatusArray, f"{TO_POSE}/_action/status", LATCHED)
    services = ComputePathToPose.Impl
    sender = robot.connect(services.SendGoalService, f"{TO_POSE}/_action/send_goal")
    fetcher = robot.connect(services.GetResultService, f"{TO_POSE}/_action/get_result")
    goal = ComputePathToPose.Goal(goal=messages.pose(GOAL))
    ids = [UUID(uuid=list(uuid.uuid4().bytes)) for _ in range(10_000)]

    def send(goal_id):
        return sender.call_async(services.SendGoalService.Request(goal_id=goal_id, goal=goal))

    def status_of(goal_id):
        return robot.result(fetcher.call_async(services.GetResultService.Request(goal_id=goal_id))).status

    for first in range(0, len(ids), 100):
        batch = ids[first : first + 100]
        assert all(robot.result(future).accepted for future in list(map(send, batch)))
        assert status_of(batch[-1]) == GoalStatus.STATUS_SUCCEEDED
    robot.until(lambda: statuses and statuses[-1].status_list[0].goal_info.goal_id == ids[-1])
    robot.until(lambda: len(statuses[-1].status_list) <= 10)
    assert status_of(ids[0]) == GoalStatus.STATUS_UNKNOWN
    assert not robot.result(send(ids[-1])).accepted
