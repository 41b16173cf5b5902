from fractions import Fraction

import pytest

from runway_seq.domain.errors import InputError, InternalError
from runway_seq.domain.inputs.arrivals import Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.problem import build_problem
from runway_seq.planning import sequencing
from runway_seq.planning.retime import keep_order
from runway_seq.sequencer import first_run
from tests.planning.traffic import MATRIX, TEN, flight, flight_list, planned, times

HEAVY, MEDIUM = flight("HVY", "H", 0), flight("MED", "M", 0)
TWO = [{"name": "27L"}, {"name": "27R"}]


def test_the_medium_lands_first():
    """Equal ETAs: Heavy first costs 120 s, Medium first 60 s."""
    result = planned(HEAVY, MEDIUM)
    assert (result.status, result.value, result.bound, result.baseline) == ("optimal", 60, 60, 120)
    assert [(x.flight.name, x.gap_s, x.required_gap_s, x.shift) for x in result.landings] == [
        ("MED", None, None, -1),
        ("HVY", 60, 60, 1),
    ]
    assert result.runways[0][:3] == ("1", 2, 60)


def test_fcfs_keeps_the_queue_and_claims_nothing():
    result = planned(HEAVY, MEDIUM, method="fcfs")
    assert (result.status, result.bound, times(result)) == ("feasible", 0, {"HVY": 0, "MED": 120})


def test_fcfs_that_breaks_a_rule_is_unknown_not_infeasible():
    result = planned(HEAVY, MEDIUM, method="fcfs", max_delay_s=60)
    assert (result.status, result.landings) == ("unknown", ())
    assert "MED" in result.reason
    assert planned(HEAVY, MEDIUM, max_delay_s=60).baseline is None


def test_fcfs_lands_around_a_pin_rather_than_behind_it():
    result = planned(
        flight("PIN", "H", 0, fixed_s=100),
        flight("A", "M", 10),
        flight("B", "M", 20),
        method="fcfs",
    )
    assert times(result) == {"A": 10, "PIN": 100, "B": 220}


def test_a_wake_reaches_past_a_neighbour():
    matrix = {
        "X": {"X": 10, "Y": 10, "Z": 100},
        "Y": dict.fromkeys("XYZ", 10),
        "Z": dict.fromkeys("XYZ", 10),
    }
    result = planned(*(flight(name, name, 0) for name in "XYZ"), separation=matrix, max_shift=0)
    assert times(result) == {"X": 0, "Y": 10, "Z": 100}
    assert result.landings[-1].held_by == "wake of X"


@pytest.mark.parametrize(
    ("second", "settings", "held_by"),
    [
        (flight("B", "M", 500), {}, "its ETA"),
        (flight("B", "M", 10), {}, "wake of A"),
        (flight("B", "M", 10, fixed_s=300), {}, "its pin"),
        (flight("B", "M", 10, earliest_s=300), {}, "its earliest time"),
        (
            flight("B", "M", 10),
            {"runway": [{"name": "09", "min_spacing_s": 200}]},
            "minimum spacing behind A",
        ),
        (
            flight("B", "M", 400),
            {"runway": [{"name": "09", "closed": [["10:05", "10:10"]]}]},
            "closure of 09",
        ),
        (
            flight("B", "M", 305, earliest_s=200),
            {"runway": [{"name": "09", "closed": [["10:05", "10:10"]]}]},
            "early, before the closure of 09",
        ),
        (
            flight("B", "M", 10),
            {"runway": TWO, "dependency": [{"runways": ["27L", "27R"], "stagger_s": 40}]},
            "stagger behind A on 27L",
        ),
        (
            flight("B", "M", 10, runways=("27R",)),
            {"runway": TWO, "dependency": [{"runways": ["27L", "27R"], "wake": True}]},
            "wake of A on 27L",
        ),
    ],
)
def test_each_landing_says_what_held_it(second, settings, held_by):
    first = flight("A", "M", 0, runways=("27L",) if "dependency" in settings else ())
    assert planned(first, second, **settings).landings[1].held_by == held_by


def test_the_aircraft_last_landed_holds_the_first_flight():
    runway = {"name": "09", "last_landed": {"category": "H", "time": "09:59:30"}}
    (landing,) = planned(MEDIUM, runway=[runway]).landings
    assert (landing.delay_s, landing.gap_s, landing.held_by) == (
        90,
        120,
        "wake of the aircraft last landed",
    )


def test_a_scenario_pins_by_name_or_by_row():
    pins = [{"flight": "HVY", "time": "10:10"}, {"row": 3, "runway": "27R"}]
    result = planned(HEAVY, MEDIUM, runway=TWO, pin=pins, max_delay_s=0)
    assert [(x.flight.name, x.delay_s) for x in result.landings] == [("MED", 0), ("HVY", 600)]
    assert result.landings[0].runway == "27R"
    with pytest.raises(InputError, match="pin on XYZ matches no flight"):
        planned(HEAVY, pin=[{"flight": "XYZ", "time": "10:10"}])


