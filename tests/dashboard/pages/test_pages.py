import shlex
from datetime import time

from runway_seq.dashboard.state.command import arguments
from runway_seq.files import samples
from runway_seq.files.export import render
from runway_seq.files.scenario import scenario_text
from tests.dashboard.planner import THREE

TWO_AIRPORTS = """callsign,ADES,type,eta
A1,EGLL,A320,2026-03-02T07:00Z
A2,EGLL,A320,2026-03-03T07:00Z
A3,EGLL,A320,2026-03-03T07:05Z
B1,EIDW,A320,2026-03-03T07:00Z
B2,EIDW,A320,2026-03-03T07:05Z
"""


def test_a_missing_column_gets_a_picker_and_no_error(planner):
    planner.upload("flight,type,Zeit A,Zeit B\nA,A320,05:00,07:00\nB,A320,06:00,07:00\n")
    assert "Which column says when each flight is due" in planner.text
    assert "rs-bad" not in planner.markup
    planner.set("Choose the column", "Zeit B").press("See the schedule")
    assert planner.plan.value == 82


def test_skipped_rows_and_unknown_types_are_shown_before_the_schedule(planner):
    planner.upload(THREE + "LATE,A320,\nODD,QQQQ,07:10\n")
    assert planner.session.page == "arrivals"
    assert list(planner.table("Reason")["Row"]) == ["5"]
    assert list(planner.table("Spaced as").iloc[0]) == ["QQQQ (unknown)", "?", "1"]
    planner.set("Treat unknown types as", "M")
    assert planner.table("Spaced as").iloc[0]["Spaced as"] == "M"


def test_airport_and_day_narrow_the_flights(planner):
    planner.upload(TWO_AIRPORTS).open("arrivals").set("Airport", "EGLL").set("Day", "2026-03-03")
    assert list(planner.table("Flight")["Flight"]) == ["A2", "A3"]
    assert "3 filtered out" in planner.text


def test_an_unreadable_cell_is_located(planner):
    planner.upload(THREE + "BAD,A320,soon\n")
    assert "mine.csv row 5" in planner.text
    assert planner.widgets("See the schedule")[0].disabled


def test_uploaded_counts_are_planned_as_a_batch(planner):
    planner.upload("type,count\nA320,15\nB77W,4\n").open("schedule")
    assert sum(load.landings for load in planner.plan.runways) == 19
    planner.set("Arrivals", samples.ARRIVALS[0].title)
    assert planner.plan.scenario.max_shift == 3


def test_a_closure_delays_the_flights_until_it_is_lifted(three):
    assert three.close_runway("06:55", "07:10").plan.landings[0].time_s == 7 * 3600 + 600
    assert three.press("Reopen").plan.value == 240


def test_a_closure_that_runs_backwards_is_refused_in_words(three):
    assert "ends before it starts" in three.close_runway("07:10", "07:05").text
    assert three.session.scenario.runway[0].closed == ()


def test_pins_and_dependencies_follow_a_renamed_runway(three):
    three.set("Runways", 2).pin(2, "07:00").open("runways").press("Link")
    pinned = three.session.scenario.pin[0].runway
    scenario = three.set("Name", "09", place=int(pinned) - 1).session.scenario
    assert scenario.pin[0].runway == "09"
    assert "09" in scenario.dependency[0].runways
    assert [landing.time_s % 3600 for landing in three.plan.landings][:2] == [0, 40]


def test_least_spacing_and_the_aircraft_just_landed_bind(three):
    three.open("runways").set("Least spacing (s)", 300)
    three.enter("Wake category", "M").enter("Landed at", "06:59").press("Apply")
    assert [landing.time_s % 3600 for landing in three.plan.landings] == [240, 540, 840]


def test_a_buffer_reaches_the_plan(three):
    three.open("separation").set("Buffer (s)", 10.0).open("schedule")
    assert three.plan.landings[1].required_gap_s == 92


def test_a_wind_that_would_stop_an_aircraft_is_refused(three):
    assert "stops category L" in three.open("separation").set("Headwind (kt)", 95.0).text
    assert three.widgets("Headwind (kt)")[0].value == 0


