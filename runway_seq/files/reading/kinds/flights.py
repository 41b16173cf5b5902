"""A table's rows as flights."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from operator import sub

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Cost, Flight, FlightList, Skipped, Source
from runway_seq.domain.limits import MAX_FLIGHTS
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.times.clock import DAY_S
from runway_seq.domain.times.dates import EPOCH_DAY, date_of
from runway_seq.domain.times.zones import offset_at
from runway_seq.domain.wake.aircraft import types_named
from runway_seq.domain.wording import counted, listed, printable, quoted, rows_named
from runway_seq.files.layout import RESERVED, Side
from runway_seq.files.reading.kinds import exported, skips
from runway_seq.files.reading.kinds.past import with_past
from runway_seq.files.reading.options import ReadOptions
from runway_seq.files.reading.table.cells import BLANKS, decimal_mark, parse_number, plain_name
from runway_seq.files.reading.table.columns import RULES, Columns
from runway_seq.files.reading.table.grid import Faults, too_large
from runway_seq.files.reading.table.headers import fields_of
from runway_seq.files.reading.times.timeline import Timeline, Times

MAX_COST_PER_S = 10**9
_DESCRIBING = ("flight", "type", "category", "eta", *RULES, "runway", "time")
_TOLD = (*_DESCRIBING, "scheduled", "date", "direction", "status", "cancelled", "diverted")


class FlightReader:
    """Sorts the rows into flights, skipped rows and rows of other days; then builds the flights.

    `as_scheduled` keeps repeats and refuses rows with no time: a check must see every landing.
    """

    def __init__(
        self, columns: Columns, options: ReadOptions, *, as_scheduled: bool = False
    ) -> None:
        self.columns, self.table = columns, columns.table
        self.faults = Faults(self.table)
        self.names, self.types = _names(columns), aircraft_types_of(columns)
        trusted = as_scheduled and self.table.is_export
        self.reasons = {} if trusted else skips.not_landings(columns, self.types)
        landing = [index not in self.reasons for index in range(len(self.table.rows))]
        self.timeline = Timeline(columns, options, self.faults, landing)
        self.present = self._on_the_day(options)
        self.etas_s: dict[int, int] = {}  # of the rows that land, by index
        for index in self.present:
            eta_s = self.timeline.etas_s[index]
            if index in self.reasons:
                continue
            if eta_s is not None:
                self.etas_s[index] = eta_s
            elif index not in self.faults and as_scheduled:
                self.faults.add(index, columns.used["eta"], "is blank; give the flight a time")
            elif index not in self.faults:
                self.reasons[index] = skips.NO_TIME
        if not as_scheduled and not self.table.is_export:
            self.reasons |= skips.twins(columns, self.names, self.etas_s)
            self.etas_s = {i: s for i, s in self.etas_s.items() if i not in self.reasons}
        if len(self.etas_s) > MAX_FLIGHTS:
            raise too_large(self.table.name)
        self.order = exported.input_order(self.table, list(self.etas_s))

    def days(self) -> list[int | None]:
        """Each row's day on the airport's clock."""
        zone = self.timeline.clock.zone
        return [s and (s + offset_at(zone, s)) // DAY_S for s in self.timeline.etas_s]

    def _on_the_day(self, options: ReadOptions) -> Sequence[int]:
        everything = range(len(self.table.rows))
        if options.day is None:
            return everything
        if self.timeline.clock.kind == "seconds":
            raise InputError(
                Message(
                    Mention("date"), f": the times of {self.table.name} are plain seconds; omit it"
                )
            )
        if not self.timeline.has_dates:
            return everything
        asked, days = options.day.toordinal() - EPOCH_DAY, self.days()
        if asked not in days:
            known = sorted({day for day in days if day is not None})
            raise InputError(
                Message(
                    Mention("date"),
                    f" {options.day} leaves no row of {self.table.name}; its days are "
                    f"{listed(map(date_of, known))}",
                )
            )
        return [index for index in everything if days[index] in (asked, None)]

    def flight_list(self, rows_before_filters: int) -> FlightList:
        earliest, latest = self._times("earliest", "before"), self._times("latest", "after")
        fixed = self._times("fixed_time", "after")
        late, early = self._costs("late_cost"), self._costs("early_cost")
        if "earliest" in self.columns.used and "latest" in self.columns.used:
            self._check_windows(earliest, latest)
        self.faults.refuse_any(index for index in self.present if index not in self.reasons)

        headers = self._extra_headers()
        extras = list(zip(*(self.table.columns[h] for h in headers), strict=True))
        fields = zip(
            *(self.table.rows, self.names, self.types, self.columns.cells("category")),
            *(self.timeline.etas_s, earliest, latest, fixed, late, early, self._runways()),
            extras or [()] * len(self.table.rows),
            *(
                [Flight._field_defaults[name]] * len(self.table.rows)
                for name in Flight._fields[12:]
            ),
            strict=True,
        )
        everyone = list(map(partial(tuple.__new__, Flight), fields))  # Flight(*each), but fast
        source = self._source(headers, rows_before_filters - len(self.present))
        if not self.order:
            raise nothing_to_plan(source)
        flights = tuple(map(everyone.__getitem__, self.order))
        arrivals = FlightList(flights, self.timeline.clock, source, exported.separation(self.table))
        arrivals = with_past(arrivals, self.timeline, self.order)
        self.faults.refuse_any(self.order)
        return arrivals

    def _times(self, name: str, side: Side) -> Times:
        if name not in self.columns.used:
            return [None] * len(self.table.rows)
        return self.timeline.column(self.columns.used[name], side)

    def _check_windows(self, earliest: Times, latest: Times) -> None:
        written = self.columns.cells("earliest")
        for index, (first_s, last_s) in enumerate(zip(earliest, latest, strict=True)):
            if first_s is not None and last_s is not None and last_s < first_s:
                complaint = (
                    f"is before the earliest time, {quoted(written[index])}; swap or mend them"
                )
                self.faults.add(index, self.columns.used["latest"], complaint)

    def _costs(self, name: str) -> list[Cost | None]:
        cells = self.columns.cells(name)
        texts = dict.fromkeys(filter(None, cells))
        mark = decimal_mark(texts, self.table.grid.delimiter)
        costs, complaints = {}, {}
        for text in texts:
            try:
                costs[text] = parse_cost(text, mark)
            except ValueError as fault:
                complaints[text] = Message(
                    f"{fault}; give a cost per second such as 1 or 2.5, or leave the column "
                    "out with ",
                    Remedy("column", f"{name}="),
                )
        for index, text in enumerate(cells if complaints else ()):
            if text in complaints:
                self.faults.add(index, self.columns.used[name], complaints[text])
        return list(map(costs.get, cells))

    def _runways(self) -> list[tuple[str, ...]]:
        cells = self.columns.cells("runways")
        known = {
            text: tuple(dict.fromkeys(plain_name(text).replace(",", " ").replace(";", " ").split()))
            for text in set(cells)
        }
        known |= {text: () for text in known if text.lower() in ("any", "all", "*")}
        return list(map(known.__getitem__, cells))

    def _extra_headers(self) -> list[str]:
        used = self.columns.used
        taken = {used[name] for name in _DESCRIBING if name in used}
        taken |= RESERVED if self.table.is_export else set()
        return [header for header in self.table.columns if header not in taken]

    def _source(self, extra_headers: list[str], filtered: int) -> Source:
        rows, present = self.table.rows, set(self.present)
        skipped = [Skipped(rows[i], reason) for i, reason in self.reasons.items() if i in present]
        skipped = sorted([*skipped, *self.table.comments])
        told = _TOLD + ("codeshare", "main_flight") * any(s.reason == "codeshare" for s in skipped)
        used = {name: self.columns.used[name] for name in told if name in self.columns.used}
        warnings = [
            *self.table.warnings,
            *self.columns.warnings,
            *self.timeline.warnings,
            *self._warnings(skipped),
        ]
        is_batch = "count" in self.table.columns
        return Source(
            self.table.name,
            used,
            tuple(extra_headers),
            tuple(skipped),
            filtered,
            tuple(warnings),
            input_rows=(exported.input_rows if is_batch else exported.distinct_input_rows)(
                self.table
            ),
        )

    def _warnings(self, skipped: list[Skipped]) -> list[str]:
        warnings: list[str] = []
        for reason, told in (
            (skips.NO_TIME, "with no time"),
            (skips.REPEAT, "as repeating an earlier flight"),
        ):
            if rows := [row.row for row in skipped if row.reason == reason]:
                warnings.append(
                    Message(
                        f"skipped {counted(len(rows), 'row')} {told}: {rows_named(rows)}", rows=rows
                    )
                )
        if others := skips.retyped(self.names, self.types, self.timeline.etas_s, self.reasons):
            rows = [self.table.rows[index] for index in others]
            warnings.append(
                Message(
                    "a flight is listed again with another aircraft type, and its first row "
                    f"was used; delete whichever is out of date: {rows_named(rows)}",
                    rows=rows,
                )
            )
        warnings += skips.doubts(self.columns, self.types, self.etas_s)
        code_page = self.table.grid.code_page
        if code_page and not "".join(self.names + self.types).isascii():
            warnings.append(
                f"the text was read as {code_page}; if names look wrong, save it as UTF-8"
            )
        for header, cells in self.table.columns.items():
            count = fields_of(header).get("count")
            if count and not count.needs_proof and not set(cells) <= {"1", *BLANKS}:
                warnings.append(f"column {printable(header)} is not used: each row is one flight")
        ordered_s = sorted(self.etas_s.values())
        gaps_s = list(map(sub, ordered_s[1:], ordered_s))
        if (gap_s := max(gaps_s, default=0)) > 100 * DAY_S and self.timeline.clock.kind == "dated":
            after_s = ordered_s[gaps_s.index(gap_s) + 1]
            row = next(self.table.rows[i] for i, s in self.etas_s.items() if s == after_s)
            warnings.append(
                Message(
                    f"no flight lands in the {gap_s // DAY_S:,} days before row {row}", rows=[row]
                )
            )
        return warnings


def nothing_to_plan(source: Source) -> InputError:
    reasons = Counter(row.reason for row in source.skipped)
    why = listed(f"{reason}: {count:,}" for reason, count in reasons.items())
    state = f"every row is skipped ({why})" if reasons else "the table is empty below its header"
    return InputError(
        f"{source.name} has no flights to plan: {state}; add some, or check the columns"
    )


def _names(columns: Columns) -> list[str]:
    """Where the flight number is missing, a call sign may stand in."""
    headers = columns.headers("flight")
    names = list(columns.table.columns[headers[0]]) if headers else columns.cells("flight")
    for header in headers[1:]:
        if not fields_of(header)["flight"].needs_proof:
            names = [a or b for a, b in zip(names, columns.table.columns[header], strict=True)]
    return names


def aircraft_types_of(columns: Columns) -> list[str]:
    """Where the type is blank or unknown, a second column of types may know it."""
    types = columns.cells("type")
    for header in columns.headers("type")[1:]:
        unknown = {text for text in set(types) if not types_named(text)}
        for index, spare in enumerate(columns.table.columns[header] if unknown else ()):
            if types[index] in unknown and types_named(spare):
                types[index] = spare
    return types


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
