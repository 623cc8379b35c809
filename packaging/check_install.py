"""Installs the wheel, then the git URL, in a clean environment, and uses each from another folder."""

import os
import shutil
import subprocess
import tempfile
import venv
import zipfile
from pathlib import Path

from contents import PACKAGES, ROOT, own_files
from trial import Trial, expect


def copy_source(target: Path) -> None:
    """Building in the checkout would leave files there, and put stale ones in the next wheel."""
    for package in PACKAGES:
        shutil.copytree(ROOT / package, target / package)
    for name in ("main.py", "pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, target)


def check(scratch: Path) -> None:
    venv.create(scratch / "environment", with_pip=True)
    programs = scratch / "environment" / ("Scripts" if os.name == "nt" else "bin")

    def pip(*arguments: str | Path) -> None:
        command = [programs / "python", "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments]
        expect(subprocess.call(command, cwd=scratch) == 0, f"pip {arguments}")

    copy_source(scratch / "source")
    pip("wheel", "--no-deps", "--wheel-dir", scratch, scratch / "source")
    (wheel,) = scratch.glob("plantdrill-*.whl")
    with zipfile.ZipFile(wheel) as archive:
        packed = {name for name in archive.namelist() if ".dist-info/" not in name}
    differences = packed ^ {"main.py", *(path.as_posix() for path in own_files())}
    expect(not differences, f"the wheel and the checkout differ in {sorted(differences)}")

    # As constraints, the pins choose versions but install nothing that the wheel forgot to ask for.
    pip("install", "--no-compile", "--constraint", ROOT / "requirements" / "runtime.txt", wheel)
    print(f"Installed {wheel.name}", flush=True)
    trial = Trial(programs / "plantdrill", scratch / "with the wheel")
    trial.check_catalogue()
    trial.check_drill_and_report()

    pip("uninstall", "--yes", "plantdrill")
    pip("install", f"git+{ROOT.as_uri()}")
    print("Installed the last commit from its git URL", flush=True)
    trial = Trial(programs / "plantdrill", scratch / "with git")
    expect(trial.answer("run", "column-tour", "--solution")["passed"], "the tour's model answer did not pass")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        check(Path(folder).resolve())
