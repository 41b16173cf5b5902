"""SSIM chapter 7: an airline's schedule, a leg to each record of 200 characters."""

import re
from collections.abc import Iterator

from runway_seq.domain.inputs.arrivals import Skipped
from runway_seq.domain.messages import Message
from runway_seq.files.reading.options import ReadOptions
from runway_seq.files.reading.table.grid import UNREADABLE, Grid, Table, bad_rows

_RECORD = 200
_DAY_MIN = 1440
_DATE, _TIME, _OFFSET = r"\d\d[A-Z]{3}\d\d", r"(?:[01]\d|2[0-4])[0-5]\d", r"[+-]\d{4}"
_LEG = re.compile(
    rf"3(?P<suffix>.)(?P<airline>...)(?P<number>[ \d]{{4}}).{{5}}"
    rf"(?P<first>{_DATE})(?P<last>{_DATE})"
    rf"(?P<days>[ 1-7]{{7}})(?P<weeks>.)(?P<origin>...).{{4}}(?P<std>{_TIME})(?P<behind>{_OFFSET})"
    rf"..(?P<airport>...)(?P<sta>{_TIME}).{{4}}(?P<ahead>{_OFFSET})..(?P<type>...)"
)
_SOLD_ONLY = "LZ"  # at place 149: another airline's aircraft flies this leg
Cells = dict[str, str]


def is_ssim(text: str) -> bool:
    return text.startswith("1AIRLINE") or any(map(_LEG.match, text[:5000].splitlines()))


def ssim_table(text: str, name: str, options: ReadOptions) -> Table:
    """A row for each leg's arrival and, if departures are planned, one for its departure."""
    rows: list[tuple[int, Cells]] = []
    bad: list[int] = []
    records = list(_records(text))
    modes = {record[1] for _, record in records if record[0] == "2"}
    in_utc, leg = False, []
    for number, record in records:
        if record[0] == "2":
            in_utc = record[1] == "U"
        elif record[0] == "3" and (match := _LEG.match(record)):
            leg = _movements(match, in_utc=in_utc, with_offsets=len(modes) > 1)
            leg = leg[: 1 + options.departures]
            rows += [(number, cells) for cells in leg]
        elif record[0] == "4" and record[30:33] == "050":  # names the flight that is operated
            for cells in leg:
                cells["main flight"] = record[39:42].strip() + record[42:46].strip().lstrip("0")
        elif record[0] not in "0145":
            bad.append(number)
            leg = []
    if bad and not options.skip_bad_rows:
        told = "is no SSIM flight leg; check its dates, days and times"
        lines = [Message(f"{name} row {number} {told}", rows=[number]) for number in bad[:20]]
        raise bad_rows(lines, len(bad), len(bad) + len(rows))
    headers = list(rows[0][1]) if rows else ["type", "STA"]
    return Table(
        Grid(name, []),
        {header: [cells[header] for _, cells in rows] for header in headers},
        [number for number, _ in rows],
        tuple(Skipped(number, f"{UNREADABLE} record") for number in bad),
    )


def _records(text: str) -> Iterator[tuple[int, str]]:
    lines = text.splitlines()
    if len(lines) == 1:  # as on tape, with no line ends
        lines = [text[start : start + _RECORD] for start in range(0, len(text), _RECORD)]
    return ((number, line.ljust(_RECORD)) for number, line in enumerate(lines, 1) if line.strip())


def _movements(leg: re.Match[str], *, in_utc: bool, with_offsets: bool) -> list[Cells]:
    def clock(time: str, offset: str) -> str:
        return f"{time[:2]}:{time[2:]}{'Z' if in_utc else f' UTC{offset}' * with_offsets}"

    both = {
        "flight": leg["airline"].strip()
        + leg["number"].strip().lstrip("0")
        + leg["suffix"].strip(),
        "type": leg["type"].strip(),
        "valid from": leg["first"],
        "valid until": "" if leg["last"] == "00XXX00" else leg["last"],
        "days": leg["days"].replace(" ", "."),
        "every weeks": leg["weeks"].strip(),
        "codeshare": "yes" if leg.string[148] in _SOLD_ONLY else "",
        "main flight": "",
    }
    sta = f"{clock(leg['sta'], leg['ahead'])} {_days_on(leg, in_utc=in_utc):+}D"
    std = clock(leg["std"], leg["behind"])
    arrival = {"direction": "arrival", "airport": leg["airport"], "origin": leg["origin"]}
    departure = {"direction": "departure", "airport": leg["origin"], "origin": ""}
    return [both | arrival | {"STA": sta, "STD": ""}, both | departure | {"STA": "", "STD": std}]


def _days_on(leg: re.Match[str], *, in_utc: bool) -> int:
    """From the leg's departure, to which its period and days refer, to its arrival."""
    if re.fullmatch(r"[\dA]{2}", stated := leg.string[192:194]):
        leaves, lands = (-1 if mark == "A" else int(mark) for mark in stated)
        return lands - leaves
    flown_min = _minutes(leg["sta"]) - _minutes(leg["std"])
    if not in_utc:
        flown_min += _minutes(leg["behind"]) - _minutes(leg["ahead"])
    return -(flown_min // _DAY_MIN)


def _minutes(text: str) -> int:
    return (int(text[-4:-2]) * 60 + int(text[-2:])) * (-1 if text[0] == "-" else 1)
