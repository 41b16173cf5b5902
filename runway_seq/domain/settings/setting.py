"""What is declared of a setting."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal, NamedTuple

from runway_seq.domain.messages import flag_of

# A `table` names a file. A `compound` has a syntax, a parser and a control of its own.
Kind = Literal["switch", "whole", "number", "choice", "text", "table", "compound"]
Traffic = Literal["flights", "batches"]

_UNITS = {"s": "s", "nm": "NM", "kt": "kt"}


class Group(Enum):
    """Settings that are shown together, by their heading in `--help`."""

    RUNWAYS = "Runways (a rule that names no RUNWAY holds on all; repeat at will)"
    SEPARATION = "Separation"
    DEPARTURES = "Departures"
    FLIGHTS = "Flights (the value none lifts a scenario's limit)"
    BATCHES = "Batches"
    SEARCH = "Search"
    READING = "Reading the input"
    RUN = "This run"  # not kept in a scenario; a command declares those that it takes

    @property
    def title(self) -> str:
        return self.value.partition(" (")[0]


class Choice(NamedTuple):
    value: str
    label: str
    only: Traffic | None = None


@dataclass(frozen=True)
class Setting:
    key: str  # ends in its unit; `runway.` or `dependency.` leads a key of those tables
    kind: Kind
    label: str
    help: str
    group: Group
    default: str | float | bool | None = None
    unset: str = ""  # what holds when there is no value
    least: float | None = None
    above: float | None = None
    most: float | None = None
    step: float = 1
    choices: tuple[Choice, ...] = ()
    only: Traffic | None = None
    placeholder: str = ""  # for the value in `--help`, if not the unit
    irregular_flag: str = ""
    repeats: bool = False
    own_control: bool = False  # the dashboard places it by hand
    shapes_scheme: bool = False  # so it has no effect on a matrix of the user's own

    @property
    def table(self) -> str:
        """`runway`, `dependency`, or nothing."""
        return self.key.rpartition(".")[0]

    @property
    def name(self) -> str:
        """The key within its table."""
        return self.key.rpartition(".")[2]

    @property
    def unit(self) -> str:
        return _UNITS.get(self.key.rpartition("_")[2], "")

    @property
    def flag(self) -> str:
        return self.irregular_flag or flag_of(self.key)

    @property
    def metavar(self) -> str:
        plain = {"switch": "", "whole": "N", "number": "N", "table": "FILE"}.get(self.kind, "NAME")
        value = self.placeholder or self.unit.upper() or plain
        owner = {"runway": "RUNWAY", "dependency": "ONE,OTHER"}.get(self.table, "")
        return "=".join(filter(None, [owner, value]))

    @property
    def default_text(self) -> str:
        if self.kind == "switch":
            return "on" if self.default else "off"
        return self.unset if self.default is None else str(self.default)

    def is_for(self, traffic: Traffic) -> bool:
        return self.only in (None, traffic)

    def labels(self, traffic: Traffic | None = None) -> dict[str, str]:
        """The choices for this traffic, or all of them, by value."""
        return {c.value: c.label for c in self.choices if not traffic or c.only in (None, traffic)}
