"""What a row asks for besides its ETA: its window, costs, runways, slot and taxi time."""

import re
from collections.abc import Callable, Collection
from fractions import Fraction
from typing import TypeVar

from runway_seq.domain.inputs.arrivals import Cost
from runway_seq.domain.messages import Message, Remedy
from runway_seq.domain.wording import quoted
from runway_seq.files.layout import Side
from runway_seq.files.reading.columns import values
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.table.cells import decimal_mark, parse_number, plain_name
from runway_seq.files.reading.table.faults import Faults
from runway_seq.files.reading.table.headers import says, unit_s
from runway_seq.files.reading.times.timeline import Timeline, Times

MAX_COST_PER_S = 10**9
_LONGEST_TAXI_S = 4 * 3600
_MOST_RANKS = 10
_Value = TypeVar("_Value")


class Rules:
    def __init__(self, columns: Columns, timeline: Timeline) -> None:
        self.columns, self.timeline, self.faults = columns, timeline, timeline.faults

    def window(self) -> tuple[Times, Times, Times]:
        """The earliest, the latest and the fixed time."""
        used, table = self.columns.used, self.columns.table
        if "latest" in used and "9999" in "".join(cells := table.columns[used["latest"]]):
            table.columns[used["latest"]] = [
                "" if values.FAR_FUTURE.search(c) else c for c in cells
            ]
        earliest, latest = self._times("earliest", "before"), self._times("latest", "after")
        written = self.columns.cells("earliest") if "latest" in used and "earliest" in used else []
        for index, (text, first_s, last_s) in enumerate(
            zip(written, earliest, latest, strict=False)
        ):
            if first_s is not None and last_s is not None and last_s < first_s:
                complaint = f"is before the earliest time, {quoted(text)}; swap or mend them"
                self.faults.add(index, used["latest"], complaint)
        return earliest, latest, self._times("fixed_time", "after")

    def _times(self, name: str, side: Side, faults: Faults | None = None) -> Times:
        if name not in self.columns.used:
            return [None] * len(self.columns.table.rows)
        return self.timeline.column(self.columns.used[name], side, faults)

    def costs(self) -> tuple[list[Cost | None], list[Cost | None]]:
        """Of a second late, and of a second early."""
        advice = "give a cost per second such as 1 or 2.5"
        late = self._parsed("late_cost", parse_cost, advice, self.faults)
        if "rank" in self.columns.used:
            ranks = self._parsed("rank", parse_cost, "give a rank such as 1 or 2", self.faults)
            last = max((rank for rank in ranks if rank is not None), default=0)
            late = [None if rank is None else last + 1 - rank for rank in ranks]
        elif "late_cost" in self.columns.used and "late_cost" not in self.columns.named:
            self._ask_whether_ranks()
        return late, self._parsed("early_cost", parse_cost, advice, self.faults)

    def _ask_whether_ranks(self) -> None:
        header = self.columns.used["late_cost"]
        cells = {cell.removesuffix(".0") for cell in self.columns.distinct(header)}
        small = set(map(str, range(max(_MOST_RANKS, len(cells)) + 1)))
        if says(header, "ranks") and len(cells) > 1 and cells <= small:
            self.columns.ask(
                header,
                "was read as costs, so the highest goes first; but it may be ranks",
                (f"rank={header}", "if 1 goes first"),
            )

    def runways(self) -> list[tuple[str, ...]]:
        cells = self.columns.cells("runways")
        known = {
            text: tuple(dict.fromkeys(plain_name(text).replace(",", " ").replace(";", " ").split()))
            for text in set(cells)
        }
        known |= {text: () for text in known if text.lower() in ("any", "all", "*")}
        return list(map(known.__getitem__, cells))

    def slots(self, departures: Collection[int]) -> tuple[Times, Times]:
        """The CTOT and the taxi time. An arrival's were those at its origin, and are not read."""
        faults = Faults(self.columns.table)
        unit = self._taxi_unit_s()
        advice = "give the seconds from stand to runway"
        taxis_s = self._parsed("taxi_s", lambda t, mark: _taxi_s(t, mark, unit), advice, faults)
        ctots_s = self._times("ctot", "after", faults)
        for index in departures:
            self.faults.adopt(faults, index)
        return ctots_s, taxis_s

    def _taxi_unit_s(self) -> int:
        header = self.columns.used.get("taxi_s")
        if header is None or unit_s(header):
            return unit_s(header or "") or 1
        cells = [cell for cell in self.columns.sample(header) if ":" not in cell]
        in_minutes = all(re.fullmatch(r"\d\d?(?:[.,]\d+)?", cell) for cell in cells)
        if cells and in_minutes and self.columns.key(header) != "exot":
            self.columns.ask(header, "was read as minutes; for seconds, end its header with _s")
        return 60 if in_minutes else 1

    def _parsed(
        self, name: str, parse: Callable[[str, str], _Value], advice: str, faults: Faults
    ) -> list[_Value | None]:
        cells = self.columns.cells(name)
        texts = dict.fromkeys(filter(None, cells))
        mark = decimal_mark(texts, self.columns.table.grid.delimiter)
        known, complaints = {}, {}
        for text in texts:
            try:
                known[text] = parse(text, mark)
            except ValueError as fault:
                complaints[text] = Message(
                    f"{fault}; {advice}, or leave the column out with ",
                    Remedy("column", f"{name}="),
                )
        for index, text in enumerate(cells if complaints else ()):
            if text in complaints:
                faults.add(index, self.columns.used[name], complaints[text])
        return list(map(known.get, cells))


def _taxi_s(text: str, mark: str, unit: int) -> int:
    if clock := re.fullmatch(r"(\d\d?):([0-5]\d)(?::([0-5]\d))?", text):
        first, second, third = (int(part or 0) for part in clock.groups())
        is_minutes = first and not clock[3]  # nobody taxies for an hour: 12:30 is minutes
        taxi_s = first * 60 + second if is_minutes else first * 3600 + second * 60 + third
    else:
        taxi_s = round(parse_number(text, mark, whole=unit == 1) * unit)
    if not 0 <= taxi_s <= _LONGEST_TAXI_S:
        raise ValueError("is no taxi time")
    return taxi_s


def parse_cost(text: str, mark: str) -> Cost:
    cost = parse_number(text, mark)
    if cost < 0:
        raise ValueError("is negative")
    if cost > MAX_COST_PER_S or 0 < cost < Fraction(1, MAX_COST_PER_S):
        raise ValueError(f"is outside the limits of {1 / MAX_COST_PER_S:g} and {MAX_COST_PER_S:,}")
    # A spreadsheet's 0.30000000000000004 means 0.3.
    if cost.denominator > MAX_COST_PER_S:
        cost = cost.limit_denominator(10**6) or cost.limit_denominator(MAX_COST_PER_S)
    return cost.numerator if cost.denominator == 1 else cost
