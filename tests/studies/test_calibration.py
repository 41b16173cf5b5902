"""Days are simulated with known gaps, which calibration must find again."""

import re
from math import sin
from random import Random

import pytest

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.arrivals import Flight, FlightList, Schedule, Slot
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.intervals import separation_of
from runway_seq.studies import calibrate

ICAO = Scenario(scheme="icao")
MODEL = separation_of(ICAO).to_mapping()
TIGHT = {"HH": 110, "HM": 150, "MH": 85, "MM": 90}
WIDE = {"HH": 215, "HM": 260, "MH": 180, "MM": 190}
TYPES = {"H": "B77W", "M": "A320"}


def simulated(gap_s, count=2500, mean_s=140, scatter_s=8, departing=0.0, seed=1, runway="27"):
    """Random traffic with busy and quiet hours; each moves when it is ready and clear of all."""
    random, ready_s, moved = Random(seed), 0.0, []
    for row in range(count):
        ready_s += random.expovariate(1 / mean_s) * (1 + 0.5 * sin(row / 60))
        flight = Flight(row + 2, f"F{row}", TYPES[random.choice("HMM")], "", round(ready_s))
        if random.random() < departing:
            flight = flight._replace(operation="departure", route=random.choice("NSW"))
        clear_s = [slot.time_s + gap_s(ahead, flight) for ahead, slot in moved[-4:]]
        error_s = random.gauss(0, scatter_s)
        time_s = max(ready_s, max(clear_s, default=0) + error_s)
        moved.append((flight, Slot(runway, round(time_s))))
    return moved


def by_pair(gaps_s):
    category = {name: letter for letter, name in TYPES.items()}
    return lambda leader, follower: gaps_s[category[leader.type] + category[follower.type]]


def landed(moved):
    flights, slots = zip(*moved, strict=True)
    return Schedule(FlightList(flights), slots)


def learnt(result):
    return {c.gap.leader + c.gap.follower: c for c in result.between_landings if c.mean_s}


@pytest.mark.parametrize(
    ("gaps_s", "mean_s", "scatter_s", "within_s"),
    [
        pytest.param(TIGHT, 125, 8, 2, id="busy"),
        pytest.param(TIGHT, 330, 8, 3, id="mostly idle"),
        pytest.param(WIDE, 260, 18, 4, id="spaces widely"),
        pytest.param(TIGHT, 200, 0, 0.2, id="no scatter"),
    ],
)
def test_recovers_known_gaps(gaps_s, mean_s, scatter_s, within_s):
    result = calibrate(landed(simulated(by_pair(gaps_s), 2500, mean_s, scatter_s)), ICAO)
    means_s = {pair: cell.mean_s for pair, cell in learnt(result).items()}
    assert means_s == pytest.approx(gaps_s, abs=within_s)
    assert result.warnings == ()


def test_the_intervals_are_narrow_and_mostly_hold_the_truth():
    cells = [
        (cell, TIGHT[pair])
        for seed in range(10)
        for pair, cell in learnt(
            calibrate(landed(simulated(by_pair(TIGHT), 600, 125, seed=seed)), ICAO)
        ).items()
    ]
    assert len(cells) == 40
    assert sum(cell.low_s <= truth_s <= cell.high_s for cell, truth_s in cells) >= 35
    assert sum(cell.high_s - cell.low_s for cell, _ in cells) / 40 < 6


def test_recovers_the_gaps_of_takeoffs_and_mixed_pairs():
    def gap_s(leader, follower):
        if leader.departs != follower.departs:
            return 64 if leader.departs else 55
        if not leader.departs:
            return by_pair(WIDE | {"MH": 100, "MM": 100})(leader, follower)
        wake_s = 140 * ((leader.type, follower.type) == ("B77W", "A320"))
        return max(wake_s, 130 * (leader.route == follower.route), 72)

    days = landed(simulated(gap_s, 5000, 120, 5, departing=0.5))
    result = calibrate(days, ICAO)
    adopted = result.adopted(ICAO)
    constants = {"arrival_departure_s": 55, "departure_arrival_s": 64}
    constants |= {"departure_interval_s": 72, "same_route_s": 130}
    assert {key: getattr(adopted, key) for key in constants} == pytest.approx(constants, abs=1)
    assert adopted.departure_separation.gap_s("H", "M") == pytest.approx(140, abs=2)
    assert adopted.departure_separation.gap_s("M", "H") == 0
    assert adopted.separation.gap_s("H", "M") == pytest.approx(260, abs=2)
    assert result.landings + result.takeoffs == 5000
    assert calibrate(days, adopted).adopted(adopted) == adopted
    assert adopted.replace(scheme="uk").departure_separation is None


