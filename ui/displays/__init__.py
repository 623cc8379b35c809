"""One package a plant, each with a `DISPLAY`. Keep it light: the first screen imports them all."""
