"""The service ~/check."""

import math

import numpy as np
import pytest

import house
from house import GOAL, START, WEST
from rig import messages
from rig.messages import status, xy


def test_every_status_in_order_and_the_watched_goal_is_left_alone(robot):
    robot.move_in(is_shut=True, start_tolerance=0)
    robot.watch(WEST)
    robot.shown("reachable")
    goals = {
        "reachable": messages.pose(WEST, stamp=5.0),
        "unreachable": messages.pose((4.0, 0.0), "base_link"),
        "goal_occupied": messages.pose((3.05, 1.0), ""),
        "goal_outside_map": messages.pose((-0.1, 1.0)),
        "tf_error": messages.pose(WEST, "nowhere"),
        "invalid_input": messages.pose((math.inf, 1.0)),
    }
    verdicts = robot.result(robot.ask(list(goals.values()))).verdicts
    assert {status(verdict): verdict.goal for verdict in verdicts} == goals
    assert list(map(status, verdicts)) == list(goals) and all(verdict.reason for verdict in verdicts)
    starts = {"start_occupied": (3.05, 1.0), "start_outside_map": (9.0, 1.0), "invalid_input": (math.nan, 1.0)}
    assert [status(robot.check(GOAL, start)) for start in starts.values()] == list(starts)
    assert robot.result(robot.ask([])).verdicts == []
    robot.watch()
    robot.shown("unreachable")
    assert len(robot.verdicts) == 2


def test_the_explanation_comes_only_on_request(robot):
    robot.launch(allow_unknown=False)
    values = house.cells()
    values[15:25, 30] = -1
    robot.send("map", messages.grid(values))
    plain = robot.expect("unreachable", start=START)
    assert plain.cycle and not plain.may_open and math.isnan(plain.nearest_reachable.x)
    explained = robot.check(GOAL, START, explain=True)
    assert explained.may_open and "unknown" in explained.reason
    assert xy(explained.nearest_reachable) == pytest.approx((2.95, 2.05))


def test_10000_goals_agree_with_a_flood_fill_and_take_one_pass(robot):
    values = np.where(np.random.default_rng(1).random((100, 100)) < 0.56, 100, 0)
    values[40:60, 40:60] = 0
    robot.launch()
    robot.send("map", messages.grid(values))
    robot.received("map", 1)
    reached = house.flood(values, (50, 50))
    cells = list(np.ndindex(values.shape))
    response = robot.result(robot.ask([(x * 0.1 + 0.05, y * 0.1 + 0.05) for y, x in cells], (5.05, 5.05)))
    expected = ["goal_occupied" if values[it] else "reachable" if it in reached else "unreachable" for it in cells]
    assert list(map(status, response.verdicts)) == expected
    assert list(response.cycle_index) == list(range(10_000))
    shut_in = [verdict for verdict in response.verdicts if status(verdict) == "unreachable"]
    assert len(shut_in) > 100
    for verdict in shut_in[::20]:
        house.assert_proved(verdict, values)
    report = robot.diagnostics(lambda report: report["labellings"] != "0")
    assert (report["labellings"], report["rebuilds"]) == ("1", "0")


def test_a_request_past_the_limit_gets_one_refusal(robot):
    robot.move_in()
    (verdict,) = robot.result(robot.ask([messages.pose(GOAL)] * 100_001)).verdicts
    assert status(verdict) == "invalid_input" and "100000" in verdict.reason


def test_many_requests_at_once_are_all_answered(robot):
    robot.move_in(is_shut=True)
    futures = [robot.ask([goal]) for goal in [GOAL, WEST] * 200]
    assert [status(robot.result(future).verdicts[0]) for future in futures] == ["unreachable", "reachable"] * 200


def test_nothing_is_lost_while_a_slow_question_is_answered(robot):
    values = np.where(np.random.default_rng(2).random((600, 600)) < 0.5, 100, 0)
    values[0] = 0
    robot.launch()
    robot.send("map_updates", house.door(is_shut=False))
    robot.send("map", messages.grid(values))
    robot.expect("reachable", (0.05, 0.05), (0.05, 0.05))
    slow = robot.ask([(x * 0.1, y * 0.1) for x in range(0, 600, 10) for y in range(0, 600, 10)], (0.05, 0.05), True)
    for column in range(1, 600):
        robot.send("map_updates", messages.patch(column, 0, [[100]]))
    assert len(robot.result(slow).verdicts) == 3600
    robot.received("map_updates", 600)
    verdicts = robot.result(robot.ask([(x * 0.1 + 0.05, 0.05) for x in range(1, 600)], (0.05, 0.05))).verdicts
    assert set(map(status, verdicts)) == {"goal_occupied"}
