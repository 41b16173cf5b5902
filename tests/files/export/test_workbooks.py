import io
import zipfile
from datetime import date, datetime

import openpyxl
import pandas as pd
import pytest

from runway_seq.domain.errors import InputError
from runway_seq.files.export import cells, render, render_table, sheets, write_atomically
from runway_seq.files.reading import Upload, read_schedule
from tests.files.plans import FLIGHTS, planned


def values(data):
    return list(openpyxl.load_workbook(io.BytesIO(data)).worksheets[0].values)


@pytest.mark.parametrize("name", FLIGHTS)
def test_a_long_sheet_is_smaller_and_reads_back_the_same(name, monkeypatch):
    plan = planned(FLIGHTS[name])
    books = [render(plan, ".xlsx")]
    monkeypatch.setattr(cells, "_MOST_ADDRESSED", 0)
    monkeypatch.setattr(cells, "_BATCH", 2)
    books.append(render(plan, ".xlsx"))
    short, long = (read_schedule(Upload("plan.xlsx", data)) for data in books)
    assert long == short
    assert values(books[1]) == values(books[0])
    sizes = [zipfile.ZipFile(io.BytesIO(data)).getinfo(cells._SHEET).file_size for data in books]
    assert sizes[1] < sizes[0]


def test_every_kind_of_cell_keeps_its_value():
    row = (True, 1, 1.5, datetime(2026, 4, 17, 9, 59), " a<&>\n", "<r>x</r>", "\N{AIRPLANE}")
    frame = pd.DataFrame({"mixed": pd.Series([*row, date(2026, 4, 17)], dtype=object)})
    read = [cell for (cell,) in values(render_table(frame, ".xlsx"))[1:]]
    assert read == [*row, datetime(2026, 4, 17)]
    assert list(map(type, read[:2])) == [bool, int]


@pytest.mark.parametrize("text", ["x" * 32_768, "\N{AIRPLANE ARRIVING}" * 16_384])
def test_a_cell_too_long_for_a_workbook_is_refused_and_not_cut(text):
    assert values(render_table(pd.DataFrame({"note": [text[1:]]}), ".xlsx"))[1] == (text[1:],)
    with pytest.raises(InputError, match=r"row 3, column note would have .* export it as CSV"):
        render_table(pd.DataFrame({"note": ["", text]}), ".xlsx")


def test_a_workbook_that_could_not_be_read_back_is_refused(monkeypatch):
    monkeypatch.setattr(sheets, "MAX_FILE_BYTES", 1000)
    with pytest.raises(InputError, match="cannot be read back; export it as CSV"):
        render(planned(FLIGHTS["rules"]), ".xlsx")


def test_a_write_protected_file_is_not_replaced(tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("old")
    path.chmod(0o444)
    with pytest.raises(InputError, match="write-protected"):
        write_atomically(path, b"new")
    assert path.read_text() == "old"
