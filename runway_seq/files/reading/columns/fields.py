"""A table's columns, and the fields that they have been given so far."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from runway_seq.domain.messages import Mention, Message, Part, Remedy
from runway_seq.domain.wording import listed, printable
from runway_seq.files.reading.columns import values
from runway_seq.files.reading.doubts import commonest, doubt
from runway_seq.files.reading.options import ColumnNeeded, ReadOptions
from runway_seq.files.reading.table.cells import BLANKS
from runway_seq.files.reading.table.grid import Table
from runway_seq.files.reading.table.headers import (
    Match,
    TimeHeader,
    fields_of,
    header_key,
    labels_of,
    time_header,
)

# These say what a flight may do; most other fields only say which rows are flights.
RULES = ("earliest", "latest", "fixed_time", "late_cost", "early_cost", "runways")
Test = Callable[[str], object]


@dataclass
class Columns:
    table: Table
    options: ReadOptions
    used: dict[str, str] = field(default_factory=dict)  # field -> header
    spares: dict[str, list[str]] = field(default_factory=dict)  # more headers for a field
    own_dates: dict[str, str] = field(default_factory=dict)  # a time's header -> its date's
    parts: dict[str, str] = field(default_factory=dict)  # header -> the column that it went into
    named: set[str] = field(default_factory=set)  # the fields that the user has decided
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.words = values.Words(self.options.words)
        self._labels = labels_of(list(self.table.columns))
        self._shares: dict[tuple[str, Test], float] = {}
        self._distinct: dict[str, set[str]] = {}

    def cells(self, name: str) -> list[str]:
        """A field's cells with blanks made empty; all empty if it has no column."""
        if name not in self.used:
            return [""] * len(self.table.rows)
        return ["" if cell in BLANKS else cell for cell in self.table.columns[self.used[name]]]

    def headers(self, *names: str) -> list[str]:
        found = [name for name in names if name in self.used]
        return [h for name in found for h in (self.used[name], *self.spares.get(name, []))]

    def take(self, name: str, headers: Sequence[str]) -> None:
        if headers and self.is_open(name):
            self.used[name], self.spares[name] = headers[0], list(headers[1:])

    def join(self, header: str, parts: Sequence[str], cells: list[str]) -> str:
        """Make one column of several, such as a year, a month and a day."""
        self.table.columns[header] = cells
        self.parts |= dict.fromkeys(parts, header)
        return header

    def is_open(self, name: str) -> bool:
        return name not in self.used and name not in self.named

    def free(self) -> list[str]:
        taken = {*self.headers(*self.used), *self.own_dates.values(), *self.parts}
        return [h for h in self.table.columns if h not in taken and h not in self.table.reserved]

    def label(self, header: str) -> str:
        return self._labels.get(header, header)

    def key(self, header: str) -> str:
        return header_key(self.label(header))

    def match(self, header: str, name: str) -> Match | None:
        return fields_of(self.label(header)).get(name)

    def meaning(self, header: str) -> TimeHeader | None:
        return time_header(self.label(header))

    def sample(self, header: str) -> list[str]:
        return self.table.sample(header)

    def distinct(self, header: str) -> set[str]:
        """Every value, for what one row in a thousand may say."""
        if header not in self._distinct:
            self._distinct[header] = set(self.table.columns[header]) - BLANKS
        return self._distinct[header]

    def share(self, header: str, test: Test) -> float:
        """Of the cells that are not blank, about how many pass."""
        if (header, test) not in self._shares:
            cells = self.sample(header)
            passing = {cell for cell in set(cells) if test(cell)}
            self._shares[header, test] = sum(c in passing for c in cells) / max(len(cells), 1)
        return self._shares[header, test]

    def holds(self, header: str, test: Test) -> bool:
        """Whether nearly all cells pass. A look at the first few spares most columns the rest."""
        return any(map(test, self.sample(header)[:5])) and self.share(header, test) > 0.8

    def candidates(self, name: str, proof: Test | None = None, *, unsure: bool = True) -> list[str]:
        """The free headers for a field, likeliest first, and empty columns last.

        Where the header alone does not decide, most cells must pass the `proof`.
        """
        found = {h: match for h in self.free() if (match := self.match(h, name))}
        for header, match in list(found.items()):
            vague = match.unsure and match.loose and not unsure
            if match.needs_proof and (vague or not proof or self.share(header, proof) <= 0.5):
                del found[header]
        return sorted(found, key=lambda header: (not self.sample(header), found[header].place))

    def differ(self, one: str, other: str) -> bool:
        return bool(self.sample(other)) and self.table.columns[one] != self.table.columns[other]

    def shown(self, header: str) -> str:
        """`column Gate ('B4', 'B7')`."""
        return f"column {printable(header)} ({commonest(self.sample(header))})"

    def ask(
        self, header: str, told: str, *fields: tuple[str, str], rows: Iterable[int] = ()
    ) -> None:
        """A doubt about a column. Each of `fields` is a `FIELD=HEADER`, and when it is right."""
        answers = [(Remedy("column", choice), when) for choice, when in fields]
        self.warnings.append(
            doubt(header, f"{self.shown(header)} {told}", answers=answers, rows=rows)
        )

    def ask_which(self, header: str, told: str) -> None:
        """A doubt that keeping some of the column's values would settle."""
        answer = Mention("where", f"{printable(header)}=VALUE"), "to pick rows"
        offers = [
            Remedy("where", f"{header}={cell}") for cell in dict.fromkeys(self.sample(header))
        ]
        self.warnings.append(
            doubt(header, f"{self.shown(header)} {told}", answers=[answer], offers=offers[:4])
        )

    def needed(
        self, name: str, problem: str, among: Sequence[str] = (), *otherwise: Part
    ) -> ColumnNeeded:
        choices = among or list(self.table.columns)
        return ColumnNeeded(
            Message(
                f"{self.table.name} {problem}; give ",
                Mention("column", f"{name}=HEADER"),
                f" with one of: {listed(map(printable, choices), 40)}",
                *otherwise,
            ),
            name,
            choices,
            f"{self.table.name} {problem}",
        )

    def refuse_twins(self, name: str, found: Sequence[str]) -> None:
        """Two columns with one title and different cells."""
        twins = [h for h in found if re.sub(r" \(\d+\)$", "", h).lower() == found[0].lower()]
        if any(self.differ(found[0], header) for header in twins):
            raise self.needed(name, f"has several columns for {name}", twins)
