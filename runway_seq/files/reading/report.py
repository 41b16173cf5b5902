"""All that `inspect` says of a file: its columns, what it holds, and the doubts about it."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Arrivals, Batch, FlightList
from runway_seq.domain.messages import Doubt, message_of
from runway_seq.domain.wake.aircraft import types_named
from runway_seq.files.reading import loaded, preview, read_arrivals, refuse_doubts
from runway_seq.files.reading.columns.values import is_category
from runway_seq.files.reading.options import Readable, ReadOptions


class ColumnUse(NamedTuple):
    header: str
    use: str  # its field, or why it was passed over
    values: tuple[str, ...]  # the commonest


@dataclass
class Report:
    name: str
    rows: int
    columns: list[ColumnUse]
    operations: Counter[str] = field(default_factory=Counter)
    filtered: int = 0
    skipped: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))  # by reason
    days: dict[str, int] = field(default_factory=dict)
    airports: dict[str, int] = field(default_factory=dict)
    types: dict[str, int] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    refusal: str | None = None  # why the file cannot be planned as it is read

    @property
    def unknown_types(self) -> dict[str, int]:
        known = {text for text in self.types if types_named(text) or is_category(text)}
        return {text: count for text, count in self.types.items() if text not in known}

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "rows": self.rows,
            "arrivals": self.operations["arrival"],
            "departures": self.operations["departure"],
            "columns": [column._asdict() for column in self.columns],
            "filtered": self.filtered,
            "skipped": [
                {"reason": reason, "count": len(rows), "rows": rows}
                for reason, rows in self.skipped.items()
            ],
            "days": self.days,
            "airports": self.airports,
            "types": self.types,
            "unknown_types": self.unknown_types,
            "doubts": [
                {"message": doubt, "rows": doubt.rows, "answers": list(map(str, doubt.remedies))}
                for doubt in self.doubts
            ],
            "warnings": self.warnings,
            "refusal": self.refusal,
        }


def report_on(source: Readable, options: ReadOptions) -> Report:
    """Raises only where there is no table to speak of."""
    source = loaded(source)
    seen = preview(source, options)
    columns = [ColumnUse(header, use, seen.values[header][:3]) for header, use in seen.uses.items()]
    report = Report(getattr(source, "name", "the DataFrame"), seen.rows, columns)
    try:
        arrivals = read_arrivals(source, replace(options, strict=False))
        _add(report, arrivals, seen.airport_header)
        refuse_doubts(arrivals.source, options)
    except InputError as fault:
        report.refusal = message_of(fault)
    return report


def _add(report: Report, arrivals: Arrivals, airport_header: str | None) -> None:
    source, types = arrivals.source, Counter[str]()
    report.name, report.filtered = source.name, source.filtered
    report.warnings, report.doubts = source.warnings, source.doubts
    for row, reason in source.skipped:
        report.skipped[reason].append(row)
    for each in arrivals.rows if isinstance(arrivals, Batch) else arrivals.flights:
        aircraft = getattr(each, "aircraft", 1)
        report.operations[each.operation] += aircraft
        types[each.type or each.category] += aircraft
    report.types = dict(types.most_common())
    if second := source.departures:
        used = second.columns.items()
        report.columns += [ColumnUse(f"{second.name}: {h}", name, ()) for name, h in used]
    if not isinstance(arrivals, FlightList):
        return
    report.rows = report.rows or len(arrivals.flights)
    if arrivals.clock.kind == "dated":
        days = Counter(arrivals.clock.local(flight.eta_s).date() for flight in arrivals.flights)
        report.days = {day.isoformat(): days[day] for day in sorted(days)}
    if airport_header in source.extra_headers:
        place = source.extra_headers.index(airport_header)
        ends = Counter(flight.extra[place] for flight in arrivals.flights if not flight.departs)
        report.airports = dict(ends.most_common())
