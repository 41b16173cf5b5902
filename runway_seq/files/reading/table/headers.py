"""What a header says of its column, before anyone has looked at the cells."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import Literal, NamedTuple

from runway_seq.domain.times.stamps import looks_like_a_time
from runway_seq.files.reading.vocabulary import HEADERS, header_words, unaccented

HEADER_WITHIN = 120  # rows, not counting blank ones
FIELDS = ("eta", "scheduled", "takeoff", "off_block", *HEADERS["fields"])
Event = Literal["arrival", "takeoff", "off_block", "any"]


class Rank(IntEnum):
    """Kinds of time, the best ETA first."""

    ESTIMATED = 0
    SCHEDULED = 1
    ARRIVAL = 2
    ACTUAL = 3
    PLAIN = 4


def _time_words(key: str) -> frozenset[str]:
    return frozenset(header_words("times", key))


_RANK_OF = {
    word: Rank[rank.upper()]
    for rank, words in HEADERS["times"]["ranks"].items()
    for word in unaccented(words).split()
}
_NEUTRAL, _ARRIVING = _time_words("neutral"), _time_words("arriving")
_OFF_BLOCK, _TAKEOFF = _time_words("off_block"), _time_words("takeoff")
_TIME_WORDS = _RANK_OF.keys() | _OFF_BLOCK | _TAKEOFF
_OTHER_EVENT = re.compile("|".join(header_words("times", "other_events")))
_UTC = {"utc", "gmt", "z", "zulu"}
_UNITS = {"s": 1, "sec": 1, "secs": 1, "seconds": 1, "min": 60, "mins": 60, "minutes": 60}
_FORMAT = re.compile(
    r"[ymdhs]{2,}|\d+|iso|epoch|unix|ts|h|local|loc|lt|lcl|l|ce?s?t"
    r"|[ecmp][sd]t|bst"
)


class TimeHeader(NamedTuple):
    rank: Rank
    event: Event
    certain: bool  # an abbreviation that can mean nothing else
    at_runway: bool
    stem: frozenset[str]  # what it shares with its date column: "ETA date", "ETA time"
    loose: bool  # it also has words that we do not know

    @property
    def leaves(self) -> bool:
        return self.event in ("takeoff", "off_block")


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    plain = re.sub(r"(?<=\b[A-Za-z])\.(?=[A-Za-z]\b)", "", unaccented(header[:200]))
    plain = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", plain)
    return tuple(re.findall(r"[^\W_]+", plain.casefold()))


def header_key(header: str) -> str:
    return "".join(words_of(header))


def says(header: str, kind: str) -> bool:
    """Whether the header has a word from this list of the vocabulary's `columns`."""
    return not set(words_of(header)).isdisjoint(header_words("columns", kind))


def labels_of(headers: Sequence[str]) -> dict[str, str]:
    """Each header without the prefix that most of them share, unless that prefix says something."""
    words = {header: words_of(header) for header in headers}
    while firsts := Counter(each[0] for each in words.values() if len(each) > 1).most_common(1):
        first, count = firsts[0]
        is_a_name = first in _FIELDS_BY_NAME and first != "data"  # which is also a word for date
        if count < max(2, len(words) / 2) or first in _TIME_WORDS or is_a_name:
            break
        if first in ("a", "d", "column"):
            break
        words = {h: w[1:] if len(w) > 1 and w[0] == first else w for h, w in words.items()}
    return {h: h if w == words_of(h) else " ".join(w) for h, w in words.items()}


def in_utc(header: str) -> bool:
    return bool(_UTC & set(words_of(header))) and not re.search(r"[+-]\s*0?[1-9]", header)


def in_local_time(header: str) -> bool:
    return not {"local", "loc", "lt", "lcl"}.isdisjoint(words_of(header))


def unit_s(header: str) -> int | None:
    """Seconds in the unit of a header such as `eta_s` or `ETA (min)`."""
    words = words_of(header)
    return _UNITS.get(words[-1]) if len(words) > 1 else None


def date_order(header: str) -> str | None:
    """`dmy` or `mdy`, if the header spells its format."""
    match = re.search(r"(dd\W?mm)|mm\W?dd\W?yy", header, re.IGNORECASE)
    return match and ("dmy" if match[1] else "mdy")


def is_another_event(header: str) -> bool:
    """A block, gate or "updated" time, which is neither a landing nor a take-off."""
    words = _time_parts(header)
    strange = (word for word in words if word not in _TIME_WORDS)
    return words == ["flight", "time"] or any(map(_OTHER_EVENT.fullmatch, strange))


