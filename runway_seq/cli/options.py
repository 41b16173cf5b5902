"""The options that several commands share. `settings` turns them into a scenario.

Values stay text here: the scenario validates them, as it does those of a file.
"""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer


def option(heading: str | None, flag: str, text: str) -> Any:
    """`flag` is the option as help shows it: its name, and after a space its placeholder."""
    name, _, metavar = flag.partition(" ")
    return typer.Option(
        name, metavar=metavar or None, help=text, rich_help_panel=heading, show_default=False
    )


Text = str | None
Texts = list[str] | None

Input = Annotated[
    Path,
    typer.Argument(
        metavar="INPUT",
        help="A flight list or a batch of counts (CSV, TSV, XLSX), or an OR-Library file.",
    ),
]
ScenarioFile = Annotated[
    Path | None, option(None, "--scenario FILE", "Settings from a TOML file; options win over it.")
]
AsJson = Annotated[bool, option(None, "--json", "Print one JSON object and nothing else.")]
TableFile = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="FILE", help="Write the table: .csv or .xlsx."),
]

_reading = partial(option, "Reading the input")


@dataclass(frozen=True)
class Reading:
    column: Annotated[
        Texts, _reading("--column FIELD=HEADER", "The column for a field, such as eta=STA. Repeat.")
    ] = None
    where: Annotated[
        Texts, _reading("--where HEADER=VALUE", "Keep only these rows; != drops them. Repeat.")
    ] = None
    date: Annotated[Text, _reading("--date YYYY-MM-DD", "Keep only this day.")] = None
    timezone: Annotated[
        Text, _reading("--timezone ZONE", "The zone of times that name none: Europe/Berlin.")
    ] = None
    sheet: Annotated[Text, _reading("--sheet NAME", "The sheet of a workbook.")] = None


_spacing = partial(option, "Separation")


@dataclass(frozen=True)
class Spacing:
    scheme: Annotated[
        Text, _spacing("--scheme NAME", "icao (default), icao-wtg, recat-eu, faa-cwt or uk.")
    ] = None
    separation: Annotated[
        Path | None, _spacing("--separation FILE", "Your own matrix in seconds, not a scheme.")
    ] = None
    radar_minimum_nm: Annotated[
        Text, _spacing("--radar-minimum NM", "Distance where no wake minimum applies (3).")
    ] = None
    common_path_nm: Annotated[
        Text, _spacing("--common-path NM", "Length of the shared final approach (4).")
    ] = None
    occupancy_s: Annotated[
        Text, _spacing("--occupancy S", "Seconds that a landing holds the runway (50).")
    ] = None
    buffer_s: Annotated[Text, _spacing("--buffer S", "Seconds added to every gap (0).")] = None
    headwind_kt: Annotated[Text, _spacing("--headwind KT", "Wind on final approach (0).")] = None
    speed: Annotated[
        Texts, _spacing("--speed CATEGORY=KT", "A category's approach speed. Repeat.")
    ] = None
    unknown_type: Annotated[
        Text, _spacing("--unknown-type CATEGORY", "Category of unknown types (the worst case).")
    ] = None


_runways = partial(option, "Runways (a rule that names no RUNWAY holds on all; repeat at will)")


@dataclass(frozen=True)
class Runways:
    runways: Annotated[int | None, _runways("--runways N", "N runways, named 1 to N (1).")] = None
    runway: Annotated[Texts, _runways("--runway NAME", "A named runway, such as 27L.")] = None
    closed: Annotated[
        Texts, _runways("--closed RUNWAY=START/END", "No touchdown then: 27L=10:00/10:20.")
    ] = None
    categories: Annotated[
        Texts, _runways("--categories RUNWAY=A,B", "The only categories that it takes.")
    ] = None
    min_spacing: Annotated[
        Texts, _runways("--min-spacing RUNWAY=S", "Least seconds between its landings.")
    ] = None
    last_landed: Annotated[
        Texts, _runways("--last-landed RUNWAY=CATEGORY@TIME", "Just landed: 27L=H@06:59.")
    ] = None
    stagger: Annotated[
        Texts, _runways("--stagger ONE,OTHER=S", "Least seconds across two runways.")
    ] = None
    wake_dependency: Annotated[
        Texts, _runways("--wake-dependency ONE,OTHER", "Wake separation holds across the two.")
    ] = None


_limits = partial(option, "Flights (the value none lifts a scenario's limit)")
_batches = partial(option, "Batches")


@dataclass(frozen=True)
class Limits:
    max_shift: Annotated[
        Text, _limits("--max-shift K", "Places that a flight may move in the queue (no limit).")
    ] = None
    max_delay_s: Annotated[
        Text, _limits("--max-delay S", "Seconds that it may land after its ETA (no limit).")
    ] = None
    max_advance_s: Annotated[
        Text, _limits("--max-advance S", "Seconds that it may land before its ETA (0).")
    ] = None
    pin: Annotated[
        Texts,
        _limits(
            "--pin FLIGHT=RUNWAY@TIME",
            "Fix its runway, time or both: BAW12=27L, BAW12=@10:05, row:7=27L@10:05. Repeat.",
        ),
    ] = None
    use_all_runways: Annotated[
        bool | None, _batches("--use-all-runways/--no-use-all-runways", "Leave no runway idle.")
    ] = None
    segregate: Annotated[
        bool | None, _batches("--segregate/--no-segregate", "Keep each row on one runway.")
    ] = None


_aim = partial(option, "Search")


@dataclass(frozen=True)
class Aim:
    objective: Annotated[
        Text,
        _aim(
            "--objective NAME",
            "Flights: delay (default), makespan or max-delay. "
            "Batches: makespan (default), total or cycle.",
        ),
    ] = None
    method: Annotated[
        Text,
        _aim(
            "--method NAME",
            "optimal (default), fcfs (first come, first served) or, for batches, approx.",
        ),
    ] = None
    priority: Annotated[
        Text, _aim("--priority seats", "Weigh delay by each type's typical seats.")
    ] = None
    time_limit_s: Annotated[
        Text, _aim("--time-limit S", "Then give the best plan so far (20, plus 0.01 a flight).")
    ] = None


@dataclass(frozen=True)
class Rules:
    runway_options: Runways
    spacing: Spacing
    limits: Limits
    aim: Aim
