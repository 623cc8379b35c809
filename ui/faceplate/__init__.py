"""A tag's faceplate."""
