"""The quickest scenes of scripts/nav2-trial. Skipped unless a whole Nav2 is sourced."""

import pytest

from rig import nav2

if not nav2.is_sourced():
    pytest.skip("Nav2 is not sourced", allow_module_level=True)

from rig.nav2.twins import play_twins


@pytest.mark.parametrize(
    "scene", ["doorway", "aliases", "after-load-map", "after-initial-pose", "replaced-and-cancelled"]
)
def test_gate_arrives_wherever_nav2_alone_does(tmp_path, scene):
    (twins,) = play_twins([scene], [1], tmp_path)
    assert twins.ratios() and not twins.has_failed(), twins
