"""A robot that is no disc, in a real Nav2 with Smac Hybrid. Skipped unless one is sourced."""

import time

import pytest

from rig import nav2

if not nav2.is_sourced():
    pytest.skip("Nav2 is not sourced", allow_module_level=True)

from rig.nav2.cart import BEFORE_THE_BEND, BEND, BEYOND_THE_BEND, Cart
from rig.nav2.stack import Trees


def beyond_the_bend(folder, cart):
    with cart.stack(folder, BEND, BEFORE_THE_BEND, Trees.SET_UP) as stack:
        # A metre on, since Humble's Smac Hybrid finds no path to where the robot is.
        assert stack.navigate((BEFORE_THE_BEND[0] + 1, BEFORE_THE_BEND[1])).arrived
        time.sleep(2)
        return stack.navigate(BEYOND_THE_BEND), stack.log("gate")


def test_long_cart_is_refused_at_the_bend_with_no_plan(tmp_path):
    outcome, log = beyond_the_bend(tmp_path, Cart(1.8, 0.6))
    assert (outcome.arrived, outcome.planner_calls, outcome.actions) == (False, 0, [])
    assert "cannot turn the corner" in log


def test_short_cart_passes_the_bend(tmp_path):
    outcome, _ = beyond_the_bend(tmp_path, Cart(0.6, 0.4))
    assert outcome.arrived
