"""Doubts, their answers, and departures on the Arrivals page."""

from runway_seq.dashboard.state.command import arguments
from runway_seq.dashboard.state.parts.reading import Reading
from runway_seq.dashboard.state.saving.layout import Contents, Packer, unpack
from runway_seq.dashboard.state.session import Session
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.files.reading import ReadOptions, Upload

SCRUBBED = "flight,type,eta,status\nZZ1,A320,07:30,Landed\nZZ2,A320,07:31,Scrubbed\n"
MIXED = b"flight,type,eta,operation\nZZ1,A320,07:30,arrival\nZZ2,A320,07:31,departure\n"


def names(session):
    return [flight.name for flight in session.arrivals.flights]


def test_a_doubt_stands_beside_the_proof_until_a_click_answers_it(planner):
    planner.upload(SCRUBBED)
    assert "1 doubt about this file" in planner.text
    planner.open("schedule")
    assert "Proved optimal, with 1 doubt about the file open" in planner.text
    planner.open("arrivals")
    planner.press("Choose", 1)
    assert names(planner.session) == ["ZZ1"]
    saved = planner.session.reading.options.saved_in(planner.session.scenario)
    assert saved.reading.word == {"Scrubbed": "cancelled"}
    planner.press("Take back")
    assert names(planner.session) == ["ZZ1", "ZZ2"]


def test_a_type_that_only_its_category_explains_is_counted_and_can_be_taught(planner):
    planner.upload("flight,type,wtc,eta\nZZ1,QQ9,M,07:30\nZZ2,A320,M,07:31\n")
    planner.open("arrivals")
    assert "Every type is known" not in planner.text
    planner.enter("Is the type or category", "B738")
    planner.press("Use")
    assert planner.session.arrivals.flights[0].type == "B738"


def test_the_scenario_decides_whether_departures_are_read():
    session = Session(Reading(Upload("a.csv", MIXED), ReadOptions()))
    session.change(departures=True)
    assert names(session) == ["ZZ1", "ZZ2"]
    session.change(departures=False)
    assert names(session) == ["ZZ1"]


def test_a_loaded_scenario_answers_for_the_next_file_and_can_be_overruled():
    session = Session.start(None)
    session.adopt(Scenario(reading={"where": "flight!=ZZ1"}))
    assert session.arrivals.source.warnings == ()
    session.open(Reading(Upload("a.csv", SCRUBBED.encode()), ReadOptions()))
    assert names(session) == ["ZZ2"]
    session.update(where=())
    assert names(session) == ["ZZ1", "ZZ2"]


def test_a_second_file_is_saved_with_the_work_and_named_in_the_command():
    session = Session(Reading(Upload("a.csv", MIXED), ReadOptions()))
    session.update(departures_file=Upload("out.csv", b"flight,type,STD\nZZ9,A320,07:00\n"))
    session.change(departures=True)
    document, files = Packer().pack(Contents(session.work))
    assert names(Session.on(unpack(document, files.get).work)) == ["ZZ1", "ZZ2", "ZZ9"]
    assert "--departures-from out.csv" in " ".join(arguments(session))
