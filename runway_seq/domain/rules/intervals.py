"""How a scheme's minima in nautical miles become seconds."""

import math
from fractions import Fraction
from functools import lru_cache

from runway_seq.domain.errors import InputError
from runway_seq.domain.inputs.scenario import Scenario
from runway_seq.domain.messages import Mention, Message
from runway_seq.domain.wake.schemes import SCHEMES
from runway_seq.domain.wake.separation import Separation


@lru_cache(maxsize=1024, typed=True)
def interval_s(
    distance_nm: Fraction | float,
    leader_kt: Fraction | float,
    follower_kt: Fraction | float,
    common_path_nm: Fraction | float,
    occupancy_s: Fraction | float,
) -> Fraction:
    """Exact seconds between two landings, from ground speeds.

    A faster follower is closest at the threshold. A slower one is closest where the common path
    starts, and falls back from there.
    """
    leader, follower = _exact(leader_kt), _exact(follower_kt)
    opening_h = _exact(common_path_nm) * max(1 / follower - 1 / leader, Fraction(0))
    return max(3600 * (_exact(distance_nm) / follower + opening_h), _exact(occupancy_s))


def distances_nm(scenario: Scenario) -> dict[str, dict[str, float]]:
    """The scheme's minima as `[leader][follower]`, none below the radar minimum."""
    return {
        leader: {name: max(float(nm), float(scenario.radar_minimum_nm)) for name, nm in row.items()}
        for leader, row in SCHEMES[scenario.scheme].wake_minima_nm.items()
    }


def speeds_kt(scenario: Scenario) -> dict[str, float]:
    """Each category's approach speed through the air."""
    scheme = SCHEMES[scenario.scheme]
    speeds: dict[str, float] = dict(scheme.speeds_kt)
    for text, speed_kt in scenario.speeds_kt.items():
        category = scheme.category(text)
        if category is None:
            raise InputError(
                f"speeds_kt names {text!r}, which is no category of {scheme.name}; "
                f"use {', '.join(scheme.categories)}"
            )
        speeds[category] = speed_kt
    return speeds


def separation_of(scenario: Scenario) -> Separation:
    """The scenario's own matrix, or else its scheme in seconds, rounded up."""
    if scenario.separation is not None:
        return scenario.separation
    ground_kt, buffer_s = _ground_speeds_kt(scenario), _exact(scenario.buffer_s)

    def gap_s(leader: str, follower: str, distance_nm: float) -> int:
        speeds = ground_kt[leader], ground_kt[follower]
        exact_s = interval_s(distance_nm, *speeds, scenario.common_path_nm, scenario.occupancy_s)
        return math.ceil(exact_s + buffer_s)

    return Separation.from_mapping(
        {
            leader: {follower: gap_s(leader, follower, nm) for follower, nm in row.items()}
            for leader, row in distances_nm(scenario).items()
        }
    )


def _ground_speeds_kt(scenario: Scenario) -> dict[str, Fraction]:
    speeds = speeds_kt(scenario)
    slowest = min(speeds, key=speeds.__getitem__)
    if speeds[slowest] <= scenario.headwind_kt:
        raise InputError(
            Message(
                f"a headwind of {scenario.headwind_kt:g} kt stops category {slowest}, "
                f"which approaches at {speeds[slowest]:g} kt; lower ",
                Mention("headwind_kt", by_key=True),
            )
        )
    return {name: _exact(speed) - _exact(scenario.headwind_kt) for name, speed in speeds.items()}


def _exact(number: Fraction | float) -> Fraction:
    # By way of its text, 2.6 is 26/10 and not the nearest binary fraction.
    return Fraction(str(number))
