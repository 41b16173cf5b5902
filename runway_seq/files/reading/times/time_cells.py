"""A column's cells as stamps, with days and months put in one order for the whole file."""

import re
from collections.abc import Iterable, Sequence
from datetime import date

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.times.clock import DAY_S
from runway_seq.domain.times.dates import (
    EPOCH_DAY,
    EXCEL_EPOCH_DAY,
    ORDERS,
    AmbiguousDay,
    Day,
    date_of,
    likeliest_orders,
    parse_day,
    read_days,
)
from runway_seq.domain.times.stamps import Stamp, parse_stamp
from runway_seq.domain.wording import either, printable, quoted
from runway_seq.files.reading.doubts import doubt
from runway_seq.files.reading.options import ReadOptions
from runway_seq.files.reading.table.cells import BLANKS
from runway_seq.files.reading.table.faults import Faults
from runway_seq.files.reading.table.grid import Table
from runway_seq.files.reading.table.headers import date_order, in_utc
from runway_seq.files.reading.table.respelling import respell

NOT_A_TIME = "is not a time; write it as 07:30, 07:30:15 or 2026-03-02T07:30:00Z"
_SHORT_HOURS = {f" {hour}" for hour in range(10)}
_HOURS = {f"{lead}{hour:02}" for hour in range(24) for lead in ("", " ", "T")} | set("0123456789")
_MINUTES_AND_SECONDS = {f"{s // 60:02}:{s % 60:02}": s for s in range(3600)}
_MINUTES_AND_SECONDS |= {f"{minute:02}": minute * 60 for minute in range(60)}
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


