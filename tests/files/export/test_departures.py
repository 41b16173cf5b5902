import csv
import io

import pytest

import runway_seq
from runway_seq import planning
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Source
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.times.clock import Clock
from runway_seq.files.export import plan_json, render

NOON_S = 12 * 3600
LEAVES = {"operation": "departure"}
MIXED = (
    Flight(2, "IN1", "A320", "", NOON_S, extra=("ours",)),
    Flight(3, "OUT1", "A320", "", NOON_S - 590, route="BPK", is_off_block=True, **LEAVES),
    Flight(4, "OUT2", "A320", "", NOON_S + 20, ctot_s=NOON_S + 900, taxi_s=300, **LEAVES),
)


def planned(**settings):
    traffic = FlightList(MIXED, Clock("clock"), Source(extra_headers=("Route",)))
    return planning.plan(traffic, Scenario(method="fcfs", **settings))


def rows_of(plan):
    return list(csv.DictReader(io.StringIO(render(plan, ".csv").decode())))


def test_json_lists_takeoffs_apart_with_the_keys_of_a_landing():
    document = plan_json(planned(departures=True))
    [landing], (first, second) = document["landings"], document["takeoffs"]
    assert set(first) == {*landing, "route", "off_block"}
    assert (first["route"], first["time"], first["off_block"]) == ("BPK", "12:01:00", "11:51:00")
    assert (second["route"], second["ctot"], second["taxi_s"]) == ("", "12:15:00", 300)
    assert (second["time"], second["off_block"]) == ("12:10:00", "12:05:00")
    assert document["runways"] == [
        {"name": "1", "landings": 1, "last_landing_s": 0, "takeoffs": 2, "last_takeoff_s": 600}
    ]


def test_a_schedule_says_who_departs_and_keeps_the_users_columns_apart():
    headers = ("operation", "eta", "route", "ctot", "taxi_s", "off_block", "input Route")
    assert [[row[h] for h in headers] for row in rows_of(planned(departures=True))] == [
        ["arrival", "12:00:00", "", "", "", "", "ours"],
        ["departure", "12:00:10", "BPK", "", "", "11:51:00", ""],
        ["departure", "12:00:20", "", "12:15:00", "300", "12:05:00", ""],
    ]


@pytest.mark.parametrize("suffix", [".csv", ".json"])
def test_a_plan_of_landings_says_nothing_of_takeoffs(suffix):
    text = render(planned(), suffix).decode()
    assert "Route" in text
    assert not any(word in text for word in ("operation", "takeoff", "off_block", "input Route"))


DAYS = {
    "dated": "2026-10-25T02:{}+02:00",
    "clock": "23:{}",
}
TABLE = """flight,operation,type,eta,tobt,taxi_s,route,ctot,gate
IN1,arrival,B744,{0},,,,,7
OUT1,departure,A320,,{1},900,N,,8
OUT2,departure,B744,{2},,,n,{3},9
OUT3,departure,A320,{2},,,S,,
IN2,arrival,A320,{3},,,,,
"""


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
@pytest.mark.parametrize("spelling", DAYS.values(), ids=DAYS)
def test_every_format_checks_replans_and_plans_again(spelling, suffix, tmp_path):
    source, export = tmp_path / "day.csv", tmp_path / f"plan{suffix}"
    source.write_text(TABLE.format(*map(spelling.format, ("56:00", "41:30", "57:00", "59:50"))))
    rules = Scenario(departures=True, timezone="Europe/Berlin" if "T" in spelling else None)
    first = runway_seq.plan(source, rules)
    first.write(export)

    def slots(plan):
        lists = map(plan.to_dict().get, ("landings", "takeoffs"))
        keys = ("flight", "eta", "time", "route", "ctot", "taxi_s", "off_block", "extra")
        return [[[entry.get(key) for key in keys] for entry in own] for own in lists]

    assert list(map(len, slots(first))) == [2, 3]
    assert runway_seq.check(export, rules).empty
    assert not runway_seq.check(export, rules.replace(same_route_s=900)).empty
    assert slots(runway_seq.plan(export, rules)) == slots(first)
    again = runway_seq.plan(source, rules, previous=export, freeze_until=spelling.format("58:00"))
    assert slots(again) == slots(first)
    again.write(export)
    assert runway_seq.check(export, rules).empty


def test_the_figures_of_the_two_queues_are_apart():
    figures = plan_json(planned(departures=True))["figures"]
    assert [(own["flights"], own["total_delay_s"]) for own in figures.values()] == [
        (1, 0),
        (2, 630),
    ]
    assert list(figures) == ["arrivals", "departures"]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
@pytest.mark.parametrize("count", [3, 10**7])
def test_a_batch_with_take_offs_reads_back(count, suffix, tmp_path):
    source, export = tmp_path / "batch.csv", tmp_path / f"plan{suffix}"
    rows = f"A320,arrival,,{count}\nA320,departure,N,{count}\n"
    source.write_text(f"type,operation,route,count\n{rows}")
    runways = [{"name": "A", "mode": "arrivals"}, {"name": "D", "mode": "departures"}]
    rules = Scenario(departures=True, runway=runways)
    runway_seq.plan(source, rules).write(export)
    assert runway_seq.check(export, rules).empty
    assert not runway_seq.check(export, rules.replace(same_route_s=121)).empty
    assert runway_seq.plan(export, rules).value == 120 * (count - 1)
