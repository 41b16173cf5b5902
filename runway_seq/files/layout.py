"""What the writer and the reader of an export agree on."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from runway_seq.domain.inputs.arrivals import BatchRow, Source
from runway_seq.domain.results.labels import row_behind
from runway_seq.domain.times.clock import DAY_S

# A table with this column is one of our exports, so nothing in it needs to be guessed.
INPUT_ROW = "input_row"
ZONE = "timezone"
SEPARATION = "separation_s"
# A replan's past: the freeze time, who is frozen, and the gone flights whose wake still counts.
FROZEN_UNTIL, IS_FROZEN, LANDED_BEFORE = "frozen_until", "is_frozen", "landed_before"
FROZEN, FROZEN_AND_FIXED = "yes", "yes, at its own fixed time"
TIMES = ("time", "eta", "earliest", "latest", "fixed_time")
# Every header that an export may use. The user's own columns make way for them.
RESERVED = frozenset(
    [
        *TIMES,
        *(f"{header}_s" for header in TIMES),
        *("place", "runway", "flight", "type", "category", "delay_s", "gap_s", "required_gap_s"),
        *("places_moved", "held_by", "late_cost", "early_cost", "runways"),
        *("count", "run", "last_landing_s", INPUT_ROW, ZONE, SEPARATION),
        *(FROZEN_UNTIL, IS_FROZEN, LANDED_BEFORE),
    ]
)

# These are ours only in an export that has a departure. In any other they are the user's own.
OPERATION, OFF_BLOCK = "operation", "off_block"
RESERVED_IF_MIXED = frozenset(
    [OPERATION, "route", "ctot", "ctot_s", "taxi_s", "last_takeoff_s", OFF_BLOCK, f"{OFF_BLOCK}_s"]
)

Side = Literal["before", "after"]
_CLOSE_S = 2 * 3600
_FORMULA = re.compile(r"'*[=+\-@\t\r\n\uff1d\uff0b\uff0d\uff20]")
_SIGNED_NUMBER = re.compile(r"[+-](?:\d+(?:\.\d+)?|\d\d:\d\d)?")


@dataclass(frozen=True)
class FileSource(Source):
    """A source that knows its file, so that no export overwrites it."""

    path: Path | None = None

    def is_at(self, path: Path) -> bool:
        try:
            return self.path is not None and self.path.samefile(path)
        except OSError:
            return False


def beside_eta(of_day_s: int, eta_s: int, side: Side) -> int:
    """Give a time of day its date: the ETA's own, unless midnight plainly lies between the two.

    `side` says where the time usually falls: an earliest time before the ETA, a landing after.
    """
    same_day_s = eta_s - eta_s % DAY_S + of_day_s
    ahead_s = same_day_s - eta_s
    usual_s, unusual_s = DAY_S // 2, DAY_S - _CLOSE_S
    if ahead_s < -(usual_s if side == "after" else unusual_s):
        return same_day_s + DAY_S
    if ahead_s > (usual_s if side == "before" else unusual_s):
        return same_day_s - DAY_S
    return same_day_s


def defuse(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def restore(text: str) -> str:
    """Undo `defuse`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def own_header(header: str, *, is_mixed: bool = False) -> str:
    """A header of the user's, kept apart from ours."""
    name = header.casefold()
    is_ours = name in RESERVED or (is_mixed and name in RESERVED_IF_MIXED)
    return f"input {header}" if is_ours else header


def spell_day_time(time_s: int, *, count_days: bool) -> str:
    """`00:10:00`, or as timetables mark the next day, `00:10:00+1`."""
    days, rest_s = divmod(time_s, DAY_S)
    clock = f"{rest_s // 3600:02}:{rest_s // 60 % 60:02}:{rest_s % 60:02}"
    # Two digits after a sign would be an offset from UTC.
    return f"{clock}{days:+}{'d' * (abs(days) > 9)}" if count_days else clock


def pattern_cells(label: str, rows: Sequence[BatchRow]) -> dict[str, str | int | None]:
    """What stands behind a pattern's label, by header. It has no input row if several share it."""
    row = row_behind(label, rows)
    cells: dict[str, str | int | None] = {"type": row.type, "category": row.category}
    if any(each.operation == "departure" for each in rows):
        cells |= {OPERATION: row.operation, "route": row.route}
    return cells | {INPUT_ROW: row.row or None}
