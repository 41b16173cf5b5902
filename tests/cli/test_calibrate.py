import pandas as pd
import pytest

import runway_seq


def test_the_learnt_matrix_is_wider_than_the_scheme_and_plans_more_delay(cli):
    found = cli("calibrate data/landed.csv --scheme recat-eu -o learnt.csv --json").json
    assert found["mean_gap_s"] - found["modelled_mean_gap_s"] == pytest.approx(10, abs=2)
    assert pd.read_csv("learnt.csv", index_col=0).to_dict("index") == found["separation"]
    plan = "plan data/peak-hour.csv --scheme recat-eu --method fcfs --json"
    assert cli(f"{plan} --separation learnt.csv").json["value"] > cli(plan).json["value"]


def test_a_scenario_file_gets_what_python_gets(cli):
    reply = cli("calibrate data/landed.csv --scheme uk --runway 27 --where runway=27 -o s.toml")
    assert "plan with --scenario s.toml" in reply.out
    learnt = runway_seq.calibrate(pd.read_csv("data/landed.csv"), runway_seq.Scenario(scheme="uk"))
    assert runway_seq.load_scenario("s.toml") == learnt.scenario
    cells = learnt.to_frame().query("learnt")
    assert (cells.low_s < cells.mean_s).all()
    assert sorted(learnt.chart().data[0].x) == sorted(cells.mean_s)


def test_an_exported_plan_gives_back_the_gaps_that_it_was_made_with(cli):
    cli("plan data/hub-day.csv --method fcfs --buffer 25 -o plan.csv")
    made_with = cli("separation --buffer 25 --json").json["separation"]
    assert cli("calibrate plan.csv --json").json["separation"] == made_with


def test_etas_are_refused(cli):
    reply = cli("calibrate data/hub-day.csv")
    assert (reply.code, "no column of actual landing times" in reply.err) == (2, True)
