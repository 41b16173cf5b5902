"""The Batch page. Under ICAO a medium needs 145 s behind a heavy, and 82 s behind a medium."""

import pytest

from runway_seq.dashboard.state import batch
from runway_seq.dashboard.state.batch import Typed
from tests.dashboard.planner import THREE

UPLOAD = "A table of types and counts, or a list of flights"


def typed(planner, *rows):
    with planner.session.step():
        batch.set_rows(planner.session, [Typed(*row) for row in rows])
    return planner.open("batch")


def test_it_opens_on_an_example_that_is_solved(planner):
    text = planner.open("batch").text
    for words in ("Proved optimal", "Algorithm 5, for variant P3", "Vincze", "factor of 2"):
        assert words in text
    assert not planner.session.is_batch


def test_the_three_methods_stand_side_by_side(planner):
    text = planner.open("batch").upload("type,count\nB77W,1\nA320,2\n", UPLOAD).text
    assert "Optimum 2 min 38 s" in text
    assert "First come, first served 3 min 47 s +44 %" in text


def test_counts_outlast_another_page_and_a_reload_and_can_be_undone(planner):
    typed(planner, ("A320", "", "3"), ("B77W", "", ""))
    again = planner.open("schedule").reloaded().open("batch")
    assert batch.rows(again.session) == [Typed("A320", "", "3"), Typed("B77W")]
    assert "Row 2 of the counts needs a whole number" in again.text.replace("row 2", "Row 2")
    assert "Proved optimal" in again.press("Undo").text


def test_the_loaded_day_is_counted_by_class(planner):
    planner.upload(THREE).open("batch").press("Count the loaded traffic")
    assert batch.rows(planner.session) == [Typed("", "H", "1"), Typed("", "M", "2")]


def test_a_loaded_batch_is_taken_over(planner):
    planner.upload("type,count\nA320,2\n").press("Compare the methods on the Batch page")
    assert (planner.session.page, batch.rows(planner.session)) == (
        "batch",
        [Typed("A320", "", "2")],
    )


def test_a_new_class_leaves_the_airports_matrix_alone(planner):
    typed(planner, ("A320", "", "1"), ("Blimp", "", "1"), ("A320", "", "1", "departure"))
    assert "Optimum 6 min 16 s" in planner.set("New class", "Blimp").text
    assert planner.session.settings.separation is None
    assert "already has" in planner.set("New class", "blimp").text


def test_a_cycles_figure_is_the_sum_of_what_the_charts_show(planner):
    typed(planner, ("B77W", "", "2"), ("A320", "", "3")).set("Runways in use", 2)
    text = planner.set("Plan for", "cycle").text
    assert "after 3 min 22 s + 4 min 06 s, which is 7 min 28 s in all" in text
    assert list(planner.table("Repeats after")["Repeats after"]) == ["3 min 22 s", "4 min 06 s"]


def test_closures_are_kept_when_asked_for(planner):
    typed(planner.close_runway("00:01", "00:10"), ("A320", "", "2"))
    assert "Optimum 1 min 22 s" in planner.text
    text = planner.set("Keep the airport's closures", True).text
    assert "Optimum 10 min 00 s" in text
    assert "Algorithm 5 has no plan" in text


@pytest.mark.parametrize("objective", batch.AIMS)
def test_a_huge_batch_shows_as_patterns(planner, objective):
    typed(planner, ("A320", "", str(10**20)), ("B77W", "", "7", "departure"))
    assert "Proved optimal" in planner.set("Plan for", objective).text
    assert planner.table("Pattern")["Aircraft"][0] == f"{10**20 + 7:,}"
