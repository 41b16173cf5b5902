"""Accounts for every column. One that could change the answer, and is not used, is a doubt."""

import re
from collections import Counter
from difflib import get_close_matches

from runway_seq.domain.messages import Remedy
from runway_seq.domain.times.stamps import looks_like_a_time
from runway_seq.domain.wake.aircraft import not_an_aeroplane
from runway_seq.files.layout import OPERATION
from runway_seq.files.reading.columns import values
from runway_seq.files.reading.columns.calendar import SERIES, holds_dates
from runway_seq.files.reading.columns.fields import RULES, Columns
from runway_seq.files.reading.columns.signs import (
    flags_arrivals,
    is_about_codeshares,
    is_about_not_coming,
)
from runway_seq.files.reading.doubts import commonest, doubt
from runway_seq.files.reading.table.cells import BLANKS
from runway_seq.files.reading.table.headers import (
    Rank,
    fields_of,
    header_key,
    is_another_event,
    says,
    words_of,
)
from runway_seq.files.reading.vocabulary import finder, folded, header_words

_FOREIGN = re.compile(r"[^\W\x00-\x7f]")
_MOST_STATUSES = 6
_RECURRING = 3
IN_DOUBT = "not used, and in doubt"
_FOR_DEPARTURES = ("takeoff", "off_block", "departure_flight", "route", "ctot", "taxi_s")


def account(columns: Columns) -> dict[str, str]:
    """What each column was taken for, or why it was passed over. Doubts join the warnings."""
    uses = {header: f"part of {whole}" for header, whole in columns.parts.items()}
    uses |= {header: f"the date of {time}" for time, header in columns.own_dates.items()}
    for name in columns.used:
        idle = name in _FOR_DEPARTURES and not columns.options.departures
        for header in columns.headers(name):
            told = f"{name}, if departures are planned" if idle else name
            uses[header] = f"{uses[header]}, {told}" if header in uses else told
    for header in columns.free():
        before = len(columns.warnings)
        why = _passed_over(columns, header)
        uses[header] = IN_DOUBT if len(columns.warnings) > before else f"not used: {why}"
    ours = "not used: an export works it out"
    return {header: uses.get(header, ours) for header in columns.table.columns}


def _passed_over(columns: Columns, header: str) -> str:
    if not columns.sample(header):
        return "it is empty"
    if columns.table.is_export:
        if header == OPERATION and "departure" in columns.distinct(header):
            answer = f"direction={header}", "if those rows are departures"
            columns.ask(header, "was taken for a column of your own", answer)
        return "it is carried along"
    if any(name in columns.named for name in fields_of(columns.label(header))):
        return "you chose otherwise"
    checks = (_rule, _time, _date, _codeshare, _comment, _surface, _words)
    found = (check(columns, header) for check in checks)
    return next(filter(None, found), "it shows no time, rule or status")


def _rule(columns: Columns, header: str) -> str | None:
    label = columns.label(header)
    count = columns.match(header, "count")
    if count and not count.needs_proof and "count" not in columns.used:
        if columns.distinct(header) - {"1"}:
            columns.ask(header, "is not used: each row is one flight")
        return "each row is one flight"
    rules = [*RULES, *(("ctot", "route", "taxi_s") if columns.options.departures else ())]
    keys = {header_key(name): name for name in rules}
    near = [name for name in fields_of(label) if name in rules]
    if not fields_of(label):
        near = [keys[key] for key in get_close_matches(columns.key(header), keys, 1, cutoff=0.85)]
    if not near and columns.share(header, looks_like_a_time) > 0.5:
        near = [name for name in ("earliest", "latest") if name in words_of(label)]
    if not near and says(label, "costs") and columns.holds(header, values.NUMBER.fullmatch):
        near = ["early_cost" if "early" in words_of(label) else "late_cost"]
    if not near or near[0] in columns.named:
        return None
    if near[0] != "fixed_time" or columns.share(header, looks_like_a_time) > 0.5:
        columns.ask(header, "is not used", (f"{near[0]}={header}", f"if it means {near[0]}"))
    return f"it is not plainly {near[0]}"


