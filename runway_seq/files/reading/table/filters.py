"""`--where`: keeps the rows of one airport, terminal or anything else."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.wording import listed, quoted
from runway_seq.files.reading.options import ReadOptions
from runway_seq.files.reading.table.grid import Table
from runway_seq.files.reading.table.headers import header_key


def named_headers(options: ReadOptions) -> frozenset[str]:
    """The keys of the headers that the options mention; the header row is likely to hold them."""
    headers = [*options.columns.values(), *(_parse(text)[0] for text in _conditions(options))]
    return frozenset(map(header_key, headers)) - {""}


def filtered(table: Table, options: ReadOptions) -> Table:
    """Conditions must all hold, but several values for one header are alternatives."""
    tests: dict[tuple[str, bool], set[str]] = defaultdict(set)
    for text in _conditions(options):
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
        passing = {cell for cell in set(cells) if (_folded(cell) in values) == equal}
        before, kept = kept, [index for index in kept if cells[index] in passing]
        if before and not kept:
            seen = Counter(cells[index] for index in before).most_common()
            raise InputError(
                Message(
                    Mention("where"),
                    f" {' '.join(map(quoted, _conditions(options)))} leaves no row of "
                    f"{table.name}; column {quoted(header)} has "
                    f"{listed(quoted(v) for v, _ in seen)}",
                )
            )
    return table.keep(kept)


def _conditions(options: ReadOptions) -> Sequence[str]:
    return [options.where] if isinstance(options.where, str) else options.where


def _parse(text: str) -> tuple[str, bool, str]:
    match = re.fullmatch(r"([^=]+?)(!=|==?)(.*)", text, re.DOTALL)
    if not match:
        raise InputError(
            Message(Mention("where"), f" {quoted(text)}: write HEADER=VALUE or HEADER!=VALUE")
        )
    return match[1].strip(), match[2] != "!=", match[3]


def _folded(value: str) -> str:
    return value.strip().casefold().removesuffix(".0")
