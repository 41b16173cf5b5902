"""`--where`: keeps the rows of one airport, terminal or anything else."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.wording import listed, quoted
from runway_seq.files.reading.doubts import doubt
from runway_seq.files.reading.options import ReadOptions
from runway_seq.files.reading.table.cells import BLANKS
from runway_seq.files.reading.table.grid import Table
from runway_seq.files.reading.table.headers import header_key


def named_headers(options: ReadOptions) -> frozenset[str]:
    """The keys of the headers that the options mention; the header row is likely to hold them."""
    headers = [*options.columns.values(), *(_parse(text)[0] for text in options.conditions)]
    return frozenset(map(header_key, headers)) - {""}


def fitted(table: Table, options: ReadOptions) -> tuple[Table, ReadOptions]:
    """Without the standing options that name no column here. An export needs none of them."""

    def fits(option: str, header: str) -> bool:
        known = not header.strip() or table.find(header)
        return option not in options.standing or bool(known and not table.is_export)

    columns = {name: h for name, h in options.columns.items() if fits(f"column {name}", h)}
    where = [text for text in options.conditions if fits(f"where {text}", _parse(text)[0])]
    unused = [header for name, header in options.columns.items() if name not in columns]
    unused += [_parse(text)[0] for text in options.conditions if text not in where]
    told = "the scenario's reading options name a column {}, which is not there; they were not used"
    notes = [doubt(header, told.format(quoted(header))) for header in dict.fromkeys(unused)]
    if notes and not table.is_export:
        table = replace(table, warnings=(*table.warnings, *notes))
    if table.is_export and "date" in options.standing:
        options = replace(options, date=None)
    if table.is_export and "operation" in options.standing:
        options = replace(options, operation=None)
    return table, replace(options, columns=columns, where=where)


def header_in(condition: str) -> str:
    return _parse(condition)[0]


def filtered(table: Table, options: ReadOptions) -> Table:
    """Conditions must all hold, but several values for one header are alternatives."""
    tests: dict[tuple[str, bool], set[str]] = defaultdict(set)
    for text in options.conditions:
        wanted, equal, value = _parse(text)
        header = table.find(wanted)
        if header is None:
            raise InputError(
                Message(
                    Mention("where"),
                    f": {table.name} has no column {quoted(wanted)}; its columns are "
                    f"{table.header_list()}",
                )
            )
        tests[header, equal].add(_folded(value))
    kept: Sequence[int] = range(len(table.rows))
    for (header, equal), values in tests.items():
        cells = table.columns[header]
        blanks = BLANKS if "" in values else frozenset()
        passing = {c for c in set(cells) if (_folded(c) in values or c in blanks) == equal}
        before, kept = kept, [index for index in kept if cells[index] in passing]
        if before and not kept:
            seen = Counter(cells[index] for index in before).most_common()
            raise InputError(
                Message(
                    Mention("where"),
                    f" {' '.join(map(quoted, options.conditions))} leaves no row of "
                    f"{table.name}; column {quoted(header)} has "
                    f"{listed(quoted(v) for v, _ in seen)}",
                )
            )
    return table.keep(kept)


def _parse(text: str) -> tuple[str, bool, str]:
    match = re.fullmatch(r"([^=]+?)(!=|==?)(.*)", text, re.DOTALL)
    if not match:
        raise InputError(
            Message(Mention("where"), f" {quoted(text)}: write HEADER=VALUE or HEADER!=VALUE")
        )
    return match[1].strip(), match[2] != "!=", match[3]


def _folded(value: str) -> str:
    text = " ".join(value.split())
    return text.casefold().removesuffix(".0")
