"""The commands that need Qt. It is imported only when one of them runs."""

from typing import Annotated

import typer


def register(cli: typer.Typer) -> None:
    cli.command("open")(open_window)


def open_window(
    target: Annotated[
        str | None, typer.Argument(metavar="[SCENARIO]", help='A file, or a name from "plantdrill list".')
    ] = None,
) -> None:
    """Open the window, on a scenario if one is given."""
    from ui.launch import launch

    raise typer.Exit(launch(target))
