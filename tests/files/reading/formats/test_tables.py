"""Encodings, separators, and what stands around the table."""

import io
import zipfile
from datetime import datetime, time
from fractions import Fraction

import pandas as pd
import pytest

from runway_seq.domain.errors import InputError
from runway_seq.files.reading import ReadOptions, preview, read_arrivals
from runway_seq.files.reading.formats import sources
from runway_seq.files.reading.formats import workbook as workbook_module
from tests.files.reading.helpers import etas, names, read, refusal, upload, warned, workbook

ROWS = [["flight", "type", "eta"], ["SAS1", "A320", "10:00"], ["FIN2", "B744", "10:02"]]


@pytest.mark.parametrize(
    "text",
    [
        "Today\nDate:,2026-04-17\n\nflight,type,eta\nSAS1,A320,10:00\nFIN2,B744,10:02\nTotal,,2",
        "# made by hand, twice\n# flight,type,eta\nSAS1,A320,10:00\n# later\nFIN2,B744,10:02\n",
        "flight,type,eta\nSAS1,A320,10:00\nflight,type,eta\nFIN2,B744,10:02\n2 flights listed\n",
        "flight,type,eta\n,ICAO,(UTC)\nSAS1,A320,10:00\nFIN2,B744,10:02\nPrinted,2026-04-17 09:00",
        "| flight | type | eta |\n|---|---|---|\n| SAS1 | A320 | 10:00 |\n| FIN2 | B744 | 10:02 |",
        "flight type eta\nSAS1 A320 10:00\nFIN2 B744 10:02\n",
        "Flight no   Aircraft type   ETA\nSAS1        Airbus A320     10:00\nFIN2   B744   10:02\n",
        '"flight;type;eta"\n"SAS1;A320;10:00"\n"FIN2;B744;10:02"\n',
        "sep=;\rflight;type;eta\rSAS1;A320;10:00\rFIN2;B744;10:02\r\x1a",
        ",,,\n,flight,type,eta,\n,SAS1,A320,10:00,\n,FIN2,B744,10:02\n",
        'flight,type,eta\n"SAS1" , "A320",="1000"\n\u200bFIN2\xa0,B744,="1002"\n',
        "'flight','type','eta'\n'SAS1','A320','10:00'\n'FIN2','B744','10:02'\n",
        '{"data": [{"flight": "SAS1", "aircraft": {"type": "A320"}, "eta": "10:00"},'
        ' {"flight": "FIN2", "aircraft": {"type": "B744"}, "eta": "10:02"}]}',
    ],
)
def test_an_untidy_file_reads_like_a_clean_one(text):
    arrivals = read(text)
    assert (names(arrivals), etas(arrivals)) == (["SAS1", "FIN2"], ["10:00:00", "10:02:00"])
    assert arrivals.source.skipped == arrivals.source.warnings == ()


def test_a_table_with_no_header_is_read_by_content_and_says_so():
    arrivals = read("SAS1,A320,10:00\nFIN2,B744,10:02\n")
    assert [flight.row for flight in arrivals.flights] == [1, 2]
    assert "no header" in warned(arrivals)


def test_rows_are_numbered_as_in_a_spreadsheet():
    """A cell with a line break is one row; a title and a blank line are a row each."""
    text = 'Title\n\nflight,type,eta,note\nA,A320,10:00,"two\nlines"\nB,A320,noonish,\n'
    assert refusal(text).startswith("in.csv row 5, column eta: 'noonish'")


@pytest.mark.parametrize("row", ["FIN2;B744;10:02", "FIN2 B744 10:02", "FIN 2"])
def test_a_mangled_row_is_not_mistaken_for_a_footnote(row):
    assert read(f"flight,type,eta\nSAS1,A320,10:00\n{row}\n").source.skipped == ((3, "no time"),)


def test_flights_above_the_header_are_mentioned():
    assert "there seem to be some: row 1" in warned(read("B744,10:02\ntype,eta\nA320,10:00\n"))


def test_a_commented_out_flight_is_listed():
    arrivals = read("flight,type,eta\n#SAS1,A320,10:00\n#2,B744,10:02\n")
    assert (names(arrivals), arrivals.source.skipped) == (["#2"], ((2, "commented out"),))


@pytest.mark.parametrize(
    ("name", "encoding"), [("Försök", "cp1252"), ("Аэрофлот Москва Шереметьево", "cp1251")]
)
def test_a_guessed_code_page_is_named(name, encoding):
    arrivals = read(f"flight,type,eta\n{name},A320,10:00\n".encode(encoding))
    assert names(arrivals) == [name]
    assert encoding in warned(arrivals)


def test_one_damaged_byte_does_not_spoil_utf8():
    data = "flight,type,eta,note\nÅsa Öre,A320,10:00,".encode() + b"\xff\n"
    assert names(read(data)) == ["Åsa Öre"]


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("", "is empty"),
        (" \n,,\n", "is empty"),
        ("flight,type,eta\n", "no flights"),
        ('flight,type,eta\n"A,A320,10:00\nB,A320,10:02\n', "row 2: a quotation mark"),
        ('type,eta,gate\nA320,10:00,"\nA320,10:02,"\n', "row 2: a quotation mark"),
        ("type,eta,priority\nA320,10:00,1,5\n", "row 2 has 4 cells"),
        ("type,eta\nA3\x0020,10:00\n", "line 2 holds a zero byte"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "XLS"),
        (b"PK\x03\x04 cut short", "damaged"),
        (bytes(range(256)), "neither text nor"),
        ("<!DOCTYPE html><table>", "HTML"),
        ('{"a": [', "not valid JSON"),
    ],
)
def test_refusals_name_the_cause(content, told):
    assert told in refusal(content)


