"""A grid of cells as a separation matrix."""

import math
import re
from collections import Counter

from runway_seq.domain.errors import InputError
from runway_seq.domain.limits import MAX_CLASSES, MAX_SEPARATION_S
from runway_seq.domain.wake.separation import Separation
from runway_seq.domain.wording import listed, printable, quoted, refusal
from runway_seq.files.layout import restore
from runway_seq.files.reading.table.cells import decimal_mark, parse_number
from runway_seq.files.reading.table.grid import Grid, is_note
from runway_seq.files.reading.table.headers import HEADER_WITHIN, words_of

_SHAPE = "a matrix has a header `leader,A,B`, then a row of seconds for each leader: `A,90,120`"
_MOST_ROWS = 10 * MAX_CLASSES
Row = tuple[int, list[str]]  # its number and its cells


def read_matrix(grid: Grid, kind: type[Separation] = Separation) -> Separation:
    (number, header), body = _header_and_body(grid)
    if (words := words_of(header[0])) and words[0].startswith(("follow", "trail")):
        raise InputError(
            f"{grid.name} row {number}: the first column is {quoted(header[0])}, but each row "
            "must be a leader; transpose the matrix, and call that column leader"
        )
    followers = header[1:]
    if max(len(followers), len(body)) > MAX_CLASSES:
        raise _too_many_classes(grid)
    leaders = [cells[0] for _, cells in body]
    if set(followers) != set(leaders):
        by_case = {name.casefold(): name for name in leaders}
        followers = [by_case.get(name.casefold(), name) for name in followers]
    _check_names(grid.name, number, followers, body)
    mark = decimal_mark((cell for _, cells in body for cell in cells[1:]), grid.delimiter)
    seconds: dict[str, dict[str, int]] = {leader: {} for leader in leaders}
    faults = []
    for number, (leader, *cells) in body:
        if len(cells) > len(followers):
            faults.append(f"{grid.name} row {number} has more cells than the header; {_SHAPE}")
        for follower, text in zip(followers, cells + [""] * len(followers), strict=False):
            try:
                seconds[leader][follower] = gap_s(text, mark, kind.LEAST_S)
            except ValueError as fault:
                faults.append(
                    f"{grid.name} row {number}, column {printable(follower)}: {quoted(text)} "
                    f"{fault}; give the seconds that {printable(follower)} keeps behind "
                    f"{printable(leader)}, from {kind.LEAST_S} to {MAX_SEPARATION_S:,}"
                )
    if faults:
        raise refusal(faults, len(faults))
    return kind.from_mapping(seconds)


def _too_many_classes(grid: Grid) -> InputError:
    return InputError(f"{grid.name} is over the limit of {MAX_CLASSES} classes; merge some")


def gap_s(text: str, mark: str, least_s: int = 1) -> int:
    """Rounded up, because a separation is never shortened."""
    if not least_s and text in ("", "-"):
        return 0
    if not text:
        raise ValueError("is blank")
    number = parse_number(re.sub(r"(?<=\d) ?(?:s|secs?)$", "", text), mark, whole=False)
    if not least_s and not number:
        return 0
    if not 0 < number <= MAX_SEPARATION_S:
        raise ValueError("is out of range")
    return math.ceil(round(number, 9)) or 1


def _header_and_body(grid: Grid) -> tuple[Row, list[Row]]:
    rows = [(n, [restore(cell.strip()) for cell in row]) for n, row in enumerate(grid.rows, 1)]
    rows = [(number, cells) for number, cells in rows if any(cells)]
    if not rows:
        raise InputError(f"{grid.name} is empty; {_SHAPE}")
    if len(rows) > _MOST_ROWS:
        raise _too_many_classes(grid)
    for _, cells in rows:
        while not cells[-1]:
            cells.pop()
    rows = _leader_first(rows)
    margin = min((_margin(cells) for _, cells in rows if _filled(cells) > 1), default=0)
    rows = [(number, cells[margin:]) for number, cells in rows if any(cells[margin:])]
    names = {cells[0].casefold() for _, cells in rows}

    def merit(place: int) -> tuple[bool, int, int]:
        corner, *cells = rows[place][1]
        is_leader = corner.lower().startswith("lead") and bool(cells)
        matched = len({cell.casefold() for cell in cells if cell} & names)
        return is_leader and matched > 0, matched, is_leader or len(cells)

    start = max(range(min(len(rows), HEADER_WITHIN)), key=merit)
    header = rows[start][1]
    known = {cell.casefold() for cell in header[1:]}
    body = [
        (number, cells)
        for number, cells in rows[start + 1 :]
        if cells[0].casefold() in known
        or not (cells == header or is_note(list(filter(None, cells))))
    ]
    if len(header) < 2 or not body:
        raise InputError(f"{grid.name} holds no matrix; {_SHAPE}")
    return rows[start], body


def _leader_first(rows: list[Row]) -> list[Row]:
    """Move a column called leader to the front, and drop columns of remarks."""
    headers = (
        (start, cells)
        for start, (_, cells) in enumerate(rows[:HEADER_WITHIN])
        if "leader" in map(str.casefold, cells) and 1 < _filled(cells) <= len(cells) < _MOST_ROWS
    )
    start, header = next(headers, (0, []))
    if not header:
        return rows
    titles = [cell.casefold() for cell in header]
    first = titles.index("leader")
    padded = [(n, cells + [""] * (len(header) - len(cells))) for n, cells in rows[start:]]
    leaders = {cells[first].casefold() for _, cells in padded}
    kept = [first] + [
        place
        for place, title in enumerate(titles)
        if title and place != first
        if title in leaders or not _are_remarks([cells[place] for _, cells in padded[1:]])
    ]
    moved = [(n, [cells[place] for place in kept] + cells[len(header) :]) for n, cells in padded]
    return [(number, cells) for number, cells in moved if any(cells)]


def _are_remarks(cells: list[str]) -> bool:
    return any(cells) and not any(re.fullmatch(r"[\d.,]+", cell) for cell in cells)


def _margin(cells: list[str]) -> int:
    return next(place for place, cell in enumerate(cells) if cell)


def _filled(cells: list[str]) -> int:
    return len(cells) - cells.count("")


def _check_names(name: str, header_row: int, followers: list[str], body: list[Row]) -> None:
    seen = set()
    for number, (leader, *_) in body:
        if leader in seen:
            problem = "has a second row; delete one"
        elif not leader or leader not in followers:
            problem = f"has no column among {listed(map(quoted, followers))}; {_SHAPE}"
        else:
            seen.add(leader)
            continue
        raise InputError(f"{name} row {number}: leader {quoted(leader)} {problem}")
    for follower, columns in Counter(followers).items():
        if columns > 1 or follower not in seen:
            problem = "has a second column; delete one" if columns > 1 else "has no row; add it"
            raise InputError(f"{name} row {header_row}: follower {quoted(follower)} {problem}")
