import json
from pathlib import Path

import pytest

import runway_seq

DAY = "flight,operation,type,eta\nIN1,arrival,A320,10:00\nOUT1,departure,A320,10:00:10\n"


@pytest.fixture(autouse=True)
def day(workdir):
    Path("day.csv").write_text(DAY)


def said(reply):
    assert reply.code == 0, reply.err
    return " ".join(reply.out.split())


def test_the_summary_says_how_to_plan_the_departures_that_it_skipped(cli):
    assert "To plan the departures too, add --departures" in said(cli("plan day.csv"))


def test_the_summary_gives_the_queues_apart_and_names_the_periods(cli):
    period = "10:00/11:00:arrival_departure_s=65:name=Wet"
    told = said(cli(f"plan day.csv --departures --period {period}"))
    for part in (
        "Wet: from 10:00 to 11:00 daily on all runways: a take-off 65 s behind a landing",
        "Arrivals Total delay 0 s",
        "Departures Total delay 55 s",
        "1 landing, the last at 10:00:00; 1 take-off, the last at 10:01:05",
    ):
        assert part in told


def test_the_table_of_take_offs_is_printed_and_can_be_given_back(cli):
    assert "Wake between take-offs" in said(cli("separation --departures -o wake.csv"))
    shown = json.loads(cli("separation --departure-separation wake.csv --json").out)
    assert (shown["departure_separation"]["H"]["M"], shown["same_route_s"]) == (120, 120)
    assert runway_seq.separation(departures=True).to_dict("index") == shown["departure_separation"]


def test_capacity_prints_the_envelope(cli):
    told = said(cli("capacity day.csv --departures"))
    assert "Departures alone 0.00 60.00" in told
    assert "In this traffic's proportion 27.69 27.69" in told


def test_compare_varies_a_key_of_the_departures(cli):
    reply = cli("compare day.csv --departures --vary arrival_departure_s=30,60 --jobs 1 --json")
    assert [case["departures_total_delay_s"] for case in json.loads(reply.out)["cases"]] == [20, 50]
