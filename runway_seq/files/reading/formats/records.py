"""Nested records, as JSON and XML have them. Each list of them is a table that may be picked."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from runway_seq.domain.errors import InputError
from runway_seq.files.reading.formats.plans import Record, plan_table, records_table
from runway_seq.files.reading.table.grid import Table


def json_tables(text: str, name: str) -> list[Table]:
    """One of our plans, or any lists of objects. Row N is the Nth object, or a landing's `row`."""
    try:
        document = _loads(text)
        if isinstance(document, dict) and ("landings" in document or "objective" in document):
            return [plan_table(document, name)]
        return record_tables(document, name)
    except json.JSONDecodeError as fault:
        raise InputError(f"{name} line {fault.lineno} is not valid JSON: {fault.msg}") from None
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError, RecursionError):
        raise InputError(
            f"{name} is neither a plan nor a list of flights; export it again"
        ) from None


def _loads(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as fault:
        if fault.msg != "Extra data":
            raise
        try:  # a feed may write an object a line
            return [json.loads(line) for line in re.split(r"[\r\n]", text) if line.strip()]
        except json.JSONDecodeError:
            raise fault from None


def record_tables(document: object, name: str) -> list[Table]:
    lists: dict[tuple[str, ...], list[Record]] = defaultdict(list)
    for path, records in _lists(document, (), {}):
        lists[path] += records
    if not lists:
        raise InputError(f"{name} must hold a list of flights, each an object; or use CSV")
    sheets = tuple(".".join(path) or "all" for path in lists)
    tables = [records_table(name, records) for records in lists.values()]
    if len(tables) == 1:
        return [replace(tables[0], grid=replace(tables[0].grid, sheet=sheets[0]))]
    return [
        replace(table, grid=replace(table.grid, sheet=sheet, sheets=sheets))
        for table, sheet in zip(tables, sheets, strict=True)
    ]


def _lists(
    value: object, path: tuple[str, ...], around: Record
) -> Iterator[tuple[tuple[str, ...], list[Record]]]:
    """`around` is what the records of outer lists say, such as the day of all their flights."""
    if isinstance(value, dict) and not _is_keyed_by_name(value):
        for key, inner in value.items():
            yield from _lists(inner, (*path, key), around)
        return
    entries = list(value.values()) if isinstance(value, dict) else value
    if not isinstance(entries, list):
        return
    records = [entry for entry in entries if isinstance(entry, dict)]
    holders = [record for record in records if _holds_a_table(record)]
    for record in holders:
        plain = {key: each for key, each in record.items() if not isinstance(each, dict | list)}
        yield from _lists(record, path, around | plain)
    if records and not holders:
        yield path, [around | _flat(record) for record in records]
    for entry in entries:
        if isinstance(entry, list):
            yield from _lists(entry, path, around)


def _is_keyed_by_name(record: Record) -> bool:
    """`{"SK1": {...}, "SK2": {...}}` is a list too."""
    named = all(isinstance(each, dict) and not key.isalpha() for key, each in record.items())
    return named and len(record) > 1 and all(any(map(str.isdigit, key)) for key in record)


def _holds_a_table(record: Record) -> bool:
    """A page or a day of flights, unlike a flight, says less than each record within it."""
    lists = [value for value in record.values() if isinstance(value, list) and value]
    if not any(isinstance(each[0], dict) for each in lists):
        return False
    own = len(_flat({key: value for key, value in record.items() if not isinstance(value, list)}))
    return any(isinstance(each[0], dict) and len(_flat(each[0])) > own for each in lists)


def _flat(record: Record, prefix: str = "") -> Record:
    flat: Record = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= _flat(value, f"{prefix}{key}_")
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            for entry in (
                _flat(each, f"{prefix}{key}_") for each in value if isinstance(each, dict)
            ):
                flat |= {name: [*flat.get(name, ()), each] for name, each in entry.items()}
        else:
            flat[prefix + key] = value
    return flat
