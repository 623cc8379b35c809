"""The methanol-water column on screen."""

from pathlib import Path

from ui.display import Display, Switch
from ui.displays.column.diagram import SIZE, symbols

DISPLAY = Display(
    size=SIZE,
    symbols=symbols,
    help=Path(__file__).with_name("help.md"),
    switches=[
        Switch(
            "select.scheme",
            "Control scheme",
            labels={"feedback": "Feedback only", "F1": "F1 · trays 1, 4", "F2": "F2 · trays 5, 6"},
            tips={
                "feedback": "The two composition loops act alone, on analysers that are 5 minutes late.",
                "F1": "Adds feedforward from trays 1 and 4, the most robust pair.",
                "F2": "Adds feedforward from trays 5 and 6, a pair that amplifies every model error.",
            },
        )
    ],
    speed=30,
)
