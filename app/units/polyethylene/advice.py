"""What each of the reactor's alarms tells the operator: causes, consequence and action."""

from app.alarms import Advice

DEVIATION = Advice(
    "The cooler is at its limit or has lost flow, the catalyst rate has changed, or TIC201 is in MAN.",
    "A hotter bed reacts faster and heats itself further.",
    "Check TIC201's mode and output, and both cooler flows. If the water is coldest, cut the catalyst.",
)
COOLING_LIMIT = Advice(
    "The bed makes too much heat, the cooler is fouled, or the cold-water valve is stuck.",
    "Once the water is at its coldest, nothing holds the bed temperature.",
    "Cut the catalyst on FIC201. It acts slowly, so also dilute the ethylene: lower AIC204 or PIC201.",
)
STICKING = Advice(
    "The bed is overheating, or its setpoint is too high for polymer of this density.",
    "The kill gas fires at a margin of 4 K. At 0 K the powder forms sheets and lumps.",
    "Compare TIC201 with TI202. Stop the catalyst and the ethylene; if it still heats, fire the kill gas.",
)
DEW_POINT = Advice(
    "The water is very cold because the rate is high, or the gas is rich in butene.",
    "Butene condenses in the cooler and wets the distributor plate.",
    "Cut the catalyst so that the water warms, or lower the butene ratio.",
)
HIGH_PRESSURE = Advice(
    "The reaction has slowed, a feed valve has stuck open, or the vent is shut.",
    "The kill gas fires at 24 bar.",
    "Check the feeds and the purge nitrogen, and open the vent on HIC201.",
)
LOW_PRESSURE = Advice(
    "The ethylene valve is at its limit or shut, or the vent or blowdown is open.",
    "The rate falls and the gas ratios drift.",
    "Check PIC201, HIC201 and HIC202.",
)
RICH_GAS = Advice(
    "Nitrogen has been lost, or ethylene is replacing vented gas.",
    "The bed reacts faster, and may outrun the cooler.",
    "Check AIC204 and the nitrogen flow, and close in the vent.",
)
LEAN_GAS = Advice(
    "Nitrogen, hydrogen or butene is building up.",
    "Production falls.",
    "Look for a leak into the reactor, and open the vent on HIC201.",
)
HEAVY_BED = Advice(
    "The discharge is blocked or in MAN.",
    "Active catalyst builds up with the bed. The kill gas fires at 84 t.",
    "Restore the discharge. If it stays blocked, stop the catalyst and cut the ethylene.",
)
LIGHT_BED = Advice(
    "More is discharged than is made.",
    "Catalyst leaves before it has worked, and production falls.",
    "Check WIC201, and close in the discharge.",
)
LOW_RECYCLE = Advice(
    "The recycle compressor is failing.",
    "The gas carries all the heat out of the bed. The kill gas fires at 50 %.",
    "Cut the catalyst and the ethylene in proportion.",
)
LOW_WATER = Advice(
    "The cooling-water pump is failing.",
    "With no flow, the bed sticks within about ten minutes.",
    "Watch the cooler's stages. If the flow has stopped, fire the kill gas.",
)
LOW_PRODUCTION = Advice(
    "There is poison in the feed, the catalyst is weak, or the feeder delivers less than it shows.",
    "Catalyst that is added to make up for it overheats the bed when the cause clears.",
    "Find the cause before you raise the catalyst. The Kalman filter shows poison as faster decay.",
)
OLD_ANALYSIS = Advice(
    "The chromatograph has stopped.",
    "The gas ratios are predicted by the model alone, and drift with any leak.",
    "Avoid a grade change, and request laboratory samples more often.",
)
OFF_SPECIFICATION = Advice(
    "A gas ratio or the temperature is off the recipe, or the laboratory has corrected the inference.",
    "The product that is discharged cannot be sold as this grade.",
    "Hydrogen (AIC202) raises the melt index, and butene (AIC203) lowers the density.",
)
