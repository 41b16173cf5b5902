"""The report as sheets of a workbook, each laid out to print one page wide."""

from collections.abc import Sequence
from typing import Any

from runway_seq.charts import style
from runway_seq.charts.strips import TICKS, Box, Strip, key_to, strips, tick_text
from runway_seq.domain.results.figures import HOUR_S
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.times.clock import DAY_S
from runway_seq.files.export.report import content
from runway_seq.files.export.report.tables import MAX_ROWS, Cell, Seconds, Table, timetable
from runway_seq.files.export.sheets import HEADER, Book

_QUIET = {"font_color": "#566070"}
_RULED = {"bottom": 1, "bottom_color": "#E2E8F0", "valign": "top"}
_FIRST_WIDTH, _WIDTH, _COLUMNS = 36, 14, 7  # characters, and how many columns prose may span
_LINE_PT = 15
_CELLS = 240  # across a strip


def add_report(book: Book, plan: Plan) -> None:
    sheet = _sheet(book, "Report")
    sheet.set_column(0, 0, _FIRST_WIDTH)
    sheet.set_column(1, 16, _WIDTH)
    book.write(sheet, 0, 0, content.title(plan), {"bold": True, "font_size": 16})
    row = 1
    for line in content.subtitles(plan):
        row = _prose(book, sheet, row, 0, line, _QUIET)
    for table in (*content.front_tables(plan), *content.back_tables(plan)):
        book.write(sheet, row + 1, 0, table.title, {"bold": True, "font_size": 13})
        row = _table(book, sheet, row + 2, table)
    if plan.landings:
        _chart(book, plan)
    if 0 < len(plan.landings) <= MAX_ROWS:
        _timetable(book, timetable(plan))


def _sheet(book: Book, name: str) -> Any:
    sheet = book.add_sheet(name)
    sheet.hide_gridlines(2)
    return sheet


def _timetable(book: Book, table: Table) -> None:
    sheet = _sheet(book, "Timetable")
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    for place, cells in enumerate(zip(table.header, *table.rows, strict=True)):
        sheet.set_column(place, place, min(45, max(len(str(cell or "")) for cell in cells) + 3))
    _table(book, sheet, 0, table)


def _table(book: Book, sheet: Any, row: int, table: Table) -> int:
    """Returns the row after it. A table with no header ends in prose."""
    rows = table.rows[:MAX_ROWS]
    numeric = (any(isinstance(c, int | float) for c in cells) for cells in zip(*rows, strict=True))
    sides = [{"align": "right"} if each else {"align": "left", "indent": 1} for each in numeric]
    if table.header:
        for place, title in enumerate(table.header):
            book.write(sheet, row, place, title, HEADER | sides[place] | {"text_wrap": True})
        row += 1
    for cells in rows:
        for place, cell in enumerate(cells if table.header else cells[:-1]):
            value, looks = _number(cell)
            book.write(sheet, row, place, value, _RULED | sides[place] | looks)
        last = len(cells) - 1
        row = row + 1 if table.header else _prose(book, sheet, row, last, str(cells[last]), _RULED)
    rest = len(table.rows) - len(rows)
    note = table.note + f" {rest:,} more rows are not shown." * (rest > 0)
    return _prose(book, sheet, row, 0, note, _QUIET) if note else row


def _number(cell: Cell) -> tuple[Cell, dict[str, Any]]:
    if not isinstance(cell, Seconds):
        return cell, {"num_format": "#,##0"} if isinstance(cell, int) else {}
    if not 0 <= cell < 9999 * HOUR_S:  # a spreadsheet shows no other times
        return str(cell), {}
    if cell >= HOUR_S:
        return (cell + 30) // 60 * 60 / DAY_S, {"num_format": '[h] "h" mm "min"'}
    return cell / DAY_S, {"num_format": '[m] "min" ss "s"' if cell >= 60 else '[s] "s"'}


