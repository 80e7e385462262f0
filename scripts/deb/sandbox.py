"""A dpkg root of its own, for trying the package without changing the machine."""

import importlib.metadata
import shutil
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from runtime.cache import CACHE, run
from runtime.environment import PACKAGE_INDEX

_DATABASE = Path("/var/lib/dpkg")


class Sandbox:
    """An empty root, with a copy of dpkg's record of what this machine has installed."""

    def __init__(self, folder: Path) -> None:
        self.root, self._database = folder / "root", folder / "dpkg"
        self.root.mkdir()
        for name in ("info", "updates"):
            (self._database / name).mkdir(parents=True)
        # Without the other packages' scripts and triggers, so that none can run.
        for pattern in ("arch", "status", "info/format", "info/*.list", "info/*.shlibs", "info/*.symbols"):
            for file in _DATABASE.glob(pattern):
                shutil.copyfile(file, self._database / file.relative_to(_DATABASE))
        # With this, dpkg's tools read the copy.
        self.env = {"DPKG_ADMINDIR": str(self._database)}

    def dpkg(self, *arguments: str | Path) -> str:
        folders = [f"--instdir={self.root}", f"--admindir={self._database}", f"--log={self._database}/log"]
        as_anyone = ["--force-not-root", "--force-bad-path", "--force-script-chrootless"]
        # Container images tell dpkg to leave out documents.
        return run("dpkg", *folders, *as_anyone, "--path-include=*", *arguments)

    def add_stand_ins(self, env: Mapping[str, str]) -> None:
        """Records the parts of ROS that the scripts have installed as ros-<distro>-* packages, as if apt had."""
        owned: dict[str, list[Path]] = defaultdict(list)
        for prefix in (Path(entry) for entry in env["AMENT_PREFIX_PATH"].split(":")):
            sites = [str(site) for site in prefix.glob("lib/python3.*/site-packages")]
            if (prefix / "pyvenv.cfg").exists():
                for wheel in importlib.metadata.distributions(path=sites):
                    name = wheel.name.replace("_", "-")
                    if name.startswith("ros-"):
                        owned[name.removeprefix("ros-")] += (
                            Path(file.locate()).resolve() for file in wheel.files or []
                        )
            elif CACHE in prefix.parents:
                for marker in (prefix / PACKAGE_INDEX).iterdir():
                    owned[marker.name.replace("_", "-")] += [marker, *prefix.glob(f"lib/lib{marker.name}__*")]
        # The real one has these, so dpkg refuses another package that does.
        for name in ("setup.bash", "setup.sh", "local_setup.bash", "local_setup.sh", "_local_setup_util.py"):
            if "ros-workspace" in owned:
                owned["ros-workspace"].append(Path("/opt/ros", env["ROS_DISTRO"], name))
        with (self._database / "status").open("a") as status:
            for name, paths in owned.items():
                package = f"ros-{env['ROS_DISTRO']}-{name}"
                status.write(
                    f"\nPackage: {package}\nStatus: install ok installed\nVersion: 1.0-1\nArchitecture: all\n"
                    "Maintainer: nobody\nDescription: a stand-in\n"
                )
                (self._database / f"info/{package}.list").write_text("".join(f"{path}\n" for path in paths))
