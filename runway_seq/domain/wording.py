"""How messages quote what a user wrote, and how they list many things."""

from collections.abc import Iterable, Sequence
from itertools import islice

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import joined

FAULTS_SHOWN = 20
_LONGEST_QUOTE = 60
# Each flight has a number of its own: its row, plus one of these for a second file of departures,
# and one for each flight that the same row gave before it.
SECOND_FILE_ROWS, REPEAT_ROWS = 10**7, 10**8
MAX_ROW = 10**12


def quoted(text: str) -> str:
    """In quotes, with control characters spelt out, and cut short if it is long."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def printable(text: str) -> str:
    """Like `quoted`, but plain text goes without quotes."""
    return text if text.isprintable() and 0 < len(text) <= _LONGEST_QUOTE else quoted(text)


def listed(items: Iterable[object], most: int = 8) -> str:
    """`a, b, c and 4 more`."""
    rest = iter(items)
    shown = ", ".join(map(str, islice(rest, most)))
    more = sum(1 for _ in rest)
    return f"{shown} and {more:,} more" if more else shown


def either(choices: Sequence[str]) -> str:
    """`a, b or c`."""
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def rows_named(rows: Sequence[int]) -> str:
    lines = list(dict.fromkeys(row % REPEAT_ROWS for row in rows))
    second = [line - SECOND_FILE_ROWS for line in lines if line >= SECOND_FILE_ROWS]
    if second and len(second) < len(lines):
        first = [line for line in lines if line < SECOND_FILE_ROWS]
        return f"{rows_named(first)}, and {rows_named(second)} of the departures"
    told = f"row{'s' * (len(lines) > 1)} {listed(second or lines, 5)}"
    return f"{told} of the departures" if second else told


def refusal(faults: Sequence[str], total: int) -> InputError:
    """One error for the first few of `total` faulty rows."""
    lines = list(faults[:FAULTS_SHOWN])
    if total > len(lines):
        lines.append(f"... and {total - len(lines):,} more")
    return InputError(joined("\n", lines))
