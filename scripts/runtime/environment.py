"""The environments in which this package is compiled and run."""

import os
import shutil
import subprocess
from pathlib import Path

from .cache import CACHE, SetupError, run, say, site_packages
from .interfaces import STAND_INS, interface_prefix
from .wheels import build_tools, private_distro, private_ros

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR") or ROOT / "target").resolve()
# What `colcon build` would install, as links into the checkout.
_PACKAGE_PREFIX = TARGET / "install"
_SEARCH_PATHS = ("AMENT_PREFIX_PATH", "CMAKE_PREFIX_PATH", "LD_LIBRARY_PATH", "PATH", "PYTHONPATH")
PACKAGE_INDEX = "share/ament_index/resource_index/packages"


def ros_environment(**own: Path) -> dict[str, str]:
    """All that this package needs to be built: ROS, stand-ins for the messages that it lacks, and libclang.

    `own` names more packages whose interfaces are to be built, and their folders.
    """
    for tool in ("cargo", "c++"):
        if not shutil.which(tool):
            raise SetupError(f"{tool} is not on the PATH; this project needs Rust and a C++ compiler")
    env = _outer_environment()
    if _has_package(env, "rcl"):
        venv = build_tools()
        if not env.get("ROS_DISTRO"):
            raise SetupError("AMENT_PREFIX_PATH names a ROS 2, but ROS_DISTRO is not set; source its setup file")
    else:
        env.update(ROS_DISTRO=private_distro(), ROS_VERSION="2", ROS_PYTHON_VERSION="3")
        venv = private_ros(env["ROS_DISTRO"])
        env.update(AMENT_PREFIX_PATH="", CMAKE_PREFIX_PATH="")
        _prepend(env, "LD_LIBRARY_PATH", *sorted(site_packages(venv).glob("ros_*.libs")))
        _add_prefix(env, venv)
    _prepend(env, "PATH", venv / "bin")

    sources = {folder.name: folder for folder in sorted(STAND_INS.iterdir()) if not _has_package(env, folder.name)}
    for prefix in [
        interface_prefix(name, source, venv / "bin/python", env) for name, source in (sources | own).items()
    ]:
        _add_prefix(env, prefix)
        # Debian's Python, which ROS follows there, installs to the second.
        site = site_packages(prefix)
        _prepend(env, "PYTHONPATH", site, *prefix.glob("local/lib/python*/dist-packages"))

    libclang = site_packages(venv) / "clang/native"
    if libclang.exists():
        env["LIBCLANG_PATH"] = str(libclang)
        # The wheel has the library without its stddef.h and the like, so borrow the compiler's.
        env["BINDGEN_EXTRA_CLANG_ARGS"] = f"-isystem '{run('c++', '-print-file-name=include').strip()}'"
    return env


def compile_environment() -> dict[str, str]:
    """With this package's interfaces. It is the same on every call, or cargo would build r2r again."""
    env = ros_environment(goal_reachability=ROOT)
    env["IDL_PACKAGE_FILTER"] = ";".join(Path(__file__).with_name("idl_packages.txt").read_text().split())
    return env


def cargo_environment() -> dict[str, str]:
    """r2r refuses Kilted by name. Its code for Jazzy fits, and it makes its bindings from the headers it finds."""
    env = compile_environment()
    return env | {"ROS_DISTRO": "jazzy"} if env["ROS_DISTRO"] == "kilted" else env


def run_environment() -> dict[str, str]:
    """Builds what is out of date, and adds the executables, launch files and configuration."""
    env = compile_environment()
    if not (TARGET / "release/reachability_node").exists():
        say("compiling the node (a few minutes, the first time)")
    build = ["cargo", "build", "--release", "--features", "ros", "--bins", "--target-dir", str(TARGET)]
    if subprocess.run(build, cwd=ROOT, env=cargo_environment(), stdin=subprocess.DEVNULL, check=False).returncode:
        raise SetupError("cargo could not build the node")
    _link_package()
    outer = _outer_environment()
    if not _has_package(outer, "rcl"):
        # Workspaces that were built on the private ROS stay in front of it.
        for name in _SEARCH_PATHS:
            if name != "PATH":
                _prepend(env, name, *_entries(outer, name))
    _prepend(env, "AMENT_PREFIX_PATH", _PACKAGE_PREFIX)
    _prepend(env, "PATH", _PACKAGE_PREFIX / "lib/goal_reachability")
    return env


def _link_package() -> None:
    links = {
        f"lib/goal_reachability/{name}": TARGET / "release" / name for name in ("reachability", "reachability_node")
    }
    for name in ("behavior_trees", "config", "msg", "package.xml", "rviz", "srv"):
        links[f"share/goal_reachability/{name}"] = ROOT / name
    # `ros2 launch` does not search a folder that is a link.
    links |= {f"share/goal_reachability/launch/{file.name}": file for file in ROOT.glob("launch/*.py")}
    links[f"{PACKAGE_INDEX}/goal_reachability"] = ROOT / "package.xml"
    for name, target in links.items():
        link = _PACKAGE_PREFIX / name
        link.parent.mkdir(parents=True, exist_ok=True)
        # A rename, so that a second scripts/ros never sees the link missing.
        fresh = link.with_name(f".{link.name}.{os.getpid()}")
        fresh.symlink_to(target)
        fresh.replace(link)


def _outer_environment() -> dict[str, str]:
    """The caller's environment, less what an enclosing scripts/ros has added."""
    env = dict(os.environ)
    for name in _SEARCH_PATHS:
        theirs = (path for path in _entries(env, name) if not {CACHE, _PACKAGE_PREFIX} & {path, *path.parents})
        env[name] = os.pathsep.join(map(str, theirs))
    return env


def _has_package(env: dict[str, str], name: str) -> bool:
    return any((prefix / PACKAGE_INDEX / name).exists() for prefix in _entries(env, "AMENT_PREFIX_PATH"))


def _add_prefix(env: dict[str, str], prefix: Path) -> None:
    _prepend(env, "AMENT_PREFIX_PATH", prefix)
    _prepend(env, "CMAKE_PREFIX_PATH", prefix)
    _prepend(env, "LD_LIBRARY_PATH", prefix / "lib")


def _entries(env: dict[str, str], name: str) -> list[Path]:
    return [Path(entry) for entry in env.get(name, "").split(os.pathsep) if entry]


def _prepend(env: dict[str, str], name: str, *paths: Path) -> None:
    env[name] = os.pathsep.join(map(str, dict.fromkeys([*paths, *_entries(env, name)])))
