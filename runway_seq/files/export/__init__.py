"""Plans and tables as CSV, XLSX, JSON and HTML. The same plan always gives the same bytes."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from runway_seq.domain.errors import InputError
from runway_seq.domain.formats import PLAN_SUFFIXES, TABLE_SUFFIXES
from runway_seq.domain.results.plan import Plan
from runway_seq.domain.times.clock import Clock
from runway_seq.domain.wording import either
from runway_seq.files.export.document import json_bytes, plan_json
from runway_seq.files.export.saving import write_atomically
from runway_seq.files.export.schedule import Column, require_schedule, schedule_columns
from runway_seq.files.export.sheets import Book, csv_bytes
from runway_seq.files.export.summary import sections
from runway_seq.files.layout import ZONE, FileSource

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "plan_frame",
    "plan_json",
    "render",
    "render_table",
    "write_atomically",
    "write_plan",
    "write_table",
]


def render(plan: Plan, suffix: str) -> bytes:
    writers: dict[str, Callable[[Plan], bytes]] = {
        ".csv": lambda plan: _csv(_self_describing(plan)),
        ".xlsx": _workbook,
        ".json": lambda plan: json_bytes(plan_json(plan)),
        ".html": _report,
    }
    return writers[_known(suffix, PLAN_SUFFIXES)](plan)


def _report(plan: Plan) -> bytes:
    from runway_seq.files.export.report.page import report_bytes

    require_schedule(plan)
    return report_bytes(plan)


def _workbook(plan: Plan) -> bytes:
    from runway_seq.files.export.report.book import add_report

    # Programs know the first two sheets by their places, so those for people come after them.
    book = Book("Schedule", schedule_columns(plan), plan.clock)
    book.add_sections("Summary", sections(plan))
    add_report(book, plan)
    return book.close()


def write_plan(plan: Plan, path: Path) -> None:
    source = plan.arrivals.source
    if isinstance(source, FileSource) and source.is_at(path):
        raise InputError(f"will not overwrite the input {path}; choose another name")
    write_atomically(path, render(plan, path.suffix))


def plan_frame(plan: Plan) -> "pd.DataFrame":
    """The columns of the CSV export, with times as timestamps or, with no dates, as durations."""
    from runway_seq.files.export.frames import frame_of

    return frame_of(_self_describing(plan), plan.clock)


def render_table(frame: "pd.DataFrame", suffix: str) -> bytes:
    from runway_seq.files.export.frames import columns_of

    if _known(suffix, TABLE_SUFFIXES) == ".csv":
        return _csv(columns_of(frame))
    return Book("Table", columns_of(frame), Clock()).close()


def write_table(frame: "pd.DataFrame", path: Path) -> None:
    write_atomically(path, render_table(frame, path.suffix))


def _known(suffix: str, suffixes: Sequence[str]) -> str:
    if suffix.lower() not in suffixes:
        raise InputError(f"cannot write a {suffix!r} file; end the name with {either(suffixes)}")
    return suffix.lower()


def _self_describing(plan: Plan) -> list[Column]:
    """Times that carry their offset need a zone beside them only if its clocks change."""
    changes = plan.clock.zone is not None and plan.clock.zone.utcoffset(None) is None
    return [column for column in schedule_columns(plan) if changes or column.header != ZONE]


def _csv(columns: Sequence[Column]) -> bytes:
    rows = zip(*(column.cells for column in columns), strict=True)
    return csv_bytes([column.header for column in columns], rows)
