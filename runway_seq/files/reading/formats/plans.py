"""One of our JSON plans, in the columns of a CSV export."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import BatchRow
from runway_seq.domain.times.clock import DAY_S, Clock
from runway_seq.domain.times.stamps import ANY_YEAR, parse_stamp
from runway_seq.domain.times.zones import fixed_zone
from runway_seq.domain.wording import rows_named
from runway_seq.files.layout import (
    FROZEN_UNTIL,
    INPUT_ROW,
    LANDED_BEFORE,
    OPERATION,
    SEPARATION,
    TIMES,
    ZONE,
    own_header,
    pattern_cells,
    spell_day_time,
)
from runway_seq.files.reading.table.cells import cell_text
from runway_seq.files.reading.table.grid import MAX_CELLS, Grid, Table, name_columns, too_large

Record = dict[str, Any]


def records_table(
    name: str, records: Sequence[Record], rows: Sequence[int] = (), notes: Sequence[str] = ()
) -> Table:
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) * len(records) > MAX_CELLS:
        raise too_large(name)
    cells = [[cell_text(record.get(key)).strip() for record in records] for key in keys]
    numbers = rows or range(1, len(records) + 1)
    return Table(Grid(name, []), name_columns(keys, cells), numbers, warnings=tuple(notes))


def plan_table(plan: Record, name: str) -> Table:
    if str(plan.get("format", 1)) not in ("1", "1.0"):
        raise InputError(f"{name} has format {plan['format']!r}; this version reads format 1")
    batch = any("pattern" in runway for runway in plan.get("runways", ()))
    takeoffs = [each | {OPERATION: "departure"} for each in plan.get("takeoffs") or ()]
    landings = plan.get("landings") or []
    if takeoffs:
        landings = [each | {OPERATION: "arrival"} for each in landings] + takeoffs
    if not landings and batch:
        return records_table(name, _pattern_records(plan))
    if not landings:
        raise InputError(f"{name} holds no landings; export a plan that was found")
    clock = plan.get("clock", {})
    seconds = batch or clock.get("kind") == "seconds" or str(landings[0].get("eta")).isdigit()
    times = _PlanTimes(landings, clock, seconds=seconds)
    past = {FROZEN_UNTIL: plan[FROZEN_UNTIL]} if FROZEN_UNTIL in plan else {}
    if plan.get(LANDED_BEFORE):
        past[LANDED_BEFORE] = json.dumps(plan[LANDED_BEFORE])
    records = []
    for landing in landings:
        record: Record = {OPERATION: None} if takeoffs else {}  # before gap_s, as in a CSV export
        record |= {key: value for key, value in landing.items() if key not in _NOT_COLUMNS}
        record |= times.cells(landing)
        extras = landing.get("extra", {}).items()
        record |= {own_header(key, is_mixed=bool(takeoffs)): value for key, value in extras}
        record |= {
            INPUT_ROW: landing.get(INPUT_ROW, landing.get("row")),
            ZONE: clock.get("zone"),
        } | past
        if gaps_s := plan.get("separation", {}).get(landing.get("category")):
            record[SEPARATION] = " ".join(f"{each}={gap_s}" for each, gap_s in gaps_s.items())
        if batch:
            record = {key: value for key, value in record.items() if key != "eta_s"} | {"count": 1}
        records.append(record)
    rows = [landing.get("row") for landing in landings]
    distinct = all(type(row) is int for row in rows) and len(set(rows)) == len(rows)
    return records_table(name, records, rows if distinct else (), times.warnings())


_NOT_COLUMNS = {"row", "extra", "eta_s", "time_s", *TIMES}


def _pattern_records(plan: Record) -> list[Record]:
    rows = [
        BatchRow(
            r["row"],
            r["type"],
            r["category"],
            r["count"],
            r.get(OPERATION, "arrival"),
            r.get("route", ""),
        )
        for r in plan.get("batch", ())
    ]
    cells = cache(lambda label: pattern_cells(label, rows))
    return [
        cells(label)
        | {"runway": runway["name"], "run": number, "count": run["repeat"]}
        | {key: runway[key] for key in ("last_landing_s", "last_takeoff_s") if key in runway}
        for runway in plan["runways"]
        for number, run in enumerate(runway["pattern"], 1)
        for label in run["sequence"]
    ]


class _PlanTimes:
    """A landing gives its time thrice: `time`, `time_s` and `delay_s`. One may have been edited."""

    def __init__(self, landings: list[Record], clock: Mapping[str, Any], *, seconds: bool) -> None:
        self._seconds = seconds
        self._edited: list[int] = []
        self._origin_s = clock.get("origin_s")
        self._undated = not seconds and all(_is_undated(each.get("eta")) for each in landings[:1])
        first = min(landings, key=lambda landing: landing.get("eta_s", 0))
        if self._origin_s is None and (eta_s := self._read(first.get("eta"))) is not None:
            self._origin_s = eta_s - first.get("eta_s", 0)

    def cells(self, landing: Record) -> Record:
        cells = {key: landing[key] for key in TIMES if key in landing}
        if self._origin_s is not None and "time_s" in landing and "eta_s" in landing:
            cells["time"] = self._landing_time(landing)
            if self._undated and self._agrees(landing.get("eta"), landing["eta_s"]):
                cells["eta"] = self._spelt(landing["eta_s"], landing["eta"])
        return {f"{key}_s" if self._seconds else key: value for key, value in cells.items()}

    def warnings(self) -> list[str]:
        told = "time and time_s disagree; the one that no longer fits delay_s was taken"
        return [f"{rows_named(self._edited)}: {told}"] if self._edited else []

    def _landing_time(self, landing: Record) -> object:
        text, time_s = landing.get("time"), landing["time_s"]
        by_delay_s = landing["eta_s"] + landing.get("delay_s", time_s - landing["eta_s"])
        if text is None or self._agrees(text, time_s):
            return (
                self._spelt(time_s, text or landing.get("eta"))
                if self._undated or not text
                else text
            )
        self._edited.append(landing.get("row", 0))
        return self._spelt(time_s, text) if self._agrees(text, by_delay_s) else text

    def _read(self, text: object) -> int | None:
        if self._seconds:
            return int(str(text)) if str(text).lstrip("-").isdecimal() else None
        stamp = parse_stamp(str(text), ANY_YEAR)
        if stamp is None or not isinstance(stamp.day, int | None):
            return None
        return (stamp.day or 0) * DAY_S + stamp.second - (stamp.offset_s or 0)

    def _agrees(self, text: object, from_origin_s: int) -> bool:
        if (time_s := self._read(text)) is None:
            return False
        apart_s = time_s - (self._origin_s or 0) - from_origin_s
        return (apart_s % DAY_S if self._undated else apart_s) == 0

    def _spelt(self, from_origin_s: int, like: object) -> str:
        time_s = round((self._origin_s or 0) + from_origin_s)
        if self._seconds:
            return str(time_s)
        if self._undated:
            return spell_day_time(time_s, count_days=True)
        stamp = parse_stamp(str(like), ANY_YEAR)
        zone = None if stamp is None or stamp.offset_s is None else fixed_zone(stamp.offset_s)
        return Clock("dated", zone).text(time_s)


def _is_undated(text: object) -> bool:
    stamp = parse_stamp(str(text), ANY_YEAR)
    return stamp is not None and stamp.day is None
