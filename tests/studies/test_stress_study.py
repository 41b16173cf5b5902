import logging
from statistics import fmean, stdev

import pytest

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Batch, BatchRow, Flight, FlightList
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.studies import Stress, Trial, Workers, stress
from runway_seq.studies.traffic import perturbed
from tests.planning.traffic import flight, flight_list

RULES = Scenario(separation={"H": {"H": 100, "L": 200}, "L": {"H": 60, "L": 80}})
DAY = FlightList(tuple(Flight(n + 2, f"F{n}", "", "HLL"[n % 3], 90 * n) for n in range(9)))


def test_the_noise_is_as_stated():
    many = FlightList(tuple(Flight(n, "", "", "L", 0, -10, 500) for n in range(4000)))
    flights = perturbed(many, 60, seed=1, run=1, fixed_rows={7}).flights
    etas_s = [flight.eta_s for flight in flights]
    assert (fmean(etas_s), stdev(etas_s)) == (pytest.approx(0, abs=3), pytest.approx(60, abs=2))
    assert {(f.earliest_s - f.eta_s, f.latest_s - f.eta_s) for f in flights} == {(-10, 500)}
    assert flights[7] == many.flights[7]
    assert len({perturbed(DAY, 60, s, r).flights for s in (0, 1) for r in (1, 2)}) == 4


def test_without_noise_every_run_is_the_plan(threads):
    result = stress(DAY, RULES, sigma_s=0, runs=2, workers=threads)
    kept, replanned, fcfs = result.spreads
    assert kept.p90_s == replanned.p90_s == result.planned_delay_s < fcfs.median_s


def test_each_policy_by_hand(threads):
    """The plan lands L, then H 60 s behind; the other way round L waits 200 s."""
    two = FlightList((Flight(2, "A", "", "H", 0), Flight(3, "B", "", "L", 0)))
    for trial in stress(two, RULES, sigma_s=100, runs=12, seed=5, workers=threads).runs:
        heavy_s, light_s = (f.eta_s for f in perturbed(two, 100, 5, trial.run).flights)
        light_first_s, heavy_first_s = (
            max(0, light_s + 60 - heavy_s),
            max(0, heavy_s + 200 - light_s),
        )
        assert trial.kept_s == light_first_s
        assert trial.replanned_s == min(light_first_s, heavy_first_s)
        assert trial.fcfs_s == (heavy_first_s if heavy_s <= light_s else light_first_s)


def test_spreads_skip_runs_without_a_plan():
    trials = tuple(Trial(n, 10 * n, 7 if n == 3 else None, None, "unknown") for n in range(11))
    assert Stress(60, 0, "optimal", 0, trials).spreads == (
        ("kept", 11, 50, 90, 50, 0, 100),
        ("replanned", 1, 7, 7, 7, 7, 7),
        ("fcfs", 0, None, None, None, None, None),
    )


def test_says_what_the_spreads_leave_out(threads):
    two = FlightList((Flight(2, "A", "", "L", 0), Flight(3, "B", "", "L", 80)))
    result = stress(two, RULES.replace(max_delay_s=0), runs=10, workers=threads)
    lost = sum(trial.status == "infeasible" for trial in result.runs)
    assert 0 < lost == 10 - result.spreads[1].runs
    assert f"{lost} of 10 runs have no plan" in result.warnings[0]
    assert "past its deadline" in result.warnings[-1]


def test_a_day_without_a_plan_has_no_runs(threads):
    result = stress(DAY, RULES.replace(max_delay_s=0), workers=threads)
    assert (result.status, result.runs) == ("infeasible", ())
    assert result.reason


@pytest.mark.parametrize(
    ("arrivals", "options", "words"),
    [
        (Batch((BatchRow(2, "", "L", 3),)), {}, "no ETAs"),
        (DAY, {"sigma_s": float("nan")}, "sigma is nan"),
        (DAY, {"runs": 0}, "runs is 0"),
    ],
)
def test_refusals(arrivals, options, words):
    with pytest.raises(InputError, match=words):
        stress(arrivals, RULES, **options)


