"""Runs first in the standalone program.

On Linux, PyInstaller points LD_LIBRARY_PATH at the program's libraries. The loader has read it by now, and
a sound player or a file manager that inherited it could fail on libraries older than its own.
"""

import os
import sys

if sys.platform == "linux":
    os.environ.pop("LD_LIBRARY_PATH", None)
    if "LD_LIBRARY_PATH_ORIG" in os.environ:
        os.environ["LD_LIBRARY_PATH"] = os.environ.pop("LD_LIBRARY_PATH_ORIG")
    os.environ["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # so that a worker process sets its own path again
