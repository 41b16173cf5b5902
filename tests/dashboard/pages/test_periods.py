from datetime import time

import pytest

from runway_seq.dashboard.state import periods
from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.times.clock import Clock
from runway_seq.files import samples
from tests.dashboard.planner import THREE

MIXED = """flight,operation,type,eta
IN1,arrival,A320,2026-04-17 14:59:50
OUT1,departure,A320,2026-04-17 15:00:10
IN2,arrival,A320,2026-04-17 15:10:00
"""


def slots(planner):
    at = planner.plan.clock.short
    return [(one.flight.name, one.runway, at(one.time_s)) for one in planner.plan.landings]


def mixed(planner):
    planner.upload(MIXED).set("Plan departures", True).set("Method", "fcfs")
    return planner.open("runways").set("Name", "27L")


def test_low_visibility_widens_the_gaps_and_follows_its_runway(planner):
    planner.upload(THREE).open("runways")
    before = planner.plan.value
    planner.enter("Begins at", "06:00").enter("Ends at", "08:00").press("Add period")
    assert planner.plan.value > before
    (fog,) = planner.session.scenario.period
    planner.session.change(runways=["1", "2"], period=[dict(fog) | {"runways": ["2"]}])
    planner.run().set("Name", "27R", place=1)
    assert planner.session.scenario.period[0].runways == ("27R",)
    assert planner.press("Remove", place=1).session.scenario.period == ()
    assert planner.press("Add a runway").session.scenario.period[0].runways == ("27R",)


@pytest.mark.parametrize("at", ["15:00", "2026-04-17 15:00"])
def test_a_change_of_direction_keeps_a_pause_between_the_two_ends(planner, at):
    mixed(planner).press("Add a runway").set("Name", "09R", place=1)
    planner.enter("Then on", "09R").enter("Changes at", at).press("Add change")
    assert slots(planner) == [
        ("IN1", "27L", "14:59:50"),
        ("OUT1", "09R", "15:04:50"),
        ("IN2", "09R", "15:10:00"),
    ]
    assert not any("two ends" in warning for warning in planner.plan.warnings)
    assert planner.reloaded().session.scenario == planner.session.scenario


def test_parallels_swap_and_the_two_ends_of_a_strip_do_not():
    swapped = periods.with_swap(Scenario(runways=["27L"]), "27L", "27R", time(15))
    assert [runway.mode for runway in swapped.runway] == ["arrivals", "departures"]
    assert [(p.runways, p.mode, p.start) for p in swapped.period] == [
        (("27L",), "departures", time(15)),
        (("27R",), "arrivals", time(15)),
    ]
    with pytest.raises(InputError, match="two ends of one strip"):
        periods.with_swap(Scenario(runways=["27L"]), "27L", "09R", time(15))


def test_the_table_changes_only_the_cells_that_were_touched():
    own = {"start": "06:00", "end": "07:00", "separation": {"X": {"X": 90}}, "buffer_s": 5}
    before = Scenario(period=[{"start": "01:00", "end": "02:00", "buffer_s": 1}, own])
    new = {"start": "8:00", "end": "09:00", "mode": "Landings only", "runways": []}
    after = periods.with_table(before, Clock("clock"), {1: {"buffer_s": None}}, [new, {}], [0])
    assert [list(period.changes) for period in after.period] == [["separation"], ["mode"]]
    with pytest.raises(InputError, match="period 3: give it a start and an end"):
        periods.with_table(before, Clock("clock"), {}, [{"headwind_kt": 20}], [])


def test_modes_and_the_gaps_of_crossing_runways(planner):
    mixed(planner).press("Add a runway")
    planner.set("Used for", "arrivals").set("Used for", "departures", place=1)
    assert slots(planner)[1] == ("OUT1", "2", "15:00:10")
    planner.enter("Stagger (s)", 0).enter("One way", True)
    field = next(w for w in planner.app.number_input if w.key == "linked_arrival_departure_s")
    field.set_value(45)
    assert slots(planner.press("Link"))[1] == ("OUT1", "2", "15:00:35")
    assert "a take-off 45 s behind a landing, only behind a leader on 27L" in planner.text


def test_the_mixed_sample_shows_its_queues_its_envelope_and_its_tables(planner):
    planner.set("Method", "fcfs").set("Arrivals", samples.ARRIVALS[-1].title)
    assert "361 departures: delay" in planner.text
    assert {"Is a", "Route", "CTOT", "Off-block"} <= set(planner.table("Held by"))
    assert "Departures alone" in planner.open("capacity").text
    assert "Wake between take-offs" in planner.open("separation").text
