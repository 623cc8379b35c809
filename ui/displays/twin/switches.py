"""The words for the soft sensor's switch."""

from app.units.twin.tags import ESTIMATE
from ui.display import Switch

SENSOR = Switch(
    f"{ESTIMATE}.SWITCH",
    "Soft sensor",
    labels={"on": "On", "off": "Off"},
    tips={"on": "Estimate the feed every 10 minutes.", "off": "Stop estimating, and hold the last value."},
)
