"""Each check of scripts/check-release sees a break, and lets an addition pass."""

import shutil

import pytest

from release import api, command_line, node
from release.commit import ROOT, broken_files

LIBRARY = """
mod inner { pub struct Cell { pub x: i32, pub y: i32 } }
pub use inner::Cell;
pub enum Colour { Red, Green }
#[non_exhaustive] pub enum Status { Open }
#[derive(Clone)] pub struct World(Box<u8>);
impl World { pub const fn check(&self, goal: Cell) -> Option<Status> { None } }
pub trait Oracle { fn is_free(&self) -> bool; }
pub fn split<O: Oracle>(oracle: O) {}
"""


def api_facts(folder, code):
    (folder / "src").mkdir(exist_ok=True)
    (folder / "Cargo.toml").write_text('[package]\nname = "goal_reachability"\nedition = "2024"\n[workspace]\n')
    (folder / "src/lib.rs").write_text(code)
    return api.facts(folder, folder / "target")


@pytest.fixture(scope="module")
def recorded_api(tmp_path_factory):
    return api_facts(tmp_path_factory.mktemp("library"), LIBRARY)


@pytest.mark.parametrize(
    ("before", "after", "broken"),
    [
        ("pub fn split", "fn split", "split"),
        ("pub use inner", "#[doc(hidden)] pub use inner", "Cell"),
        ("y: i32", "y: i64", "Cell.y"),
        ("y: i32", "y: i32, pub z: i32", "Cell"),
        ("Green", "Green, Yellow", "Colour"),
        ("goal: Cell", "goal: &Cell", "World::check"),
        ("const fn", "fn", "World::check"),
        ("#[derive(Clone)]", "", "World"),
        ("Box<u8>", "std::rc::Rc<u8>", "World"),
        ("-> bool;", "-> bool; fn size(&self);", "Oracle"),
        ("O: Oracle", "O: Oracle + Send", "split"),
        ("Open", "Open, Shut", None),
        ("-> bool;", "-> bool; fn size(&self) {}", None),
        ("inner", "moved", None),
        ("goal: Cell", "target: Cell", None),
        ("<O: Oracle>(oracle: O)", "<O>(oracle: O) where O: Oracle", None),
    ],
)
def test_rust_items(tmp_path, recorded_api, before, after, broken):
    lost = recorded_api - api_facts(tmp_path, LIBRARY.replace(before, after))
    assert min((fact.partition(": ")[0] for fact in lost), default=None) == broken


def recorded(name):
    return set((ROOT / f"tests/release/e523004/{name}.txt").read_text().splitlines())


def wrapped(folder, name, line):
    """An executable of that name, which runs the real one as `$real` in a line of shell."""
    (folder / name).write_text(f"#!/bin/sh\nreal='{shutil.which(name)}'\n{line}\n")
    (folder / name).chmod(0o755)
    return folder / name


def test_a_lost_flag_default_or_key(tmp_path):
    edits = "s/--min-box/--least-box/; s/default: 10000000/default: 5/; s/may_open/opens/"
    executable = wrapped(tmp_path, "reachability", f'"$real" "$@" | sed "{edits}"')
    lost = recorded("command-line") - command_line.facts(executable, ROOT)
    assert {"subdivide --min-box: takes a value", "subdivide --max-steps: is 10000000 by default"} < lost
    assert any(fact.endswith("may_open is bool") for fact in lost)
    assert "subdivide --max-steps: takes a value" not in lost


def test_a_lost_topic_or_default_and_a_file_that_loads_in_part(tmp_path, monkeypatch):
    changes = "-r goal_pose:=goal -r goal_reachability/markers:=marks -p pose_timeout:=6.0"
    wrapped(tmp_path, "reachability_node", f'exec "$real" "$@" {changes}')
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    (tmp_path / "config").mkdir()
    (tmp_path / "config/reachability.yaml").write_text("/**: {ros__parameters: {robot_radios: 1.0}}")
    lost = {fact.partition(":")[0] for fact in recorded("node") - node.facts(tmp_path)}
    changed = {"takes goal_pose", "publishes goal_reachability/markers", "parameter pose_timeout"}
    assert lost == changed | {"reachability.yaml", "nav2.yaml"}


def trees(folder, name, before, after):
    for tree, text in (("released", before), ("today", after)):
        (folder / tree / name).parent.mkdir(parents=True)
        if text is not None:
            (folder / tree / name).write_text(text)
    return folder / "released", folder / "today"


@pytest.mark.parametrize(
    ("after", "is_broken"), [("# Why.\nint8 a", False), ("int16 a", True), ("int8 a\nint8 b", True), (None, True)]
)
def test_messages(tmp_path, after, is_broken):
    assert any(broken_files(*trees(tmp_path, "msg/Verdict.msg", "int8 a", after))) == is_broken
