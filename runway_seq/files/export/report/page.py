"""The report as one HTML file, which opens offline and prints on A4 or Letter."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from string import Template

from runway_seq.charts.gantt import gantt
from runway_seq.charts.strips import key_to, strips, svg
from runway_seq.domain.results.plan import Plan
from runway_seq.files.export.report import content
from runway_seq.files.export.report.tables import MAX_ROWS, Cell, Seconds, Table, timetable
from runway_seq.files.export.summary import NOTICE


def report_bytes(plan: Plan) -> bytes:
    chart = gantt(plan).to_html(
        full_html=False,
        include_plotlyjs=True,
        div_id="gantt",
        config={"displaylogo": False, "responsive": True},
    )
    front = content.front_tables(plan)
    page = Template(Path(__file__).with_name("page.html").read_text("utf-8")).substitute(
        title=escape(content.title(plan)),
        subtitles="".join(f"<p>{escape(line)}</p>" for line in content.subtitles(plan)),
        cards="".join(f"<div><b>{value}</b>{label}</div>" for label, value in content.cards(plan)),
        warnings="".join(_section(table) for table in front if table.title == "Warnings"),
        chart=chart,
        front="".join(_section(table) for table in front if table.title != "Warnings"),
        strips=_strips(plan),
        timetable=_timetable(plan),
        back="".join(map(_section, content.back_tables(plan))),
        notice=NOTICE,
    )
    return page.encode(errors="replace")


def _strips(plan: Plan) -> str:
    found, rest = strips(plan)
    if not found:
        return ""
    drawn = "".join(svg(plan, strip) for strip in found)
    return f"<h2>The runways, hour under hour</h2><p>{key_to(plan, rest)}</p>{drawn}"


def _timetable(plan: Plan) -> str:
    """The user's own columns follow ours, on the screen only: paper is too narrow."""
    table, headers = timetable(plan), plan.arrivals.source.extra_headers
    if not table.rows:
        return ""
    extras = (one.flight.extra or [""] * len(headers) for one in plan.landings)
    rows = [(*row, *extra) for row, extra in zip(table.rows, extras, strict=False)]
    unprinted = f".timetable tr > :nth-child(n+{len(table.header) + 1}) {{ display: none }}"
    wide = table._replace(header=(*table.header, *headers), rows=rows)
    return f'<style media="print">{unprinted}</style>{_section(wide)}'


def _section(table: Table) -> str:
    rows = table.rows[:MAX_ROWS]
    numeric = [
        any(isinstance(c, int | float) for c in column) for column in zip(*rows, strict=True)
    ]
    head = _row(table.header, numeric, "th") if table.header else ""
    body = "\n".join(_row(row, numeric, "td") for row in rows)
    rest = len(table.rows) - len(rows)
    note = table.note + f" {rest:,} more rows are not shown." * (rest > 0)
    return (
        f'<section class="{"long" if len(rows) > 25 else "short"}"><h2>{table.title}</h2>'
        f'<div class="scroll"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>'
        f"{f'<p>{escape(note)}</p>' * bool(note)}</section>"
    )


def _row(cells: Sequence[Cell], numeric: Sequence[bool], tag: str) -> str:
    starts = (f'<{tag} class="n">' if is_number else f"<{tag}>" for is_number in numeric)
    spelt = (f"{start}{_text(cell)}</{tag}>" for start, cell in zip(starts, cells, strict=True))
    return f"<tr>{''.join(spelt)}</tr>"


def _text(cell: Cell) -> str:
    if isinstance(cell, int | float) and not isinstance(cell, Seconds):
        return f"{cell:,}"
    return "" if cell is None else escape(str(cell))
