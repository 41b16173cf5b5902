"""Series, SSIM, nested JSON, XML, and what a workbook hides."""

import io
import json

import pytest
import xlsxwriter

from tests.files.reading.formats.test_tables import ROWS, repacked
from tests.files.reading.helpers import each, etas, names, read, refusal, warned, workbook

MONDAY, TUESDAY = "2026-03-30", "2026-03-31"


@pytest.mark.parametrize(
    "days", each("1.3.5..|135|1010100|1030500|M-W-F--|YNYNYNN|Mon, Wed|Fri-Mon|X2|Mo Mi|1 3")
)
def test_days_of_operation(days):
    text = f'flight,type,STA,Days\nA,A320,07:30,"{days}"\nB,A320,07:35,daily\n'
    assert names(read(text, date=MONDAY)) == ["A", "B"]
    assert names(read(text, date=TUESDAY)) == ["B"]
    assert "--date YYYY-MM-DD" in refusal(text)


def test_a_column_for_each_weekday():
    text = (
        "flight,type,STA,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nA,A320,07:30,x,,,,,,\nB,A320,07:35,,x,,,,,\n"
    )
    assert names(read(text, date=TUESDAY)) == ["B"]


def test_a_series_lands_on_each_day_within_its_period():
    rows = "A,A320,07:30,1234567,29MAR26,31MAR26\nB,A320,07:35,1234567,01MAY26,31DEC9999\n"
    text = f"flight,type,STA,DOW,From,To\n{rows}"
    arrivals = read(text, date=f"{MONDAY}/2026-04-05")
    assert etas(arrivals) == [f"{MONDAY}T07:30:00", f"{TUESDAY}T07:30:00"]
    assert (len({flight.row for flight in arrivals.flights}), arrivals.source.filtered) == (2, 1)
    assert "none of it operates" in refusal(text, date="2026-04-15")


def leg(number, days, route, *, weeks=" ", sold=" "):
    origin, std, behind, airport, sta, ahead = route.split()
    record = f"3 ZZ {number:>4}0101J29MAR2624OCT26{days:<7}{weeks}{origin}{std}{std}{behind}  "
    return f"{record}{airport}{sta}{sta}{ahead}  320".ljust(148) + sold


def ssim(*legs, mode="L"):
    return "\n".join(["1AIRLINE STANDARD SCHEDULE DATA SET", f"2{mode}ZZ", *legs, "5 ZZ"])


def test_ssim_legs_land_after_their_day_of_departure():
    text = ssim(
        leg(1, "1", "JFK 2200 -0400 HUB 1100 +0200"),
        leg(2, " 2", "HEL 1000 +0300 HUB 0955 +0200"),
        leg(3, " 2", "HUB 1200 +0200 HEL 1400 +0300"),
        leg(4, " 2", "OSL 0700 +0200 HUB 0800 +0200", sold="L"),
    )
    arrivals = read(text, where="airport=HUB", date=TUESDAY)
    assert dict(zip(names(arrivals), etas(arrivals), strict=True)) == {
        "ZZ1": f"{TUESDAY}T11:00:00",
        "ZZ2": f"{TUESDAY}T09:55:00",
    }
    assert (arrivals.source.skipped, warned(arrivals)) == (((6, "codeshare"),), "")
    mixed = read(text, where="airport=HUB", date=TUESDAY, departures=True)
    assert [flight.name for flight in mixed.flights if flight.is_off_block] == ["ZZ3"]


def test_ssim_in_utc_and_every_other_week():
    text = ssim(leg(1, "1", "OSL 0700 +0200 HUB 0800 +0200", weeks="2"), mode="U")
    assert etas(read(text, date=f"{MONDAY}/2026-04-14")) == [
        f"{MONDAY}T08:00:00Z",
        "2026-04-13T08:00:00Z",
    ]


def test_a_broken_ssim_leg_is_refused_by_row():
    text = ssim(*(leg(1, "1", f"OSL {std} +0200 HUB 0800 +0200") for std in ("0700", "07x0")))
    assert "row 4 is no SSIM flight leg" in refusal(text, date=MONDAY)
    assert names(read(text, date=MONDAY, skip_bad_rows=True)) == ["ZZ1"]


ONE, TWO = ({"flight": name, "type": "A320", "time": "07:30"} for name in ("ZZ1", "ZZ2"))
XML = '<f no="{}"><x:type>A320</x:type><sched time="07:30"/></f>'


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"errors": [{"code": 1}], "result": {"arrivals": {"data": [ONE, TWO]}}}),
        json.dumps([{"page": 1, "list": [ONE]}, {"page": 2, "list": [TWO]}]),
        f"```json\n// today\n{json.dumps([ONE, TWO])}\n```\n",
        json.dumps({"ZZ1": ONE, "ZZ2": TWO}),
        f"{json.dumps(ONE)}\n{json.dumps(TWO)}\n",
        f"<board><flights>{XML.format('ZZ1')}{XML.format('ZZ2')}</flights></board>",
    ],
)
def test_nested_records(text):
    arrivals = read(text)
    assert (names(arrivals), etas(arrivals)) == (["ZZ1", "ZZ2"], ["07:30:00"] * 2)
    assert warned(arrivals) == ""


def test_two_lists_of_flights_are_a_doubt():
    text = json.dumps({"today": [ONE], "tomorrow": [TWO]})
    assert "--sheet tomorrow" in warned(read(text))
    assert names(read(text, sheet="tomorrow")) == ["ZZ2"]


def test_a_nested_codeshare_lands_as_its_operator():
    shared = {"flight": {"iata": "YY7", "codeshared": {"flight_iata": "zz1"}}}
    own = {"flight": {"iata": "ZZ1", "codeshared": None}}
    rest = {"arrival": {"scheduled": "07:30"}, "aircraft": {"icao": "A320"}}
    assert names(read(json.dumps([shared | rest, own | rest]))) == ["ZZ1"]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ('<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "has a DOCTYPE"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "has a DOCTYPE"),
        ("<a><b>&b;</b></a>", "not valid XML"),
        ("<a>" * 100, "nested"),
    ],
)
def test_xml_that_is_not_flat_data_is_refused(text, told):
    assert told in refusal(text)


def test_a_named_encoding():
    data = "flight,type,eta\nŁ1,A320,07:30\n".encode("cp1250")
    assert names(read(data, encoding="cp1250")) == ["Ł1"]
    assert "is no encoding" in refusal(data, encoding="polish")
    assert "does not fit" in refusal(data, encoding="ascii")


def test_a_merged_cell_binds_all_its_rows():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([[*ROWS[0], "runways"], *ROWS[1:]]):
            sheet.write_row(number, 0, row)
        sheet.merge_range(1, 3, 2, 3, "27L")
    assert [flight.runways for flight in read(out.getvalue()).flights] == [("27L",)] * 2


def test_a_formula_with_no_stored_value_is_no_blank():
    data = workbook(Sheet=[[*ROWS[0], "latest"], [*ROWS[1], "=C2+1"], ROWS[2]])
    data = repacked(data, lambda xml: xml.replace(b"</f><v>0</v>", b"</f>"))
    assert "row 2, column latest" in refusal(data)
    assert names(read(data, skip_bad_rows=True)) == ["FIN2"]
    assert names(read(data, columns={"latest": ""})) == ["SAS1", "FIN2"]
