"""A plan as one HTML file that opens offline."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from html import escape
from pathlib import Path
from string import Template

from runway_seq.charts.gantt import gantt
from runway_seq.domain.inputs.arrivals import FlightList
from runway_seq.domain.results.figures import duration, figures, saving_percent, verdict
from runway_seq.domain.results.plan import Plan
from runway_seq.files.export.schedule import exact_text, schedule_columns
from runway_seq.files.export.summary import NOTICE, Section, sections
from runway_seq.files.layout import INPUT_ROW, SEPARATION, ZONE

# Browsers slow down on longer tables.
MAX_ROWS = 5_000


def report_bytes(plan: Plan) -> bytes:
    columns = [c for c in schedule_columns(plan) if c.header not in (SEPARATION, ZONE, INPUT_ROW)]
    schedule = Section(
        "Schedule",
        list(zip(*(column.cells for column in columns), strict=True)),
        tuple(column.header for column in columns),
    )
    parts = sections(plan)
    urgent = [section for section in parts if section.title == "Warnings"]
    chart = gantt(plan).to_html(
        full_html=False,
        include_plotlyjs=True,
        div_id="gantt",
        config={"displaylogo": False, "responsive": True},
    )
    page = Template(Path(__file__).with_name("report.html").read_text("utf-8")).substitute(
        name=escape(plan.arrivals.source.name),
        verdict=escape(f"Objective: {plan.objective}; {verdict(plan)}."),
        cards="".join(f"<div><b>{value}</b>{label}</div>" for label, value in _cards(plan)),
        warnings="".join(map(_section, urgent)),
        chart=chart,
        schedule=_section(schedule),
        details="".join(_section(section) for section in parts if section not in urgent),
        notice=NOTICE,
    )
    return page.encode(errors="replace")


def _cards(plan: Plan) -> Iterable[tuple[str, str]]:
    yield "landings", f"{sum(load.landings for load in plan.runways):,}"
    if isinstance(plan.arrivals, FlightList):
        found = figures(plan.landings)
        yield "total delay", duration(found.total_delay_s)
        yield "worst delay", duration(found.worst_delay_s)
        yield "landings in the busiest hour", str(found.peak_per_hour)
    else:
        yield plan.objective, duration(plan.value or 0)
    if saving := saving_percent(plan):
        side = "below" if saving > 0 else "above"
        yield f"{side} first come, first served", f"{abs(saving):.1f} %"


def _section(section: Section) -> str:
    head = "".join(f'<th scope="col">{escape(title)}</th>' for title in section.header)
    body = "\n".join(map(_row, section.rows[:MAX_ROWS]))
    rest = len(section.rows) - MAX_ROWS
    more = f"<p>{rest:,} more rows are in the XLSX export.</p>" if rest > 0 else ""
    return (
        f'<section><h2>{section.title}</h2><div class="scroll"><table>'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>{more}</section>"
    )


def _row(cells: Sequence[object]) -> str:
    return f"<tr>{''.join(map(_cell, cells))}</tr>"


def _cell(cell: object) -> str:
    if isinstance(cell, int | float | Fraction):
        text = exact_text(cell) if isinstance(cell, Fraction) else f"{cell:,}"
        return f"<td>{text}</td>"
    return f"<td>{escape(str(cell or ''))}</td>"
