"""The instructor station: a window of its own that watches and disturbs the present run."""
