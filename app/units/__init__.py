"""Each plant's control system and instrument list, in a package of its own."""
