"""Gives each arrival its wake class. In doubt, that is the worst case."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Literal, NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, BatchRow, Flight, FlightList, Source
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.domain.wake.aircraft import types_named
from runway_seq.domain.wake.schemes import SCHEMES, Scheme
from runway_seq.domain.wake.separation import Separation
from runway_seq.domain.wording import (
    FAULTS_SHOWN,
    counted,
    listed,
    printable,
    quoted,
    refusal,
    rows_named,
)

UNKNOWN = "?"
_MOST_NM = 12

Written = tuple[str, str]  # type and category, as the input has them
Doubt = Literal["unknown", "unplaced", "family", "by category", "disagrees", "unreadable"]


@dataclass(frozen=True)
class Wake:
    classes: tuple[str, ...]  # one for each flight or batch row
    separation: Separation  # the plain categories, then each worst-case class that occurs
    members: Mapping[str, frozenset[str]]  # class -> the plain categories that it may be
    warnings: tuple[str, ...] = ()
    unknown_types: tuple[str, ...] = ()  # as written; "" stands for rows that give none
    scheme: Scheme | None = None  # None with a matrix of the user's own

    @cached_property
    def categories(self) -> tuple[str, ...]:
        """The plain ones, without the worst cases."""
        return tuple(name for name, members in self.members.items() if members == {name})

    def category_named(self, text: str) -> str:
        """The category that a scenario spells as `text`."""
        return _Names(self.categories, self.scheme).require(text)

    def category_or_none(self, text: str) -> str | None:
        return _Names(self.categories, self.scheme).one(text)


class _Names:
    """The plain categories of a scheme or a matrix, by their spellings."""

    def __init__(self, categories: Sequence[str], scheme: Scheme | None) -> None:
        self.categories, self.scheme = categories, scheme
        self.owner = scheme.name if scheme else "the separation matrix"
        folded = Counter(name.casefold() for name in categories)
        self._known = {name.casefold(): name for name in categories if folded[name.casefold()] == 1}
        self._known |= {name: name for name in categories}

    def one(self, text: str) -> str | None:
        if self.scheme:
            return self.scheme.category(text)
        return self._known.get(text) or self._known.get(text.strip().casefold())

    def several(self, text: str) -> frozenset[str]:
        """One category, or alternatives as in `D/E`; empty if unreadable."""
        if name := self.one(text):
            return frozenset([name])
        names = [self.one(part) for part in text.split("/")]
        return frozenset(filter(None, names)) if all(names) else frozenset()

    def require(self, text: str) -> str:
        if name := self.one(text):
            return name
        raise InputError(self.complaint(text))

    def complaint(self, text: str) -> str:
        known = listed(map(printable, self.categories), 12)
        return f"{quoted(text)} is no category of {self.owner}; use one of {known}"


class _Verdict(NamedTuple):
    members: frozenset[str]  # empty: the row cannot be classed
    doubts: tuple[Doubt, ...] = ()


def classify(arrivals: Arrivals, scenario: Scenario) -> Wake:
    rows = arrivals.flights if isinstance(arrivals, FlightList) else arrivals.rows
    own = arrivals.separation if isinstance(arrivals, FlightList) else None
    matrix = own or separation_of(scenario)
    scheme = None if own or scenario.separation else SCHEMES[scenario.scheme]
    written = list(map(attrgetter("type", "category"), rows))
    judge = _Judge(_Names(matrix.classes, scheme), scenario, Counter(written), arrivals.source)
    verdicts = {pair: judge.verdict(*pair) for pair in judge.tally}
    _refuse_unclassed(rows, verdicts, judge)
    unknown = [pair for pair, verdict in verdicts.items() if "unknown" in verdict.doubts]
    _refuse_mostly_unknown(rows, unknown, judge)

    members = {name: frozenset([name]) for name in matrix.classes}
    class_of = {pair: _class_name(v.members, matrix, members) for pair, v in verdicts.items()}
    warnings = judge.notes + _warnings(rows, verdicts, class_of, judge)
    if own and scenario.separation not in (None, own):
        warnings.append(f"{arrivals.source.name} has its own separations; the matrix is not used")
    elif scenario.separation and not own and _looks_like_miles(matrix, arrivals):
        warnings.append(
            f"no separation in the matrix is over {_MOST_NM}: they were read as seconds, "
            "so convert them if they are miles or minutes"
        )
    return Wake(
        tuple(map(class_of.__getitem__, written)),
        with_worst_cases(matrix, members),
        members,
        tuple(warnings),
        tuple(dict.fromkeys(text for text, _ in unknown)),
        scheme,
    )


def _looks_like_miles(matrix: Separation, arrivals: Arrivals) -> bool:
    """Only beside real times: with plain seconds, or none, the unit is the user's own affair."""
    timed = isinstance(arrivals, FlightList) and arrivals.clock.kind != "seconds"
    return timed and max(map(max, matrix.seconds)) <= _MOST_NM


