import csv
import io
import json
import os
import subprocess
import sys
import time
from datetime import datetime
from html.parser import HTMLParser

import openpyxl
import pandas as pd
import pytest

from runway_seq import planning
from runway_seq.domain.errors import InputError
from runway_seq.domain.formats import PLAN_SUFFIXES
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.files.export import (
    plan_json,
    render,
    render_table,
    write_atomically,
    write_plan,
)
from runway_seq.files.reading import read_arrivals
from tests.files.plans import FLIGHTS, planned

PAIR = "flight,type,eta,gate\nB,A320,10:01,4\nA,B744,10:00,5\nC,A320,,6\n"


def csv_rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def test_csv_is_in_landing_order_with_gaps_and_the_users_columns():
    first, second = csv_rows(render(planned(PAIR), ".csv"))
    assert (first["flight"], first["gap_s"]) == ("A", "")
    wanted = {"time": "10:01:50", "delay_s": "50", "gap_s": "110", "required_gap_s": "110"}
    assert second.items() >= (wanted | {"places_moved": "0", "gate": "4", "input_row": "2"}).items()


def test_json():
    document = json.loads(render(planned(PAIR), ".json"))
    assert document == plan_json(planned(PAIR))
    assert (document["format"], document["value"], document["baseline"]) == (1, 50, 50)
    wanted = {"row": 2, "category": "D", "eta": "10:01:00", "eta_s": 60, "time_s": 110}
    assert document["landings"][1].items() >= wanted.items()
    assert document["runways"] == [{"name": "1", "landings": 2, "last_landing_s": 110}]
    assert document["skipped"] == [{"row": 4, "reason": "no time"}]


def test_without_a_plan_there_is_json_but_no_schedule():
    plan = planned(PAIR, method="optimal", max_delay_s=1)
    assert plan_json(plan)["reason"] == plan.reason
    with pytest.raises(InputError, match="no schedule"):
        render(plan, ".csv")


def test_a_workbook_has_date_cells_a_frozen_header_and_a_summary():
    text = FLIGHTS["rules"] + "X,A320,,,,,,,,,\n"
    book = openpyxl.load_workbook(io.BytesIO(render(planned(text, max_shift=9), ".xlsx")))
    first = dict(zip(*list(book["Schedule"].values)[:2], strict=True))
    assert (first["time"], first["timezone"]) == (datetime(2026, 4, 17, 9, 59), "UTC+02:00")
    assert book["Schedule"].freeze_panes == "A2"
    summary = {row[:2] for row in book["Summary"].values}
    assert {("Objective", "delay"), ("max_shift", 9), (6, "no time")} <= summary


def test_no_cell_is_a_formula():
    plan, frame = planned(FLIGHTS["rules"]), pd.DataFrame({"=a": ["=1+1", None], "n": [-1, 10**20]})
    for data in (render(plan, ".xlsx"), render_table(frame, ".xlsx")):
        cells = [
            cell
            for sheet in openpyxl.load_workbook(io.BytesIO(data))
            for row in sheet
            for cell in row
        ]
        assert "=1+1" in [cell.value for cell in cells]
        assert "f" not in {cell.data_type for cell in cells}
    assert {row["gate"] for row in csv_rows(render(plan, ".csv"))} == {
        "007",
        "-5",
        "'@home",
        "''=1",
    }
    assert render_table(frame, ".csv").decode().split() == ["'=a,n", "'=1+1,-1", f",{10**20}"]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.texts = [], [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def test_the_report_stands_alone_and_shows_markup_as_text():
    name = "</script><img src=x>"
    page = Page(render(planned(f"flight,type,eta,{name}\n{name},A320,10:00,1\n"), ".html").decode())
    assert page.texts.count(name) == 2
    assert "img" not in page.tags
    assert page.links == ["data:,"]
    assert any("Plotly.newPlot" in text for text in page.texts)


@pytest.mark.parametrize("suffix", PLAN_SUFFIXES)
def test_the_same_plan_gives_the_same_bytes(suffix):
    first = render(planned(PAIR), suffix)
    if suffix == ".xlsx":
        time.sleep(1)  # a workbook is dated to the second
    assert render(planned(PAIR), suffix) == first


def test_the_input_is_never_overwritten(tmp_path):
    path, link = tmp_path / "in.csv", tmp_path / "link.csv"
    path.write_text(PAIR)
    link.symlink_to(path)
    plan = planning.plan(read_arrivals(path), Scenario(method="fcfs"))
    for target in (path, link):
        with pytest.raises(InputError, match="will not overwrite the input"):
            write_plan(plan, target)
    assert path.read_text() == PAIR


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "plan.csv"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, b"new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_an_unknown_suffix_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.csv, \.xlsx, \.json or \.html"):
        write_plan(planned(PAIR), tmp_path / "plan.pdf")


def test_a_plain_csv_needs_no_heavy_library():
    script = f"""
import sys
import runway_seq.files.export
from runway_seq.files.reading import Upload, read_arrivals
read_arrivals(Upload("in.csv", {PAIR.encode()!r}))
print(sorted(sys.modules.keys() & {{"pandas", "numpy", "plotly", "xlsxwriter", "python_calamine"}}))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
