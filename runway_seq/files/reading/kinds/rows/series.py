"""A schedule by days of operation and period of validity, as a row for each day that is asked."""

from collections.abc import Sequence
from datetime import timedelta

from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_FLIGHTS
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.times.dates import EPOCH_DAY, date_of
from runway_seq.domain.wording import printable
from runway_seq.files.reading.columns import values
from runway_seq.files.reading.columns.calendar import SERIES
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.columns.instants import usual_stay_s
from runway_seq.files.reading.table.faults import Faults
from runway_seq.files.reading.table.grid import too_large
from runway_seq.files.reading.times.time_cells import TimeCells

_DAY = "day of operation"
_EVERY_DAY = frozenset(range(1, 8))
_LONGEST_LEG = timedelta(days=2)
_Series = tuple[frozenset[int], int | None, int | None, int]  # weekdays, first, last, every n weeks


def unroll(columns: Columns) -> None:
    """Rows for the days around those that are asked for: a leg may land a day after it leaves."""
    if not (headers := columns.headers(*SERIES)):
        return
    faults = Faults(columns.table, skipping=bool(columns.options.skip_bad_rows))
    series = _series(columns, faults)
    if (asked := columns.options.days) is None:
        if len(set(series)) > 1 or faults:
            raise _no_day(columns, headers[0], series)
        return
    faults.refuse_any(range(len(series)))
    columns.table = faults.without_faulty()
    series = [each for index, each in enumerate(series) if index not in faults]
    first, last = (day.toordinal() - EPOCH_DAY for day in asked)
    indices: list[int] = []
    days: list[str] = []
    kinds = set(series)
    for day in range(first - _LONGEST_LEG.days, last + 2):
        if today := {each for each in kinds if _operates(each, day)}:
            indices += [index for index, each in enumerate(series) if each in today]
            days += [date_of(day).isoformat()] * (len(indices) - len(days))
        if len(indices) > 4 * MAX_FLIGHTS:
            raise too_large(columns.table.name)
    if not indices:
        raise _no_day(columns, headers[0], series)
    columns.table = columns.table.take(indices)
    is_leg = usual_stay_s(columns) < 0
    columns.used["departure_date" if is_leg else "date"] = columns.join(_DAY, (), days)
    columns.named.add("date")


def _operates(series: _Series, day: int) -> bool:
    weekdays, first, last, weeks = series
    within = (first is None or first <= day) and (last is None or day <= last)
    return within and (day + 3) % 7 + 1 in weekdays and (day - (first or 0)) // 7 % weeks == 0


def _series(columns: Columns, faults: Faults) -> list[_Series]:
    cells = columns.cells("days")
    # A spreadsheet has made 1 of 0000001, which in such a column is Sunday.
    is_binary = any(cell.count("1") > 1 for cell in set(cells) if set(cell) <= {"0", "1"})
    known = {cell: values.weekdays("01" if is_binary and cell == "1" else cell) for cell in cells}
    known[""] = _EVERY_DAY
    for index, cell in enumerate(cells):
        if known[cell] is None:
            complaint = "is no days of the week; write them as 1.3.5.. or Mon Wed Fri"
            faults.add(index, columns.used["days"], complaint)
    firsts, lasts = _periods(columns, faults)
    weeks = (int(c) if c in ("2", "3", "4") else 1 for c in columns.cells("every_weeks"))
    weekdays = (known[cell] or frozenset() for cell in cells)
    return list(zip(weekdays, firsts, lasts, weeks, strict=True))


def _periods(columns: Columns, faults: Faults) -> list[list[int | None]]:
    used = columns.used
    texts = [columns.cells("valid_from"), columns.cells("valid_until")]
    headers = [used.get(name, "") for name in ("valid_from", "valid_until")]
    if "valid" in used:
        ends = [values.period(cell) or (cell, cell) for cell in columns.cells("valid")]
        texts, headers = [[end[side] for end in ends] for side in (0, 1)], [used["valid"]] * 2
    written = {
        text for side in texts for text in side if text and not values.FAR_FUTURE.search(text)
    }
    reader = TimeCells(columns.table, columns.options, columns.warnings)
    days = reader.days_in(headers[0] or headers[1], written)
    for header, side in zip(headers, texts, strict=True):
        for index, text in enumerate(side):
            if text in written and days[text] is None:
                faults.add(index, header, "is not a date; write it as 2026-03-02")
    return [list(map(days.get, side)) for side in texts]


def _no_day(columns: Columns, header: str, series: Sequence[_Series]) -> InputError:
    firsts = [first for _, first, _, _ in series if first is not None]
    lasts = [last for _, _, last, _ in series if last is not None]
    span = f", from {date_of(min(firsts))}" if firsts else ""
    span += f" to {date_of(max(lasts))}" if lasts else ""
    week = range(min(firsts), min(firsts) + 7) if firsts else ()
    offers = [day for day in week if any(_operates(each, day) for each in set(series))]
    asked = columns.options.date
    return InputError(
        Message(
            f"{columns.table.name} is a schedule by days of operation ",
            f"({columns.shown(header)}{span})",
            f", and none of it operates on {printable(str(asked))}" if asked else "",
            "; pick the day with ",
            Mention("date", "YYYY-MM-DD"),
            ", or several with ",
            Mention("date", "FIRST/LAST"),
            offers=[Remedy("date", date_of(day).isoformat()) for day in offers[:1]],
        )
    )
