"""`runway-seq separation`."""

from collections.abc import Iterator
from pathlib import Path
from textwrap import wrap
from typing import TYPE_CHECKING, Annotated, Any

from runway_seq.cli.options import AsJson, ScenarioFile, Spacing, TableFile, declared_option, option
from runway_seq.cli.outputs import check_output
from runway_seq.cli.terminal import print_json, say, table
from runway_seq.domain.formats import JSON_FORMAT, TABLE_SUFFIXES

if TYPE_CHECKING:
    from runway_seq.domain.inputs.scenario import Scenario
    from runway_seq.domain.wake.separation import Separation

_TAKE_OFFS = "Show the tables for take-offs too; -o then writes their wake minima."


def separation(
    *,
    departures: Annotated[bool, option("Departures", "--departures", _TAKE_OFFS)] = False,
    departure_separation: Annotated[
        Path | None, declared_option("departure_separation", "Departures")
    ] = None,
    route_separation: Annotated[
        Path | None, declared_option("route_separation", "Departures")
    ] = None,
    scenario_file: ScenarioFile = None,
    output: TableFile = None,
    as_json: AsJson = False,
    spacing: Spacing,
) -> None:
    """Print the separation matrix, in seconds.

    A row is the leader and a column the follower. A matrix written with -o can be edited and
    given back with --separation, or that of take-offs with --departure-separation.

    \b
    Examples:
      runway-seq separation --scheme recat-eu --headwind 20
      runway-seq separation --scheme recat-eu --departures
    """
    from runway_seq.cli.settings import spaced_scenario
    from runway_seq.domain.rules.intervals import separation_of
    from runway_seq.domain.rules.tables import departure_wake_of
    from runway_seq.files.scenario import read_table

    files = {"departure_separation": departure_separation, "route_separation": route_separation}
    check_output(output, TABLE_SUFFIXES, (scenario_file, *spacing.files, *files.values()))
    tables = {key: read_table(key, path) for key, path in files.items() if path}
    scenario = spaced_scenario(scenario_file, spacing).replace(**tables)
    matrix = separation_of(scenario)
    departs = departures or scenario.departures or bool(tables)
    if output:
        from runway_seq.files.export import write_table
        from runway_seq.files.export.frames import matrix_frame

        write_table(matrix_frame(departure_wake_of(scenario) if departures else matrix), output)
    if as_json:
        scheme = None if scenario.separation else scenario.scheme
        document = {"format": JSON_FORMAT, "scheme": scheme, "separation": matrix.to_mapping()}
        print_json(document | (_take_offs_json(scenario) if departs else {}))
    elif departs:
        say("Between landings", *_lines(matrix), *_take_offs(scenario))
    else:
        say(*_lines(matrix))


def _lines(matrix: "Separation") -> list[str]:
    rows = zip(matrix.classes, matrix.seconds, strict=True)
    cells = [(name, *(gap_s or "-" for gap_s in row)) for name, row in rows]
    return table([("leader", *matrix.classes), *cells], "<>")


def _take_offs(scenario: "Scenario") -> Iterator[str]:
    from runway_seq.domain.results.in_words import departure_rules
    from runway_seq.domain.rules.tables import departure_wake_of

    yield from ["", "Wake between take-offs", *_lines(departure_wake_of(scenario))]
    if routes := scenario.route_separation:
        yield from ["", "Between routes", *_lines(routes)]
    yield from ["", *wrap(f"Also at least: {departure_rules(scenario)}.", 80)]


def _take_offs_json(scenario: "Scenario") -> dict[str, Any]:
    from runway_seq.domain.results.in_words import DEPARTURE_GAPS
    from runway_seq.domain.rules.tables import departure_wake_of

    routes = scenario.route_separation
    return {
        "departure_separation": departure_wake_of(scenario).to_mapping(),
        "route_separation": routes and routes.to_mapping(),
        **{key: getattr(scenario, key) for key in DEPARTURE_GAPS},
    }
