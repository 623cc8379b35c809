import socket

import pytest
from asyncua.sync import Client
from PySide6.QtCore import Qt

from app.opcua.settings import LinkSettings
from ui.commands import apply_options
from ui.opcua.attach import ServerStatus
from ui.opcua.dialog import ServerDialog
from ui.opcua.switch import ServerState, ServerSwitch

PATIENCE_MS = 60_000


def open_dialog(window, menu):
    next(action for action in menu.actions() if action.text().startswith("OPC UA")).trigger()
    return window.findChild(ServerDialog)


def test_the_dialog_serves_the_open_plant_until_it_is_switched_off(qtbot, window, operate):
    operator = operate("column")
    switch, status = window.findChild(ServerSwitch), operator.room.findChild(ServerStatus)
    assert not (switch.on or status.isVisible())
    dialog = open_dialog(window, operator.room.menu)
    dialog.port.setText("0")
    dialog.writable.setChecked(True)
    operator.click(dialog.toggle)
    qtbot.waitUntil(lambda: switch.state is ServerState.SERVING, timeout=PATIENCE_MS)
    assert switch.url in dialog.status.text()
    with Client(switch.url, timeout=30) as client:
        client.get_node("ns=2;s=LIC101.SP").write_value(60.0)
        qtbot.waitUntil(lambda: status.text() == "OPC UA: read and write, 1 client", timeout=PATIENCE_MS)
    assert operator.read("LIC101.SP") == 60.0
    assert status.isVisible()
    operator.click(dialog.toggle)
    assert not (switch.on or status.isVisible())


@pytest.mark.parametrize(
    ("field", "text", "cause"), [("host", "192.0.2.7", "needs a password"), ("port", "48 40", "whole number")]
)
def test_bad_settings_are_explained_and_start_nothing(qtbot, window, monkeypatch, field, text, cause):
    started = []
    monkeypatch.setattr(window.findChild(ServerSwitch), "switch_on", started.append)
    dialog = open_dialog(window, window.home.menu)
    getattr(dialog, field).setText(text)
    qtbot.mouseClick(dialog.toggle, Qt.MouseButton.LeftButton)
    assert cause in dialog.status.text()
    assert not started


def test_a_port_in_use_brings_up_the_dialog_and_the_plant_runs_at_the_speed_asked(qtbot, window, operate):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        apply_options(7.0, LinkSettings(port=taken.getsockname()[1]), window)
        operator = operate("column")
        qtbot.waitUntil(lambda: window.findChild(ServerDialog) is not None, timeout=PATIENCE_MS)
    assert "is in use" in window.findChild(ServerDialog).status.text()
    operator.advance(5)
    assert (operator.link.frame.time, operator.link.frame.pace.asked) == (5, 7.0)
