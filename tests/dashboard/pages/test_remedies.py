"""A message's remedy is a button, and the button settles the matter."""

from tests.dashboard.planner import THREE


def test_a_misspelt_column_is_taken_up_with_one_click(planner):
    planner.upload("flight,type,eta,lastest\nA,A320,07:00,07:30\n").open("arrivals")
    assert "Use “lastest” as latest" in planner.text
    planner.press("Choose")
    assert planner.session.arrivals.source.columns["latest"] == "lastest"
    assert not planner.widgets("Choose")


def test_each_airport_is_offered_and_its_name_stays_text(planner):
    rows = "A,A320,07:00,*EGLL*\nB,A320,07:05,<B>X\n"
    planner.upload(f"flight,type,eta,destination\n{rows}").open("arrivals")
    assert "destination is “&lt;B&gt;X”" in planner.markup
    planner.press("Choose", 1)
    assert [flight.name for flight in planner.session.arrivals.flights] == ["B"]


def test_a_choice_is_offered_by_its_label(planner):
    planner.session.change(scheme="faa-cwt")
    planner.upload("flight,category,eta\nA,H,07:00\n").open("arrivals")
    planner.press("Set “Wake scheme” to “ICAO categories”")
    assert planner.session.scenario.scheme == "icao"


def test_the_smallest_delay_limit_that_works_is_a_button(planner):
    planner.upload(THREE).set("Delay limit (s)", 10)
    assert "--" not in planner.text
    planner.press("Set “Delay limit” to 168 s")
    assert planner.plan.scenario.max_delay_s == 168
