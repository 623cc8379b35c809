"""One package a plant: wires its model to tags, loops, alarms, trips and upsets."""