@pytest.mark.parametrize(
    ("delimiter", "cells", "costs"),
    [
        (";", ["2,5", "1.000,25"], ["2.5", "1000.25"]),
        (";", ["1,125"], ["1.125"]),
        (",", ["1.125", "1/3"], ["1.125", "1/3"]),
        ("\t", ["2,5", "1,125"], ["2.5", "1.125"]),
        (",", ["0.30000000000000004", "0"], ["0.3", "0"]),
    ],
)
def test_decimal_marks(delimiter, cells, costs):
    rows = [["type", "eta", "priority"], *(["A320", "10:00", cell] for cell in cells)]
    arrivals = read("\n".join(map(delimiter.join, rows)))
    assert [flight.late_cost for flight in arrivals.flights] == list(map(Fraction, costs))


@pytest.mark.parametrize("cost", ["1.125", "-1", "inf", "high", "1e999", "1/0"])
def test_unreadable_costs(cost):
    assert f"column priority: '{cost}'" in refusal(f"type;eta;priority\nA320;10:00;{cost}\n")


def test_the_sheet_with_flights_is_found():
    data = workbook(Cover=[["Arrivals"], ["For the tower"]], Flights=ROWS)
    arrivals = read(data)
    assert (names(arrivals), warned(arrivals)) == (["SAS1", "FIN2"], "")
    assert "give --sheet one of 'Cover', 'Flights'" in refusal(data, sheet="Nope")


def test_several_sheets_of_flights_are_mentioned():
    data = workbook(Mon=ROWS, Tue=[ROWS[0], ["KLM3", "E190", "11:00"]])
    assert "--sheet" in warned(read(data))
    assert names(read(data, sheet="tue")) == ["KLM3"]


@pytest.mark.parametrize(
    ("cells", "shown"),
    [
        ([(time(23, 59), "hh:mm"), (time(0, 1), "hh:mm")], "23:59:00"),
        ([(1439 / 1440, "hh:mm"), (1441 / 1440, "hh:mm")], "23:59:00"),
        ([(1439 / 1440, "[h]:mm"), (1441 / 1440, "[h]:mm")], "23:59:00"),
        ([1439 / 1440, 1 / 1440], "23:59:00"),
        ([2359, 1], "23:59:00"),
        (
            [(datetime(2026, 4, 17, 23, 58), "d/m/yy h:mm"), (datetime(2026, 4, 18), "d/m/yy")],
            "2026-04-17T23:58:00",
        ),
    ],
)
def test_workbook_time_cells(cells, shown):
    arrivals = read(workbook(Sheet=[["type", "eta"], *([320, cell] for cell in cells)]))
    first, second = arrivals.flights
    assert (etas(arrivals)[0], second.eta_s - first.eta_s, first.type) == (shown, 120, "320")


def repacked(data, change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "sheet1" in name else old.read(name))
    return out.getvalue()


def test_an_error_cell_is_not_a_blank():
    cell = b'<c r="C4" t="e"><v>#REF!</v></c>'
    data = repacked(
        workbook(Sheet=ROWS),
        lambda xml: xml.replace(b"</sheetData>", b'<row r="4">' + cell + b"</row></sheetData>"),
    )
    assert "row 4, column eta: '#REF!'" in refusal(data)


@pytest.mark.parametrize(
    "row",
    [
        b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>',
        b'<row r="900000000"><c><v>1</v></c></row>',
    ],
)
def test_a_far_off_cell_is_refused_before_it_costs_gigabytes(row):
    data = repacked(
        workbook(Sheet=ROWS), lambda x: x.replace(b"</sheetData>", row + b"</sheetData>")
    )
    assert "over the limit" in refusal(data)


def test_a_workbook_is_measured_unpacked(monkeypatch):
    monkeypatch.setattr(workbook_module, "MAX_FILE_BYTES", 10**6)
    data = repacked(workbook(Sheet=ROWS), lambda xml: xml + b" " * 10**6)
    assert len(data) < 20_000
    assert "unpacks to more than the limit" in refusal(data)


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(200_000_001)
    with pytest.raises(InputError, match="limit of 200 MB"):
        read_arrivals(tmp_path / "big.csv")


def test_too_many_rows_are_refused_unless_a_filter_picks_few(monkeypatch):
    monkeypatch.setattr(sources, "MAX_FLIGHTS", 0)
    text = "type,eta,ades\nA320,10:00,X\n" + "A320,10:00,Y\n" * 1001
    assert "limit of 500,000 flights" in refusal(text)
    assert len(read(text, where=["ades=X"]).flights) == 1


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"cannot read .*gone\.csv"):
        read_arrivals(tmp_path / "gone.csv")


def test_a_dataframe_keeps_its_zone_and_its_blanks():
    times = pd.to_datetime(["2026-04-17 10:00", None]).tz_localize("Europe/Oslo")
    frame = pd.DataFrame({"type": ["A320", "B744"], "eta": times, "priority": [1.5, None]})
    arrivals = read_arrivals(frame.set_index("eta"))
    assert (etas(arrivals), str(arrivals.clock.zone)) == (
        ["2026-04-17T10:00:00+02:00"],
        "Europe/Oslo",
    )
    assert arrivals.source.skipped == ((3, "no time"),)


def test_preview_offers_choices_even_when_reading_would_refuse():
    text = "type,seen,gone,ADES\nA320,2026-04-17 09:00,2026-04-18 10:00,ENGM\n"
    assert preview(upload(text)).columns == {"type": "type"}
    found = preview(upload(text), ReadOptions(columns={"eta": "gone"}))
    assert (found.airport_header, found.values["ADES"]) == ("ADES", ("ENGM",))
    assert [day.isoformat() for day in found.days] == ["2026-04-18"]
