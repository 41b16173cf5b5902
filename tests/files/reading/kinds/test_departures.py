"""Departures, however a file has them."""

import json

import pytest

from runway_seq import planning
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.files.export import render
from runway_seq.files.reading import ReadOptions, read_arrivals, read_schedule
from tests.files.reading.helpers import read, refusal, upload, warned, workbook

IN = "flight,type,eta\nIN1,A320,07:00\n"
BOTH = [("IN1", "arrival", "07:00:00", False), ("OUT2", "departure", "07:40:00", True)]


def moves(arrivals):
    shown = arrivals.clock.short
    return [(f.name, f.operation, shown(f.eta_s), f.is_off_block) for f in arrivals.flights]


@pytest.mark.parametrize(
    "content",
    [
        "flight,type,operation,eta,TOBT\nIN1,A320,arrival,07:00,\nOUT2,A320,departure,,07:40\n",
        "flight,type,A/D,STA,STD\nIN1,A320,A,07:00,05:10\nOUT2,A320,D,09:30,07:40\n",
        "flight,type,A/D,ETA,ETD\nIN1,A320,A,07:00,05:10\nOUT2,A320,D,09:30,07:40\n",
        "flight,type,STA,STD,EOBT\nIN1,A320,07:00,,\nOUT2,A320,,07:30,07:40\n",
        "flight,type,A/D,STA/STD\nIN1,A320,A,07:00\nOUT2,A320,D,07:40\n",
        "Arr flight,Dep flight,type,STA,STD\nIN1,OUT2,A320,07:00,07:40\n",
        "flight,type,from,to,STD,STA\nIN1,A320,OSL,HUB,05:00,07:00\nOUT2,A320,HUB,ARN,07:40,09:00\n",
        workbook(
            Departures=[["flight", "type", "STD"], ["OUT2", "A320", "07:40"]],
            Arrivals=[["flight", "type", "STA"], ["IN1", "A320", "07:00"]],
        ),
        json.dumps(
            {
                "departures": [{"flight": "OUT2", "type": "A320", "std": "07:40"}],
                "arrivals": [{"flight": "IN1", "type": "A320", "sta": "07:00"}],
            }
        ),
    ],
)
def test_layouts(content):
    arrivals = read(content, departures=True)
    assert (moves(arrivals), warned(arrivals)) == (BOTH, "")
    assert len({flight.row for flight in arrivals.flights}) == 2


def test_a_departures_own_columns():
    header = "type,operation,eta,EOBT,SID,CTOT,Taxi (min)\n"
    rows = "A320,dep,07:10,07:00,DVR,07:30,12\nA320,arr,07:00,,,junk,junk\n"
    leaving, landing = read(header + rows, departures=True).flights
    assert (leaving.route, leaving.ctot_s - leaving.eta_s, leaving.taxi_s) == ("DVR", 1200, 720)
    assert (leaving.eta_s - landing.eta_s, leaving.is_off_block) == (600, False)


def test_departures_alone():
    text = "flight,type,STD\nOUT2,A320,07:40\n"
    assert moves(read(text, departures=True)) == BOTH[1:]
    assert "give --departures" in refusal(text)


def test_a_departure_with_no_time_is_refused_by_row():
    text = "type,operation,eta\nA320,arrival,\nA320,departure,\nA320,arrival,07:00\n"
    assert refusal(text, departures=True).startswith("in.csv row 3, column eta: '' is blank")
    assert read(text).source.skipped == ((2, "no time"), (3, "departure"))


def test_a_night_stop_leaves_on_the_next_day():
    rows = "A320,2026-04-17,20:00,21:00\nA320,2026-04-17,21:00,22:00\nA320,2026-04-17,22:00,06:00\n"
    arrivals = read(f"type,Date,STA,STD\n{rows}", departures=True)
    assert arrivals.clock.text(arrivals.flights[-1].eta_s) == "2026-04-18T06:00:00"


