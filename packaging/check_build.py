"""Unpacks the archive somewhere else, and uses the program there with no Python on the path."""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from asyncua.sync import Client
from contents import ROOT
from standalone import ARCHIVE, FOLDER, size_mb
from trial import PATIENCE_S, Trial, expect

LARGEST_MB = 300


def check_plants(trial: Trial) -> None:
    for plant in trial.check_catalogue():
        result = trial.answer("run", trial.scenario(plant, "30 min"), "--csv", f"{plant}.csv")
        expect((result["simulated_s"], result["ended"]) == (1800, "duration"), f"{plant} gave {result}")


def check_soft_sensor(trial: Trial) -> None:
    trial.run("run", trial.scenario("twin", "90 min"), "--csv", "log.csv")
    estimates = [row["feed_methanol"] for row in trial.answer("estimate", "log.csv")["estimates"]]
    expect(estimates[-1] is not None, f"the soft sensor gave {estimates}")


def check_window(trial: Trial) -> None:
    """OPC UA shows that the plant in the window is running."""
    arguments = ("open", trial.scenario("column", "8 h"), "--opcua-port", "0", "--speed", "10")
    with trial.started(*arguments, screen=True) as process:
        assert process.stderr
        said = next((line for line in process.stderr if "OPC UA" in line), "nothing")
        url = re.search(r"opc\.tcp://\S+", said)
        expect(url, f"the window said {said}")
        with Client(url[0], timeout=60) as client:
            clock = client.get_node("ns=2;s=run.time")
            before = clock.read_value()
            time.sleep(2)
            expect(clock.read_value() > before, "the plant in the window is not running")
        if sys.platform == "linux":
            check_self_contained(process.pid)
            search = ["xdotool", "search", "--sync", "--onlyvisible", "--name", "PlantDrill"]
            window = subprocess.check_output(search, text=True, timeout=PATIENCE_S).split()[0]
            subprocess.run(["xdotool", "windowfocus", "--sync", window, "key", "ctrl+q"], timeout=PATIENCE_S)
            trial.finish(process)
    print("ok  the window, with a plant running and served over OPC UA", flush=True)


def check_self_contained(pid: int) -> None:
    mapped = set(re.findall(r" (/.+)$", Path(f"/proc/{pid}/maps").read_text(), re.MULTILINE))
    borrowed = [path for path in mapped if path.startswith(f"{ROOT}/") or "/lib/python3" in path]
    expect(not borrowed, f"the program loads {borrowed}")


def check(scratch: Path) -> None:
    expect(ARCHIVE.exists(), 'there is nothing to check: run "python3 tasks.py build" first')
    size = size_mb(FOLDER)
    expect(size < LARGEST_MB, f"the folder takes {size:.0f} MB")
    print(f"ok  the folder takes {size:.0f} MB", flush=True)
    place = scratch / "Übungen und Kurse"
    shutil.unpack_archive(ARCHIVE, place)
    trial = Trial(place / "plantdrill" / "plantdrill", scratch / "elsewhere")
    check_plants(trial)
    check_soft_sensor(trial)
    trial.check_drill_and_report()
    trial.run("validate", "mma")
    check_window(trial)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        check(Path(folder).resolve())
