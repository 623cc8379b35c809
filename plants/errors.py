"""How a model says that it cannot go on."""


class ModelError(Exception):
    """A solver failed, or the plant left the range that its equations cover.

    The message is shown to an operator. Raise it before changing any state, so that the run
    freezes at the last good one.
    """