def test_a_diverted_departure_still_takes_off():
    text = "flight,type,A/D,eta,status\nA,A320,A,07:00,Diverted\nB,A320,D,07:00,Diverted\n"
    assert [flight.name for flight in read(text, departures=True).flights] == ["B"]


def test_a_second_file_is_named_in_its_own_faults():
    second = upload("flight,type,STD\nOUT2,A320,07:40\nOUT3,A320,7:7x\n", "out.csv")
    assert refusal(IN, departures_file=second).startswith("out.csv row 3, column STD")
    arrivals = read(IN, departures_file=second, skip_bad_rows=True)
    assert moves(arrivals) == BOTH
    assert arrivals.source.locate(arrivals.flights[1].row, "type") == "out.csv row 2, column type"
    assert warned(arrivals).startswith("out.csv: skipped 1 row")


def test_a_second_file_that_starts_after_midnight_is_on_the_next_day():
    second = upload("type,STD\nA320,00:10\n", "out.csv")
    first, last = read("type,eta\nA320,23:50\n", departures_file=second).flights
    assert last.eta_s - first.eta_s == 1200


def test_an_upload_cannot_name_a_file_of_this_computer(tmp_path):
    (tmp_path / "out.csv").write_text("type,STD\nA320,07:40\n")
    (tmp_path / "in.csv").write_text(IN)
    options = ReadOptions(departures_from=str(tmp_path / "out.csv"))
    assert len(read_arrivals(tmp_path / "in.csv", options).flights) == 2
    with pytest.raises(InputError, match="is no file"):
        read_arrivals(upload(IN), options)


def test_a_batch_has_operations():
    text = "type,operation,route,count\nA320,arrival,,2\nA320,departure,DVR,3\n"
    rows = read(text, departures=True).rows
    assert [row[3:] for row in rows] == [(2, "arrival", ""), (3, "departure", "DVR")]
    assert read(text).source.skipped == ((3, "departure"),)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_an_export_gives_its_departures_back(suffix):
    text = "type,STA,STD,SID,CTOT,taxi_s\nA320,07:00,07:40,DVR,08:00,300\n"
    plan = planning.plan(read(text, departures=True), Scenario(departures=True, method="fcfs"))
    _, leaving = read_schedule(upload(render(plan, suffix))).arrivals.flights
    assert (leaving.operation, leaving.route, leaving.taxi_s) == ("departure", "DVR", 300)
    assert (leaving.eta_s, leaving.ctot_s, leaving.is_off_block) == (27_900, 28_800, False)


@pytest.mark.parametrize("suffix", [".csv", ".json"])
def test_in_an_export_of_arrivals_such_headers_are_the_users_own(suffix):
    text = "type,eta,operation,route,ctot,off_block\nA320,07:00,arrival,OSL-HUB,soon,05:00\n"
    plan = planning.plan(read(text), Scenario(method="fcfs"))
    (flight,) = read_schedule(upload(render(plan, suffix))).arrivals.flights
    assert (flight.route, flight.extra) == ("", ("arrival", "OSL-HUB", "soon", "05:00"))


def test_a_users_column_makes_no_departure_of_an_exported_landing():
    arrivals = read("type,eta,operation\nA320,07:00,departure\n", columns={"direction": ""})
    exported = render(planning.plan(arrivals, Scenario(method="fcfs")), ".csv")
    assert read_schedule(upload(exported)).arrivals.flights[0].operation == "arrival"


def test_an_export_keeps_its_departures_when_its_columns_are_moved():
    arrivals = read("type,STA,STD\nA320,07:00,07:40\n", departures=True)
    exported = render(planning.plan(arrivals, Scenario(departures=True, method="fcfs")), ".csv")
    lines = (line.split(",")[::-1] for line in exported.decode("utf-8-sig").splitlines())
    flights = read_schedule(upload("\n".join(map(",".join, lines)))).arrivals.flights
    assert [flight.operation for flight in flights] == ["arrival", "departure"]
