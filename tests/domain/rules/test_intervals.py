import pytest

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.rules.intervals import distances_nm, interval_s, separation_of
from runway_seq.domain.wake.schemes import SCHEMES


def test_the_formula_gives_tranis_worked_example():
    """Small, Large and Heavy on a common path of 7 NM (A. Trani, Virginia Tech, CEE 4674)."""
    speeds_kt, occupancy_s, mix = (100, 140, 150), (42, 48, 55), (0.5, 0.3, 0.2)
    minima_nm = ((2.5, 2.5, 2.5), (4, 2.5, 2.5), (6, 5, 4))
    pairs = [(leader, follower) for leader in range(3) for follower in range(3)]
    seconds = [
        float(interval_s(minima_nm[i][j], speeds_kt[i], speeds_kt[j], 7, occupancy_s[i]))
        for i, j in pairs
    ]
    assert seconds == pytest.approx([90, 64.29, 60, 216, 64.29, 60, 300, 140.57, 96], abs=0.005)
    mean_s = sum(mix[i] * mix[j] * each for (i, j), each in zip(pairs, seconds, strict=True))
    assert mean_s == pytest.approx(122.20, abs=0.005)


def test_recat_eu_behind_an_a380():
    assert separation_of(Scenario(scheme="recat-eu")).seconds[0] == (78, 100, 130, 132, 174, 333)


@pytest.mark.parametrize(
    ("settings", "gap_s"),
    [
        ({}, 90),
        ({"radar_minimum_nm": 2.2}, 66),  # in floating point, a hair over 66
        ({"headwind_kt": 20}, 108),
        ({"occupancy_s": 95}, 95),
        ({"occupancy_s": 95, "buffer_s": 0.5}, 96),
    ],
)
def test_settings_at_120_knots(settings, gap_s):
    assert separation_of(Scenario(speeds_kt={"medium": 120}, **settings)).gap_s("M", "M") == gap_s


def test_a_wake_minimum_outlasts_a_reduced_radar_minimum():
    minima_nm = distances_nm(Scenario(scheme="recat-eu", radar_minimum_nm=2.5))
    assert (minima_nm["C"]["B"], minima_nm["C"]["C"]) == (2.5, 3)


@pytest.mark.parametrize("name", SCHEMES)
def test_each_table_has_its_schemes_categories(name):
    assert separation_of(Scenario(scheme=name)).classes == SCHEMES[name].categories


@pytest.mark.parametrize(
    ("settings", "told"),
    [({"headwind_kt": 90}, "stops category L"), ({"speeds_kt": {"B": 9}}, "'B'")],
)
def test_impossible_settings(settings, told):
    with pytest.raises(InputError, match=told):
        separation_of(Scenario(**settings))
