"""PlantDrill's entry point: the window, or a command."""

import multiprocessing
import os
import sys


def main() -> int:
    multiprocessing.freeze_support()
    # The matrices here are small: BLAS threads would only compete with the scan and the window.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    from app.cli.program import run_program
    from ui.commands import register

    return run_program(sys.argv[1:] or ["open"], register)


if __name__ == "__main__":
    sys.exit(main())
