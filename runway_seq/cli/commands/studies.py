"""`runway-seq compare`, `capacity` and `stress`."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from runway_seq.cli.options import (
    AsJson,
    Input,
    Reading,
    Rules,
    ScenarioFile,
    TableFile,
    Text,
    Texts,
    option,
)
from runway_seq.cli.outputs import check_output
from runway_seq.cli.terminal import print_json, print_warnings, say, warn
from runway_seq.domain.formats import TABLE_SUFFIXES

if TYPE_CHECKING:
    from collections.abc import Iterable

    from runway_seq import studies
    from runway_seq.domain.inputs.arrivals import Arrivals
    from runway_seq.domain.inputs.scenario import Scenario

_cases = partial(option, "Cases")
_noise = partial(option, "Noise")
_rolling = partial(option, "Rolling replans")
_workers = partial(option, "Workers")


@dataclass(frozen=True)
class Output:
    output: TableFile = None
    as_json: AsJson = False


@dataclass(frozen=True)
class Where:
    jobs: Annotated[int | None, _workers("--jobs N", "Local processes (one a core).")] = None
    dask: Annotated[Text, _workers("--dask ADDRESS", "Use this running Dask cluster.")] = None


def compare(
    path: Input,
    *,
    vary: Annotated[
        Texts,
        _cases(
            "--vary KEY=A,B",
            "Values of a scenario key, of runways or of growth_percent. Repeat to combine.",
        ),
    ] = None,
    scenario_files: Annotated[
        list[Path] | None, _cases("--scenario FILE", "A scenario. Repeat to compare several.")
    ] = None,
    view: Annotated[
        Text,
        _cases(
            "--view NAME",
            "gains: one more runway, and each scheme. fairness: delay against the shift limit.",
        ),
    ] = None,
    out: Output,
    workers: Where,
    rules: Rules,
    reading: Reading,
) -> None:
    """Plan the same traffic under several settings.

    Each case stands against its own first come, first served.

    \b
    Examples:
      runway-seq compare data/peak-hour.csv --vary runways=1,2 --vary growth_percent=0,20
      runway-seq compare data/peak-hour.csv --view fairness -o fairness.csv
    """
    from runway_seq import studies
    from runway_seq.cli.cases import cases_of
    from runway_seq.cli.progress import announce_compiling, study_progress
    from runway_seq.cli.study_summary import comparison_lines

    cases = cases_of(scenario_files or [], rules, reading, vary or [], view)
    arrivals = _read(
        path,
        reading,
        [case.scenario for case in cases],
        out,
        [*(scenario_files or []), *rules.files],
    )
    with study_progress() as on_progress:
        where = studies.Workers(
            workers.jobs, workers.dask, on_compile=announce_compiling, on_notice=warn
        )
        result = studies.compare(arrivals, cases, workers=where, on_progress=on_progress)
    _report(result, arrivals, comparison_lines(result), out)
    if all(case.value is None for case in result.cases):
        raise typer.Exit(1)


def capacity(
    path: Input, *, scenario_file: ScenarioFile = None, out: Output, rules: Rules, reading: Reading
) -> None:
    """Rate the runways in landings an hour for a fleet mix.

    Gives the rate in random order and in the best order, the pattern that reaches it, and the
    pairs of leader and follower that cost most.

    \b
    Example:
      runway-seq capacity data/hub-day.csv --scheme recat-eu
    """
    from runway_seq import studies
    from runway_seq.cli.settings import scenario_of
    from runway_seq.cli.study_summary import capacity_lines

    scenario = scenario_of(scenario_file, rules, reading)
    arrivals = _read(path, reading, [scenario], out, [scenario_file, *rules.files])
    result = studies.capacity(arrivals, scenario)
    _report(result, arrivals, capacity_lines(result), out)


def stress(
    path: Input,
    *,
    sigma: Annotated[float, _noise("--sigma S", "Standard deviation of the ETAs (60 s).")] = 60,
    runs: Annotated[int, _noise("--runs N", "How many days to draw (100).")] = 100,
    seed: Annotated[int, _noise("--seed K", "The same seed draws the same days (0).")] = 0,
    look_ahead: Annotated[
        int | None,
        _rolling("--look-ahead S", "Also replan as the day runs, knowing only the next S seconds."),
    ] = None,
    freeze: Annotated[
        int | None, _rolling("--freeze S", "Freeze a flight so long before its time (300 s).")
    ] = None,
    scenario_file: ScenarioFile = None,
    out: Output,
    workers: Where,
    rules: Rules,
    reading: Reading,
) -> None:
    """Show the spread of delay when ETAs are off.

    Compares keeping the planned order, replanning, and first come, first served. With
    --look-ahead, also shows how much of the gain is within reach as the day runs.

    \b
    Examples:
      runway-seq stress data/peak-hour.csv --max-shift 3 --sigma 120 --runs 20 --seed 1
      runway-seq stress data/peak-hour.csv --max-shift 3 --runs 5 --look-ahead 1200
    """
    from runway_seq import studies
    from runway_seq.cli.progress import announce_compiling, study_progress
    from runway_seq.cli.settings import scenario_of
    from runway_seq.cli.study_summary import stress_lines

    scenario = scenario_of(scenario_file, rules, reading)
    arrivals = _read(path, reading, [scenario], out, [scenario_file, *rules.files])
    with study_progress() as on_progress:
        result = studies.stress(
            arrivals,
            scenario,
            sigma_s=sigma,
            runs=runs,
            seed=seed,
            look_ahead_s=look_ahead,
            freeze_s=freeze,
            workers=studies.Workers(
                workers.jobs, workers.dask, on_compile=announce_compiling, on_notice=warn
            ),
            on_progress=on_progress,
        )
    _report(result, arrivals, stress_lines(result), out)
    if not any(spread.runs for spread in result.spreads):
        raise typer.Exit(1)


def _read(
    path: Path,
    reading: Reading,
    scenarios: list["Scenario"],
    out: Output,
    others: list[Path | None],
) -> "Arrivals":
    from runway_seq.cli.settings import read_options
    from runway_seq.files.reading import read_arrivals

    check_output(out.output, TABLE_SUFFIXES, [path, *others, *reading.files])
    return read_arrivals(path, read_options(reading, *scenarios))


def _report(
    result: "studies.Comparison | studies.Capacity | studies.Stress",
    arrivals: "Arrivals",
    lines: "Iterable[str]",
    out: Output,
) -> None:
    from runway_seq.cli.summary import understood

    if out.output:
        from runway_seq.files.export import write_table

        write_table(result.table(), out.output)
    if out.as_json:
        print_json(result.as_json())
    else:
        say(*understood(arrivals), "", *lines, *([f"Wrote {out.output}"] if out.output else []))
        print_warnings(result.warnings)
