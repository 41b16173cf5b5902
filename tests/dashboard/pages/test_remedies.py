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


def test_a_shift_limit_that_is_advised_is_a_button_and_in_the_list(planner):
    rows = [f"F{n},A320,07:00:{n:02}," for n in range(16)] + ["LAST,A320,07:00:30,07:00:30"]
    planner.upload("\n".join(["flight,type,eta,latest", *rows])).open("schedule")
    assert "16 places" in planner.widgets("Shift limit")[0].options
    assert planner.press("Set “Shift limit” to 16").plan.landings[0].flight.name == "LAST"


def test_an_order_that_cannot_be_kept_is_let_go_with_a_click(three):
    three.open("replan").enter("Freeze until", "06:00").press("Freeze").set("Keep the order", True)
    news = THREE.replace("eta", "eta,latest").replace("07:00\n", "07:00,07:00:30\n")
    three.upload(news, "Upload the updated arrivals, or change any setting")
    assert three.press("Switch off “Keep the order”").plan.landings[0].flight.name == "HEAVY"


def test_a_remedy_on_the_batch_page_changes_that_pages_aim(planner):
    planner.close_runway("00:01", "00:10").open("batch").set("Plan for", "cycle")
    planner.upload("type,count\nA320,2\n", "A table of types and counts, or a list of flights")
    assert "cannot be planned yet" in planner.set("Keep the airport's closures", True).text
    before = planner.session.settings
    (button,) = (each for each in planner.app.button if each.label.startswith("Set “"))
    assert "Optimum 10 min 00 s" in planner.press(button.label).text
    assert planner.session.settings == before


def test_a_version_without_a_plan_is_restored_with_its_remedy(planner):
    planner.upload(THREE).set("Delay limit (s)", 10).open("workspace")
    planner.enter("Version name", "Tight").press("Save version").set("Delay limit (s)", 900)
    planner.press("Compare versions").press("Set “Delay limit” to 168 s")
    assert planner.session.scenario.max_delay_s == 168
    assert planner.session.versions["Tight"].settings.max_delay_s == 10


def test_a_remedy_for_the_landings_leaves_the_planned_day_alone(planner):
    label = "Actual landings, and take-offs if you have them: type, runway and time to the second"
    rows = "A320,27,07:00:05\nA320,27,07:01:35\nA320,27,07:03:07\nA320,27,07:99:00\n"
    before = planner.session.reading.options
    planner.open("calibrate").upload(f"type,runway,actual time\n{rows}", label)
    (button,) = (each for each in planner.app.button if each.label.startswith("Switch on"))
    assert "too little to learn from" in planner.press(button.label).text
    assert planner.session.reading.options == before


def test_stress_says_that_it_lets_go_of_a_freeze(three):
    assert "does not hold here" not in three.open("stress").text
    three.open("replan").enter("Freeze until", "07:01").press("Freeze")
    assert "does not hold here" in three.open("stress").text