class _Judge:
    """Decides the categories that one spelling of type and category may be."""

    def __init__(
        self, names: _Names, scenario: Scenario, tally: Counter[Written], source: Source
    ) -> None:
        self.names, self.tally, self.source = names, tally, source
        self.assumed = None
        if scenario.unknown_type is not None:
            self.assumed = names.one(scenario.unknown_type)
            if self.assumed is None:
                raise InputError(
                    Message(Mention("unknown_type"), f": {names.complaint(scenario.unknown_type)}")
                )
        self.fallback = frozenset([self.assumed] if self.assumed else names.categories)
        self.foreign: Scheme | None = None
        self.notes: list[str] = []
        # A scheme's matrix with some cells edited still goes with that scheme's table of types.
        edited = SCHEMES[scenario.scheme]
        self._edited = edited if set(edited.categories) == set(names.categories) else None
        if names.scheme:
            self._look_for_another_scheme(names.scheme)

    def verdict(self, type_text: str, category_text: str) -> _Verdict:
        if self.names.scheme is None:
            return self._by_matrix(type_text, category_text)
        return self._by_scheme(self.names.scheme, *_sorted_out(type_text, category_text))

    def _by_matrix(self, type_text: str, category_text: str) -> _Verdict:
        if given := self.names.several(category_text):
            return _Verdict(given)
        unreadable = category_text not in ("", UNKNOWN)
        named = [self.names.one(type_text)]
        if not named[0]:
            named = [self.names.one(aircraft.designator) for aircraft in types_named(type_text)]
        if named and all(named):
            doubts = _if(len(set(named)) > 1, "family")
            return _Verdict(frozenset(filter(None, named)), doubts + _if(unreadable, "unreadable"))
        if self._edited and type_text and not unreadable:
            return self._by_scheme(self._edited, type_text, "")
        if self._edited and _categories(type_text, self._edited):
            members, doubts = self._by_scheme(self._edited, type_text, "")
            return _Verdict(members, (*doubts, "unreadable"))
        if self._edited and (spelt_out := self._edited.category(category_text)):
            return _Verdict(frozenset([spelt_out]))
        if unreadable or (type_text and not category_text and not self.assumed):
            return _Verdict(frozenset())
        return _Verdict(self.fallback, ("unknown",))

    def _by_scheme(self, scheme: Scheme, type_text: str, category_text: str) -> _Verdict:
        given = frozenset() if self.foreign else self.names.several(category_text)
        unreadable = bool(category_text) and not given
        doubts = _if(unreadable and not self.foreign, "unreadable")
        if placed := _categories(type_text, scheme):
            if given and not given & placed:
                doubts += ("disagrees",)
            members = given & placed or placed
            if len(members) > 1:
                members = members & self.fallback or members
                doubts += ("family",)
            return _Verdict(members, doubts)
        if given:
            return _Verdict(given, _if(bool(type_text), "by category"))
        if unreadable and not type_text:
            return _Verdict(frozenset())
        doubt: Doubt = "unplaced" if types_named(type_text) else "unknown"
        return _Verdict(self.fallback, (*doubts, doubt))

    def _look_for_another_scheme(self, scheme: Scheme) -> None:
        """The same letters mean other aircraft in other schemes, so the column is judged whole."""
        pairs = [_sorted_out(*pair) for pair in self.tally]
        letters = {text for _, text in pairs if any(s.category(text) for s in SCHEMES.values())}
        if not letters:
            return
        header = self.source.columns.get("category", "category")
        fits = {name: _fit(each, pairs, letters, header) for name, each in SCHEMES.items()}
        best = max(fits, key=lambda name: (fits[name], -len(SCHEMES[name].categories)))
        own = fits[scheme.name]
        # One aircraft that is filed wrongly does not make a scheme.
        by_one_slip = own.reads_all and own.agreeing > 0 and fits[best].agreeing == own.agreeing + 1
        no_worse = fits[best].reads_all and fits[best].agreeing >= own.agreeing
        if fits[best] > own and no_worse and not by_one_slip:
            self.foreign = SCHEMES[best]
            self.notes.append(
                f"column {printable(header)} holds categories of {best}, not of {scheme.name}; "
                "the aircraft types decide"
            )
        elif scheme.name == "faa-cwt" and letters <= {"H", "h"} and not own.agreeing:
            self.notes.append(
                Message(
                    "H was read as the FAA's Upper Small; for Heavy, use ", Remedy("scheme", "icao")
                )
            )


