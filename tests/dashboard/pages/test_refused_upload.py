"""An upload that cannot be read leaves the planner's own file in use."""

import pytest

from runway_seq.domain.settings import SETTINGS
from tests.dashboard.planner import THREE

SIDEBAR = "Upload your arrivals (CSV or Excel)"
REPLAN = "Upload the updated arrivals, or change any setting"
TWO_TIMES = "flight,type,Zeit A,Zeit B\nA,A320,05:00,07:00\nB,A320,06:00,07:00\n"


@pytest.fixture
def at_work(three):
    """With a pin, an edit and a freeze."""
    three.pin(2, "07:00").set("Find a flight", 4).press("Edit…").enter("ETA", "07:09")
    return three.press("Change").open("replan").enter("Freeze until", "07:01").press("Freeze")


def test_the_good_file_stays_in_use_with_all_its_work(at_work):
    session = at_work.session
    before, plan = session.workspace.contents, at_work.plan
    for uploader in (SIDEBAR, REPLAN):
        at_work.upload(b"a,b\nlater\0on,1\n", uploader, "<i>.csv")
        assert "<i>.csv could not be read" in at_work.text
        assert "zero byte" in at_work.text
        assert "still working on mine.csv" in at_work.text
        assert not at_work.widgets("Sort it out")
        assert (session.workspace.contents, session.page) == (before, "replan")
        assert at_work.plan is plan
        assert "could not be read" not in at_work.press("Dismiss").text


def test_one_click_leads_to_the_questions_and_the_good_file_is_set_aside(at_work):
    before = at_work.session.request()
    assert "next.csv could not be read" in at_work.upload(TWO_TIMES, name="next.csv").text
    assert at_work.session.request() == before
    assert "Which column says when" in at_work.press("Sort it out").text
    assert at_work.set("Choose the column", "Zeit B").press("See the schedule").plan.value == 82
    assert at_work.set("Arrivals", "earlier file 1").session.request() == before


def test_a_mended_update_keeps_the_freeze_and_the_edits(at_work):
    before = at_work.session.work.traffic
    at_work.upload(THREE + "BAD,A320,soon\n", REPLAN, "news.csv")
    assert "news.csv row 5" in at_work.text
    at_work.press("Sort it out").press(f"Switch on “{SETTINGS['skip_bad_rows'].label}”")
    session = at_work.session
    assert (session.name, session.replan, session.edits) == (
        "news.csv",
        before.replan,
        before.edits,
    )
    assert (len(session.arrivals.flights), len(session.settings.pin)) == (3, 1)
    assert [each.file for each in session.aside] == [before.file]


def test_an_update_that_is_mended_releases_the_pins_of_flights_that_it_lacks(at_work):
    at_work.upload(TWO_TIMES, REPLAN).press("Sort it out").set("Choose the column", "Zeit B")
    assert at_work.session.settings.pin == ()


def test_a_file_that_may_only_need_its_encoding_can_be_sorted_out(three):
    three.upload(b"\1\2" * 20, name="odd.csv").press("Sort it out")
    assert three.widgets(SETTINGS["encoding"].label)
    assert three.session.name == "odd.csv"


def test_a_second_file_that_cannot_be_read_leaves_the_first_in_use(three):
    before = three.session.work
    three.open("arrivals").upload(b"", "A file of departures", "out.csv")
    assert "out.csv could not be read" in three.text
    assert three.session.work == before
    three.upload("flight,type,STD\nZZ9,A320,07:00\n", "A file of departures", "out.csv")
    assert len(three.session.arrivals.flights) == 4