def _time(columns: Columns, header: str) -> str | None:
    meaning, label = columns.meaning(header), columns.label(header)
    numbers = meaning and not meaning.loose and columns.holds(header, values.is_time)
    if not (numbers or columns.holds(header, looks_like_a_time)) or holds_dates(columns, header):
        return None
    if is_another_event(label) or (meaning and meaning.leaves) or says(label, "describing"):
        return "it is the time of another event"
    if "eta" in columns.named or "eta" not in columns.used:
        return "another column gives the time"
    eta = columns.meaning(columns.used["eta"])
    if meaning and meaning.rank == Rank.ACTUAL:
        return "it is an actual time"
    if meaning and eta and (not meaning.loose or eta.rank < meaning.rank < Rank.PLAIN):
        return "another column is a better ETA"
    if "status" in words_of(label):
        return "it is the time of the status"
    if not columns.differ(columns.used["eta"], header):
        return "it repeats the ETA"
    columns.ask(header, "holds times, and is not used", (f"eta={header}", "if it is the ETA"))
    return IN_DOUBT


def _date(columns: Columns, header: str) -> str | None:
    label, used = columns.label(header), columns.used
    is_day = says(label, "dates") or bool(columns.match(header, "days"))
    if not is_day and not holds_dates(columns, header):
        return None
    if is_another_event(label):
        return "it is the date of another event"
    eta = used.get("eta")
    times = columns.headers("eta", "scheduled")
    if (
        not eta
        or any(columns.share(h, values.has_date) > 0.5 for h in times)
        or columns.named & {"date", "days"}
    ):
        return "the times have their own dates"
    if len(columns.distinct(header)) == 1:
        return "it is the same in every row"
    if date := used.get("date") or used.get("departure_date"):
        meaning = columns.meaning(header)
        known = meaning and (meaning.leaves or meaning.rank == Rank.ACTUAL)
        if holds_dates(columns, header) and columns.differ(date, header) and not known:
            columns.ask(header, "is not used", (f"date={header}", "if it is the date of arrival"))
        return "another column gives the date"
    if holds_dates(columns, header) and not used.keys() & set(SERIES):
        columns.ask(header, "is not used", (f"date={header}", "if it is the date of arrival"))
    else:
        columns.ask_which(header, "may tell days apart, but all rows are planned together")
    return IN_DOUBT


def _codeshare(columns: Columns, header: str) -> str | None:
    if not is_about_codeshares(header):
        return None
    if not columns.headers("codeshare", "main_flight") and "codeshare" not in columns.named:
        columns.ask_which(header, "is not used, so codeshares may land twice")
    return "another column shows the codeshares"


def _comment(columns: Columns, header: str) -> str | None:
    """Free text may speak of another flight, so it drops no row unasked."""
    if not says(columns.label(header), "comments"):
        return None
    gone = [c for c in columns.distinct(header) if columns.words.status(c) in values.GONE]
    # One unknown word that keeps recurring is no free text.
    unknown = [
        cell
        for cell, count in Counter(columns.table.columns[header]).items()
        if count >= _RECURRING and cell.isalpha() and cell not in BLANKS
        if not (columns.words.status(cell) or values.is_about_handling(cell))
    ]
    if telling := sorted(gone or unknown * (len(unknown) <= _MOST_STATUSES)):
        told = f"is not used, but has {commonest(telling)}"
        columns.ask(header, told, _as_status(columns, header))
    return "it holds comments"


def _surface(columns: Columns, header: str) -> str | None:
    """Timetables list the trains and buses that carry a flight number."""
    cells = columns.distinct(header)
    if len(cells) > _MOST_STATUSES or not says(columns.label(header), "vehicles"):
        return None
    if marks := sorted(c for c in cells if c.isalpha() and not_an_aeroplane(c)):
        _ask_about_marks(columns, header, marks)
    return IN_DOUBT if marks else None


def _as_status(columns: Columns, header: str) -> tuple[str, str]:
    name = "status" if columns.is_open("status") else "cancelled"
    return f"{name}={header}", "if it says which flights come"