def _if(holds: bool, doubt: Doubt) -> tuple[Doubt, ...]:
    return (doubt,) if holds else ()


class _Fit(NamedTuple):
    """How well a scheme explains a category column; the weightiest sign first."""

    reads_all: bool
    agreeing: int  # distinct known types that have the category given
    named_in_header: bool


def _fit(scheme: Scheme, pairs: list[Written], letters: set[str], header: str) -> _Fit:
    agreeing = sum(scheme.category(text) in _categories(kind, scheme) for kind, text in pairs)
    pattern = scheme.in_header
    # WTC is ICAO's term, and of its letters only H has another meaning elsewhere.
    if scheme.name in ("icao", "uk") and letters <= {"H", "h"}:
        pattern = "wtc|icao|turbulence"
    # The FAA's scheme also goes by RECAT.
    if re.search("faa|cwt", header, re.IGNORECASE) and scheme.name == "recat-eu":
        pattern = ""
    named = bool(pattern and re.search(pattern, header, re.IGNORECASE))
    return _Fit(all(map(scheme.category, letters)), agreeing, named)


def _categories(type_text: str, scheme: Scheme) -> frozenset[str]:
    placed = (aircraft.categories.get(scheme.name) for aircraft in types_named(type_text))
    return frozenset(filter(None, placed))


def _sorted_out(type_text: str, category_text: str) -> Written:
    """People also put `Heavy` under "type", and `A320` under "category"."""
    if category_text == UNKNOWN:
        return type_text, ""
    text = type_text or category_text
    if types_named(text):
        return text, category_text if type_text else ""
    if any(scheme.category(type_text) for scheme in SCHEMES.values()):
        return "", category_text or type_text
    return type_text, category_text


def _class_name(
    group: frozenset[str], matrix: Separation, members: dict[str, frozenset[str]]
) -> str:
    """The name of the class that covers `group`, which is added to `members` if it is new."""
    name = "/".join(sorted(group, key=matrix.index.__getitem__))
    if len(group) == len(matrix.classes) > 1:
        name = UNKNOWN
    while members.setdefault(name, group) != group:
        name += UNKNOWN
    return name


def with_worst_cases(matrix: Separation, members: Mapping[str, frozenset[str]]) -> Separation:
    if len(members) == len(matrix.classes):
        return matrix
    seconds = tuple(
        tuple(
            max(matrix.gap_s(leader, follower) for leader in ahead for follower in behind)
            for behind in members.values()
        )
        for ahead in members.values()
    )
    return type(matrix)(tuple(members), seconds)


