"""Which columns say when a flight lands or leaves."""

from collections.abc import Sequence
from statistics import median_low

from runway_seq.domain.times.clock import DAY_S
from runway_seq.domain.times.stamps import ANY_YEAR, looks_like_a_time, parse_stamp
from runway_seq.files.reading.columns import values
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.table.cells import BLANKS
from runway_seq.files.reading.table.headers import (
    Rank,
    TimeHeader,
    in_utc,
    is_another_event,
    unit_s,
    words_of,
)
from runway_seq.files.reading.vocabulary import header_words

Timed = dict[str, TimeHeader]
_MOST_GAINED_S = 3 * 3600


def find_times(columns: Columns, *, is_schedule: bool) -> None:
    _join_hours_and_minutes(columns)
    timed = time_columns(columns)
    _find_departure_times(columns, timed)
    if "eta" in columns.used or (not is_schedule and "count" in columns.used):
        return
    arriving = {h: m for h, m in timed.items() if not m.leaves and not _is_vague(m)}
    if is_schedule:
        arriving = {h: m for h, m in arriving.items() if m.rank <= Rank.SCHEDULED and not m.loose}
    if arriving and columns.is_open("eta"):
        _take_best(columns, arriving)
    elif not is_schedule:
        _find_count_or_any_time(columns)


def time_columns(columns: Columns) -> Timed:
    """The free columns whose header and cells both say that they are times."""
    meanings = {h: meaning for h in columns.free() if (meaning := columns.meaning(h))}
    timed = {h: m for h, m in meanings.items() if columns.sample(h) and _holds_times(columns, h, m)}
    empty = [h for h, m in meanings.items() if m.certain and not m.leaves and not columns.sample(h)]
    if empty and all(meaning.leaves for meaning in timed.values()):
        timed[empty[0]] = meanings[empty[0]]._replace(rank=Rank.ESTIMATED)
    return timed


def _is_vague(meaning: TimeHeader) -> bool:
    return meaning.loose and meaning.rank == Rank.PLAIN


def _holds_times(columns: Columns, header: str, meaning: TimeHeader) -> bool:
    cells, label = columns.sample(header), columns.label(header)
    # A CSV's `eta` of bare dates is refused cell by cell; a workbook's may be midnight.
    is_ours = columns.key(header) == "eta" and (
        not columns.table.grid.typed or len(columns.table.rows) == 1
    )
    if not is_ours and columns.share(header, values.is_date) > 0.5:
        return False
    if "date" in words_of(label) and columns.share(header, values.is_midnight) == 1:
        return False
    if columns.share(header, looks_like_a_time) > 0.5:
        return True
    if not meaning.loose and (unit_s(label) or is_ours):
        return meaning.certain or columns.share(header, lambda cell: cell[0].isdigit()) > 0.3
    if all(values.flag(cell) is not None for cell in cells) or columns.match(header, "count"):
        return False
    if meaning.loose:
        return "time" in words_of(label) and _holds_clock_numbers(columns, header)
    numeric = "time" in words_of(label)
    return meaning.certain or (
        columns.share(header, lambda c: values.is_time(c) or (numeric and c[0].isdigit())) > 0.3
    )


def _holds_clock_numbers(columns: Columns, header: str) -> bool:
    long = columns.share(header, lambda cell: len(cell.removesuffix(".0")) > 2)
    return long > 0.5 and columns.share(header, values.is_time) > 0.9


def _join_hours_and_minutes(columns: Columns) -> None:
    words = {header: words_of(columns.label(header)) for header in columns.free()}
    hours = {w[:-1]: header for header, w in words.items() if w[-1:] in (("hour",), ("hr",))}
    for header, each in words.items():
        if each[-1:] in (("min",), ("minute",)) and (hour := hours.get(each[:-1])):
            pairs = zip(*(columns.table.columns[h] for h in (hour, header)), strict=True)
            cells = [
                "" if h in BLANKS else f"{h.removesuffix('.0')}:{m.removesuffix('.0'):0>2}"
                for h, m in pairs
            ]
            if (name := " ".join([*each[:-1], "time"])) not in columns.table.columns:
                columns.join(name, (hour, header), cells)


def _find_departure_times(columns: Columns, timed: Timed) -> None:
    """Each row takes the first that it fills. A time that has been is the last resort."""
    leaving = {h: m for h, m in timed.items() if m.leaves}
    leaving = {h: m for h, m in leaving.items() if not m.loose} or leaving
    leaving = {h: m for h, m in leaving.items() if m.rank != Rank.ACTUAL or m.loose} or leaving
    if any(meaning.rank == Rank.SCHEDULED for meaning in leaving.values()):
        # Beside a timetable, a plain "departure time" is the one that was flown.
        leaving = {h: m for h, m in leaving.items() if m.rank <= Rank.SCHEDULED}
    if columns.headers("takeoff", "off_block"):
        return
    for event in ("takeoff", "off_block"):
        order = header_words("times", event)
        places = {
            header: (m.rank, min(order.index(w) for w in m.stem if w in order), not in_utc(header))
            for header, m in leaving.items()
            if m.event == event
        }
        columns.take(event, sorted(places, key=places.__getitem__))


