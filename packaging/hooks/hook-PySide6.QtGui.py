"""Only the Qt plug-ins that PlantDrill uses. The others would bring GTK, QML and OpenGL drivers with them."""

from pathlib import Path

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

PLUG_INS = {
    *("qxcb", "qwindows", "qcocoa"),
    "qoffscreen",  # PDF reports without a screen
    *("composeplatforminputcontextplugin", "ibusplatforminputcontextplugin"),  # accents and other scripts
    "qxdgdesktopportal",  # the desktop's own file dialogs
    *("qsvg", "qsvgicon"),
}

hiddenimports, _found, _translations = add_qt6_dependencies(__file__)
binaries = [(source, place) for source, place in _found if Path(source).stem.removeprefix("lib") in PLUG_INS]
