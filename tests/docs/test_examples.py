"""The examples in the manual run as printed."""

import json
import os
import re
import socket
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "docs" / "examples"


def python(*arguments):
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PLANTDRILL_OPCUA_PASSWORD": ""}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, *map(str, arguments)], env=environment, text=True, **pipes)


def figures(process):
    try:
        output, errors = process.communicate(timeout=300)
    finally:
        process.kill()
    assert process.returncode == 0, errors
    return [float(number) for number in re.findall(r"[-+]?\d+\.\d+", output)]


def test_an_outside_controller_moves_the_drum_level_over_opc_ua():
    options = ["--opcua-write", "--opcua-port", 0, "--speed", 60]
    with python(ROOT / "main.py", "run", EXAMPLES / "column.toml", *options) as plant:
        try:
            url = re.search(r"opc\.tcp://127\.0\.0\.1:\d+", plant.stderr.readline())[0]
            (level,) = figures(python(EXAMPLES / "opcua_level_control.py", url))
        finally:
            plant.kill()
    assert level == pytest.approx(60, abs=1.5)


def test_an_outside_controller_holds_a_tray_temperature_through_the_api():
    offset, steam, _bottoms = figures(python(EXAMPLES / "api_temperature_control.py"))
    assert abs(offset) < 0.3
    assert steam > 13.8 + 0.2  # a richer feed has more methanol to boil up than the steady one


def test_with_its_port_in_use_a_run_says_so_and_goes_on(tmp_path):
    scenario = tmp_path / "short.toml"
    scenario.write_text('plant = "column"\nduration = "1 min"\n')
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        run = python(ROOT / "main.py", "run", scenario, "--opcua-port", port, "--speed", "max", "--json")
        output, errors = run.communicate(timeout=300)
    assert errors.startswith(f"OPC UA is off: port {port} is in use")
    assert "Traceback" not in errors
    assert (run.returncode, json.loads(output)["simulated_s"]) == (0, 60)
