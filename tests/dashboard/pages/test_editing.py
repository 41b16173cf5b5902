"""Edits lie over the file: a time, a type, a flight more or less."""

import shlex
from datetime import date

import pytest

from runway_seq.dashboard.state.command import arguments
from runway_seq.files.export import render
from runway_seq.files.scenario import scenario_text
from tests.dashboard.planner import THREE

NEWS = "Upload the updated arrivals, or change any setting"


def editing(planner, row):
    planner.set("Find a flight", row)
    return planner.press("Edit…") if planner.widgets("Edit…") else planner


def add(planner, name, kind, time):
    planner.enter("Flight", name).enter("Aircraft type", kind).enter("Due at the runway", time)
    return planner.press("Add")


def order(planner):
    return [landing.flight.name for landing in planner.plan.landings]


def test_a_new_eta_and_type_are_planned_listed_and_taken_back(three):
    editing(three, 2).enter("ETA", "07:10").press("Change").enter("Type", "A388").press("Change")
    assert (three.plan.value, three.plan.landings[-1].category) == (72, "J")
    assert "HEAVY ETA 07:10:00, was 07:00:00 · A388, was B77W" in three.text
    assert three.session.reading.file.data == THREE.encode()
    assert three.reloaded().plan.value == 72
    assert three.press("Take back").plan.value == 240
    assert "moved 1 flight. Total delay went from 1 min 12 s to 4 min 00 s" in three.text


def test_a_cancelled_flight_is_listed_as_skipped_and_takes_its_pin_along(three):
    editing(three.pin(2, "07:00"), 2).press("Cancel flight")
    assert (order(three), three.session.scenario.pin) == (["MED1", "MED2"], ())
    assert [each.row for each in three.plan.arrivals.source.skipped] == [2]
    assert order(three.press("Undo")) == ["HEAVY", "MED1", "MED2"]


def test_a_flight_is_added_once_and_a_bad_time_changes_nothing(three):
    assert order(add(three, "NEW", "E190", "07:30"))[-1] == "NEW"
    assert "already a flight NEW" in add(three, "NEW", "E190", "07:40").text
    assert "is not a time" in editing(three, 5).enter("ETA", "soon").press("Change").text
    assert order(three.enter("ETA", "06:30").press("Change"))[0] == "NEW"
    assert three.press("Cancel flight").session.edits == ()


def test_a_departure_is_added_and_edited(three):
    three.session.change(departures=True)
    add(three.run().enter("It is", "departure"), "OUT", "A320", "07:30")
    editing(three, 5).enter("ETD", "07:45").press("Change")
    last = three.plan.landings[-1]
    assert (last.flight.operation, last.time_s) == ("departure", 7 * 3600 + 45 * 60)


def test_the_window_follows_an_eta_but_a_deadline_stays(planner):
    planner.upload("flight,type,eta,earliest,latest\nA,A320,07:00,06:58,07:30\n").open("schedule")
    flight = editing(planner, 2).enter("ETA", "07:10").press("Change").plan.landings[0].flight
    assert (flight.earliest_s % 3600, flight.latest_s % 3600) == (480, 1800)
    assert "wants A by 07:30:00" in planner.enter("ETA", "07:40").press("Change").text


def test_newer_news_in_a_file_wins_over_an_edit_and_other_edits_stay(three):
    editing(three, 3).enter("ETA", "07:20").press("Change")
    editing(three, 4).enter("ETA", "07:30").press("Change")
    three.open("replan").enter("Freeze until", "06:00").press("Freeze")
    three.upload(THREE.replace("07:00:10", "07:25"), NEWS)
    assert [landing.time_s % 3600 for landing in three.plan.landings] == [0, 1500, 1800]
    assert three.app.toast[0].value.startswith("1 edit gave way")


def test_a_replan_shows_what_an_edit_moved_and_the_command_line_repeats_it(three, cli, workdir):
    three.open("replan").enter("Freeze until", "07:01").press("Freeze")
    editing(three, 4).enter("ETA", "07:20").press("Change")
    add(three, "NEW", "A320", "07:20")
    changes = dict(three.table("Change")[["Flight", "Change"]].to_numpy())
    assert changes == {"HEAVY": "Moved", "MED2": "Moved", "NEW": "New"}
    assert "was 4 min 00 s" in three.text
    session = three.session
    (workdir / "mine-edited.csv").write_bytes(render(three.plan, ".csv"))
    (workdir / "previous.csv").write_bytes(session.replan.file.data)
    (workdir / "scenario.toml").write_text(scenario_text(session.scenario))
    assert cli(shlex.join(arguments(session))).code == 0
    assert (workdir / "mine-replan.csv").read_bytes() == render(three.plan, ".csv")


def test_a_frozen_flight_is_released_from_its_panel(three):
    three.open("replan").enter("Freeze until", "07:01").press("Freeze")
    assert three.set("Find a flight", 3).press("Release", -1).plan.changes.frozen == 0


def test_the_subtitle_claims_no_aim_that_was_not_chosen(three):
    three.pin(3, "06:50")
    assert "aim:" not in three.text
    assert "time early counts as much as time late" in three.text


@pytest.mark.parametrize(("day", "shown"), [("2026-03-02T", "3 Mar"), ("", "+1 d")])
def test_the_last_landing_has_its_day_past_midnight(planner, day, shown):
    planner.upload(f"flight,type,eta\nA,A320,{day}23:59\nB,A320,{day}23:59\n").open("schedule")
    assert f"Last landing 00:00:22, {shown}" in planner.text


def test_a_season_lists_its_worst_day_first(planner):
    rows = [f"F{n},A320,2026-03-{day:02}T07:00Z" for n, day in enumerate([2, 9, 9, 9, 20, 20])]
    planner.upload("\n".join(["flight,type,eta", *rows])).open("schedule")
    days = planner.table("Day")
    assert list(days["Day"]) == [date(2026, 3, day) for day in (9, 20, 2)]
    assert list(days["Delay (min)"]) == [4, 1, 0]
