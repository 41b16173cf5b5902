"""`runway-seq plan`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from runway_seq.cli.options import (
    AsJson,
    Input,
    Reading,
    Rules,
    ScenarioFile,
    Text,
    Texts,
    declared_option,
)
from runway_seq.cli.outputs import check_output
from runway_seq.cli.terminal import print_json, print_warnings, say, warn
from runway_seq.domain.formats import PLAN_SUFFIXES

if TYPE_CHECKING:
    from runway_seq.domain.results.plan import Plan

Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "-o",
        "--output",
        metavar="FILE",
        help=f"Write the plan: {', '.join(PLAN_SUFFIXES)}. Repeat.",
    ),
]
SavedScenario = Annotated[Path | None, declared_option("save_scenario")]
Previous = Annotated[Path | None, declared_option("previous", "Replanning")]
FreezeUntil = Annotated[Text, declared_option("freeze_until", "Replanning")]
KeepOrder = Annotated[bool, declared_option("keep_order", "Replanning")]
Release = Annotated[Texts, declared_option("release", "Replanning")]


def plan(
    path: Input,
    *,
    scenario_file: ScenarioFile = None,
    outputs: Outputs = None,
    as_json: AsJson = False,
    saved_scenario: SavedScenario = None,
    rules: Rules,
    previous: Previous = None,
    freeze_until: FreezeUntil = None,
    keep_order: KeepOrder = False,
    release: Release = None,
    reading: Reading,
) -> None:
    """Plan the landings of a flight list or a batch.

    \b
    Examples:
      runway-seq plan data/peak-hour.csv --max-shift 3 -o plan.xlsx
      runway-seq plan data/hub-day.csv --runway 27L --runway 27R --closed 27R=10:00/10:20
      runway-seq plan data/batch.csv --runways 2 --json
    """
    from runway_seq import planning
    from runway_seq.cli import settings
    from runway_seq.cli.progress import Interrupt, search_progress
    from runway_seq.files.reading import ReadOptions, read_arrivals, read_schedule
    from runway_seq.files.scenario import save_scenario

    inputs = (path, previous, scenario_file, *rules.files, *reading.files)
    for output in outputs or []:
        check_output(output, PLAN_SUFFIXES, inputs)
    check_output(saved_scenario, [".toml"], inputs)
    scenario = settings.scenario_of(scenario_file, rules, reading)
    options = settings.read_options(reading, scenario)
    frozen = None if freeze_until is None else settings.moment("--freeze-until", freeze_until)
    arrivals = read_arrivals(path, options)
    # The other reading options describe the input, not an export.
    few = ReadOptions(timezone=options.timezone, strict=options.strict, accept=options.accept)
    before = read_schedule(previous, few) if previous else None
    with Interrupt() as interrupt:
        with search_progress() as report:
            watch = interrupt.stopping(report)
            result = planning.plan(
                arrivals,
                scenario,
                previous=before,
                freeze_until=frozen,
                keep_order=keep_order,
                release=release or (),
                on_progress=watch,
            )
        if saved_scenario:
            save_scenario(scenario, saved_scenario)
        _hand_over(result, outputs or [], saved_scenario, as_json=as_json)
    if result.value is None:
        raise typer.Exit(1)


def _hand_over(
    result: "Plan", outputs: list[Path], saved_scenario: Path | None, *, as_json: bool
) -> None:
    from runway_seq.cli.summary import summary
    from runway_seq.files import export

    written = [saved_scenario] if saved_scenario else []
    for output in outputs:
        if result.value is None:
            warn(f"There is no plan, so {output} was not written.")
        else:
            export.write_plan(result, output)
            written.append(output)
    if as_json:
        print_json(export.plan_json(result))
    else:
        say(*summary(result), *(f"Wrote {file}" for file in written))
        print_warnings(result.warnings)
