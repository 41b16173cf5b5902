"""What wants to land or take off: a list of flights, or a batch of counts.

Both hold what the input said. Wake classes depend on the scenario, so they come later.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from runway_seq.domain.messages import Doubt
from runway_seq.domain.times.clock import Clock
from runway_seq.domain.wake.separation import Separation
from runway_seq.domain.wording import REPEAT_ROWS, SECOND_FILE_ROWS, rows_named

Cost = int | Fraction
Operation = Literal["arrival", "departure"]


class SeparationClass(NamedTuple):
    """All that decides the gaps of a movement."""

    category: str  # its wake class
    operation: Operation = "arrival"
    route: str = ""  # of a departure, in capitals

    @classmethod
    def of(cls, movement: "Flight | Gone | BatchRow", category: str) -> "SeparationClass":
        departs = movement.operation == "departure"
        return cls(category, movement.operation, movement.route.upper() if departs else "")


class Slot(NamedTuple):
    runway: str
    time_s: int


class Flight(NamedTuple):
    """One landing or take-off. Times are in the seconds of its list's clock; None is not given."""

    row: int  # as a spreadsheet numbers it, but unique within a list: see SECOND_FILE_ROWS
    name: str
    type: str
    category: str
    eta_s: int
    earliest_s: int | None = None
    latest_s: int | None = None
    fixed_s: int | None = None
    late_cost: Cost | None = None  # per second; 1 if not given
    early_cost: Cost | None = None  # per second; the late cost if not given
    runways: tuple[str, ...] = ()  # empty: any
    extra: tuple[str, ...] = ()  # the user's other cells, under `Source.extra_headers`
    frozen: Slot | None = None  # the slot that a replan left it: it is history
    operation: Operation = "arrival"  # a departure's instant is the start of its take-off roll
    route: str = ""
    ctot_s: int | None = None
    taxi_s: int | None = None  # a length of time: from its stand to the runway
    is_off_block: bool = False  # `eta_s` is when it leaves its stand; planning adds the taxi time
    input_row: int | None = None  # of a nameless flight in an export: the row that pins know it by

    @property
    def departs(self) -> bool:
        return self.operation == "departure"

    @property
    def verb(self) -> str:
        return "takes off" if self.departs else "lands"

    @property
    def label(self) -> str:
        """What a message calls this flight."""
        return self.name or rows_named([self.input_row or self.row])

    def weighed(self, weight: Cost) -> "Flight":
        """With its costs multiplied."""
        late = weight * (1 if self.late_cost is None else self.late_cost)
        early = None if self.early_cost is None else weight * self.early_cost
        return self._replace(late_cost=late, early_cost=early)


class Gone(NamedTuple):
    """A flight that moved before the freeze time and has left the list. Its wake has not."""

    label: str
    type: str
    category: str
    slot: Slot
    operation: Operation = "arrival"
    route: str = ""

    @property
    def verb(self) -> str:
        return "took off" if self.operation == "departure" else "landed"


class BatchRow(NamedTuple):
    row: int
    type: str
    category: str
    aircraft: int
    operation: Operation = "arrival"
    route: str = ""

    @property
    def label(self) -> str:
        """What a pattern calls these aircraft."""
        return self.type or self.category


class Skipped(NamedTuple):
    row: int
    reason: str


@dataclass(frozen=True)
class Source:
    """Where arrivals came from, and how they were understood."""

    name: str = "arrivals"
    columns: Mapping[str, str] = field(default_factory=dict)  # field -> header
    extra_headers: tuple[str, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    filtered: int = 0
    warnings: tuple[str, ...] = ()
    # In an export: its own row -> the row of the file that was planned, which pins refer to.
    input_rows: Mapping[int, int] = field(default_factory=dict)
    departures: "Source | None" = None  # a second file or sheet

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return tuple(warning for warning in self.warnings if isinstance(warning, Doubt))

    def input_row(self, row: int) -> int:
        return self.input_rows.get(row, row)

    def locate(self, row: int, field_name: str) -> str:
        """The start of a message about one cell."""
        row %= REPEAT_ROWS
        if self.departures and row >= SECOND_FILE_ROWS:
            return self.departures.locate(row - SECOND_FILE_ROWS, field_name)
        return f"{self.name} row {row}, column {self.columns.get(field_name, field_name)}"


@dataclass(frozen=True)
class FlightList:
    flights: tuple[Flight, ...]  # in file order; never empty
    clock: Clock = field(default_factory=Clock)
    source: Source = field(default_factory=Source)
    separation: Separation | None = None  # an OR-Library file brings its own
    # What a replan inherits, and its exports pass on. Only the frozen land before the freeze time.
    freeze_s: int | None = None
    gone: tuple[Gone, ...] = ()


@dataclass(frozen=True)
class Batch:
    rows: tuple[BatchRow, ...]  # in file order; every count is at least 1
    source: Source = field(default_factory=Source)


Arrivals = FlightList | Batch


@dataclass(frozen=True)
class Schedule:
    """Flights with the runway and time that someone gave them: an export, read back."""

    arrivals: FlightList
    slots: tuple[Slot, ...]  # one for each flight, in the same order
