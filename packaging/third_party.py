"""Gathers the licences of everything that the standalone program carries."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from contents import ROOT, normalised, own_files, runtime_distributions

LICENCE_NAME = re.compile(r"licen[cs]e|copying|notice|^ofl", re.IGNORECASE)
GNU_TEXTS = sorted((ROOT / "packaging" / "licences").glob("*.txt"))
QT = ("pyside6-essentials", "shiboken6")  # their wheels hold no licence text
INTRODUCTION = """\
PlantDrill carries the software below. Each has a folder here with its licence.

Qt, PySide6, CasADi and asyncua are used unchanged under the GNU LGPL, version 3. The shared libraries
are separate files that you may replace. To replace a Python module, build PlantDrill from its source.
Qt's source, with the notices of the code that Qt includes (such as ICU), is at https://download.qt.io/.
The Python Package Index leads to the source of each Python package.

"""


def gather(folder: Path, binaries: list[Path]) -> None:
    """Stops the build if something has no licence to show."""
    shutil.rmtree(folder, ignore_errors=True)
    lines = []
    for name, about, files in (*_distributions(), *_python(), *_fonts(), *_system_libraries(binaries)):
        if not files:
            sys.exit(f"No licence was found for {name}.")
        (folder / name).mkdir(parents=True)
        for number, source in enumerate(files):
            taken = (folder / name / source.name).exists()
            shutil.copyfile(source, folder / name / (f"{number}-{source.name}" if taken else source.name))
        lines.append(f"{name} {about}".rstrip())
    (folder / "README.txt").write_text(INTRODUCTION + "\n".join(lines) + "\n", encoding="utf-8")


Component = tuple[str, str, list[Path]]  # its name, a line about it, and its licence files


def _distributions() -> Iterator[Component]:
    for name in (*runtime_distributions(), "pyinstaller"):  # its start-up code is in the executable
        distribution = metadata.distribution(name)
        about = distribution.metadata
        licence = about.get_all("License-Expression") or about.get_all("License") or [""]
        short = licence[0] if len(licence[0]) < 80 and "\n" not in licence[0] else ""
        files = [Path(str(file.locate())) for file in distribution.files or [] if _is_licence(name, file)]
        if (
            normalised(name) in QT
            or "LGPL" in short
            or any("LGPL" in c for c in about.get_all("Classifier") or [])
        ):
            files += GNU_TEXTS
        yield name, f"{distribution.version}  {short}", files


def _is_licence(distribution: str, file: metadata.PackagePath) -> bool:
    if file.suffix in (".py", ".pyc", ".pyi"):
        return False
    if distribution == "casadi" and "licenses" in file.parts:
        return file.parts[file.parts.index("licenses") + 1] == "casadi"  # the other solvers are left out
    return bool(LICENCE_NAME.search(file.name)) or "licenses" in file.parts


def _python() -> Iterator[Component]:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    files = [place / "LICENSE.txt" for place in places if (place / "LICENSE.txt").exists()]
    yield "python", f"{platform.python_version()}  PSF-2.0", files[:1]


def _fonts() -> Iterator[Component]:
    files = [ROOT / path for path in own_files() if "fonts" in path.parts and LICENCE_NAME.search(path.name)]
    yield "inter", "(the font)  OFL-1.1", files


def _system_libraries(binaries: list[Path]) -> Iterator[Component]:
    """Those that PyInstaller copies from the build machine, where Debian's package database can name them."""
    system = [path.resolve() for path in binaries if path.parts[1] in ("lib", "lib64", "usr")]
    if not (system and shutil.which("dpkg-query")):
        return
    # Without the leading /usr, since a package may list a file under either name.
    patterns = [f"*{str(path).removeprefix('/usr')}" for path in system]
    found = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
    for package in sorted(set(re.findall(r"^([a-z0-9.+-]+):", found, re.MULTILINE))):
        notice = Path("/usr/share/doc", package, "copyright")
        text = notice.read_text(encoding="utf-8", errors="replace") if notice.exists() else ""
        cited = sorted(set(map(Path, re.findall(r"/usr/share/common-licenses/[\w.-]*\w", text))))
        files = [path for path in (notice, *cited) if path.is_file()]
        yield package, "(a system library, from the distribution's package of that name)", files
