"""Rows that a workbook takes out of a list by their looks alone: hidden, or struck out."""

import posixpath
import re
import zipfile
from html import unescape

_ROW = re.compile(r"<row\b([^<>]*)>")
_STRIKE = re.compile(r"""<strike(?:\s+val=["'](?:1|true)["'])?\s*/>""")
_STYLE_OF_FILLED_CELL = re.compile(r"""<c\s[^<>]*?\bs=["'](\d+)["'][^<>]*(?<!/)>""")
_HIDDEN = re.compile(r"""hidden=["'](?:1|true)""")


def marked_rows(book: zipfile.ZipFile, sheet: str) -> dict[str, frozenset[int]]:
    """The numbers of such rows, under the header of the column that will show them."""
    xml, striking = _part(book, _path_of(book, sheet)), _striking_styles(book)
    found: dict[str, set[int]] = {"hidden row": set(), "struck out": set()}
    pieces = _ROW.split(xml) if striking or _HIDDEN.search(xml) else []
    for tag, cells in zip(pieces[1::2], pieces[2::2], strict=True):
        if re.fullmatch(r"\d{1,9}", number := _attribute(tag, "r")):
            if _HIDDEN.search(tag):
                found["hidden row"].add(int(number))
            # One struck cell is as a rule an old time or stand beside the new one.
            if sum(style in striking for style in _STYLE_OF_FILLED_CELL.findall(cells)) > 1:
                found["struck out"].add(int(number))
    return {header: frozenset(rows) for header, rows in found.items() if rows}


def _striking_styles(book: zipfile.ZipFile) -> set[str]:
    xml = _part(book, "xl/styles.xml")
    fonts = re.split(r"<font\b", xml.partition("</fonts>")[0])[1:]
    striking = {str(number) for number, font in enumerate(fonts) if _STRIKE.search(font)}
    styles = re.findall(r"<xf\b[^<>]*", xml.partition("<cellXfs")[2].partition("</cellXfs>")[0])
    return {str(n) for n, style in enumerate(styles) if _attribute(style, "fontId") in striking}


def _path_of(book: zipfile.ZipFile, sheet: str) -> str:
    sheets = re.findall(r"<sheet\s[^<>]*", _part(book, "xl/workbook.xml"))
    keys = [_attribute(tag, "id") for tag in sheets if _attribute(tag, "name") == sheet]
    links = re.findall(r"<Relationship\s[^<>]*", _part(book, "xl/_rels/workbook.xml.rels"))
    targets = (_attribute(tag, "Target") for tag in links if _attribute(tag, "Id") in keys)
    return posixpath.join("xl", next(targets, "")).lstrip("/")


def _part(book: zipfile.ZipFile, path: str) -> str:
    return book.read(path).decode(errors="replace") if path in book.namelist() else ""


def _attribute(tag: str, name: str) -> str:
    found = re.search(rf"""\b{name}=(["'])(.*?)\1""", tag)
    return unescape(found[2]) if found else ""
