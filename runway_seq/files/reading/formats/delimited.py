"""Text files: their encoding, their separator, and their rows of cells."""

import codecs
import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.wording import quoted
from runway_seq.files.reading.table.grid import MAX_CELLS, Grid, too_large
from runway_seq.files.reading.table.headers import HEADER_WITHIN, header_score

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ALL_BOMS = (codecs.BOM_UTF8, *(bom for bom, _ in _BOMS))
_SAMPLE = 1 << 17
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a]")
_ALIGNED, _SPACED = "  ", " "
_DELIMITERS = (",", ";", "\t", "|", _ALIGNED, _SPACED)
_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_NARROW = 5
_CELLS_REMEMBERED = 100_000


def decode(
    data: bytes, name: str, asked: str | None = None, *, loosely: bool = False
) -> tuple[str, str | None]:
    """The text, and the code page if one had to be guessed.

    A byte-order mark outranks the encoding that was `asked` for; if `loosely`, so does valid UTF-8.
    """
    guessed = None
    encoding = next((codec for bom, codec in _BOMS if data.startswith(bom)), None) or _wide(data)
    if declared := re.match(rb"""<\?xml[^>]*encoding=["']([\w-]+)""", data):
        asked, loosely = asked or declared[1].decode(), loosely or not asked
    if asked and not data.startswith(_ALL_BOMS) and not (loosely and (encoding or _is_utf8(data))):
        data, encoding = _recoded(data, name, asked), "utf-8"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeError:
        if encoding:
            raise _not_text(name) from None
        data = data.removeprefix(codecs.BOM_UTF8)
        guessed = _code_page(data)
        text = data.decode(guessed, errors="replace")
    text = text.rstrip("\0\x1a")
    if len(_CONTROL.findall(text[:1000])) > 10:
        raise _not_text(name)
    if (place := text.find("\0")) >= 0:
        line = text.count("\n", 0, place) + 1
        raise InputError(f"{name} line {line} holds a zero byte; save it again as CSV or XLSX")
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return text, guessed


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="replace").encode() == data


def _recoded(data: bytes, name: str, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except (LookupError, ValueError) as fault:
        told = "is no encoding" if isinstance(fault, LookupError) else f"does not fit {name}"
        raise InputError(
            Message(
                f"{quoted(encoding)} {told}; give ",
                Mention("encoding"),
                " a name such as utf-8, cp1252, cp1251 or shift-jis",
            )
        ) from None


def _not_text(name: str) -> InputError:
    told = f"{name} is neither text nor a workbook; save it as CSV or XLSX, or name its "
    return InputError(Message(told, Mention("encoding")))


def _wide(data: bytes) -> str | None:
    """UTF-16 or UTF-32 with no byte-order mark, known by where its zero bytes fall."""
    head = data[:400]
    zeros = tuple(head[place::4].count(0) > len(head) / 8 for place in range(4))
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3]))


def _code_page(data: bytes) -> str:
    first = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, first.start()) + 1 if first else 0
    sample = data[start : start + _SAMPLE]
    as_utf8 = sample.decode(errors="replace")
    if 2 * as_utf8.count("\ufffd") <= len(re.findall("[\x80-\ufffc]", as_utf8)):
        return "utf-8"  # with a damaged byte or two
    # Detectors misjudge a few accents in a table of codes, and those are nearly always Western.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    usual = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp850"]
    usual += ["mac_roman", "cp932", "gb18030", "big5", "cp949"]
    best = from_bytes(sample, cp_isolation=usual).best()
    return best.encoding if best else "cp1252"


