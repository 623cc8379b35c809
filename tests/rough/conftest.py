"""The real window, fenced in so that nothing done to it reaches beyond a scratch folder."""

import pytest
from PySide6.QtGui import QDesktopServices

from app.opcua.settings import LinkSettings
from tests.ui import conftest as screens
from ui.alarms import horn
from ui.opcua.switch import ServerSwitch

window = screens.window
operate = screens.operate
operator_of = screens.operator_of


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch, private_user_folders):
    """A home folder with spaces and accents in its name. No other program starts, and no port is public."""
    home = tmp_path / "Åsa Müller é"
    home.mkdir()
    for name in ("HOME", "USERPROFILE", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(home))
    monkeypatch.setenv("PLANTDRILL_HOME", str(home / "Övningar & prov"))
    monkeypatch.setattr(QDesktopServices, "openUrl", staticmethod(lambda url: True))
    monkeypatch.setattr(horn, "play", lambda priority: None)
    switch_on = ServerSwitch.switch_on

    def on_any_free_loopback_port(switch, settings):
        assert settings.address.is_loopback
        switch_on(switch, LinkSettings(port=0, writable=settings.writable))

    monkeypatch.setattr(ServerSwitch, "switch_on", on_any_free_loopback_port)
    return home
