"""`runway-seq dashboard`."""

from pathlib import Path
from typing import Annotated

import typer

from runway_seq.cli.options import option


def dashboard(
    path: Annotated[
        Path | None, typer.Argument(metavar="[INPUT]", help="Arrivals to open, not the sample.")
    ] = None,
    port: Annotated[
        int | None, option(None, "--port PORT", "The local port (the first free one from 8501).")
    ] = None,
    no_browser: Annotated[bool, option(None, "--no-browser", "Only print the address.")] = False,
    no_save: Annotated[
        bool, option(None, "--no-save", "Keep no workspace on the disk: a reload starts afresh.")
    ] = False,
) -> None:
    """Open the dashboard in a browser.

    It listens on this machine only. Ctrl-C ends it.

    \b
    Example:
      runway-seq dashboard data/hub-day.csv --port 8600
    """
    from runway_seq.dashboard.launch import launch

    raise typer.Exit(launch(path, port, open_browser=not no_browser, save=not no_save))
