import subprocess
import sys

import pandas as pd
import pytest

import runway_seq
from runway_seq import InputError, Scenario

RECAT = Scenario(scheme="recat-eu")


@pytest.fixture
def two():
    """The A320 needs 110 s behind the B77W, which needs only 75 s behind it."""
    eta = pd.Timestamp("2026-03-02 07:30", tz="Europe/Berlin")
    return pd.DataFrame({"flight": ["BIG1", "SMALL2"], "type": ["B77W", "A320"], "eta": eta})


def test_a_frame_goes_in_unchanged_and_a_frame_comes_out(two):
    before = two.copy()
    plan = runway_seq.plan(two, RECAT)
    assert (plan.status, plan.value, plan.bound, plan.baseline) == ("optimal", 75, 75, 110)
    assert plan.to_frame()["flight"].tolist() == ["SMALL2", "BIG1"]
    assert plan.to_frame()["time"][1] == pd.Timestamp("2026-03-02 06:31:15Z")
    assert two.equals(before)


def test_reading_options_are_those_of_the_command_line(two):
    odd = two.rename(columns={"eta": "due"}).assign(base=["north", "south"])
    arrivals = runway_seq.read_arrivals(odd, columns={"eta": "due"}, where="base=south")
    assert arrivals.columns["eta"] == "due"
    assert runway_seq.plan(arrivals).to_frame()["flight"].tolist() == ["SMALL2"]


def test_check_takes_a_plan_or_its_edited_frame(two):
    plan = runway_seq.plan(two, RECAT)
    edited = plan.to_frame()
    assert runway_seq.check(plan, RECAT).empty
    assert runway_seq.check(edited, RECAT).empty
    assert runway_seq.check(plan, RECAT.replace(max_delay_s=74))["rule"].tolist() == ["max-delay"]
    edited.loc[1, "time"] -= pd.Timedelta(seconds=1)
    assert runway_seq.check(edited, RECAT)["rule"].tolist() == ["separation"]


def test_a_previous_plan_is_kept_where_it_is_frozen(two):
    first_come = runway_seq.plan(two, RECAT.replace(method="fcfs"))
    for previous in (first_come, first_come.to_frame()):
        assert runway_seq.plan(two, RECAT, previous=previous, freeze_until="07:31").value == 110


def test_no_plan_is_a_status_and_bad_input_an_error(two):
    plan = runway_seq.plan(two, RECAT.replace(max_delay_s=10))
    assert (plan.status, plan.value) == ("infeasible", None)
    assert plan.reason
    with pytest.raises(InputError, match="infeasible"):
        runway_seq.check(plan)
    with pytest.raises(InputError, match="freeze_until: 'soon'"):
        runway_seq.plan(two, freeze_until="soon")


def test_a_plan_is_never_written_over_its_input(workdir):
    before = (workdir / "data/batch.csv").read_bytes()
    with pytest.raises(InputError, match="input"):
        runway_seq.plan("data/batch.csv").write(workdir / "data/batch.csv")
    assert (workdir / "data/batch.csv").read_bytes() == before


def test_every_result_has_a_chart(two, threads):
    results = [
        runway_seq.plan(two),
        runway_seq.compare(two, {"a": RECAT, "b": Scenario()}, executor=threads.executor),
        runway_seq.capacity(two),
        runway_seq.stress(two, runs=3, executor=threads.executor),
    ]
    assert all(result.chart().data for result in results)
    assert results[1].to_frame()["scenario"].tolist() == ["a", "b"]


def test_importing_the_package_loads_nothing_yet():
    code = "import sys, runway_seq; assert 'runway_seq.api' not in sys.modules; runway_seq.plan"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("eta", ["2026-07-01T10:05Z", "2026-07-01 12:05"])
def test_a_scenario_keeps_its_time_zone_however_the_arrivals_come(eta, tmp_path):
    flights = pd.DataFrame({"type": ["A320"], "eta": [eta]})
    runway = {"name": "1", "closed": [["12:00", "12:10"], ["10:10Z", "10:20Z"]]}
    saved = tmp_path / "berlin.toml"
    runway_seq.save_scenario(runway_seq.Scenario(timezone="Europe/Berlin", runway=[runway]), saved)
    for arrivals in (flights, runway_seq.read_arrivals(flights)):
        assert runway_seq.plan(arrivals, saved).value == 900
    assert (
        runway_seq.plan(runway_seq.read_arrivals(flights, timezone="Asia/Tokyo"), saved).value < 900
    )
    runway_seq.plan(flights).write(tmp_path / "plan.xlsx")
    assert list(runway_seq.check(tmp_path / "plan.xlsx", saved)["rule"]) == ["closure"]