class TimeCells:
    def __init__(self, table: Table, options: ReadOptions, warnings: list[str]) -> None:
        self.table, self.warnings = table, warnings
        asked = options.day
        self._asked = asked.toordinal() - EPOCH_DAY if asked else None
        self._year = (asked or date.today()).year
        self._order = options.date_order and options.date_order.lower()
        if self._order not in (None, *ORDERS):
            told = f" {quoted(options.date_order or '')}: give {either(ORDERS)}"
            raise InputError(Message(Mention("date_order"), told))

    def stamps(self, header: str, faults: Faults, *, dated: bool = False) -> list[Stamp | None]:
        """None for a blank or faulty cell. `dated` says that a date column goes with it."""
        cells, past_s = _on_the_hour(self.table.columns[header])
        texts = set(cells) - BLANKS
        spelt, reading = respell(texts, keep_days=not dated)
        if reading:
            self.warnings.append(doubt(header, f"column {printable(header)} was read as {reading}"))
        known = {text: parse_stamp(spelt.get(text, text), self._year) for text in texts}
        if self.table.grid.typed:
            known |= {text: self._midnight(text) for text, stamp in known.items() if not stamp}
        if not self.table.is_export:
            _forget_slips(known)
        days = self._settled(header, {text: stamp.day for text, stamp in known.items() if stamp})
        utc = 0 if in_utc(header) else None
        for text, stamp in known.items() if days or utc == 0 else ():
            if stamp and days.get(text, 0) is not None:
                offset_s = utc if stamp.offset_s is None else stamp.offset_s
                known[text] = Stamp(
                    days.get(text, stamp.day), stamp.second, offset_s, stamp.counted
                )
            else:
                known[text] = None
        complaints = {t: self._complaint(t, t in days) for t, stamp in known.items() if not stamp}
        for index, text in enumerate(cells if complaints else ()):
            if text in complaints:
                faults.add(index, header, complaints[text])
        build = tuple.__new__  # several times as fast as Stamp(...)
        return [
            build(Stamp, (hour[0], hour[1] + more_s, hour[2], hour[3])) if hour and more_s else hour
            for hour, more_s in zip(map(known.get, cells), past_s, strict=True)
        ]

    def days(self, header: str, faults: Faults) -> list[int | None]:
        """A date column. A blank cell has the date above it, as in a sheet with merged cells."""
        cells = self.table.columns[header]
        known = self.days_in(header, set(cells) - BLANKS)
        days: list[int | None] = []
        for index, text in enumerate(cells):
            days.append(known.get(text) if text in known or not days else days[-1])
            if text in known and known[text] is None:
                faults.add(index, header, "is not a date; write it as 2026-03-02")
        if not BLANKS.isdisjoint(cells):
            told = f"a blank in column {printable(header)} has the date above it"
            self.warnings.append(doubt(header, told))
        return days

    def days_in(self, header: str, texts: Iterable[str]) -> dict[str, int | None]:
        written = {text: self._day(text) for text in texts}
        known = {text: day if isinstance(day, int) else None for text, day in written.items()}
        return known | self._settled(header, written)

    def _day(self, text: str) -> Day | None:
        if re.fullmatch(r"[2-7]\d{4}(?:\.\d+)?", text):
            return int(text[:5]) + EXCEL_EPOCH_DAY
        day = parse_day(text.upper().removesuffix(".0"), self._year)
        stamp = parse_stamp(text, self._year) if day is None else None
        return stamp.day if stamp else day

    def _midnight(self, text: str) -> Stamp | None:
        """A workbook does not tell a date from the midnight that starts it."""
        day = self._day(text) if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else None
        return None if day is None else Stamp(day, 0)

    def _complaint(self, text: str, other_order: bool) -> str:
        if other_order:
            return (
                f"is no date with the {_ORDER_NAMES[self._order or 'dmy']}, as the others have it"
            )
        if re.fullmatch(r"\d\d?[.,]\d+", text):
            return "may be decimal hours, or hours and minutes; write it as 07:30"
        if re.fullmatch(r"-?\d{1,5}", text):
            return f"{NOT_A_TIME}, or for plain seconds end the header with _s"
        if parse_day(text.upper(), self._year) is not None and len(text) > 5:
            return Message(
                "has no time of day; add it, or name the time's column with ", Mention("column")
            )
        return NOT_A_TIME

    def _settled(self, header: str, written: dict[str, Day | None]) -> dict[str, int | None]:
        """The day of each text whose date could be read in several ways."""
        ambiguous = {text: day for text, day in written.items() if isinstance(day, AmbiguousDay)}
        if not ambiguous:
            return {}
        distinct = set(ambiguous.values())
        order = date_order(header) or self._order or self._choose_order(header, ambiguous)
        self._order = order
        told = f"the dates have no year, so {self._year} was assumed"
        note = doubt("year", told, answers=[(Mention("date"), "for another")])
        if not all(day.has_year for day in distinct) and not self._asked:
            self.warnings += [note] if note not in self.warnings else []
        read = read_days(distinct, order)
        return {text: read.get(day) for text, day in ambiguous.items()}

    def _choose_order(self, header: str, ambiguous: dict[str, AmbiguousDay]) -> str:
        american = any(re.search(r"/.*[AP]\.?M", text, re.IGNORECASE) for text in ambiguous)
        order, *others = likeliest_orders(set(ambiguous.values()), american, self._asked)
        swapped = sorted(text for text, day in ambiguous.items() if day.dmy != day.mdy)
        if swapped and ({"dmy", "mdy"} & set(others)):
            read = date_of(getattr(ambiguous[swapped[0]], order) or 0)
            written = re.sub(r"(?:^|,? )\d\d?:\d\d\S*(?: [AP]M)?", "", swapped[0]).strip()
            told = (
                f"day and month could be swapped in column {printable(header)}: "
                f"{quoted(written)} was read as {read.day} {read:%B %Y}"
            )
            other = "mdy" if order == "dmy" else "dmy"
            answers = [
                (Remedy("date_order", order), "if so"),
                (Remedy("date_order", other), "if not"),
            ]
            self.warnings.append(doubt("", told, answers=answers))
        return order


def _on_the_hour(cells: Sequence[str]) -> tuple[list[str], list[int]]:
    """Each cell with its minutes and seconds set to zero, and the seconds that this took off.

    Whatever its spelling, a long list then has few different cells, and each is parsed once.
    """
    hours, past_s = [], []
    for text in cells:
        head, _, tail = text.partition(":")
        more_s = _MINUTES_AND_SECONDS.get(tail[:5])
        if head[-3:] not in _HOURS and head[-2:] not in _SHORT_HOURS:
            more_s = None
        elif more_s is not None and len(tail) > 2:
            text = f"{head}:00:00{tail[5:]}"
        elif tail[2:3] != ":" and (more_s := _MINUTES_AND_SECONDS.get(tail[:2])):
            text = f"{head}:00{tail[2:]}"
        hours.append(text)
        past_s.append(more_s or 0)
    return hours, past_s


def _forget_slips(known: dict[str, Stamp | None]) -> None:
    """25:10 belongs in a timetable that runs through the night. Anywhere else it is a slip."""
    late = [
        text
        for text, stamp in known.items()
        if stamp and stamp.counted and re.match(r"(?:2[4-9]|[3-9]\d|\d{3}):", text)
    ]
    if late:
        evening = any(s and DAY_S - 7200 <= s.second <= DAY_S for s in known.values())
        known |= {text: None for text in late if not evening or not re.match(r"2\d:", text)}
