"""Finds the rows whose aircraft another row already moves: repeats and codeshares."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache

from runway_seq.domain.wake.aircraft import types_named
from runway_seq.files.reading.columns import values
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.kinds.rows.skips import Reasons
from runway_seq.files.reading.table.cells import BLANKS

REPEAT = "repeat of an earlier row"
CODESHARE = "codeshare"
_HALF_DAY_S = 43_200
_FLIGHTS = re.compile(rf"\b{values.FLIGHT_NAME.pattern}\b")
_NO_NAME = re.compile(r"[\W_0]*|unknown|unk|tba|tbd|tbn|blocked|private|vfr|z{4,}|x{4,}", re.I)


class Twins:
    """Of two rows for one aircraft, the one that knows the type wins; else the first."""

    def __init__(self, columns: Columns, names: Sequence[str], types: list[str]) -> None:
        self.columns, self.names, self.types = columns, names, types
        self.retyped: list[int] = []  # repeats that give another aircraft than the row that is kept
        self._tails, self._airlines = columns.cells("registration"), columns.cells("airline")
        self._alike = columns.cells("same_aircraft")
        self._lists = [
            columns.table.columns[h] for h in columns.headers("main_flight", "codeshare")
        ]
        self._key = cache(name_key)

    def among(self, etas_s: dict[int, int]) -> Reasons:
        reasons = self._shares_of_a_main_flight(etas_s)
        for crowd in crowds(etas_s):
            if self._may_have_twins(crowd):
                self._sort_out([index for index in crowd if index not in reasons], reasons)
        return reasons

    def _may_have_twins(self, crowd: list[int]) -> bool:
        keys = [
            self._key(cells[i]) for cells in (self.names, self._tails) for i in crowd if cells[i]
        ]
        return (
            len(set(keys)) < len(keys) or bool(self._lists) or "same_aircraft" in self.columns.used
        )

    def _sort_out(self, crowd: list[int], reasons: Reasons) -> None:
        named: dict[tuple[str, str], int] = {}
        claimed: dict[str, int] = {}  # names, registrations, and the flights that a row also is
        for index in crowd:
            key = self._key(self.names[index])
            name = (key, self._airlines[index] if key.isdigit() else "")
            marks = self._marks(index)
            if key and name in named:
                named[name] = self._repeated(named[name], index, reasons)
            elif hosts := [claimed[mark] for mark in (*marks, f"also {key}") if mark in claimed]:
                reasons[index] = CODESHARE
                if types_named(self.types[index]) and not types_named(self.types[hosts[0]]):
                    self.types[hosts[0]] = self.types[index]
            else:
                named[name] = index
                claimed |= dict.fromkeys([*marks, *(f"also {mark}" for mark in marks), key], index)

    def _marks(self, index: int) -> list[str]:
        marks = [self._key(self._tails[index])]
        for cells in self._lists:
            marks += [name.replace(" ", "") for name in _FLIGHTS.findall(cells[index].upper())]
        if alike := self._alike[index]:
            marks.append(f"{alike} with {self.types[index]}")
        return list(filter(None, marks))

    def _repeated(self, kept: int, index: int, reasons: Reasons) -> int:
        old, new = types_named(self.types[kept]), types_named(self.types[index])
        if new and not old:
            kept, index = index, kept
        elif new and new != old:
            self.retyped.append(index)
        reasons[index] = REPEAT
        return kept

    def _shares_of_a_main_flight(self, etas_s: dict[int, int]) -> Reasons:
        """Rows that are flagged as a codeshare, or that name another row as their main flight."""
        columns, reasons = self.columns, {}
        flagged: set[int] = set()
        for header in columns.headers("codeshare"):
            cells = columns.distinct(header)
            ticks = {c for c in cells if values.flag(c) or columns.words.own(c) == CODESHARE}
            flagged.update(i for i in etas_s if ticks and columns.table.columns[header][i] in ticks)
        if "main_flight" not in columns.used:
            return dict.fromkeys(flagged, CODESHARE)
        mains = list(map(name_key, columns.cells("main_flight")))
        names = [columns.table.columns[header] for header in columns.headers("flight")]
        keys = {index: {"", *(name_key(each[index]) for each in names)} for index in etas_s}
        operating = defaultdict(list)
        for index, eta_s in etas_s.items():
            for key in keys[index] if mains[index] in keys[index] and index not in flagged else ():
                operating[key, eta_s // _HALF_DAY_S].append(eta_s)
        for index, eta_s in etas_s.items():
            periods = (eta_s // _HALF_DAY_S + step for step in (-1, 0, 1))
            near_s = (s for period in periods for s in operating.get((mains[index], period), ()))
            shared = mains[index] not in keys[index]
            operated = shared and any(abs(other_s - eta_s) < _HALF_DAY_S for other_s in near_s)
            if operated or (index in flagged and not mains[index]):
                reasons[index] = CODESHARE
        return reasons


def crowds(etas_s: dict[int, int]) -> list[list[int]]:
    """The rows that are due at the same second as another."""
    found: dict[int, list[int]] = {s: [] for s, n in Counter(etas_s.values()).items() if n > 1}
    for index, eta_s in etas_s.items() if found else ():
        if eta_s in found:
            found[eta_s].append(index)
    return list(found.values())


def name_key(name: str) -> str:
    """A name made comparable; empty for one that tells no flight from another."""
    if name in BLANKS or _NO_NAME.fullmatch(name):
        return ""
    return name.upper().replace(" ", "").replace("-", "")