def test_results_are_the_same_on_threads_processes_and_a_dask_cluster(threads):
    from distributed import LocalCluster

    expected = stress(DAY, RULES, runs=6, workers=threads)
    assert len({trial.kept_s for trial in expected.runs}) > 1
    assert stress(DAY, RULES, runs=6, workers=Workers(jobs=2)) == expected
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.ERROR,
    ) as cluster:
        assert (
            stress(DAY, RULES, runs=6, workers=Workers(dask=cluster.scheduler_address)) == expected
        )


def test_a_kept_order_takes_an_open_runway_when_its_own_has_closed(threads):
    arrivals = flight_list(flight("A", "M", -1), flight("B", "M", 200))
    runways = [
        {"name": "1", "closed": [["10:00", "24:00"]]},
        {"name": "2", "closed": [["00:00", "10:00"]]},
    ]
    result = stress(arrivals, Scenario(runway=runways), runs=10, workers=threads)
    assert result.spreads[0].runs == 10
    assert result.spreads[0].most_s < 200


def test_a_look_ahead_adds_the_rolling_policy_and_its_gains(threads):
    """Light first has 70 s of delay and Heavy first 190 s; only a look past the freeze sees it."""
    two = FlightList((Flight(2, "A", "", "H", 0), Flight(3, "B", "", "L", 10)))
    found = stress(two, RULES, sigma_s=0, runs=1, look_ahead_s=305, workers=threads).as_json()
    medians_s = {spread["policy"]: spread["median_s"] for spread in found["spreads"]}
    assert medians_s == {"kept": 70, "replanned": 70, "rolling": 190, "fcfs": 190}
    gains = {gain["look_ahead_s"]: gain["gain_percent"] for gain in found["gains"]}
    assert gains == {300: 0, 305: 0} | dict.fromkeys([600, 1200, 2400, 3600, None], 63.2)
    assert "rolling" not in str(stress(two, RULES, runs=1, workers=threads).as_json())


def test_says_that_gains_are_in_plain_seconds_if_plans_aim_at_something_else(threads):
    for rules, is_told in (RULES, False), (RULES.replace(priority="fuel"), True):
        result = stress(DAY, rules, runs=1, look_ahead_s=600, workers=threads)
        assert any("plain seconds" in warning for warning in result.warnings) == is_told


def test_a_kept_order_of_takeoffs_may_miss_a_ctot_but_rolling_replans_keep_it(threads):
    leaving = [Flight(n, "", "A320", "", 300 * n, operation="departure") for n in range(2, 6)]
    day = FlightList(
        (Flight(1, "", "B77W", "", 0), *leaving, leaving[0]._replace(row=6, ctot_s=60))
    )
    rules = Scenario(departures=True)
    runs = stress(day, rules, sigma_s=90, runs=12, look_ahead_s=3600, workers=threads).runs
    assert {trial.status for trial in runs} == {"optimal", "infeasible"}
    assert all(trial.kept_overdue for trial in runs if trial.status == "infeasible")
    assert all(trial.rolling_s == trial.replanned_s for trial in runs)
    assert stress(day, Scenario(), runs=1, workers=threads).runs[0].kept_s == 0


def test_says_when_rolling_replans_come_to_a_dead_end(threads):
    two = FlightList((Flight(2, "A", "", "H", 0), Flight(3, "B", "", "L", 10, latest_s=100)))
    result = stress(two, RULES, sigma_s=0, runs=1, look_ahead_s=0, workers=threads)
    assert (result.runs[0].rolling_s, result.runs[0].replanned_s) == (None, 70)
    assert any("left out of the rolling spread" in warning for warning in result.warnings)
    assert result.gains[-1] == (None, 70, None)


@pytest.mark.parametrize(
    ("asked", "told"),
    [({"look_ahead_s": -1}, "look-ahead is -1"), ({"freeze_s": 60}, "give a look-ahead too")],
)
def test_refuses_a_bad_look_ahead(asked, told):
    with pytest.raises(InputError, match=told):
        stress(DAY, RULES, **asked)
