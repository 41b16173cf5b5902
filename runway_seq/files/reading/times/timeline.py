"""Puts a table's times on one line of whole seconds, and finds the clock that shows them."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import tzinfo
from itertools import groupby, pairwise

from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.domain.times.dates import EPOCH_DAY
from runway_seq.domain.times.stamps import ANY_YEAR, Stamp, looks_like_a_time, parse_stamp
from runway_seq.domain.times.zones import (
    fixed_zone,
    instants,
    offset_at,
    zone_showing,
)
from runway_seq.domain.wording import printable
from runway_seq.files.layout import Side, beside_eta
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.columns.instants import overnight_legs
from runway_seq.files.reading.doubts import doubt
from runway_seq.files.reading.table.cells import BLANKS, decimal_mark, parse_number
from runway_seq.files.reading.table.faults import Faults
from runway_seq.files.reading.table.headers import in_local_time, in_utc, unit_s
from runway_seq.files.reading.times.midnight import beside_schedule, run_on
from runway_seq.files.reading.times.time_cells import TimeCells
from runway_seq.files.reading.times.zoning import (
    other_clock,
    repeated_hour,
    skipped_hour,
    zone_header,
    zone_of,
)

Times = list[int | None]
Stamps = list[Stamp | None]
Followers = dict[int, tuple[Stamp, int]]  # times that take their day from the row's anchor
MAX_SECONDS = 10**9
_HOUR_S = 3600
_MARKED_LOCAL = re.compile(r"\d\W*(?:l|lt|loc|local)\)?$", re.IGNORECASE)


class Timeline:
    """Reads the ETAs at once. Other columns are then read against them, with `column`."""

    def __init__(
        self,
        columns: Columns,
        faults: Faults,
        landing: Sequence[bool],
        leaving: Mapping[int, str],
        turns: Collection[int],
    ) -> None:
        """`leaving` has the header of each departure's time. `turns` follow their row's arrival."""
        self.table, self.columns, self.faults = columns.table, columns, faults
        self.warnings: list[str] = []
        options = columns.options
        self._asked, self._landing = options.day, landing
        self._leaving, self._turns = leaving, turns
        self._header = columns.headers("eta", "takeoff", "off_block")[0]
        self._date = columns.used.get("date") or columns.used.get("departure_date")
        self._cells = TimeCells(self.table, options, self.warnings)
        self._zone = zone_of(self.table, options)
        self._first_day_s = self._offset_s = 0  # of undated times
        pair = self._header, columns.used.get("scheduled", "")
        self._two_clocks = any(map(in_utc, pair)) and any(map(in_local_time, pair))
        self.clock = Clock()
        self.has_dates = False  # of its own, and not from --date
        self.etas_s = self._read_etas()
        header = zone_header(self.table)
        if header and self.clock.zone is None and len(set(self.table.columns[header]) - BLANKS) > 1:
            told = (
                f"column {printable(header)} names several time zones, but all times were read "
                "as on one clock; if they are not, add their UTC offsets"
            )
            self.warnings.append(doubt(header, told))

    def column(self, header: str, side: Side, faults: Faults | None = None) -> Times:
        faults = self.faults if faults is None else faults
        if self.clock.kind == "seconds":
            return self._plain_seconds(header, faults)
        stamps = enumerate(self._cells.stamps(header, faults))
        return [stamp and self._beside_eta(stamp, side, index, header) for index, stamp in stamps]

    def time_in(self, text: str, index: int, header: str) -> int:
        """A time that an export wrote within a cell."""
        time_s = None
        if self.clock.kind == "seconds":
            time_s = int(text) if re.fullmatch(r"-?\d{1,11}", text) else None
        elif stamp := parse_stamp(text, ANY_YEAR):
            time_s = self._beside_eta(stamp, "before", index, header)
        if time_s is None and index not in self.faults:
            self.faults.add(
                index, header, "holds a time that cannot be read; export the plan again"
            )
        return time_s or 0

    def _beside_eta(self, stamp: Stamp, side: Side, index: int, header: str) -> int | None:
        if (eta_s := self.etas_s[index]) is None:
            return None
        if self.clock.kind == "dated":
            return self._dated_beside(stamp, eta_s, side, index, header)
        if stamp.day is None:
            return self._undated_beside(stamp, eta_s, side)
        self.faults.add(index, header, "has a date, but the ETAs have none; give both one")
        return None

    def _read_etas(self) -> Times:
        header = self._header
        if unit_s(header) and not any(map(looks_like_a_time, self.table.sample(header))):
            return self._all_in_plain_seconds()
        anchors, estimates = self._anchors()
        dated = [stamp.day is not None for stamp in anchors if stamp]
        walls_s = self._dated_walls(anchors) if any(dated) else self._undated_walls(anchors)
        for index, (estimate, early_s) in estimates.items():
            if (scheduled_s := walls_s[index]) is not None:
                walls_s[index] = beside_schedule(estimate.second, scheduled_s, early_s)
                if estimate.offset_s is not None:
                    anchors[index] = estimate
        if not any(dated):
            walls_s = self._from_first_day(walls_s)
            if self._asked is None:
                marked = any(stamp and stamp.offset_s is not None for stamp in anchors)
                self.clock = Clock("clock", fixed_zone(self._offset_s) if marked else self._zone)
                return walls_s
            start_s = (self._asked.toordinal() - EPOCH_DAY) * DAY_S
            walls_s = [None if wall_s is None else start_s + wall_s for wall_s in walls_s]
            anchors = [self._at_first_offset(stamp) for stamp in anchors]
        self.has_dates = any(dated)
        return self._instants(walls_s, anchors)

    def _anchors(self) -> tuple[Stamps, Followers]:
        """For each row the time that fixes its day, and the estimates that take a day from it."""
        stamps: Stamps = [None] * len(self.table.rows)
        estimates: Followers = {}
        if "eta" in self.columns.used:
            stamps, estimates = self._arrivals()
        undated = (
            {i for i, stamp in enumerate(stamps) if stamp and _is_bare(stamp)} if self._date else ()
        )
        if self._leaving:
            self._add_departures(stamps, estimates)
        if self._date and any(stamp and stamp.day is None for stamp in stamps):
            stamps = self._on_days(stamps, self._date, self.faults)
        if "departure_date" in self.columns.used:
            for index in overnight_legs(
                self.columns, [i for i in undated if i not in self._leaving]
            ):
                if stamp := stamps[index]:
                    stamps[index] = stamp._replace(second=stamp.second + DAY_S)
        return stamps, estimates

    def _add_departures(self, stamps: Stamps, estimates: Followers) -> None:
        own = self.columns.headers("takeoff", "off_block")
        spares = {header: Faults(self.table) for header in own}
        read = {header: self._with_own_dates(header, spares[header]) for header in own}
        for index, header in self._leaving.items():
            if header not in read:
                continue
            stamp, planned = read[header][index], read[own[-1]][index]
            if index in self._turns and stamp and _is_bare(stamp) and stamps[index]:
                # A late arrival may land after the time at which it was to leave again.
                estimates[index] = stamp, 3 * _HOUR_S * ("scheduled" in self.columns.used)
                continue
            self.faults.forget(index)
            self.faults.adopt(spares[header], index)
            estimates.pop(index, None)
            stamps[index] = stamp
            if stamp and planned and _is_bare(stamp):
                stamps[index], estimates[index] = planned, (stamp, 6 * _HOUR_S)

    def _arrivals(self) -> tuple[Stamps, Followers]:
        used = self.columns.used
        stamps = self._with_own_dates(used["eta"], self.faults)
        estimates = {}
        # Between UTC and local time, an estimate can seem up to twelve hours early.
        early_s = (12 if self._two_clocks else 6) * _HOUR_S
        if "scheduled" in used:
            # The timetable matters only where it is used, so only there is it at fault.
            spare = Faults(self.table)
            eta_cells = self.table.columns[used["eta"]]
            for index, planned in enumerate(self._with_own_dates(used["scheduled"], spare)):
                estimate = stamps[index]
                if eta_cells[index] in BLANKS:
                    stamps[index] = planned
                    self.faults.adopt(spare, index)
                    if self._two_clocks and planned and not self._can_convert(planned):
                        self.faults.add(index, used["scheduled"], other_clock(used["eta"]))
                elif planned and estimate and _is_bare(estimate):
                    if self._two_clocks:
                        planned = planned._replace(offset_s=estimate.offset_s)
                    stamps[index], estimates[index] = planned, (estimate, early_s)
        return stamps, estimates

    def _can_convert(self, stamp: Stamp) -> bool:
        """Between UTC and local time; that takes a zone and a date."""
        dated = stamp.day is not None or self._asked or self._date
        return bool(dated and self._zone)

    def _with_own_dates(self, header: str, faults: Faults) -> Stamps:
        own = self.columns.own_dates.get(header)
        stamps = self._cells.stamps(header, faults, dated=bool(own or self._date))
        return self._on_days(stamps, own, faults) if own else stamps

    def _on_days(self, stamps: Stamps, header: str, faults: Faults) -> Stamps:
        return [
            Stamp(day, stamp.second, stamp.offset_s) if stamp and stamp.day is None else stamp
            for stamp, day in zip(stamps, self._cells.days(header, faults), strict=True)
        ]

    def _eta_fault(self, index: int, complaint: str) -> None:
        header = self._leaving.get(index, self._header)
        if self.table.columns[header][index] in BLANKS:
            header = self.columns.used.get("scheduled", header)
        self.faults.add(index, header, complaint)

    def _dated_walls(self, stamps: Stamps) -> Times:
        """Seconds since 1970 on the writer's own clock."""
        walls_s: Times = []
        for index, stamp in enumerate(stamps):
            if stamp and isinstance(stamp.day, int):
                walls_s.append(stamp.day * DAY_S + stamp.second)
                continue
            if stamp and index not in self.faults:
                self._eta_fault(index, "has no date, though other rows have; give it one")
            walls_s.append(None)
        return walls_s

    def _undated_walls(self, stamps: Stamps) -> Times:
        offsets_s = [stamp.offset_s for stamp in stamps if stamp and stamp.offset_s is not None]
        self._offset_s = offsets_s[0] if offsets_s else 0
        if offsets_s and not (self._asked and self._zone):
            for index, text in enumerate(self.table.columns[self._header]):
                if _MARKED_LOCAL.search(text):
                    self._eta_fault(
                        index,
                        Message(
                            "is local time, unlike others; give ",
                            Mention("timezone"),
                            " and ",
                            Mention("date"),
                        ),
                    )
        walls_s = [stamp and self._second(stamp) for stamp in stamps]
        if self.table.is_export or any(stamp and stamp.counted for stamp in stamps):
            return list(walls_s)
        order = [i for i, wall_s in enumerate(walls_s) if wall_s is not None and self._landing[i]]
        for rows in self._runs(order):
            running_s, told = run_on([walls_s[index] or 0 for index in rows])
            note = doubt(self._header, f"in column {printable(self._header)} {told}")
            self.warnings += [note] if told and note not in self.warnings else []
            for index, time_s in zip(rows, running_s, strict=True):
                walls_s[index] = time_s
        if self._turns:
            firsts = {self.table.rows[i]: walls_s[i] for i in order if i not in self._turns}
            for index in self._turns:
                walls_s[index] = firsts.get(self.table.rows[index], walls_s[index])
        return list(walls_s)

    def _runs(self, order: list[int]) -> list[list[int]]:
        """The rows that run on together. Departures that are listed apart start the day anew."""
        order = [index for index in order if index not in self._turns] if self._turns else order
        runs = [list(run) for _, run in groupby(order, self._leaving.__contains__)]
        return runs if len(runs) == 2 and min(map(len, runs)) > 2 else [order]

    def _second(self, stamp: Stamp) -> int:
        """An undated time, moved to the offset of the first one."""
        return stamp.second + (0 if stamp.offset_s is None else self._offset_s - stamp.offset_s)

    def _at_first_offset(self, stamp: Stamp | None) -> Stamp | None:
        marked = stamp is not None and stamp.offset_s is not None
        return stamp._replace(offset_s=self._offset_s) if stamp and marked else stamp

    def _from_first_day(self, walls_s: Times) -> Times:
        pairs = zip(walls_s, self._landing, strict=True)
        first_s = min((s for s, lands in pairs if lands and s is not None), default=0)
        self._first_day_s = 0 if self.table.is_export else first_s - first_s % DAY_S
        return [None if wall_s is None else wall_s - self._first_day_s for wall_s in walls_s]

    def _instants(self, walls_s: Times, stamps: Stamps) -> Times:
        times_s: Times = [None] * len(walls_s)
        known_s, offsets_s, bare = [], [], []
        for index, (wall_s, stamp) in enumerate(zip(walls_s, stamps, strict=True)):
            if wall_s is None or stamp is None:
                continue
            if stamp.offset_s is None:
                bare.append((index, wall_s))
            else:
                times_s[index] = wall_s - stamp.offset_s
                if self._landing[index]:
                    known_s.append(wall_s - stamp.offset_s)
                    offsets_s.append(stamp.offset_s)
        zone = self._zone or (zone_showing(known_s, offsets_s) if known_s else None)
        self.clock = Clock("dated", zone)
        if known_s and self._zone is None and not self.table.is_export:
            for index, _ in bare:
                self._eta_fault(
                    index,
                    Message("has no UTC offset, though others have; give ", Mention("timezone")),
                )
        self._localise(bare, zone, times_s)
        return times_s

    def _localise(self, bare: list[tuple[int, int]], zone: tzinfo | None, times_s: Times) -> None:
        repeated = defaultdict(list)
        for index, wall_s in bare:
            if zone is None:
                times_s[index] = wall_s
                continue
            options = instants(wall_s, zone)
            times_s[index] = options[0] if options else wall_s - offset_at(zone, wall_s)
            if not options:
                self._eta_fault(index, skipped_hour(zone))
            elif len(options) > 1 and self._landing[index]:
                repeated[wall_s // DAY_S].append((index, options))
        for night in repeated.values():
            # Where the clocks go back, a list in order steps back once, and that is the change.
            back = [k for k, (a, b) in enumerate(pairwise(night), 1) if b[1] < a[1]]
            for place, (index, options) in enumerate(night):
                if len(back) == 1:
                    times_s[index] = options[place >= back[0]]
                else:
                    self._eta_fault(index, repeated_hour(zone))
            if len(back) == 1:
                row = self.table.rows[night[back[0]][0]]
                told = f"the clocks go back in {zone}: taken to be before row {row}"
                self.warnings.append(doubt("clocks", told, rows=[row]))

    def _dated_beside(
        self, stamp: Stamp, eta_s: int, side: Side, index: int, header: str
    ) -> int | None:
        zone = self.clock.zone
        if isinstance(stamp.day, int):
            wall_s = stamp.day * DAY_S + stamp.second
        else:
            eta_wall_s = eta_s + (
                offset_at(zone, eta_s) if stamp.offset_s is None else stamp.offset_s
            )
            on_its_day_s = eta_wall_s - eta_wall_s % DAY_S + stamp.second
            wall_s = on_its_day_s if stamp.counted else beside_eta(stamp.second, eta_wall_s, side)
        if stamp.offset_s is not None:
            if zone is None:
                self.faults.add(
                    index,
                    header,
                    Message("has a zone, but the ETAs have none; give ", Mention("timezone")),
                )
            return wall_s - stamp.offset_s
        options = instants(wall_s, zone)
        if not options:
            self.faults.add(index, header, skipped_hour(zone))
        return min(options, key=lambda time_s: abs(time_s - eta_s), default=None)

    def _undated_beside(self, stamp: Stamp, eta_s: int, side: Side) -> int:
        if stamp.counted:
            return self._second(stamp) - self._first_day_s
        return beside_eta(self._second(stamp), eta_s, side)

    def _all_in_plain_seconds(self) -> Times:
        spares = {header: Faults(self.table) for header in {self._header, *self._leaving.values()}}
        read = {header: self._plain_seconds(header, faults) for header, faults in spares.items()}
        times_s = []
        for index in range(len(self.table.rows)):
            header = self._leaving.get(index, self._header)
            self.faults.adopt(spares[header], index)
            times_s.append(read[header][index])
        return times_s

    def _plain_seconds(self, header: str, faults: Faults) -> Times:
        cells = self.table.columns[header]
        unit = unit_s(header) or unit_s(self._header) or 1
        mark = decimal_mark(cells, self.table.grid.delimiter)
        known: dict[str, int] = {}
        for text in set(cells) - BLANKS:
            try:
                known[text] = round(parse_number(text, mark, whole=True) * unit)
            except ValueError:
                continue
        known = {text: time_s for text, time_s in known.items() if abs(time_s) <= MAX_SECONDS}
        for index, text in enumerate(cells):
            if text not in known and text not in BLANKS:
                complaint = f"is not a number up to {MAX_SECONDS:,}, as {printable(header)} needs"
                faults.add(index, header, complaint)
        return list(map(known.get, cells))


def _is_bare(stamp: Stamp) -> bool:
    return stamp.day is None and not stamp.counted
