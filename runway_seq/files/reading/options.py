"""What a caller hands to the reader, and the refusal that a choice of column would settle."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message

if TYPE_CHECKING:
    import pandas as pd

    from runway_seq.domain.inputs.scenario import Scenario

# The options that a scenario's `[reading]` holds, by its keys.
TABLES = {"column": "columns", "type": "types", "word": "words"}
_LISTS = ("where", "accept")
_LASTING = ("sheet", "encoding", "date_order", "operation", "skip_bad_rows", "strict")
_OF_ONE_RUN = ("date", "departures_from")


class Upload(NamedTuple):
    name: str
    data: bytes
    path: Path | None = None  # if it was read from a file


Readable: TypeAlias = "Path | str | Upload | pd.DataFrame"


@dataclass(frozen=True)
class ReadOptions:
    columns: Mapping[str, str] = field(default_factory=dict)  # field -> header; "" for none
    where: Sequence[str] = ()  # "HEADER=VALUE" or "HEADER!=VALUE"
    date: datetime.date | str | None = None  # a day, or "FIRST/LAST"
    timezone: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    date_order: str | None = None  # dmy or mdy
    types: Mapping[str, str] = field(default_factory=dict)  # code -> type or category
    words: Mapping[str, str] = field(default_factory=dict)  # a status or direction -> its meaning
    accept: Sequence[str] = ()  # the topics of the doubts that are closed
    operation: str | None = None  # of the rows that do not say
    departures_from: str | None = None  # a sheet of the same workbook, else a path
    departures_file: Any = None  # the same, as a `Readable` that is at hand
    skip_bad_rows: bool | None = None
    strict: bool | None = None
    departures: bool = False
    unknown_type: str | None = None  # with one, a table needs no column of types
    # What only the scenario asked for. It may be meant for another file, so it need not fit.
    standing: frozenset[str] = frozenset()

    @property
    def days(self) -> tuple[datetime.date, datetime.date] | None:
        """The first day and the last."""
        if not isinstance(self.date, str):
            day = self.date.date() if isinstance(self.date, datetime.datetime) else self.date
            return None if day is None else (day, day)
        try:
            days = [datetime.date.fromisoformat(part.strip()) for part in self.date.split("/", 1)]
        except ValueError:
            days = []
        if not days or days[-1] < days[0]:
            raise InputError(
                Message(
                    Mention("date"),
                    f" {self.date!r} is no date; write it as 2026-03-02, or the first and the "
                    "last day as 2026-03-02/2026-03-08",
                )
            )
        return days[0], days[-1]

    @property
    def day(self) -> datetime.date | None:
        return self.days[0] if self.days else None

    @property
    def conditions(self) -> Sequence[str]:
        return [self.where] if isinstance(self.where, str) else self.where

    def under(self, scenario: "Scenario", *others: "Scenario") -> "ReadOptions":
        """With all that the scenario says about reading. The options that are set here win.

        The input may be read for `others` too. In several zones, each puts it on its own clock.
        """
        everyone = (scenario, *others)
        readings = [each.reading for each in everyone if each.reading != type(each.reading)()]
        saved, standing = (readings or [scenario.reading])[0], set(self.standing)
        if any(reading != saved for reading in readings):
            raise InputError(
                "the scenarios differ in their [reading], so they would not plan the same "
                "traffic; make those tables equal"
            )
        changes: dict[str, Any] = {}
        for key, name in TABLES.items():
            changes[name] = {**getattr(saved, key), **getattr(self, name)}
        standing |= {f"column {name}" for name in saved.column if name not in self.columns}
        picked = {_picks(text) for text in self.conditions} - {None}
        where = [t for t in saved.where if t not in self.conditions and _picks(t) not in picked]
        standing |= {f"where {text}" for text in where}
        for key in (*_LASTING, *_OF_ONE_RUN):
            if getattr(self, key) is None and getattr(saved, key) is not None:
                changes[key] = getattr(saved, key)
                standing.add(key)
        return replace(
            self,
            **changes,
            where=(*where, *self.conditions),
            accept=tuple(dict.fromkeys((*saved.accept, *self.accept))),
            timezone=scenario.timezone if len({s.timezone for s in everyone}) == 1 else None,
            departures=any(each.departures for each in everyone),
            unknown_type=scenario.unknown_type if all(s.unknown_type for s in everyone) else None,
            standing=frozenset(standing),
        )

    def given(self) -> dict[str, Any]:
        """By the keys of the settings, as the command line would give them."""
        tables = {k: [f"{a}={b}" for a, b in getattr(self, n).items()] for k, n in TABLES.items()}
        plain = {key: getattr(self, key) for key in (*_LISTS, *_LASTING, *_OF_ONE_RUN, "timezone")}
        second = getattr(self.departures_file, "name", self.departures_from)
        return tables | plain | {"departures_from": second}

    def answered(self, key: str, value: Any) -> dict[str, Any]:
        """The change that a remedy asks for."""
        if key in TABLES:
            left, _, right = value.partition("=") if key == "column" else value.rpartition("=")
            return {TABLES[key]: {**getattr(self, TABLES[key]), left: right}}
        if key in _LISTS:
            return {key: tuple(dict.fromkeys((*getattr(self, key), value)))}
        return {key: value}

    def saved_in(self, scenario: "Scenario") -> "Scenario":
        """The scenario with these options for next week's file, which has another day."""
        kept = {key: getattr(self, name) for key, name in TABLES.items()}
        kept |= {key: getattr(self, key) for key in (*_LISTS, *_LASTING)}
        kept |= {key: getattr(scenario.reading, key) for key in _OF_ONE_RUN}
        return scenario.replace(reading=kept)


def _picks(condition: str) -> str | None:
    """The header, if the condition keeps one of its values."""
    match = re.match(r"([^=]*[^=!])=", condition)
    return match[1].strip().casefold() if match else None


class ColumnNeeded(InputError):  # noqa: N818
    """`--column FIELD=HEADER` would settle this, with one of `headers`."""

    def __init__(
        self, message: str, field: str = "", headers: Sequence[str] = (), problem: str = ""
    ) -> None:
        super().__init__(message)
        self.field, self.headers = field, tuple(headers)
        self.problem = problem  # the message without its advice