def _refuse_unclassed(
    rows: Sequence[Flight | BatchRow], verdicts: Mapping[Written, _Verdict], judge: _Judge
) -> None:
    if all(verdict.members for verdict in verdicts.values()):
        return
    faulty = [row for row in rows if not verdicts[row.type, row.category].members]
    lines = []
    for row in faulty[:FAULTS_SHOWN]:
        text = row.category or row.type
        complaint = judge.names.complaint(text)
        if judge.foreign:
            complaint = Message(
                f"{quoted(text)} stands among categories of {judge.foreign.name}, not of "
                f"{judge.names.owner}; use ",
                Remedy("scheme", judge.foreign.name),
                ", or give aircraft types",
            )
        elif not row.category and not judge.names.scheme:
            complaint = Message(
                complaint, ", add a category column, or give ", Mention("unknown_type")
            )
        place = judge.source.locate(row.row, "category" if row.category else "type")
        lines.append(Message(f"{place}: ", complaint, rows=[row.row]))
    raise refusal(lines, len(faulty))


def _refuse_mostly_unknown(
    rows: Sequence[Flight | BatchRow], unknown: list[Written], judge: _Judge
) -> None:
    count = sum(judge.tally[pair] for pair in unknown)
    if judge.assumed or 2 * count <= len(rows):
        return
    first = next(row for row in rows if (row.type, row.category) == unknown[0])
    examples = listed(dict.fromkeys(quoted(text) if text else "blank" for text, _ in unknown), 5)
    field = "type" if first.type or "category" not in judge.source.columns else "category"
    raise InputError(
        Message(
            f"{judge.source.locate(first.row, field)}: most aircraft types are "
            f"unknown ({count:,} of {len(rows):,} rows: {examples}); name the right "
            "column with ",
            Mention("column", "type=HEADER"),
            ", or say what they are with ",
            Mention("unknown_type", "CATEGORY"),
        )
    )


def _warnings(
    rows: Sequence[Flight | BatchRow],
    verdicts: Mapping[Written, _Verdict],
    class_of: Mapping[Written, str],
    judge: _Judge,
) -> list[str]:
    if not any(verdict.doubts for verdict in verdicts.values()):
        return []
    found: dict[Doubt, dict[Written, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        for doubt in verdicts[row.type, row.category].doubts:
            found[doubt][row.type, row.category].append(row.row)
    owner = judge.names.owner
    spaced = (
        f"as {judge.assumed}"
        if judge.assumed
        else Message("as the worst case (see ", Mention("unknown_type"), ")")
    )
    headline: dict[Doubt, str] = {
        "unknown": Message("the type is unknown, and was spaced ", spaced),
        "unplaced": Message(f"the type has no category in {owner}, and was spaced ", spaced),
        "family": "the type is a family that spans several categories",
        "by category": "the type is unknown, so the category was used",
        "disagrees": "type and category disagree, so the type was used",
        "unreadable": f"the category is not in {owner}, and was ignored",
    }
    return [
        Message(
            f"in {counted(sum(map(len, cases.values())), 'row')} ",
            headline[doubt],
            ": ",
            listed((_case(doubt, pair, class_of[pair], at) for pair, at in cases.items()), 12),
            rows=sorted(row for at in cases.values() for row in at),
        )
        for doubt, cases in found.items()
    ]


def _case(doubt: Doubt, written: Written, wake_class: str, rows: list[int]) -> str:
    kind, category = (printable(text) if text else "blank" for text in written)
    if doubt == "family":
        kind += f" as {'the worst of ' * ('/' in wake_class)}{wake_class}"
    elif doubt == "by category":
        kind += f" as {wake_class}"
    elif doubt == "disagrees":
        kind += f" is {wake_class}, not {category}"
    elif doubt == "unreadable":
        kind = f"{category} for {kind}"
    return f"{kind} ({rows_named(rows)})"
