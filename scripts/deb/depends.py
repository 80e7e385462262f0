"""What the package depends on: the Debian packages that own the ROS packages and the libraries that it uses."""

import re
import tempfile
from collections.abc import Mapping
from pathlib import Path
from xml.etree import ElementTree

from runtime.cache import SetupError
from runtime.environment import PACKAGE_INDEX, ROOT

from .build import Build, binaries, output

MANIFEST = ElementTree.parse(ROOT / "package.xml").getroot()
# A name for each thing that is needed, and a file of it. None if it is not installed.
Needs = dict[str, Path | None]


def ros_packages(build: Build) -> Needs:
    """Those that package.xml needs at run time, and ros_workspace, which has the setup files of /opt/ros/<distro>."""
    tags = ("depend", "exec_depend", "build_export_depend", "buildtool_export_depend")
    names = [element.text or "" for element in MANIFEST if element.tag in tags]
    prefixes = {name: build.prefix_of(name) for name in [*names, "ros_workspace"]}
    return {name: prefix / PACKAGE_INDEX / name if prefix else None for name, prefix in prefixes.items()}


def libraries(build: Build, root: Path) -> Needs:
    """Those that the package's binaries link directly, except its own. r2r links more than package.xml names."""
    env, needs = _loader_environment(build, root), Needs()
    for binary in binaries(root):
        listing = output("ldd", binary, env=env)
        found = {Path(path).name: Path(path) for path in re.findall(r"(/.*) \(0x\w+\)$", listing, re.MULTILINE)}
        for name in re.findall(r"\(NEEDED\).*\[(.*)\]", output("readelf", "--dynamic", binary, env=env)):
            if name not in found:
                raise SetupError(f"{binary.name} needs {name}, which is not on the library path")
            if root not in found[name].parents:
                needs[name] = found[name]
    return needs


def owners(needs: Needs, env: Mapping[str, str]) -> dict[str, str | None]:
    """The Debian package that installed each, if any did."""

    def spellings(path: Path) -> list[str]:
        # dpkg knows a file by one path only, and /lib is a link to /usr/lib.
        return [str(path), f"/usr{path}", str(path.resolve()), str(path.resolve()).removeprefix("/usr")]

    paths = [spelling for path in needs.values() if path for spelling in spellings(path)]
    lines = output("dpkg-query", "--search", *paths, env=env, success=(0, 1))
    owner_of = {path: name for name, path in re.findall(r"^([^\s:,]+)(?::\w+)?(?:, \S+)*: (/.*)$", lines, re.MULTILINE)}
    return {
        name: next((owner_of[it] for it in spellings(path) if it in owner_of), None) if path else None
        for name, path in needs.items()
    }


def depends(build: Build, root: Path, packages: set[str]) -> list[str]:
    """The Depends field, for the packages that own what is needed."""
    with tempfile.TemporaryDirectory() as scratch:
        # dpkg-shlibdeps knows the oldest version of each system library that has the symbols in use.
        Path(scratch, "debian").mkdir()
        Path(scratch, "debian/control").touch()
        folders = (f"-l{it}" for it in _loader_environment(build, root)["LD_LIBRARY_PATH"].split(":") if it)
        command = ["dpkg-shlibdeps", "-O", "--ignore-missing-info", *folders]
        line = output(*command, *binaries(root), env=build.env, cwd=Path(scratch))
    relations = {it for it in line.strip().removeprefix("shlibs:Depends=").split(", ") if "(" in it}
    # ROS's libraries have no such record, and gain symbols and message fields within a distribution.
    # So each must be at least the version that was compiled against.
    rest = sorted(packages - {relation.split()[0] for relation in relations})
    if rest:
        form = "--showformat=${Package} (>= ${source:Upstream-Version})\n"
        relations.update(output("dpkg-query", "--show", form, *rest, env=build.env).splitlines())
    minor = int(build.python.removeprefix("python3."))
    # The package may be installed on the builder already, and must not depend on itself.
    others = (relation for relation in relations if relation.split()[0] != build.package)
    return sorted([*others, f"python3 (>= 3.{minor}~)", f"python3 (<< 3.{minor + 1}~)"])


def _loader_environment(build: Build, root: Path) -> dict[str, str]:
    folders = [str(build.installed(root) / "lib"), build.env.get("LD_LIBRARY_PATH", "")]
    return {**build.env, "LD_LIBRARY_PATH": ":".join(filter(None, folders))}
