"""The package's answers, held to the command's and to a flood fill."""

import numpy as np
import pytest

from reachability import World

pytestmark = pytest.mark.filterwarnings("ignore:nothing is reachable", "ignore:.*has a yaw")
CART = [[0.35, 0.12], [-0.35, 0.12], [-0.35, -0.12], [0.35, -0.12]]


def random_cells(rng):
    """Rooms with doors of many widths, some posts and some unknown cells."""
    cells = np.zeros(rng.integers(40, 140, 2), np.int8)
    for walls in (cells, cells.T):
        for at in rng.integers(0, len(walls), 3):
            walls[at] = 100
            for door in rng.integers(0, walls.shape[1], 3):
                walls[at, door : door + rng.integers(1, 10)] = 0
    cells[rng.random(cells.shape) < 0.002] = 100
    cells[rng.random(cells.shape) < 0.01] = -1
    return cells


def random_options(rng):
    size = {"footprint": CART} if rng.random() < 0.4 else {"robot_radius": float(rng.choice([0.0, 0.1, 0.17]))}
    return size | {
        "connectivity": int(rng.choice([4, 8])),
        "allow_unknown": bool(rng.random() < 0.6),
        "goal_tolerance": float(rng.choice([0.0, 0.0, 0.2])),
    }


def random_points(rng, world, count):
    """A few are off the map."""
    x, y, yaw = world.origin
    along, across = (rng.uniform(-0.02, 1.02, (count, 2)) * world.shape[::-1] * world.resolution).T
    return np.c_[x + along * np.cos(yaw) - across * np.sin(yaw), y + along * np.sin(yaw) + across * np.cos(yaw)]


def random_site(seed):
    rng = np.random.default_rng(seed)
    options = random_options(rng)
    world = World(random_cells(rng), 0.05, (-1.0, 2.0, float(rng.choice([0.0, 0.6]))), **options)
    starts = (tuple(point) for point in random_points(rng, world, 200).tolist())
    return (
        rng,
        world,
        options,
        next(start for start in starts if world.reachable_mask(start).any()),
    )


def save(cells, origin, path):
    header = b"P5 %d %d 255\n" % cells.shape[::-1]
    path.with_suffix(".pgm").write_bytes(header + cells[::-1].tobytes())
    keys = f"mode: raw\nresolution: 0.05\norigin: {list(origin)}\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n"
    path.write_text(f"image: {path.stem}.pgm\n{keys}")
    return path


def flood(free, row, column, connectivity):
    reached = np.zeros((free.shape[0] + 2, free.shape[1] + 2), bool)
    reached[row + 1, column + 1], size = True, 0
    while size != (size := reached.sum()):
        wide = reached | np.roll(reached, 1, 0) | np.roll(reached, -1, 0)
        source = wide if connectivity == 8 else reached
        reached = (wide | np.roll(source, 1, 1) | np.roll(source, -1, 1)) & np.pad(free, 1)
    return reached[1:-1, 1:-1]


@pytest.mark.parametrize("seed", range(12))
def test_answers_equal_the_commands_on_a_random_map(seed, command, tmp_path):
    rng, world, options, start = random_site(seed)
    path = save(world.cells, world.origin, tmp_path / "map.yaml")
    points = [tuple(point) for point in random_points(rng, world, 30).tolist()]
    goals = [(*point, rng.uniform(-3, 3)) if index % 2 else point for index, point in enumerate(points)]
    options["start"] = start

    expected = command("check", path, "--explain", "--travel", goal=goals, **options)
    for same in (World(world.cells, 0.05, world.origin, **world.options), World.load(path, **world.options)):
        assert [same.check(start, goal, explain=True, travel=True).to_dict() for goal in goals] == expected
    expected = command("approach", path, target=points[:8], count=3, max_distance=0.8, **options)
    assert world.approach_all(start, points[:8], count=3, max_distance=0.8).to_dicts() == expected
    assert [world.approach(start, points[0]).to_dict()] == command("approach", path, target=points[:1], **options)
    assert world.survey(start).to_dicts() == command("survey", path, **options)
    assert [gap.to_dict() for gap in world.gaps(start)] == command("survey", path, "--gaps", **options)


@pytest.mark.parametrize("seed", range(30))
def test_many_goals_at_once_are_answered_as_each_alone(seed):
    rng, world, _, start = random_site(seed)
    points = random_points(rng, world, 300)
    for goals in (points, np.c_[points, rng.uniform(-3, 3, 300)], points[:5]):
        verdicts = world.check_all(start, goals)
        assert world.reachable(start, goals).tolist() == [verdict.status == "reachable" for verdict in verdicts]
    for verdict in verdicts:
        if verdict.status == "unreachable":
            world.verify(verdict)


