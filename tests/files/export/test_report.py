import io
import re
from datetime import timedelta
from html import unescape

import openpyxl
import pytest

from runway_seq import planning
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.files.export import render
from runway_seq.files.export.report import tables
from runway_seq.files.reading import read_arrivals
from tests.files.plans import BATCH, FLIGHTS, ORLIB, planned
from tests.files.reading.helpers import upload

NIGHT = """flight,type,eta
BAW1,B744,2026-04-17 22:59:00
BA 2,A320,2026-04-17 22:59:10
BAW3,A320,2026-04-17 23:59:50
N12AB,A320,2026-04-17 23:59:50
"""
RULES = {
    "runway": [{"name": "27", "closed": [["23:10", "23:20"]]}],
    "period": [{"start": "23:30", "end": "23:45", "name": "<Fog>", "radar_minimum_nm": 6}],
}


def words(plan):
    page = re.sub(r"(?s)<(script|style).*?</\1>", "", render(plan, ".html").decode())
    return [unescape(text) for text in re.findall(r">([^<>]+)<", page) if text.strip()]


def spelt(table):
    return [[None if cell is None else str(cell) for cell in row] for row in table.rows]


def test_markup_in_the_files_name_stays_text():
    arrivals = read_arrivals(upload("type,eta\nA320,10:00\n", "<img src=x>.csv"))
    page = render(planning.plan(arrivals, Scenario(method="fcfs")), ".html").decode()
    assert "&lt;img src=x&gt;.csv" in page
    assert "<img src=x>" not in page


def test_the_page_has_the_date_the_rules_in_words_and_figures_with_units():
    said = words(planned(NIGHT, **RULES))
    assert {
        "Landing plan, Friday 17 April 2026",
        "Closed from 23:10 to 23:20 daily.",
        "From 23:30 to 23:45 daily on all runways: radar minimum 6 NM.",
        "2 min 59 s",
        "00:01:09, 18 Apr",
    } <= set(said)
    assert said.count("<Fog>") == 2, "among the rules, and on the chart"
    assert not [text for text in said if re.search(r"\w_\w", text)]


def test_the_chart_for_paper_has_every_hour_and_every_flight():
    drawn = re.findall(r"(?s)<svg viewBox.*?</svg>", render(planned(NIGHT), ".html").decode())[-3:]
    labels = [re.findall(r">(. \w[\w ]+)</text>", strip) for strip in drawn]
    assert labels == [["B BAW1"], ["D BA 2"], ["D BAW3", "D N12AB"]]
    assert "00:00, 18 Apr" in drawn[2]


def test_an_hour_counts_its_landings_and_the_delay_of_those_due_in_it():
    assert spelt(tables.by_hour(planned(NIGHT))) == [
        ["22:00", "2", "1", "50 s", "1 min 40 s"],
        ["23:00", "2", "2", "40 s", "1 min 19 s"],
        ["00:00, 18 Apr", "0", "1", None, None],
    ]


def test_the_hour_that_the_clocks_repeat_is_listed_twice():
    plan = planned(FLIGHTS["clock change"], timezone="Europe/Berlin")
    assert [row[0] for row in tables.by_hour(plan).rows] == ["02:00", "02:00 (again)"]


def test_a_season_is_summed_up_by_day():
    rows = "".join(f"A320,2026-04-{1 + h // 24:02} {h % 24:02}:30\n" for h in range(96))
    table = tables.by_hour(planned(f"type,eta\n{rows}"))
    assert [row[:2] for row in table.rows][::3] == [["Wed 1 Apr 2026", 24], ["Sat 4 Apr 2026", 24]]


def test_an_airline_is_known_by_its_column_or_its_flight_numbers():
    assert [row[:3] for row in tables.by_airline(planned(NIGHT)).rows] == [
        ("BA", 1, 100),
        ("BAW", 2, 0),
        ("Others", 1, 79),
    ]
    named = planned("flight,type,eta,Airline\nBAW1,A320,10:00,Speedbird\n")
    assert [row[0] for row in tables.by_airline(named).rows] == ["Speedbird"]


def test_the_workbook_has_the_report_behind_the_sheets_for_programs():
    book = openpyxl.load_workbook(io.BytesIO(render(planned(NIGHT, **RULES), ".xlsx")))
    assert book.sheetnames == ["Schedule", "Summary", "Report", "Chart", "Timetable"]
    assert book.active.title == "Schedule"
    rows = {row[:2] for row in book["Report"].values}
    assert {
        ("Landing plan, Friday 17 April 2026", None),
        ("Total delay", timedelta(seconds=179)),
        ("Runway 27", "Closed from 23:10 to 23:20 daily."),
    } <= rows
    drawn = {cell for row in book["Chart"].values for cell in row}
    assert {"B BAW1", "D N12AB", "Closed", "<Fog>"} <= drawn
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in book)


@pytest.mark.parametrize("text", [BATCH, ORLIB, "type,count\nA320,10000000000000000000000\n"])
def test_batches_and_bare_seconds_have_reports_too(text):
    plan = planned(text)
    assert "Landing plan" in words(plan)
    assert "Report" in openpyxl.load_workbook(io.BytesIO(render(plan, ".xlsx"))).sheetnames


def test_a_warning_names_a_setting_by_its_label():
    said = words(planned("flight,type,eta\nA,ZZ99,07:00\nB,A320,07:01\n"))
    (warning,) = (text for text in said if "type is unknown" in text)
    assert "(see “Treat unknown types as”)" in warning