def _meaningful(header: str) -> list[str]:
    """Without zones, units and formats. Est is short for estimated, though it is also a zone."""
    words = [word for word in words_of(header) if word not in _UTC and word not in _UNITS]
    return [word for word in words if word in _TIME_WORDS or not _FORMAT.fullmatch(word)]


def _time_parts(header: str) -> list[str]:
    text = re.sub(r"\b(take|off) (off|block)s?\b", r"\1\2", " ".join(_meaningful(header)))
    text = re.sub(r"^d ", "dep ", re.sub(r"^a ", "arr ", text))
    return [part for word in text.split() for part in _run_together(word)]


@lru_cache(maxsize=4096)
def time_header(header: str) -> TimeHeader | None:
    """What kind of landing or take-off time the header names, if any."""
    words = _time_parts(header)
    known = frozenset(word for word in words if word in _TIME_WORDS)
    if not known or is_another_event(header):
        return None
    ranks = {_RANK_OF.get(word, Rank.ARRIVAL) for word in known}
    event: Event = "arrival" if known & _ARRIVING else "any"
    if known & (_TAKEOFF | _OFF_BLOCK):
        event = "any" if known & _ARRIVING else "takeoff" if known & _TAKEOFF else "off_block"
    return TimeHeader(
        Rank.ACTUAL if Rank.ACTUAL in ranks else min(ranks),
        event,
        bool(known & _time_words("certain")),
        not _time_words("at_runway").isdisjoint(words),
        frozenset(word for word in known if _RANK_OF.get(word) != Rank.PLAIN),
        words[0] in ("de", "di") or not known | _NEUTRAL >= set(words),
    )


def _run_together(word: str) -> list[str]:
    """`ARRIVALTIME` is two words."""
    if word not in _TIME_WORDS and word not in _NEUTRAL:
        for cut in range(len(word) - 2, 2, -1):
            rest = _run_together(word[cut:]) if word[:cut] in _TIME_WORDS else []
            if rest and all(part in _TIME_WORDS or part in _NEUTRAL for part in rest):
                return [word[:cut], *rest]
    return [word]


class Match(NamedTuple):
    place: int  # among the field's names; lower is likelier
    unsure: bool  # the name also means other things
    loose: bool = False  # only the end of the header is the name

    @property
    def needs_proof(self) -> bool:
        return self.unsure or self.loose


def _index() -> dict[str, dict[str, Match]]:
    index: dict[str, dict[str, Match]] = {}
    for field, names in HEADERS["fields"].items():
        sure, _, unsure = unaccented(names).partition("|")
        for place, name in enumerate(sure.split() + unsure.split()):
            index.setdefault(name, {})[field] = Match(place, place >= len(sure.split()))
    return index


_FIELDS_BY_NAME = _index()


@lru_cache(maxsize=4096)
def fields_of(header: str) -> dict[str, Match]:
    """The fields that a header may stand for. A unit or a remark in brackets does not count."""
    bare = words_of(re.sub(r"[(\[].*", "", header[:200]))
    for key in (header_key(header), "".join(bare), "".join(_meaningful(header))):
        if key in _FIELDS_BY_NAME:
            return _FIELDS_BY_NAME[key]
    words = _meaningful(" ".join(bare))
    ends = [len(words)]
    while ends[-1] > 1 and words[ends[-1] - 1] in header_words("wrapping", "after"):
        ends.append(ends[-1] - 1)
    for start in range(len(words)):
        loose = not set(words[:start]) <= set(header_words("wrapping", "before"))
        for end in ends:
            if found := _FIELDS_BY_NAME.get("".join(words[start:end])):
                behind = 100 * (1 + loose)
                return {name: Match(m.place + behind, m.unsure, loose) for name, m in found.items()}
    return {}


def header_score(row: Sequence[str], named: frozenset[str]) -> int:
    """How many different fields a row names. A row that holds a time is data, whatever it says."""
    cells = [cell for cell in map(str.strip, row[:200]) if cell]
    if any(map(looks_like_a_time, cells)):
        return 0
    fields = set()
    for cell, label in labels_of(cells).items():
        if header_key(cell) in named:
            fields.add(cell)
        elif (meaning := time_header(label)) and not meaning.loose:
            fields.add("eta")
        else:
            fields.update([name for name, match in fields_of(label).items() if not match.loose][:1])
    return len(fields)
