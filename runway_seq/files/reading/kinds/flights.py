"""A table's rows as flights."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Skipped, Source
from runway_seq.domain.limits import MAX_FLIGHTS
from runway_seq.domain.messages import Mention, Message, Part, Remedy
from runway_seq.domain.times.clock import DAY_S
from runway_seq.domain.times.dates import EPOCH_DAY, date_of
from runway_seq.domain.times.zones import offset_at
from runway_seq.domain.wake.aircraft import types_named
from runway_seq.domain.wording import REPEAT_ROWS, counted, listed, rows_named
from runway_seq.files.layout import OPERATION
from runway_seq.files.reading.columns import ledger, values
from runway_seq.files.reading.columns.calendar import SERIES
from runway_seq.files.reading.columns.fields import RULES, Columns
from runway_seq.files.reading.doubts import doubt
from runway_seq.files.reading.kinds import exported
from runway_seq.files.reading.kinds.past import with_past
from runway_seq.files.reading.kinds.rows import movements, sense, series, skips, twins
from runway_seq.files.reading.kinds.rules import Rules
from runway_seq.files.reading.table.faults import Faults
from runway_seq.files.reading.table.grid import UNREADABLE, too_large
from runway_seq.files.reading.times.timeline import Timeline

_DESCRIBING = ("flight", "type", "category", "eta", *RULES, "runway", "time")
_SIGNS = ("direction", "status", "cancelled", "diverted")
_TOLD = (*_DESCRIBING, "scheduled", "date", "departure_date", *SERIES, "rank", *_SIGNS)
_OF_DEPARTURES = ("route", "ctot", "taxi_s")


class FlightReader:
    """Sorts the rows into flights, skipped rows and rows of other days; then builds the flights.

    `as_scheduled` keeps repeats and refuses rows with no time: a check must see every landing.
    """

    def __init__(self, columns: Columns, *, as_scheduled: bool = False) -> None:
        self._given = columns.table
        ledger.account(columns)
        series.unroll(columns)
        self.moves = movements.movements_in(columns, as_written=as_scheduled)
        self.columns, self.table, options = columns, columns.table, columns.options
        self.faults = Faults(self.table, skipping=bool(options.skip_bad_rows))
        self.names, (self.types, self.categories) = self._names(), aircraft_of(columns)
        self._trusted = as_scheduled and self.table.is_export
        self.reasons = {} if self._trusted else skips.not_flights(columns, self.types, self.moves)
        leaving = self.moves.rows("departure") if options.departures else []
        self.leaving = movements.departure_times(columns, self.moves, leaving) if leaving else {}
        moving = [index not in self.reasons for index in range(len(self.table.rows))]
        self.timeline = Timeline(columns, self.faults, moving, self.leaving, self.moves.turns)
        self.present = self._on_the_days()
        self.etas_s = self._timed(must=as_scheduled)  # of the rows that are flights, by index
        self.twins = twins.Twins(columns, self.names, self.types)
        if not as_scheduled and not self.table.is_export:
            for departs in (False, True) if self.leaving else (False,):
                self._skip(self.twins.among(self._etas_s(departs=departs)))
        if len(self.etas_s) > MAX_FLIGHTS:
            raise too_large(self.table.name)
        self.order = exported.input_order(self.table, list(self.etas_s))

    def _names(self) -> list[str]:
        """Where the flight number is missing, a call sign may stand in."""
        first, *others = [self.table.columns[h] for h in self.columns.headers("flight")] or [()]
        names = list(first) or self.columns.cells("flight")
        for cells in others:
            names = [name or other for name, other in zip(names, cells, strict=True)]
        outbound = self.columns.cells("departure_flight") if self.moves.operations else []
        for index in self.moves.rows("departure"):
            names[index] = outbound[index] or names[index]
        return names

    def _timed(self, *, must: bool) -> dict[int, int]:
        etas_s = {}
        for index in self.present:
            if index in self.reasons:
                continue
            if (eta_s := self.timeline.etas_s[index]) is not None:
                etas_s[index] = eta_s
            elif index in self.faults:
                continue
            elif index in self.leaving:
                self.faults.add(index, self.leaving[index], "is blank; give the departure a time")
            elif must:
                self.faults.add(index, self.columns.used["eta"], "is blank; give the flight a time")
            else:
                self.reasons[index] = skips.NO_TIME
        return etas_s

    def _etas_s(self, *, departs: bool) -> dict[int, int]:
        if not self.leaving:
            return self.etas_s
        return {i: s for i, s in self.etas_s.items() if (i in self.leaving) == departs}

    def _skip(self, reasons: skips.Reasons) -> None:
        self.reasons |= reasons
        for index in reasons:
            self.etas_s.pop(index, None)

    def days(self) -> list[int | None]:
        """Each row's day on the airport's clock."""
        zone = self.timeline.clock.zone
        return [s and (s + offset_at(zone, s)) // DAY_S for s in self.timeline.etas_s]

    def _on_the_days(self) -> Sequence[int]:
        everything, options = range(len(self.table.rows)), self.columns.options
        if options.days is None:
            return everything
        if self.timeline.clock.kind == "seconds":
            told = f": the times of {self.table.name} are plain seconds; omit it"
            raise InputError(Message(Mention("date"), told))
        if not self.timeline.has_dates:
            return everything
        (first, last), days = (day.toordinal() - EPOCH_DAY for day in options.days), self.days()
        known = sorted({day for day in days if day is not None})
        if not any(first <= day <= last for day in known):
            raise InputError(
                Message(
                    Mention("date"),
                    f" {options.date} leaves no row of {self.table.name}; its days "
                    f"{'around that ' * bool(self.columns.headers(*SERIES))}are "
                    f"{listed(map(date_of, known))}",
                    offers=[Remedy("date", str(date_of(day))) for day in known[:3]],
                )
            )
        return [i for i, day in enumerate(days) if day is None or first <= day <= last]

    def flight_list(self, filtered: int) -> FlightList:
        """`filtered` counts the rows that did not get as far as this reader."""
        rules, count = Rules(self.columns, self.timeline), len(self.table.rows)
        headers = self._extra_headers()
        extras = list(zip(*(self.table.columns[h] for h in headers), strict=True))
        fields = zip(
            *(self.table.rows, self.names, self.types, self.categories, self.timeline.etas_s),
            *(*rules.window(), *rules.costs(), rules.runways(), extras or [()] * count),
            *([Flight._field_defaults[name]] * count for name in Flight._fields[12:]),
            strict=True,
        )
        everyone = list(map(partial(tuple.__new__, Flight), fields))  # Flight(*each), but fast
        if self.leaving:
            self._make_departures(everyone, rules)
        if bad := self.faults.refuse_any(i for i in self.present if i not in self.reasons):
            self._skip(bad)
            self.order = [index for index in self.order if index not in bad]
        source = self._source(headers, filtered)
        if not self.order:
            raise nothing_to_plan(source, self.columns)
        flights = tuple(map(everyone.__getitem__, self.order))
        if origins := source.input_rows:
            flights = tuple(
                f if f.name else f._replace(input_row=origins.get(f.row)) for f in flights
            )
        if self.table is not self._given or self.columns.headers(*SERIES):
            flights = _numbered_apart(list(flights))
        arrivals = FlightList(flights, self.timeline.clock, source, exported.separation(self.table))
        arrivals = with_past(arrivals, self.timeline, self.order)
        self.faults.skipping = False  # the past is no row's own
        self.faults.refuse_any(self.order)
        return arrivals

    def _make_departures(self, everyone: list[Flight], rules: Rules) -> None:
        routes, (ctots_s, taxis_s) = self.columns.cells("route"), rules.slots(self.leaving)
        off_block = {h: movements.is_off_block(self.columns, h) for h in set(self.leaving.values())}
        for index, header in self.leaving.items():
            flight = everyone[index]
            if index in self.moves.turns:  # the row's window and runways are those of its landing
                flight = flight._replace(earliest_s=None, latest_s=None, fixed_s=None, runways=())
            everyone[index] = flight._replace(
                operation="departure",
                route=routes[index],
                ctot_s=ctots_s[index],
                taxi_s=taxis_s[index],
                is_off_block=off_block[header],
            )

    def _extra_headers(self) -> list[str]:
        used = self.columns.used
        names = _DESCRIBING + _OF_DEPARTURES * bool(self.leaving)
        taken = {used[name] for name in names if name in used} | self.table.reserved
        taken |= {OPERATION} if self.leaving and used.get("direction") == OPERATION else set()
        taken -= (
            {used.get("type")} if self.columns.options.types and not self.table.is_export else set()
        )
        return [header for header in self.table.columns if header not in taken]

    def _source(self, extra_headers: list[str], filtered: int) -> Source:
        rows, present = self.table.rows, self.present
        found = {Skipped(rows[i], self.reasons[i]) for i in self.reasons.keys() & present}
        skipped = sorted([*found, *self.table.skipped])
        told = _TOLD + ("takeoff", "off_block", *_OF_DEPARTURES) * bool(self.leaving)
        if any(row.reason == twins.CODESHARE for row in skipped):
            told += ("codeshare", "main_flight", "same_aircraft")
        if self.columns.options.date:
            seen = {*map(rows.__getitem__, present), *(row.row for row in self.table.skipped)}
            filtered += len(set(self._given.rows) - seen)
        warnings = list(self._warnings(skipped))
        is_batch = "count" in self.table.columns
        numbers = exported.input_rows if is_batch else exported.distinct_input_rows
        return Source(
            self.table.name,
            {name: self.columns.used[name] for name in told if name in self.columns.used},
            tuple(extra_headers),
            tuple(skipped),
            filtered,
            (*self.table.warnings, *self.columns.warnings, *self.timeline.warnings, *warnings),
            input_rows=numbers(self.table),
        )

    def _warnings(self, skipped: list[Skipped]) -> Iterator[str]:
        yield from skips.unknown_words(self.columns, self.order, only_directions=self._trusted)
        yield from skip_warnings(skipped)
        if rows := sorted({self.table.rows[index] for index in self.twins.retyped}):
            told = (
                "a flight is listed again with another aircraft type, and its first row was used; "
                f"delete whichever is out of date: {rows_named(rows)}"
            )
            yield doubt(self.columns.used["type"], told, rows=rows)
        arriving = self._etas_s(departs=False)
        yield from sense.doubts(
            sense.Traffic(self.columns, self.timeline.clock, self.names, self.types, arriving)
        )
        code_page = self.table.grid.code_page
        worded = [*self.names, *self.types, *self.columns.cells("status")] if code_page else []
        if not "".join(worded).isascii():
            told = f"the text was read as {code_page}, which is a guess"
            answer = Mention("encoding", "NAME"), "if names look wrong"
            yield doubt("encoding", told, answers=[answer])


def skip_warnings(skipped: Sequence[Skipped]) -> Iterator[str]:
    for reason, told in (
        (skips.NO_TIME, "with no time"),
        (twins.REPEAT, "as repeating an earlier flight"),
        (UNREADABLE, "as unreadable"),
    ):
        if rows := [row.row for row in skipped if row.reason.startswith(reason)]:
            yield Message(
                f"skipped {counted(len(rows), 'row')} {told}: {rows_named(rows)}", rows=rows
            )


def _numbered_apart(flights: list[Flight]) -> tuple[Flight, ...]:
    """A series, or a turnaround, makes several flights of one row."""
    if len({flight.row for flight in flights}) < len(flights):
        seen: Counter[int] = Counter()
        for place, flight in enumerate(flights):
            flights[place] = flight._replace(row=flight.row + seen[flight.row] * REPEAT_ROWS)
            seen[flight.row] += 1
    return tuple(flights)


def nothing_to_plan(source: Source, columns: Columns) -> InputError:
    reasons = Counter(row.reason for row in source.skipped)
    if not reasons:
        return InputError(
            f"{source.name} has no flights to plan: the table is empty below its header; add some"
        )
    why = listed(f"{reason}: {count:,}" for reason, count in reasons.items())
    advice: list[Part] = ["check the columns, and name the right ones with ", Mention("column")]
    if "departure" in reasons and not columns.options.departures:
        advice = ["to plan the departures, give ", Remedy("departures", True)]
    told = f"{source.name} has no flights to plan: every row is skipped ({why}); "
    return InputError(Message(told, *advice))


def aircraft_of(columns: Columns) -> tuple[list[str], list[str]]:
    """Types and categories. Where the type is unknown, a second column of types may know it."""
    types, categories = columns.cells("type"), columns.cells("category")
    own = {code.strip().casefold(): meant.strip() for code, meant in columns.options.types.items()}
    for header in columns.headers("type")[1:]:
        unknown = {t for t in set(types) if not values.is_vehicle(t) and t.casefold() not in own}
        for index, spare in enumerate(columns.table.columns[header] if unknown else ()):
            if types[index] in unknown and (spare.casefold() in own or values.is_vehicle(spare)):
                types[index] = spare
    for index, text in enumerate(types if own else ()):
        if meant := own.get((text or categories[index]).casefold().removesuffix(".0")):
            is_type = bool(types_named(meant))
            types[index], categories[index] = (
                meant,
                categories[index] * bool(text) if is_type else meant,
            )
    return types, categories
