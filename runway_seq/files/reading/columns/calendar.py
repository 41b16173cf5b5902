"""Which columns say on what days a flight operates: a date, or weekdays within a period."""

import re

from runway_seq.files.reading.columns import values
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.columns.instants import usual_stay_s
from runway_seq.files.reading.table import sections
from runway_seq.files.reading.table.headers import fields_of, is_another_event, says, words_of
from runway_seq.files.reading.vocabulary import header_words, meanings

SERIES = ("days", "valid", "valid_from", "valid_until", "every_weeks")
_MASK = re.compile("".join(f"[{day}01 ._-]" for day in "1234567") + "|[A-Z._-]{7}")
_SHORT_DATE = re.compile(r"\d\d?\.\d\d?\.|\d\d[/-]\d\d")
_DAY_NUMBER = re.compile(r"4[3-9]\d{3}(?:\.0)?")  # a spreadsheet's, from 2017 to 2036
_NAME = re.compile(r"[^\W\d]{3}|[^\W\d]{2}[, -]")


def find_series(columns: Columns) -> None:
    """Weekdays and periods. `find_dates` lets them go again if each row has a date."""
    _join_weekdays(columns)
    called = columns.candidates("days", values.weekdays)
    called = [header for header in called if columns.share(header, values.weekdays) > 0.5]
    plain = [header for header in columns.free() if _plainly_weekdays(columns, header)]
    columns.take("days", (called + plain)[:1])
    periods = [h for h in columns.free() if columns.holds(h, values.period)]
    columns.take("valid", periods[:1])
    ends = {name: columns.candidates(name, _is_an_end) for name in ("valid_from", "valid_until")}
    ends = {
        n: [h for h in found if columns.share(h, _is_an_end) > 0.5] for n, found in ends.items()
    }
    if all(ends.values()) or "days" in columns.used:
        for name, found in ends.items():
            columns.take(name, found[:1])
        columns.take("every_weeks", columns.candidates("every_weeks"))
    _guess_period(columns)


def _guess_period(columns: Columns) -> None:
    """Two columns of dates beside days of operation, whatever they are called."""
    is_open = all(map(columns.is_open, ("valid", "valid_from", "valid_until", "date")))
    if not is_open or not _has_several_weekdays(columns) or columns.candidates("date"):
        return
    ends = [h for h in columns.free() if holds_dates(columns, h) and not columns.meaning(h)]
    ends = [header for header in ends if not is_another_event(columns.label(header))]
    if len(ends) == 2:
        for name, header in zip(("valid_from", "valid_until"), ends, strict=True):
            columns.take(name, [header])
            columns.ask(header, f"was taken for {name}", (f"{name}=", "if it is not"))


def _is_an_end(cell: str) -> bool:
    return values.is_date(cell) or values.is_midnight(cell) or bool(values.FAR_FUTURE.search(cell))


def _plainly_weekdays(columns: Columns, header: str) -> bool:
    """Under any header. A gate may be 135 and an airline SA, but none is 1.3.5.. or Sat."""
    if not columns.holds(header, values.weekdays) or says(columns.label(header), "describing"):
        return False
    cells = set(() if columns.match(header, "count") else columns.sample(header))
    telling = (c for c in cells if _MASK.fullmatch(c) or (len(cells) > 1 and _NAME.match(c)))
    return any(map(values.weekdays, telling))


def _join_weekdays(columns: Columns) -> None:
    """Seven columns of ticks, from Monday to Sunday."""
    found = {meanings("weekday").get(columns.key(header)): header for header in columns.free()}
    if len(headers := [found[day] for day in "1234567" if day in found]) == 7:
        ticks = zip(*(columns.table.columns[header] for header in headers), strict=True)
        cells = ["".join("Y" if _ticked(cell) else "N" for cell in row) for row in ticks]
        columns.take("days", [columns.join(f"{headers[0]} to {headers[-1]}", headers, cells)])


def _ticked(cell: str) -> bool:
    return bool(re.search(r"[^\s.-]", cell)) and values.flag(cell) is not False


