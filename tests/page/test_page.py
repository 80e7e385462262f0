"""The survey's page in Chromium, held to the command's own answers. scripts/check-page runs it."""

import json
import os
import random
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
NAMES = ["dock", "store", '<img src=x onerror="document.title=1"></script>', "far away"]
STATIONS = [(2, 1), (14, 6.5), (7, 7), (99, 0)]
NUMBER = r"(-?[\d.]+)"


def reachability(*arguments, folder=ROOT):
    done = subprocess.run([os.environ["REACHABILITY"], *map(str, arguments), "--json"], cwd=folder, capture_output=True)
    assert done.returncode in (0, 1), done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


@pytest.fixture(scope="module")
def browser():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)


@pytest.fixture(params=["office", "turned"])
def site(request, browser, tmp_path):
    """The page, the map's file, the model's flags, and the survey's lines."""
    goals, file, path, flags = tmp_path / "goals.tsv", tmp_path / "site.html", ROOT / "examples/office.yaml", []
    goals.write_text("".join(f"{name}\t{x}\t{y}\n" for name, (x, y) in zip(NAMES, STATIONS, strict=True)))
    if request.param == "turned":
        text = path.read_text().replace("-0.5, 0]", "-0.5, 0.03]").replace("office.png", str(path.with_suffix(".png")))
        path, flags = tmp_path / "it's turned.yaml", ["--connectivity", "4", "--allow-unknown", "false"]
        path.write_text(text)
    lines = reachability("survey", path, *flags, "--robot-radius", 0.225, "--goals", goals, "--html", file)
    page, faults = browser.new_page(viewport={"width": 1100, "height": 600}), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda asked: asked.url == file.as_uri() or faults.append(asked.url))
    page.goto(file.as_uri())
    expect(page.locator("#summary")).to_contain_text("reaches")
    yield page, path, flags, lines
    page.close()
    assert faults == []


def pointer(page):
    return tuple(map(float, re.findall(NUMBER + " m", page.inner_text("#pointer"))))


def slide_to(page, radius):
    page.focus("#radius")
    page.keyboard.press("Home")
    while page.inner_text("#metres") != f"{radius} m":
        before = page.input_value("#radius")
        page.keyboard.press("ArrowRight")
        assert page.input_value("#radius") != before, f"the slider has no {radius}"


def assert_agrees_with_its_command(page):
    said = page.inner_text("#chosen")
    (answer,) = reachability(*shlex.split(page.input_value("#command"))[1:], folder="/")
    words = {"reachable": ": reachable", "unreachable": ": cut off", "goal_outside_map": "off the map"}
    assert re.search(words.get(answer["status"], "obstacle|unknown|zone|facing"), said), (said, answer)
    if answer.get("pinch") and answer["cycle"]:
        gap = re.search(rf"gap at \({NUMBER}, {NUMBER}\)", said)
        assert [float(gap[1]), float(gap[2])] == pytest.approx(answer["pinch"], abs=0.0051), said
        assert float(re.search(f"under {NUMBER} m", said)[1]) == pytest.approx(answer["passable_radius"], abs=6e-4)
    return answer["status"]


def test_any_click_at_any_radius_says_what_its_command_does(site):
    page, statuses = site[0], set()
    for radius in (0.225, 0.1, 0.45):
        slide_to(page, radius)
        for x, y in ((x, y) for x in (20, 130, 290, 420, 640) for y in (40, 170, 290, 400)):
            page.mouse.click(x, y)
            statuses.add(assert_agrees_with_its_command(page))
    assert statuses >= {"reachable", "unreachable", "goal_occupied", "goal_outside_map"}


def opened(browser, tmp_path, *arguments, **device):
    reachability("survey", *arguments, "--html", tmp_path / "site.html")
    page = browser.new_page(**{"viewport": {"width": 1100, "height": 600}, **device})
    page.goto((tmp_path / "site.html").as_uri())
    expect(page.locator("#summary")).to_contain_text("reaches")
    return page