def _prose(book: Book, sheet: Any, row: int, place: int, text: str, looks: dict[str, Any]) -> int:
    """Merged cells do not grow with their text, so the row's height is reckoned here."""
    room = (_COLUMNS - 1) * _WIDTH + _FIRST_WIDTH * (place == 0)
    lines = sum(len(line) // room + 1 for line in text.splitlines())
    sheet.set_row(row, min(400, _LINE_PT * max(1, lines)))
    book.write(
        sheet, row, place, text, looks | {"text_wrap": True, "valign": "top"}, _COLUMNS - place
    )
    return row + 1


def _chart(book: Book, plan: Plan) -> None:
    sheet = _sheet(book, "Chart")
    sheet.set_column(0, 0, 8)
    sheet.set_column_pixels(1, _CELLS, 5)
    found, rest = strips(plan)
    book.write(sheet, 0, 0, content.title(plan), {"bold": True, "font_size": 16}, _CELLS)
    book.write(sheet, 1, 0, key_to(plan, rest), _QUIET | {"font_size": 10}, _CELLS)
    row, used_pt = 2, 0
    breaks: list[int] = []
    for strip in found:
        end, height_pt = _strip(book, sheet, row, plan, strip)
        if (used_pt := used_pt + height_pt) > 1300:  # of a page, at the scale that fits its width
            breaks, used_pt = [*breaks, row], height_pt
        row = end
    sheet.set_h_pagebreaks(breaks)


def _strip(book: Book, sheet: Any, row: int, plan: Plan, strip: Strip) -> tuple[int, int]:
    """The row after it, and its height in points."""
    (start_s, _), length_s = strip.window, strip.window.length_s
    for tick in range(TICKS):
        text = tick_text(plan, start_s + tick * length_s // TICKS) if tick else strip.title
        looks = {"left": 1, "bold": not tick, "font_size": 9 if tick else 11}
        book.write(sheet, row, 1 + tick * _CELLS // TICKS, text, looks, _CELLS // TICKS)
    heights_pt = [20]
    for name, boxes in strip.lanes.items():
        if periods := [box for box in boxes if box.kind == "period"]:
            _boxes(book, sheet, row + len(heights_pt), periods, strip)
            heights_pt.append(13)
        others = [box for box in boxes if box.kind != "period"]
        book.write(sheet, row + len(heights_pt), 0, name, {"valign": "vcenter", "bold": True})
        _boxes(book, sheet, row + len(heights_pt), others, strip)
        heights_pt.append(56)
    for below, height_pt in enumerate(heights_pt):
        sheet.set_row(row + below, height_pt)
    return row + len(heights_pt), sum(heights_pt)


def _boxes(book: Book, sheet: Any, row: int, boxes: Sequence[Box], strip: Strip) -> None:
    """Each takes whole cells, at least one, and gives way to the next."""
    (origin_s, _), length_s = strip.window, strip.window.length_s
    boxes, free = sorted(boxes, key=lambda box: box.start_s), 0
    firsts = [(box.start_s - origin_s) * _CELLS // length_s for box in boxes]
    for box, first, limit in zip(boxes, firsts, [*firsts[1:], _CELLS], strict=False):
        first = max(first, free)
        free = max(first + 1, min(limit, (box.end_s - origin_s) * _CELLS // length_s))
        book.write(sheet, row, 1 + first, box.text, _looks(box), free - first)


def _looks(box: Box) -> dict[str, Any]:
    if box.kind == "period":
        return {"bg_color": style.SHADE_EDGE, "font_size": 8}
    middle = {"align": "center", "valign": "vcenter", "font_size": 8, "border": 1}
    if box.kind == "closure":
        return middle | {"bg_color": "#CBD1DA"}
    is_hollow = box.kind == "take-off"
    fill, edge = (style.tint(box.colour), box.colour) if is_hollow else (box.colour, "#FFFFFF")
    paint = {"bg_color": fill, "border_color": edge, "font_color": style.ink_on(fill)}
    return middle | paint | {"rotation": 90}
