"""Compiles the package for the sourced ROS, and lays its files out as ROS's own Debian packages have theirs."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from runtime.cache import SetupError, run
from runtime.environment import PACKAGE_INDEX, ROOT, TARGET

NAME = "goal_reachability"


class Build:
    """A CMake build for the ROS that an environment has sourced. Its folder is kept, so the next build is quick."""

    def __init__(self, env: Mapping[str, str]) -> None:
        self.distro = env.get("ROS_DISTRO", "")
        self._ros_prefixes = [Path(entry) for entry in env.get("AMENT_PREFIX_PATH", "").split(os.pathsep) if entry]
        messages = self.prefix_of("std_msgs")
        if not self.distro or not messages:
            raise SetupError("no ROS 2 is sourced; run `source /opt/ros/<distro>/setup.bash` first")
        self.package = f"ros-{self.distro}-{NAME.replace('_', '-')}"
        self.prefix = Path("/opt/ros", self.distro)
        # CMake remembers where it found each package, so other prefixes need another folder.
        digest = hashlib.sha256(env["AMENT_PREFIX_PATH"].encode()).hexdigest()[:8]
        self.folder = TARGET / f"cmake-{self.distro}-{digest}" / NAME

        # The bindings are for the Python that ROS's own are for, whichever Python comes first on the PATH.
        sites = [site for lib in ("lib", "local/lib") for site in messages.glob(f"{lib}/python3.*/*-packages/std_msgs")]
        if not sites:
            raise SetupError(f"the ROS 2 in {messages} has no Python bindings for std_msgs")
        self.site = sites[0].parent.relative_to(messages)
        self.python = self.site.parent.name
        interpreter = shutil.which(self.python, path=f"{messages}/bin:/usr/bin:{env['PATH']}")
        if not interpreter:
            raise SetupError(f"the ROS 2 in {messages} is for {self.python}, which is not installed")

        # Panic messages and assertions name their source files. The last prefix that matches wins.
        cargo_home = Path(env.get("CARGO_HOME") or Path.home() / ".cargo")
        renamed = [f"{cargo_home}=cargo", f"{ROOT}=.", f"{self.folder}=build"]
        # These also replace the flags in cargo's configuration, where `target-cpu=native` would not suit a fleet.
        rust_flags = [*env.get("RUSTFLAGS", "").split(), *(f"--remap-path-prefix={pair}" for pair in renamed)]
        self.env = {**env, "CARGO_ENCODED_RUSTFLAGS": "\x1f".join(rust_flags)}
        c_flags = " ".join(["-O2 -DNDEBUG -fstack-protector-strong", *(f'"-ffile-prefix-map={it}"' for it in renamed)])
        settings = {
            "BUILD_TESTING": "OFF",
            "CMAKE_BUILD_TYPE": "None",
            "CMAKE_C_FLAGS": c_flags,
            "CMAKE_CXX_FLAGS": c_flags,
            "PYTHON_INSTALL_DIR": self.site,
            "Python3_EXECUTABLE": interpreter,
            "PYTHON_EXECUTABLE": interpreter,  # for Humble
        }
        self.cmake_arguments = ["--no-warn-unused-cli", *(f"-D{key}={value}" for key, value in settings.items())]

    def prefix_of(self, package: str) -> Path | None:
        return next((prefix for prefix in self._ros_prefixes if (prefix / PACKAGE_INDEX / package).exists()), None)

    def compile(self) -> None:
        prefix = f"-DCMAKE_INSTALL_PREFIX={self.prefix}"
        run("cmake", "-S", ROOT, "-B", self.folder, prefix, *self.cmake_arguments, env=self.env)
        command = ["cmake", "--build", str(self.folder), "--parallel", str(os.cpu_count() or 1)]
        if subprocess.run(command, env=self.env, stdin=subprocess.DEVNULL, stdout=sys.stderr, check=False).returncode:
            raise SetupError("the build failed; the cause is above")

    def cargo(self) -> Path:
        """The one that CMake chose."""
        cache = (self.folder / "CMakeCache.txt").read_text()
        return Path(re.findall(r"^CHOSEN_CARGO:INTERNAL=(.*)$", cache, re.MULTILINE)[0])

    def installed(self, root: Path) -> Path:
        """Where the prefix is, in a file system with this root."""
        return root / self.prefix.relative_to("/")

    def install(self, root: Path) -> None:
        run("cmake", "--install", self.folder, env={**self.env, "DESTDIR": str(root)})
        prefix = self.installed(root)
        for cache in list(prefix.rglob("__pycache__")):
            shutil.rmtree(cache)
        # ROS's setup files source every prefix that is listed here, and the builder's workspaces are on no robot.
        (prefix / "share/ament_index/resource_index/parent_prefix_path" / NAME).write_text("{prefix}")
        (prefix / "bin/reachability").unlink()
        (prefix / "bin/reachability").symlink_to(f"../lib/{NAME}/reachability")
        run("strip", "--strip-unneeded", "--remove-section=.comment", *binaries(root))


def files(root: Path) -> list[Path]:
    return sorted(path for path in root.rglob("*") if path.is_file() and not path.is_symlink())


def binaries(root: Path) -> list[Path]:
    """The executables and shared libraries."""

    def is_elf(path: Path) -> bool:
        with path.open("rb") as file:
            return file.read(4) == b"\x7fELF"

    return [path for path in files(root) if is_elf(path)]


def output(*command: str | Path, env: Mapping[str, str], cwd: Path = ROOT, success: tuple[int, ...] = (0,)) -> str:
    """What a command prints, without its warnings and in English."""
    words = [str(word) for word in command]
    done = subprocess.run(words, env={**env, "LC_ALL": "C"}, cwd=cwd, capture_output=True, text=True, check=False)
    if done.returncode not in success:
        raise SetupError(f"this command failed: {' '.join(words)}\n{done.stderr[-4000:]}")
    return done.stdout
