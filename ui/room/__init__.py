"""The control room: everything on screen while a plant runs."""
