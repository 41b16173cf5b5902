"""Decides which column holds which field: by the user's word, by header, then by content."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Literal

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message, Remedy
from runway_seq.domain.times.dates import parse_day
from runway_seq.domain.times.stamps import ANY_YEAR, looks_like_a_time, parse_stamp
from runway_seq.domain.wake.aircraft import types_named
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.domain.wording import listed, printable, quoted
from runway_seq.files.layout import RESERVED, TIMES
from runway_seq.files.reading.options import ColumnNeeded, ReadOptions
from runway_seq.files.reading.table import sections
from runway_seq.files.reading.table.cells import BLANKS
from runway_seq.files.reading.table.grid import Table
from runway_seq.files.reading.table.headers import (
    FIELDS,
    Rank,
    TimeHeader,
    fields_of,
    header_key,
    in_utc,
    is_another_event,
    time_header,
    unit_s,
    words_of,
)
from runway_seq.files.reading.table.respelling import respell

Purpose = Literal["arrivals", "schedule"]
# These say what a flight is; the other fields only say which rows are landings.
RULES = ("earliest", "latest", "fixed_time", "late_cost", "early_cost", "runways")
SIGNS = (
    *("direction", "status", "cancelled", "diverted", "codeshare", "main_flight"),
    *("registration", "airline", "origin", "airport"),
)
DEPARTURE = re.compile(r"d|dep|dept|depart(?:ures?|ing|s)?|out|outbound|o|take-? ?off|abflug", re.I)
_ARRIVAL = re.compile(r"a|arr|arriv(?:als?|ing|e|ee|ée)|in|inbound|i|landing|ldg|ankunft", re.I)
OVERFLIGHT = re.compile(r"over-? ?fl(?:ights?|y)|ovf", re.IGNORECASE)
_MOVEMENT = re.compile(r"arr|dep|arrivals?|departures?|inbound|outbound", re.IGNORECASE)
_REMARKS = ("comment", "comments", "note", "notes", "info", "information")
_NOT_COMING = re.compile(r"cancell?ed|diverted(?: to \w+)?", re.IGNORECASE)
_FLIGHT_NAME = re.compile(r"[A-Z0-9]{2,3} ?\d{1,4}[A-Z]{0,2}")


@dataclass
class Columns:
    table: Table
    used: dict[str, str] = field(default_factory=dict)  # field -> header
    spares: dict[str, list[str]] = field(default_factory=dict)  # more headers for a field
    own_dates: dict[str, str] = field(default_factory=dict)  # a time's header -> its date's
    warnings: list[str] = field(default_factory=list)
    _unwanted: set[str] = field(default_factory=set)

    def cells(self, name: str) -> list[str]:
        """A field's cells with blanks made empty; all empty if it has no column."""
        if name not in self.used:
            return [""] * len(self.table.rows)
        return ["" if cell in BLANKS else cell for cell in self.table.columns[self.used[name]]]

    def headers(self, name: str) -> list[str]:
        return [self.used[name], *self.spares.get(name, [])] if name in self.used else []

    def choose(self, options: ReadOptions, purpose: Purpose) -> None:
        """Fill `used`. After a ColumnNeeded, it holds what was found until then."""
        self._take_named(options)
        if self.table.is_export:
            self._take_exported(purpose)
        else:
            self._find_aircraft()
            self._find_simple("flight", *RULES)
            if purpose == "schedule":
                self._find_simple("runway", "time")
            self._find_eta(purpose)
            self._find_dates()
        self._find_signs()
        self._warn_of_misspelt_rules()
        if not self.table.has_header:
            self._find_by_content("flight", _FLIGHT_NAME.fullmatch)
            told = listed(f"{header} as {name}" for name, header in self.used.items())
            self.warnings.append(f"the table has no header; its cells suggest {told}")
        self._require(purpose)

    def _take_named(self, options: ReadOptions) -> None:
        for text, wanted in options.columns.items():
            name = {"priority": "late_cost"}.get(text := text.strip().lower(), text)
            if name not in FIELDS:
                raise InputError(
                    Message(
                        Mention("column"),
                        f": no field is called {quoted(text)}; use {listed(FIELDS, 40)}",
                    )
                )
            if not wanted.strip():
                self._unwanted.add(name)
            elif header := self.table.find(wanted):
                self.used[name] = header
            else:
                raise self._needed(name, f"has no column {quoted(wanted)}")

    def _take_exported(self, purpose: Purpose) -> None:
        names = ["flight", "type", "category", "eta", *RULES]
        names += ["runway", "time"] if purpose == "schedule" else ["count"]
        for name in names:
            for header in (name, f"{name}_s") if name in TIMES else (name,):
                if header in self.table.columns and self._is_open(name):
                    self.used[name] = header

    def _is_open(self, name: str) -> bool:
        return name not in self.used and name not in self._unwanted

    def _free(self) -> list[str]:
        taken = set(self.used.values()) | (RESERVED if self.table.is_export else set())
        return [header for header in self.table.columns if header not in taken]

    def _share(self, header: str, test: Callable[[str], object]) -> float:
        cells = [cell for cell in self.table.sample(header) if cell not in BLANKS]
        return sum(bool(test(cell)) for cell in cells) / len(cells) if cells else 0.0

    def _candidates(self, name: str) -> list[str]:
        """The free headers for a field, likeliest first, and empty columns last."""
        found = [header for header in self._free() if name in fields_of(header)]
        proof = _PROOFS.get(name, bool)
        found = [
            header
            for header in found
            if not fields_of(header)[name].needs_proof or self._share(header, proof) > 0.5
        ]
        return sorted(found, key=lambda h: (not self.table.sample(h), fields_of(h)[name].place))

    def _find_simple(self, *names: str) -> None:
        for name in filter(self._is_open, names):
            if found := self._candidates(name):
                if name in (*RULES, "runway", "time"):
                    self._refuse_twins(name, found)
                self.used[name], self.spares[name] = found[0], found[1:]

    def _find_signs(self) -> None:
        if not self._candidates("direction"):
            # Under any header, even Status, these words can mean nothing else.
            for header in self._free():
                cells = set(self.table.sample(header)) - BLANKS
                both = len({cell[0].lower() for cell in cells}) > 1
                if both and all(map(_MOVEMENT.fullmatch, cells)) and self._is_open("direction"):
                    self.used["direction"] = header
        self._find_simple(*SIGNS)
        for header in self._free():
            # Free text is trusted only where some cell is the bare word.
            remarks = set(self.table.columns[header]) if header_key(header) in _REMARKS else ()
            if self._is_open("status") and any(map(_NOT_COMING.fullmatch, remarks)):
                self.used["status"] = header

    def _warn_of_misspelt_rules(self) -> None:
        names = {header_key(name): name for name in RULES if self._is_open(name)}
        for header in self._free():
            near = get_close_matches(header_key(header), names, 1, cutoff=0.85)
            if near and not fields_of(header) and self.table.sample(header):
                name, told = names[near[0]], printable(header)
                self.warnings.append(
                    Message(
                        f"column {told} is not used; if it means {name}, give ",
                        Remedy("column", f"{name}={header}"),
                    )
                )

    def _refuse_twins(self, name: str, found: list[str]) -> None:
        """Two columns with one title and different cells."""
        twins = [h for h in found if re.sub(r" \(\d+\)$", "", h).lower() == found[0].lower()]
        if any(self._differ(found[0], header) for header in twins):
            raise self._needed(name, f"has several columns for {name}", twins)

    def _differ(self, one: str, other: str) -> bool:
        return (
            bool(self.table.sample(other)) and self.table.columns[one] != self.table.columns[other]
        )

    def _find_by_content(self, name: str, test: Callable[[str], object]) -> None:
        found = [header for header in self._free() if self._share(header, test) >= 0.8]
        if len(found) == 1 and self._is_open(name):
            self.used[name] = found[0]

    def _find_aircraft(self) -> None:
        if self._is_open("type") and (found := self._candidates("type")):
            self._refuse_twins("type", found)
            # "Type" may say passenger or cargo, and "Equipment" may be a family or a variant.
            merit = {header: self._type_merit(header) for header in found}
            plain = header_key(found[0]) == "type" and merit[found[0]][0]
            best = found[0] if plain else max(found, key=merit.__getitem__)
            self.used["type"] = best
            self.spares["type"] = [
                header for header in found if header != best and merit[header][0]
            ]
        if self._is_open("category") and (found := self._candidates("category")):
            self._refuse_twins("category", found)
            if header_key(found[0]) != "category" or "type" in self.used:
                found.sort(key=lambda header: self._share(header, _is_category) <= 0.5)
            self.used["category"] = found[0]
        if "type" in self.used and self._share(self.used["type"], _is_direction_word) > 0.5:
            del self.used["type"]
        if not self.used.keys() & {"type", "category"}:
            self._find_by_content("type", lambda cell: not cell.isdigit() and types_named(cell))
            if "type" in self.used and self.table.has_header:
                self.warnings.append(
                    f"column {printable(self.used['type'])} was taken for the type"
                )
        if not self.used.keys() & {"type", "category"}:
            # With a matrix of the user's own, no content can prove a column.
            for header in self._free():
                if header_key(header) in ("class", "cat", "group") and self._is_open("category"):
                    self.used["category"] = header

    def _type_merit(self, header: str) -> tuple[bool, float]:
        known = self._share(header, types_named)
        exact = self._share(header, lambda cell: len(types_named(cell)) == 1)
        return known > 0.3, round(known + exact, 1)

    def _find_eta(self, purpose: Purpose) -> None:
        if "eta" in self.used or (purpose == "arrivals" and "count" in self.used):
            return
        ranked = self._time_columns()
        if purpose == "schedule":
            ranked = {rank: found for rank, found in ranked.items() if rank <= Rank.SCHEDULED}
        if ranked and self._is_open("eta"):
            best = min(ranked)
            self.used["eta"] = self._one_of("eta", ranked[best])
            planned = ranked.get(Rank.SCHEDULED)
            if best == Rank.ESTIMATED and planned and self._is_open("scheduled"):
                self.used["scheduled"] = self._one_of("scheduled", planned, strict=False)
            if best in (Rank.SCHEDULED, Rank.ARRIVAL) and Rank.ACTUAL in ranked:
                unused = printable(ranked[Rank.ACTUAL][0])
                self.warnings.append(
                    Message(
                        f"the ETA is column {printable(self.used['eta'])}, not the actual time in "
                        f"{unused}; to change that, use ",
                        Mention("column", "eta=HEADER"),
                    )
                )
        elif purpose == "arrivals":
            self._find_count_or_any_time()

    def _time_columns(self) -> dict[Rank, list[str]]:
        ranked: dict[Rank, list[str]] = {}
        empty = []
        for header in self._free():
            meaning = time_header(header)
            if meaning is None or self._share(header, _is_date) > 0.5 > self._is_ours(header):
                continue
            if all(cell in BLANKS for cell in self.table.sample(header)):
                empty += [header] if meaning.certain else []
            elif meaning.certain or self._holds_times(header):
                ranked.setdefault(meaning.rank, []).append(header)
        return ranked or ({Rank.ESTIMATED: empty[:1]} if empty else {})

    def _is_ours(self, header: str) -> bool:
        """A CSV's `eta` of bare dates is refused cell by cell; a workbook's may be midnight."""
        alone = not self.table.grid.typed or len(self.table.rows) == 1
        return header_key(header) == "eta" and alone

    def _holds_times(self, header: str) -> bool:
        if "count" in fields_of(header):  # "Arrivals"
            return self._share(header, looks_like_a_time) > 0.5
        numeric = "time" in words_of(header) or unit_s(header)
        return (
            self._share(header, lambda cell: _is_time(cell) or (numeric and cell[0].isdigit()))
            > 0.3
        )

    def _one_of(self, name: str, found: list[str], *, strict: bool = True) -> str:
        def merit(header: str) -> tuple[bool, ...]:
            meaning = time_header(header) or TimeHeader(Rank.PLAIN, False, False, frozenset())
            dated = self._share(header, _has_date) > 0.5
            return (
                header.lower() == "eta",
                meaning.at_runway,
                meaning.certain,
                dated,
                in_utc(header),
            )

        self._refuse_twins(name, found)
        best = max(found, key=merit)
        equals = [
            h for h in found if merit(h) == merit(best) and (h == best or self._differ(best, h))
        ]
        if strict and len(equals) > 1:
            raise self._needed(name, f"has several columns that may be the {name}", equals)
        return best

    def _find_count_or_any_time(self) -> None:
        timed = [h for h in self._free() if self._share(h, looks_like_a_time) > 0.5]
        if not timed and "count" in fields_of(self.used.get("flight", "")):
            del self.used["flight"]  # with no times, "number" is a count
        if self._is_open("count"):
            for header in self._candidates("count")[:1]:
                if not timed or not fields_of(header)["count"].needs_proof:
                    self.used["count"] = header
        possible = [header for header in timed if not is_another_event(header)]
        if "count" in self.used or not self._is_open("eta"):
            return
        if len(possible) > 1:
            raise self._needed(
                "eta", "has several columns of times, and none is called eta", possible
            )
        if possible and not {"first", "start", "entry"} & set(words_of(possible[0])):
            self.used["eta"] = possible[0]
            if self.table.has_header:
                self.warnings.append(f"column {printable(possible[0])} was taken for the ETA")

    def _find_dates(self) -> None:
        times = [self.used[name] for name in ("eta", "scheduled", "time") if name in self.used]
        undated = [header for header in times[:2] if self._share(header, _has_date) < 1]
        if not undated or not self._is_open("date"):
            return
        dated = [h for h in self._free() if self._share(h, _is_date) > 0.5]
        for header in undated:
            meaning = time_header(header)
            for other in dated:
                if meaning and (twin := time_header(other)) and twin.stem == meaning.stem:
                    self.own_dates[header] = other
        # The timetable's date also serves the estimate, and the other way round.
        found = [self.own_dates.pop(undated[-1])] if undated[-1] in self.own_dates else []
        found += self._candidates("date") + [h for h in dated if time_header(h)]
        found += [h for h in dated if "date" in words_of(h) and not is_another_event(h)]
        if found := [header for header in found if self.table.sample(header)]:
            self.used["date"] = found[0]
        elif days := sections.days(self.table.headings, self.table.rows):
            self.used["date"] = "date in heading"
            self.table.columns[self.used["date"]] = days
        else:
            self._join_date_parts()

    def _join_date_parts(self) -> None:
        keys = {header_key(header): header for header in self._free()}
        parts = [keys.get("year"), keys.get("month"), keys.get("dayofmonth") or keys.get("day")]
        if len(headers := list(filter(None, parts))) == 3:
            cells = zip(*(self.table.columns[header] for header in headers), strict=True)
            self.used["date"] = "-".join(headers)
            self.table.columns[self.used["date"]] = list(map("-".join, cells))

    def _require(self, purpose: Purpose) -> None:
        if purpose == "schedule":
            if "time" not in self.used:
                raise self._needed("time", "has no column of landing times")
        elif not self.used.keys() & {"eta", "count"}:
            if "leader" in map(header_key, self.table.columns):
                raise InputError(
                    Message(
                        f"{self.table.name} is a separation matrix; give it with ",
                        Mention("separation"),
                        ", beside a list of arrivals",
                    )
                )
            raise self._needed(
                "eta", "has no eta column (when each flight would land), nor a count"
            )
        if not self.used.keys() & {"type", "category"}:
            raise self._needed("type", "has no column for the aircraft type or the wake category")

    def _needed(self, name: str, problem: str, among: list[str] | None = None) -> ColumnNeeded:
        choices = listed(map(printable, among or self.table.columns), 40)
        return ColumnNeeded(
            Message(
                f"{self.table.name} {problem}; give ",
                Mention("column", f"{name}=HEADER"),
                f" with one of: {choices}",
            ),
            name,
            among or list(self.table.columns),
            f"{self.table.name} {problem}",
        )


