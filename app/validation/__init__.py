"""Reruns each paper's experiments. A plant's module here has `tables() -> Iterator[Table]`."""
