# The PyInstaller recipe for Linux, Windows and macOS. `python3 tasks.py build` runs it.
import runpy
import sys
from pathlib import Path

sys.path.insert(0, SPECPATH)
import contents
import third_party

HOOKS = Path(SPECPATH) / "hooks"

analysis = Analysis(
    [str(contents.ROOT / "main.py")],
    pathex=[str(contents.ROOT)],
    hiddenimports=contents.own_modules(),
    datas=contents.own_data(),
    hookspath=[str(HOOKS)],
    runtime_hooks=[str(HOOKS / "own_libraries.py"), str(HOOKS / "without_opengl.py")],
    excludes=contents.excluded_modules(),
)
# The program is in English only, and draws without OpenGL.
analysis.datas = [entry for entry in analysis.datas if not entry[0].endswith((".qm", ".pyi"))]
analysis.binaries = [entry for entry in analysis.binaries if not entry[0].endswith("opengl32sw.dll")]
if sys.platform == "linux":
    # Each library finds its neighbours without these links, and a USB stick or a shared drive cannot hold them.
    analysis.datas = [entry for entry in analysis.datas if entry[2] != "SYMLINK"]
    analysis.binaries = [entry for entry in analysis.binaries if entry[2] != "SYMLINK"]
third_party.gather(Path(workpath) / "licences", [Path(entry[1]) for entry in analysis.binaries])

modules = PYZ(analysis.pure)


def program(name, console):
    icon = None if sys.platform == "linux" else str(contents.ICON)
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)


programs = [program("plantdrill", console=sys.platform != "darwin")]
if sys.platform == "win32":
    # A Windows program either always has a console or never has one.
    programs.append(program("Start PlantDrill", console=False))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="plantdrill", upx=False)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="PlantDrill.app",
        icon=str(contents.ICON),
        version=runpy.run_path(str(contents.ROOT / "app" / "version.py"))["VERSION"],
        info_plist={"NSHighResolutionCapable": True},
    )