def _is_time(cell: str) -> bool:
    spelt, _ = respell([cell], keep_days=False)
    return cell in spelt or parse_stamp(cell, ANY_YEAR) is not None


def _has_date(cell: str) -> bool:
    stamp = parse_stamp(cell, ANY_YEAR)
    return stamp is not None and stamp.day is not None


def _is_date(cell: str) -> bool:
    """A date alone. 07.30 and 073000 could be dates too, but are likelier times."""
    if re.fullmatch(r"\d{6}|\d\d?[.,]\d+|\d\d?\.\d\d\.\d\d", cell) or looks_like_a_time(cell):
        return False
    return parse_day(cell.upper(), ANY_YEAR) is not None and parse_stamp(cell, ANY_YEAR) is None


def _is_category(cell: str) -> bool:
    return cell == "HEL" or any(scheme.category(cell) for scheme in SCHEMES.values())


def _is_direction(cell: str) -> bool:
    return any(words.fullmatch(cell) for words in (DEPARTURE, _ARRIVAL, OVERFLIGHT))


def _is_direction_word(cell: str) -> bool:
    return len(cell) > 3 and _is_direction(cell)


_PROOFS: dict[str, Callable[[str], object]] = {
    "type": types_named,
    "category": _is_category,
    "count": re.compile(r"[+-]?\d[\d.,' eE+]*").fullmatch,
    "fixed_time": looks_like_a_time,
    "date": _is_date,
    "direction": _is_direction,
}
