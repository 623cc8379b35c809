"""The rule for other addresses is checked on the settings alone: nothing here opens a socket."""

import math

import pytest

from app.errors import InputError
from app.opcua.options import PASSWORD_VARIABLE, link_settings, parse_speed
from app.opcua.settings import LinkSettings

OTHERS = ["0.0.0.0", "::", "192.0.2.7", "[2001:db8::7]"]  # every interface; reserved for documentation


@pytest.fixture(autouse=True)
def no_password(monkeypatch):
    monkeypatch.delenv(PASSWORD_VARIABLE, raising=False)


def test_the_server_is_off_unless_asked_for_and_then_read_only_on_loopback():
    assert link_settings(False, False, None, None) is None
    settings = link_settings(True, False, None, None)
    assert (settings.url, settings.writable) == ("opc.tcp://127.0.0.1:4840", False)


@pytest.mark.parametrize("host", ["127.0.0.1", "127.0.0.2", " LocalHost ", "::1", "[::1]"])
def test_loopback_needs_no_password(host):
    assert LinkSettings(host).address.is_loopback


@pytest.mark.parametrize("host", OTHERS)
def test_any_other_address_needs_a_password(host, monkeypatch):
    with pytest.raises(InputError, match=f"needs a password.*{PASSWORD_VARIABLE}"):
        link_settings(True, False, None, host)
    monkeypatch.setenv(PASSWORD_VARIABLE, "long enough")
    settings = link_settings(True, False, None, host)
    assert settings.password == "long enough"
    assert "long enough" not in repr(settings)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"host": ""}, "IP address"),
        ({"host": "classroom.invalid"}, "IP address"),
        ({"port": 65536}, "65535"),
        ({"password": "short"}, "8 characters"),
    ],
)
def test_bad_settings_name_their_cause(settings, cause):
    with pytest.raises(InputError, match=cause):
        LinkSettings(**settings)


@pytest.mark.parametrize(("text", "speed"), [("10", 10), ("2,5", 2.5), ("60x", 60), ("Max", math.inf)])
def test_a_speed_reads_as_typed(text, speed):
    assert parse_speed(text) == speed


@pytest.mark.parametrize("text", ["0", "-1", "nan", "fast", ""])
def test_a_bad_speed_is_refused(text):
    with pytest.raises(InputError, match="--speed"):
        parse_speed(text)
