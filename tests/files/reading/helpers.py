"""Shorthand for reading a file that a test spells out."""

import io

import pytest
import xlsxwriter

from runway_seq.domain.errors import InputError
from runway_seq.files.reading import ReadOptions, Upload, read_arrivals


def each(spellings):
    return spellings.split("|")


def upload(content, name="in.csv"):
    return Upload(name, content.encode() if isinstance(content, str) else content)


def read(content, **options):
    return read_arrivals(upload(content), ReadOptions(**options))


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        read(content, **options)
    return str(caught.value)


def with_etas(*etas):
    return "flight,type,eta\n" + "".join(f'F{n},A320,"{eta}"\n' for n, eta in enumerate(etas))


def etas(arrivals):
    return [arrivals.clock.text(flight.eta_s) for flight in arrivals.flights]


def offsets_s(arrivals):
    """Each ETA, counted from the first row's."""
    return [flight.eta_s - arrivals.flights[0].eta_s for flight in arrivals.flights]


def names(arrivals):
    return [flight.name for flight in arrivals.flights]


def warned(arrivals):
    return "\n".join(arrivals.source.warnings)


def workbook(**sheets):
    """Each sheet is a list of rows. A cell may be a pair of value and number format."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, style = cell if isinstance(cell, tuple) else (cell, "General")
                    sheet.write(row, column, value, book.add_format({"num_format": style}))
    return out.getvalue()