CART = [
    "examples/bend.yaml",
    "--start",
    "2,1.5,0",
    "--footprint",
    "[[0.9, 0.3], [-0.9, 0.3], [-0.9, -0.3], [0.9, -0.3]]",
]


@pytest.mark.parametrize(
    "arguments",
    [
        CART,
        [*CART, "--goal-tolerance", 0.3],
        ["examples/office.yaml", "--nav2-params", "examples/nav2_params.yaml"],
        ["examples/office.yaml", "--robot-radius", 0.52, "--goal-tolerance", 0.2],
        ["examples/office.yaml", "--robot-radius", 0.1, "--keepout", "examples/bend.yaml"],
        ["examples/office.yaml", "--grid-kind", "costmap"],
    ],
)
def test_random_clicks_say_what_the_command_does_also_from_a_new_start(browser, tmp_path, arguments):
    page, dice, statuses = opened(browser, tmp_path, *arguments), random.Random(1), set()
    for click in range(40):
        page.mouse.click(dice.randrange(40, 680), dice.randrange(110, 490))
        assert not re.search(r"\d{11}", re.sub(r"/\S+", "", page.input_value("#command")))
        if "run the command" not in page.inner_text("#chosen"):
            statuses.add(assert_agrees_with_its_command(page))
        if click > 25 and page.is_enabled("#move"):
            before = page.inner_text("#summary")
            page.click("#move")
            assert page.inner_text("#summary") != before
    assert {"reachable", "goal_occupied"} <= statuses


def test_a_station_beyond_a_tight_bend_is_ruled_out(browser, tmp_path):
    (tmp_path / "goals.csv").write_text("name,x,y,yaw\nalong,5,3.5,0\nacross,5,3.5,1.57\nbeyond,10,7,\n")
    page = opened(browser, tmp_path, *CART, "--goals", tmp_path / "goals.csv")
    assert [text[0] for text in page.locator("#stations button").all_inner_texts()] == list("✓✗✗")
    for button in page.locator("#stations button").all():
        button.click()
        assert_agrees_with_its_command(page)


def test_on_a_phone_two_fingers_zoom_and_the_last_stations_answer_is_in_view(browser, tmp_path):
    (tmp_path / "goals.csv").write_text("".join(f"station {at},{1.5 + at / 10},1\n" for at in range(30)))
    phone = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
    page = opened(browser, tmp_path, "examples/office.yaml", "--goals", tmp_path / "goals.csv", **phone)

    def metres_across():
        return abs(page.mouse.move(100, 300) or pointer(page)[0] - (page.mouse.move(200, 300) or pointer(page)[0]))

    before, session = metres_across(), page.context.new_cdp_session(page)
    for kind, spread in [("touchStart", 40), ("touchMove", 80), ("touchEnd", None)]:
        points = [{"x": 190 + side * spread, "y": 250, "id": side + 1} for side in (-1, 1) if spread]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert metres_across() == pytest.approx(before / 2, rel=0.05)
    (last := page.locator("#stations button").last).tap()
    expect(page.locator("#chosen")).to_be_in_viewport(ratio=0.99)
    assert "station 29" in page.inner_text("#chosen") and last.bounding_box()["height"] >= 44


def test_the_pointer_is_right_before_the_first_frame(browser, tmp_path):
    page = opened(browser, tmp_path, "examples/office.yaml")
    page.evaluate("new Promise(requestAnimationFrame)")
    drawn = page.mouse.move(100, 300) or pointer(page)
    page.add_init_script("requestAnimationFrame = () => {}")
    page.reload()
    assert (page.mouse.move(101, 300) or page.mouse.move(100, 300) or pointer(page)) == drawn


def test_the_axes_are_the_frames_on_a_turned_map(site):
    page = site[0]
    left, right = (page.mouse.move(x, 300) or pointer(page) for x in (50, 650))
    assert left[1] == right[1] and right[0] > left[0] + 10


