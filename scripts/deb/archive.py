"""Makes the .deb from the installed files: adds the licences, the control file, the checksums and the clean-up."""

import hashlib
import json
import platform
import re
import shutil
import textwrap
import time
from collections import defaultdict
from pathlib import Path

from runtime.cache import run

from .build import NAME, Build, files, output
from .depends import MANIFEST

_LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice|ofl\.", re.IGNORECASE)
_BEFORE_REMOVAL = """#!/bin/sh
set -e
# Python writes these when root imports the messages. dpkg does not know them, and would leave their folders behind.
bindings="$DPKG_ROOT{bindings}"
if [ -d "$bindings" ]; then
  find "$bindings" -name __pycache__ -prune -exec rm -rf {{}} +
fi
"""


def pack(build: Build, root: Path, depends: list[str], unpackaged: list[str], out: Path) -> Path:
    """Returns the file. `unpackaged` names what the package needs besides `depends`."""
    maintainer = MANIFEST.findall("maintainer")[0]
    documents = root / "usr/share/doc" / build.package
    documents.mkdir(parents=True)
    _write_licences(build, maintainer.text or "", documents)
    contents = {path.relative_to(root): path.read_bytes() for path in files(root)}

    # As in ROS's own versions, the system and the time follow, so that apt takes each build for an upgrade.
    system = platform.freedesktop_os_release().get("VERSION_CODENAME", "")
    built = time.gmtime(int(build.env.get("SOURCE_DATE_EPOCH") or time.time()))
    version = f"{MANIFEST.findtext('version')}-0{system}.{time.strftime('%Y%m%d.%H%M%S', built)}"
    about = f"The node, its messages and launch files, and the reachability command, for ROS 2 {build.distro.title()}."
    if unpackaged:
        about += f" These did not come from apt on the builder, so install them yourself: {', '.join(unpackaged)}."
    fields = {
        "Package": build.package,
        "Version": version,
        "Architecture": run("dpkg", "--print-architecture").strip(),
        "Maintainer": f"{maintainer.text} <{maintainer.get('email')}>",
        "Installed-Size": sum(len(data) // 1024 + 1 for data in contents.values()),
        "Depends": ", ".join(depends),
        "Section": "misc",
        "Priority": "optional",
        "Description": "\n ".join([MANIFEST.findtext("description", ""), *textwrap.wrap(about, 78)]),
    }
    control = root / "DEBIAN"
    control.mkdir()
    (control / "control").write_text("".join(f"{key}: {value}\n" for key, value in fields.items()))
    sums = (f"{hashlib.md5(data, usedforsecurity=False).hexdigest()}  {path}\n" for path, data in contents.items())
    (control / "md5sums").write_text("".join(sums))
    (control / "prerm").write_text(_BEFORE_REMOVAL.format(bindings=build.prefix / build.site / NAME))

    # The builder's umask must not decide who can read the files.
    programs = (control / "prerm", *build.installed(root).glob(f"lib/{NAME}/*"))
    for path in (root, *root.rglob("*")):
        if not path.is_symlink():
            path.chmod(0o755 if path.is_dir() or path in programs else 0o644)
    deb = out / f"{build.package}_{version}_{fields['Architecture']}.deb"
    run("dpkg-deb", "--root-owner-group", "--build", root, deb, env=build.env)
    return deb


def _write_licences(build: Build, holder: str, documents: Path) -> None:
    """This project's licence, and the notices of the crates that are linked into the executables."""
    cargo = build.cargo()
    # cargo takes the first rustc on the PATH.
    env = {**build.env, "PATH": f"{cargo.parent}:{build.env['PATH']}"}
    selection = ["--locked", "--features", "ros"]
    tree = output(cargo, "tree", *selection, "--edges=normal,no-proc-macro", "--prefix=none", env=env)
    linked = set(re.findall(r"^(\S+) v(\S+)", tree, re.MULTILINE))
    host = re.findall(r"^host: (\S+)", output(cargo, "-vV", env=env), re.MULTILINE)[0]
    metadata = json.loads(
        output(cargo, "metadata", *selection, "--format-version=1", "--filter-platform", host, env=env)
    )

    crates, users = [], defaultdict(list)
    for crate in metadata["packages"]:
        if crate["name"] == NAME or (crate["name"], crate["version"]) not in linked:
            continue
        title, folder = f"{crate['name']} {crate['version']}", Path(crate["manifest_path"]).parent
        licence = crate["license"] or "see its licence file below"
        facts = [f"License: {licence}", *(f"Author: {name}" for name in crate["authors"]), crate["repository"]]
        crates.append("\n  ".join([title, *filter(None, facts)]))
        for file in files(folder):
            if file.suffix != ".rs" and any(map(_LICENCE_FILE.match, file.relative_to(folder).parts)):
                users[file.read_text(encoding="utf-8", errors="replace").strip()].append(title)
    sections = [
        f"{NAME}\n  Copyright: {holder}\n  License: Apache-2.0, which is in /usr/share/common-licenses/Apache-2.0",
        "The executables contain Rust's standard library (MIT OR Apache-2.0, The Rust Project Developers) and the\n"
        "crates below. Their licence files follow the list. For a crate that has none, the standard text of its\n"
        "licence applies, with its authors as the holders.",
        "The pictures' letters are drawn from Noto Sans Mono (SIL Open Font License 1.1, The Noto Project Authors).",
        *crates,
        *(f"{'=' * 80}\n{textwrap.fill('From ' + ', '.join(titles), 80)}\n\n{text}" for text, titles in users.items()),
    ]
    (documents / "copyright").write_text("\n\n".join(sections) + "\n", encoding="utf-8")
    sysroot = Path(output("rustc", "--print=sysroot", env=env).strip())
    for notices in sysroot.glob("share/doc/rust/COPYRIGHT-library.html"):
        shutil.copyfile(notices, documents / "copyright-rust-library.html")
