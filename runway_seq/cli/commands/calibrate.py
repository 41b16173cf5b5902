"""`runway-seq calibrate`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from runway_seq.cli.options import AsJson, Reading, ScenarioFile, Spacing, Text, option
from runway_seq.cli.outputs import check_output
from runway_seq.cli.terminal import print_json, print_warnings, say, table
from runway_seq.domain.formats import TABLE_SUFFIXES
from runway_seq.domain.wording import counted, either, listed

if TYPE_CHECKING:
    from runway_seq.studies import Calibration

Landed = Annotated[
    Path,
    typer.Argument(
        metavar="LANDED", help="Actual landings, and take-offs if any: type, runway and time."
    ),
]
Output = Annotated[
    Path | None,
    typer.Option(
        "-o",
        "--output",
        metavar="FILE",
        help=f"Write the matrix of landings as {either(TABLE_SUFFIXES)}, or the scenario with "
        "every learnt gap as .toml.",
    ),
]


def calibrate(
    path: Landed,
    *,
    runway: Annotated[Text, option(None, "--runway NAME", "Learn from this runway only.")] = None,
    scenario_file: ScenarioFile = None,
    output: Output = None,
    as_json: AsJson = False,
    spacing: Spacing,
    reading: Reading,
) -> None:
    """Learn the gaps that an airport really flies.

    Estimates the mean gap for each pair of categories when the follower was waiting. Plan with
    the result by giving --separation and the same scheme.

    \b
    Example:
      runway-seq calibrate data/landed.csv --scheme recat-eu -o learnt.csv
    """
    from runway_seq import studies
    from runway_seq.cli.settings import read_options, spaced_scenario, with_reading
    from runway_seq.cli.summary import understood
    from runway_seq.files.export import write_table
    from runway_seq.files.reading import read_landed
    from runway_seq.files.scenario import save_scenario

    check_output(output, (*TABLE_SUFFIXES, ".toml"), (path, scenario_file, *spacing.files))
    scenario = spaced_scenario(scenario_file, spacing)
    zone = with_reading(scenario, reading).timezone
    # The reading options are for this file, so a scenario that is written does not keep them.
    landed = read_landed(path, read_options(reading, scenario.replace(timezone=zone)))
    result = studies.calibrate(landed, scenario, runway=runway)
    whole = output is not None and output.suffix.lower() == ".toml"
    if output and whole:
        save_scenario(result.adopted(scenario), output)
    elif output:
        write_table(result.table(), output)
    if as_json:
        print_json(result.as_json())
        return
    say(*understood(landed.arrivals), "", *_lines(result))
    if output and whole:
        say(f"Wrote {output}; plan with --scenario {output}")
    elif output:
        scheme = f" --scheme {result.scheme}" if result.scheme else ""
        say(f"Wrote {output}; plan with{scheme} --separation {output}")
    if len(result.settings) > 1 and not whole:
        say("To keep the gaps of take-offs too, write a scenario: -o FILE.toml")
    print_warnings(result.warnings)


def _lines(result: "Calibration") -> Iterator[str]:
    from runway_seq.studies.calibration.result import CONFIDENCE, mean_gaps_s

    takeoffs = f" and {counted(result.takeoffs, 'take-off')}" * bool(result.takeoffs)
    yield f"Learnt from {counted(result.landings, 'landing')}{takeoffs} on {listed(result.runways)}"
    rows = [("Gap", "Seen", "Waiting", "Modelled", "Observed", f"{100 * CONFIDENCE:g} % interval")]
    for gap, _, modelled_s, seen, waiting, mean_s, low_s, high_s in result.cells:
        if mean_s is not None:
            times = (f"{modelled_s} s", f"{mean_s:.1f} s", f"{low_s:.1f} to {high_s:.1f} s")
            rows.append((gap.title, f"{seen:,}", f"{waiting:,}", *times))
    yield from ["", *table(rows, "<>"), ""]
    matrix: dict[str, list[str]] = {}
    for cell in result.between_landings:
        mark = "*" if cell.mean_s is None else " "
        matrix.setdefault(cell.gap.leader, []).append(f"{cell.seconds}{mark}")
    header = ("leader", *(f"{name} " for name in matrix))
    yield from table([header, *((name, *row) for name, row in matrix.items())], "<>")
    if any(cell.mean_s is None for cell in result.between_landings):
        yield "* Too few to learn from: the modelled gap, adjusted."
    yield ""
    if means_s := mean_gaps_s(result.between_landings):
        observed_s, model_s = means_s
        yield (
            f"A waiting aircraft landed {observed_s:.1f} s behind its leader on average; the "
            f"model gave {model_s:.1f} s ({100 * (model_s / observed_s - 1):+.1f} %)."
        )