def test_an_uploaded_matrix_replaces_the_scheme_until_it_is_dropped(three):
    matrix = "leader,B77W,A320\nB77W,60,60\nA320,60,60\n"
    three.open("separation").upload(matrix, "Upload a matrix in seconds").open("schedule")
    assert three.plan.value == 50 + 100
    assert three.set("Wake scheme", "icao").plan.value == 240


def test_the_replan_page_warns_of_a_go_around(three):
    three.open("replan").enter("Freeze until", "07:01").press("Freeze")
    news = THREE.replace("07:00:10", "07:20")
    three.upload(news, "Upload the updated arrivals, or change any setting")
    assert "before the freeze time: MED1" in three.text


def test_a_flight_that_holds_up_the_kept_order_is_released_with_a_click(three):
    three.open("replan").enter("Freeze until", "06:59").press("Freeze").set("Keep the order", True)
    news = THREE.replace("07:00:10", "07:20")
    three.upload(news, "Upload the updated arrivals, or change any setting")
    assert three.plan.landings[0].flight.name == "MED1"
    assert three.press("Apply").plan.landings[-1].flight.name == "MED1"


def test_a_replan_keeps_the_frozen_and_lists_the_changes(three, cli, workdir):
    three.open("replan").enter("Freeze until", "07:01").press("Freeze")
    assert three.session.replan.freeze_until == time(7, 1)
    assert "Nothing has moved" in three.text
    news = THREE.replace("MED2,A320,07:00:20", "NEW,A320,07:30")
    three.upload(news, "Upload the updated arrivals, or change any setting")
    changes = dict(three.table("Change")[["Flight", "Change"]].to_numpy())
    assert changes == {"HEAVY": "Moved", "NEW": "New", "MED2": "Gone"}
    session = three.session
    for file in (session.reading.file, session.replan.file):
        (workdir / file.name).write_bytes(file.data)
    (workdir / "scenario.toml").write_text(scenario_text(session.scenario))
    assert cli(shlex.join(arguments(session))).code == 0
    assert (workdir / "mine-replan.csv").read_bytes() == render(three.plan, ".csv")


def test_compare_opens_on_what_a_runway_or_a_scheme_would_gain(three, local_studies):
    cases = three.open("compare").table("Case").set_index("Case")["Planned"]
    assert cases["1 runway · ICAO categories (as it is)"] == "4 min 00 s"
    assert len(cases) == 6
    cases = three.set("Question", "fairness").table("Case").set_index("Case")["Planned"]
    assert (cases["Shift limit 0"], cases["No shift limit"]) == ("5 min 42 s", "4 min 00 s")


def test_a_study_never_shows_the_result_of_earlier_settings(three, local_studies):
    three.open("compare").set("Question", "vary")
    assert three.table("Case")["Planned"][0] == "4 min 00 s"
    assert three.set("Shift limit", 0, place=-1).table("Case")["Planned"][0] == "5 min 42 s"


def test_saved_scenarios_are_compared_with_the_present_one(three, local_studies):
    three.open("compare").set("Question", "saved")
    three.upload("max_shift = 0", "Add a scenario file to compare with", "strict.toml")
    cases = dict(three.table("Case")[["Case", "Planned"]].to_numpy())
    assert cases == {"As it is": "4 min 00 s", "strict.toml": "5 min 42 s"}


def test_capacity_of_mediums_alone_is_one_every_82_seconds(planner):
    planner.upload("type,count\nA320,10\n").open("capacity")
    assert "In random order 43.9 an hour" in planner.text


def test_stress_without_errors_gives_the_planned_delay(three, local_studies):
    three.session.asked |= {"sigma_s": 0, "runs": 3}
    assert list(three.open("stress").table("Median")["Median"]) == [
        "4 min 00 s",
        "4 min 00 s",
        "5 min 42 s",
    ]
    assert "normal error" in three.text


def test_a_long_study_waits_to_be_started(three):
    three.session.asked["runs"] = 5000
    assert three.open("stress").widgets("Run the study")
    assert not list(three.session.studies)