def _take_best(columns: Columns, timed: Timed) -> None:
    def tier(meaning: TimeHeader) -> tuple[bool, bool, Rank]:
        return meaning.rank == Rank.PLAIN, meaning.loose, meaning.rank

    best = min(timed.values(), key=tier)
    eta = _one_of(columns, "eta", {h: m for h, m in timed.items() if tier(m) == tier(best)})
    columns.used["eta"] = eta
    planned = {h: m for h, m in timed.items() if m.rank == Rank.SCHEDULED and m.loose <= best.loose}
    if best.rank == Rank.ESTIMATED and planned and columns.is_open("scheduled"):
        columns.used["scheduled"] = _one_of(columns, "scheduled", planned)
    if best.loose and timed[eta].event != "arrival":
        columns.ask(eta, "was taken for the ETA")


def _one_of(columns: Columns, name: str, timed: Timed) -> str:
    def merit(header: str) -> tuple[bool, ...]:
        meaning, dated = timed[header], columns.share(header, values.has_date) > 0.5
        ours = columns.label(header).lower() == "eta"
        lands = meaning.event == "arrival"
        return (
            ours,
            not meaning.loose,
            meaning.at_runway,
            meaning.certain,
            lands,
            dated,
            in_utc(header),
        )

    columns.refuse_twins(name, list(timed))
    best = max(timed, key=merit)
    equals = [
        h for h in timed if merit(h) == merit(best) and (h == best or columns.differ(best, h))
    ]
    if name == "eta" and len(equals) > 1:
        raise columns.needed(name, "has several columns that may be the eta", equals)
    return best


def _find_count_or_any_time(columns: Columns) -> None:
    timed = [h for h in columns.free() if columns.share(h, looks_like_a_time) > 0.5]
    leaving = columns.headers("takeoff", "off_block")
    if not timed and not leaving and columns.match(columns.used.get("flight", ""), "count"):
        del columns.used["flight"]  # with no times, "number" is a count
    for header in columns.candidates("count", values.NUMBER.fullmatch, unsure=False)[:1]:
        if not (timed or leaving) or header in columns.candidates("count"):
            columns.take("count", [header])
    if "count" in columns.used or not columns.is_open("eta"):
        return
    timed += [h for h, meaning in time_columns(columns).items() if _is_vague(meaning)]
    possible = [h for h in dict.fromkeys(timed) if not _leaves(columns, h)]
    possible = [h for h in possible if not is_another_event(columns.label(h)) or _is_early(h)]
    if leaving and columns.options.departures and not possible:
        return
    if len(possible) > 1:
        raise columns.needed(
            "eta", "has several columns of times, and none is called eta", possible
        )
    if possible and not _is_early(possible[0]):
        columns.used["eta"] = possible[0]
        if columns.table.has_header:
            columns.ask(possible[0], "was taken for the ETA")


def _leaves(columns: Columns, header: str) -> bool:
    return bool((meaning := columns.meaning(header)) and meaning.leaves)


def _is_early(header: str) -> bool:
    return not {"first", "start", "entry"}.isdisjoint(words_of(header))


def stays_s(columns: Columns, among: Sequence[int] | None = None) -> list[int]:
    """For some rows that have both, the seconds from the arrival to the departure.

    They are below 0 where a row is a leg, which leaves one airport and then lands at another.
    """
    leaving, arriving = columns.headers("takeoff", "off_block"), columns.headers("eta", "scheduled")
    if not leaving or not arriving:
        return []
    outs, ins = (columns.table.columns[headers[-1]] for headers in (leaving, arriving))
    rows = range(len(ins)) if among is None else among
    both = [index for index in rows if ins[index] not in BLANKS and outs[index] not in BLANKS]
    found = []
    for index in both[:: len(both) // 200 + 1]:
        came, went = parse_stamp(ins[index], ANY_YEAR), parse_stamp(outs[index], ANY_YEAR)
        if came is None or went is None:
            continue
        stay_s = went.second - came.second - (went.offset_s or 0) + (came.offset_s or 0)
        if isinstance(came.day, int) and isinstance(went.day, int):
            found.append(stay_s + (went.day - came.day) * DAY_S)
        else:
            found.append((stay_s + DAY_S // 2) % DAY_S - DAY_S // 2)
    return found


def usual_stay_s(columns: Columns, among: Sequence[int] | None = None) -> int:
    return median_low(stays_s(columns, among) or [0])


def overnight_legs(columns: Columns, among: Sequence[int]) -> list[int]:
    """The rows whose time of arrival, with no day to it, lies hours before that of departure.

    A short flight to the west may land before it left, by the two airports' clocks.
    """
    leaving, arriving = columns.headers("takeoff", "off_block"), columns.headers("eta", "scheduled")
    if not leaving or not arriving:
        return []
    outs, ins = (columns.table.columns[headers[-1]] for headers in (leaving, arriving))
    stamps = {text: parse_stamp(text, ANY_YEAR) for text in {*ins, *outs}}
    pairs = ((index, stamps[ins[index]], stamps[outs[index]]) for index in among)
    return [
        index
        for index, came, went in pairs
        if came and went and came.day is None and not came.counted
        if went.second - came.second > _MOST_GAINED_S
    ]
