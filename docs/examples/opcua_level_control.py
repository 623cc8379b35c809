"""An outside controller holds the column's reflux drum at a new level, over OPC UA.

plantdrill run docs/examples/column.toml --opcua-write --speed 30
python docs/examples/opcua_level_control.py opc.tcp://127.0.0.1:4840
"""

import asyncio
import sys

from asyncua import Client

TARGET = 60.0  # % level
GAIN = 4.0  # % of valve for each % of level
DURATION_S = 900  # simulated


async def control(url: str) -> None:
    async with Client(url) as client:
        clock, state, level, mode, valve = (
            client.get_node(f"ns=2;s={name}")
            for name in ("run.time", "run.state", "LIC101.PV", "LIC101.MODE", "LIC101.OP")
        )
        await mode.write_value("MAN")  # take the valve from the built-in controller
        balance = await valve.read_value()
        began = now = await clock.read_value()
        while now < began + DURATION_S and await state.read_value() != "ended":
            opening = balance + GAIN * (await level.read_value() - TARGET)
            await valve.write_value(min(100.0, max(0.0, opening)))
            await asyncio.sleep(0.05)
            now = await clock.read_value()
        print(f"Drum level {await level.read_value():.1f} %")


if __name__ == "__main__":
    asyncio.run(control(sys.argv[1] if len(sys.argv) > 1 else "opc.tcp://127.0.0.1:4840"))
