"""Which columns say whether a row is a flight, which way it goes, and whose aircraft it is."""

import re

from runway_seq.domain.times.stamps import looks_like_a_time
from runway_seq.files.reading.columns import values
from runway_seq.files.reading.columns.fields import Columns
from runway_seq.files.reading.table.headers import fields_of, header_key, says, words_of

_WORD = re.compile(r"[^\W\d]{2}")
_IS_ARRIVAL = re.compile(r"(?:is)?(?:(arr|arrival)|dep|departure)")


def find_signs(columns: Columns) -> None:
    if not columns.table.is_export:  # which says itself what departs
        columns.take("direction", [h for h in columns.free() if _is_direction(columns, h)])
    for name in ("cancelled", "diverted"):
        columns.take(name, columns.candidates(name, lambda cell: values.flag(cell) is not None))
    _find_codeshares(columns)
    columns.take("registration", columns.candidates("registration", bool)[:1])
    for name in ("airline", "origin", "airport"):
        found = columns.candidates(name, values.is_place, unsure=False)
        found = [h for h in found if not is_about_codeshares(h) and not is_about_not_coming(h)]
        columns.take(name, found[:1])
    columns.take("status", [h for h in columns.free() if _is_status(columns, h)])


def is_about_codeshares(header: str) -> bool:
    return "codeshar" in header_key(header)


def is_about_not_coming(header: str) -> bool:
    return bool(re.search(r"cancel|divert|diversion", header_key(header)))


def flags_arrivals(columns: Columns, header: str) -> bool | None:
    """True for a column of flags such as `is_arrival`, False for `is_departure`."""
    match = _IS_ARRIVAL.fullmatch("".join(words_of(header)[-2:])) or _IS_ARRIVAL.fullmatch(
        columns.key(header)
    )
    is_flag = match and all(values.flag(cell) is not None for cell in columns.sample(header))
    return bool(match[1]) if match and is_flag else None


def _is_direction(columns: Columns, header: str) -> bool:
    if not (sample := columns.sample(header)):
        return False
    if flags_arrivals(columns, header) is not None:
        return True
    match, label = columns.match(header, "direction"), columns.label(header)
    if not match and (len(set(sample)) > 8 or says(label, "describing")):
        return False
    cells = {cell.upper() for cell in columns.distinct(header)}
    if "A" not in cells and ({"D", "I"} <= cells or words_of(label)[-2:] == ("d", "i")):
        return False  # domestic and international
    known = {cell: meant for cell in cells if (meant := columns.words.direction(cell))}
    in_words = {meant for cell, meant in known.items() if len(cell) > 1 or not cell.isascii()}
    if match and not match.needs_proof:
        return True
    if match:
        return bool(in_words) or (len(known) > len(cells) / 2 and "arrival" in known.values())
    if columns.match(header, "status"):  # where ARR means arrived, unless it has only DEP beside it
        return len(known) == len(cells) and len(in_words) > 1
    spelt_out = any(len(cell) > 3 or not cell.isascii() for cell in known)
    return len(in_words) > 1 or (spelt_out and len(cells) <= 3)


def _find_codeshares(columns: Columns) -> None:
    mains = columns.candidates("main_flight", lambda cell: re.search(r"\d", cell))
    if len(mains) > 1 and (names := {name.upper() for name in columns.cells("flight")}):
        mains.sort(key=lambda header: -columns.share(header, lambda cell: cell.upper() in names))
    columns.take("main_flight", mains[:1])
    found = columns.candidates("codeshare", bool) if "main_flight" not in columns.used else []
    found += [
        header
        for header in columns.free()
        if is_about_codeshares(header) and header not in mains + found
        if columns.share(header, values.FLIGHT_NAME.search) > 0.5
        or columns.share(header, lambda cell: values.flag(cell) is not None) == 1
    ]
    columns.take("codeshare", found)


def _is_status(columns: Columns, header: str) -> bool:
    match, label = columns.match(header, "status"), columns.label(header)
    if match and not match.needs_proof:
        return True
    sample = set(columns.sample(header))
    is_coded = sample and all(re.fullmatch(r"\d{1,3}(?:\.0)?", cell) for cell in sample)
    if is_coded and says(label, "statuses") and not says(label, "describing"):
        return len(columns.distinct(header)) > 1
    if says(label, "describing") or not any(cell[0].isalpha() or cell[0] == "[" for cell in sample):
        return False
    if match and not match.unsure:
        return columns.share(header, looks_like_a_time) < 0.5
    if not match and any(not found.needs_proof for found in fields_of(label).values()):
        return False
    words = {values.without_times(cell) for cell in sample}
    known = [word for word in words if _WORD.search(word) and columns.words.status(word)]
    is_text = says(label, "comments")
    # CAN and DEL may be two airports.
    is_telling = match or len(known) > 2 or any(len(w) > 4 or not w.isascii() for w in known)
    if is_telling and not is_text and 2 * len(known) > len(words):
        return True
    # One cancellation in a thousand rows shows a status column too.
    if len(words) > 100 and not is_text:
        return any(map(columns.words.is_plainly_gone, words))
    return any(map(columns.words.is_plainly_gone, columns.distinct(header)))
