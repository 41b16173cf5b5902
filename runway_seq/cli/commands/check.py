"""`runway-seq check`."""

from pathlib import Path
from typing import Annotated

import typer

from runway_seq.cli.options import AsJson, Reading, Rules, ScenarioFile
from runway_seq.cli.terminal import print_json, print_warnings, say
from runway_seq.domain.formats import JSON_FORMAT
from runway_seq.domain.wording import counted

ScheduleFile = Annotated[
    Path,
    typer.Argument(
        metavar="SCHEDULE", help="An exported plan, or any table of flights, runways and times."
    ),
]


def check(
    path: ScheduleFile,
    *,
    scenario_file: ScenarioFile = None,
    as_json: AsJson = False,
    rules: Rules,
    reading: Reading,
) -> None:
    """Audit a schedule, and list every rule that it breaks.

    Give the options that the schedule was planned with.

    \b
    Example:
      runway-seq plan data/peak-hour.csv --scenario data/low-visibility.toml -o plan.csv
      runway-seq check plan.csv --scenario data/low-visibility.toml
    """
    from runway_seq.cli import settings
    from runway_seq.cli.summary import understood
    from runway_seq.domain.checking.audit import audit
    from runway_seq.files.reading import read_plan

    scenario = settings.scenario_of(scenario_file, rules, reading)
    schedule = read_plan(path, settings.read_options(reading, scenario))
    landings, violations, warnings = audit(schedule, scenario)
    if as_json:
        print_json(
            {
                "format": JSON_FORMAT,
                "valid": not violations,
                "landings": landings,
                "violations": [violation._asdict() for violation in violations],
                "skipped": [row._asdict() for row in schedule.arrivals.source.skipped],
                "warnings": warnings,
            }
        )
    else:
        say(*understood(schedule.arrivals), "", *(fault.message for fault in violations))
        if any(violation.rule == "runway" for violation in violations):
            say("Name the schedule's runways with --runway, --runways or --scenario.")
        say(f"{counted(len(violations), 'violation')}." if violations else "Every rule is kept.")
        print_warnings(warnings)
    if violations:
        raise typer.Exit(1)
