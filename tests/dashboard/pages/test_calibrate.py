def test_adopts_the_learnt_gaps_in_one_click(planner):
    before = planner.plan.value
    planner.open("calibrate").press("Try a synthetic sample")
    table = planner.table("To plan with (s)").set_index("Gap")
    planner.press("Plan with these gaps")
    matrix = planner.session.scenario.separation
    assert matrix.gap_s("M", "M") == table.loc["M behind M", "To plan with (s)"]
    assert planner.widgets("These gaps are in use")[0].disabled
    assert planner.open("schedule").plan.value != before


def test_a_refused_file_leaves_the_pickers_to_mend_it(planner):
    label = "Actual landings, and take-offs if you have them: type, runway and time to the second"
    planner.open("calibrate").upload("type,runway,x,y\nA320,27,07:00,07:00:05\n", label)
    assert "no column of actual landing times" in planner.text
    assert "whole minutes" in planner.set("Actual time column", "x").text
    assert "too little to learn from" in planner.set("Actual time column", "y").text


def test_back_to_the_scheme_takes_back_the_gaps_of_take_offs_too(planner):
    before = planner.session.settings
    table = {leader: dict.fromkeys("JHML", 150) for leader in "JHML"}
    planner.session.change(separation=table, departure_separation=table, same_route_s=131)
    planner.open("separation").press("Back to the scheme")
    assert planner.session.settings == before
