import logging
import shlex
from datetime import date

import pytest

from runway_seq import planning
from runway_seq.dashboard.app import PAGES
from runway_seq.dashboard.state.command import arguments
from runway_seq.files import samples
from runway_seq.files.export import render
from runway_seq.files.scenario import scenario_text
from tests.dashboard.planner import THREE, Planner


@pytest.fixture
def solves(monkeypatch):
    """The scenario of every plan that is made from here on."""
    made, plan = [], planning.plan

    def noting(arrivals, scenario, **options):
        made.append(scenario)
        return plan(arrivals, scenario, **options)

    monkeypatch.setattr(planning, "plan", noting)
    return made


def test_it_opens_on_a_planned_sample_and_warns_once(planner):
    assert "synthetic" in planner.text
    assert "Proved optimal" in planner.text
    assert planner.plan.scenario.max_shift == 3
    assert planner.text.count("not certified for live air traffic control") == 1


def test_headline_figures_stand_against_first_come_first_served(three):
    assert "Total delay 4 min 00 s \N{MINUS SIGN}30 % First come: 5 min 42 s" in three.text
    assert "Last landing 07:02:48 First come: 07:03:47" in three.text
    assert list(three.table("Lands")["Flight"]) == ["MED1", "MED2", "HEAVY"]


def test_it_says_what_the_shift_limit_costs(three):
    assert "costs nothing here" in three.wait_for_side_jobs().text
    three.set("Shift limit", 0).wait_for_side_jobs()
    assert "total delay 4 min 00 s instead of 5 min 42 s" in three.text


def test_changing_the_view_never_solves_again(planner, solves):
    planner.set("Arrivals", samples.ARRIVALS[1].title).wait_for_side_jobs()
    assert solves
    solves.clear()
    start_s = planner.session.view.start_s
    planner.press("Later").set("Time shown", 1800).set("First come, first served beneath", True)
    assert planner.session.view.start_s > start_s
    planner.set("Find a flight", 2).open("runways").open("schedule")
    assert solves == []


def test_a_pin_holds_until_it_is_released(three):
    three.pin(2, "07:00")
    assert list(three.table("Lands")["Flight"]) == ["HEAVY", "MED1", "MED2"]
    assert three.session.scenario.pin[0].flight == "HEAVY"
    three.press("Release")
    assert list(three.table("Lands")["Flight"]) == ["MED1", "MED2", "HEAVY"]


def test_a_pin_follows_its_flight_into_another_file_or_is_released_aloud(three):
    three.pin(2, "07:00").pin(4, "07:10").upload(THREE.replace("MED2", "MED9"))
    assert [pin.flight for pin in three.session.scenario.pin] == ["HEAVY"]
    assert three.app.toast[0].value.startswith("Released 1 pin ")


def test_a_shift_limit_that_a_pin_makes_dear_can_be_lifted(planner):
    requeued_s = planner.pin(2, "08:30").plan.value
    planner.set("Pinned flights give up their turn", False).wait_for_side_jobs()
    held_up_s = planner.plan.value
    assert requeued_s < held_up_s / 2
    assert planner.press("Lift the shift limit").plan.value < held_up_s / 2


def test_a_reopened_export_pins_the_aircraft_that_was_chosen(planner):
    planner.upload("type,eta\nA320,10:30\nB744,10:00\nE190,10:10\n")
    planner.upload(render(planner.plan, ".csv"), name="again.csv").pin(2, "10:05")
    assert [x.flight.type for x in planner.plan.landings if x.held_by == "its pin"] == ["B744"]


def test_a_season_is_shown_a_day_at_a_time(planner):
    planner.upload("flight,type,eta\nA,A320,2026-03-02T07:00Z\nB,A320,2026-03-20T09:00Z\n")
    assert list(planner.table("Lands")["Flight"]) == ["A"]
    assert "Something went wrong" not in planner.set("Day shown", date(2026, 3, 10)).text
    assert list(planner.set("Day shown", date(2026, 3, 20)).table("Lands")["Flight"]) == ["B"]


