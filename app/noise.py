"""Measurement noise as a pure function of seed, name and time.

It has no state to save, and every branch of a what-if sees the same noise on each instrument.
"""

import zlib

import numpy as np

BLOCK = 512  # draws made at once


class Noise:
    def __init__(self, seed: int, name: str, enabled: bool = True) -> None:
        self._key = (seed % 2**64, zlib.crc32(name.encode()))
        self._enabled = enabled
        self._block: int | None = None
        self._draws = [0.0] * BLOCK

    def at(self, time: int) -> float:
        """A standard normal draw, or 0 when noise is off."""
        block = time // BLOCK
        if block != self._block:
            self._block = block
            if self._enabled:
                generator = np.random.default_rng([*self._key, block % 2**32])
                self._draws = generator.standard_normal(BLOCK).tolist()
        return self._draws[time % BLOCK]