def test_a_closure_in_clock_times_runs_past_midnight_and_returns_each_day():
    night = [{"name": "09", "closed": [["23:50", "00:10"]]}]
    late = [flight("A", "M", 14 * 3600), flight("B", "M", 38 * 3600)]
    assert [landing.delay_s for landing in planned(*late, runway=night).landings] == [600, 600]


def test_a_queue_that_lasts_for_days_keeps_a_daily_closure_or_is_refused():
    """Open one minute a day, so each day takes one landing."""
    runway = {"name": "09", "closed": [["00:00", "10:00"], ["10:01", "24:00"]]}
    queue = [flight(f"M{n}", "M", 0) for n in range(40)]
    result = planned(*queue[:6], runway=[runway])
    assert [landing.delay_s for landing in result.landings] == [86_400 * day for day in range(6)]
    with pytest.raises(InputError, match="limit of 31 days"):
        planned(*queue, runway=[runway])


@pytest.mark.parametrize("closure", [["14:00", "06:00"], ["01:00", "24:00"], ["00:00", "24:00"]])
def test_a_long_closure_may_end_at_or_after_midnight(closure):
    result = planned(
        flight("A", "M", 5 * 3600), runway=[{"name": "1", "closed": [closure]}, {"name": "2"}]
    )
    assert (result.landings[0].runway, result.value) == ("2", 0)


def test_a_flight_moved_far_is_named_unless_a_limit_is_set():
    queue = [flight("BIG", "H", 0, late_cost=0), *(flight(f"M{n}", "M", 0) for n in range(11))]
    (warning,) = planned(*queue).warnings
    assert "BIG is moved 11 places" in warning
    assert "--max-shift" in warning
    assert planned(*queue[:-1]).warnings == planned(*queue, max_delay_s=5000).warnings == ()


def test_costs_with_too_many_decimals_forfeit_the_proof_but_keep_a_true_bound():
    rates = [Fraction(1, 999_999_937), Fraction(10**9, 999_999_929), Fraction(10**9, 999_999_893)]
    result = planned(*(flight(f"F{n}", "M", 0, late_cost=1 + rate) for n, rate in enumerate(rates)))
    assert result.status == "feasible"
    assert result.bound <= result.value < result.bound + 1e-6
    assert "fewer decimals" in result.warnings[0]


@pytest.mark.parametrize(
    "settings", [{"objective": "cycle"}, {"objective": "total"}, {"method": "approx"}]
)
def test_settings_for_batches_are_refused(settings):
    with pytest.raises(InputError, match="is for batches"):
        planned(HEAVY, **settings)


def test_a_plan_that_fails_its_check_is_withheld(monkeypatch):
    too_close = sequencing.Found([Slot("1", TEN), Slot("1", TEN + 1)], 0)
    monkeypatch.setattr(sequencing, "run_sequencer", lambda *arguments: too_close)
    with pytest.raises(InternalError, match="1 s behind HVY"):
        planned(HEAVY, MEDIUM)


def test_ctrl_c_while_compiling_gives_first_come_first_served(monkeypatch):
    def interrupted():
        raise KeyboardInterrupt

    monkeypatch.setattr(sequencing, "is_compiled", lambda: False)
    monkeypatch.setattr(first_run, "compile_in_background", interrupted)
    result = planned(HEAVY, MEDIUM)
    assert (result.status, result.value) == ("feasible", 120)


def test_running_out_of_time_is_unknown_not_infeasible(monkeypatch):
    from runway_seq.sequencer.control import Control

    monkeypatch.setattr(Control, "stopped", True)
    result = planned(HEAVY, MEDIUM, max_delay_s=10)
    assert result.status == "unknown"
    assert "--time-limit" in result.reason


def test_keeping_the_order_waits_for_a_late_leader_on_its_own_runway_only():
    arrivals = flight_list(flight("A", "M", 200), flight("B", "M", 10), flight("C", "M", 20))
    problem = build_problem(arrivals, Scenario(separation=MATRIX, runways=2))
    slots = keep_order(problem, [Slot("1", TEN), Slot("2", TEN + 10), Slot("1", TEN + 70)])
    assert slots == [("1", TEN + 200), ("2", TEN + 10), ("1", TEN + 270)]


def test_two_movements_that_may_share_a_second_need_no_gap_in_the_schedule():
    for first, second in (("departure", "arrival"), ("arrival", "departure")):
        pair = flight("A", "M", 0, operation=first), flight("B", "M", 0, operation=second)
        rules = {"arrival_departure_s": 0, "departure_arrival_s": 60}
        result = planned(*pair, separation=None, scheme="icao", departures=True, **rules)
        assert (result.landings[1].gap_s, result.landings[1].required_gap_s) == (0, 0)
