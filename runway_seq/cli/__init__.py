"""The command line. Commands import what they need when they run, so that `--help` is instant."""

import atexit
import gc
import os
import sys
from typing import Annotated

import typer

from runway_seq.cli.commands.calibrate import calibrate
from runway_seq.cli.commands.check import check
from runway_seq.cli.commands.dashboard import dashboard
from runway_seq.cli.commands.inspect import inspect
from runway_seq.cli.commands.plan import plan
from runway_seq.cli.commands.separation import separation
from runway_seq.cli.commands.studies import capacity, compare, stress
from runway_seq.cli.commands.tours import tours
from runway_seq.cli.commands.warm import warm
from runway_seq.cli.grouping import SectionedCommand, spread_groups
from runway_seq.cli.terminal import say, warn
from runway_seq.domain.errors import InputError
from runway_seq.files import samples

BAD_INPUT = 2
INTERNAL_ERROR = 3
_OBJECTS_BETWEEN_COLLECTIONS = 200_000

EXAMPLES = f"""\b
Examples:
  runway-seq dashboard
  runway-seq plan data/hub-day.csv --runways 2 --scheme recat-eu -o plan.csv
  runway-seq check plan.csv --runways 2 --scheme recat-eu
  runway-seq compare data/peak-hour.csv --vary runways=1,2

Exit codes: 0 done; 1 no plan, or a schedule breaks a rule; 2 bad input.

\b
The synthetic samples that the examples call data/ are in
  {samples.FOLDER}
"""

# Plain help: it starts faster than rich's, and reads the same in a pipe.
app = typer.Typer(
    help="Assigns arriving aircraft to runways and landing times that keep wake separation.",
    epilog=EXAMPLES,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (
    plan,
    check,
    inspect,
    separation,
    calibrate,
    compare,
    capacity,
    stress,
    tours,
    dashboard,
    warm,
):
    app.command(cls=SectionedCommand)(spread_groups(command))


def _show_version(asked: bool) -> None:
    if asked:
        from runway_seq import __version__

        say(f"runway-seq {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the command in `sys.argv`, and exit with its code."""
    # The libraries make a million objects that last. To search them for garbage, while they load
    # and again at exit, takes longer than to plan a day.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    try:
        app(prog_name="runway-seq")
    except (InputError, OSError) as fault:  # a full disk is the user's to mend, too
        warn(*f"Error: {fault}".split("\n"))
        sys.exit(BAD_INPUT)
    except Exception as fault:
        if os.environ.get("RUNWAY_SEQ_TRACEBACK"):
            raise
        warn(
            *f"Internal error: {type(fault).__name__}: {fault}".split("\n"),
            "This is a fault in runway-seq. Set RUNWAY_SEQ_TRACEBACK=1 for the details.",
        )
        sys.exit(INTERNAL_ERROR)
