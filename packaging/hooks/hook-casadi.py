"""CasADi loads plug-ins by name, so PyInstaller cannot see them. Most of its wheel is unused solvers."""

from pathlib import Path

from PyInstaller.utils.hooks import get_package_paths

PLUG_INS = ("linsol_qr", "rootfinder_newton")

_folder = Path(get_package_paths("casadi")[1])
hiddenimports = ["casadi._casadi"]
binaries = [
    (str(path), "casadi")
    for name in PLUG_INS
    for suffix in ("so", "dll", "dylib")
    if (path := _folder / f"libcasadi_{name}.{suffix}").exists()
]
