"""What a batch's patterns call its rows: `A320`, or for take-offs `A320/dep` and `A320/dep/BPK`."""

import re
from collections import defaultdict
from collections.abc import Sequence

from runway_seq.domain.inputs.arrivals import BatchRow


def pattern_labels(rows: Sequence[BatchRow], wake_classes: Sequence[str]) -> list[str]:
    """Rows that are named alike but spaced apart say their class, as in `737 (D)`."""
    named = [(row.label or name, name) for row, name in zip(rows, wake_classes, strict=True)]
    spaced_as = defaultdict(set)
    for label, name in named:
        spaced_as[label].add(name)
    return [
        (label if len(spaced_as[label]) == 1 else f"{label} ({name})") + _suffix(row)
        for row, (label, name) in zip(rows, named, strict=True)
    ]


def row_behind(label: str, rows: Sequence[BatchRow]) -> BatchRow:
    """The row that a label stands for. Its number is 0 if that cannot be told."""
    if alike := [row for row in rows if row.label + _suffix(row) == label]:
        return alike[0] if len(alike) == 1 else alike[0]._replace(row=0)
    name, departs, route = label.partition("/dep")
    match = re.fullmatch(r"(.+) \((.+)\)", name)
    kind, category = (match[1], match[2]) if match else ("", name)
    return BatchRow(0, kind, category, 0, "departure" if departs else "arrival", route[1:])


def _suffix(row: BatchRow) -> str:
    return "" if row.operation == "arrival" else "/dep" + f"/{row.route}" * bool(row.route)
