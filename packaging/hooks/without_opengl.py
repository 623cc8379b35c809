"""Runs first in the standalone program.

pyqtgraph imports Qt's OpenGL modules, which take 10 MB, but uses them only when asked to, and PlantDrill
never asks. All that it needs of them meanwhile is a class to derive its unused widgets from.
"""

import sys
from types import ModuleType

for _name in ("PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"):
    sys.modules[_name] = ModuleType(_name)
sys.modules["PySide6.QtOpenGLWidgets"].QOpenGLWidget = type("QOpenGLWidget", (), {})
