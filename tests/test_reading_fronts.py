"""The reading options on the command line, in a scenario and in Python."""

import io
import json
from pathlib import Path

import numpy as np
import pytest

import runway_seq

BOARD = (
    "flight,type,Due,status,A/D\nZZ1,A320,07:30,,A\nZZ2,A320,07:31,Scrubbed,A\nZZ3,A320,07:32,,D\n"
)
ANSWERS = "--column eta=Due --word Scrubbed=cancelled"


@pytest.fixture(autouse=True)
def board(workdir):
    Path("a.csv").write_text(BOARD)


def test_inspect_accounts_for_every_column(cli):
    found = json.loads(cli("inspect a.csv --json").out)
    assert [c["use"] for c in found["columns"]] == ["flight", "type", "eta", "status", "direction"]
    assert found["skipped"] == [{"reason": "departure", "count": 1, "rows": [4]}]
    assert "--word Scrubbed=cancelled" in found["doubts"][1]["answers"]
    assert "No doubts." in cli(f"inspect a.csv {ANSWERS}").out


def test_inspect_shows_the_columns_of_a_file_that_is_refused(cli):
    reply = cli("inspect a.csv --column eta=")
    assert (reply.code, "Scrubbed" in reply.out, "no eta column" in reply.err) == (2, True, True)


@pytest.mark.parametrize("command", ["plan", "inspect", "capacity"])
def test_strict_refuses_until_the_doubts_are_answered(cli, command):
    assert cli(f"{command} a.csv --strict").code == 2
    assert cli(f"{command} a.csv --strict {ANSWERS}").code == 0


def test_a_scenario_keeps_the_answers_and_an_export_needs_none(cli):
    cli(f"plan a.csv --method fcfs --strict {ANSWERS} --save-scenario s.toml -o p.csv")
    assert len(runway_seq.plan("a.csv", "s.toml").to_frame()) == 1
    assert len(runway_seq.plan(runway_seq.read_arrivals("a.csv"), "s.toml").to_frame()) == 1
    assert cli("check p.csv --scenario s.toml").code == 0
    Path("b.csv").write_text("type,eta\nA320,07:00\n")
    assert "name a column 'Due'" in cli("plan b.csv --scenario s.toml").err


def test_arrivals_that_were_read_without_departures_get_them_later():
    arrivals = runway_seq.read_arrivals("a.csv")
    Path("a.csv").unlink()
    mixed = runway_seq.Scenario(departures=True, method="fcfs")
    assert len(arrivals.doubts) == 2
    assert len(runway_seq.plan(arrivals, mixed).to_dict()["takeoffs"]) == 1


def test_a_second_file_switches_departures_on(cli):
    Path("b.csv").write_text("flight,type,STD\nZZ9,A320,07:00\n")
    reply = cli("plan a.csv --departures-from b.csv --method fcfs --json")
    assert [each["flight"] for each in json.loads(reply.out)["takeoffs"]] == ["ZZ9", "ZZ3"]
    assert cli("plan a.csv --departures-from b.csv -o b.csv").code == 2
    arrivals = runway_seq.read_arrivals("a.csv", departures_from="b.csv")
    assert len(runway_seq.plan(arrivals, runway_seq.Scenario(method="fcfs")).to_frame()) == 4


def test_python_takes_numpy_numbers_open_files_and_its_own_matrix():
    matrix = runway_seq.separation() + 10
    scenario = runway_seq.Scenario(
        separation=matrix, runways=np.int64(1), max_shift=np.int32(2), method="fcfs"
    )
    plan = runway_seq.plan(io.StringIO("category,eta\nM,07:00\nM,07:00\n"), scenario)
    assert plan.value == matrix.loc["M", "M"]
    assert scenario.replace(runways=np.int64(2)).runway_names == ("1", "2")
