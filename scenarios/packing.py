"""Packs a snapshot into a scenario file, so that the file stands alone and never has to open another."""

import base64
import textwrap
import zlib

_LARGEST_UNPACKED = 20_000_000  # bytes; stops a small file from filling the memory


def pack(snapshot_json: str) -> str:
    letters = base64.b64encode(zlib.compress(snapshot_json.encode(), 9)).decode()
    return textwrap.fill(letters, 100)


def unpack(packed: str) -> str:
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(
            base64.b64decode("".join(packed.split()), validate=True), _LARGEST_UNPACKED
        )
        if inflater.eof:
            return data.decode()
    except (ValueError, zlib.error):
        pass
    raise ValueError("the snapshot is damaged; choose it again in the scenario editor")