def split(text: str, name: str, named: frozenset[str], most_rows: int | None) -> Grid:
    """The rows of cells. Headers that the user `named` help to find the separator."""
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', text, re.IGNORECASE):
        text = text[declared.end() :]  # a spreadsheet neither shows nor numbers this line
    head = text[:_SAMPLE]
    quote = "'" if re.match(r"\s*'[^'\n]+' ?[,;\t|] ?'", head) else '"'
    delimiter = max(_DELIMITERS, key=lambda each: _merit(head, each, quote, named))
    if declared and declared[1] not in '"\r':
        delimiter = declared[1]
    if text.count(delimiter) > MAX_CELLS and delimiter.strip(" "):
        raise too_large(name)
    rows = _all_rows(text, name, delimiter, quote, most_rows)
    if '="' in text:  # ="0730" is how some programs keep a spreadsheet from eating the zero
        rows = [[re.sub(r'^="([^"]*)"$', r"\1", cell) for cell in row] for row in rows]
    return Grid(name, rows, delimiter=delimiter)


def _rows(text: str, delimiter: str, quote: str, *, strict: bool = False) -> Iterator[list[str]]:
    lines = (line[0] for line in _LINE.finditer(text))
    if delimiter == _ALIGNED:
        return (re.split(r"\s{2,}", line.strip()) for line in lines)
    return csv.reader(
        map(str.strip, lines) if delimiter == _SPACED else lines,
        delimiter=delimiter,
        quotechar=quote,
        skipinitialspace=True,
        strict=strict,
    )


def _merit(head: str, delimiter: str, quote: str, named: frozenset[str]) -> tuple[bool, int, int]:
    """A separator is good if it gives rows of one width, and a header that we know."""
    try:
        rows = [row for row in islice(_rows(head, delimiter, quote), HEADER_WITHIN) if len(row) > 1]
    except csv.Error:
        rows = []
    if not rows:
        return False, 0, 0
    widths = Counter(map(len, rows))
    score, alike = max((header_score(row, named), widths[len(row)]) for row in rows)
    if not delimiter.strip(" "):
        # Spaces split any sentence, so they count only where they give a regular table.
        marked = sum(bool(re.search(r"[,;\t|]", "".join(row))) for row in rows)
        if alike < 2 or 2 * marked > len(rows):
            return False, 0, -1
    return max(widths.values()) > 1, score, max(widths.values())


def _all_rows(
    text: str, name: str, delimiter: str, quote: str, most: int | None
) -> list[list[str]]:
    rows: list[list[str]] = []
    # Strict reading catches a quote that is never closed, but also objects to `"A320" ,`.
    for strict in (True, False):
        rows = []
        try:
            _collect(_rows(text, delimiter, quote, strict=strict), rows, name, most)
        except csv.Error:
            if strict:
                continue
            raise _stray_quote(name, len(rows) + 1) from None
        if quote in text:
            _check_quotes(rows, name, delimiter, strict=strict)
        break
    return rows


def _collect(
    source: Iterator[list[str]], rows: list[list[str]], name: str, most: int | None
) -> None:
    filled, seen = 0, dict[str, str]()
    for row in source:
        if len(row) > _NARROW:  # then most cells repeat one nearby, and can share its memory
            if len(seen) > _CELLS_REMEMBERED:
                seen.clear()
            row[:] = map(seen.setdefault, row, row)
        rows.append(row)
        filled += any(row)
        if (most is not None and filled > most) or len(rows) > MAX_CELLS // 10:
            raise too_large(name)


def _check_quotes(rows: list[list[str]], name: str, delimiter: str, *, strict: bool) -> None:
    """A stray quote folds the rows after it into one cell, where they would vanish."""
    for number, row in enumerate(rows, 1):
        joined = "".join(row)
        if "\n" not in joined and "\r" not in joined:
            continue
        for cell in row:
            folded = re.split(r"[\r\n]+", cell)[1:]
            like_rows = [line for line in folded if line.count(delimiter) >= max(1, len(row) - 1)]
            if (folded and not strict) or re.search(r"\d:?\d\d", "".join(like_rows)):
                raise _stray_quote(name, number)


def _stray_quote(name: str, row: int) -> InputError:
    return InputError(
        f"{name} row {row}: a quotation mark is not closed, or a cell is far too long; "
        "remove the mark, or double it"
    )