@pytest.mark.parametrize("seed", range(20))
def test_the_mask_is_a_flood_fill_also_after_patches(seed):
    rng = np.random.default_rng(seed)
    cells, connectivity = random_cells(rng), int(rng.choice([4, 8]))
    world = World(cells, 1.0, connectivity=connectivity, allow_unknown=False)
    for _ in range(4):
        patch, (row, column) = rng.choice([0, 100], (6, 9)), rng.integers(0, 30, 2)
        world.patch(patch, row, column)
        cells[row : row + 6, column : column + 9] = patch
        row, column = rng.choice(np.argwhere(cells == 0))
        assert np.array_equal(world.blocked_mask(), cells != 0)
        mask = world.reachable_mask((column + 0.5, row + 0.5))
        assert mask.dtype == bool and np.array_equal(mask, flood(cells == 0, row, column, connectivity))


def test_keepout_and_an_earlier_map_are_taken_as_the_command_takes_them(command, examples, tmp_path):
    office, start, goal = examples / "office.yaml", (1.5, 1.0), (7.0, 7.0)
    plain = World.load(office, robot_radius=0.22)
    ring = np.pad(np.zeros((18, 18), np.int8), 2, constant_values=100)
    mask = save(ring, (6.45, 6.45, 0), tmp_path / "mask.yaml")
    world = World.load(office, robot_radius=0.22, keepout=mask)
    expected = command("check", office, start=start, goal=[goal], robot_radius=0.22, keepout=mask)
    assert plain.check(start, goal) and "keep-out" in expected[0]["reason"]
    for change in (
        lambda: None,
        lambda: world.patch(plain.cells[135:165, 135:165], 135, 135),
        lambda: world.set_cells(plain.cells),
    ):
        change()
        world.verify(verdict := world.check(start, goal))
        assert [verdict.to_dict()] == expected

    plain.patch(ring, 139, 139)
    edited = save(plain.cells, plain.origin, tmp_path / "edited.yaml")
    lost = plain.survey(start, min_area=0.1, before=office)
    assert [area.change for area in lost.areas] == ["lost"]
    assert lost.to_dicts() == command("survey", edited, start=start, robot_radius=0.22, min_area=0.1, before=office)


def test_nav2s_parameters_and_a_file_of_goals_are_read_as_the_command_reads_them(command, examples):
    office, params, stations = (examples / name for name in ("office.yaml", "nav2_params.yaml", "stations.csv"))
    for given in ({}, {"goal_tolerance": 0.1, "robot_radius": 0.1}):
        world = World.load(office, nav2_params=params, **given)
        expected = command("check", office, start=(1.5, 1.0), goals=stations, nav2_params=params, **given)
        assert world.check_all((1.5, 1.0), stations).to_dicts() == expected
        assert world.survey().to_dicts() == command("survey", office, nav2_params=params, **given)


@pytest.mark.parametrize("on_a_map", [True, False])
def test_live_obstacles_shut_the_way_until_they_go(on_a_map, examples):
    world = World.load(examples / "office.yaml", robot_radius=0.1) if on_a_map else World.open_plane(0.1)
    start, goal, posts = (1.5, 1.0), (7.0, 7.0), [(6.2, 6.5), (7.8, 6.5), (7.0, 7.7)]
    assert (world.fewest_to_move(start, goal).obstacles, world.fewest_to_move(start, goal).opens_way) == ([], True)
    world.add_obstacle("cart", posts[:2], 0.05)
    world.add_obstacle("person", posts[1:], expires=10.0)
    world.set_hits("scan", np.linspace(posts[2], posts[0], 40))
    world.verify(verdict := world.check(start, goal))
    assert sorted(verdict.blockers) == sorted(world.obstacles) == ["cart", "person", "scan"]
    assert world.fewest_to_move(start, goal, fixed=["cart", "scan"]).obstacles == ["person"]
    assert not world.fewest_to_move(start, goal, fixed=world.obstacles).opens_way
    assert not world.expire(9.0) and world.expire(10.0) and world.check(start, goal)
    with pytest.raises(ValueError, match=r"free cell|no shape"):
        world.verify(verdict)
    world.clear_obstacles()
    assert world.obstacles == ["scan"]


def test_a_footprint_is_caged_and_gives_the_disc_back(examples):
    cart = "[[0.9, 0.3], [-0.9, 0.3], [-0.9, -0.3], [0.9, -0.3]]"
    world = World.load(examples / "bend.yaml", robot_radius=0.22, footprint=cart)
    world.verify(verdict := world.check((2, 1.5, 0), (10, 7), explain=True))
    assert verdict.cage and not verdict.cycle and len(verdict.stuck_at) == 3
    world.set_options(**world.options)
    world.set_options(footprint=None)
    assert world.options["robot_radius"] == 0.22 and world.check((2, 1.5, 0), (10, 7))
