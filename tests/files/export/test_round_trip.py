"""Every export reads back for a check, and plans again as an input."""

import json
from datetime import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runway_seq import planning
from runway_seq.domain.checking.audit import audit
from runway_seq.domain.checking.batch_schedule import audit_batch
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Schedule, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.files.export import plan_frame, render
from runway_seq.files.reading import read_arrivals, read_plan, read_schedule
from tests.files.plans import BATCH, FLIGHTS, ORLIB, planned
from tests.files.reading.helpers import upload

SUFFIXES = [".csv", ".xlsx", ".json"]
INPUTS = FLIGHTS | {"orlib": ORLIB}
HUGE = f"type,count\nB744,{10**25}\nE190,7\n"


def exported(plan, suffix):
    return plan_frame(plan) if suffix == "frame" else upload(render(plan, suffix), f"plan{suffix}")


def essence(flights):
    """Rows are the export's own, and the category is the one that was used."""
    return [flight._replace(input_row=None, row=0, category="") for flight in flights]


@pytest.mark.parametrize("suffix", [*SUFFIXES, "frame"])
@pytest.mark.parametrize("kind", INPUTS)
def test_an_export_holds_its_flights_and_slots(kind, suffix):
    plan = planned(INPUTS[kind])
    schedule = read_schedule(exported(plan, suffix))
    slots = {landing.flight.row: (landing.runway, landing.time_s) for landing in plan.landings}
    assert list(schedule.slots) == [slots[flight.row] for flight in plan.arrivals.flights]
    assert essence(schedule.arrivals.flights) == essence(plan.arrivals.flights)
    assert schedule.arrivals.clock == plan.clock
    assert schedule.arrivals.source.warnings == ()
    assert audit(schedule, plan.scenario).violations == []


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("text", [*INPUTS.values(), BATCH, HUGE], ids=[*INPUTS, "batch", "huge"])
def test_an_export_plans_again(text, suffix):
    plan = planned(text)
    again = planning.plan(read_arrivals(exported(plan, suffix)), plan.scenario)
    assert (again.value, again.runways) == (plan.value, plan.runways)
    assert list(plan_frame(again).columns) == list(plan_frame(plan).columns)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_pin_by_row_finds_its_flight_in_the_export(suffix):
    plan = planned("type,eta\nA320,10:30\nB744,10:00\n", pin=[{"row": 2, "time": "10:40"}])
    assert audit(read_schedule(exported(plan, suffix)), plan.scenario).violations == []


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_seat_weights_are_not_applied_twice(suffix):
    plan = planned(FLIGHTS["clock change"], priority="seats")
    assert planning.plan(read_arrivals(exported(plan, suffix)), plan.scenario).value == plan.value


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_batch_is_checked_landing_by_landing(suffix):
    plan = planned(BATCH)
    schedule = read_schedule(exported(plan, suffix))
    assert audit(schedule, plan.scenario).violations == []
    assert len(audit(schedule, plan.scenario.replace(buffer_s=1)).violations) == 4


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_huge_batch_is_checked_by_its_patterns(suffix):
    plan = planned(HUGE, runways=2)
    schedule = read_plan(exported(plan, suffix))

    def broken(**changes):
        return {fault.rule for fault in audit_batch(schedule, plan.scenario.replace(**changes))[0]}

    assert broken() == set()
    assert broken(buffer_s=1) == {"separation"}
    assert broken(segregate=True) == {"pattern"}
    assert broken(runways=1) == {"runway"}
    with pytest.raises(InputError, match="no time for each landing"):
        read_schedule(exported(plan, suffix))


TWO = {"clock": "23:59", "dated": "2026-04-17T23:59:00+02:00"}


def pair(eta):
    """The A320 lands 110 s behind the B744, after midnight."""
    return planned(f"flight,type,eta\nA,B744,{eta}\nB,A320,{eta}\n")


def gap_s(data):
    first, second = read_schedule(upload(data)).slots
    return second.time_s - first.time_s


@pytest.mark.parametrize("eta", TWO.values())
def test_a_time_edited_in_csv_is_the_one_read(eta):
    data = render(pair(eta), ".csv")
    assert gap_s(data) == 110
    assert gap_s(data.replace(b"00:00:50", b"00:00:10")) == 70


@pytest.mark.parametrize("keys", [["time"], ["time_s"], ["time", "time_s"]])
@pytest.mark.parametrize("eta", TWO.values())
def test_a_time_edited_in_json_is_the_one_read(eta, keys):
    document = json.loads(render(pair(eta), ".json"))
    landing = document["landings"][1]
    edits = {"time": landing["time"].replace("00:00:50", "00:00:10"), "time_s": 70}
    landing |= {key: edits[key] for key in keys}
    assert gap_s(json.dumps(document)) == 70


TEXT = st.text(st.sampled_from("=+-@'\"#,;|<>&\n\t é😀_x0D1A/\\"), max_size=8).map(str.strip)


@settings(max_examples=60)
@given(names=st.lists(TEXT, min_size=1, max_size=3), suffix=st.sampled_from(SUFFIXES))
def test_any_text_comes_back_as_it_was(names, suffix):
    records = [
        {"flight": name, "type": "A320", "eta": f"1{hour}:00", "=note": name}
        for hour, name in enumerate(names)
    ]
    plan = planning.plan(read_arrivals(upload(json.dumps(records))), Scenario(method="fcfs"))
    arrivals = read_schedule(exported(plan, suffix)).arrivals
    assert [(f.name, *f.extra) for f in arrivals.flights] == [(name, name) for name in names]
    assert arrivals.source.extra_headers == ("=note",)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_pin_by_row_survives_one_export_after_another(suffix):
    plan = planned("type,eta\nA320,10:30\nB744,10:00\n", pin=[{"row": 2, "time": "10:40"}])
    for _ in range(3):
        plan = planning.plan(read_arrivals(exported(plan, suffix)), plan.scenario)
        assert [x.flight.type for x in plan.landings if x.held_by == "its pin"] == ["A320"]


@pytest.mark.parametrize("suffix", [*SUFFIXES, "frame"])
def test_a_replan_plans_again_with_its_past(suffix):
    first = planned("flight,type,eta\nA,A320,10:00\nB,A388,10:02\nC,A320,10:03\n")
    news = read_arrivals(upload("flight,type,eta\nA,A320,10:01\nC,A320,10:03\n"))
    previous = read_schedule(exported(first, suffix))
    replan = planning.plan(news, first.scenario, previous=previous, freeze_until=time(10, 3))
    again = planning.plan(read_arrivals(exported(replan, suffix)), first.scenario)
    assert [(x.time_s, x.held_by) for x in again.landings] == [
        (36000, "the freeze"),
        (first.landings[2].time_s, "wake of B"),
    ]
    assert list(plan_frame(replan)["fixed_time"].notna()) == [True, False]
    schedule = read_schedule(exported(replan, suffix))
    sooner = Schedule(schedule.arrivals, (schedule.slots[0], Slot("1", 36180)))
    (violation,) = audit(sooner, first.scenario).violations
    assert "behind B, which landed on 1 and has left the list" in violation.message
