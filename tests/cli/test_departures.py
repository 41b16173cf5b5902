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


def test_a_nameless_flight_keeps_its_label_in_an_export_and_is_pinned_by_it(cli):
    Path("in.csv").write_text("type,eta\nA320,10:30\nA320,10:00\n")
    Path("out.csv").write_text("type,std\nA320,10:00\n")
    said(cli("plan in.csv --departures-from out.csv -o plan.csv"))
    pins = "--pin row:2=@10:40 --pin 'row 2 of the departures=@10:20'"
    told = said(cli(f"plan plan.csv --departures {pins}"))
    assert "row 3 M 1 10:00:00 10:00:00" in told
    assert "row 2 of the departures M 1 10:10:00 10:20:00" in told
    assert "row 2 M 1 10:30:00 10:40:00" in told


def test_compare_varies_a_period(cli):
    periods = ["1,2=09:00/11:00:arrival_departure_s=30", None, "09:00/11:00:arrival_departure_s=90"]
    rules = "--departures --runways 2 --pin IN1=1 --pin OUT1=1 --jobs 1 --json"
    reply = cli(f"compare day.csv {rules} --vary period={','.join(map(str, periods))}")
    cases = json.loads(reply.out)["cases"]
    assert [case["settings"]["period"] for case in cases] == periods
    assert [case["value"] for case in cases] == [20, 50, 80]


def test_a_key_that_no_period_has_is_answered_with_those_that_it_may_have(cli):
    reply = cli("plan day.csv --period 09:00/11:00:scheme=uk")
    assert reply.code == 2
    assert "a period may have start, end" in reply.err


def test_a_missed_slot_is_told_as_such(cli):
    Path("late.csv").write_text("flight,operation,type,eta,ctot\nD,departure,A320,10:00,09:30\n")
    reply = cli("plan late.csv --departures")
    assert reply.code == 1
    assert "ready at 10:00:00, but the slot of its CTOT ends at 09:40:00" in reply.out + reply.err


def test_a_take_off_that_has_left_the_list_is_not_said_to_have_landed(cli):
    Path("later.csv").write_text("flight,operation,type,eta\nIN2,arrival,A320,10:10\n")
    said(cli("plan day.csv --departures -o first.csv"))
    said(cli("plan later.csv --departures --previous first.csv --freeze-until 10:05 -o second.csv"))
    warnings = cli("plan later.csv --departures --previous second.csv --json").json["warnings"]
    assert any("OUT1 took off at 10:01:00" in told for told in warnings)


@pytest.mark.parametrize(("day", "is_told"), [("02", False), ("03", True)])
def test_a_period_that_is_dated_a_day_late_is_warned_of(cli, day, is_told):
    Path("dated.csv").write_text("flight,type,eta\nIN1,A320,2026-03-02 10:00\n")
    period = f"2026-03-{day}T06:00/2026-03-{day}T11:00:radar_minimum_nm=5"
    warnings = cli(f"plan dated.csv --period {period} --json").json["warnings"]
    assert any("lies outside the traffic's time" in told for told in warnings) == is_told
