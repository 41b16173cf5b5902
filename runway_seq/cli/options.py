"""The options that several commands share. `settings` turns them into a scenario.

Values stay text here: the scenario validates them, as it does those of a file.
"""

from dataclasses import dataclass
from inspect import Parameter, Signature
from pathlib import Path
from types import SimpleNamespace
from typing import Annotated, Any, ClassVar

import typer

from runway_seq.domain.formats import TABLE_SUFFIXES
from runway_seq.domain.settings import SETTINGS, Group, Setting, Traffic, in_group
from runway_seq.domain.wording import either


def option(heading: str | None, flag: str, text: str) -> Any:
    """`flag` is the option as help shows it: its name, and after a space its placeholder."""
    name, _, metavar = flag.partition(" ")
    return typer.Option(
        name, metavar=metavar or None, help=text, rich_help_panel=heading, show_default=False
    )


def declared_option(key: str, heading: str | None = None) -> Any:
    setting = SETTINGS[key]
    flag = setting.flag
    if not setting.metavar and setting.group is not Group.RUN:
        flag += f"/--no-{flag[2:]}"  # to overrule a scenario file
    return option(heading, f"{flag} {setting.metavar}", _help(setting))


def _help(setting: Setting) -> str:
    text = setting.help
    if setting.choices:
        kinds: tuple[Traffic, ...] = ("flights", "batches")
        flights, batches = (either(list(setting.labels(kind))) for kind in kinds)
        same = flights == batches
        text += f" Give {flights}." if same else f" Flights: {flights}. Batches: {batches}."
    if setting.default_text and setting.kind != "switch":
        text += f" Default: {setting.default_text}."
    return text + " Repeat." * (setting.repeats and setting.group is not Group.RUNWAYS)


Text = str | None
Texts = list[str] | None

Input = Annotated[
    Path,
    typer.Argument(
        metavar="INPUT",
        help="Flights or a batch of counts: CSV, XLSX, JSON, XML, SSIM or OR-Library.",
    ),
]
ScenarioFile = Annotated[Path | None, declared_option("scenario")]
AsJson = Annotated[bool, option(None, "--json", "Print one JSON object and nothing else.")]
TableFile = Annotated[
    Path | None,
    typer.Option(
        "-o", "--output", metavar="FILE", help=f"Write the table: {either(TABLE_SUFFIXES)}."
    ),
]


def _attribute(setting: Setting) -> str:
    return setting.flag[2:].replace("-", "_")


def _parameter(setting: Setting) -> Parameter:
    kind: Any = {"switch": bool | None, "table": Path | None}.get(setting.kind, Text)
    if setting.repeats or setting.table:
        kind = Texts
    elif setting.key == "runways":
        kind = int | None
    annotation = Annotated[kind, declared_option(setting.key, setting.group.value)]
    return Parameter(
        _attribute(setting), Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


class Options(SimpleNamespace):
    """An option for each setting of some groups, held under the option's name."""

    settings: ClassVar[list[Setting]]
    __signature__: ClassVar[Signature]

    def __init_subclass__(cls) -> None:
        cls.__signature__ = Signature([_parameter(setting) for setting in cls.settings])

    @property
    def given(self) -> dict[str, Any]:
        """The options that were typed, by key."""
        values = {setting.key: getattr(self, _attribute(setting)) for setting in self.settings}
        return {key: value for key, value in values.items() if value not in (None, [])}

    @property
    def files(self) -> list[Path]:
        return [value for value in self.given.values() if isinstance(value, Path)]


class Reading(Options):
    settings = in_group(Group.READING)

    @property
    def files(self) -> list[Path]:
        return [Path(self.departures_from)] if self.departures_from else []


class Runways(Options):
    settings = in_group(Group.RUNWAYS)


class Spacing(Options):
    settings = in_group(Group.SEPARATION)


class Others(Options):
    settings = in_group(
        *(g for g in Group if g not in (Group.RUNWAYS, Group.SEPARATION, Group.READING, Group.RUN))
    )


@dataclass(frozen=True)
class Rules:
    runway_options: Runways
    spacing: Spacing
    others: Others

    @property
    def files(self) -> list[Path]:
        """The tables that the options name, which no output may overwrite."""
        return self.spacing.files + self.others.files