def test_colliding_pins_are_named_beside_the_last_good_plan(three):
    three.pin(2, "07:01").pin(3, "07:01:30")
    conflict = three.text.split("No plan can keep these rules")[1][:200]
    assert "HEAVY" in conflict
    assert "MED1" in conflict
    assert "Out of date" in three.text
    assert not three.widgets("CSV")
    three.press("Go back to the last good plan")
    assert "Out of date" not in three.text
    assert len(three.session.scenario.pin) == 1


def test_a_refused_change_springs_back(three):
    three.set("Runways", 2).set("Find a flight", 2).enter("Pin to runway", "2").press("Pin")
    three.set("Runways", 1)
    assert "HEAVY is pinned to runway 2; release it first" in three.text
    assert three.widgets("Runways")[0].value == 2


def test_the_command_line_gives_the_plan_on_screen(planner, cli, workdir):
    text = "flight,type,when,port\nA,B77W,07:00,X\nB,A320,07:00,X\nA,A320,07:01,X\nC,A320,07:00,Y\n"
    planner.upload(text, name="my day.csv")
    planner.session.update(columns={"eta": "when"}, where=("port=X",))
    planner.open("schedule").set("Wake scheme", "recat-eu").pin(4, "07:10")
    assert planner.app.code[0].value == shlex.join(["runway-seq", *arguments(planner.session)])
    (workdir / "my day.csv").write_text(text)
    (workdir / "scenario.toml").write_text(scenario_text(planner.session.scenario))
    assert cli(shlex.join(arguments(planner.session))).code == 0
    assert (workdir / "my day-schedule.csv").read_bytes() == render(planner.plan, ".csv")
    assert len(planner.plan.landings) == 3


def test_a_scenario_loads_into_every_control(three):
    scenario = 'scheme = "uk"\nmax_shift = 7\nrunways = ["09", "27"]\nmax_delay_s = 900'
    three.upload(scenario, "Load a scenario", "s.toml")
    labels = ("Wake scheme", "Shift limit", "Runways", "Delay limit (s)")
    assert [three.widgets(label)[0].value for label in labels] == ["uk", 7, 2, 900]
    assert set(three.table("Lands")["Runway"]) == {"09", "27"}


def test_an_uploaded_scenario_cannot_name_a_local_file(three):
    matrix = (samples.FOLDER / "matrix.csv").as_posix()
    three.upload(f'separation = "{matrix}"', "Load a scenario", "s.toml")
    assert "cannot be read from here" in three.text
    assert three.session.scenario.separation is None


def test_two_tabs_share_nothing(three):
    three.set("Runways", 2)
    other = Planner()
    assert "mine.csv" not in other.text + str(other.widgets("Arrivals")[0].options)
    assert other.widgets("Runways")[0].value == 1


def test_text_from_a_file_is_never_markup(planner):
    name = "<img src=x>*****"
    planner.upload(THREE.replace("HEAVY", name), name="<u>day.csv").pin(2, "07:05")
    assert name in planner.text
    assert "<img" not in planner.markup
    assert "<u>" not in planner.markup
    assert not [node for node in planner.app if "<img" in str(getattr(node, "label", ""))]


def test_a_fault_in_the_program_is_logged_and_not_shown(three, monkeypatch, caplog):
    def broken(*_, **__):
        raise ZeroDivisionError("a secret")

    monkeypatch.setattr(planning, "plan", broken)
    with caplog.at_level(logging.ERROR):
        three.set("Runways", 2)
    assert "Something went wrong" in three.text
    assert "a secret" not in three.text
    assert "a secret" in caplog.text


def test_a_loaded_batch_is_planned_against_first_come(planner):
    """The heavy goes last: 82 s between the mediums, then 76 s."""
    planner.upload("type,count\nB77W,1\nA320,2\n")
    assert "2 min 38 s" in planner.text
    assert "First come: 3 min 47 s" in planner.text
    assert not planner.widgets("Shift limit")


@pytest.mark.parametrize(
    "text",
    [
        f"type,count\nA320,{10**20}\nB77W,7\n",
        "\0\1\2",
        "2 0\n0 5 10 50 1 1 99 9\n0 5 12 50 1 1 9 99\n",
    ],
    ids=["huge batch", "no table", "OR-Library"],
)
def test_every_page_copes_with_every_kind_of_input(planner, local_studies, text):
    planner.upload(text)
    for page in PAGES:
        assert planner.open(page).session.page == page
        assert "Something went wrong" not in planner.text
