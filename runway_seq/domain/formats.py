"""The formats of what is written. `files.export` has a writer for each suffix."""

from typing import NamedTuple

JSON_FORMAT = 1  # the key `format` of every JSON result


class ExportFormat(NamedTuple):
    label: str
    holds_table: bool = False  # any table, and not only a plan


EXPORT_FORMATS = {
    ".csv": ExportFormat("CSV", holds_table=True),
    ".xlsx": ExportFormat("Excel", holds_table=True),
    ".json": ExportFormat("JSON"),
    ".html": ExportFormat("HTML report"),
}
PLAN_SUFFIXES = tuple(EXPORT_FORMATS)
TABLE_SUFFIXES = tuple(suffix for suffix, each in EXPORT_FORMATS.items() if each.holds_table)