def _words(columns: Columns, header: str) -> str | None:
    """A few words that we do not know may still mean "cancelled" or "departure"."""
    label = columns.label(header)
    words = {values.without_times(cell) for cell in columns.sample(header)}
    if says(label, "describing") or len(words) > 8:
        return None
    if is_about_not_coming(label):
        if marks := _marks_of_flights_that_land(columns, header):
            _ask_about_marks(columns, header, marks[:_MOST_STATUSES])
        return "another column shows the flights that do not come"
    letters = {word.upper() for word in words}
    flags = (flags_arrivals(columns, each) is not None for each in columns.headers("direction"))
    is_unsaid = all(flags) and "direction" not in columns.named
    is_a_pair = len(words) == 2 and says(label, "movements") and letters != {"D", "I"}
    if is_unsaid and (is_a_pair or "/".join(sorted(letters)) in header_words("columns", "pairs")):
        answer = f"direction={header}", "if it tells arrivals from departures"
        columns.ask(header, "is not used", answer)
        return IN_DOUBT
    if finder("traffic", "kind").search(" ".join(words_of(label))):
        return "it is a kind of traffic"
    return _flags(columns, header) or _strange_words(columns, header, words)


def _flags(columns: Columns, header: str) -> str | None:
    """Yes and no say nothing themselves, so all depends on knowing the header."""
    label = columns.label(header)
    if fields_of(label) or any(values.flag(cell) is None for cell in columns.sample(header)):
        return None
    cells = columns.distinct(header)
    marks = {values.flag(cell) for cell in cells}
    if None in marks or not (len(marks) == 2 or (True in marks and _has_blanks(columns, header))):
        return None
    is_telling = (
        says(label, "dropping") or columns.words.status(" ".join(words_of(label))) in values.GONE
    )
    is_known = columns.meaning(header) or _is_plain(label) or columns.headers("status", "cancelled")
    if is_known and not is_telling:
        return None
    yes_first = sorted(cells, key=lambda cell: (not values.flag(cell), cell))
    _ask_about_marks(columns, header, yes_first)
    return IN_DOUBT


def _ask_about_marks(columns: Columns, header: str, marks: list[str]) -> None:
    choices = [(f"{header}!={mark}", "if those rows do not land") for mark in marks]
    if _has_blanks(columns, header):
        choices.append((f"{header}!=", "if the blank ones do not"))
    answers = [(Remedy("where", choice), when) for choice, when in choices]
    told = f"{columns.shown(header)} marks some rows, and is not used"
    columns.warnings.append(doubt(header, told, answers=answers))


def _marks_of_flights_that_land(columns: Columns, header: str) -> list[str]:
    """The column's cells, other than a no, in rows that no status or flag takes out."""
    statuses = [columns.table.columns[each] for each in columns.headers("status")]
    flags = [columns.table.columns[each] for each in columns.headers("cancelled", "diverted")]
    marks = {cell for cell in columns.distinct(header) if values.flag(cell) is not False}
    return sorted(
        {
            cell
            for index, cell in enumerate(columns.table.columns[header])
            if cell in marks
            and not any(values.flag(cells[index]) for cells in flags)
            and not any(columns.words.status(cells[index]) in values.GONE for cells in statuses)
        }
    )


def _has_blanks(columns: Columns, header: str) -> bool:
    return not BLANKS.isdisjoint(columns.table.columns[header])


def _is_plain(label: str) -> bool:
    """Whether we know what the header is about, and it is not whether a flight comes."""
    return says(label, "plain") or any(map(values.is_about_handling, words_of(label)))


def _strange_words(columns: Columns, header: str, words: set[str]) -> str | None:
    label, sample = columns.label(header), columns.sample(header)
    # A board may fill its status only for the flights that do not come.
    is_sparse = len(words) <= 2 and not _is_plain(label) and _has_blanks(columns, header)
    recurs = is_sparse or len(sample) > len(words) > 1
    if fields_of(label) or columns.meaning(header) or not recurs:
        return None
    if all(map(values.is_about_handling, words)):
        return "it is about handling"
    if any(finder("traffic", "kind").search(folded(word)) for word in words):
        return "it is a kind of traffic"
    is_foreign = any(_FOREIGN.search(text) for text in (header, *words))
    is_wordy = not any(re.search(r"\d", word) for word in words)
    meant = {columns.words.status(word) for word in words if word.isalpha() and len(word) > 2}
    # Under a header of which we know no word, a few words that recur may be any language's.
    is_strange = is_sparse or (not _is_plain(label) and len(sample) >= 3 * len(words))
    is_strange = is_strange and any(values.flag(word) is None for word in words)
    if is_wordy and (
        ((is_foreign or is_strange) and len(words) <= _MOST_STATUSES) or meant - {None}
    ):
        columns.ask(
            header,
            "holds words that are not known, and is not used",
            _as_status(columns, header),
            (f"direction={header}", "if it tells arrivals from departures"),
        )
    return None
