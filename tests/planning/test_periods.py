from datetime import time

import pytest

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.limits import MAX_PERIODS
from runway_seq.files.scenario import load_scenario, parse_scenario, scenario_text
from tests.planning.traffic import MATRIX, flight, planned, schedule_of, times

PAIR = flight("A", "M", 0), flight("B", "M", 1)


def during(start, end, **rules):
    return {"start": start, "end": end, **rules}


@pytest.mark.parametrize("method", ["fcfs", "optimal"])
@pytest.mark.parametrize(
    ("periods", "second_s"),
    [
        ([during("10:00", "10:10", radar_minimum_nm=5)], 137),
        ([during("10:00", "10:02", radar_minimum_nm=5)], 120),  # the end frees it
        ([during("10:01", "10:10", rate_per_hour=35)], 103),  # by the follower's time
        (
            [
                during("10:00", "10:10", min_spacing_s=200, buffer_s=9),
                during("09:00", "11:00", min_spacing_s=0),
            ],
            91,
        ),
    ],
)
def test_a_movement_keeps_the_gaps_in_force_at_its_own_time(periods, second_s, method):
    result = planned(*PAIR, separation=None, scheme="icao", period=periods, method=method)
    assert times(result) == {"A": 0, "B": second_s}


def test_a_gone_flight_is_spaced_by_the_period_too():
    before, fog = schedule_of(planned(*PAIR)), [during("10:01", "11:00", min_spacing_s=150)]
    assert times(planned(PAIR[1], previous=before, freeze_until=time(10, 0, 30), period=fog)) == {
        "B": 150
    }


def test_a_kept_order_leaves_a_runway_that_turns_to_take_offs():
    before = schedule_of(planned(*PAIR))
    turn = [during("10:01", "15:00", mode="departures", runways=["1"])]
    result = planned(*PAIR, runways=2, previous=before, keep_order=True, period=turn)
    assert [(x.runway, x.delay_s) for x in result.landings] == [("1", 0), ("2", 0)]


def test_a_reason_names_the_period():
    result = planned(*PAIR, max_delay_s=100, period=[during("09:00", "11:00", min_spacing_s=150)])
    assert "given the period on 1 from 09:00:00 to 11:00:00" in result.reason


def test_wind_in_a_period_is_not_ignored_in_silence_under_an_own_matrix():
    result = planned(*PAIR, period=[during("09:00", "11:00", headwind_kt=20)])
    assert any("headwind_kt has no effect" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("periods", "complaint"),
    [
        ([during("10:00", "11:00")], "changes no rule"),
        ([during("10:20", "10:00", mode="mixed")], "ends before it starts"),
        ([during("10:00", "11:00", mode="both")], "period 1 mode is 'both'"),
        ([during("10:00", "11:00", mode="mixed", runways=["9"])], "unknown runway 9"),
        (
            [during("10:00", "11:00", mode="mixed")] * (MAX_PERIODS + 1),
            f"the limit is {MAX_PERIODS}",
        ),
    ],
)
def test_a_bad_period_is_refused(periods, complaint):
    with pytest.raises(InputError, match=complaint):
        Scenario(period=periods)


def test_periods_and_tables_are_saved_whole():
    scenario = Scenario(
        runways=2,
        period=[during("10:00Z", "11:00Z", separation=MATRIX, min_spacing_s=0, runways=["2"])],
        dependency=[{"runways": ["2", "1"], "one_way": True, "departure_arrival_s": 0}],
        route_separation={"N": {"N": 0}},
    )
    assert parse_scenario(scenario_text(scenario), None) == scenario


def test_the_option_spells_a_period(cli, workdir):
    rules = "--period 27L=06:00Z/09:30Z:radar_minimum_nm=5:mode=Arrivals"
    rules += " --period 12:00/13:00:min-spacing=90"
    cli(f"plan data/peak-hour.csv --method fcfs --runway 27L {rules} --save-scenario s.toml")
    assert [period.changes for period in load_scenario(workdir / "s.toml").period] == [
        {"mode": "arrivals", "radar_minimum_nm": 5},
        {"min_spacing_s": 90},
    ]
