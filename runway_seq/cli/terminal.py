"""All that the commands print goes through here, so that users' text stays text."""

import errno
import json
import os
import re
import sys
from collections.abc import Iterable, Sequence
from typing import TextIO

# Control codes, and the marks that reverse the direction of a line.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)  # the second is Windows' word for it


def harmless(text: str) -> str:
    """One line of text, with any control code spelt out."""
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def say(*lines: str) -> None:
    _write(sys.stdout, map(harmless, lines))


def warn(*lines: str) -> None:
    _write(sys.stderr, map(harmless, lines))


def print_warnings(warnings: Iterable[str]) -> None:
    warn(*(f"Warning: {warning}" for warning in warnings))


def print_json(result: object) -> None:
    _write(sys.stdout, [json.dumps(result)])


def table(rows: Iterable[Sequence[object]], align: str) -> list[str]:
    """Lines of padded cells. `align` has a < or > for each column; its last one repeats."""
    cells = [[harmless(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    formats = [f"{align[min(at, len(align) - 1)]}{width}" for at, width in enumerate(widths)]
    return ["  ".join(map(format, row, formats)).rstrip() for row in cells]


def number(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:,}" if isinstance(value, int) else f"{value:,.2f}".removesuffix(".00")


def _write(stream: TextIO | None, lines: Iterable[str]) -> None:
    if stream is None:  # the process was started with it closed
        return
    encoding = stream.encoding or "utf-8"
    text = "".join(f"{line}\n" for line in lines)
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError as fault:
        if fault.errno not in _CLOSED_PIPE:
            raise
        # The reader, say `head`, has had enough. The exit code should still tell the result.
        with open(os.devnull, "w") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())
