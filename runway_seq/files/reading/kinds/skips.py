"""Finds the rows that are no runway landing, each with its reason."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import partial

from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.wake.aircraft import not_an_aeroplane, types_named
from runway_seq.domain.wording import listed, printable, rows_named
from runway_seq.files.reading.table import sections
from runway_seq.files.reading.table.cells import BLANKS
from runway_seq.files.reading.table.columns import DEPARTURE, OVERFLIGHT, Columns
from runway_seq.files.reading.table.headers import header_key

Reasons = dict[int, str]  # by the row's index

NO_TIME = "no time"
REPEAT = "repeat of an earlier row"
_CODESHARE = "codeshare"
_HALF_DAY_S = 43_200
_CANCELLED = re.compile(
    r"\b(?:cancel(?:l?ed|lation|ad[oa]|lat[oa])?|canc|canx|cnx|cnl|cncl|cnld|cxl|cxld|cxx"
    r"|annul(?:[eé]e?|liert|lato)|gestrichen|storniert|geannuleerd|not? operating)\b"
    r"|^(?:cx|no-?op)$",
    re.IGNORECASE,
)
_DIVERTED = re.compile(
    r"\b(?:divert(?:ed|ing)?|diversion|div|dvt|umgeleitet|d[eé]rout[eé]|desviado|uitgeweken)\b"
    r"(?!\W+(?:in|here|from)\b)|^dv$",
    re.IGNORECASE,
)
# "May be cancelled" and "diversion possible" still land; "cancelled, no crew" does not.
_DOUBT_BEFORE = re.compile(
    r"\b(?:not|no|non|(?<!\d )may(?! \d)|might|could|if|risk|possibl[ey])\b(?:-|[^-,;:.()]*)$", re.I
)
_DOUBT_AFTER = re.compile(
    r"\s*(?:\?|[:=]\s*(?:no|false)\s*$|(?:is )?(?:risk|possible|unlikely|if|not)\b)", re.I
)
_YES = re.compile(r"1(?:[.,]0+)?|true|t|yes|y|x|ja|oui|wahr|vrai|(?:is ?)?code-?shared?", re.I)
_NO = re.compile(r"0(?:[.,]0+)?|false|f|no|n|nein|non|falsch|faux", re.IGNORECASE)
_FLAGS = {"isarrival": _NO, "isdeparture": _YES}  # by header, the cells that mean a departure
_HELICOPTER = re.compile(r"hel|heli|helicopter|rotorcraft", re.IGNORECASE)
_NO_NAME = re.compile(r"[\W_0]*|unknown|unk|tba|tbd|tbn|blocked|private|vfr|z{4,}|x{4,}", re.I)


def not_landings(columns: Columns, types: Sequence[str]) -> Reasons:
    """What each row says of itself: cancelled, diverted, a departure, not an aeroplane."""
    reasons: Reasons = {}

    def mark(cells: Sequence[str], judge: Callable[[str], str | None]) -> None:
        found = {text: reason for text in set(cells) if text and (reason := judge(text))}
        for index, text in enumerate(cells if found else ()):
            if text in found:
                reasons.setdefault(index, found[text])

    def mark_field(name: str, judge: Callable[[str], str | None]) -> None:
        for header in columns.headers(name):
            mark(columns.table.columns[header], judge)

    table = columns.table
    reasons |= dict.fromkeys(sections.departures(table.headings, table.rows), "departure")
    mark_field("direction", _direction)
    for header in columns.headers("direction"):
        if leaves := _FLAGS.get(header_key(header)):
            mark(table.columns[header], partial(_flagged, leaves))
    mark_field("status", _status)
    etas = columns.table.columns.get(columns.used.get("eta", ""), ())
    if max(etas, default="") >= "A":  # a board may say Cancelled where the time should be
        mark(etas, lambda text: _status(text) if text[0].isalpha() else None)
    mark_field("cancelled", lambda text: "cancelled" if _YES.fullmatch(text) else _status(text))
    mark_field("diverted", lambda text: "diverted" if _YES.fullmatch(text) else _status(text))
    mark(types, not_an_aeroplane)
    mark_field("category", lambda text: "helicopter" if _HELICOPTER.fullmatch(text) else None)
    return reasons


def _status(text: str) -> str | None:
    if re.fullmatch(r"code[-_ ]?shared?", text, re.IGNORECASE):
        return _CODESHARE
    text = text.replace("_", " ")
    for reason, word in ("cancelled", _CANCELLED), ("diverted", _DIVERTED):
        for match in word.finditer(text):
            before, after = text[: match.start()], text[match.end() :]
            if not (_DOUBT_BEFORE.search(before) or _DOUBT_AFTER.match(after)):
                return reason
    return None


def _flagged(leaves: re.Pattern[str], text: str) -> str | None:
    return "departure" if leaves.fullmatch(text) else None


def _direction(text: str) -> str | None:
    if OVERFLIGHT.fullmatch(text):
        return "overflight"
    return "departure" if DEPARTURE.fullmatch(text) else None


def twins(columns: Columns, names: Sequence[str], etas_s: dict[int, int]) -> Reasons:
    """The rows, among those of `etas_s`, whose aircraft another row already lands."""
    reasons = _shares_of_a_main_flight(columns, names, etas_s)
    crowds: dict[int, list[int]] = {
        s: [] for s, rows in Counter(etas_s.values()).items() if rows > 1
    }
    for index, eta_s in etas_s.items() if crowds else ():
        if eta_s in crowds and index not in reasons:
            crowds[eta_s].append(index)
    airlines, tails = columns.cells("airline"), columns.cells("registration")
    mains, shares = columns.cells("main_flight"), columns.cells("codeshare")
    for indices in crowds.values():
        named: set[tuple[str, str]] = set()
        landed: set[str] = set()  # the names of the rows that are kept
        claimed: set[str] = set()  # their registrations, and the flights that they also are
        for index in indices:
            key = _key(names[index])
            name = (key, airlines[index] if key.isdigit() else "")
            marks = {_key(tails[index])} - {""}
            if mains[index] or shares[index]:
                marks.update(_flights_in(f"{mains[index]},{shares[index]}"))
            if key and name in named:
                reasons[index] = REPEAT
            elif key in claimed or not (claimed.isdisjoint(marks) and landed.isdisjoint(marks)):
                reasons[index] = _CODESHARE
            else:
                named.add(name)
                landed.add(key)
                claimed |= marks
    return reasons


def _key(name: str) -> str:
    """A name made comparable; empty for one that tells no flight from another."""
    if name in BLANKS or _NO_NAME.fullmatch(name):
        return ""
    return name.upper().replace(" ", "").replace("-", "")


def _flights_in(text: str) -> list[str]:
    found = re.findall(r"\b(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d{1,4}[A-Z]{0,2}\b", text.upper())
    return [name.replace(" ", "") for name in found]


def _shares_of_a_main_flight(
    columns: Columns, names: Sequence[str], etas_s: dict[int, int]
) -> Reasons:
    """Rows that are flagged as a codeshare, or that name another row as their main flight."""
    reasons: Reasons = {}
    if not columns.used.keys() & {"main_flight", "codeshare"}:
        return reasons
    keys, mains = list(map(_key, names)), list(map(_key, columns.cells("main_flight")))
    flagged = [bool(_YES.fullmatch(text)) for text in columns.cells("codeshare")]
    operating = defaultdict(list)
    for index, eta_s in etas_s.items():
        if mains[index] in ("", keys[index]) and not flagged[index]:
            operating[keys[index], eta_s // _HALF_DAY_S].append(eta_s)
    for index, eta_s in etas_s.items():
        if not flagged[index] and mains[index] in ("", keys[index]):
            continue
        periods = (eta_s // _HALF_DAY_S + step for step in (-1, 0, 1))
        shared = mains[index] not in ("", keys[index])
        near_s = (s for period in periods for s in operating.get((mains[index], period), ()))
        operated = shared and any(abs(other_s - eta_s) < _HALF_DAY_S for other_s in near_s)
        if operated or (flagged[index] and not mains[index]):
            reasons[index] = _CODESHARE
    return reasons


def doubts(columns: Columns, types: Sequence[str], etas_s: dict[int, int]) -> list[str]:
    """Warnings about rows that are kept, but may not be landings at one airport."""
    warnings: list[str] = []
    table = columns.table
    if "airport" in columns.used:
        cells = columns.cells("airport")
        airports = dict.fromkeys(cells[index].upper() for index in etas_s if cells[index])
        if len(airports) > 1:
            header = columns.used["airport"]
            warnings.append(
                Message(
                    "the flights seem to land at several airports "
                    f"({listed(map(printable, airports), 5)}); pick one with ",
                    Mention("where", f"{printable(header)}=VALUE", label="Airport"),
                    offers=[Remedy("where", f"{header}={name}") for name in list(airports)[:5]],
                )
            )
    if "origin" in columns.used and "registration" not in columns.used:
        origins, seen, alike = columns.cells("origin"), set(), []
        for index, eta_s in etas_s.items():
            if origins[index] and (eta_s, origins[index], types[index]) in seen:
                alike.append(table.rows[index])
            seen.add((eta_s, origins[index], types[index]))
        if alike:
            warnings.append(
                Message(
                    "possible codeshares were kept; remove any that is one: "
                    f"{rows_named(alike)} (the same time, origin and type as an earlier row)",
                    rows=alike,
                )
            )
    return warnings


def retyped(
    names: Sequence[str], types: Sequence[str], etas_s: Sequence[int | None], reasons: Reasons
) -> list[int]:
    """The repeats that give another aircraft than the row that is kept."""
    repeats = [index for index, reason in reasons.items() if reason == REPEAT]
    times_s = {etas_s[index] for index in repeats}
    kept = {
        (_key(names[index]), eta_s): types_named(types[index])
        for index, eta_s in enumerate(etas_s if repeats else ())
        if eta_s in times_s and index not in reasons
    }
    found = ((i, types_named(types[i])) for i in sorted(repeats))
    return [i for i, kind in found if kind and kept.get((_key(names[i]), etas_s[i])) != kind]
