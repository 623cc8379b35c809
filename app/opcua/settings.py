"""Where the server listens and whom it lets in."""

import ipaddress
from dataclasses import dataclass, field

from app.errors import InputError

LOOPBACK = "127.0.0.1"
STANDARD_PORT = 4840  # registered for opc.tcp
SHORTEST_PASSWORD = 8  # characters


class LinkError(InputError):
    """The server could not start. The simulation does not depend on it."""


@dataclass(frozen=True)
class LinkSettings:
    """Settings that break the rule for other addresses cannot be made, so no server can start with them."""

    host: str = LOOPBACK
    port: int = STANDARD_PORT  # 0 takes any free one
    writable: bool = False
    password: str = field(default="", repr=False)  # having one also makes encryption compulsory

    def __post_init__(self) -> None:
        if not 0 <= self.port <= 65535:
            raise InputError(f"an OPC UA port is a number up to 65535, not {self.port}")
        if not self.address.is_loopback and not self.password:
            raise InputError(f"other computers can reach {self.address}, so OPC UA needs a password there")
        if 0 < len(self.password) < SHORTEST_PASSWORD:
            raise InputError(f"the OPC UA password needs at least {SHORTEST_PASSWORD} characters")

    @property
    def address(self) -> ipaddress.IPv4Address | ipaddress.IPv6Address:
        # A name is not looked up: it could mean loopback when checked and something else when bound.
        host = self.host.strip().lower()
        try:
            return ipaddress.ip_address(LOOPBACK if host == "localhost" else host.strip("[]"))
        except ValueError:
            raise InputError(
                f'OPC UA listens on an IP address of this computer, such as {LOOPBACK}, not "{host[:60]}"'
            ) from None

    @property
    def terms(self) -> str:
        return ("read and write" if self.writable else "read-only") + (", encrypted" if self.password else "")

    @property
    def url(self) -> str:
        address = self.address
        return f"opc.tcp://{f'[{address}]' if address.version == 6 else address}:{self.port}"
