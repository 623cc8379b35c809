"""What the command line says of the server. Standard output is left to the command's result."""

import sys

from app.opcua.settings import LinkSettings


def announce_serving(url: str, settings: LinkSettings) -> None:
    print(f"OPC UA at {url} ({settings.terms})", file=sys.stderr, flush=True)


def announce_failure(cause: str) -> None:
    print(f"OPC UA is off: {cause}. The simulation goes on.", file=sys.stderr, flush=True)
