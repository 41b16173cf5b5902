"""OR-Library's aircraft landing files: bare numbers, with a separation for each pair of flights."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Cost, Flight, FlightList, Source
from runway_seq.domain.limits import MAX_CLASSES, MAX_SEPARATION_S
from runway_seq.domain.times.clock import Clock
from runway_seq.domain.wake.separation import Separation
from runway_seq.domain.wording import quoted
from runway_seq.files.reading.kinds.matrices import gap_s
from runway_seq.files.reading.kinds.rules import parse_cost
from runway_seq.files.reading.times.timeline import MAX_SECONDS

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_HEAD = (
    "appearance time",
    "earliest time",
    "target time",
    "latest time",
    "early cost",
    "late cost",
)
_COMMENT = re.compile(r"^[ \t]*#[^\r\n]*", re.MULTILINE)
_START = re.compile(r"\s*\d{1,9}(?:\s+-?\d+(?:[.,]\d+)?){7}\s")
_WHOLE = re.compile(r"(-?\d{1,10})(?:\.0*)?")
_parse_cost = lru_cache(maxsize=4096)(parse_cost)


def is_orlib(text: str) -> bool:
    return bool(_START.match(_COMMENT.sub("", text[:10_000])))


def read_orlib(text: str, name: str) -> FlightList:
    """Flights are named 1..n, and each one's row is its number."""
    words = _COMMENT.sub("", text).replace(",", ".").split()
    count = int(words[0])
    width = len(_HEAD) + count
    if count == 0 or len(words) != 2 + count * width:
        raise InputError(
            f"{name} starts like an OR-Library file of {count:,} aircraft, which has "
            f"{2 + count * width:,} numbers, but it has {len(words):,}; mend it, or if it is a "
            "table, give it a header"
        )
    records = [words[start : start + width] for start in range(2, len(words), width)]
    classes, separation = _classes(_gaps_s(records, name), name)
    flights = tuple(
        _flight(number, record, classes[number - 1], name)
        for number, record in enumerate(records, 1)
    )
    return FlightList(flights, Clock("seconds"), Source(name), separation)


def _fault(name: str, number: int, what: str, text: str, complaint: str) -> InputError:
    return InputError(f"{name}, aircraft {number}, {what}: {quoted(text)} {complaint}")


def _flight(number: int, record: list[str], wake_class: str, name: str) -> Flight:
    def time_s(place: int) -> int:
        text = record[place]
        if not (whole := _WHOLE.fullmatch(text)) or abs(int(whole[1])) > MAX_SECONDS:
            complaint = f"is not a whole number up to {MAX_SECONDS:,}; correct it"
            raise _fault(name, number, _HEAD[place], text, complaint)
        return int(whole[1])

    def cost(place: int) -> Cost:
        try:
            return _parse_cost(record[place], ".")
        except ValueError as fault:
            raise _fault(
                name, number, _HEAD[place], record[place], f"{fault}; correct it"
            ) from None

    earliest_s, eta_s, latest_s = time_s(1), time_s(2), time_s(3)
    if latest_s < earliest_s:
        raise _fault(name, number, _HEAD[3], record[3], "is before the earliest time; swap them")
    return Flight(
        number, str(number), "", wake_class, eta_s, earliest_s, latest_s, None, cost(5), cost(4)
    )


def _gaps_s(records: list[list[str]], name: str) -> "NDArray[np.int32]":
    import numpy as np

    gaps_s = np.zeros((len(records), len(records)), np.int32)
    known: dict[str, int] = {"own": 0}
    for leader, record in enumerate(records):
        texts = record[len(_HEAD) :]
        texts[leader] = "own"  # whatever stands there means nothing
        with suppress(KeyError):
            gaps_s[leader] = np.fromiter(map(known.__getitem__, texts), np.int32, len(texts))
            continue
        for text in sorted(set(texts) - known.keys()):
            try:
                known[text] = gap_s(text, ".")
            except ValueError as fault:
                what = f"separation of aircraft {texts.index(text) + 1}"
                complaint = f"{fault}; give seconds from 1 to {MAX_SEPARATION_S:,}"
                raise _fault(name, leader + 1, what, text, complaint) from None
        gaps_s[leader] = list(map(known.__getitem__, texts))
    return gaps_s


def _classes(gaps_s: "NDArray[np.int32]", name: str) -> tuple[list[str], Separation]:
    """Two flights are of one class if swapping them leaves every separation as it is."""
    import numpy as np

    firsts: list[int] = []  # each class's first flight
    own_s: dict[int, int] = {}  # by class: the gap between two of its flights
    classes, ahead_s = np.zeros(len(gaps_s), np.int64), np.ascontiguousarray(gaps_s.T)
    left = np.arange(len(gaps_s))
    while len(left):
        if len(firsts) == MAX_CLASSES:
            raise InputError(f"{name} is over the limit of {MAX_CLASSES} separation classes")
        first, others = left[0], left[1:]
        differs = (gaps_s[others] != gaps_s[first]) | (ahead_s[others] != ahead_s[first])
        differs[:, first] = differs[np.arange(len(others)), others] = False
        is_alike = ~differs.any(axis=1) & (gaps_s[first, others] == gaps_s[others, first])
        if is_alike.any():
            own_s[len(firsts)] = int(gaps_s[others[is_alike][-1], first])
        classes[first] = classes[others[is_alike]] = len(firsts)
        firsts.append(first)
        left = others[~is_alike]
    seconds = gaps_s[np.ix_(firsts, firsts)].tolist()
    for place, row in enumerate(seconds):
        # A class of one never follows itself; its least gap stands in.
        row[place] = own_s.get(place) or min(filter(None, row), default=1)
    names = tuple(f"C{place}" for place in range(1, len(firsts) + 1))
    return [names[place] for place in classes.tolist()], Separation(
        names, tuple(map(tuple, seconds))
    )
