"""`runway-seq inspect`."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated

import typer

from runway_seq.cli.options import AsJson, Input, Reading, ScenarioFile, Text, declared_option
from runway_seq.cli.terminal import print_json, print_warnings, say, table, warn
from runway_seq.domain.formats import JSON_FORMAT
from runway_seq.domain.wording import counted, listed

if TYPE_CHECKING:
    from runway_seq.files.reading.report import Report

_WIDEST = 24  # of a value that is shown


def inspect(
    path: Input,
    *,
    scenario_file: ScenarioFile = None,
    as_json: AsJson = False,
    departures: Annotated[bool | None, declared_option("departures")] = None,
    unknown_type: Annotated[Text, declared_option("unknown_type")] = None,
    reading: Reading,
) -> None:
    """Show how a file is read, and every doubt about it. Plans nothing.

    \b
    Example:
      runway-seq inspect data/hub-day.csv
    """
    from runway_seq.cli import settings
    from runway_seq.domain.inputs.scenario import Scenario
    from runway_seq.files.reading.report import report_on
    from runway_seq.files.scenario import load_scenario

    scenario = load_scenario(scenario_file) if scenario_file else Scenario()
    scenario = settings.with_reading(scenario, reading)
    given = {"departures": departures, "unknown_type": unknown_type}
    scenario = scenario.replace(**{key: value for key, value in given.items() if value is not None})
    report = report_on(path, settings.read_options(reading, scenario))
    if as_json:
        print_json({"format": JSON_FORMAT} | report.as_json())
    else:
        say(*_lines(report))
        print_warnings(w for w in report.warnings if w not in report.doubts)
    if report.refusal:
        warn(*f"Error: {report.refusal}".split("\n"))
        raise typer.Exit(2)


def _lines(report: "Report") -> Iterator[str]:
    found = [counted(count, operation) for operation, count in report.operations.items()]
    yield ", ".join([f"{report.name}: {counted(report.rows, 'row')}", *found])
    if report.columns:
        rows = [
            (header, use, listed((value[:_WIDEST] for value in values), 3))
            for header, use, values in report.columns
        ]
        yield from ["", *table([("Column", "Taken for", "Commonest values"), *rows], "<"), ""]
    if report.filtered:
        yield f"Left out by --where or --date: {counted(report.filtered, 'row')}"
    yield from _tally("Skipped", {reason: len(rows) for reason, rows in report.skipped.items()})
    yield from _tally("Days", report.days)
    yield from _tally("Airports", report.airports)
    yield from _tally("Types", report.types)
    yield from _tally("Unknown types", report.unknown_types)
    if report.doubts:
        yield from ["", f"{counted(len(report.doubts), 'doubt')}:"]
        yield from (f"  {place}. {doubt}" for place, doubt in enumerate(report.doubts, 1))
    elif not report.refusal:
        yield from ["", "No doubts."]


def _tally(title: str, counts: Mapping[str, int]) -> Iterator[str]:
    if counts:
        told = (f"{name or 'blank'} ({count:,})" for name, count in counts.items())
        yield f"{title}: {listed(told, 12)}"
