"""An outside PI controller holds a tray temperature with the steam when the feed turns rich.

python docs/examples/api_temperature_control.py
"""

from app.api import Simulation

GAIN = 0.15  # g/s of steam for each degree
INTEGRAL_S = 600
PERIOD_S = 10

with Simulation.of_plant("column", seed=1) as column:
    column.write("FIC103.MODE", "AUTO")  # out of cascade: its setpoint is now ours
    target = column.read("TI102.PV")
    integral = column.read("FIC103.SP")
    column.write("upset.feed_methanol", 55)

    while column.time < 2 * 3600 and not column.ended:
        error = target - column.read("TI102.PV")
        integral += GAIN * error * PERIOD_S / INTEGRAL_S
        column.write("FIC103.SP", integral + GAIN * error)
        column.advance(PERIOD_S)

    print(f"Tray 2 is {column.read('TI102.PV') - target:+.2f} degrees from its target")
    print(f"Steam {column.read('FIC103.PV'):.2f} g/s, bottoms {column.read('model.bottom'):.1f} wt%")