def test_learns_from_all_runways_or_one():
    both = simulated(by_pair(TIGHT), 900, runway="09") + simulated(by_pair(WIDE), 900, 260)
    assert calibrate(landed(both), ICAO).runways == ("09", "27")
    for runway, gaps_s in ("9", TIGHT), ("27", WIDE):
        cell = learnt(calibrate(landed(both), ICAO, runway=runway))["MM"]
        assert cell.mean_s == pytest.approx(gaps_s["MM"], abs=2)
    with pytest.raises(InputError, match="nothing on runway 18; its runways are 09, 27"):
        calibrate(landed(both), ICAO, runway="18")


def test_a_thin_cell_is_the_model_plus_what_the_others_have_over_it():
    gaps_s = {pair: MODEL[pair[0]][pair[1]] + 30 for pair in TIGHT}
    document = calibrate(landed(simulated(by_pair(gaps_s), 800, scatter_s=0)), ICAO).as_json()
    assert document["separation"]["J"]["L"] == MODEL["J"]["L"] + 30
    assert [cell["learnt"] for cell in document["cells"]].count(True) == 4
    assert document["warnings"] == []


def test_names_the_cells_below_the_minimum_even_once_they_are_adopted():
    day = landed(simulated(by_pair(TIGHT | {"HM": 100}), 800, scatter_s=0))
    first = calibrate(day, ICAO)
    for result in first, calibrate(day, first.adopted(ICAO)):
        (warning,) = result.warnings
        assert warning.endswith(f"keep it: M behind H (100 s, not {MODEL['H']['M']} s)")


def test_unknown_types_repeats_and_slips_do_not_shift_the_gaps():
    moved = simulated(by_pair(TIGHT), 1500)
    moved = [(f._replace(type="") if f.row % 9 == 0 else f, slot) for f, slot in moved]
    moved += moved[:5] + [(f, Slot("27", slot.time_s + 20)) for f, slot in moved[100:1500:200]]
    result = calibrate(landed(moved), ICAO)
    assert {p: c.mean_s for p, c in learnt(result).items()} == pytest.approx(TIGHT, abs=2.5)
    assert "unknown types: blank" in result.warnings[0]
    assert "5 gaps of 0 s" in result.warnings[1]


def test_warns_of_gaps_that_were_held_open_for_takeoffs_not_in_the_file():
    random = Random(1)
    moved = simulated(lambda *pair: by_pair(TIGHT)(*pair) + 70 * (random.random() < 0.4), 1500)
    (warning,) = calibrate(landed(moved), ICAO).warnings
    assert re.match(r"M behind M is flown at about (89|9[01]) s and also 1(59|6[01]) s", warning)


def to_the_minute(moved, operation):
    return [
        (f, Slot("27", slot.time_s // 60 * 60) if f.operation == operation else slot)
        for f, slot in moved
    ]


def test_refuses_whole_minutes():
    with pytest.raises(InputError, match="whole minutes"):
        calibrate(landed(to_the_minute(simulated(by_pair(TIGHT), 500), "arrival")), ICAO)


def test_takeoffs_in_whole_minutes_leave_the_landings_to_learn_from():
    moved = simulated(by_pair(WIDE), 900, 240, departing=0.2)
    result = calibrate(landed(to_the_minute(moved, "departure")), ICAO)
    assert list(result.settings) == ["separation"]
    assert learnt(result)["MM"].mean_s == pytest.approx(WIDE["MM"], abs=2)
    assert "take-offs have their times in whole minutes" in result.warnings[0]


@pytest.mark.parametrize(("count", "mean_s"), [(1, 100), (25, 100), (200, 6000)])
def test_refuses_too_few_waiting(count, mean_s):
    with pytest.raises(InputError, match="too little to learn from"):
        calibrate(landed(simulated(by_pair(TIGHT), count, mean_s)), ICAO)


def test_refuses_times_that_no_runway_flew():
    etas = [(f, Slot("27", f.eta_s)) for f, _ in simulated(by_pair(TIGHT), 1500, 100)]
    with pytest.raises(InputError, match="not actual times on one runway"):
        calibrate(landed(etas), ICAO)