def find_dates(columns: Columns) -> None:
    times = [columns.used[name] for name in ("eta", "scheduled", "time") if name in columns.used]
    leaving = columns.headers("takeoff", "off_block")
    times = times[:2] + (leaving if columns.options.departures else [])
    undated = [header for header in times if columns.share(header, values.has_date) < 1]
    if "scheduled" in columns.used and columns.used["scheduled"] not in undated:
        # An estimate takes its day from the timetable.
        undated = [header for header in undated if header != columns.used["eta"]]
    if undated and columns.is_open("date"):
        _find_date(columns, undated)
    has_period = columns.used.keys() & {"valid", "valid_from"}
    is_dated = not undated or columns.used.keys() & {"date", "departure_date"} or columns.own_dates
    if not undated or (is_dated and not has_period and not _has_several_weekdays(columns)):
        for name in set(SERIES) - columns.named:
            columns.used.pop(name, None)
    elif "date" not in columns.named and (has_period or "days" in columns.used):
        columns.used.pop("date", None)
        columns.used.pop("departure_date", None)


def _has_several_weekdays(columns: Columns) -> bool:
    """With one date for all rows, several weekdays in a cell are still a series."""
    if "days" not in columns.used or len(set(columns.cells("date"))) > 1:
        return False
    return any(len(values.weekdays(c) or ()) > 1 for c in columns.sample(columns.used["days"]))


def holds_dates(columns: Columns, header: str) -> bool:
    label = columns.label(header)
    if says(label, "dates") or columns.meaning(header):
        return (
            max(columns.share(header, test) for test in (values.is_date, values.is_midnight)) > 0.5
        )
    if columns.holds(header, values.is_full_date) or columns.holds(header, values.is_midnight):
        return True
    # 02/03 may be a stand and 46083 an id, but those do not recur under a header that is not known.
    sample = columns.sample(header)
    is_unknown = not (fields_of(label) or says(label, "describing") or says(label, "plain"))
    recurs = 3 < 2 * len(set(sample)) <= len(sample)
    return is_unknown and recurs and columns.holds(header, _is_a_short_date)


def _is_a_short_date(cell: str) -> bool:
    return bool(
        _DAY_NUMBER.fullmatch(cell) or (_SHORT_DATE.fullmatch(cell) and values.is_date(cell))
    )


def _find_date(columns: Columns, undated: list[str]) -> None:
    dated = [header for header in columns.free() if holds_dates(columns, header)]
    for header in undated:
        meaning = columns.meaning(header)
        for other in dated:
            if meaning and (twin := columns.meaning(other)) and twin.stem == meaning.stem:
                columns.own_dates[header] = other
    # The timetable's date also serves the estimate, and the other way round.
    last = [h for h in undated if h not in columns.headers("takeoff", "off_block")][-1:]
    found = [columns.own_dates.pop(header) for header in last if header in columns.own_dates]
    others = [h for h in dated if not is_another_event(columns.label(h))]
    others.sort(key=lambda h: (_is_a_departures(columns, h), not says(columns.label(h), "dates")))
    found += [h for h in columns.candidates("date") if columns.sample(h)] + others
    if found:
        _take_date(columns, found[0])
    elif days := sections.days(columns.table.headings, columns.table.rows):
        columns.used["date"] = columns.join("date in heading", (), days)
    else:
        _join_date_parts(columns)


def _is_a_departures(columns: Columns, header: str) -> bool:
    meaning = columns.meaning(header)
    return bool(meaning and meaning.leaves)


def _take_date(columns: Columns, header: str) -> None:
    label = columns.label(header)
    of_the_flight = columns.key(header).endswith(header_words("columns", "departure_dates"))
    leaves = _is_a_departures(columns, header)
    is_leg = usual_stay_s(columns) < 0
    columns.used["departure_date" if is_leg and (leaves or of_the_flight) else "date"] = header
    if leaves and not is_leg and "eta" in columns.used and not columns.options.departures:
        columns.ask(header, "was taken for the date of arrival, which may be a day later")
    is_called_so = says(label, "dates") or columns.meaning(header) or columns.match(header, "date")
    is_untitled = re.fullmatch(r"column \d+", header)
    if not is_called_so and not is_untitled and len(columns.distinct(header)) > 1:
        columns.ask(header, "was taken for the date", ("date=", "if it is not"))


def _join_date_parts(columns: Columns) -> None:
    keys = {"".join(words_of(columns.label(h))[-1:]): h for h in reversed(columns.free())}
    keys |= {columns.key(header): header for header in columns.free()}
    day = keys.get("dayofmonth") or keys.get("day") or columns.used.get("days", "")
    parts = [keys.get("year"), keys.get("month"), day if "week" not in day.lower() else None]
    if len(headers := list(filter(None, parts))) == 3:
        cells = zip(*(columns.table.columns[header] for header in headers), strict=True)
        dates = ["-".join(part.removesuffix(".0") for part in row) for row in cells]
        columns.used["date"] = columns.join("-".join(headers), headers, dates)
        if columns.used.get("days") == day:
            del columns.used["days"]
