"""The zone of a table's times, and the complaints that a zone would settle."""

from datetime import tzinfo

from runway_seq.domain.errors import InputError
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.times.zones import (
    zone_named,
)
from runway_seq.domain.wording import printable
from runway_seq.files.layout import ZONE
from runway_seq.files.reading.options import ReadOptions
from runway_seq.files.reading.table.grid import Table


def zone_header(table: Table) -> str | None:
    return table.find(ZONE) or table.find("tz")


def other_clock(header: str) -> str:
    return Message(
        f"stands in for a blank in {printable(header)}, but one is UTC and the "
        "other local time; give ",
        Mention("timezone"),
        ", and ",
        Mention("date"),
        " if the file has no dates",
    )


def zone_of(table: Table, options: ReadOptions) -> tzinfo | None:
    """An export's own zone, else the option's, else one that a column gives for every row."""
    asked = zone_named(options.timezone) if options.timezone else None
    header = zone_header(table)
    cells = table.columns[header] if header else ()
    written = list(dict.fromkeys(filter(None, cells)))
    if header and written and (table.is_export or (len(written) == 1 and not asked)):
        try:
            return zone_named(written[0])
        except InputError:
            if table.is_export:
                complaint = "is no time zone; write one such as UTC or Europe/London"
                raise InputError(table.fault(cells.index(written[0]), header, complaint)) from None
    return asked or table.grid.zone


def skipped_hour(zone: tzinfo | None) -> str:
    return Message(
        f"does not exist in {zone}, where the clocks go forward; correct it, or change ",
        Mention("timezone"),
    )


def repeated_hour(zone: tzinfo | None) -> str:
    return Message(
        f"is ambiguous: it occurs twice in {zone}, where the clocks go back; add "
        "its UTC offset, or give ",
        Mention("timezone"),
        " an offset such as +01:00",
    )