def test_listed_areas_have_the_surveys_sizes(site):
    page, _, _, lines = site
    areas = [line for line in lines if "area_m2" in line]
    assert page.locator("#areas button").count() == len(areas) > 0
    for button, area in zip(page.locator("#areas button").all(), areas, strict=True):
        button.press("Enter")
        size = float(re.search(f"area of {NUMBER}", page.inner_text("#chosen"))[1])
        assert size == pytest.approx(area["area_m2"], abs=0.051)
        assert assert_agrees_with_its_command(page) == "unreachable"


def test_rooms_and_stations_close_as_the_survey_has_it_at_each_radius(site):
    page, path, flags, lines = site
    start = ",".join(map(str, lines[0]["start_used"]))
    goals = [word for x, y in STATIONS for word in ("--goal", f"{x},{y}")]
    cut_off = []
    for radius in (0, 0.15, 0.16, 0.3, 0.5):
        slide_to(page, radius)
        model = [path, *flags, "--start", start, "--robot-radius", radius]
        areas = reachability("survey", *model)
        cut_off.append(sum(line["area_m2"] for line in areas))
        assert float(re.search(f"; {NUMBER}", page.inner_text("#summary"))[1]) == pytest.approx(cut_off[-1], abs=0.051)
        assert page.locator("#areas button").count() == len(areas)
        shown = [text.endswith(": reachable") for text in page.locator("#stations button").all_inner_texts()]
        assert shown == [answer["status"] == "reachable" for answer in reachability("check", *model, *goals)]
    assert max(cut_off) > cut_off[0] + 5


def test_names_stay_text(site):
    page = site[0]
    assert all(name in text for name, text in zip(NAMES, page.locator("#stations li").all_inner_texts(), strict=True))
    page.locator("#stations button").nth(2).click()
    assert NAMES[2] in page.inner_text("#chosen")
    assert (page.locator("img").count(), page.title()) == (0, f"Survey of {site[1].name}")


def test_dragging_and_zooming_keep_the_place_under_the_pointer(site):
    page = site[0]
    page.mouse.move(300, 300)
    place = pointer(page)
    page.mouse.move(400, 300)
    stride = pointer(page)[0] - place[0]
    page.mouse.move(300, 300)
    page.mouse.wheel(0, -400)
    page.mouse.down()
    page.mouse.move(350, 340, steps=4)
    page.mouse.up()
    assert pointer(page) == pytest.approx(place, abs=0.03)
    page.mouse.move(450, 340)
    assert pointer(page)[0] - place[0] == pytest.approx(stride / 2, abs=0.03)
    expect(page.locator("#check")).to_be_hidden()


def test_keyboard_alone_pans_zooms_and_chooses(site):
    page = site[0]
    page.keyboard.press("Tab")
    page.keyboard.press("0")
    middle = pointer(page)
    for key in ["+", *["ArrowRight"] * 8, *["ArrowUp"] * 3, "Enter"]:
        page.keyboard.press(key)
    assert pointer(page)[0] > middle[0] + 3 and pointer(page)[1] > middle[1] + 1
    assert assert_agrees_with_its_command(page) == "unreachable"


def test_an_area_that_is_cut_off_differs_from_free_space_without_colour(site):
    page = site[0]
    greys = """async ([x, y]) => {
        await new Promise(requestAnimationFrame);
        const { data } = document.getElementById("map").getContext("2d").getImageData(x, y, 8, 1);
        return [...Array(8).keys()].map((at) => 0.3 * data[4 * at] + 0.6 * data[4 * at + 1] + 0.1 * data[4 * at + 2]);
    }"""
    spreads = []
    for radius in (0.1, 0.3):
        slide_to(page, radius)
        row = page.evaluate(greys, [575, 235])
        spreads.append(max(row) - min(row))
    assert spreads[0] == 0 and spreads[1] > 100
