"""Errors that a user can cause. Each message is written to be shown as it is."""


class InputError(ValueError):
    """Bad input: a file, a name or a value."""


class CommandError(InputError):
    """A command was refused, and nothing changed."""


class SnapshotError(InputError):
    """A snapshot is damaged, or belongs to another run."""
