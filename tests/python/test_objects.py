"""The package as Python objects: what they take, what they raise, and how they are copied, shared and shown."""

import array
import copy
import math
import pickle
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace as Fields

import numpy as np
import pytest

import reachability
from reachability import World

WALL = np.array([[0, 0, 100, 0], [0, -1, 100, 0], [0, 0, 100, 0]], np.int8)
LEFT, RIGHT = (0.5, 0.5), (3.5, 0.5)


def message(data, yaw=0.0, **orientation):
    turn = {"x": 0.0, "y": 0.0, "z": math.sin(yaw / 2), "w": math.cos(yaw / 2)} | orientation
    origin = Fields(position=Fields(x=1.0, y=2.0, z=0.0), orientation=Fields(**turn))
    return Fields(info=Fields(width=4, height=3, resolution=0.5, origin=origin), data=data)


@pytest.mark.parametrize(
    "cells",
    [
        *(WALL.astype(dtype) for dtype in (np.int16, np.int64, ">i4")),
        np.asfortranarray(WALL),
        np.repeat(WALL, 2, axis=1)[:, ::2],
        WALL[::-1].copy()[::-1],
        WALL.tolist(),
    ],
)
def test_cells_may_have_any_integer_type_and_memory_order(cells):
    assert np.array_equal(World(cells, 1.0).cells, WALL)


def test_true_is_an_obstacle():
    for cells in (WALL == 100, np.asfortranarray(WALL == 100), np.maximum(WALL, 0).astype(np.uint64)):
        assert np.array_equal(World(cells, 1.0).cells, np.maximum(WALL, 0))


def test_a_c_ordered_int8_array_is_not_converted_and_not_kept():
    cells = np.zeros((1000, 1000), np.int8)
    cells[:, 2] = 100
    tracemalloc.start()
    world = World(cells, 1.0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    cells[:] = 0
    assert peak < cells.size / 10 and not world.check(LEFT, RIGHT)


@pytest.mark.parametrize("options", [{}, {"robot_radius": 1.0}, {"allow_unknown": False}, {"grid_kind": "costmap"}])
@pytest.mark.parametrize("shape", [(1, 300), (300, 1), (40, 63), (40, 64), (40, 130)])
def test_an_array_is_copied_whole_and_packed_for_the_worlds_options(shape, options):
    cells = np.random.default_rng(0).choice(np.array([-1, 0, 0, 0, 50, 99, 100], np.int8), shape)
    blocked = (cells >= (99 if "grid_kind" in options else 100)) | (cells < 0) & ("allow_unknown" in options)
    if "robot_radius" in options:
        framed = np.pad(blocked, 1)
        blocked = blocked | framed[:-2, 1:-1] | framed[2:, 1:-1] | framed[1:-1, :-2] | framed[1:-1, 2:]
    world = World(cells, 1.0, **options)
    assert np.array_equal(world.cells, cells) and np.array_equal(world.blocked_mask(), blocked)


@pytest.mark.parametrize(
    "data", [array.array("b", WALL.tobytes()), WALL.tobytes(), WALL.ravel().tolist(), WALL.view(np.uint8)]
)
def test_a_message_is_read_without_ros(data):
    world = World(message(data, yaw=-2.0))
    assert np.array_equal(world.cells, WALL) and world.resolution == 0.5
    assert world.origin == pytest.approx((1.0, 2.0, -2.0)) and "rclpy" not in sys.modules
    world.set_cells(message(data, w=0.0))
    assert world.origin == (1.0, 2.0, 0.0)


@pytest.mark.parametrize(
    ("error", "words", "call"),
    [
        (TypeError, "not float", lambda _: World(WALL.astype(float), 1.0)),
        (TypeError, "World.load", lambda _: World("map.yaml")),
        (TypeError, "needs a resolution", lambda _: World(WALL)),
        (TypeError, "masked", lambda _: World(np.ma.masked_less(WALL, 0), 1.0)),
        (TypeError, "its own resolution", lambda _: World(message(WALL), 1.0)),
        (TypeError, "radius: there is no such keyword", lambda _: World(WALL, 1.0, radius=1)),
        (TypeError, "need nav2_params", lambda _: World(WALL, 1.0, namespace="robot")),
        (FileNotFoundError, "nowhere", lambda _: World.load("nowhere.yaml")),
        (ValueError, "test_objects.py", lambda _: World.load(__file__)),
        (ValueError, "not a turn about the z axis", lambda _: World(message(WALL, x=1.0, w=0.0))),
        (ValueError, "not 4 x 3", lambda _: World(message([0]))),
        (ValueError, r"shape is \(12,\)", lambda world: world.set_cells(WALL.ravel())),
        (ValueError, r"shape is \(0, 4\)", lambda world: world.set_cells(WALL[:0])),
        (ValueError, "32767 rows", lambda world: world.set_cells(np.broadcast_to(0, (10**6, 10**6)))),
        (ValueError, "value is 255", lambda world: world.set_cells(WALL.view(np.uint8))),
        (ValueError, "value is 356", lambda world: world.set_cells(WALL.astype(int) + 256 * (WALL > 0))),
        (ValueError, "value is -2", lambda world: world.set_cells(WALL - 1)),
        (ValueError, "value is 101", lambda world: world.patch(WALL + 1, 0, 0)),
        (ValueError, "resolution is 0", lambda world: world.set_cells(WALL, 0)),
        (ValueError, "out of bounds", lambda world: world.patch(WALL, 0, 1)),
        (ValueError, "outside the map", lambda world: world.patch(WALL, 2**40, 0)),
        (ValueError, "robot_radius is -1", lambda world: world.set_options(goal_tolerance=9, robot_radius=-1)),
        (ValueError, "lethal_threshold", lambda world: world.set_options(lethal_threshold=300)),
        (ValueError, "4 or 8", lambda world: world.set_options(connectivity=6)),
        (ValueError, "yaw_tolerance", lambda world: world.set_options(yaw_tolerance=math.nan)),
        (TypeError, "allow_unknown", lambda world: world.set_options(allow_unknown="no")),
        (ValueError, "footprint", lambda world: world.set_options(footprint=[(0, 0), (1, 1)])),
        (ValueError, "cells", lambda world: world.set_options(footprint=[(0, 0), (900, 0), (0, 9)], goal_tolerance=9)),
        (ValueError, "goal must be finite", lambda world: world.check(LEFT, (0, math.nan))),
        (ValueError, "start must be finite", lambda world: world.check((1, 2, 3, 4), RIGHT)),
        (TypeError, "start must be numbers", lambda world: world.check("12", RIGHT)),
        (TypeError, "goal 0 must be numbers", lambda world: world.check_all(LEFT, RIGHT)),
        (ValueError, r"\(n, 2\) or \(n, 3\)", lambda world: world.reachable(LEFT, RIGHT)),
        (ValueError, "row 1 of goals", lambda world: world.reachable(LEFT, [LEFT, (math.inf, 0)])),
        (ValueError, "count is -1", lambda world: world.approach(LEFT, RIGHT, count=-1)),
        (ValueError, "max_distance", lambda world: world.approach_all(LEFT, [], max_distance=99)),
        (ValueError, "target 1", lambda world: world.approach_all(LEFT, [RIGHT, []])),
        (TypeError, "reach: there is no such", lambda world: world.approach(LEFT, RIGHT, reach=1)),
        (ValueError, "min_area", lambda world: world.survey(min_area=math.nan)),
        (ValueError, "outside the map", lambda world: world.survey((-5, 0))),
        (ValueError, "radius", lambda world: world.add_obstacle("a", LEFT, -1)),
        (ValueError, "seconds", lambda world: world.add_obstacle("a", LEFT, expires=-1)),
        (TypeError, "id must be", lambda world: world.remove_obstacle(None)),
        (ValueError, "has no proof", lambda world: world.verify(world.check(LEFT, LEFT))),
        (ValueError, "needs a map", lambda _: World.open_plane().reachable_mask(LEFT)),
    ],
)
def test_bad_input_raises_an_error_that_names_it_and_changes_nothing(error, words, call):
    world = World(WALL, 1.0)
    before = pickle.dumps(world), world.check(LEFT, RIGHT)
    with pytest.raises(error, match=words):
        call(world)
    assert (pickle.dumps(world), world.check(LEFT, RIGHT)) == before


@pytest.mark.parametrize("spare_mebibytes", [20, 200, 400])
def test_an_array_too_large_for_the_memory_raises_and_does_not_abort(spare_mebibytes, run_python):
    """The bits need 48 MiB, and the copy 381 MiB. The limits leave room for neither, the bits, or only one of them."""
    program = f"""
import resource, numpy, reachability
cells = numpy.zeros((20_000, 20_000), numpy.int8)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + {spare_mebibytes} * 2**20,) * 2)
reachability.World(cells, 1.0)
"""
    done = run_python("-c", program)
    assert done.returncode == 1 and "MemoryError: not enough memory" in done.stderr, done.stderr


def test_input_that_would_mislead_gets_a_warning():
    with pytest.warns(UserWarning, match="no walls: the highest value is 1") as caught:
        World((WALL == 100).astype(int), 1.0)
    with pytest.warns(UserWarning, match="nothing is reachable: the start .* is outside") as more:
        assert not World(WALL, 1.0).reachable((-1, 0), [LEFT]).any()
    assert caught[0].filename == more[0].filename == __file__


def test_a_copy_has_all_that_the_world_had_and_goes_its_own_way(examples):
    zone = message(np.full(12, 100))
    world = World.load(
        examples / "office.yaml",
        robot_radius=0.2,
        footprint=np.array(WALL[:, 1:3] / 500 + np.eye(3, 2) / 5),
        keepout=zone,
    )
    world.add_obstacle("box", [(5, 1), (6, 1), (6, 2)], 0.1, expires=5)
    world.set_hits("scan", [(3, 1)])
    for other in (pickle.loads(pickle.dumps(world)), copy.copy(world), copy.deepcopy(world)):
        assert (other.options, other.origin, other.obstacles) == (world.options, world.origin, world.obstacles)
        assert np.array_equal(other.blocked_mask(), world.blocked_mask())
        assert other.expire(5) and other.obstacles != world.obstacles
    assert repr(pickle.loads(pickle.dumps(World.open_plane(0.3)))) == "<World: the open plane, a robot of radius 0.3 m>"


def test_answers_can_be_pickled_printed_and_drawn(examples, tmp_path):
    world, start = World.load(examples / "office.yaml", robot_radius=0.22), (1.5, 1.0)
    verdict = world.check(start, (14.0, 6.5), explain=True)
    answers = [verdict, world.check_all(start, [(7, 7)]), world.approach(start, (7, 7)), world.survey()]
    assert repr(verdict) == f"<Verdict unreachable: {verdict.reason}>"
    assert repr(world) == "<World: 340 x 190 cells of 0.05 m, a robot of radius 0.22 m>"
    for answer in answers:
        assert pickle.loads(pickle.dumps(answer)) == answer and " at 0x" not in repr(answer)
    for drawn in (world, *answers):
        drawn.picture().save(tmp_path / "picture.png")
        assert (tmp_path / "picture.png").read_bytes() == drawn._repr_png_() and drawn._repr_png_().startswith(
            b"\x89PNG"
        )
    world.add_obstacle("box", (5, 1))
    assert verdict._repr_png_() is None
    with pytest.raises(RuntimeError, match="unchanged"):
        verdict.picture()


def test_threads_may_share_a_world():
    world = World(WALL, 1.0)

    def work(index):
        world.add_obstacle(str(index), (3.5, 2.5))
        return world.check(LEFT, RIGHT).status

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(400))) == {"unreachable"}
    assert len(world.obstacles) == 400


def test_another_thread_runs_while_the_world_computes():
    world = World(np.random.default_rng(0).random((700, 700)) < 0.002, 0.05, robot_radius=0.2)
    may_run, has_run, interval = threading.Event(), [], sys.getswitchinterval()
    # Then the GIL changes hands only where it is released.
    sys.setswitchinterval(1000)
    try:
        other = threading.Thread(target=lambda: has_run.append(may_run.wait()))
        other.start()
        may_run.set()
        assert any(world.survey() and has_run for _ in range(200))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_all_that_is_public_has_a_docstring():
    classes = [it for it in map(vars(reachability).get, reachability.__all__) if isinstance(it, type)]
    members = [it for owner in classes for name, it in vars(owner).items() if name[0] != "_"]
    documented = classes + [it for it in members if callable(it) or isinstance(it, property)]
    assert len(documented) > 50 and [it for it in documented if not it.__doc__] == []
